"""Abundance indices, and what each of them measures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, Groups, IntArray, Mask, as_slice, ratio
from yearclass.models.cohort import Fishery, Population
from yearclass.models.cohort_seasons import SeasonalSurvival
from yearclass.models.dynamics import Biology, Season, biomass, mean_f, mean_survival, spawning_biomass

# What an index is in proportion to, `(..., year)`.
Measure: TypeAlias = Callable[[Population], Array]

NEW_YEAR = Season(0.0, 0.0)
_BRIEF = 1e-4  # of a year's F, and of M


@dataclass(frozen=True)
class Index:
    """One series, with a value for each year of the catches and NaN where there is none.

    It counts the fish at the position `age` during `season`, or else follows `measure`. Series with the same
    `fleet` number were sampled together. For ADAPT, all may have one more value, that of the interim year.
    """

    values: Array
    age: int | None = None
    season: Season = NEW_YEAR
    fleet: int = 0
    measure: Measure | None = None


def indices_at_age(values: Array, season: Season = NEW_YEAR, fleet: int = 0) -> list[Index]:
    """A fleet's `(year, age)` matrix as one series an age."""
    return [Index(series, age, season, fleet) for age, series in enumerate(values.T)]


class Survival:
    """The share of the fish of 1 January that are alive, on average, while `cells` are sampled.

    Sampling that lasts all year is that of the fishery, and so keeps to the fishing season. Any other follows the
    F of each season, in an analysis by season.
    """

    def __init__(self, fishery: Fishery, cells: Any, sampled: Season) -> None:
        fishing = fishery.season_at(cells)
        all_year = sampled.length == 1
        m = fishery.m[cells]
        self._all_year = all_year
        self._by_season = None
        if fishery.timing is not None and fishery.timing.shares.shape[-1] > 1:
            self._by_season = SeasonalSurvival(fishery.timing.at(cells), m, sampled)
        sampled = Season(np.where(all_year, fishing.start, sampled.start), np.where(all_year, fishing.end, sampled.end))
        self._f_before, self._f_during = fishing.overlap(sampled)
        self._m_before, self._m_during = m * sampled.start, m * sampled.length
        lasts = (self._f_during > _BRIEF) | (self._m_during > _BRIEF)
        # Only a row of cells is taken apart into those that last and those that are brief.
        self._all_last = bool(lasts.all() or lasts.ndim != 1)
        self._any_lasts = bool(lasts.any())
        self._lasting = as_slice(np.flatnonzero(lasts))
        self._instant = not (np.any(self._f_during) or np.any(self._m_during))

    def log_share(self, f: Array) -> Array:
        log_share = self._log_share_during(f) - (f * self._f_before + self._m_before)
        if self._by_season is None:
            return log_share
        return np.where(self._all_year, log_share, self._by_season.log_share(f))

    def _log_share_during(self, f: Array) -> Array | float:
        if self._instant:
            return 0.0
        z = f * self._f_during + self._m_during
        if self._all_last:
            return np.log(mean_survival(z))
        # Over a brief survey, two terms of its series give the same to a double's precision, in far less time.
        log_share = z * (z * (1 / 24) - 1 / 2)
        if self._any_lasts:
            log_share[..., self._lasting] = np.log(mean_survival(z[..., self._lasting]))
        return log_share

    def numbers(self, population: Population) -> Array:
        return population.numbers * np.exp(self.log_share(population.f))


def spawners(biology: Biology) -> Measure:
    """SSB at spawning time, which an egg or larval survey follows."""
    return lambda population: spawning_biomass(population.numbers, population.f, biology)


def total_biomass(fishery: Fishery, weights: Array, season: Season) -> Measure:
    """The sum over ages of numbers times `weights` during `season`.

    Weights of 0 leave ages out, and weights of 1 give numbers.
    """
    survival = Survival(fishery, ..., season)
    return lambda population: biomass(survival.numbers(population), weights)


