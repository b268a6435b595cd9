"""The dynamic production model, driven by the catches and fitted to indices that may have gaps.

It is the equation of `production.dynamic_rate` with the catch in place of effort times biomass, so it needs no effort:

    dB/dt = Fmsy B m (1 - (B/K)^(m-1)) / (m - 1) - C

The fit is the observation-error estimator of Polacheck, Hilborn and Punt (1993), in monthly steps.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from yearclass.models.arrays import Array
from yearclass.models.production import FMSY_RANGE, SHAPE_RANGE, relative_rate

MONTHS = 12
START_RANGE = (0.05, 1.0)
MSY_RANGE = (0.02, 20.0)  # times the highest catch

_GONE = 1e-6  # of the unfished biomass
_MISFIT_IF_GONE = 10.0
_STEP = 1e-6
_WIDEST_ERROR = 3.0  # of the log of a parameter about which the data say nothing
_MOST_AUTOCORRELATION = 0.9
_SEARCHES = 4


@dataclass(frozen=True)
class Dynamics:
    """`start` is the first biomass as a share of the unfished one."""

    msy: float
    fmsy: float
    shape: float
    start: float

    @property
    def bmsy(self) -> float:
        return self.msy / self.fmsy

    @property
    def unfished(self) -> float:
        return self.bmsy / float(relative_rate(np.ones(()), self.shape))

    @property
    def logs(self) -> Array:
        return np.log([self.msy, self.fmsy, self.shape, self.start])

    def with_logs(self, logs: Array) -> "Dynamics":
        msy, fmsy, shape, start = np.exp(logs).tolist()
        return Dynamics(msy, fmsy, shape, start)


@dataclass(frozen=True)
class Course:
    """The biomass on each 1 January, which has one more year, and its mean in each year."""

    january: Array
    mean: Array

    @property
    def is_gone(self) -> bool:
        return bool(self.january[-1] == 0)


@dataclass(frozen=True)
class BiomassFit:
    """`covariance` is that of `Dynamics.logs`, and `variance` that of a log index, widened for autocorrelation.

    `at_limit` says that MSY, Fmsy or the shape ended at a limit of the search.
    """

    dynamics: Dynamics
    covariance: Array
    variance: float
    degrees_of_freedom: int
    at_limit: bool


def follow(dynamics: Dynamics, catches: Array, f: float = 0.0) -> Course:
    """Each year's catch is spread evenly over its months, and `f` acts besides. A stock that cannot give it is gone."""
    unfished = dynamics.unfished
    power, growth = dynamics.shape - 1, dynamics.fmsy * dynamics.shape
    share = dynamics.start
    january, mean = np.zeros(len(catches) + 1), np.zeros(len(catches))
    january[0] = share
    for year, catch in enumerate((catches / unfished).tolist()):
        total = 0.0
        for _ in range(MONTHS):
            total += share
            room = -math.expm1(power * math.log(share)) / power if power else -math.log(share)
            # F acts on the mean of the month's two ends, so that its catch is F times the mean biomass.
            share = (share + (share * (growth * room - f / 2) - catch) / MONTHS) / (1 + f / 2 / MONTHS)
            if share < _GONE:
                return Course(january * unfished, mean * unfished)
        january[year + 1] = share
        mean[year] = (total + (share - january[year]) / 2) / MONTHS
    return Course(january * unfished, mean * unfished)


def next_year(dynamics: Dynamics, biomass: float, *, catch: float = 0.0, f: float = 0.0) -> tuple[float, float]:
    """From the `biomass` of 1 January, under a catch or an F: the year's catch, and the biomass that it leaves."""
    if biomass == 0:
        return 0.0, 0.0
    course = follow(replace(dynamics, start=biomass / dynamics.unfished), np.array([catch]), f)
    return catch + f * float(course.mean[0]), float(course.january[1])


def catchabilities(indices: Array, biomass: Array) -> Array:
    """For each of the `indices`, `(index, year)`: the geometric mean of its ratio to the biomass."""
    return np.exp(np.nanmean(np.log(indices / biomass), axis=1))


