"""The generalised production model (Fonteneau, Le modèle global et la dynamique du listao).

It relates a `rate` to an `effort` whose product is the catch: catch rate to fishing effort, or biomass to F. The shape
m is 2 for Schaefer's model, 1 for Fox's, and anything above 0 for Pella and Tomlinson's. Series are `(..., year)`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from scipy.optimize import least_squares

from yearclass.models.arrays import Array, minimise, ratio
from yearclass.models.dynamics import mean_survival

SHAPES = {"fox": 1.0, "schaefer": 2.0}
SHAPE_RANGE = (0.05, 6.0)
FMSY_RANGE = (0.01, 5.0)

_STEEPEST = 30.0  # the highest effort, as a multiple of the optimum
_SMALLEST_RATE = 1e-12  # of the unfished rate
_STEP = 1e-5
_MOST_AUTOCORRELATION = 0.9
_TIMES, _WEIGHTS = (values / 2 for values in np.polynomial.legendre.leggauss(5))


@dataclass(frozen=True)
class Production:
    """A fit. Its optimum is NaN where the rate does not fall with effort.

    `fitted` is the rate in each year. `errors` are the standard errors of the logs of MSY, optimal effort and optimal
    rate, along the last axis. `at_limit` says that a dynamic fit stopped at a limit of its search.
    """

    unfished_rate: Array
    optimal_effort: Array
    shape: Array
    fitted: Array
    errors: Array
    at_limit: bool = False

    @property
    def optimal_rate(self) -> Array:
        return self.unfished_rate * _optimal_share(self.shape) + 0 * self.optimal_effort

    @property
    def msy(self) -> Array:
        return self.optimal_rate * self.optimal_effort

    def rate(self, effort: Array) -> Array:
        return self.unfished_rate[..., None] * relative_rate(
            effort / self.optimal_effort[..., None], self.shape[..., None]
        )


def relative_rate(effort: Array, shape: Array | float) -> Array:
    """The equilibrium rate as a share of the unfished one, for an `effort` in units of the optimum.

    It is (1 - e (m - 1) / m)^(1 / (m - 1)), which tends to exp(-e) as m tends to 1.
    """
    return _power(-effort / shape, np.subtract(shape, 1.0))


def averaged_effort(effort: Array, years: int) -> Array:
    """Fox's mean of the last `years` efforts, with weights `years`, ..., 2, 1. The first years have none."""
    weights = np.arange(1.0, years + 1)
    return np.lib.stride_tricks.sliding_window_view(effort, years, axis=-1) @ weights / weights.sum()


def fit_equilibrium(effort: Array, rate: Array, shape: float | None) -> Production:
    """Least squares of the relative residuals, rate / fitted - 1, over the whole range. `None` estimates m."""
    highest = effort.max(axis=-1)
    relative = effort / highest[..., None]

    def profile(steepness: Array, m: Array) -> tuple[Array, Array]:
        """The best unfished rate, which needs no search, and its sum of squares."""
        scaled = (slice(None),) * (rate.ndim - 1) + (None,) * (steepness.ndim - rate.ndim + 1)
        implied = rate[scaled] / relative_rate(steepness[..., None] * relative[scaled], m[..., None])
        level = (implied**2).sum(axis=-1) / implied.sum(axis=-1)
        return level, ((implied / level[..., None] - 1) ** 2).sum(axis=-1)

    def best_steepness(m: Array) -> Array:
        limit = np.minimum(ratio(m, m - 1, np.inf) * (1 - 1e-9), _STEEPEST)  # where the stock is gone
        return minimise(lambda trial: profile(trial, m[..., None])[1], np.zeros(m.shape), limit)

    m = np.full(highest.shape, shape or 1.0)
    if shape is None:
        low, high = (np.full(highest.shape, bound) for bound in np.log(SHAPE_RANGE))
        m = np.exp(minimise(lambda log: profile(best_steepness(np.exp(log)), np.exp(log))[1], low, high, points=17))
    steepness = best_steepness(m)
    level = profile(steepness, m)[0]

    def fitted(logs: Array) -> Array:
        level, optimum, m = np.exp(np.moveaxis(logs, -1, 0))[..., None]
        return level * relative_rate(effort / optimum, m)

    falls = steepness > 1e-6
    logs = np.log(np.stack([level, highest / np.maximum(steepness, 1e-6), m], axis=-1))
    errors = _errors(lambda trial: rate / fitted(trial) - 1, logs, [0, 1, *[2] * (shape is None)])
    found = np.where(falls, 1.0, np.nan)
    return Production(level, np.exp(logs[..., 1]) * found, m, fitted(logs), errors * found[..., None])


