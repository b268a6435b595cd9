"""One stock's or study's results: tidy CSV at full precision, and JSON. Missing values are empty cells, or null."""

import csv
import hashlib
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from yearclass.errors import YearclassError
from yearclass.files import write_bytes, write_text
from yearclass.layout import RECORD, RESULTS
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Note, Notes

FORMAT_VERSION = 1

Table: TypeAlias = dict[str, NDArray[Any]]

# Users' names may look like numbers, so a column's type is never guessed from its cells.
_TEXT_COLUMNS = frozenset(
    {"after", "analysis", "basis", "before", "case", "cohort", "component", "criterion", "description", "experiment"}
    | {"factor", "file", "fleet", "gear", "group", "measure", "method", "model", "parameter", "part", "path", "point"}
    | {"quantity", "reason", "run", "scenario", "setting", "source", "stage", "status", "strategy"}
)
_WHOLE_COLUMNS = frozenset(
    {"year", "years", "first_year", "last_year", "ssb_year", "recruit_year", "year_class", "years_ahead", "peel"}
    | {"age", "first_age", "last_age", "step", "season"}
    | {"iteration", "iterations", "replicate", "observations", "failed", "trial", "capped"}
)
_NUMPY = (np.generic, np.ndarray)


class StockResults:
    """Names are relative to results/<stock>/, such as `tuning/summary.csv`. `inputs` has the hash of each file read."""

    def __init__(self, stock: str, root: Path = RESULTS) -> None:
        self.stock = stock
        self.folder = root / stock
        self.inputs: dict[str, str] = {}
        self.written: list[Path] = []

    def files(self, step: str) -> list[Path]:
        """Those that the step wrote, and its record. A study's step has no name."""
        names = [Path(name).name for name in self.json(Path(step, RECORD).as_posix())["outputs"]]
        return [self.folder / step / name for name in (*names, RECORD)]

    def read_from_others(self) -> dict[str, str]:
        found = ((self.folder / name, own) for name, own in sorted(self.inputs.items()))
        return {path.as_posix(): own for path, own in found if path not in self.written}

    def write(self, name: str, content: bytes) -> None:
        write_bytes(self.folder / name, content)
        self.written.append(self.folder / name)

    def read(self, name: str) -> bytes:
        content = (self.folder / name).read_bytes()
        self.inputs[name] = hashlib.sha256(content).hexdigest()
        return content

    def write_table(self, name: str, columns: Mapping[str, Iterable[Any]]) -> None:
        self.write(name, as_csv(columns).encode())

    def write_rows(self, name: str, header: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> None:
        rows = list(rows)
        self.write_table(name, {column: [row.get(column) for row in rows] for column in header})

    def write_matrix(self, name: str, years: IntArray, ages: IntArray, values: Array) -> None:
        self.write_table(
            name, {"year": np.repeat(years, len(ages)), "age": np.tile(ages, len(years)), "value": values.ravel()}
        )

    def write_json(self, name: str, content: Mapping[str, Any]) -> None:
        write_json(self.folder / name, content)
        self.written.append(self.folder / name)

    def table(self, name: str) -> Table:
        header, *rows = csv.reader(io.StringIO(self.read(name).decode(), newline=""))
        return {column: _column(column, [row[i] for row in rows]) for i, column in enumerate(header)}

    def rows(self, name: str) -> list[dict[str, Any]]:
        table = {column: values.tolist() for column, values in self.table(name).items()}
        return [dict(zip(table, values, strict=True)) for values in zip(*table.values(), strict=True)]

    def matrix(self, name: str) -> Array:
        table = self.table(name)
        return table["value"].reshape(len(np.unique(table["year"])), -1)

    def points(self, name: str) -> dict[str, float]:
        """Reference points by name, without those that do not exist."""
        return {row["point"]: row["value"] for row in self.rows(name) if not math.isnan(row["value"])}

    def json(self, name: str) -> dict[str, Any]:
        content = json.loads(self.read(name))
        if content["format_version"] > FORMAT_VERSION:
            raise YearclassError(f"{(self.folder / name).as_posix()} is from a newer yearclass. Upgrade yearclass.")
        return content

    def notes(self, *steps: str) -> Notes:
        return Notes(dict.fromkeys(Note(**note) for step in steps for note in self.json(f"{step}/{RECORD}")["notes"]))


def select(table: Table, rows: NDArray[np.bool_]) -> Table:
    return {column: values[rows] for column, values in table.items()}


def split(table: Table, column: str) -> dict[Any, Table]:
    """One table for each value of `column`, in the order in which they first appear."""
    return {value: select(table, table[column] == value) for value in dict.fromkeys(table[column].tolist())}


def write_json(path: Path, content: Mapping[str, Any]) -> None:
    text = json.dumps({"format_version": FORMAT_VERSION, **content}, indent=2, ensure_ascii=False, default=_plain)
    write_text(path, text + "\n")


def as_csv(columns: Mapping[str, Iterable[Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*map(_cells, columns.values()), strict=True))
    return text.getvalue()


def _cells(values: Iterable[Any]) -> list[Any]:
    if isinstance(values, np.ndarray) and values.dtype != object:
        plain = _plain(values)
    else:
        plain = [_plain(value) if isinstance(value, _NUMPY) else value for value in values]
    return [None if isinstance(value, float) and math.isnan(value) else value for value in plain]


def _plain(value: np.generic | NDArray[Any]) -> Any:
    return value.tolist()


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    if name in _TEXT_COLUMNS:
        return np.array(cells, dtype=str)
    if name in _WHOLE_COLUMNS and all(cell.removeprefix("-").isdecimal() for cell in cells):
        return np.array(cells, dtype=np.int64)
    return np.array([cell or "nan" for cell in cells], dtype=float)
