"""Checks of the assessment that need no refit: drift in catchability, and Z from the catches alone."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.result import as_array
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, in_context
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.diagnostics import Trend, trend
from yearclass.models.tuning.cross_checks import year_class_z, yearly_mean_residuals
from yearclass.notes import Notes

SIGNIFICANT = 0.01
NOTABLE_DRIFT = 1.5  # times, over a fleet's whole series


@dataclass(frozen=True)
class FleetCatchability:
    """`log_q` is relative to the fitted catchability. A short series has no `trend`."""

    fleet: str
    years: IntArray
    log_q: Array
    trend: Trend | None

    @property
    def slope(self) -> float:
        return np.nan if self.trend is None else self.trend.slope

    @property
    def percent_a_year(self) -> float:
        return float(100 * np.expm1(self.slope))

    @property
    def drifts(self) -> bool:
        if self.trend is None:
            return False
        whole_change = abs(self.trend.slope) * np.ptp(self.years)
        return bool(self.trend.p_value < SIGNIFICANT and whole_change > np.log(NOTABLE_DRIFT))


def catchability_by_fleet(assessment: Assessment) -> list[FleetCatchability]:
    """From each fleet's mean residual by year, its ages weighted by their precision."""
    residuals = assessment.residuals.merge(assessment.catchability, on=["fleet", "age"], how="left")
    catchabilities = []
    for fleet, rows in residuals.groupby("fleet", sort=False):
        errors = rows["standard_error"]
        if assessment.state_space is not None:  # the oldest age of a fleet of proportions has no SD of its own
            errors = errors.fillna(errors.mean())
        years, log_q = yearly_mean_residuals(rows["year"].to_numpy(), as_array(rows["value"]), as_array(errors))
        is_effort = rows["measure"].iloc[0] in ("fbar", "f") and assessment.state_space is None
        if is_effort:  # more F for the same effort is a higher catchability
            log_q = -log_q
        catchabilities.append(FleetCatchability(str(fleet), years, log_q, trend(years, log_q)))
    return catchabilities


def catchability_table(catchabilities: list[FleetCatchability]) -> pd.DataFrame:
    by_fleet = []
    for series in catchabilities:
        on_trend = series.log_q.mean() + series.slope * (series.years - series.years.mean())
        columns = {"year": series.years, "value": np.exp(series.log_q), "trend": np.exp(on_trend)}
        by_fleet.append(pd.DataFrame({"fleet": series.fleet, **columns}))
    return pd.concat(by_fleet) if by_fleet else pd.DataFrame()


def trends_table(catchabilities: list[FleetCatchability]) -> pd.DataFrame:
    rows = []
    for series in catchabilities:
        row = {"fleet": series.fleet, "first_year": series.years[0], "last_year": series.years[-1]}
        if series.trend is not None:
            row["change"] = series.percent_a_year
            row["standard_error"] = 100 * series.trend.standard_error
            row["p_value"] = series.trend.p_value
        rows.append(row)
    return pd.DataFrame(rows)


def note_drift(catchabilities: list[FleetCatchability], notes: Notes) -> None:
    drifts = [
        in_context("a year's change", "{fleet}, {change:signed}%", fleet=series.fleet, change=series.percent_a_year)
        for series in catchabilities
        if series.drifts
    ]
    if drifts:
        notes.warn(
            Message(
                "The tuning takes catchability as constant, but it drifts by year: {drifts:semicolons}. A rise makes "
                "the recent stock look larger than it is, and a fall smaller.",
                drifts=drifts,
            )
        )


def total_mortality_table(stock: Stock, population: Population) -> pd.DataFrame:
    true_ages = slice(len(stock.true_ages))
    z = population.f + stock.biology.natural_mortality
    catch = np.where(stock.catch_numbers > 0, stock.catch_numbers, np.nan) if stock.whole else stock.catch_numbers
    rows = []
    for year_class in year_class_z(catch[:, true_ages], z[:, true_ages]):
        rows.append(
            {
                "year_class": stock.years[year_class.first_year] - stock.ages[year_class.first_age],
                "first_age": stock.ages[year_class.first_age],
                "last_age": stock.ages[year_class.last_age],
                "catch_curve": year_class.catch_curve,
                "virtual_population": year_class.virtual_population,
                "assessment": year_class.assessment,
            }
        )
    return pd.DataFrame(rows)
