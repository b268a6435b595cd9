"""Terminal F: from a table that the settings name, or from the stock's FO and FN files."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.cells import describe, place
from yearclass.inputs.records import Cells, Matrix
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, Mask
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.wording import named

_MAX_F = 5.0


def read_terminal_f(path: Path, stock: Stock, notes: Notes) -> Array:
    """`(year, age)`, set in the last year, at the oldest true age and in the plus group."""
    # Most cells of such a table are rightly absent, so its gaps are not worth a note.
    given = Source.open(path, Choice()).matrix(Notes()).on(stock.years, stock.ages)
    values = given.values.copy()
    if stock.plus_group:
        for column, other in ((-2, -1), (-1, -2)):
            lacking = np.isnan(values[:, column]) & ~np.isnan(values[:, other])
            values[lacking, column] = values[lacking, other]
            if lacking.any():
                notes.assume(f"Where {given.source} gives only one, the plus group and the age below share their F.")
    return _checked(replace(given, values=values), stock)


def suite_terminal_f(matrices: dict[str, Matrix], stock: Stock, notes: Notes) -> Array | None:
    """From FO and FN files, or None unless both are there and complete. FN decides the last year."""
    by_year = matrices.get("oldest_f")
    by_age = matrices.get("last_year_f")
    if by_year is None or by_age is None:
        if only := by_year or by_age:
            notes.assume(f"{only.source} is not used: terminal F needs both an FO and an FN file.")
        return None
    oldest = by_year.on(stock.years, stock.ages)
    last_year = by_age.on(stock.years, stock.ages)
    in_last_year = (stock.years == stock.years[-1])[:, None]
    both = Cells(
        f"{oldest.source} and {last_year.source}",
        stock.years,
        stock.ages,
        np.where(in_last_year, last_year.values, oldest.values),
        np.zeros_like(oldest.lines),
    )
    try:
        return _checked(both, stock)
    except InputError as error:
        notes.warn(f"{error} Until then these files are not used.")
        return None


def _terminal_cells(stock: Stock) -> Mask:
    return (stock.years == stock.years[-1])[:, None] | (stock.ages >= stock.true_ages[-1])


def _checked(given: Cells, stock: Stock) -> Array:
    terminal = _terminal_cells(stock)
    if (missing := terminal & np.isnan(given.values)).any():
        raise InputError(
            f"{given.source}: no terminal F for {describe(given, missing)}. Give every age in {stock.years[-1]}, "
            f"and {named('age', stock.true_ages[-1:])} in every year."
        )
    # An F of 0 agrees with a catch of 0, but cannot size the cohort; the mean of the other terminal F's does.
    unfished = terminal & (given.values == 0) & (stock.catch_numbers == 0)
    usable = terminal & (given.values > 0) & (given.values <= _MAX_F)
    if (bad := terminal & ~usable & (~unfished | ~usable.any())).any():
        raise InputError(
            f"{place(given, bad)}: terminal F is out of range for {describe(given, bad)}. Give values above 0 and up "
            f"to {_MAX_F:g}."
        )
    return np.where(usable, given.values, np.where(unfished, given.values[usable].mean(), np.nan))
