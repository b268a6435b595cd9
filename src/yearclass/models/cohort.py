"""Cohort analysis: numbers and F at age from the catches, M and a terminal F.

Equation numbers are those of Mesnil, Théorie et pratique de l'analyse de cohortes.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio, solve_increasing
from yearclass.models.dynamics import catch_numbers, numbers_from_catch, survivors

Equation: TypeAlias = Literal["baranov", "pope"]

# Within these limits Pope's numbers are within 4 % of the exact ones.
POPE_MAX_F = 1.2
POPE_MAX_M = 0.3


@dataclass(frozen=True)
class Population:
    """Numbers on 1 January and F, both `(year, age)`: what every assessment method returns."""

    numbers: Array
    f: Array


def pope_f(catch: Array, left: Array, m: Array) -> Array:
    """F that takes `catch` at mid-year and leaves `left` at the year's end; equation 17."""
    return np.log1p(catch * np.exp(-m / 2) / left)


def baranov_f(catch: Array, left: Array, m: Array) -> Array:
    """F that takes `catch` through the year and leaves `left` at its end; equation 9, solved exactly.

    The root lies between the F of a catch taken all on the first day and all on the last (equations 19
    and 20). That bracket is never negative, so the false root F = -M cannot be reached.
    """
    return solve_increasing(
        lambda f: catch_numbers(left * np.exp(f + m), f, m) - catch,
        np.log1p(catch * np.exp(-m) / left),
        np.log1p(catch / left),
    )


class Cohorts:
    """The diagonals of a `(year, age)` matrix, numbered from the oldest year class."""

    def __init__(self, n_years: int, n_ages: int) -> None:
        self.count = n_years + n_ages - 1
        self.of_cell: IntArray = np.subtract.outer(np.arange(n_years), np.arange(n_ages)) + n_ages - 1
        cohorts = np.arange(self.count)
        last_year = np.minimum(cohorts, n_years - 1)
        self.last_cell = (last_year, n_ages - 1 - (cohorts - last_year))

    def sum_to_end(self, values: Array) -> Array:
        """For each cell, the sum of `values` along its cohort from that cell to the last, both included."""
        total = values.astype(float)
        for age in range(values.shape[-1] - 2, -1, -1):
            total[..., :-1, age] += total[..., 1:, age + 1]
        return total

    def total(self, values: Array) -> Array:
        """The sum of `values` over each cohort."""
        return np.bincount(self.of_cell.ravel(), values.ravel(), self.count).astype(float)

    def last_catches(self, catch: Array) -> Mask:
        """Each cohort's last cell with any catch. A cohort that was never caught has none."""
        return (catch > 0) & (self.sum_to_end((catch > 0).astype(float)) == 1)


def survivors_at_f(catch: Array, m: Array, terminal_f: Array, cohorts: Cohorts) -> Array:
    """Each cohort's numbers at the end of its last cell, from one F per cohort; equations 12 and 3.

    A zero catch says nothing about numbers, so the F applies to the cohort's last cell with a catch,
    and only M acts after it. A cohort that was never caught gets 0.
    """
    cells = cohorts.last_catches(catch)
    cohort = cohorts.of_cell[cells]
    f = terminal_f[cohort]
    left = np.zeros(cohorts.count)
    left[cohort] = survivors(numbers_from_catch(catch[cells], f, m[cells]), f + cohorts.sum_to_end(m)[cells])
    return left


def typical_survivors(population: Population, m: Array, known: Mask, cohorts: Cohorts) -> Array:
    """For each cohort, the geometric mean of what the `known` cohorts left at the end of its last age."""
    counted = known[cohorts.of_cell]
    log_left = np.log(np.where(counted, population.numbers, 1.0)) - population.f - m
    means = ratio((log_left * counted).sum(axis=0), counted.sum(axis=0))
    return np.exp(means)[cohorts.last_cell[1]]


def with_plus_group(true_ages: Population, catch: Array, m: Array, f: Array) -> Population:
    """Append a plus group, whose numbers follow from its own yearly `catch`, `f` and M; equation 12.

    `m` is `(year, age)`, the plus group included. A year without a catch or an F tells nothing of its
    numbers, so the group then holds the previous year's survivors.
    """
    fished = (f > 0) & (catch > 0)
    numbers = np.where(fished, numbers_from_catch(catch, np.where(fished, f, 1.0), m[:, -1]), 0.0)
    f = np.where(fished, f, 0.0)
    entering = survivors(true_ages.numbers[:, -1], true_ages.f[:, -1] + m[:, -2])
    for year in np.flatnonzero(~fished[1:]) + 1:
        numbers[year] = entering[year - 1] + survivors(numbers[year - 1], f[year - 1] + m[year - 1, -1])
    return Population(np.column_stack([true_ages.numbers, numbers]), np.column_stack([true_ages.f, f]))


def cohort_analysis(
    catch: Array, m: Array, terminal_f: Array | float, *, plus_group: bool, equation: Equation = "baranov"
) -> Population:
    """Work each cohort back from its last cell, exactly (equation 9) or by Pope's form (equation 17).

    `catch` and `m` are `(year, age)`. `terminal_f` broadcasts to that shape, must be positive, and is read
    only in the last year, at the oldest true age and in the plus group. A zero catch means F = 0.
    A cohort that was never caught is given the geometric mean numbers of the others.
    """
    terminal_f = np.broadcast_to(terminal_f, catch.shape)
    true = np.s_[:, : catch.shape[1] - plus_group]
    cohorts = Cohorts(*catch[true].shape)
    cohort_f = terminal_f[cohorts.last_cell]
    if not (cohort_f > 0).all():
        raise ValueError("Terminal F must be positive in the last year and at the oldest true age")
    left = survivors_at_f(catch[true], m[true], cohort_f, cohorts)
    caught = left > 0

    def work_back(left: Array) -> Population:
        return _work_back(catch[true], m[true], left, cohort_f, cohorts, equation)

    population = work_back(np.where(caught, left, 1.0))
    if not caught.all():
        population = work_back(np.where(caught, left, typical_survivors(population, m[true], caught, cohorts)))
    return with_plus_group(population, catch[:, -1], m, terminal_f[:, -1]) if plus_group else population


def _work_back(
    catch: Array, m: Array, last_left: Array, terminal_f: Array, cohorts: Cohorts, equation: Equation
) -> Population:
    solve = baranov_f if equation == "baranov" else pope_f
    terminal = cohorts.last_catches(catch)
    numbers, f = np.empty(catch.shape), np.empty(catch.shape)
    left = last_left.copy()
    for age in reversed(range(catch.shape[1])):
        cohort = cohorts.of_cell[:, age]
        solved = solve(catch[:, age], left[cohort], m[:, age])
        f[:, age] = np.where(terminal[:, age], terminal_f[cohort], solved)
        numbers[:, age] = left[cohort] = left[cohort] * np.exp(f[:, age] + m[:, age])
    return Population(numbers, f)
