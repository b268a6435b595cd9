"""Cohort analysis: numbers and F at age from the catches, M and a terminal F.

Equation numbers are those of Mesnil, Théorie et pratique de l'analyse de cohortes.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.catch_equation import Equation, baranov_f, numbers_from_last_catch, pope_f
from yearclass.models.cohort_seasons import Timing
from yearclass.models.dynamics import ALL_YEAR, Season, numbers_from_catch, survivors


@dataclass(frozen=True)
class Population:
    """Numbers on 1 January and F, both `(..., year, age)`."""

    numbers: Array
    f: Array


class Cohorts:
    """The diagonals of a `(year, age)` matrix, numbered from the oldest year class."""

    def __init__(self, n_years: int, n_ages: int) -> None:
        self.count = n_years + n_ages - 1
        self.of_cell: IntArray = np.subtract.outer(np.arange(n_years), np.arange(n_ages)) + n_ages - 1
        cohorts = np.arange(self.count)
        last_year = np.minimum(cohorts, n_years - 1)
        self.last_cell = (last_year, n_ages - 1 - (cohorts - last_year))

    def sum_to_end(self, values: Array | Mask) -> Array:
        """For each cell, the sum of `values` along its cohort from that cell to the last, both included."""
        total = values.astype(float)
        for age in range(values.shape[-1] - 2, -1, -1):
            total[..., :-1, age] += total[..., 1:, age + 1]
        return total


def at_cells(values: Array | Mask, cells: Any) -> Array:
    """Picks from `(..., year, age)`. Cells given as `(replicate, cell)` are each replicate's own."""
    if values.ndim == 2:
        return np.asarray(values[cells])
    if np.ndim(cells[0]) > 1:
        return np.asarray(values[np.arange(len(values))[:, None], *cells])
    return np.asarray(values[..., *cells])


@dataclass(frozen=True)
class Fishery:
    """What every cohort analysis starts from. `catch` and `m` are `(year, age)`, and `season` broadcasts to that.

    A `plus_group` is the last age, and holds one year's catch of several cohorts. Without one, `to_extinction`
    says that the last age holds all that one cohort gave from that age on (equation 13).

    In an analysis by season, `timing` says when F acts, and `season` is the one that is equivalent to it.

    For a batch of fits, `catch` has replicates on leading axes. What follows from its zeros has those axes too,
    unless the zeros are the same in all.
    """

    catch: Array
    m: Array
    plus_group: bool
    equation: Equation = "baranov"
    season: Season = ALL_YEAR
    to_extinction: bool = False
    timing: Timing | None = None

    def __post_init__(self) -> None:
        if self.plus_group and self.to_extinction:
            raise ValueError("The last age is either a plus group or one cohort's catches to extinction")

    @cached_property
    def true_catch(self) -> Array:
        """Without the plus group."""
        return self.catch[..., : self.catch.shape[-1] - self.plus_group]

    @cached_property
    def true_m(self) -> Array:
        return self.m[:, : self.true_catch.shape[-1]]

    @cached_property
    def cohorts(self) -> Cohorts:
        return Cohorts(*self.true_catch.shape[-2:])

    @cached_property
    def last_catches(self) -> Mask:
        """Each cohort's last cell with any catch. A cohort that was never caught has none."""
        caught = self.true_catch > 0
        first = caught[(0,) * (caught.ndim - 2)]
        if (caught == first).all():
            caught = first
        return caught & (self.cohorts.sum_to_end(caught) == 1)

    @cached_property
    def caught(self) -> Mask:
        """The cohorts that were ever caught."""
        return at_cells(self.last_catches, self.terminal_cell) > 0

    @cached_property
    def terminal_cell(self) -> tuple[IntArray, IntArray]:
        """Where each cohort's terminal F applies: a zero catch says nothing of numbers, so at its last catch."""
        year, age = (np.tile(positions, (*self.last_catches.shape[:-2], 1)) for positions in self.cohorts.last_cell)
        *replicate, last_year, last_age = np.nonzero(self.last_catches)
        cohort = (*replicate, self.cohorts.of_cell[last_year, last_age])
        year[cohort], age[cohort] = last_year, last_age
        return year, age

    @cached_property
    def m_to_end(self) -> Array:
        return self.cohorts.sum_to_end(self.true_m)

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        shape = self.catch.shape[-2:]
        return np.broadcast_to(self.season.start, shape), np.broadcast_to(self.season.end, shape)

    def season_at(self, cells: Any) -> Season:
        return Season(self._bounds[0][cells], self._bounds[1][cells])

    def f_leaving(self, left: Array, cells: Any, *, exact: bool = False) -> Array:
        """The F at which the catch of `cells` leaves `left` at the year's end."""
        solve = baranov_f if exact or self.equation == "baranov" else pope_f
        return solve(at_cells(self.catch, cells), left, self.m[cells], self.season_at(cells))

    def numbers_at_f(self, f: Array, cells: tuple[Any, IntArray]) -> Array:
        """Numbers on 1 January in cells that hold their cohort's last catch; equation 12 or 13."""
        summed = self.to_extinction & (cells[1] == self.catch.shape[-1] - 1)
        return numbers_from_last_catch(at_cells(self.catch, cells), f, self.m[cells], self.season_at(cells), summed)

    def survivors_at_f(self, terminal_f: Array) -> Array:
        """Each cohort's numbers at the end of its last cell, from one F a cohort. One never caught gets 0."""
        cells = self.terminal_cell
        return survivors(self.numbers_at_f(terminal_f, cells), terminal_f + self.m_to_end[cells])

    def population(self, left: Array, f: Array, known: Mask) -> Population:
        """The true ages, from their F and each cohort's survivors. Cohorts not `known` take typical numbers."""
        raised = np.exp(self.cohorts.sum_to_end(f) + self.m_to_end)
        if not known.all():
            partial = Population(np.where(known, left, 1.0)[..., self.cohorts.of_cell] * raised, f)
            left = np.where(known, left, self.typical_survivors(partial, known))
        return Population(left[..., self.cohorts.of_cell] * raised, f)

    def typical_survivors(self, true_ages: Population, known: Mask) -> Array:
        """For each cohort, the geometric mean of what the `known` cohorts left at the end of its last age."""
        counted = known[..., self.cohorts.of_cell]
        log_left = np.log(np.where(counted, true_ages.numbers, 1.0)) - true_ages.f - self.true_m
        means = ratio((log_left * counted).sum(axis=-2), counted.sum(axis=-2))
        return np.exp(means)[..., self.cohorts.last_cell[1]]

    def with_plus_group(self, true_ages: Population, f: Array) -> Population:
        """Append the plus group, if any, whose numbers follow from its own yearly catch, `f` and M; equation 12.

        A year without a catch or an F tells nothing of its numbers, so the group then holds the previous
        year's survivors.
        """
        if not self.plus_group:
            return true_ages
        catch = self.catch[..., -1]
        m = self.m[:, -1]
        season = self.season_at(np.s_[:, -1])
        fished = (f > 0) & (catch > 0)
        numbers = np.where(fished, numbers_from_catch(catch, np.where(fished, f, 1.0), m, season), 0.0)
        f = np.where(fished, f, 0.0)
        entering = survivors(true_ages.numbers[..., -1], true_ages.f[..., -1] + self.m[:, -2])
        for year in np.flatnonzero(~fished[..., 1:].all(axis=tuple(range(fished.ndim - 1)))):
            left = entering[..., year] + survivors(numbers[..., year], f[..., year] + m[year])
            numbers[..., year + 1] = np.where(fished[..., year + 1], numbers[..., year + 1], left)
        return Population(
            np.concatenate([true_ages.numbers, numbers[..., None]], axis=-1),
            np.concatenate([true_ages.f, f[..., None]], axis=-1),
        )


