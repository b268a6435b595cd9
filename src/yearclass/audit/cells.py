"""Where two versions of a result file first differ, and whether by more than rounding."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from yearclass.audit.provenance import flattened

ROUNDING = 1e-6  # relative
# A search for a flat optimum magnifies rounding. The files that it gives lie beside the advice, not under it.
_SEARCHED = re.compile(r"(production/\w+|equilibrium/(stock_recruit\w*|production|msy)|studies/[^/]+/\w+)\.\w+$")
_SEARCHED_ROUNDING = 1e-3
_UNDETERMINED = ("degenerate", "imprecise", "extrapolated")  # the status of a fit whose figures mean little
_NOISE = 1e-8  # of a column's largest value; a difference of two near-equal figures keeps none of its digits
_LABELS = ("scenario", "case", "fleet", "gear", "point", "model", "replicate", "multiplier", "year", "age")


@dataclass(frozen=True)
class Difference:
    place: str
    recorded: Any
    recomputed: Any
    size: float = math.inf

    def __str__(self) -> str:
        return f"{self.place}: recorded {_shown(self.recorded)}, recomputed {_shown(self.recomputed)}"


def tolerance(file: Path) -> float:
    return _SEARCHED_ROUNDING if _SEARCHED.search(file.as_posix()) else ROUNDING


def compare(recorded: Path, recomputed: Path) -> Difference | None:
    """The first difference beyond rounding, or else the largest. None if every value is the same."""
    if not (recorded.is_file() and recomputed.is_file()):
        return Difference(
            "the file", "present" if recorded.is_file() else None, "present" if recomputed.is_file() else None
        )
    if recorded.read_bytes() == recomputed.read_bytes():
        return None
    largest = None
    try:
        for found in (_json if recorded.suffix == ".json" else _csv)(
            *(file.read_text(encoding="utf-8") for file in (recorded, recomputed))
        ):
            if found.size > tolerance(recorded):
                return found
            largest = found if largest is None or found.size > largest.size else largest
    except (ValueError, csv.Error):
        return Difference("the file", "damaged", "readable")
    return largest


def _csv(recorded: str, recomputed: str) -> Iterator[Difference]:
    (old_header, *old), (header, *new) = (csv.reader(io.StringIO(text)) for text in (recorded, recomputed))
    if old_header != header:
        yield Difference("line 1", ",".join(old_header), ",".join(header))
    scales = [
        max((abs(value) for row in new if math.isfinite(value := _number(row[i]))), default=0.0)
        for i in range(len(header))
    ]
    for line, (before, after) in enumerate(zip(old, new, strict=False), start=2):
        for column, one, other, scale in zip(header, before, after, scales, strict=True) if before != after else ():
            if one != other and not (_undetermined(header, after) and math.isfinite(_size(one, other, scale))):
                labels = ", ".join(
                    f"{name} {cell}" for name, cell in zip(header, after, strict=True) if name in _LABELS and cell
                )
                yield Difference(
                    f"line {line}{f' ({labels})' * bool(labels)}, column {column}", one, other, _size(one, other, scale)
                )
    if len(old) != len(new):
        yield Difference("the number of rows", len(old), len(new))


def _undetermined(header: list[str], row: list[str]) -> bool:
    return "status" in header and row[header.index("status")] in _UNDETERMINED


def _json(recorded: str, recomputed: str) -> Iterator[Difference]:
    old, new = (flattened(_lists_as_mappings(json.loads(text))) for text in (recorded, recomputed))
    for key in {**new, **old}:
        if (one := old.get(key)) != (other := new.get(key)):
            yield Difference(key, one, other, _size(one, other, 1.0))


def _lists_as_mappings(value: Any) -> Any:
    value = {str(i): one for i, one in enumerate(value)} if isinstance(value, list) else value
    return {key: _lists_as_mappings(one) for key, one in value.items()} if isinstance(value, dict) else value


def _number(cell: Any) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return math.nan


def _size(recorded: Any, recomputed: Any, scale: float) -> float:
    one, other = _number(recorded), _number(recomputed)
    size = abs(one - other) / (max(abs(one), abs(other)) + max(scale, 1.0) * _NOISE / ROUNDING)
    return math.inf if math.isnan(size) else size


def _shown(value: Any) -> str:
    return "nothing" if value in (None, "") else str(value)
