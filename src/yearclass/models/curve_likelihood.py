"""A stock-recruit curve fitted by likelihood, under Laurec, Fonteneau and Champagnat's error (their section 1.2.2).

With s = a + b / S, log recruitment is normal, with a standard deviation of s and a mean of log curve(S) - s^2 / 2. So
the curve gives the mean recruitment, and the pairs at low SSB count for less than they do in least squares.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import minimize

from yearclass.models.arrays import Array, minimise
from yearclass.models.noise import Spread
from yearclass.models.stock_recruit import PARAMETERS, Curve, Model

_REACH = 1e3  # times beyond the observed SSB that a bend is sought
_STEEPEST = 50.0  # the most that Ricker's b times an observed SSB may be
_TRIALS = {1: 100, 2: 16}  # of each bend on the first grid, by the number of bends
_RESTARTS = 5
_SMALLEST_VARIANCE = 1e-24


def negative_log_likelihood(mean_curve: Curve, spread: Spread, ssb: Array, recruits: Array) -> float:
    """Of the log recruits."""
    return float(_misfit(np.log(recruits / mean_curve.recruits(ssb)), spread.at(ssb)))


def fit_by_likelihood(model: Model, ssb: Array, recruits: Array, spread: Spread | None = None) -> tuple[Curve, Spread]:
    """The mean curve, together with its spread unless that is given. Check the curve with `degeneracy`.

    The curve's bends are sought on a grid, and then refined. Its level has a closed form.
    """

    def residuals(log_bends: Array) -> Array:
        return np.log(recruits / _bent_at(model, np.exp(log_bends)).recruits(ssb))

    def misfit(log_bends: Array) -> Array:
        about_curve = residuals(log_bends)
        a, b = (spread.a, spread.b) if spread else _best_spread(ssb, about_curve)
        sd = _sd(np.asarray(a), np.asarray(b), ssb)
        return _misfit(about_curve - _best_level(about_curve, sd)[..., None], sd)

    log_bends = np.zeros(0)
    if bounds := _log_bounds(model, ssb):
        axes = [np.linspace(low, high, _TRIALS[len(bounds)]) for low, high in bounds]
        if model == "segreg":  # its likelihood has a corner at each observed SSB
            axes[0] = np.union1d(axes[0], np.log(ssb))
        grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, len(bounds))
        start = grid[misfit(grid).argmin()]
        log_bends = _refined(misfit, start, bounds)

    about_curve = residuals(log_bends)
    if spread is None:
        a, b = _best_spread(ssb, about_curve)
        spread = Spread(float(a), float(b))
    shape = _bent_at(model, np.exp(log_bends))
    level = np.exp(_best_level(about_curve, spread.at(ssb)))
    return replace(shape, a=float(level), b=np.asarray(shape.b).item(), c=np.asarray(shape.c).item()), spread


def likelihood_aicc(misfit: float, model: Model, pairs: int, spread_parameters: int) -> float:
    """From the negative log likelihood. It is infinite if the pairs are too few for so many parameters."""
    parameters = PARAMETERS[model] + spread_parameters
    if pairs <= parameters + 1:
        return np.inf
    return 2 * misfit + 2 * parameters * pairs / (pairs - parameters - 1)


def _bent_at(model: Model, bends: Array) -> Curve:
    """The curves whose a is 1. `bends` are SSBs, `(..., bend)`: that of density dependence, then of depensation."""
    if model == "constant":
        return Curve(model, 1.0)
    if model in ("bevholt", "segreg"):
        return Curve(model, 1.0, bends[..., :1])
    if model == "ricker":
        return Curve(model, 1.0, 1 / bends[..., :1])
    return Curve(model, 1.0, 1 / bends[..., :1], 1 / bends[..., 1:])


def _log_bounds(model: Model, ssb: Array) -> list[tuple[float, float]]:
    lowest, highest = ssb.min(), ssb.max()
    peak = (highest / _STEEPEST, highest * _REACH)
    anywhere = (lowest / _REACH, highest * _REACH)
    bounds: dict[Model, list[tuple[float, float]]] = {
        "constant": [],
        "segreg": [(lowest, highest)],
        "bevholt": [anywhere],
        "ricker": [peak],
        "depensatory": [peak, (lowest / _STEEPEST, highest * _REACH)],
    }
    return [(np.log(low), np.log(high)) for low, high in bounds[model]]


def _refined(misfit: Callable[..., Any], start: Array, bounds: list[tuple[float, float]]) -> Array:
    """By Nelder and Mead's search. It can stall in a flat valley, so it starts again until it gains nothing."""
    low, high = np.transpose(bounds)
    for _ in range(_RESTARTS):
        inward_steps = (high - low) / _TRIALS[len(bounds)] * np.where(start < (low + high) / 2, 1, -1)
        simplex = np.vstack([start, start + np.diag(inward_steps)])
        options: Any = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-9}
        found = minimize(misfit, start, method="Nelder-Mead", bounds=bounds, options=options)
        gain, start = misfit(start) - found.fun, found.x
        if len(bounds) == 1 or gain < 1e-6:
            break
    return start


def _sd(a: Array, b: Array, ssb: Array) -> Array:
    return a[..., None] + b[..., None] / ssb


def _misfit(residuals: Array, sd: Array) -> Array:
    standardised = residuals / sd + sd / 2
    return (np.log(sd * np.sqrt(2 * np.pi)) + standardised**2 / 2).sum(axis=-1)


def _weighted_mean(values: Array, sd: Array) -> Array:
    return (values / sd**2).sum(axis=-1) / (1 / sd**2).sum(axis=-1)


def _best_level(residuals: Array, sd: Array) -> Array:
    """The log of the factor that makes a curve the mean."""
    return _weighted_mean(residuals + sd**2 / 2, sd)


def _best_spread(ssb: Array, residuals: Array) -> tuple[Array, Array]:
    """Its a and b, for `(..., pair)`. Only b's share of the spread at a typical SSB has to be sought."""
    typical = np.exp(np.log(ssb).mean())
    residuals = residuals[..., None, :]

    def spread_at(share: Array) -> tuple[Array, Array]:
        scale = _best_scale(residuals, _sd(1 - share, share * typical, ssb))
        return scale * (1 - share), scale * share * typical

    def misfit(share: Array) -> Array:
        sd = _sd(*spread_at(share), ssb)
        return _misfit(residuals - _best_level(residuals, sd)[..., None], sd)

    share = minimise(misfit, np.zeros(residuals.shape[:-2]), 1.0, points=17, zooms=9)
    a, b = spread_at(share[..., None])
    return a[..., 0], b[..., 0]


def _best_scale(residuals: Array, shape: Array) -> Array:
    """The best k for a spread of k times `shape`. With n pairs, v = k^2 solves skew v^2 + n v - scatter = 0."""

    def squares(values: Array) -> Array:
        return (((values - _weighted_mean(values, shape)[..., None]) / shape) ** 2).sum(axis=-1)

    scatter, skew, pairs = squares(residuals), squares(shape**2 / 2), residuals.shape[-1]
    variance = 2 * scatter / (pairs + np.sqrt(pairs**2 + 4 * scatter * skew))
    return np.sqrt(np.maximum(variance, _SMALLEST_VARIANCE))
