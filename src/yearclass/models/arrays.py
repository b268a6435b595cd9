"""Array types, and the array arithmetic that the models share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

_ZOOMS = 12  # each 4 times finer; past that, rounding hides the slope
_MOST_ROOT_STEPS = 200  # halving alone would need 64
_EPSILON = np.finfo(float).eps


def solve_increasing(
    function: Callable[[Array], Array], low: Array | float, high: Array | float, *, close_enough: float = 0.0
) -> Array:
    """Where an increasing function crosses zero in [low, high], element by element, to a double's precision.

    It halves the bracket, or interpolates where that is safe (Chandrupatla's method), and so cannot leave it. Without a
    crossing the result is exactly the nearer end, so the caller can tell an unreachable target by evaluating the
    function there. No element's result depends on the others.

    An element stops early at a value nearer to zero than `close_enough`, which spares many steps in rounding noise.
    """
    start = np.asarray(low, dtype=float)
    end = np.asarray(high, dtype=float)
    latest, other, at_latest, at_other = np.broadcast_arrays(start, end, function(start), function(end))
    met_at_start = at_latest >= 0
    searching = ~(met_at_start | (at_other < 0))
    step = np.asarray(0.5)  # from the latest point to the bracket's other end
    for _ in range(_MOST_ROOT_STEPS):
        if not searching.any():
            break
        trial = np.where(searching, latest + step * (other - latest), latest)
        value = np.where(searching, function(trial), at_latest)
        crossed = (value < 0) != (at_latest < 0)
        dropped = np.where(crossed, other, latest)
        at_dropped = np.where(crossed, at_other, at_latest)
        other = np.where(crossed, latest, other)
        at_other = np.where(crossed, at_latest, at_other)
        latest, at_latest = trial, value
        with np.errstate(all="ignore"):
            least = _EPSILON * (2 * np.abs(latest) + (end - start) / 4096) / np.abs(other - latest)
            step = _inverse_quadratic(latest, other, dropped, at_latest, at_other, at_dropped).clip(least, 1 - least)
            searching = searching & (least < 0.5) & ~(np.abs(value) < close_enough)
        step = np.where(searching, step, 0.0)
    return np.where(met_at_start, start, np.where((at_latest < 0) & ~(at_latest > -close_enough), other, latest))


def _inverse_quadratic(a: Array, b: Array, c: Array, at_a: Array, at_b: Array, at_c: Array) -> Array:
    """The share of the way from `a` to `b` at which a parabola through all three is zero, or a half if it may turn."""
    position, level = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
    share = at_a / (at_b - at_c) * (at_c / (at_b - at_a) - (c - a) / (b - a) * at_b / (at_c - at_a))
    return np.where((level**2 < position) & ((1 - level) ** 2 < 1 - position), share, 0.5)


def minimise(
    function: Callable[[Array], Array], low: Array | float, high: Array | float, points: int = 65, zooms: int = _ZOOMS
) -> Array:
    """Where a function is lowest in [low, high]: on a grid of `points`, then on ever finer ones around the best.

    `function` takes trial values along a last axis. It may have several dips, or a jump.
    """
    below = np.asarray(low, dtype=float)[..., None]
    above = np.asarray(high, dtype=float)[..., None]
    for count in (points, *[9] * zooms):
        share = np.linspace(0, 1, count)
        trials = below * (1 - share) + above * share
        values = function(trials)
        best = values.argmin(axis=-1, keepdims=True)
        trials = np.broadcast_to(trials, values.shape)
        below, found, above = (np.take_along_axis(trials, (best + side).clip(0, count - 1), -1) for side in (-1, 0, 1))
    return found[..., 0]


def ratio(numerator: Array | Mask, denominator: NDArray[np.number[Any]], otherwise: Array | float = np.nan) -> Array:
    """numerator / denominator, and `otherwise` where the denominator is not positive."""
    defined = denominator > 0
    return np.where(defined, numerator / np.where(defined, denominator, 1.0), otherwise)


def quantile_of_sorted(values: Array, share: float) -> Array:
    """`np.quantile` along the first axis, which is already sorted."""
    position = share * (len(values) - 1)
    below = int(position)
    between = values[below] + (position - below) * (values[min(below + 1, len(values) - 1)] - values[below])
    return np.where(np.isnan(values[-1]), np.nan, between)


def pick(values: Array, positions: IntArray) -> Array:
    """`values[..., positions]`, for positions known to be in range. Not checking them is quicker."""
    return values.take(positions, axis=-1, mode="clip")


def as_slice(positions: IntArray) -> IntArray | slice:
    """Rising positions as a slice, which is quicker to index with, if they have no gaps."""
    if positions.size and positions[-1] - positions[0] == positions.size - 1:
        return slice(positions[0], positions[-1] + 1)
    return positions


class Groups:
    """Sums along the last axis by group, for `labels` from 0 to `count` - 1. An empty group sums to 0."""

    def __init__(self, labels: IntArray, count: int) -> None:
        self.count = count
        self._order = None if (np.diff(labels) >= 0).all() else labels.argsort(kind="stable")
        sizes = np.bincount(labels, minlength=count)
        filled = np.flatnonzero(sizes)
        self._starts = (sizes.cumsum() - sizes)[filled]
        self._filled = as_slice(filled)

    def total(self, values: Array) -> Array:
        ordered = values if self._order is None else pick(values, self._order)
        filled = np.add.reduceat(ordered, self._starts, -1, float)
        if len(self._starts) == self.count:
            return filled
        totals = np.zeros((*values.shape[:-1], self.count))
        totals[..., self._filled] = filled
        return totals
