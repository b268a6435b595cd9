"""What the counts of the long-term simulation show: yield and risk at each F, and the reference points."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
import pandas as pd

from yearclass.analysis.risk.long_term.counts import RUNS, THRESHOLDS
from yearclass.analysis.risk.long_term.experiment import Experiment
from yearclass.analysis.risk.results import SIDES, LongTermFacts
from yearclass.labels import CURVES
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.long_term import f_at_risk, peak_and_range, smoothed
from yearclass.models.tally import Tally
from yearclass.notes import Notes

_POINTS = ("fmsy", "fmsy_lower", "fmsy_upper", "fp05", "flim", "msy", "bmsy")
_RISK_AT_FP05 = 0.05
_RISK_AT_FLIM = 0.5
_MOST_UNLIMITED = 0.5  # of the curves drawn


@dataclass(frozen=True)
class LongTermOutcome:
    """A point is None if the Fs that were tried do not show it."""

    by_f: pd.DataFrame
    points: dict[str, float | None]
    facts: LongTermFacts

    @classmethod
    def absent(cls, reason: Message) -> Self:
        return cls(pd.DataFrame(), {}, LongTermFacts(reason=reason, supported=[], curves={}))


def summarise(experiment: Experiment, replicates: int, tally: Tally, notes: Notes) -> LongTermOutcome:
    by_f = _by_f(experiment, replicates, tally)
    points = _reference_points(by_f)
    curve_shares: dict[str, float] = dict(zip(experiment.settings.curves, tally["models"] / replicates, strict=True))
    notes.assume(_curves_chosen(curve_shares, replicates), "long_term.curves")

    reason = _reason_to_distrust(tally["unlimited"][0] / replicates, by_f["rule_below_blim"])
    supported = [] if reason else list(points)
    if reason is None and points["fmsy"] is None:
        reason = Message("the simulated yield has no clear peak for F up to {f:rounded}", f=experiment.grid[-1])
    facts = LongTermFacts(reason=reason, supported=supported, curves=curve_shares)
    return LongTermOutcome(pd.DataFrame(by_f), points, facts)


def _by_f(experiment: Experiment, replicates: int, tally: Tally) -> dict[str, Array]:
    columns = {"fbar": experiment.grid}
    for quantity, side in product(("yield", "ssb"), SIDES):
        columns[f"{quantity}_{side}"] = experiment.scale.quantile(tally[quantity], SIDES[side])
    for run, point in product(RUNS, THRESHOLDS):
        name = f"{run}_below_{point}"
        columns[name] = tally[name] / (replicates * experiment.kept_years)
    return columns


def _reference_points(by_f: dict[str, Array]) -> dict[str, float | None]:
    grid = by_f["fbar"]
    points: dict[str, float | None] = dict.fromkeys(_POINTS)
    points["fp05"] = f_at_risk(grid, by_f["rule_below_blim"], _RISK_AT_FP05)
    points["flim"] = f_at_risk(grid, by_f["no_error_below_blim"], _RISK_AT_FLIM)
    peak = peak_and_range(grid, by_f["yield_median"])
    if peak:
        points["fmsy"], points["fmsy_lower"], points["fmsy_upper"] = peak
        at_fmsy = np.array([points["fmsy"]])
        points["msy"] = smoothed(grid, by_f["yield_median"], at_fmsy)[0]
        points["bmsy"] = smoothed(grid, by_f["ssb_median"], at_fmsy)[0]
    return points


def _curves_chosen(shares: dict[str, float], replicates: int) -> Message:
    curves = [
        Message("{curve} in {share:percent}%", curve=CURVES[model], share=share) for model, share in shares.items()
    ]
    return Message(
        "Of {replicates:whole} resamples of the stock-recruit pairs, the best curve was {curves:and}.",
        replicates=replicates,
        curves=curves,
    )


def _reason_to_distrust(unlimited_share: float, risk_under_rule: Array) -> Message | None:
    """Why the data support none of the points, if that is so."""
    if unlimited_share > _MOST_UNLIMITED:
        return Message(
            "recruitment shows no limit over the observed SSB in {share:percent}% of the resampled curves",
            share=unlimited_share,
        )
    if risk_under_rule.min() > _RISK_AT_FP05:
        return Message("SSB is below Blim in over 5% of the simulated years, however low F is")
    return None
