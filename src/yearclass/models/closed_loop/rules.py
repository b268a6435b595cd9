"""Harvest rules. A rule is a plain function from what the managers know to next year's TAC, one for each replicate.

def a_fifth_of_the_spawners(known: Knowledge) -> Array:
    return 0.2 * known.forecast.interim.ssb
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

import numpy as np

from yearclass.models.advice import f_keeping_ssb, f_within_tonnes, hockey_stick_f
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.forecast import Forecast

Part: TypeAlias = Literal["catch", "landings"]
BelowBlim: TypeAlias = Literal["ignore", "quarter", "at_least_quarter", "rebuild"]

TREND_YEARS = 5  # the last two, against the three before
_RECENT_YEARS = 2
_QUARTER = 0.25


class Knowledge(Protocol):
    """What is known when the advice is given. It holds nothing of the true stock."""

    @property
    def forecast(self) -> Forecast:
        """From this year's assessment, which is made only if the rule asks for it."""

    @property
    def last_tac(self) -> Array:
        """In tonnes, before any banking or borrowing."""

    @property
    def part(self) -> Part:
        """What a TAC limits."""

    def index(self, fleet: str) -> Array:
        """The fleet's index of biomass in the years that it has one, `(replicate, year)`."""


@dataclass(frozen=True)
class Decision:
    """A TAC in tonnes. Banking and borrowing stop where the stock is thought to be `below_trigger`."""

    tac: Array
    below_trigger: Mask | bool = False


Rule: TypeAlias = Callable[[Knowledge], Decision | Array | float]


@dataclass(frozen=True)
class ChangeLimit:
    """The shares by which a TAC may fall and rise. It never holds after a TAC of 0, or a closure would have no end."""

    cut: float = 1.0
    rise: float = np.inf
    holds_below_trigger: bool = False

    def bounds(self, last_tac: Array, below_trigger: Mask | bool = False) -> tuple[Array, Array]:
        holds = (last_tac > 0) & (self.holds_below_trigger | np.logical_not(below_trigger))
        least = np.where(holds, last_tac * (1 - self.cut), 0.0)
        most = np.where(holds, last_tac, np.inf) * (1 + self.rise)
        return least, most


def hockey_stick(
    target_f: float,
    trigger: float | None = None,
    blim: float = 0.0,
    below_blim: BelowBlim = "ignore",
    limit: ChangeLimit | None = None,
) -> Rule:
    """F = `target_f` x min(1, SSB / `trigger`), with the forecast SSB of the advice year. No trigger keeps F constant.

    Below `blim`, F is a `quarter` of the target, or `at_least_quarter`. With `rebuild` it must leave Blim afterwards.
    """

    def rule(known: Knowledge) -> Decision:
        forecast = known.forecast
        fbar = hockey_stick_f(forecast, target_f, trigger) if trigger else np.asarray(target_f)
        below_trigger = fbar < target_f
        if below_blim in ("quarter", "at_least_quarter"):
            reduced = _QUARTER * target_f if below_blim == "quarter" else np.maximum(fbar, _QUARTER * target_f)
            fbar = np.where(forecast.advice_year(fbar).ssb < blim, reduced, fbar)
        if limit:
            fbar = f_within_tonnes(forecast, fbar, *limit.bounds(known.last_tac, below_trigger), known.part).fbar
        if below_blim == "rebuild":
            fbar = f_keeping_ssb(forecast, fbar, blim)
        return Decision(getattr(forecast.advice_year(fbar), known.part), below_trigger)

    return rule


def constant_catch(tonnes: float) -> Rule:
    return lambda known: tonnes


def escapement(ssb: float, highest_f: float, limit: ChangeLimit | None = None) -> Rule:
    """The largest catch that leaves `ssb` in the year that the forecast guards, with F at most `highest_f`."""

    def rule(known: Knowledge) -> Decision:
        forecast = known.forecast
        fbar = np.asarray(highest_f)
        if limit:
            fbar = f_within_tonnes(forecast, fbar, *limit.bounds(known.last_tac), known.part).fbar
        allowed = f_keeping_ssb(forecast, fbar, ssb)
        return Decision(getattr(forecast.advice_year(allowed), known.part), allowed < fbar)

    return rule


def index_trend(fleet: str, limit: ChangeLimit) -> Rule:
    """The last TAC times the trend of the index."""

    def rule(known: Knowledge) -> Array:
        return np.clip(known.last_tac * _trend(known.index(fleet)), *limit.bounds(known.last_tac))

    return rule


def ices_rb(fleet: str, index_trigger: float, multiplier: float, limit: ChangeLimit) -> Rule:
    """The last TAC, times the trend of the index, the biomass safeguard and a precautionary `multiplier`."""

    def rule(known: Knowledge) -> Decision:
        index = known.index(fleet)
        return _safeguarded(known, known.last_tac * _trend(index) * multiplier, index, index_trigger, limit)

    return rule


def ices_chr(fleet: str, harvest_rate: float, index_trigger: float, multiplier: float, limit: ChangeLimit) -> Rule:
    """The last index, times a constant harvest rate, the biomass safeguard and a precautionary `multiplier`."""

    def rule(known: Knowledge) -> Decision:
        index = known.index(fleet)
        return _safeguarded(known, index[:, -1] * harvest_rate * multiplier, index, index_trigger, limit)

    return rule


def _trend(index: Array) -> Array:
    recent, earlier = index[:, -_RECENT_YEARS:], index[:, -TREND_YEARS:-_RECENT_YEARS]
    return ratio(recent.mean(axis=1), earlier.mean(axis=1), 1.0)


def _safeguarded(known: Knowledge, tonnes: Array, index: Array, index_trigger: float, limit: ChangeLimit) -> Decision:
    safeguard = np.minimum(1.0, index[:, -1] / index_trigger)
    below_trigger = safeguard < 1
    return Decision(np.clip(tonnes * safeguard, *limit.bounds(known.last_tac, below_trigger)), below_trigger)
