"""CSV files: tidy, at full precision, and with an empty cell for a missing value."""

import io
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from yearclass.analysis.columns import AGE, YEAR
from yearclass.analysis.result import DTYPES, TableFile, by_year_and_age, number
from yearclass.messages import Message, verbatim
from yearclass.results.documents import DamagedResult

_TIDY_MATRIX = TableFile("", "", (YEAR, AGE, number("value", "")))


def table_bytes(frame: pd.DataFrame, declared: TableFile) -> bytes:
    for column in declared.columns:
        if column.kind == "label":
            frame = frame.assign(
                **{column.name: [repr(cell).removesuffix(".0") for cell in frame[column.name].tolist()]}
            )
    return frame.to_csv(index=False, lineterminator="\n").encode()


def matrix_bytes(matrix: pd.DataFrame) -> bytes:
    """One row a year and age."""
    years, ages = matrix.index.to_numpy(), matrix.columns.to_numpy()
    cells = {"year": np.repeat(years, len(ages)), "age": np.tile(ages, len(years)), "value": matrix.to_numpy().ravel()}
    return table_bytes(pd.DataFrame(cells), _TIDY_MATRIX)


def parse_table(content: bytes, path: Path, declared: TableFile, messages: Mapping[str, Message]) -> pd.DataFrame:
    """`messages` are those of the step's record, by their English. A column that is not declared is left out."""
    types = {column.name: DTYPES[column.kind] for column in declared.columns}
    may_be_missing = [column.name for column in declared.columns if column.kind in ("number", "integer_or_missing")]
    try:
        frame = pd.read_csv(
            io.BytesIO(content),
            usecols=lambda name: name in types,
            dtype=types,
            keep_default_na=False,  # a gear may be called NA
            na_values={name: [""] for name in may_be_missing},
        )
    except (ValueError, TypeError):
        raise DamagedResult(path) from None
    for column in declared.columns:
        if column.kind == "message" and column.name in frame:
            worded = [messages.get(cell) or verbatim(cell) for cell in frame[column.name]]
            frame[column.name] = pd.Series(worded, dtype=object)
    return frame


def parse_matrix(content: bytes, path: Path) -> pd.DataFrame:
    cells = parse_table(content, path, _TIDY_MATRIX, {})
    try:
        years, ages = np.unique(cells["year"]), np.unique(cells["age"])
        return by_year_and_age(years, ages, cells["value"].to_numpy().reshape(len(years), len(ages)))
    except (KeyError, ValueError):
        raise DamagedResult(path) from None