def cohort_analysis(fishery: Fishery, terminal_f: Array | float) -> Population:
    """Work each cohort back from its last cell, exactly (equation 9) or by Pope's form (equations 17 and 18).

    `terminal_f` broadcasts to `(..., year, age)`, must be positive, and is read only in the last year, at the
    oldest true age and in the plus group. A zero catch means F = 0. A cohort whose last catch is at a younger age
    takes that age's F, by the last year's pattern. One that was never caught is given the geometric mean numbers
    of the others.
    """
    terminal_f = terminal_f + np.zeros(fishery.catch.shape)
    cohort_f = terminal_f[..., *fishery.cohorts.last_cell]
    by_age = terminal_f[..., -1, :]
    if not (cohort_f > 0).all():
        raise ValueError("Terminal F must be positive in the last year and at the oldest true age")
    cohort_f = cohort_f * (by_age[..., fishery.terminal_cell[1]] / by_age[..., fishery.cohorts.last_cell[1]])
    left = fishery.survivors_at_f(cohort_f)
    true_ages = fishery.population(left, _work_back(fishery, left, cohort_f), fishery.caught)
    return fishery.with_plus_group(true_ages, terminal_f[..., -1])


def with_terminal_f_scaled(fishery: Fishery, population: Population, factor: float) -> Population:
    """The analysis behind `population`, with every terminal F multiplied by `factor`.

    A cohort that was never caught has no terminal F, and keeps its numbers.
    """
    last, caught = fishery.cohorts.last_cell, fishery.caught
    terminal_f = np.where(caught, population.f[fishery.terminal_cell], 1.0)
    # As a ratio, so that a factor of 1 changes nothing, whichever equation gave the survivors.
    change = ratio(fishery.survivors_at_f(factor * terminal_f), fishery.survivors_at_f(terminal_f), 1.0)
    left = change * survivors(population.numbers[last], population.f[last] + fishery.m[last])
    true_ages = fishery.population(left, _work_back(fishery, left, factor * terminal_f), left > 0)
    return fishery.with_plus_group(true_ages, factor * population.f[:, -1])


def _work_back(fishery: Fishery, last_left: Array, terminal_f: Array) -> Array:
    f = np.empty((*last_left.shape[:-1], *fishery.true_catch.shape))
    left = np.where(last_left > 0, last_left, 1.0)
    for age in reversed(range(f.shape[-1])):
        cohort = fishery.cohorts.of_cell[:, age]
        solved = fishery.f_leaving(left[..., cohort], np.s_[:, age])
        f[..., age] = np.where(fishery.last_catches[:, age], terminal_f[..., cohort], solved)
        left[..., cohort] *= np.exp(f[..., age] + fishery.m[:, age])
    return f
