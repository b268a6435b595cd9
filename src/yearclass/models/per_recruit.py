"""Yield and spawning biomass per recruit at equilibrium (Mesnil, L'approche structurale)."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from yearclass.models.arrays import Array, solve_increasing
from yearclass.models.dynamics import MAX_FBAR, Biology, Outcome, fish, survivors

Curve: TypeAlias = Callable[[Array], Array]

_GRID = np.linspace(0, MAX_FBAR, 1001)
_STEP = 1e-6  # of F, for central differences


def per_recruit(fbar: Array, selectivity: Array, biology: Biology, *, plus_group: bool) -> Outcome:
    """The equilibrium from one recruit at each `fbar`, with F at age = Fbar x `selectivity`.

    A plus group holds its fish for ever, so its numbers are divided by 1 - exp(-Z).
    """
    f = np.multiply.outer(fbar, selectivity)
    z = f + biology.natural_mortality
    numbers = survivors(np.ones(()), np.cumsum(z, axis=-1) - z)
    if plus_group:
        numbers[..., -1] /= -np.expm1(-z[..., -1])
    return fish(numbers, f, biology)


def f_max(yield_at: Curve) -> float | None:
    """The F at the highest peak of yield per recruit, or None if the curve has no peak below MAX_FBAR."""
    yields = yield_at(_GRID)
    rise = np.diff(yields)
    noise = 1e-13 * yields.max()
    peaks = np.flatnonzero((rise[:-1] > 0) & (rise[1:] <= 0) & (rise[:-1] - rise[1:] > noise)) + 1
    if peaks.size == 0:
        return None
    peak = peaks[yields[peaks].argmax()]
    return float(solve_increasing(lambda f: -_slope(yield_at, f), _GRID[peak - 1], _GRID[peak + 1]))


def f_01(yield_at: Curve) -> float | None:
    """The lowest F at which the slope of yield per recruit is a tenth of its slope at F = 0."""
    tenth = _slope(yield_at, np.zeros(())) / 10
    return _first_crossing(lambda f: tenth - _slope(yield_at, f))


def f_spr(ssb_at: Curve, share: float) -> float | None:
    """The F that leaves `share` of the unfished SSB per recruit."""
    target = share * ssb_at(np.zeros(()))
    return _first_crossing(lambda f: target - ssb_at(f))


def _slope(curve: Curve, f: Array) -> Array:
    return (curve(f + _STEP) - curve(f - _STEP)) / (2 * _STEP)


def _first_crossing(function: Curve) -> float | None:
    crossed = np.flatnonzero(function(_GRID) > 0)
    if crossed.size == 0 or crossed[0] == 0:
        return None
    return float(solve_increasing(function, _GRID[crossed[0] - 1], _GRID[crossed[0]]))
