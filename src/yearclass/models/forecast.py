"""The catch forecast (Mesnil, L'approche structurale, section III.2).

Y is the interim year, advice is for Y+1, and its effect is read on SSB in Y+2. The data end in Y-1, or else in Y.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio, solve_increasing
from yearclass.models.dynamics import MAX_FBAR, Biology, Outcome, fish, mean_f, next_numbers
from yearclass.models.projection import Recruitment, Year, age_major

_TARGET_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Exploitation:
    """F at a multiplier of 1, `(..., gear, age)`. The gears marked `by_catch` keep that F, whatever the others do."""

    partial_f: Array
    by_catch: Mask
    fbar_ages: slice

    @classmethod
    def of_one_gear(cls, f: Array, fbar_ages: slice) -> "Exploitation":
        return cls(f[..., None, :], np.zeros(1, dtype=bool), fbar_ages)

    @cached_property
    def by_catch_f(self) -> Array:
        return age_major(self.partial_f[..., self.by_catch, :].sum(axis=-2))

    @cached_property
    def lowest_fbar(self) -> Any:
        """That of the by-catch: a float, or an array if `partial_f` has leading axes."""
        fbar = mean_f(self.by_catch_f, self.fbar_ages)
        return fbar if fbar.ndim else float(fbar)

    @cached_property
    def _directed_f(self) -> Array:
        return age_major(self.partial_f[..., ~self.by_catch, :].sum(axis=-2))

    @cached_property
    def _directed_fbar(self) -> Array:
        return mean_f(self._directed_f, self.fbar_ages)

    def fbar(self, multiplier: Array | float) -> Array:
        return self.lowest_fbar + np.multiply(multiplier, self._directed_fbar)

    def multiplier(self, fbar: Array | float) -> Array:
        return np.maximum(np.subtract(fbar, self.lowest_fbar), 0.0) / self._directed_fbar

    def f(self, fbar: Array | float) -> Array:
        """F at age, `(..., age)`. An `fbar` under that of the by-catch leaves the by-catch alone."""
        return self.by_catch_f + self.multiplier(fbar)[..., None] * self._directed_f

    def fish(self, year: Year, fbar: Array | float) -> Outcome:
        return year.fish(self.f(fbar), self.by_catch_f if self.by_catch.any() else None)

    def tonnes(self, year: Year, fbar: Array | float, part: str) -> Array:
        """The `catch` or the `landings` of `fish`, to the last digit. A plain catch takes half the time."""
        if self.by_catch.any() or part == "landings":
            return np.asarray(getattr(self.fish(year, fbar), part))
        return year.tonnes(self.f(fbar), part)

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
class AssessedYear:
    """The numbers on 1 January and the F of the last year of the data, `(..., age)`."""

    numbers: Array
    f: Array


@dataclass(frozen=True)
class Forecast:
    """Everything but the choice of F in the advice year.

    `numbers` are at age on 1 January after the data; their first age is replaced by that year's recruits. The interim
    year is fished as `now`, at the F that takes `interim_catch` (of the `interim_part`), or at `interim_fbar`, or else
    at a multiplier of 1. If it is `assessed`, it is the last year of the data, and `numbers` are those of Y+1.

    Later years are fished as `planned`, if that differs. Y+2 takes a multiplier of 1, unless it `keeps_f` of Y+1; that
    matters only to a stock that is fished before it spawns. Targets of SSB are for Y+2, or for Y+1 if the forecast
    `guards_advice_year`. `biology` holds for every year that has no `yearly_biology`. Years count from 0, which is Y.
    """

    numbers: Array
    recruitment: Recruitment
    now: Exploitation
    biology: Biology
    plus_group: bool
    planned: Exploitation | None = None
    interim_catch: Array | float | None = None
    interim_fbar: Array | float | None = None
    interim_part: Literal["catch", "landings"] = "catch"
    assessed: AssessedYear | None = None
    yearly_biology: Mapping[int, Biology] = field(default_factory=dict)
    keeps_f: bool = False
    guards_advice_year: bool = False

    @property
    def first_year(self) -> int:
        """The first after the data, to which `numbers` belong."""
        return 0 if self.assessed is None else 1

    def biology_in(self, year: int) -> Biology:
        return self.yearly_biology.get(year, self.biology)

    def exploitation_in(self, year: int) -> Exploitation:
        return self.future if year else self.now

    @property
    def future(self) -> Exploitation:
        return self.planned or self.now

    @property
    def status_quo(self) -> float:
        return float(self.now.fbar(1.0))

    @cached_property
    def interim_target(self) -> Target:
        if self.assessed is not None:
            return Target(mean_f(self.assessed.f, self.now.fbar_ages), np.asarray(True))
        if self.interim_catch is not None:
            return self.fbar_taking((), self.interim_catch, self.interim_part)
        return _reach(self.now.fbar(1.0) if self.interim_fbar is None else self.interim_fbar, self.now)

    @cached_property
    def interim(self) -> Outcome:
        return self.next_year((), self.interim_target.fbar)

    def next_year(self, past: Sequence[Outcome], fbar: Array | float) -> Outcome:
        """The year after `past`, which starts with the interim year. `fbar` broadcasts against any replicates."""
        if self.assessed is not None and not past:
            f = self.assessed.f
            by_catch_f = f * ratio(self.now.by_catch_f, self.now.f(self.now.fbar(1.0)), 0.0)
            return fish(self.assessed.numbers, f, self.biology_in(0), by_catch_f if self.now.by_catch.any() else None)
        return self.exploitation_in(len(past)).fish(self.year_following(past), fbar)

    def year_following(self, past: Sequence[Outcome]) -> Year:
        """The year after `past`, before it is fished."""
        parents = (*self.recruitment.past_ssb, *(year.ssb for year in past))
        return Year(len(past), self.survivors_of(past), parents, self.biology_in(len(past)), self.recruitment)

    def survivors_of(self, past: Sequence[Outcome]) -> Array:
        """On 1 January after `past`. The first age is not read."""
        if len(past) == self.first_year:
            return self.numbers
        z = past[-1].f + self.biology_in(len(past) - 1).natural_mortality
        return next_numbers(past[-1].numbers, z, 0, plus_group=self.plus_group)

    def follow(self, fbars: Iterable[Array | float]) -> list[Outcome]:
        """The interim year, then one year at each of `fbars`."""
        years = [self.interim]
        for fbar in fbars:
            years.append(self.next_year(years, fbar))
        return years

    def advice_year(self, fbar: Array | float) -> Outcome:
        return self.next_year([self.interim], fbar)

    def project(self, fbar: Array | float) -> Projection:
        return Projection(*self.follow([fbar, self.fbar_after(fbar)])[1:])

    def fbar_after(self, fbar: Array | float) -> Array | float:
        """In the year after one at `fbar`."""
        return fbar if self.keeps_f else self.future.fbar(1.0)

    def guarded_ssb(self, fbar: Array | float) -> Array:
        """The SSB that targets refer to, with `fbar` in the advice year."""
        if self.guards_advice_year:
            return self.advice_year(fbar).ssb
        return self.project(fbar).year_after.ssb

    def fbar_guarding(self, tonnes: float) -> Target:
        """The Fbar in the advice year whose `guarded_ssb` is `tonnes`."""
        return meet(lambda fbar: -self.guarded_ssb(fbar), -tonnes, self.future)

    def fbar_taking(
        self, past: Sequence[Outcome], tonnes: Array | float, part: Literal["catch", "landings"] = "catch"
    ) -> Target:
        """The Fbar that takes `tonnes` in the year after `past`."""
        return meet(lambda fbar: getattr(self.next_year(past, fbar), part), tonnes, self.exploitation_in(len(past)))

    def fbar_for_catch(self, tonnes: Array | float, part: Literal["catch", "landings"] = "catch") -> Target:
        """The Fbar that takes `tonnes` in the advice year."""
        return self.fbar_taking([self.interim], tonnes, part)

    def fbar_for_ssb(self, tonnes: float, part: Literal["ssb", "tsb"] = "ssb") -> Target:
        """The Fbar in the advice year that leaves `tonnes` in the year after."""
        return meet(lambda fbar: -getattr(self.project(fbar).year_after, part), -tonnes, self.future)

    def fbar_near(self, fbar: float) -> Target:
        """`fbar` itself in the advice year, unless the by-catch alone exceeds it."""
        return _reach(fbar, self.future)


def status_quo_f(recent_f: Array, fbar_ages: slice, scaled_to: Array | None = None) -> Array:
    """The mean of `recent_f`, `(..., year, age)`. It takes the Fbar of the F at age that it is `scaled_to`, if any."""
    f: Array = recent_f.mean(axis=-2)
    if scaled_to is None:
        return f
    return ratio(f * mean_f(scaled_to, fbar_ages)[..., None], mean_f(f, fbar_ages)[..., None], 0.0)


def without_by_catch(biology: Biology, by_catch_share: Array) -> Biology:
    """With the landed share of the directed fishery alone, since the data count the by-catch among the landings."""
    landed_share = ratio(biology.landed_share - by_catch_share, 1 - by_catch_share, 1.0)
    return replace(biology, landed_share=landed_share.clip(0, 1))


def with_surviving_discards(biology: Biology, survival: float) -> Biology:
    """F counts only the fish that die. These weights for each of them add the discards that survive."""
    if not survival:
        return biology
    surviving = biology.discards_weights * survival / (1 - survival)
    return replace(
        biology,
        discards_weights=biology.discards_weights + surviving,
        catch_weights=biology.catch_weights + (1 - biology.landed_share) * surviving,
    )


def stepwise(start: float, target: float, steps: int, years: int) -> Array:
    """Fbar in each of `years`, going from `start` to `target` in equal `steps` and then staying there."""
    return start + (target - start) * np.minimum(np.arange(1, years + 1) / steps, 1.0)


def _reach(fbar: Array | float, exploitation: Exploitation) -> Target:
    return Target(np.maximum(fbar, exploitation.lowest_fbar), np.greater_equal(fbar, exploitation.lowest_fbar))


def meet(increasing: Callable[[Array], Array], target: Array | float, exploitation: Exploitation) -> Target:
    """The Fbar at which a function of it reaches `target`, or else the nearer limit of Fbar."""
    fbar = solve_increasing(lambda fbar: increasing(fbar) - target, exploitation.lowest_fbar, MAX_FBAR)
    return Target(fbar, np.abs(increasing(fbar) - target) <= _TARGET_TOLERANCE * np.maximum(np.abs(target), 1e-3))
