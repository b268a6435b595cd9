"""Lines of numbers between blanks, as the input files of Fortran and AD Model Builder programs have them."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.files import as_text
from yearclass.inputs.caveats import OTHER_SET_UP
from yearclass.inputs.formats.bundle import Part
from yearclass.inputs.records import MAX_LINE_LENGTH, MAX_LINES, MAX_TABLE_CELLS, Matrix
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes

_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][-+]?[0-9]+)?")
_LARGEST = 1e30  # products of larger numbers could overflow
_HEAD_BYTES = 20_000


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    @cached_property
    def words(self) -> list[str]:
        return self.text.split()

    @cached_property
    def values(self) -> list[float]:
        """The numbers that the line starts with. Text may follow them."""
        values = []
        for word in self.words:
            value = number(word)
            if value is None:
                break
            values.append(value)
        return values


@dataclass(frozen=True)
class Block:
    """Rows of values, with each one's line."""

    values: Array
    lines: IntArray

    def columns(self, chosen: slice) -> "Block":
        return Block(self.values[:, chosen], self.lines[:, chosen])

    @property
    def known(self) -> Array:
        """A negative number, such as -999, is missing."""
        return np.where(self.values >= 0, self.values, np.nan)


@dataclass(frozen=True)
class Extent:
    """The years and ages that all of a file's tables share."""

    source: str
    years: IntArray
    ages: IntArray
    plus_group: bool = True

    def part(self, quantity: str, block: Block, notes: Notes | None = None, unit: str | None = None) -> Part:
        """A block of one row holds for every year, and one of one column for every age.

        `unit` is the one that the format fixes.
        """
        n_rows, n_columns = block.values.shape
        years = self.years if n_rows == len(self.years) else None
        ages = self.ages if n_columns == len(self.ages) else None
        plus_group = self.plus_group and ages is not None
        matrix = Matrix(self.source, years, ages, block.known, block.lines, plus_group)
        matrix = replace(matrix, unit=unit, unit_by_convention=unit is not None)
        return Part(quantity, quantity, matrix, notes or Notes())

    def plus_group_notes(self, *, has_f_ratio: bool) -> Notes:
        """`has_f_ratio` says that the program lets the plus group's F differ from that of the age before."""
        notes = Notes()
        if not self.plus_group:
            message = Message("{file} seems to have no plus group. If so, set it to null.", file=self.source)
            notes.warn(message, "data.plus_group")
        elif has_f_ratio:
            message = Message(
                "The run of {file} lets F in the plus group differ from F at the age before. That ratio is not "
                "carried over, so old fish may be far fewer or more than in that run.",
                file=self.source,
            )
            notes.warn(message, "tuning.oldest_f", plain=OTHER_SET_UP)
        return notes


def one_row(values: list[float], line: int) -> Block:
    return Block(np.array([values]), np.full((1, len(values)), line))


def number(word: str) -> float | None:
    """Fortran writes `0.1D+01` for 1."""
    if not _NUMBER.fullmatch(word):
        return None
    value = float(word.lower().replace("d", "e"))
    if abs(value) > _LARGEST:
        return None
    return value if abs(value) > 1 / _LARGEST else 0.0


def whole(value: float, allowed: range, what: str, place: str) -> int:
    if math.isnan(value) or value != int(value) or int(value) not in allowed:
        raise InputError(
            f"{place}: {what} is {value:g}, but must be a whole number from {allowed[0]} to {allowed[-1]}. Correct "
            "it, or look for a missing or surplus value above."
        )
    return int(value)


def first_lines(content: bytes, path: Path) -> list[Line]:
    """Enough to tell the format by, without those that are blank. None for a file that is not text."""
    try:
        return _filled(as_text(content[:_HEAD_BYTES], path))
    except InputError:
        return []


def all_lines(content: bytes, path: Path) -> list[Line]:
    """Without those that are blank."""
    text = as_text(content, path)
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path.as_posix()} is past the limit of {MAX_LINES} lines. Keep only what this stock needs.")
    lines = _filled(text)
    for line in lines:
        if len(line.text) > MAX_LINE_LENGTH:
            raise InputError(
                f"{at(path.as_posix(), line.number)}: past the limit of {MAX_LINE_LENGTH} characters. Write one row a "
                "line."
            )
    return lines


def _filled(text: str) -> list[Line]:
    return [Line(position, line.strip()) for position, line in enumerate(text.split("\n"), start=1) if line.strip()]


class Stream:
    """Hands out the values of some lines in turn. `end` is the line to blame if they run out."""

    def __init__(self, source: str, lines: list[Line], end: int) -> None:
        self.source = source
        self._end = end
        self._words = [word for line in lines for word in line.words]
        self._lines = [line.number for line in lines for _ in line.words]
        self._position = 0
        if len(self._words) > MAX_TABLE_CELLS:
            raise InputError(
                f"{source} is past the limit of {MAX_TABLE_CELLS} values. Keep only what this stock needs."
            )

    @property
    def line(self) -> int:
        """That of the last value taken."""
        return self._lines[self._position - 1] if self._position else self._end

    @property
    def place(self) -> str:
        return at(self.source, self.line)

    def take(self, count: int, what: str) -> Block:
        """One row, on any number of lines."""
        first, last = self._position, self._position + count
        values = []
        for word, line in zip(self._words[first:last], self._lines[first:last], strict=True):
            value = math.nan if word == "NA" else number(word)
            if value is None:
                raise InputError(
                    f"{at(self.source, line)}: `{word[:40]}` is not a usable number, in {what}. Correct it; write "
                    "decimals with a point, and only blanks between values."
                )
            values.append(value)
        if len(values) < count:
            raise InputError(f"{at(self.source, self._end)}: values are missing from {what}. Add them.")
        self._position = last
        return Block(np.array([values]), np.array([self._lines[first:last]], dtype=np.int64))

    def value(self, what: str) -> float:
        return float(self.take(1, what).values[0, 0])

    def whole(self, allowed: range, what: str) -> int:
        return whole(self.value(what), allowed, what, self.place)

    def wholes(self, count: int, allowed: range, what: str) -> list[int]:
        return [self.whole(allowed, what) for _ in range(count)]

    def rows(self, n_rows: int, n_columns: int, what: str) -> Block:
        """A row may run over several lines. It must end with one, or a lost value would shift all that follow."""
        rows = []
        for _ in range(n_rows):
            row = self.take(n_columns, what)
            if self._lines[self._position : self._position + 1] == [self.line]:
                raise InputError(
                    f"{at(self.source, int(row.lines[0, 0]))}: a row of {what} needs {n_columns} values, and must end "
                    "with its line. Correct this row, or look for a missing or surplus row above."
                )
            rows.append(row)
        return Block(np.vstack([row.values for row in rows]), np.vstack([row.lines for row in rows]))

    def finish(self, what: str) -> None:
        if self._position < len(self._words):
            raise InputError(
                f"{at(self.source, self._lines[self._position])}: {what} has more values than the numbers of years, "
                "ages and indices at the top of the file allow. Correct those, or remove the surplus."
            )
