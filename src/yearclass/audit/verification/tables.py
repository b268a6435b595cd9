"""The differences between a recorded CSV file and the recomputed one.

The cells are compared as they are written, since loading a table would pass over a column that is not declared.
"""

import csv
import io
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from yearclass.analysis.result import Column
from yearclass.audit.verification.difference import Difference, relative_size
from yearclass.audit.verification.leeway import FLAT_SD, UNDETERMINED, Excuse, corrected_columns, excuse_for

_REPLICATE = "replicate"
# The columns that say which row it is.
_LABELS = ("scenario", "case", "fleet", "gear", "point", "model", _REPLICATE, "multiplier", "year", "age")


@dataclass(frozen=True)
class _Row:
    line: int
    cells: dict[str, str]

    def __str__(self) -> str:
        labels = ", ".join(f"{name} {cell}" for name, cell in self.cells.items() if name in _LABELS and cell)
        return f"line {self.line} ({labels})" if labels else f"line {self.line}"


class TablePair:
    """`declared` are a tidy table's columns. A matrix has none: its cells are numbers, and it gains no row."""

    def __init__(self, file: Path, recorded: bytes, recomputed: bytes, declared: tuple[Column, ...] = ()) -> None:
        self.file = file
        self.recorded_header, self.recorded = _read(recorded)
        self.header, self.recomputed = _read(recomputed)
        self.is_matrix = not declared
        self.texts = {column.name for column in declared if column.kind in ("text", "message")}
        self.excuses = {name: excuse_for(file, name) for name in self.header}
        self.excuses |= {column.name: Excuse.WORDING for column in declared if column.kind == "message"}
        self.excuses |= corrected_columns(file, self.recorded_header)
        self.largest = {name: _largest(row.cells[name] for row in self.recomputed) for name in self.header}

    def line_by_line(self) -> Iterator[Difference]:
        """For the same code, which writes the same columns and rows."""
        if self.recorded_header != self.header:
            yield self._other_header()
        else:
            yield from self._in_order(self.recorded, self.recomputed)

    def row_by_row(self) -> Iterator[Difference]:
        """For other code, which may add columns and rows, and number its replicates otherwise."""
        if not set(self.recorded_header) <= set(self.header):
            yield self._other_header()
            return
        if self.recorded_header != self.header:
            yield self._other_header(Excuse.ADDED)
        if _REPLICATE in self.recorded_header:
            yield from self._in_any_order()
        elif len(self.recomputed) > len(self.recorded) and not self.is_matrix:
            yield from self._among_added_rows()
        else:
            yield from self._in_order(self.recorded, self.recomputed)

    def _other_header(self, excuse: Excuse | None = None) -> Difference:
        return Difference(self.file, "line 1", ",".join(self.recorded_header), ",".join(self.header), excuse=excuse)

    def _in_order(self, recorded: list[_Row], recomputed: list[_Row]) -> Iterator[Difference]:
        for before, after in zip(recorded, recomputed, strict=False):
            yield from self._cells(before, after)
        if len(recorded) != len(recomputed):
            yield Difference(self.file, "the number of rows", len(recorded), len(recomputed))

    def _cells(self, recorded: _Row, recomputed: _Row) -> Iterator[Difference]:
        is_flat = self.file.name == "parameters.csv" and _number(recomputed.cells.get("sd", "")) > FLAT_SD
        undetermined = is_flat or recomputed.cells.get("status") in UNDETERMINED
        for name, before in recorded.cells.items():
            after = recomputed.cells[name]
            if before == after:
                continue
            size = (
                math.inf if name in self.texts else relative_size(_number(before), _number(after), self.largest[name])
            )
            if not (undetermined and math.isfinite(size)):
                yield Difference(self.file, f"{recorded}, column {name}", before, after, size, self.excuses[name])

    def _in_any_order(self) -> Iterator[Difference]:
        """The same replicates, however they are numbered. Other random numbers give other results."""
        as_numbered = list(self._in_order(self.recorded, self.recomputed))
        if not _agree(as_numbered):
            as_sorted = list(self._in_order(self._by_value(self.recorded), self._by_value(self.recomputed)))
            if _agree(as_sorted):
                yield Difference(self.file, "the replicates", "one order", "another", excuse=Excuse.ORDER)
                yield from as_sorted
                return
        yield from as_numbered

    def _by_value(self, rows: list[_Row]) -> list[_Row]:
        """Without the replicates' numbers, and sorted by their results. Each replicate's rows stay together."""
        figures = [name for name in self.recorded_header if name != _REPLICATE and self.excuses[name] is None]
        replicates: dict[str, list[_Row]] = {}
        for row in rows:
            unnumbered = _Row(row.line, row.cells | {_REPLICATE: ""})
            replicates.setdefault(row.cells[_REPLICATE], []).append(unnumbered)

        def first_figures(replicate: list[_Row]) -> list[float]:
            values = (_number(replicate[0].cells[name]) for name in figures)
            return [math.inf if math.isnan(value) else value for value in values]

        in_order = []
        for replicate in sorted(replicates.values(), key=first_figures):
            in_order += replicate
        return in_order

    def _among_added_rows(self) -> Iterator[Difference]:
        """Every recorded row must come again, in its order. Only rows of something new may stand between them."""
        known = set()
        for row in self.recorded:
            known |= self._subjects(row)
        kept: list[_Row] = []
        for row in self.recomputed:
            comes_again = len(kept) < len(self.recorded) and _agree(self._cells(self.recorded[len(kept)], row))
            if comes_again or self._subjects(row) <= known:
                kept.append(row)
        yield Difference(self.file, "the number of rows", len(self.recorded), len(self.recomputed), excuse=Excuse.ADDED)
        yield from self._in_order(self.recorded, kept)

    def _subjects(self, row: _Row) -> set[tuple[str, ...]]:
        """What a row is of: its series, such as a scenario or a fleet, and its year, age or point of a grid."""
        series: list[str] = []
        subjects: set[tuple[str, ...]] = set()
        for name in self.recorded_header:
            if name in self.texts:
                if self.excuses[name] is None and name != "status":
                    series.append(row.cells[name])
            elif name in _LABELS or name == self.recorded_header[0]:
                subjects.add((name, f"{_number(row.cells[name]):.6g}"))
        return subjects | {("series", *series)}


def _agree(differences: Iterable[Difference]) -> bool:
    return all(difference.is_rounding or difference.excuse for difference in differences)


def _read(content: bytes) -> tuple[list[str], list[_Row]]:
    """Raises ValueError for what is not a table."""
    try:
        header, *lines = csv.reader(io.StringIO(content.decode(), newline=""))
    except csv.Error as error:
        raise ValueError(error) from None
    if not header or len(set(header)) < len(header):
        raise ValueError("the header is empty, or names a column twice")
    return header, [_Row(line, dict(zip(header, cells, strict=True))) for line, cells in enumerate(lines, start=2)]


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _largest(cells: Iterable[str]) -> float:
    return max((abs(value) for value in map(_number, cells) if math.isfinite(value)), default=0.0)
