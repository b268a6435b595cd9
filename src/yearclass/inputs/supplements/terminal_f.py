"""Terminal F: from a table that the settings name, or from the stock's FO and FN files.

It is `(year, age)`, and is set in the last year, at the oldest true age and in the plus group.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.cells import describe, place
from yearclass.inputs.records import Cells, Matrix
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, joined, sentences
from yearclass.models.arrays import Array, Mask
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.settings.schema import StockSettings

_MAX_F = 5.0


def read_terminal_f(stock: Stock, settings: StockSettings, notes: Notes) -> Array | None:
    """None unless `cohort.terminal_f` names a table."""
    file = settings.cohort.terminal_f
    if not isinstance(file, str):
        return None
    # Most cells of such a table are rightly absent, so its gaps are not worth a note.
    given = Source.open(Path(file), Choice(), stock.encoding).matrix(Notes()).on(stock.years, stock.ages)
    if stock.plus_group:
        given = _shared_with_plus_group(given, notes)
    if problem := _problem(given, stock):
        raise InputError(str(problem))
    return _terminal_values(given, stock)


def suite_terminal_f(matrices: dict[str, Matrix], stock: Stock, notes: Notes) -> Array | None:
    """From FO and FN files, or None unless both are there and complete. FN decides the last year."""
    fo_file, fn_file = matrices.get("oldest_f"), matrices.get("last_year_f")
    if fo_file is None or fn_file is None:
        if only := fo_file or fn_file:
            notes.assume(Message("{file} is not used: terminal F needs both an FO and an FN file.", file=only.source))
        return None
    values = fo_file.on(stock.years, stock.ages).values
    values[-1] = fn_file.on(stock.years, stock.ages).values[-1]
    both_files = joined([fo_file.source, fn_file.source], "and")
    given = Cells(both_files, stock.years, stock.ages, values, lines=np.zeros(values.shape, dtype=np.int64))
    if problem := _problem(given, stock):
        notes.warn(sentences(problem, Message("Until then these files are not used.")), severity="low")
        return None
    return _terminal_values(given, stock)


def _shared_with_plus_group(given: Cells, notes: Notes) -> Cells:
    """In a year that has F for only one of the last two ages, the other takes it too."""
    last_two = given.values[:, -2:]
    only_one = np.isnan(last_two).sum(axis=1) == 1
    if not only_one.any():
        return given
    notes.assume(
        Message("Where {file} gives only one, the plus group and the age below share their F.", file=given.source)
    )
    values = given.values.copy()
    values[:, -2:] = np.where(np.isnan(last_two), last_two[:, ::-1], last_two)
    return replace(given, values=values)


def _problem(given: Cells, stock: Stock) -> Message | None:
    terminal = _terminal_cells(stock)
    missing = terminal & np.isnan(given.values)
    if missing.any():
        return Message(
            "{file}: no terminal F for {cells}. Give every age in {year}, and age {oldest} in every year.",
            file=given.source,
            cells=describe(given, missing),
            year=stock.years[-1],
            oldest=stock.true_ages[-1],
        )
    usable = _usable_cells(given, stock)
    out_of_range = terminal & ~usable
    if usable.any():
        out_of_range &= ~_unfished_cells(given, stock)
    if out_of_range.any():
        return Message(
            "{place}: terminal F is out of range for {cells}. Give values above 0 and up to {highest:g}.",
            place=place(given, out_of_range),
            cells=describe(given, out_of_range),
            highest=_MAX_F,
        )
    return None


def _terminal_values(given: Cells, stock: Stock) -> Array:
    """An F of 0 agrees with a catch of 0, but cannot size the cohort. The mean of the other terminal F's does."""
    usable = _usable_cells(given, stock)
    values = np.where(usable, given.values, np.nan)
    values[_unfished_cells(given, stock)] = given.values[usable].mean()
    return values


def _terminal_cells(stock: Stock) -> Mask:
    return (stock.years == stock.years[-1])[:, None] | (stock.ages >= stock.true_ages[-1])


def _usable_cells(given: Cells, stock: Stock) -> Mask:
    return _terminal_cells(stock) & (given.values > 0) & (given.values <= _MAX_F)


def _unfished_cells(given: Cells, stock: Stock) -> Mask:
    return _terminal_cells(stock) & (given.values == 0) & (stock.catch_numbers == 0)