def exploitable_biomass(fishery: Fishery, weights: Array, season: Season, fbar_ages: slice) -> Measure:
    """The biomass during `season`, each age counting by that year's F over mean F."""
    survival = Survival(fishery, ..., season)

    def measure(population: Population) -> Array:
        selectivity = ratio(population.f, mean_f(population.f, fbar_ages)[..., None])
        return biomass(survival.numbers(population) * selectivity, weights)

    return measure


def catch_rate_in_weight(fishery: Fishery, at_age: Array, weights: Array, season: Season, fleet: int = 0) -> Index:
    """A fleet's `(year, age)` catch rate summed in weight, against the biomass that this fleet selects.

    Its selectivity at age is the sum of its catch rates over that of the stock's numbers. A missing cell is left out
    of the catch rate and of the biomass alike.
    """
    survival = Survival(fishery, ..., season)
    present = np.isfinite(at_age) & np.isfinite(weights)
    rates = np.where(present, at_age, 0.0)

    def measure(population: Population) -> Array:
        numbers = survival.numbers(population) * present
        catchability = ratio(rates.sum(axis=0), numbers.sum(axis=-2), 0.0)
        return biomass(numbers * (catchability / catchability.max(axis=-1, keepdims=True))[..., None, :], weights)

    return Index(np.where(present.any(axis=1), biomass(rates, weights), np.nan), None, season, fleet, measure)


class Observations:
    """The positive index values that a method uses, flattened series by series.

    A series is calibrated with each year's `weights`, and is left out unless they sum to more than `too_few`.
    With `predicted`, it is used in those years too, and needs a value in one of them.
    """

    def __init__(
        self, indices: Sequence[Index], weights: Array, too_few: float = 1, predicted: Mask | None = None
    ) -> None:
        values = np.array([index.values for index in indices]).reshape(len(indices), len(weights))
        present = (values > 0) & ((weights > 0) if predicted is None else (weights > 0) | predicted)
        usable = present @ weights > too_few
        if predicted is not None:
            usable &= (present & predicted).any(axis=1)
        self.kept: IntArray = np.flatnonzero(usable)
        self.indices = [indices[position] for position in self.kept.tolist()]
        self.series, self.year = np.nonzero(present[usable])
        self.log_index = np.log(values[usable][self.series, self.year])
        self.weight = weights[self.year]
        self._is_weighted = bool((self.weight != 1).any())
        self._lengths = np.bincount(self.series, minlength=len(self.kept))
        self._by_series = Groups(self.series, len(self.kept))
        self.weight_sum = self._by_series.total(self.weight)
        self.count: IntArray = np.bincount(self.series[self.weight > 0], minlength=len(self.kept))
        self.fleet = self._each([index.fleet for index in self.indices]).astype(np.int64)
        self.age = self._each([-1 if index.age is None else index.age for index in self.indices]).astype(np.int64)
        self.season = Season(
            self._each([index.season.start for index in self.indices]),
            self._each([index.season.end for index in self.indices]),
        )

    def logs_of(self, values: Array) -> Array:
        """Like `log_index`, for other values of all the indices, `(..., series, year)`."""
        cells = self.kept[self.series] * values.shape[-1] + self.year
        return np.log(values.reshape(*values.shape[:-2], -1).take(cells, axis=-1))

    def weighted(self, values: Array) -> Array:
        return self.weight * values if self._is_weighted else values

    def total(self, values: Array) -> Array:
        """The weighted sum over each series."""
        return self._by_series.total(self.weighted(values))

    def mean(self, values: Array) -> Array:
        return self.total(values) / self.weight_sum

    def spread(self, by_series: Array) -> Array:
        """One value a series, as one an observation."""
        return by_series.repeat(self._lengths, axis=-1)

    def _each(self, by_series: Sequence[Array | float]) -> Array:
        return self.spread(np.array(by_series, dtype=float))
