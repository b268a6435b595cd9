"""Terminal F from a CSV file with the columns year, age and value."""

import csv
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.files import read_text
from yearclass.inputs.cells import describe
from yearclass.inputs.records import Matrix
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.notes import Notes

_MAX_F = 5.0


def read_terminal_f(path: Path, stock: Stock, notes: Notes) -> Array:
    """`(year, age)`, set in the last year, at the oldest true age and in the plus group."""
    given = _read(path, stock)
    values = given.values.copy()
    oldest = len(stock.true_ages) - 1
    if stock.plus_group:
        for column, other in ((oldest, -1), (-1, oldest)):
            lacking = np.isnan(values[:, column]) & ~np.isnan(values[:, other])
            values[lacking, column] = values[lacking, other]
            if lacking.any():
                notes.assume(f"Where {given.source} gives only one, the plus group and the age below share their F.")
    terminal = np.zeros(values.shape, dtype=bool)
    terminal[-1], terminal[:, oldest:] = True, True
    if (missing := terminal & np.isnan(values)).any():
        raise InputError(
            f"{given.source}: no terminal F for {describe(given, missing)}. Give every age in {stock.years[-1]}, "
            f"and age {stock.true_ages[-1]} in every year."
        )
    if (bad := terminal & ~((values > 0) & (values <= _MAX_F))).any():
        raise InputError(
            f"{at(given.source, given.lines[bad].max())}: terminal F is out of range for {describe(given, bad)}. "
            f"Give values above 0 and up to {_MAX_F:g}."
        )
    return values


def _read(path: Path, stock: Stock) -> Matrix:
    source = path.as_posix()
    reader = csv.DictReader(read_text(path).splitlines())
    values = np.full(stock.catch_numbers.shape, np.nan)
    lines = np.zeros(values.shape, dtype=np.int64)
    for row in reader:
        try:
            cell = int(row["year"]) - int(stock.years[0]), stock.position(int(row["age"]))
            value = float(row["value"])
        except (KeyError, TypeError, ValueError):
            raise InputError(
                f"{at(source, reader.line_num)}: expected three numbers under the header year,age,value. Correct it."
            ) from None
        if 0 <= cell[0] < len(stock.years) and 0 <= cell[1] < len(stock.ages):
            if lines[cell]:
                raise InputError(f"{at(source, reader.line_num)}: this repeats line {lines[cell]}. Keep one of them.")
            values[cell], lines[cell] = value, reader.line_num
    return Matrix(source, stock.years, stock.ages, values, lines)
