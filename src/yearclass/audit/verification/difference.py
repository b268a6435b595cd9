"""One place in which a recorded file and the recomputed one disagree."""

import math
from dataclasses import dataclass
from pathlib import Path

from yearclass.audit.verification.leeway import NOISE, ROUNDING, Excuse, tolerance


@dataclass(frozen=True)
class Difference:
    """`size` is relative, and infinite unless both are numbers. An `excuse` holds only if the code has changed."""

    file: Path
    place: str
    recorded: object
    recomputed: object
    size: float = math.inf
    excuse: Excuse | None = None

    @property
    def is_rounding(self) -> bool:
        return self.size <= tolerance(self.file)

    def __str__(self) -> str:
        values = f"recorded {_shown(self.recorded)}, recomputed {_shown(self.recomputed)}"
        return f"{self.file.as_posix()}, {self.place}: {values}"


def relative_size(recorded: float, recomputed: float, largest: float = 1.0) -> float:
    """Of the difference between two numbers, in a column whose largest value is `largest`."""
    size = abs(recorded - recomputed) / (max(abs(recorded), abs(recomputed)) + max(largest, 1.0) * NOISE / ROUNDING)
    return math.inf if math.isnan(size) else size


def _shown(value: object) -> str:
    return "nothing" if value in (None, "") else str(value)