def dynamic_rate(effort: Array, fmsy: float, shape: float, start: float) -> Array:
    """Each year's mean rate as a share of the unfished one, from `start`, for efforts in units of the optimum.

    The share u obeys du/dt = Fmsy u (m (1 - u^(m-1)) / (m - 1) - e). In y = (u^(1-m) - 1) / (1 - m) that is linear, so
    each year is solved exactly.
    """
    n = 1 - shape
    pull = np.maximum(fmsy * (shape + n * effort), -5.0)
    push = fmsy * effort

    def advance(y: float, year: tuple[float, float]) -> float:
        return max(y * year[0] - year[1], -1e100)

    steps = zip(np.exp(-pull).tolist(), (push * mean_survival(pull)).tolist(), strict=True)
    first = float(np.log(start) * mean_survival(np.asarray(-n * np.log(start))))
    y = np.array(list(accumulate(steps, advance, initial=first))[:-1])
    time = _TIMES[:, None] + 0.5
    return _WEIGHTS @ _power(y * np.exp(-pull * time) - push * time * mean_survival(pull * time), np.asarray(n))


def fit_dynamic(
    effort: Array, rate: Array, shape: float | None, *, effort_is_f: bool = False, from_unfished: bool = False
) -> Production:
    """Least squares of the log rates of one unbroken series, with no assumption of equilibrium.

    It estimates the stock's first level, unless it starts `from_unfished`. It estimates Fmsy too, unless the effort is
    F.
    """
    top, mean = np.log(rate.max()), np.log(effort.mean())
    low = np.array([top - 2, mean - 4, np.log(SHAPE_RANGE[0]), np.log(FMSY_RANGE[0]), -5])
    high = np.array([top + 6, mean + 4, np.log(SHAPE_RANGE[1]), np.log(FMSY_RANGE[1]), 0.7])
    free = [0, 1, *[2] * (shape is None), *[3] * (not effort_is_f), *[4] * (not from_unfished)]

    def fitted(logs: Array) -> Array:
        level, optimum, m, fmsy, start = np.exp(logs).tolist()
        return level * dynamic_rate(effort / optimum, optimum if effort_is_f else fmsy, m, start)

    def residuals(logs: Array) -> Array:
        return np.log(rate / fitted(logs))

    def search(optimum: float, fmsy: float) -> Array:
        level = np.log(rate.mean()) + 1 / optimum
        logs = np.array([level, mean + np.log(optimum), np.log(shape or 1.0), np.log(fmsy), np.log(rate[0]) - level])
        logs[4] *= not from_unfished
        logs[free] = logs.clip(low + 1e-3, high - 1e-3)[free]

        def of_free(values: Array) -> Array:
            logs[free] = values
            return residuals(logs)

        of_free(
            least_squares(of_free, logs[free], bounds=(low[free], high[free]), xtol=1e-12, ftol=1e-12, max_nfev=200).x
        )
        return logs

    logs = min(
        (search(*start) for start in ((0.5, 0.6), (1.0, 0.15), (3.0, 0.6), (1.0, 3.0))),
        key=lambda one: (residuals(one) ** 2).sum(),
    )
    level, optimum, m = map(np.asarray, np.exp(logs[:3]))
    at_limit = bool((np.minimum(logs - low, high - logs)[free] < 1e-2).any())
    found = np.nan if logs[1] > high[1] - 1e-2 else 1.0
    return Production(level, optimum * found, m, fitted(logs), _errors(residuals, logs, free) * found, at_limit)


def _power(y: Array, n: Array) -> Array:
    """(1 + n y)^(1 / n), or its limit exp(y), kept above zero."""
    n = np.where(np.abs(n) < 1e-12, 1e-12, n)
    log = np.log1p(np.maximum(n * y, 1e-15 - 1)) / n
    return np.exp(log.clip(np.log(_SMALLEST_RATE), 50))


def _optimal_share(shape: Array) -> Array:
    return relative_rate(np.ones(()), shape)


def _errors(residuals: Callable[[Array], Array], logs: Array, free: list[int]) -> Array:
    """Of the logs of MSY, optimal effort and optimal rate, by the delta method. Autocorrelation widens them.

    `logs` start with those of the unfished rate, the optimal effort and the shape.
    """

    def optimum(logs: Array) -> Array:
        rate = logs[..., 0] + np.log(_optimal_share(np.exp(logs[..., 2])))
        return np.stack([rate + logs[..., 1], logs[..., 1], rate], axis=-1)

    def slopes(function: Callable[[Array], Array]) -> Array:
        steps = _STEP * np.eye(logs.shape[-1])[free]
        return np.stack([(function(logs + step) - function(logs - step)) / (2 * _STEP) for step in steps], axis=-1)

    left = residuals(logs)
    squares = (left**2).sum(axis=-1)
    carried = ratio((left[..., 1:] * left[..., :-1]).sum(axis=-1), squares, 0.0).clip(0, _MOST_AUTOCORRELATION)
    variance = ratio(squares * (1 + carried) / (1 - carried), np.asarray(left.shape[-1] - len(free)))
    _, strengths, axes = np.linalg.svd(slopes(residuals), full_matrices=False)
    spread = slopes(optimum) @ np.swapaxes(axes, -1, -2) / np.maximum(strengths, 1e-12)[..., None, :]
    return np.sqrt(variance[..., None] * (spread**2).sum(axis=-1))
