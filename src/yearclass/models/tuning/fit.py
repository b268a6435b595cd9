"""What every tuning method returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.cohort import Population
from yearclass.models.tuning.fixed_point import Limits, Settled
from yearclass.models.tuning.indices import Observations

COLLAPSED_F = 10.0  # survivors that imply more are on their way to zero
_VANISHED_F = 1e-4  # and those that imply less, on their way to infinity


@dataclass(frozen=True)
class Calibration:
    """How the indices fit. `fitted` and `residuals` follow `observations`, and the rest has one value a series.

    A residual is the log of what an index implies, less that of the fitted stock. `fitted` is in the index's unit.
    `form` is `constant` or `power` for ln N = intercept + slope x ln(index), and `linear` for the same without logs.
    `parameters` counts the unknowns fitted to these residuals besides the series' own.
    """

    observations: Observations
    fitted: Array
    residuals: Array
    form: list[str]
    intercept: Array
    slope: Array
    standard_error: Array
    parameters: int = 0

    @property
    def correlation(self) -> Array:
        """Of each series with what it measures, over the years that calibrate it. It is of logs, unless `linear`."""
        seen, linear = self.observations, self.form == ["linear"]
        with np.errstate(invalid="ignore"):
            pair = (np.exp(seen.log_index), self.fitted) if linear else (seen.log_index, np.log(self.fitted))
        x, y = (values - seen.spread(seen.mean(values)) for values in pair)
        spread = np.sqrt(seen.total(x * x) * seen.total(y * y))
        varies = seen.total(x * x) > 1e-20 * seen.total(pair[0] ** 2)
        return np.sign(self.slope) * ratio(seen.total(x * y), spread * varies)


@dataclass(frozen=True)
class Support:
    """What the survivors of the last year rest on, by true age.

    `weights` maps a fleet's number, or the name of a rule, to its share at each age. Standard errors are of
    logs, and NaN where the method gives none.
    """

    weights: Mapping[int | str, Array]
    internal_se: Array
    external_se: Array

    @property
    def index_share(self) -> Array:
        shares = [share for source, share in self.weights.items() if not isinstance(source, str)]
        return np.sum([np.zeros(len(self.internal_se)), *shares], axis=0)


@dataclass(frozen=True)
class Refits:
    """Fits to many sets of data, along the first axis."""

    population: Population
    converged: Mask
    iterations: IntArray


class Refit(Protocol):
    def __call__(
        self, new_residuals: Array, random: np.random.Generator, limits: Limits, catch: Array | None = None
    ) -> Refits:
        """Fits again, from the solution, to indices that have `new_residuals`, `(replicate, observation)`.

        A `catch`, `(replicate, year, age)`, replaces the real one. Only XSA lets it have zeros in other cells.
        """


@dataclass(frozen=True)
class Fit:
    """Check `converged` before use.

    `changes` is the largest change in log survivors at each iteration, and `f_history` the last year's F
    `(iteration, age)`. `unsized` marks the cohorts that nothing tells of, which take the geometric mean numbers
    of the others; and `collapsing` those that the indices would leave no survivors, which follow a mean F instead.
    A method without indices has no `calibration` and no `refit`.
    """

    population: Population
    converged: bool = True
    changes: Array = field(default_factory=lambda: np.empty(0))
    f_history: Array = field(default_factory=lambda: np.empty((0, 0)))
    unsized: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    collapsing: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    support: Support | None = None
    calibration: Calibration | None = None
    refit: Refit | None = None


def conclude(settled: Settled, population: Callable[[Array], Population]) -> Refits:
    """An iteration can also come to rest with no fish left, or with so many that F is nil. Neither is a solution."""
    with np.errstate(all="ignore"):
        found = population(settled.values)
    recent_f = found.f[..., -1, :].max(axis=-1)
    sound = np.isfinite(found.numbers).all(axis=(-2, -1)) & (recent_f <= COLLAPSED_F)
    return Refits(found, settled.converged & sound & ((recent_f > _VANISHED_F) | (recent_f == 0)), settled.iterations)


def single_fit(
    settled: Settled,
    population: Callable[[Array], Population],
    unsized: Mask,
    last_f: Callable[[Array], Array] | None = None,
) -> Fit:
    """The fit of an iteration that had one replicate. `last_f` is a quicker way to the population's last year."""
    found = conclude(settled, population)
    with np.errstate(all="ignore"):
        history = last_f(settled.trail) if last_f else population(settled.trail).f[:, -1]
    only = Population(found.population.numbers[0], found.population.f[0])
    return Fit(only, bool(found.converged[0]), settled.changes, history, unsized)
