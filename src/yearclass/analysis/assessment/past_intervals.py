"""A check of the intervals: does today's estimate of SSB lie inside those that earlier assessments would have given?"""

from dataclasses import dataclass
from math import comb

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.bootstrap import TOO_MANY_FAILURES, refit_replicates
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.catch_error import sampled_catch
from yearclass.analysis.assessment.draws import QUANTILES
from yearclass.analysis.assessment.methods.registry import can_refit_earlier_years, tune
from yearclass.analysis.assessment.refits import Course, Refit
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.sam.results import INTERVAL_SDS
from yearclass.messages import Message, plural, sentences
from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.uncertainty import uncertainty
from yearclass.notes import Notes
from yearclass.settings import assessment as settings

_MOST_REPLICATES = 200  # for each earlier assessment
BY_CHANCE = 0.05


@dataclass(frozen=True)
class _Interval:
    """Of SSB in an earlier assessment's last year of the catch. `level` is in per cent."""

    year: int
    level: int
    ssb_low: float
    ssb_high: float


def past_intervals(case: Case, today: Course, peels: list[Refit], options: settings.Bootstrap) -> pd.DataFrame:
    """One row for each peel that has an interval."""
    rows = []
    for peel in peels:
        if peel.course is None:
            continue
        sam = peel.attempt.sam
        interval = _from_bootstrap(case, peel.year, options) if sam is None else _from_covariance(sam)
        if interval is not None:
            ssb = today.at(interval.year)["ssb"]
            position = "below" if ssb < interval.ssb_low else "above" if ssb > interval.ssb_high else "inside"
            rows.append({**vars(interval), "ssb": ssb, "position": position})
    return pd.DataFrame(rows)


def _from_bootstrap(case: Case, year: int, options: settings.Bootstrap) -> _Interval | None:
    if not (options.replicates and can_refit_earlier_years(case)):
        return None
    earlier = case.until(year)
    fit = tune(earlier, Notes()).fit
    if fit.refit is None:
        return None
    count = min(options.replicates, _MOST_REPLICATES)
    replicates = refit_replicates(earlier.stock, fit, count, options.seed, sampled_catch(earlier.stock, options))
    if replicates.failed > TOO_MANY_FAILURES * replicates.count:
        return None
    ssb = replicates.yearly["ssb"][replicates.converged, -1]
    return _Interval(year, 90, *np.quantile(ssb, [QUANTILES["low"], QUANTILES["high"]]))


def _from_covariance(sam: SamFit) -> _Interval | None:
    fit = fit_model(sam.fit.model, sam.fit)
    if not fit.converged:
        return None
    year, errors = int(sam.catch_years[-1]), uncertainty(fit)
    row = year - sam.years[0]
    ssb, factor = errors.summary["ssb"][row], np.exp(INTERVAL_SDS * errors.summary_sd_log["ssb"][row])
    return _Interval(year, 95, ssb / factor, ssb * factor)


def has_failed(intervals: pd.DataFrame) -> bool:
    """Whether so many miss that intervals which were right, and independent, would seldom do so."""
    if intervals.empty:
        return False
    count, misses = len(intervals), int((intervals["position"] != "inside").sum())
    chance = 1 - intervals["level"].iloc[0] / 100
    as_many = sum(comb(count, n) * chance**n * (1 - chance) ** (count - n) for n in range(misses, count + 1))
    return bool(as_many < BY_CHANCE)


def note_past_intervals(intervals: pd.DataFrame, notes: Notes) -> None:
    if intervals.empty:
        return
    missed = intervals[intervals["position"] != "inside"]
    counted = plural(
        "Today's estimate of SSB lies outside the {level}% interval of {misses} of the last {count} assessment.",
        "Today's estimate of SSB lies outside the {level}% interval of {misses} of the last {count} assessments.",
        count=len(intervals),
        misses=len(missed),
        level=int(intervals["level"].iloc[0]),
    )
    if not has_failed(intervals):
        notes.assume(counted)
        return
    if (missed["position"] == "below").all():
        meaning = Message("Those intervals were too high, so the risks are probably greater than stated.")
    else:
        meaning = Message("The intervals are too narrow, so the stated risks cannot be relied on.")
    plain = Message(
        "Today's estimate of SSB lies outside the ranges that earlier assessments gave ({misses} out of {count}), "
        "so the stated risks may be too low.",
        misses=len(missed),
        count=len(intervals),
    )
    notes.warn(sentences(counted, meaning), plain=plain)
