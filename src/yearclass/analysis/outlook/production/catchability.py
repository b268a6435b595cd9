"""Whether each fleet's catchability is constant, as a production model of its catch rate assumes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.production.series import FleetSeries
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.diagnostics import trend
from yearclass.notes import Notes

_SIGNIFICANT = 0.01
_NOTABLE = 1.5  # times, from one end of a series to the other


@dataclass(frozen=True)
class Slope:
    """Of log catchability. It is NaN if the series is too short to test."""

    value: float = np.nan
    p_value: float = np.nan
    matters: bool = False  # it is both significant and notable


@dataclass(frozen=True)
class Catchability:
    """One fleet's, in the years that have one."""

    series: FleetSeries
    years: IntArray
    effort: Array
    relative: Array  # to its geometric mean
    with_year: Slope
    with_log_effort: Slope

    @property
    def yearly_change(self) -> float:
        """In per cent."""
        return 100 * np.expm1(self.with_year.value)

    @property
    def varies(self) -> bool:
        return self.with_year.matters or self.with_log_effort.matters

    @property
    def status(self) -> str:
        if np.isnan(self.with_year.value):
            return "untested"
        return "varies" if self.varies else "steady"


def examine_catchability(years: IntArray, fleets: list[FleetSeries], notes: Notes) -> list[Catchability]:
    catchabilities = [_catchability(years, series) for series in fleets if (series.catchability > 0).any()]
    if varying := [catchability for catchability in catchabilities if catchability.varies]:
        notes.warn(
            Message(
                "By the cohort analysis, catchability is not constant: {faults:semicolons}. Such a catch rate does not "
                "measure the stock, so do not trust a production model of it.",
                faults=[_how_it_varies(catchability) for catchability in varying],
            ),
            severity="low",  # no advice rests on a production model
        )
    return catchabilities


def yearly_table(catchabilities: list[Catchability]) -> pd.DataFrame:
    rows = []
    for catchability in catchabilities:
        for year, effort, value in zip(catchability.years, catchability.effort, catchability.relative, strict=True):
            rows.append({"fleet": catchability.series.fleet, "year": year, "effort": effort, "value": value})
    return pd.DataFrame(rows)


def trends_table(catchabilities: list[Catchability]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "fleet": catchability.series.fleet,
            "first_year": catchability.years[0],
            "last_year": catchability.years[-1],
            "change": catchability.yearly_change,
            "p_value": catchability.with_year.p_value,
            "elasticity": catchability.with_log_effort.value,
            "elasticity_p_value": catchability.with_log_effort.p_value,
            "status": catchability.status,
        }
        for catchability in catchabilities
    )


def _catchability(years: IntArray, series: FleetSeries) -> Catchability:
    known = series.catchability > 0
    log_q = np.log(series.catchability[known])
    effort = series.recorded_effort[known]
    return Catchability(
        series,
        years[known],
        effort,
        relative=np.exp(log_q - log_q.mean()),
        with_year=_slope(years[known].astype(float), log_q),
        with_log_effort=_slope(np.log(effort), log_q),
    )


def _slope(predictor: Array, log_q: Array) -> Slope:
    span = np.ptp(predictor)
    line = trend(predictor, log_q) if span else None
    if line is None:
        return Slope()
    notable = abs(line.slope) * span > np.log(_NOTABLE)
    return Slope(line.slope, line.p_value, matters=bool(line.p_value < _SIGNIFICANT and notable))


def _how_it_varies(catchability: Catchability) -> Message:
    ways = []
    if catchability.with_year.matters:
        ways.append(Message("changes by {change:signed}% a year", change=catchability.yearly_change))
    if catchability.with_log_effort.matters:
        power = catchability.with_log_effort.value
        ways.append(Message("goes as its effort to the power {power:rounded}", power=power))
    fleet = catchability.series.fleet
    if catchability.series.stands_for_all:
        return Message(
            "that of {fleet}, if its effort stands for the whole fishery's, {varies:and}", fleet=fleet, varies=ways
        )
    return Message("that of {fleet} {varies:and}", fleet=fleet, varies=ways)
