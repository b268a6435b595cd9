"""An array of R as a Matrix, on unbroken years and ages."""

import re

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.records import Matrix, age_range, year_range
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes

_NO_AGES = (["all"], ["-1"])


def matrix_of(values: Array, years: list[str], ages: list[str], source: str, notes: Notes) -> Matrix:
    """`values` are `(year, age)`. As in any other file, a negative one is missing."""
    if values.shape != (len(years), len(ages)):
        raise InputError(f"{source}: its years and ages are not all labelled. Set its dimnames in R.")
    held_years = _whole_numbers(years, "year", source)
    held_ages = None if ages in _NO_AGES else _whole_numbers(ages, "age", source)
    all_years = year_range(int(held_years.min()), int(held_years.max()), source, None)
    all_ages = None if held_ages is None else age_range(int(held_ages.min()), int(held_ages.max()), source, None)
    if (unusable := np.isinf(values) | (values < 0)).any():
        message = Message(
            "{place}: negative or infinite values in {years:spans} are taken as missing.",
            place=source,
            years=np.sort(held_years[unusable.any(axis=1)]),
        )
        notes.assume(message)
    rows = held_years - all_years[0]
    columns = np.zeros(1, dtype=np.int64) if held_ages is None else held_ages - held_ages.min()
    grid = np.full((len(all_years), columns.max() + 1), np.nan)
    grid[np.ix_(rows, columns)] = np.where(unusable, np.nan, values)
    lines = np.zeros(grid.shape, dtype=np.int64)
    lines[np.ix_(rows, columns)] = -1
    return Matrix(source, all_years, all_ages, grid, lines)


def _whole_numbers(labels: list[str], noun: str, source: str) -> IntArray:
    numbers: dict[int, None] = {}
    for label in labels:
        match = re.fullmatch(r"([0-9]{1,6})\+?", label)
        if match is None or int(match[1]) in numbers:
            raise InputError(
                f"{source}: the {noun} `{label}` is not a whole number, or comes twice. Correct its dimnames in R."
            )
        numbers[int(match[1])] = None
    return np.array(list(numbers))


def place_of(file: str, name: str) -> Message:
    return Message("{file}, part {name}", file=file, name=name)
