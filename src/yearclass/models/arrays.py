"""Array types, and the array arithmetic that the models share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

_ZOOMS = 12  # each 4 times finer; past that, rounding hides the slope
_HALVINGS = 64  # enough to exhaust a double's precision


def solve_increasing(function: Callable[[Array], Array], low: Array | float, high: Array | float) -> Array:
    """Where an increasing function crosses zero in [low, high], element by element.

    Bisection cannot leave the bracket. Without a crossing the result is exactly the nearer end, so
    the caller can tell an unreachable target by evaluating the function there.
    """
    start = np.asarray(low, dtype=float)
    below, above = start, np.asarray(high, dtype=float)
    for _ in range(_HALVINGS):
        middle = (below + above) / 2
        short = function(middle) < 0
        below, above = np.where(short, middle, below), np.where(short, above, middle)
    return np.where(function(start) >= 0, start, above)


def minimise(function: Callable[[Array], Array], low: Array | float, high: Array | float, points: int = 65) -> Array:
    """Where a function is lowest in [low, high]: on a grid of `points`, then on ever finer ones around the best.

    `function` takes trial values along a last axis. It may have several dips, or a jump.
    """
    below, above = np.asarray(low, dtype=float)[..., None], np.asarray(high, dtype=float)[..., None]
    for count in (points, *[9] * _ZOOMS):
        share = np.linspace(0, 1, count)
        trials = below * (1 - share) + above * share
        values = function(trials)
        best, trials = values.argmin(axis=-1, keepdims=True), np.broadcast_to(trials, values.shape)
        below, found, above = (np.take_along_axis(trials, (best + side).clip(0, count - 1), -1) for side in (-1, 0, 1))
    return found[..., 0]


def ratio(numerator: Array | Mask, denominator: NDArray[np.number[Any]], otherwise: Array | float = np.nan) -> Array:
    """numerator / denominator, and `otherwise` where the denominator is not positive."""
    defined = denominator > 0
    return np.where(defined, numerator / np.where(defined, denominator, 1.0), otherwise)


class Groups:
    """Sums along the last axis by group, for `labels` from 0 to `count` - 1. An empty group sums to 0."""

    def __init__(self, labels: IntArray, count: int) -> None:
        self.count = count
        self._order = None if (np.diff(labels) >= 0).all() else labels.argsort(kind="stable")
        self._filled, self._starts = np.unique(np.sort(labels), return_index=True)

    def total(self, values: Array) -> Array:
        totals = np.zeros((*values.shape[:-1], self.count))
        if self._starts.size:
            ordered = values if self._order is None else values.take(self._order, axis=-1)
            totals[..., self._filled] = np.add.reduceat(ordered, self._starts, axis=-1)
        return totals
