"""The projection of a stock from year to year. The forecast and every simulation of risk run on it.

Arrays are `(..., age)`. Their leading axes hold options and replicates, and broadcast against each other.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol, TypeAlias

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.dynamics import Biology, Outcome, biomass, catch_numbers, fish, next_numbers, spawning_biomass

_SAME_YEAR_ITERATIONS = 100


class Relation(Protocol):
    def recruits(self, ssb: Array) -> Array: ...


# The factor on recruitment, from the year and the parents' SSB.
Noise: TypeAlias = Callable[[int, Array], Array]


@dataclass(frozen=True)
class Recruitment:
    """Recruits follow `curve`, from the SSB of `lag` years before, except in the years that are `fixed`.

    Years count from 0, the first that is projected. `past_ssb` ends in the year before that.
    """

    curve: Relation
    lag: int = 1
    past_ssb: Sequence[Array | float] = ()
    fixed: Mapping[int, Array | float] = field(default_factory=dict)
    noise: Noise | None = None

    def recruits(self, year: int, ssb: Array) -> Array:
        usual = np.asarray(self.fixed[year]) if year in self.fixed else self.curve.recruits(ssb)
        return usual if self.noise is None else usual * self.noise(year, ssb)


@dataclass(frozen=True)
class Year:
    """A year that is about to be fished. The first age of `survivors` is not read; `past_ssb` ends the year before."""

    index: int
    survivors: Array
    past_ssb: Sequence[Array | float]
    biology: Biology
    recruitment: Recruitment

    def numbers(self, f: Array) -> Array:
        """On 1 January, with the recruits. Those of the year's own spawning depend on the F that comes before it."""
        if self.recruitment.lag:
            return self._with_earlier_spawned
        numbers = self._joined_by(np.zeros(()))
        for _ in range(_SAME_YEAR_ITERATIONS):  # fish that spawn in their first year add to their own parents
            before = numbers[..., 0]
            numbers = self._joined_by(self.recruitment.recruits(self.index, spawning_biomass(numbers, f, self.biology)))
            if not self.biology.maturity[..., 0].any() or np.allclose(numbers[..., 0], before, rtol=1e-14, atol=0):
                break
        return numbers

    def ssb(self, f: Array) -> Array:
        return spawning_biomass(self.numbers(f), f, self.biology)

    def fish(self, f: Array, by_catch_f: Array | None = None) -> Outcome:
        return fish(self.numbers(f), f, self.biology, by_catch_f)

    def tonnes(self, f: Array, part: str) -> Array:
        """The weight of the `landings` or of the `catch`, without the rest of an Outcome."""
        biology = self.biology
        caught = catch_numbers(self.numbers(f), f, biology.natural_mortality, biology.season)
        weights = biology.catch_weights if part == "catch" else biology.landed_share * biology.landings_weights
        return biomass(caught, weights)

    def following(self, f: Array, *, plus_group: bool) -> "Year":
        """The next year, under the same conditions. The last of its `past_ssb` is this year's."""
        numbers = self.numbers(f)
        left = next_numbers(numbers, f + self.biology.natural_mortality, 0.0, plus_group=plus_group)
        parents = (*self.past_ssb, spawning_biomass(numbers, f, self.biology))[-max(self.recruitment.lag, 1) :]
        return Year(self.index + 1, left, parents, self.biology, self.recruitment)

    @cached_property
    def _with_earlier_spawned(self) -> Array:
        lag = self.recruitment.lag
        parents = self.past_ssb[-lag] if len(self.past_ssb) >= lag else np.nan  # a constant needs none
        return self._joined_by(self.recruitment.recruits(self.index, np.asarray(parents)))

    def _joined_by(self, recruits: Array) -> Array:
        shape = (*np.broadcast_shapes(self.survivors.shape[:-1], recruits.shape), self.survivors.shape[-1])
        numbers = np.empty_like(self.survivors, shape=shape)
        numbers[..., 0], numbers[..., 1:] = recruits, self.survivors[..., 1:]
        return numbers


@dataclass(frozen=True)
class Step:
    """One year of a projection, with the F that it met."""

    year: Year
    f: Array
    following: Year

    @property
    def ssb(self) -> Array:
        return np.asarray(self.following.past_ssb[-1])


def project(
    year: Year,
    fishing: Callable[[Year], Array],
    count: int,
    *,
    plus_group: bool,
    biology: Callable[[int], Biology] | None = None,
) -> Iterator[Step]:
    """`count` years from `year` on. `fishing` gives each one's F at age, and `biology` its own, if that varies."""
    for _ in range(count):
        year = replace(year, biology=biology(year.index)) if biology else year
        f = fishing(year)
        step = Step(year, f, year := year.following(f, plus_group=plus_group))
        yield step


def age_major(values: Array) -> Array:
    """The same array, stored one age after another. Arithmetic over many replicates is several times faster so."""
    return (
        np.asfortranarray(values)
        if values.ndim < 3
        else np.moveaxis(np.ascontiguousarray(np.moveaxis(values, -1, 0)), 0, -1)
    )


def at_age(level: Array, selectivity: Array) -> Array:
    """`level[..., None] * selectivity`, stored as by `age_major`."""
    shape = np.broadcast_shapes((*level.shape, 1), selectivity.shape)
    return np.multiply(level[..., None], selectivity, out=np.moveaxis(np.empty((shape[-1], *shape[:-1])), 0, -1))
