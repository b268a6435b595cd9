"""The two-year catch forecast (Mesnil, L'approche structurale, section III.2).

Data end in year Y-1. Y is the interim year, advice is for Y+1, and its effect is read on SSB in Y+2.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.models.arrays import Array, Mask, solve_increasing
from yearclass.models.dynamics import MAX_FBAR, Biology, Outcome, fish, next_numbers

_TARGET_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Target:
    """The Fbar that comes closest to a target, and whether it meets it."""

    fbar: Array
    met: Mask


@dataclass(frozen=True)
class Projection:
    """The advice year Y+1 and the year after."""

    advice_year: Outcome
    year_after: Outcome


@dataclass(frozen=True)
class Forecast:
    """Everything but the choice of F in the advice year.

    `numbers` are at age on 1 January of Y; their first age is replaced by the recruits of Y. `recruits`
    is `(..., 3)`, for Y, Y+1 and Y+2. F at age is Fbar x `selectivity`. The interim year takes
    `interim_catch`, or else is fished at `status_quo`. So is Y+2, which matters only to a stock that
    is fished before it spawns.
    """

    numbers: Array
    recruits: Array
    selectivity: Array
    status_quo: float
    biology: Biology
    plus_group: bool
    interim_catch: float | None = None

    @cached_property
    def interim_target(self) -> Target:
        if self.interim_catch is None:
            return Target(np.asarray(self.status_quo), np.asarray(True))
        return _meet(lambda fbar: self._fish(self._interim_numbers, fbar).catch, self.interim_catch)

    @cached_property
    def interim(self) -> Outcome:
        return self._fish(self._interim_numbers, self.interim_target.fbar)

    def project(self, fbar: Array | float) -> Projection:
        """Fish the advice year at `fbar`, which broadcasts against the leading axes of `recruits`."""
        advice_year = self._fish(self._advance(self.interim, self.recruits[..., 1]), fbar)
        year_after = self._fish(self._advance(advice_year, self.recruits[..., 2]), self.status_quo)
        return Projection(advice_year, year_after)

    def fbar_for_catch(self, catch: float) -> Target:
        """The Fbar that takes `catch` in the advice year."""
        return _meet(lambda fbar: self.project(fbar).advice_year.catch, catch)

    def fbar_for_ssb(self, ssb: float) -> Target:
        """The Fbar in the advice year that leaves `ssb` in the year after."""
        return _meet(lambda fbar: -self.project(fbar).year_after.ssb, -ssb)

    @cached_property
    def _interim_numbers(self) -> Array:
        return np.where(np.arange(self.numbers.shape[-1]) == 0, self.recruits[..., :1], self.numbers)

    def _fish(self, numbers: Array, fbar: Array | float) -> Outcome:
        return fish(numbers, np.multiply.outer(fbar, self.selectivity), self.biology)

    def _advance(self, year: Outcome, recruits: Array) -> Array:
        z = year.f + self.biology.natural_mortality
        return next_numbers(year.numbers, z, recruits, plus_group=self.plus_group)


def _meet(increasing: Callable[[Array], Array], target: float) -> Target:
    fbar = solve_increasing(lambda fbar: increasing(fbar) - target, 0.0, MAX_FBAR)
    return Target(fbar, np.abs(increasing(fbar) - target) <= _TARGET_TOLERANCE * max(abs(target), 1e-3))
