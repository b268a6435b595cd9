"""A cohort analysis as a function of the last year's survivors, on which Mesnil's methods and ADAPT are built."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import mean_f, survivors
from yearclass.models.tuning.fit import Support
from yearclass.models.tuning.fixed_point import Limits

_STARTING_F = 0.5


@dataclass(frozen=True)
class Rules:
    """What fixes the F that no index tells. Ages are positions.

    At the oldest true age, F is `oldest_ratio` times the mean over the `oldest_ages` below. With 0 of those, or in a
    year that has no catch at a younger age, it is `oldest_f`, which may be by year.

    The last `unconverged` years are predicted from the `calibration_years` before them, or from all if that is
    None. The exploitation pattern is the mean of the last `pattern_years` before them. After a known change of mesh,
    `to_last_mesh` takes each year's F to what the last year's mesh would have given, `(year, age)`.
    """

    fbar_ages: slice
    oldest_ages: int
    unconverged: int
    oldest_ratio: float = 1.0
    oldest_f: Array | float = _STARTING_F
    calibration_years: int | None = None
    pattern_years: int = 5
    limits: Limits = Limits(tolerance=1e-8, max_iterations=300)
    to_last_mesh: Array | float = 1.0

    def converged(self, n_years: int, count: int | None) -> Mask:
        """The last `count` converged years."""
        back = np.arange(n_years)[::-1] - self.unconverged
        return (back >= 0) & (back < (count or n_years))


class Terminal:
    """The unknowns are the log survivors of the last year at every true age but the oldest, youngest first."""

    def __init__(self, fishery: Fishery, rules: Rules) -> None:
        self.fishery, self.rules = fishery, rules
        n_years, n_ages = fishery.true_catch.shape
        self.cohort: IntArray = fishery.cohorts.of_cell[-1, :-1]
        self.predicted = ~rules.converged(n_years, None)
        self.calibration_weights = rules.converged(n_years, rules.calibration_years).astype(float)
        self._closing = fishery.last_catches & (fishery.cohorts.of_cell < n_years)
        self._oldest_weights = self._weights_for_oldest_f()
        self._given_f = np.where(self._oldest_weights.any(axis=1), 0.0, rules.oldest_f)

        caught = fishery.true_catch > 0
        fished = (fishery.catch[:, rules.fbar_ages] > 0).any(axis=1) & (np.arange(n_years) < n_years - 1)
        self.pattern_years = fished & rules.converged(n_years, rules.pattern_years)
        recent = caught & self.pattern_years[:, None]
        self._pattern_cells = np.where(recent.any(axis=0), recent, caught & fished[:, None])
        self._terminal_age = fishery.terminal_cell[1][self.cohort]
        self.follows_pattern: Mask = fishery.caught[self.cohort] & self._pattern_cells.any(axis=0)[self._terminal_age]
        self.n_ages = n_ages

    def with_catch(self, catch: Array) -> Self:
        """For other catches, whose leading axes broadcast with those of the survivors."""
        if ((catch > 0) != (self.fishery.catch > 0)).any():
            raise ValueError("The catches of a batch must all have their zeros in the same cells")
        other = copy(self)
        other.fishery = replace(self.fishery, catch=catch)
        return other

    def _weights_for_oldest_f(self) -> Array:
        known = (self.fishery.true_catch > 0) & ~self._closing
        below_oldest = np.arange(known.shape[1])[::-1]
        chosen = known & (below_oldest <= self.rules.oldest_ages)
        oldest_known = known & (known[:, ::-1].cumsum(axis=1)[:, ::-1] == 1) & (self.rules.oldest_ages > 0)
        chosen = np.where(chosen.any(axis=1, keepdims=True), chosen, oldest_known)
        return self.rules.oldest_ratio * ratio(chosen * 1.0, chosen.sum(axis=1, keepdims=True), 0.0)

    def start(self) -> Array:
        left = self.fishery.survivors_at_f(np.full(self.fishery.cohorts.count, _STARTING_F))[..., self.cohort]
        largest_catch = self.fishery.catch.max(axis=(-2, -1))[..., None]
        return np.atleast_2d(np.log(np.where(left > 0, left, largest_catch)))

    def population(self, log_survivors: Array) -> Population:
        """Works back a year at a time, since each year's younger ages give the F that starts its oldest cohort."""
        fishery, leading = self.fishery, log_survivors.shape[:-1]
        f = np.empty((*leading, *fishery.true_m.shape))
        oldest_f = np.empty(f.shape[:-1])
        left = np.ones((*leading, self.n_ages))
        left[..., :-1] = np.exp(log_survivors)
        for year in reversed(range(f.shape[-2])):
            cells = np.s_[year, : self.n_ages]
            own = fishery.f_leaving(left, cells)
            if fishery.equation == "pope" and (last := fishery.last_catches[year] & ~self._closing[year]).any():
                own = np.where(last, fishery.f_leaving(left, cells, exact=True), own)  # as in equation 12
            numbers = left * np.exp(own + fishery.true_m[year])
            oldest_f[..., year] = (own * self._oldest_weights[year]).sum(axis=-1) + self._given_f[year]
            closing = np.flatnonzero(self._closing[year])
            own[..., closing] = oldest_f[..., year, None]
            numbers[..., closing] = fishery.numbers_at_f(own[..., closing], (year, closing))
            f[..., year, :], left[..., :-1] = own, numbers[..., 1:]
        left = fishery.survivors_at_f(np.where(fishery.caught, f[..., *fishery.terminal_cell], 1.0))
        left[..., self.cohort] = np.exp(log_survivors)
        known = fishery.caught | (np.arange(fishery.cohorts.count) >= f.shape[-2])
        return fishery.with_plus_group(fishery.population(left, f, known), oldest_f)

    def f_at_last_mesh(self, population: Population) -> Array:
        """The F that each year's fishing would have caused with the last year's mesh."""
        return population.f * self.rules.to_last_mesh

    def relative_f(self, population: Population) -> Array:
        """F over that year's mean F, at the true ages and with the last year's mesh."""
        f = self.f_at_last_mesh(population)
        return ratio(f[..., : self.n_ages], mean_f(f, self.rules.fbar_ages)[..., None], 0.0)

    def pattern(self, population: Population) -> Array:
        """The mean exploitation pattern. A cell without a catch is taken for a gap in the sampling, and left out."""
        cells = self._pattern_cells
        return ratio((self.relative_f(population) * cells).sum(axis=-2), cells.sum(axis=0), 1.0)

    def pattern_level(self, population: Population) -> Array:
        """The mean F of the years that give the pattern, with the last year's mesh."""
        return mean_f(self.f_at_last_mesh(population), self.rules.fbar_ages)[..., self.pattern_years].mean(axis=-1)

    def pattern_errors(self, population: Population, random: np.random.Generator, replicates: int) -> Array:
        """For each replicate, the ratio to the mean pattern of that of one of its years, drawn at random."""
        relative = self.relative_f(population)[self.pattern_years]
        errors = np.where(relative > 0, relative / self.pattern(population), 1.0)
        return errors[random.integers(len(errors), size=replicates)]

    def survivors_at(self, f: Array, population: Population, indexed: Mask | bool = False) -> Array:
        """Log survivors if the last year had `f` at age. Without a catch or a pattern, those of a typical cohort."""
        fishery = self.fishery
        terminal_f = np.ones((*f.shape[:-1], fishery.cohorts.count))
        terminal_f[..., self.cohort] = f[..., self._terminal_age]
        left = fishery.survivors_at_f(terminal_f)[..., self.cohort]
        if not self.follows_pattern.all():
            true_ages = Population(population.numbers[..., : self.n_ages], population.f[..., : self.n_ages])
            typical = fishery.typical_survivors(true_ages, ~self.unsized(indexed))[..., self.cohort]
            left = np.where(self.follows_pattern, left, typical)
        return np.log(left)

    def terminal_f(self, log_survivors: Array) -> Array:
        """The F at each of the unknown cohorts' last catch."""
        year, age = (positions[self.cohort] for positions in self.fishery.terminal_cell)
        m_after = self.fishery.m_to_end[year, age] - self.fishery.m[year, age]
        return self.fishery.f_leaving(survivors(np.exp(log_survivors), -m_after), (year, age), exact=True)

    def level_of(self, log_survivors: Array, pattern: Array, cohorts: Mask) -> Array:
        """The mean F at which `pattern` gives `cohorts` the same total F as their survivors do."""
        own = pattern[..., self._terminal_age]
        return self.terminal_f(log_survivors)[..., cohorts].sum(axis=-1) / own[..., cohorts].sum(axis=-1)

    def unsized(self, indexed: Mask | bool = False) -> Mask:
        unsized = ~self.fishery.caught
        unsized[self.cohort] = ~(self.follows_pattern | indexed)
        return unsized

    def support(self, shares: dict[int | str, Array] | None = None, errors: Array | None = None) -> Support:
        """`shares` and `errors` follow the unknowns. What they leave is put down to the rules."""
        shares = dict(shares or {})
        rest = np.sum([np.zeros(len(self.cohort)), *shares.values()], axis=0) == 0
        shares |= {"pattern": rest * self.follows_pattern * 1.0, "mean_numbers": rest * ~self.follows_pattern * 1.0}
        weights = {source: np.append(share, 0.0) for source, share in shares.items()}
        weights["oldest_f"] = np.append(np.zeros(len(self.cohort)), 1.0)
        none = np.full(self.n_ages, np.nan)
        return Support(weights, none if errors is None else np.append(errors, np.nan), none)
