"""Production models of an assessed stock, as a cross-check on the age-based MSY."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yearclass.analysis.outlook.production.fits import COLUMNS, IMPOSSIBLE, SOUND, fit_row, impossible, shape_of
from yearclass.analysis.outlook.production.series import Series, all_series
from yearclass.analysis.outlook.recent import warn_of_pinned_end
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.models import production as model
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.diagnostics import trend
from yearclass.notes import Notes
from yearclass.settings.fleets import Production
from yearclass.wording import counted, rounded, signed, spans, whole

_KEYS = ("basis", "fleet", "method", "model")
_LONE = ", if its effort stands for the whole fishery's,"
_FEWEST_YEARS = 8
_MAIN_CATCH = 0.8
_SIGNIFICANT, _NOTABLE = 0.01, 1.5  # times, from one end of a series to the other
_TRENDS = ("fleet", "first_year", "last_year", "change", "p_value", "elasticity", "elasticity_p_value", "status")


def run(results: StockResults, notes: Notes, *, production: Production) -> str:
    stock = read_stock(results)
    population = read_population(results, "tuning")
    first, last = production.years
    wanted = (stock.years >= (first or stock.years[0])) & (stock.years <= (last or stock.years[-1]))
    if not wanted.any():
        raise SettingError("production.years", f"lies outside the stock's years, {spans(stock.years)}.")
    warn_of_pinned_end(last, stock.years, "The production models", "production.years", notes)
    k = _main_ages(stock) if production.average_years == "auto" else production.average_years
    series = all_series(stock, population, production, notes)
    tables: dict[str, list[dict[str, Any]]] = {"fits": [], "series": [], "curves": []}
    for own in series:
        names = {"basis": "biomass" if own.fleet is None else "catch_rate", "fleet": own.fleet}
        for table, row in _fits(own, stock.years, wanted, k, production):
            tables[table].append(names | row)
    varying = _write_catchability(results, stock.years, series[1:], notes)
    for row in tables["fits"]:
        if row["status"] == SOUND and row["fleet"] in varying:
            row |= {"status": "unreliable", "reason": "its fleet's catchability varies"}
    results.write_rows("production/fits.csv", (*_KEYS, "first_year", "last_year", *COLUMNS), tables["fits"])
    results.write_rows("production/series.csv", (*_KEYS, "year", "effort", "rate", "fitted"), tables["series"])
    results.write_rows("production/curves.csv", (*_KEYS, "effort", "rate", "yield"), tables["curves"])

    curve = results.json("equilibrium/equilibrium.json")["curve"]
    peak = next((row for row in results.rows("equilibrium/msy.csv") if row["model"] == curve and row["msy"] > 0), None)
    sound = [float(row["msy"]) for row in tables["fits"] if row["status"] == SOUND]
    results.write_json(
        "production/production.json",
        {
            "average_years": k,
            "fits": len(tables["fits"]),
            "sound_fits": len(sound),
            "msy_range": [min(sound), max(sound)] if sound else None,
            "age_based": peak and _age_based(results, peak),
        },
    )
    notes.assume(
        f"The production model's equilibrium fits average effort over {counted(k, 'year')}.", "production.average_years"
    )
    notes.assume(
        "Its biomass is the catch over mean F. A fleet's effort is raised to the whole catch by its catch rate."
    )
    return (
        f"MSY from {whole(min(sound))} to {whole(max(sound))} t in {counted(len(sound), 'sound fit')}"
        if sound
        else "no sound fit"
    )


def _age_based(results: StockResults, peak: dict[str, Any]) -> dict[str, Any]:
    """With the whole catch at that F, since the MSY may be of landings."""
    curve = results.table("equilibrium/curve.csv")
    basis = results.json("equilibrium/equilibrium.json")["basis"]
    caught, counted_in = (np.interp(peak["fmsy"], curve["fbar"], curve[f"ypr_{part}"]) for part in ("catch", basis))
    return {name: peak[name] for name in ("model", "msy", "fmsy")} | {"catch": peak["msy"] * caught / counted_in}


def _main_ages(stock: Stock) -> int:
    weights = np.sort(np.nansum(stock.catch_numbers * stock.biology.catch_weights, axis=0))[::-1]
    return int((weights.cumsum() < _MAIN_CATCH * weights.sum()).sum()) + 1


def _fits(
    series: Series, years: IntArray, wanted: Mask, k: int, settings: Production
) -> Iterator[tuple[str, dict[str, Any]]]:
    known = wanted & (series.rate > 0) & np.isfinite(series.effort)
    of_biomass = series.fleet is None
    averaged = model.averaged_effort(np.concatenate([np.full(k - 1, np.nan), series.effort]), k)
    for method, effort, used in (
        ("equilibrium", averaged, known & np.isfinite(averaged)),
        ("dynamic", series.effort, _longest_run(known)),
    ):
        x, rate = effort[used], series.rate[used]
        for setting in dict.fromkeys(settings.shapes):
            names = {"method": method, "model": str(setting)}
            shape = shape_of(setting)
            if len(x) < _FEWEST_YEARS or np.ptp(x) < 1e-6 * x.max():
                few = f"it needs {_FEWEST_YEARS} usable years, and has {len(x)}"
                yield "fits", names | impossible(few if len(x) < _FEWEST_YEARS else "fishing never varies")
                continue
            if method == "dynamic":
                fit = model.fit_dynamic(x, rate, shape, effort_is_f=of_biomass)
            else:
                fit = model.fit_equilibrium(x, rate, shape)
            row = fit_row(fit, x, of_biomass=of_biomass, estimated=shape is None)
            yield "fits", names | row | {"first_year": years[used][0], "last_year": years[used][-1]}
            for values in zip(years[used], x, rate, fit.fitted, strict=True):
                yield "series", names | dict(zip(("year", "effort", "rate", "fitted"), values, strict=True))
            grid = np.linspace(0, 1.25 * x.max(), 41 * (row["status"] != IMPOSSIBLE))
            for pressure, level in zip(grid, fit.rate(grid), strict=True):
                yield "curves", names | {"effort": pressure, "rate": level, "yield": pressure * level}


def _longest_run(known: Mask) -> Mask:
    runs = np.where(known, (~known).cumsum(), -1)
    return known & (runs == np.bincount(runs[known], minlength=1).argmax())


def _write_catchability(results: StockResults, years: IntArray, fleets: list[Series], notes: Notes) -> list[str]:
    """Returns the fleets whose catchability varies."""
    yearly, trends, faults = [], [], []
    for fleet in fleets:
        assert fleet.catchability is not None
        assert fleet.own_effort is not None
        if not (used := fleet.catchability > 0).any():
            continue
        log_q = np.log(fleet.catchability[used])
        effort = fleet.own_effort[used]
        yearly += [
            {"fleet": fleet.fleet, "year": year, "effort": own, "value": value}
            for year, own, value in zip(years[used], effort, np.exp(log_q - log_q.mean()), strict=True)
        ]
        row: dict[str, Any] = {"fleet": fleet.fleet, "first_year": years[used][0], "last_year": years[used][-1]}
        in_time, drifts = _slope(years[used].astype(float), log_q)
        with_effort, varies = _slope(np.log(effort), log_q)
        change = 100 * np.expm1(in_time[0])
        found = [f"changes by {signed(change)}% a year"] * drifts
        found += [f"goes as its effort to the power {rounded(with_effort[0])}"] * varies
        faults += [f"that of {fleet.fleet}{_LONE * fleet.for_all} {' and '.join(found)}"] * bool(found)
        status = "untested" if np.isnan(change) else "varies" if found else "steady"
        trends.append(row | dict(zip(_TRENDS[3:], (change, in_time[1], *with_effort, status), strict=True)))
    results.write_rows("production/catchability.csv", ("fleet", "year", "effort", "value"), yearly)
    results.write_rows("production/catchability_trends.csv", _TRENDS, trends)
    if faults:
        notes.warn(
            f"By the cohort analysis, catchability is not constant: {'; '.join(faults)}. Such a catch rate does not "
            "measure the stock, so do not trust a production model of it."
        )
    return [str(row["fleet"]) for row in trends if row["status"] == "varies"]


def _slope(x: Array, log_q: Array) -> tuple[tuple[float, float], bool]:
    """The slope with its p-value, and whether it matters."""
    line = trend(x, log_q) if np.ptp(x) else None
    if line is None:
        return (np.nan, np.nan), False
    return (line.slope, line.p_value), bool(
        line.p_value < _SIGNIFICANT and abs(line.slope) * np.ptp(x) > np.log(_NOTABLE)
    )
