"""The catch forecast (Mesnil, L'approche structurale, section III.2).

Data end in year Y-1. Y is the interim year, advice is for Y+1, and its effect is read on SSB in Y+2.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from yearclass.models.arrays import Array, Mask, solve_increasing
from yearclass.models.dynamics import MAX_FBAR, Biology, Outcome, mean_f, next_numbers
from yearclass.models.projection import Recruitment, Year

_TARGET_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Exploitation:
    """F at a multiplier of 1, `(gear, age)`. The gears marked `by_catch` keep that F, whatever the others do."""

    partial_f: Array
    by_catch: Mask
    fbar_ages: slice

    @classmethod
    def of_one_gear(cls, f: Array, fbar_ages: slice) -> "Exploitation":
        return cls(f[None], np.zeros(1, dtype=bool), fbar_ages)

    @cached_property
    def by_catch_f(self) -> Array:
        return self.partial_f[self.by_catch].sum(axis=0)

    @cached_property
    def lowest_fbar(self) -> float:
        return float(mean_f(self.by_catch_f, self.fbar_ages))

    @cached_property
    def _directed_f(self) -> Array:
        return self.partial_f[~self.by_catch].sum(axis=0)

    @cached_property
    def _directed_fbar(self) -> float:
        return float(mean_f(self._directed_f, self.fbar_ages))

    def fbar(self, multiplier: Array | float) -> Array:
        return self.lowest_fbar + np.multiply(multiplier, self._directed_fbar)

    def multiplier(self, fbar: Array | float) -> Array:
        return np.maximum(np.subtract(fbar, self.lowest_fbar), 0.0) / self._directed_fbar

    def f(self, fbar: Array | float) -> Array:
        """F at age, `(..., age)`. An `fbar` under that of the by-catch leaves the by-catch alone."""
        return self.by_catch_f + np.multiply.outer(self.multiplier(fbar), self._directed_f)

    def fish(self, year: Year, fbar: Array | float) -> Outcome:
        return year.fish(self.f(fbar), self.by_catch_f if self.by_catch.any() else None)

    def f_by_gear(self, fbar: Array | float) -> Array:
        return self.partial_f * np.where(self.by_catch, 1.0, self.multiplier(fbar)[..., None])[..., None]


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

    `numbers` are at age on 1 January of Y; their first age is replaced by the recruits of Y. The interim year is fished
    as `now`, at the F that takes `interim_catch`, or at `interim_fbar`, or else at a multiplier of 1. Later years are
    fished as `planned`, if that differs. Y+2 takes a multiplier of 1, which matters only to a stock that is fished
    before it spawns. `biology` holds for every year, unless Y has an `interim_biology`.
    """

    numbers: Array
    recruitment: Recruitment
    now: Exploitation
    biology: Biology
    plus_group: bool
    planned: Exploitation | None = None
    interim_catch: float | None = None
    interim_fbar: Array | float | None = None
    interim_biology: Biology | None = None

    def biology_in(self, year: int) -> Biology:
        """Years count from 0, the interim year."""
        if year == 0 and self.interim_biology is not None:
            return self.interim_biology
        return self.biology

    @property
    def future(self) -> Exploitation:
        return self.planned or self.now

    @property
    def status_quo(self) -> float:
        return float(self.now.fbar(1.0))

    @cached_property
    def interim_target(self) -> Target:
        if self.interim_catch is not None:
            return self.fbar_taking((), self.interim_catch)
        return _reach(self.status_quo if self.interim_fbar is None else self.interim_fbar, self.now)

    @cached_property
    def interim(self) -> Outcome:
        return self.next_year((), self.interim_target.fbar)

    def next_year(self, past: Sequence[Outcome], fbar: Array | float) -> Outcome:
        """The year after `past`, which starts with the interim year. `fbar` broadcasts against any replicates."""
        exploitation = self.future if past else self.now
        numbers = self.numbers
        if past:
            z = past[-1].f + self.biology_in(len(past) - 1).natural_mortality
            numbers = next_numbers(past[-1].numbers, z, 0, plus_group=self.plus_group)
        parents = (*self.recruitment.past_ssb, *(year.ssb for year in past))
        return exploitation.fish(Year(len(past), numbers, parents, self.biology_in(len(past)), self.recruitment), fbar)

    def follow(self, fbars: Iterable[Array | float]) -> list[Outcome]:
        """The interim year, then one year at each of `fbars`."""
        years = [self.interim]
        for fbar in fbars:
            years.append(self.next_year(years, fbar))
        return years

    def project(self, fbar: Array | float) -> Projection:
        return Projection(*self.follow([fbar, self.future.fbar(1.0)])[1:])

    def fbar_taking(
        self, past: Sequence[Outcome], tonnes: float, part: Literal["catch", "landings"] = "catch"
    ) -> Target:
        """The Fbar that takes `tonnes` in the year after `past`."""
        return meet(lambda fbar: getattr(self.next_year(past, fbar), part), tonnes, self.future if past else self.now)

    def fbar_for_catch(self, tonnes: float, part: Literal["catch", "landings"] = "catch") -> Target:
        """The Fbar that takes `tonnes` in the advice year."""
        return self.fbar_taking([self.interim], tonnes, part)

    def fbar_for_ssb(self, tonnes: float, part: Literal["ssb", "tsb"] = "ssb") -> Target:
        """The Fbar in the advice year that leaves `tonnes` in the year after."""
        return meet(lambda fbar: -getattr(self.project(fbar).year_after, part), -tonnes, self.future)

    def fbar_near(self, fbar: float) -> Target:
        """`fbar` itself in the advice year, unless the by-catch alone exceeds it."""
        return _reach(fbar, self.future)


def stepwise(start: float, target: float, steps: int, years: int) -> Array:
    """Fbar in each of `years`, going from `start` to `target` in equal `steps` and then staying there."""
    return start + (target - start) * np.minimum(np.arange(1, years + 1) / steps, 1.0)


def _reach(fbar: Array | float, exploitation: Exploitation) -> Target:
    return Target(np.maximum(fbar, exploitation.lowest_fbar), np.greater_equal(fbar, exploitation.lowest_fbar))


def meet(increasing: Callable[[Array], Array], target: Array | float, exploitation: Exploitation) -> Target:
    """The Fbar at which a function of it reaches `target`, or else the nearer limit of Fbar."""
    fbar = solve_increasing(lambda fbar: increasing(fbar) - target, exploitation.lowest_fbar, MAX_FBAR)
    return Target(fbar, np.abs(increasing(fbar) - target) <= _TARGET_TOLERANCE * np.maximum(np.abs(target), 1e-3))
