"""What a file holds once it is read, whatever its format. Values are as written; NaN is missing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yearclass.errors import InputError, at
from yearclass.models.arrays import Array, IntArray

MAX_YEARS = 500
MAX_AGE = 200
MAX_FLEETS = 99
FIRST_YEAR, LAST_YEAR = 1500, 2999


@dataclass(frozen=True)
class Matrix:
    """One quantity, `(year, age)`. Without `ages` it has one column, which holds for every age.

    `lines` gives each cell's line in the file.
    """

    source: str
    years: IntArray
    ages: IntArray | None
    values: Array
    lines: IntArray

    def on(self, years: IntArray, ages: IntArray) -> "Matrix":
        """The same data on other years and ages, missing where the file has none."""
        held, wanted = (self.years, self.ages), (years, ages)
        values, lines = relabel(self.values, held, wanted, np.nan), relabel(self.lines, held, wanted, 0)
        return Matrix(self.source, years, ages, values, lines)


@dataclass(frozen=True)
class Fleet:
    """A survey or commercial series: `catch` is `(year, age)`, or one column of biomass without `ages`.

    `start` and `end` bound its season, as fractions of the year.
    """

    name: str
    years: IntArray
    ages: IntArray | None
    start: float
    end: float
    effort: Array
    catch: Array

    @property
    def index(self) -> Array:
        """Catch per unit of effort; missing in a year whose effort is missing or zero."""
        return self.catch / np.where(self.effort > 0, self.effort, np.nan)[:, None]

    def rows(self) -> Iterator[dict[str, object]]:
        """The fleet in tidy form."""
        index = self.index
        for (row, column), value in np.ndenumerate(self.catch):
            yield {
                "fleet": self.name,
                "year": self.years[row],
                "age": None if self.ages is None else self.ages[column],
                "value": value,
                "effort": self.effort[row],
                "index": index[row, column],
            }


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


def relabel(
    values: NDArray[Any], held: tuple[IntArray, IntArray | None], wanted: tuple[IntArray, IntArray], fill: float
) -> NDArray[Any]:
    """Move a `(year, age)` array from the years and ages that it has to others, matching by label."""
    moved = np.full((len(wanted[0]), len(wanted[1])), fill, dtype=values.dtype)
    _, rows, own_rows = np.intersect1d(wanted[0], held[0], return_indices=True)
    if held[1] is None:
        moved[rows] = values[own_rows, :1]
    else:
        _, columns, own_columns = np.intersect1d(wanted[1], held[1], return_indices=True)
        moved[np.ix_(rows, columns)] = values[np.ix_(own_rows, own_columns)]
    return moved
