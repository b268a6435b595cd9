"""Checks of the assessment that need no refit."""

import numpy as np

from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults, Table
from yearclass.models.arrays import Array, IntArray
from yearclass.models.convergence import MIN_CURVE_AGES, catch_curve_z, virtual_population_z
from yearclass.models.diagnostics import trend
from yearclass.notes import Notes
from yearclass.wording import signed

_SIGNIFICANT = 0.01
_NOTABLE_DRIFT = 1.5  # times, over a fleet's whole series
_SMALLEST_SE = 0.1  # so that no age outweighs the rest without limit


def catchability_trends(results: StockResults, notes: Notes) -> None:
    residuals = results.table("tuning/residuals.csv")
    series = results.rows("tuning/catchability.csv")
    yearly, trends, drifting = [], [], []
    for fleet in dict.fromkeys(row["fleet"] for row in series):
        years, log_q = _log_catchability(residuals, [row for row in series if row["fleet"] == fleet])
        line = trend(years, log_q)
        fitted = log_q.mean() + (line.slope if line else np.nan) * (years - years.mean())
        yearly += [
            {"fleet": fleet, "year": year, "value": value, "trend": on_line}
            for year, value, on_line in zip(years, np.exp(log_q), np.exp(fitted), strict=True)
        ]
        trends.append({"fleet": fleet, "first_year": years[0], "last_year": years[-1]})
        if line:
            change = 100 * np.expm1(line.slope)
            trends[-1] |= {"change": change, "standard_error": 100 * line.standard_error, "p_value": line.p_value}
            if line.p_value < _SIGNIFICANT and abs(line.slope) * np.ptp(years) > np.log(_NOTABLE_DRIFT):
                drifting.append(f"{fleet}, {signed(change)}%")
    results.write_rows("diagnostics/catchability.csv", ("fleet", "year", "value", "trend"), yearly)
    header = ("fleet", "first_year", "last_year", "change", "standard_error", "p_value")
    results.write_rows("diagnostics/catchability_trends.csv", header, trends)
    if drifting:
        notes.warn(
            f"The tuning takes catchability as constant, but it drifts by year: {'; '.join(drifting)}. A rise makes "
            "the recent stock look larger than it is, and a fall smaller."
        )


def _log_catchability(residuals: Table, series: list[dict[str, object]]) -> tuple[IntArray, Array]:
    """A fleet's mean residual by year, its ages weighted by their precision."""
    own = residuals["fleet"] == series[0]["fleet"]
    ages, errors = (np.array([row[name] for row in series], dtype=float) for name in ("age", "standard_error"))
    position = np.searchsorted(ages, residuals["age"][own]) if len(series) > 1 else np.zeros(own.sum(), dtype=int)
    weight = 1 / np.maximum(errors[position], _SMALLEST_SE) ** 2
    years, year = np.unique(residuals["year"][own], return_inverse=True)
    sign = -1 if series[0]["measure"] == "fbar" else 1  # more F for the same effort is a higher catchability
    means = sign * np.bincount(year, weight * residuals["value"][own]) / np.bincount(year, weight)
    return years[np.isfinite(means)], means[np.isfinite(means)]


def total_mortality(results: StockResults, stock: Stock) -> None:
    """Each year class's Z over the ages past the peak of the catch, from its catches alone and from the assessment."""
    catch = stock.catch_numbers[:, : len(stock.true_ages)]
    z = results.matrix("tuning/fishing_mortality.csv") + stock.biology.natural_mortality
    shares = catch / np.maximum(catch.sum(axis=1, keepdims=True), 1e-300)
    first = max(min(int(shares.mean(axis=0).argmax()) + 1, catch.shape[1] - MIN_CURVE_AGES), 0)
    rows = []
    for start in range(len(stock.years)):
        own = catch[start:, first:].diagonal()
        if len(own) >= MIN_CURVE_AGES:
            own_z = z[start:, first:].diagonal()[: len(own)]
            rows.append(
                {
                    "year_class": stock.years[start] - stock.ages[first],
                    "first_age": stock.ages[first],
                    "last_age": stock.ages[first + len(own) - 1],
                    "catch_curve": catch_curve_z(own),
                    "virtual_population": virtual_population_z(own),
                    "assessment": np.mean((own_z[1:] + own_z[:-1]) / 2),  # from one mid-year to the next
                }
            )
    header = ("year_class", "first_age", "last_age", "catch_curve", "virtual_population", "assessment")
    results.write_rows("diagnostics/total_mortality.csv", header, rows)
