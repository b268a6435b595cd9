"""The figures of a result that have a name, such as `interim.ssb`, `blim`, `ssb.2020` or `numbers.2020.3`."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from yearclass.analysis.document import Document
from yearclass.analysis.result import DocumentFile, MatrixFile, Result, TableFile, as_array
from yearclass.audit.provenance import flattened
from yearclass.results.documents import document_bytes
from yearclass.results.folder import contents_of

_FIRST_LINE = 2  # of a table's rows, under its header
_YEARLY_SERIES = ("summary", "intervals")
# A table that starts with these two columns has one figure a row. Its name is the row's, after this prefix.
_ONE_A_ROW = {("point", "value"): "", ("quantity", "rho"): "rho."}
# A state-space fit's tables that have a row for each quantity and year: their columns, and what each adds to the name.
_BY_QUANTITY = {
    "bands.csv": {"low": "_low", "high": "_high"},
    "estimates.csv": {"value": "", "sd_log": "_sd_log"},
}


@dataclass(frozen=True)
class Figure:
    """`place` is its key or line in the `file`."""

    name: str
    value: object
    file: str
    place: str


def named_figures(result: Result, *, with_cells: bool) -> dict[str, Figure]:
    """A missing value has no name. A series without a year is its last value."""
    figures: list[Figure] = []
    for file, content in sorted(contents_of(result), key=lambda declared: declared[0].name):
        if isinstance(file, DocumentFile):
            figures += _keys(file, content)
        elif isinstance(file, MatrixFile) and with_cells:
            figures += _known(_cells(file, content))
        elif isinstance(file, TableFile):
            figures += _known(_rows(file, content))
    return {figure.name: figure for figure in figures}


def _known(figures: Iterator[Figure]) -> list[Figure]:
    return [figure for figure in figures if not (isinstance(figure.value, float) and math.isnan(figure.value))]


def _keys(file: DocumentFile, document: Document) -> Iterator[Figure]:
    for key, value in flattened(json.loads(document_bytes(document))).items():
        yield Figure(key, value, file.name, key)


def _cells(file: MatrixFile, matrix: pd.DataFrame) -> Iterator[Figure]:
    cells = pd.MultiIndex.from_product([matrix.index, matrix.columns])
    values = as_array(matrix).ravel().tolist()
    for line, ((year, age), value) in enumerate(zip(cells, values, strict=True), start=_FIRST_LINE):
        yield Figure(f"{Path(file.name).stem}.{year}.{age}", value, file.name, f"line {line}")


def _rows(file: TableFile, table: pd.DataFrame) -> Iterator[Figure]:
    label, *columns = table.columns
    rows = list(enumerate(table.to_dict("records"), start=_FIRST_LINE))
    if columns and (label, columns[0]) in _ONE_A_ROW:
        prefix = _ONE_A_ROW[label, columns[0]]
        for line, row in rows:
            yield Figure(f"{prefix}{row[label]}", row[columns[0]], file.name, f"line {line}")
    elif file.name == "estimates.csv" and label == "model":  # of a stock without ages
        for line, row in rows:
            name = ".".join(filter(None, (row["model"], row["quantity"], row["fleet"])))
            for column, suffix in (("value", ""), ("low", "_low"), ("high", "_high")):
                yield Figure(f"{name}{suffix}", row[column], file.name, f"line {line}")
    elif file.name == "parameters.csv":
        for line, row in rows:
            name = f"{row['name']}.{row['index']}"
            yield Figure(name, row["value"], file.name, f"line {line}")
            yield Figure(f"{name}.sd", row["sd"], file.name, f"line {line}")
    elif file.name in _BY_QUANTITY:
        for line, row in rows:
            for column, suffix in _BY_QUANTITY[file.name].items():
                yield Figure(f"{row['quantity']}{suffix}.{row['year']}", row[column], file.name, f"line {line}")
    elif file.name == "states.csv":
        for line, row in rows:
            for column, name in (("numbers", "numbers"), ("f", "fishing_mortality")):
                yield Figure(f"{name}.{row['year']}.{row['age']}", row[column], file.name, f"line {line}")
    elif label == "year" and Path(file.name).stem in _YEARLY_SERIES:
        for line, row in rows:
            for column in columns:
                yield Figure(column, row[column], file.name, f"line {line}")
                yield Figure(f"{column}.{row['year']}", row[column], file.name, f"line {line}")
