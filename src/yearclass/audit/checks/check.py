"""What a check is, and what follows when one fails."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from yearclass.audit.by_hand import Array
from yearclass.errors import YearclassError
from yearclass.results.records import PassedCheck

TOLERANCE = 1e-6  # relative


@dataclass(frozen=True)
class Check:
    """`actual` should equal `expected`, cell by cell. `floor` is the size under which values count as small."""

    text: str
    actual: ArrayLike
    expected: ArrayLike
    floor: float = 1e-300

    def differences(self) -> Array:
        """Relative. NaN on either side gives NaN, which fails."""
        actual, expected = _cells(self.actual), _cells(self.expected)
        return np.abs(actual - expected) / np.maximum(np.abs(expected), self.floor)


def at_most(text: str, values: ArrayLike, limits: ArrayLike) -> Check:
    return Check(text, np.maximum(_cells(values), _cells(limits)), limits)


def passed(checks: Iterable[Check]) -> list[PassedCheck]:
    """Those that had anything to test, for the record. The first that fails is an error."""
    recorded = []
    for check in checks:
        differences = check.differences()
        out = ~(differences <= TOLERANCE)
        if out.any():
            raise YearclassError(
                f"Its own check failed: {check.text} {out.sum()} of {out.size} values are out, by up to "
                f"{100 * differences.max():.3g}%. Its results must not be used. This is a fault in yearclass: please "
                "report it, with the settings and data."
            )
        if differences.size:
            recorded.append(PassedCheck(check=check.text, values=differences.size, tolerance=TOLERANCE))
    return recorded


def _cells(values: ArrayLike) -> Array:
    return np.array(values, dtype=float, ndmin=1)
