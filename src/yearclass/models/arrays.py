"""Array types, and the one root finder that the models share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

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


def ratio(numerator: Array, denominator: NDArray[np.number[Any]], otherwise: Array | float = np.nan) -> Array:
    """numerator / denominator, and `otherwise` where the denominator is not positive."""
    defined = denominator > 0
    return np.where(defined, numerator / np.where(defined, denominator, 1.0), otherwise)
