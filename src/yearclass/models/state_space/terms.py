"""The one form of every term of the joint density: errors, their SDs, their correlation and their distribution."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.linalg import lapack

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.state_space.smooth import Smooth

HALF_LOG_TWO_PI = 0.5 * float(np.log(2 * np.pi))
_LOG_T3_AT_ZERO = float(np.log(2 / (np.pi * np.sqrt(3))))
_COMPLEX_STEP = 1e-30


class Density(NamedTuple):
    """Minus the log density of standardised errors, and its derivatives. A constant derivative is a plain number."""

    value: Array
    first: Array
    second: Array | float
    third: Array | float


Distribution: TypeAlias = Callable[[Array], Density]
CorrelationMatrix: TypeAlias = Callable[[Array, int], Array]
"""Takes parameters, which may be complex, and the number of ages."""


def normal(z: Array) -> Density:
    return Density(0.5 * z * z + HALF_LOG_TWO_PI, z, 1.0, 0.0)


def half_square(z: Array) -> Density:
    return Density(0.5 * z * z, z, 1.0, 0.0)


def as_given(value: Array) -> Density:
    return Density(value, np.ones_like(value), 0.0, 0.0)


def heavy_tailed(share: float) -> Distribution:
    """A standard normal mixed with this share of Student's t on three degrees of freedom."""

    def mixture(z: Array) -> Density:
        wide = 3 + z * z
        log_normal = np.log1p(-share) - 0.5 * z * z - HALF_LOG_TWO_PI
        log_t = np.log(share) + _LOG_T3_AT_ZERO - 2 * np.log(wide / 3)
        log_density = np.logaddexp(log_normal, log_t)
        from_t = np.exp(log_t - log_density)
        mixed = from_t * (1 - from_t)
        first_gap = z - 4 * z / wide  # the derivatives of log_t less those of log_normal
        second_gap = 1 - 4 * (3 - z * z) / wide**2
        third_gap = 8 * z * (9 - z * z) / wide**3
        return Density(
            -log_density,
            z - from_t * first_gap,
            1 - from_t * second_gap - mixed * first_gap**2,
            -from_t * third_gap - 3 * mixed * first_gap * second_gap - mixed * (1 - 2 * from_t) * first_gap**3,
        )

    return mixture if share > 0 else normal


@dataclass(frozen=True)
class Correlation:
    """The correlation between the ages of one year."""

    matrix_of: CorrelationMatrix
    parameters: Smooth
    ages: int

    @property
    def matrix(self) -> Array:
        return self.matrix_of(self.parameters.value[0], self.ages)

    @property
    def slots(self) -> IntArray:
        assert self.parameters.slots is not None
        return self.parameters.slots.ravel()

    @property
    def whitening(self) -> Array:
        """The lower triangular matrix that makes the errors independent."""
        return _whitening(self.matrix_of, tuple(self.parameters.value[0].tolist()), self.ages)

    @property
    def whitening_slopes(self) -> Array:
        """Its derivatives, `(parameter, age, age)`."""
        return _whitening_slopes(self.matrix_of, tuple(self.parameters.value[0].tolist()), self.ages)


@dataclass(frozen=True)
class Term:
    """`errors` are `(year, age)`, and years are independent. `log_sd` is linear in the parameters.

    Only the `counted` errors count; with a correlation a year counts whole or not at all. Without `normalised`, the
    logs of the SDs are left out of the density.
    """

    errors: Smooth
    log_sd: Smooth | None = None
    correlation: Correlation | None = None
    distribution: Distribution = normal
    counted: Mask | None = None
    normalised: bool = True


def given_term(minus_log_density: Smooth, counted: Mask | None = None) -> Term:
    """A term that is not of errors, and simply adds its values."""
    return Term(minus_log_density, distribution=as_given, counted=counted)


def equal_correlation(parameters: Array, ages: int) -> Array:
    return np.where(np.eye(ages, dtype=bool), 1, np.tanh(parameters[0]))


def correlation_by_distance(parameters: Array, ages: int) -> Array:
    distance = np.abs(np.subtract.outer(np.arange(ages), np.arange(ages)))
    return np.tanh(parameters[0]) ** distance


def autoregressive_correlation(log_gaps: Array, ages: int) -> Array:
    """One half to the power of the sum of the gaps between two ages."""
    place = np.concatenate([[0], np.cumsum(np.exp(log_gaps[: ages - 1]))])
    direction = np.sign(np.subtract.outer(np.arange(ages), np.arange(ages)))
    return np.exp(np.log(0.5) * direction * np.subtract.outer(place, place))


def unstructured_correlation(parameters: Array, ages: int) -> Array:
    lower = np.eye(ages, dtype=parameters.dtype)
    lower[np.tril_indices(ages, -1)] = parameters
    product = lower @ lower.T
    scale = np.sqrt(np.diag(product))
    return product / np.outer(scale, scale)


@lru_cache(maxsize=64)
def _whitening(matrix_of: CorrelationMatrix, parameters: tuple[float, ...], ages: int) -> Array:
    lower, failed = lapack.dpotrf(matrix_of(np.array(parameters), ages), lower=1)
    if failed:
        return np.full((ages, ages), np.nan)
    return lapack.dtrtri(lower, lower=1)[0]


@lru_cache(maxsize=64)
def _whitening_slopes(matrix_of: CorrelationMatrix, parameters: tuple[float, ...], ages: int) -> Array:
    """A complex step gives the correlation's derivatives to rounding."""
    steps = np.array(parameters) + 1j * _COMPLEX_STEP * np.eye(len(parameters))
    slopes = np.array([matrix_of(step, ages).imag / _COMPLEX_STEP for step in steps])
    whitening = _whitening(matrix_of, parameters, ages)
    lower_half = np.tri(ages) - 0.5 * np.eye(ages)
    return -(lower_half * (whitening @ slopes @ whitening.T)) @ whitening
