"""Measures by which a fit is checked without fitting it again."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray
from yearclass.models.convergence import MIN_CURVE_AGES, catch_curve_z, virtual_population_z

_SMALLEST_SE = 0.1  # so that no age outweighs the rest without limit


def far_apart(first: float, second: float, times: float) -> bool:
    """Whether either of two positive values is more than `times` the other. NaN is never far from anything."""
    return bool(first > times * second or second > times * first)


def yearly_mean_residuals(years: IntArray, residuals: Array, standard_errors: Array) -> tuple[IntArray, Array]:
    """The years that have a mean, and each one's sum(w r) / sum(w), where w = 1 / max(standard error, 0.1)^2.

    The arguments have one value for each residual r.
    """
    weights = 1 / np.maximum(standard_errors, _SMALLEST_SE) ** 2
    distinct_years, position = np.unique(years, return_inverse=True)
    means = np.bincount(position, weights * residuals) / np.bincount(position, weights)
    known = np.isfinite(means)
    return distinct_years[known], means[known]


@dataclass(frozen=True)
class YearClassZ:
    """One year class's total mortality, per year, by three methods. Its year and ages are positions."""

    first_year: int
    first_age: int
    last_age: int
    catch_curve: float
    virtual_population: float
    assessment: float


def year_class_z(catch: Array, z: Array) -> list[YearClassZ]:
    """Z over the ages past the peak of the catch, from the catches alone and from an assessment's `z`.

    Both are `(year, age)`, without a plus group. A catch is taken at mid-year on average, so the assessment's Z is the
    mean of (Z[a] + Z[a+1]) / 2. A year class needs MIN_CURVE_AGES such ages.
    """
    first_age = _first_age_past_peak(np.nan_to_num(catch))
    year_classes = []
    for first_year in range(len(catch)):
        cohort_catch = catch[first_year:, first_age:].diagonal()
        cohort_z = z[first_year:, first_age:].diagonal()
        if len(cohort_catch) >= MIN_CURVE_AGES:
            year_classes.append(
                YearClassZ(
                    first_year=first_year,
                    first_age=first_age,
                    last_age=first_age + len(cohort_catch) - 1,
                    catch_curve=catch_curve_z(cohort_catch),
                    virtual_population=virtual_population_z(cohort_catch),
                    assessment=float(np.mean((cohort_z[1:] + cohort_z[:-1]) / 2)),
                )
            )
    return year_classes


def _first_age_past_peak(catch: Array) -> int:
    """Or a younger one, if that would leave too few ages for a curve."""
    shares = catch / np.maximum(catch.sum(axis=1, keepdims=True), 1e-300)
    peak = int(shares.mean(axis=0).argmax())
    return max(min(peak + 1, catch.shape[1] - MIN_CURVE_AGES), 0)
