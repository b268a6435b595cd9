"""What a file holds once it is read, whatever its format. Values are as written; NaN is missing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.labels import FIRST_YEAR, LAST_YEAR
from yearclass.models.arrays import Array, IntArray
from yearclass.wording import named

MAX_YEARS = 500
MAX_AGE = 200
MAX_FLEETS = 99
MAX_LINES = 100_000
MAX_LINE_LENGTH = 50_000
MAX_COLUMNS = 2_000
MAX_TABLE_CELLS = 1_500_000
MAX_TABLE_VALUES = 200_000


@dataclass(frozen=True)
class Cells:
    """One quantity on known years and ages.

    `source` names its file, as in `places`. `lines` gives each cell's line there: 0 if it is absent, and -1 if it is a
    setting, or in a file that has no lines.
    """

    source: str
    years: IntArray
    ages: IntArray
    values: Array
    lines: IntArray
    header_line: int = 0


@dataclass(frozen=True)
class Matrix:
    """One quantity as its file gives it, `(year, age)`.

    Without `years` its one row holds for every year, and without `ages` its one column holds for every age.
    `plus_group` says that the file marks its last age as one. `unit` is the one that the file states, if any, by its
    name under `data.units`. `captions` are the titles, headings and names that may state one in words.
    """

    source: str
    years: IntArray | None
    ages: IntArray | None
    values: Array
    lines: IntArray
    plus_group: bool = False
    header_line: int = 0
    unit: str | None = None
    captions: tuple[str, ...] = ()
    younger_plus_group: int | None = None  # the youngest age that some years mark as one, if others go on past it
    unit_by_convention: bool = False  # the format fixes the unit, and the file need not say it

    def on(self, years: IntArray, ages: IntArray) -> Cells:
        """The same data on other years and ages, missing where the file has none."""
        held, wanted = (self.years, self.ages), (years, ages)
        return Cells(
            self.source,
            years,
            ages,
            relabel(self.values, held, wanted, np.nan),
            relabel(self.lines, held, wanted, 0),
            self.header_line,
        )

    def rows(self) -> Iterator[dict[str, object]]:
        """The matrix in tidy form."""
        for (row, column), value in np.ndenumerate(self.values):
            year = None if self.years is None else self.years[row]
            age = None if self.ages is None else self.ages[column]
            yield {"year": year, "age": age, "value": value}


@dataclass(frozen=True)
class Follows:
    """What an index without ages is proportional to: a `measure`, summed over the first to the last of `ages`.

    None at either end is the stock's own youngest or oldest age. The measure is `guessed` if the file gives only ages.
    """

    measure: Literal["ssb", "biomass", "numbers"]
    ages: tuple[int | None, int | None] = (None, None)
    guessed: bool = False


@dataclass(frozen=True)
class Fleet:
    """A survey or commercial series: `catch` is `(year, age)`, or one column of biomass without `ages`.

    `start` and `end` bound its season, as fractions of the year; unless `timed`, no file gave them. `source`,
    `lines`, `plus_group`, `unit` and `captions` are as in a Matrix. One without ages may say what it `follows`.
    """

    name: str
    years: IntArray
    ages: IntArray | None
    start: float
    end: float
    effort: Array
    catch: Array
    source: str = ""
    lines: IntArray | None = None
    plus_group: bool = False
    timed: bool = True
    follows: Follows | None = None
    unit: str | None = None
    captions: tuple[str, ...] = ()

    @property
    def matrix(self) -> Matrix:
        lines = np.zeros(self.catch.shape, dtype=np.int64) if self.lines is None else self.lines
        return Matrix(self.source, self.years, self.ages, self.catch, lines, self.plus_group)

    @property
    def index(self) -> Array:
        """Catch per unit of effort; missing in a year whose effort is missing or zero."""
        return self.catch / np.where(self.effort > 0, self.effort, np.nan)[:, None]

    @property
    def has_effort(self) -> bool:
        """Whether its effort is more than a constant that scales an index."""
        return len(set(self.effort[self.effort > 0])) > 1

    def rows(self) -> Iterator[dict[str, object]]:
        """The fleet in tidy form."""
        efforts = np.repeat(self.effort, self.catch.shape[1])
        for row, effort, index in zip(self.matrix.rows(), efforts, self.index.ravel(), strict=True):
            yield {"fleet": self.name, **row, "effort": effort, "index": index}


def year_range(first: int, last: int, source: str, line: int | None) -> IntArray:
    if not FIRST_YEAR <= first <= last <= LAST_YEAR or last - first >= MAX_YEARS:
        raise InputError(
            f"{at(source, line)}: {first} to {last} is not a usable range of years. Give the first and then the "
            f"last, between {FIRST_YEAR} and {LAST_YEAR}; the limit is {MAX_YEARS} years."
        )
    return np.arange(first, last + 1)


def age_range(first: int, last: int, source: str, line: int | None) -> IntArray:
    if not 0 <= first <= last <= MAX_AGE:
        raise InputError(
            f"{at(source, line)}: {first} to {last} is not a usable range of ages. Give the first and then the "
            f"last, between 0 and the limit of {MAX_AGE}."
        )
    return np.arange(first, last + 1)


def ages_with_mark(ages: IntArray, plus_group: bool) -> str:
    """`ages 1-10`, or `ages 1-10+`."""
    return named("age", ages) + ("+" if plus_group else "")


def relabel(
    values: NDArray[Any], held: tuple[IntArray | None, IntArray | None], wanted: tuple[IntArray, IntArray], fill: float
) -> NDArray[Any]:
    """Move a `(year, age)` array from the labels that it has to others. An axis without labels is repeated."""
    to, origin = zip(*map(_matching, wanted, held), strict=True)
    moved = np.full((len(wanted[0]), len(wanted[1])), fill, dtype=values.dtype)
    moved[np.ix_(*to)] = values[np.ix_(*origin)]
    return moved


def _matching(wanted: IntArray, held: IntArray | None) -> tuple[IntArray, IntArray]:
    if held is None:
        return np.arange(len(wanted)), np.zeros(len(wanted), dtype=np.int64)
    same = wanted[:, None] == held
    found = np.flatnonzero(same.any(axis=1))
    return found, same.argmax(axis=1)[found] if found.size else found
