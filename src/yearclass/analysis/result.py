"""How a result declares itself: a frozen dataclass whose fields are its files.

`yearclass.results` saves and loads any result from these declarations, which also make docs/reference/outputs.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np
import pandas as pd

from yearclass.analysis.document import Document
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes

Kind: TypeAlias = Literal["integer", "integer_or_missing", "number", "label", "text", "message"]

# Users' names may look like numbers, so a column's type is never guessed from its cells.
DTYPES: dict[Kind, Any] = {
    "integer": np.dtype(np.int64),
    "integer_or_missing": pd.Int64Dtype(),
    "number": np.dtype(np.float64),
    "label": np.dtype(np.float64),
    "text": pd.StringDtype(na_value=np.nan),
    "message": np.dtype(object),
}


@dataclass(frozen=True)
class Column:
    """An `optional` column is left out of a table that has no use for it."""

    name: str
    kind: Kind
    meaning: str
    unit: str = ""
    optional: bool = False

    @property
    def holds_words(self) -> bool:
        return self.kind in ("text", "message")

    def conformed(self, cells: "pd.Series[Any]") -> "pd.Series[Any]":
        """Missing text is empty."""
        if self.holds_words and cells.hasnans:
            cells = cells.astype(object).where(cells.notna(), "")
        return cells if cells.dtype == DTYPES[self.kind] else cells.astype(DTYPES[self.kind])


def integer(name: str, meaning: str, *, gaps: bool = False) -> Column:
    return Column(name, "integer_or_missing" if gaps else "integer", meaning)


def number(name: str, meaning: str, unit: str = "", *, optional: bool = False) -> Column:
    return Column(name, "number", meaning, unit, optional)


def label(name: str, meaning: str, unit: str = "") -> Column:
    """A number that is usually whole, and is then written without a decimal point."""
    return Column(name, "label", meaning, unit)


def text(name: str, meaning: str) -> Column:
    return Column(name, "text", meaning)


def message(name: str, meaning: str) -> Column:
    """Its cells are `Message`s, which the report can translate. The file has their English."""
    return Column(name, "message", meaning)


@dataclass(frozen=True)
class TableFile:
    """A tidy table, and its CSV file."""

    name: str
    meaning: str
    columns: tuple[Column, ...]

    def conformed(self, frame: pd.DataFrame) -> pd.DataFrame:
        """With the declared columns, in their order and of their types. Those that it lacks are missing values."""
        if unknown := set(frame.columns) - {column.name for column in self.columns}:
            raise TypeError(f"{self.name} declares no column {', '.join(sorted(unknown))}.")
        frame = frame.reset_index(drop=True)
        if self._describes(frame):
            return frame
        columns = {}
        for column in self.columns:
            if column.name in frame:
                columns[column.name] = column.conformed(frame[column.name])
            elif not column.optional:
                columns[column.name] = column.conformed(pd.Series(np.nan, frame.index))
        return pd.DataFrame(columns)

    def _describes(self, frame: pd.DataFrame) -> bool:
        """As it does any table that was loaded, which then need not be built again."""
        if list(frame.dtypes.items()) != [(column.name, DTYPES[column.kind]) for column in self.columns]:
            return False
        return not any(frame[column.name].hasnans for column in self.columns if column.holds_words)


@dataclass(frozen=True)
class MatrixFile:
    """A table of years by ages. Its CSV file has the columns year, age and value."""

    name: str
    meaning: str
    unit: str


@dataclass(frozen=True)
class DocumentFile:
    name: str
    meaning: str
    kind: type[Document]


@dataclass(frozen=True)
class BinaryFile:
    name: str
    meaning: str


File: TypeAlias = TableFile | MatrixFile | DocumentFile | BinaryFile


def table(name: str, meaning: str, *columns: Column) -> Any:
    return field(metadata={"file": TableFile(name, meaning, columns)})


def matrix(name: str, meaning: str, unit: str = "") -> Any:
    return field(metadata={"file": MatrixFile(name, meaning, unit)})


def document(name: str, meaning: str, kind: type[Document]) -> Any:
    return field(metadata={"file": DocumentFile(name, meaning, kind)})


def binary(name: str, meaning: str) -> Any:
    return field(metadata={"file": BinaryFile(name, meaning)})


def group(kind: type["Files"]) -> Any:
    """Files that several results hold, or that a result may lack. They lie in the same folder as its own."""
    if issubclass(kind, OptionalFiles):
        return field(default=None, metadata={"group": kind})
    return field(metadata={"group": kind})


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Files:
    """Each table is given its declared columns and types, so it is the same whether computed or loaded."""

    def __post_init__(self) -> None:
        for name, declared in self.declared():
            if isinstance(declared, TableFile):
                object.__setattr__(self, name, declared.conformed(getattr(self, name)))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(name for name, _ in self.declared())})"

    @classmethod
    def declared(cls) -> Iterator[tuple[str, "File | type[Files]"]]:
        """Each field's name, with its file or its group of files."""
        for declared_field in fields(cls):
            if declaration := declared_field.metadata.get("file") or declared_field.metadata.get("group"):
                yield declared_field.name, declaration

    @classmethod
    def files(cls) -> Iterator[File]:
        """Those that it always has."""
        for _, declared in cls.declared():
            if not isinstance(declared, type):
                yield declared
            elif not issubclass(declared, OptionalFiles):
                yield from declared.files()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OptionalFiles(Files):
    """A group that a result holds either whole or as None, in which case none of its files is written."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Files):
    """What one step makes. `finding` is the line that a run prints for it."""

    folder: ClassVar[str]  # under results/<stock>/, and so the step's name; a study's result has none

    notes: Notes = field(default_factory=Notes)
    finding: str = ""


def file_of(kind: type[Files], name: str) -> str:
    """The file of a field, such as `tuning/summary.csv`. A study's result and a group of files have no folder.

    A field of one of its groups is named as `state_space.bands`.
    """
    outer, _, inner = name.partition(".")
    declared = dict(kind.declared()).get(outer)
    if inner:
        declared = dict(declared.declared()).get(inner) if isinstance(declared, type) else None
    if declared is None or isinstance(declared, type):
        raise LookupError(f"{kind.__name__} declares no file as `{name}`.")
    folder = kind.folder if issubclass(kind, Result) else ""
    return f"{folder}/{declared.name}" if folder else declared.name


def by_year_and_age(years: IntArray, ages: IntArray, values: Array | None) -> pd.DataFrame:
    """A matrix with its labels. Without `values`, every cell is missing."""
    cells = np.full((len(years), len(ages)), np.nan) if values is None else np.array(values, dtype=float)
    return pd.DataFrame(cells, index=pd.Index(years, name="year"), columns=pd.Index(ages, name="age"))


def as_array(cells: "pd.DataFrame | pd.Series[Any]") -> Array:
    """A copy for the models. It is laid out row by row, since the order of a sum decides its last digit."""
    return np.array(cells.to_numpy(dtype=float, na_value=np.nan), order="C")


def values_by_name(frame: pd.DataFrame, key: str = "point", value: str = "value") -> dict[str, float]:
    """Such as reference points, without those that do not exist."""
    known = frame[frame[value].notna()]
    return dict(zip(known[key].tolist(), known[value].tolist(), strict=True))
