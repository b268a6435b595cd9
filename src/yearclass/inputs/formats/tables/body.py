"""Which rows below a table's header are data."""

import math
import re

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.grid import Row, rows_of
from yearclass.inputs.formats.tables.labels import (
    is_summary,
    is_total,
)
from yearclass.inputs.formats.tables.layout import Layout, no_rows
from yearclass.inputs.formats.tables.numbers import is_missing, readings
from yearclass.inputs.places import on_lines
from yearclass.inputs.sheets import Sheet
from yearclass.messages import Message
from yearclass.notes import Notes


def data_rows(sheet: Sheet, layout: Layout, notes: Notes) -> list[Row]:
    """Without notes, and without rows of totals."""
    rows: list[Row] = []
    summaries = []
    label_columns = [index for index in range(layout.header.width) if index not in layout.values]
    keys = [index for index in (layout.year_column, layout.age_column) if index is not None]
    for row in rows_of(sheet, layout.delimiter):
        if row.line <= layout.header.line:
            continue
        labels = [row.text(index) for index in keys]
        if not any(label[:3].isdecimal() for label in labels) and not row.has_numbers:
            _check_note(row, sheet.source)
        elif any(map(is_summary, labels)) or (
            not any(labels) and any((is_summary if keys else is_total)(row.text(index)) for index in label_columns)
        ):
            summaries.append(row.line)
        else:
            rows.append(row)
    if len(rows) > 2 and keys and not any(map(rows[-1].text, keys)) and _sums(rows[:-1], rows[-1], layout):
        summaries.append(rows.pop().line)
    if summaries:
        notes.repair(
            Message("{place}: totals or means, which were not read as data.", place=on_lines(sheet.source, summaries))
        )
    if not rows:
        raise no_rows(sheet, layout.header)
    return rows


def _check_note(row: Row, source: str) -> None:
    """A row with another separator than the rest holds no cell that is a number, yet it is no note."""
    words = re.split(r"[\s;,|]+", " ".join(map(row.text, range(row.width))))
    if sum(word[:1].isdecimal() for word in words) >= max(3, len(words) - 2):
        raise InputError(f"{at(source, row.line)}: this row is not separated like the header. Use the same separator.")


def _sums(rows: list[Row], last: Row, layout: Layout) -> bool:
    def matches(index: int) -> bool:
        return any(
            math.isclose(sum(readings(row.cell(index)).get(mark, 0) for row in rows), total, rel_tol=0.01)
            for mark, total in readings(last.cell(index)).items()
        )

    return all(matches(index) for index in layout.values if not is_missing(last.cell(index)))