def log_residuals(indices: Array, biomass: Array) -> Array:
    return np.log(indices / biomass / catchabilities(indices, biomass)[:, None])


def fit_biomass(catches: Array, indices: Array, shape: float | None, start: float | None) -> BiomassFit:
    """Least squares of the logs of the `indices`, `(index, year)`, which are NaN where unknown. `None` is estimated."""
    known = np.isfinite(indices)
    free = np.array([True, True, shape is None, start is None])
    fastest = min(FMSY_RANGE[1], MONTHS / max(shape or SHAPE_RANGE[1], 1.0))  # beyond it, the steps overshoot
    ranges = [catches.max() * np.array(MSY_RANGE), (FMSY_RANGE[0], fastest), SHAPE_RANGE, START_RANGE]
    low, high = np.log(ranges).T
    given = Dynamics(1.0, 1.0, shape or 1.5, start or 1.0)

    def dynamics_of(values: Array) -> Dynamics:
        logs = given.logs
        logs[free] = values
        found = given.with_logs(logs)
        return replace(found, shape=shape or found.shape)

    def residuals(values: Array) -> Array:
        course = follow(dynamics_of(values), catches)
        if course.is_gone:
            return np.full(known.sum(), _MISFIT_IF_GONE)
        return log_residuals(indices, course.mean)[known]

    def squares(values: Array) -> float:
        return float((residuals(values) ** 2).sum())

    # The good fits lie along a narrow valley, beside stocks that the catches would have wiped out.
    first_guesses = []
    for fmsy, first in product(np.geomspace(0.03, 0.8 * fastest, 5), [start] if start else [0.9, 0.4]):
        trials = [replace(given, msy=msy, fmsy=fmsy, start=first) for msy in catches.max() * np.geomspace(0.05, 8, 24)]
        first_guesses.append(min((trial.logs.clip(low, high)[free] for trial in trials), key=squares))
    searches = [
        least_squares(residuals, guess, bounds=(low[free], high[free]), xtol=1e-12, ftol=1e-12, max_nfev=300).x
        for guess in sorted(first_guesses, key=squares)[:_SEARCHES]
    ]
    best = min(searches, key=squares)

    degrees_of_freedom = int(known.sum() - free.sum() - len(indices))
    by_index = np.full(indices.shape, np.nan)
    by_index[known] = residuals(best)
    carried = np.clip(autocorrelation(by_index), 0, _MOST_AUTOCORRELATION)
    variance = max(squares(best), 1e-12) / degrees_of_freedom * (1 + carried) / (1 - carried)
    slopes = _slopes(residuals, best)
    covariance = np.zeros((4, 4))
    covariance[np.ix_(free, free)] = np.linalg.inv(slopes.T @ slopes / variance + np.eye(free.sum()) / _WIDEST_ERROR**2)
    dynamics = dynamics_of(best)
    at_limit = (np.minimum(dynamics.logs - low, high - dynamics.logs) < 1e-2) & free
    return BiomassFit(dynamics, covariance, float(variance), degrees_of_freedom, bool(at_limit[:3].any()))


def autocorrelation(residuals: Array) -> float:
    """From one year to the next, over all the indices."""
    return float(np.nansum(residuals[:, 1:] * residuals[:, :-1]) / max(np.nansum(residuals**2), 1e-300))


def log_errors(fit: BiomassFit, quantities: Callable[[Dynamics], Array]) -> Array:
    """The standard errors of the logs of any `quantities` of the model, by the delta method. A zero has none."""

    def logs_of_quantities(logs: Array) -> Array:
        return np.log(np.maximum(quantities(fit.dynamics.with_logs(logs)), 1e-300))

    slopes = _slopes(logs_of_quantities, fit.dynamics.logs)
    return np.sqrt(np.maximum(((slopes @ fit.covariance) * slopes).sum(axis=1), 0))


def _slopes(function: Callable[[Array], Array], values: Array) -> Array:
    steps = _STEP * np.eye(len(values))
    return np.stack([(function(values + step) - function(values - step)) / (2 * _STEP) for step in steps], axis=-1)
