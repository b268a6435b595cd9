"""Splits a sheet into rows of cells, in each way that it might be meant."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.numbers import is_number
from yearclass.inputs.formats.workbooks import Cell
from yearclass.inputs.sheets import Sheet, cell_text

CELLS, SPACES = "cells", " "
_DELIMITERS = "\t;|,"  # the comma last, since it may be a decimal mark among the others


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    def text(self, index: int) -> str:
        return cell_text(self.cell(index))

    @cached_property
    def width(self) -> int:
        """Without empty cells at the end."""
        return max((index + 1 for index, cell in enumerate(self.cells) if cell != ""), default=0)

    @cached_property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))

    @cached_property
    def number_count(self) -> int:
        return sum(map(is_number, self.cells))


def delimiters(sheet: Sheet) -> list[str]:
    return [CELLS] if sheet.rows is not None else [*(mark for mark in _DELIMITERS if mark in sheet.text), SPACES]


def rows_of(sheet: Sheet, delimiter: str) -> Iterator[Row]:
    """Without empty rows, and comments that start with #."""
    for row in _all_rows(sheet, delimiter):
        if row.width and not re.match(r"#(?![A-Z/0]+[!?]?$)", row.text(0)):  # #REF! is no comment
            yield row


def _all_rows(sheet: Sheet, delimiter: str) -> Iterator[Row]:
    if sheet.rows is not None:
        yield from (Row(line, cells) for line, cells in enumerate(sheet.rows, start=1))
        return
    if delimiter == SPACES:
        for line, text in enumerate(sheet.text.split("\n"), start=1):
            yield Row(line, [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|([^ \t]+)', text)])
        return
    # A quote in a comment must not open a cell.
    text = re.sub(r"(?m)^# .*$", "", sheet.text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and sum(cell.count(delimiter) for cell in cells if "\n" in cell) > 2:
                raise csv.Error
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{at(sheet.source, line)}: a quotation mark is opened and not closed. Close or remove it."
        ) from None
