"""What the counts of the long-term simulation show: yield and risk at each F, and the reference points."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
import pandas as pd

from yearclass.analysis.risk.long_term.counts import GROUPS, RUNS, THRESHOLDS
from yearclass.analysis.risk.long_term.experiment import Experiment
from yearclass.analysis.risk.results import SIDES, LongTermFacts
from yearclass.labels import CURVES
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.long_term import RISK_AT_FLIM, RISK_AT_FP05, f_at_risk, peak_and_range, smoothed
from yearclass.models.tally import Tally
from yearclass.notes import Notes

_POINTS = ("fmsy", "fmsy_lower", "fmsy_upper", "fp05", "flim", "msy", "bmsy")
_RESAMPLES = 100
_READ_BY_GROUP = ("group_yield", "group_ssb", "rule_below_blim", "no_error_below_blim")
_MOST_UNLIMITED = 0.5  # of the curves drawn


@dataclass(frozen=True)
class LongTermOutcome:
    """A point is None if the Fs that were tried do not show it. `errors` are those that come of the random numbers."""

    by_f: pd.DataFrame
    points: dict[str, float | None]
    errors: dict[str, float | None]
    facts: LongTermFacts

    @classmethod
    def absent(cls, reason: Message) -> Self:
        return cls(pd.DataFrame(), {}, {}, LongTermFacts(reason=reason, supported=[], curves={}))


def summarise(experiment: Experiment, replicates: int, tally: Tally, notes: Notes) -> LongTermOutcome:
    by_f = _by_f(experiment, replicates, tally)
    points = _reference_points(by_f)
    curve_shares: dict[str, float] = dict(zip(experiment.settings.curves, tally["models"] / replicates, strict=True))
    notes.assume(_curves_chosen(curve_shares, replicates), "long_term.curves")

    reason = reason_to_distrust(tally["unlimited"][0] / replicates, by_f["rule_below_blim"].min())
    supported = [] if reason else list(points)
    if reason is None and points["fmsy"] is None:
        reason = no_peak(experiment.grid)
    facts = LongTermFacts(reason=reason, supported=supported, curves=curve_shares)
    return LongTermOutcome(pd.DataFrame(by_f), points, _standard_errors(experiment, tally), facts)


def _by_f(experiment: Experiment, replicates: int, tally: Tally) -> dict[str, Array]:
    columns = {"fbar": experiment.grid}
    for quantity, side in product(("yield", "ssb"), SIDES):
        columns[f"{quantity}_{side}"] = experiment.scale.quantile(tally[quantity], SIDES[side])
    for run, point in product(RUNS, THRESHOLDS):
        name = f"{run}_below_{point}"
        columns[name] = tally[name].sum(axis=0) / (replicates * experiment.kept_years)
    return columns


def _reference_points(by_f: dict[str, Array]) -> dict[str, float | None]:
    grid = by_f["fbar"]
    points: dict[str, float | None] = dict.fromkeys(_POINTS)
    points["fp05"] = f_at_risk(grid, by_f["rule_below_blim"], RISK_AT_FP05)
    points["flim"] = f_at_risk(grid, by_f["no_error_below_blim"], RISK_AT_FLIM)
    peak = peak_and_range(grid, by_f["yield_median"])
    if peak:
        points["fmsy"], points["fmsy_lower"], points["fmsy_upper"] = peak
        at_fmsy = np.array([points["fmsy"]])
        points["msy"] = smoothed(grid, by_f["yield_median"], at_fmsy)[0]
        points["bmsy"] = smoothed(grid, by_f["ssb_median"], at_fmsy)[0]
    return points


def _standard_errors(experiment: Experiment, tally: Tally) -> dict[str, float | None]:
    """The spread of each point over resamples of the groups of replicates. None if most of them lack it."""
    times_drawn = np.random.default_rng(0).multinomial(GROUPS, np.full(GROUPS, 1 / GROUPS), size=_RESAMPLES)
    resampled = {name: np.tensordot(times_drawn, tally[name].astype(float), 1) for name in _READ_BY_GROUP}
    estimates = []
    for resample in range(_RESAMPLES):
        counts = {name: by_resample[resample] for name, by_resample in resampled.items()}
        years = counts["group_ssb"][0].sum()
        by_f = {
            "fbar": experiment.grid,
            "yield_median": experiment.coarse_scale.quantile(counts["group_yield"], 0.5),
            "ssb_median": experiment.coarse_scale.quantile(counts["group_ssb"], 0.5),
            "rule_below_blim": counts["rule_below_blim"] / years,
            "no_error_below_blim": counts["no_error_below_blim"] / years,
        }
        estimates.append(_reference_points(by_f))
    errors: dict[str, float | None] = {}
    for name in _POINTS:
        values = [value for points in estimates if (value := points[name]) is not None]
        errors[name] = float(np.std(values, ddof=1)) if len(values) > _RESAMPLES / 2 else None
    return errors


def _curves_chosen(shares: dict[str, float], replicates: int) -> Message:
    curves = [
        Message("{curve} in {share:percent}%", curve=CURVES[model], share=share) for model, share in shares.items()
    ]
    return Message(
        "Of {replicates:whole} resamples of the stock-recruit pairs, the best curve was {curves:and}.",
        replicates=replicates,
        curves=curves,
    )


def no_peak(grid: Array) -> Message:
    return Message("the simulated yield has no clear peak for F up to {f:rounded}", f=grid[-1])


def reason_to_distrust(unlimited_share: float, least_risk_under_rule: float) -> Message | None:
    """Why the data support none of the points, if that is so."""
    if unlimited_share > _MOST_UNLIMITED:
        return Message(
            "recruitment shows no limit over the observed SSB in {share:percent}% of the resampled curves",
            share=unlimited_share,
        )
    if least_risk_under_rule > RISK_AT_FP05:
        return Message("SSB is below Blim in over 5% of the simulated years, however low F is")
    return None
