"""The assessment's intervals at the level of `report.interval`.

The steps save the limits of every level, or the errors that give them, so another level needs no new fit or simulation.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import pandas as pd

from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.assessment.sam.results import INTERVAL_SDS

BOOTSTRAP_LEVEL = 90  # that of intervals.csv
SAM_LEVEL = 95


@dataclass(frozen=True)
class Intervals:
    """`limits` are by year, with columns such as `ssb_low`, and may be missing. `level` is in per cent."""

    level: int
    limits: pd.DataFrame


def standard_errors(level: int) -> float:
    """So many lie either side of the estimate. As in SAM, 95% is two."""
    return INTERVAL_SDS if level == SAM_LEVEL else NormalDist().inv_cdf(0.5 + level / 200)


def at_level(bands: pd.DataFrame, level: int) -> pd.DataFrame:
    """SAM's `value`, `low` and `high`, whose limits are two standard errors of the log either side."""
    if level == SAM_LEVEL:
        return bands
    factor = (bands["high"] / bands["value"]) ** (standard_errors(level) / INTERVAL_SDS)
    return bands.assign(low=bands["value"] / factor, high=bands["value"] * factor)


def shown_intervals(assessment: Assessment, bootstrap: Bootstrap, level: int | None) -> Intervals:
    """Another model's keep their own level. Without a `level`, so do SAM's and the bootstrap's."""
    if assessment.state_space is not None:
        level = level or SAM_LEVEL
        bands = at_level(assessment.state_space.bands, level)
        limits = _by_year(bands, bands["year"].unique().tolist())
        if not assessment.fit.converged:  # its bands mean nothing
            limits[:] = math.nan
        return Intervals(level, limits)
    if assessment.external is not None:
        limits = _by_year(assessment.external.intervals, assessment.summary["year"].tolist())
        return Intervals(assessment.fit.interval or level or BOOTSTRAP_LEVEL, limits)
    return _of_refits(bootstrap, level)


def _of_refits(bootstrap: Bootstrap, level: int | None) -> Intervals:
    """The converged years have none, since theirs would be far too narrow."""
    limits = bootstrap.intervals.set_index("year")
    if level is None or bootstrap.levels.empty:  # an earlier release saved only the one level
        level = BOOTSTRAP_LEVEL
    else:
        chosen = bootstrap.levels[bootstrap.levels["level"] == level].drop(columns="level").set_index("year")
        limits[chosen.columns] = chosen
    limits.loc[limits.index <= (bootstrap.facts.last_converged_year or 0)] = math.nan
    return Intervals(level, limits)


def _by_year(bands: pd.DataFrame, years: list[int]) -> pd.DataFrame:
    columns = {}
    for quantity in dict.fromkeys(["recruitment", "ssb", "fbar", "tsb", *bands["quantity"]]):
        limits = bands[bands["quantity"] == quantity].set_index("year")
        for side in ("low", "high"):
            columns[f"{quantity}_{side}"] = limits[side]
    return pd.DataFrame(columns, index=pd.Index(years, name="year"))
