"""The files that groups keep observation weights and CVs in."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.lines import Line, mistyped, value_of
from yearclass.inputs.formats.tables.labels import role_of, squeezed
from yearclass.inputs.formats.tables.numbers import is_missing
from yearclass.inputs.formats.tables.reader import read_table
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.sheets import Sheet, cell_text
from yearclass.inputs.source import Source
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.wording import counted, spans

_HEADINGS = {"weights": ("weight", "weights", "poids"), "cvs": ("cv", "cvs")}


def listed_by_fleet(text: str) -> str | None:
    """`weights` or `cvs`, if the columns are just the fleet, the year, the age and that."""
    for line in text[:5000].split("\n"):
        headings = [squeezed(cell) for cell in re.split(r"[,;\s]+", line) if squeezed(cell)]
        for key, names in _HEADINGS.items():
            columns = {key if heading in names else role_of(heading) for heading in headings}
            if columns - {"age"} == {"fleet", "year", key}:
                return key
    return None


def read_by_fleet(path: Path, key: str, notes: Notes, encoding: str | None = None) -> dict[str, Matrix]:
    """A table with a column of fleets, or a file laid out as `survey.dat` is. `key` is `weights` or `cvs`."""
    source = Source.open(path, Choice(), encoding)
    notes.include(source.sheet.doubts)
    if source.sheet.heading and source.sheet.heading.kind == "tuning":
        return {fleet.name: replace(fleet.matrix, values=fleet.index) for fleet in source.fleets(notes)}
    table = None if source.is_lowestoft else _table(source, key, notes)
    if table is None or table.heading("fleet") is None:
        raise InputError(
            f"{at(source.sheet.source, table.header_line if table else 1)}: no column names the fleet. Give the "
            f"columns fleet, year, age and {_HEADINGS[key][0]}, or name the file in tuning.sam.fleets.<fleet>.{key}."
        )
    return {name: _matrix(part) for name, part in table.by_role("fleet").items()}


def read_for_one(path: Path, key: str, fleet: Fleet, notes: Notes, encoding: str | None) -> Matrix:
    """Years by ages in any layout, or bare numbers in the shape of the fleet's own."""
    source = Source.open(path, Choice(), encoding)
    sheet = source.sheet
    if bare := _bare_numbers(sheet, fleet, notes):
        return bare
    if sheet.heading and sheet.heading.kind == "tuning":
        matrices = read_by_fleet(path, key, notes, encoding)
    elif source.is_lowestoft:
        return source.matrix(notes)
    else:
        table = _table(source, key, notes, ages_expected=fleet.ages is not None)
        matrices = {name: _matrix(part) for name, part in (table.by_role("fleet") or {fleet.name: table}).items()}
    named = [matrix for name, matrix in matrices.items() if squeezed(name) == squeezed(fleet.name)]
    if not named and len(matrices) > 1:
        raise InputError(f"{sheet.source} has no fleet {fleet.name}, but {'; '.join(matrices)}. Rename one of them.")
    return named[0] if named else next(iter(matrices.values()))


def _table(source: Source, key: str, notes: Notes, *, ages_expected: bool = True) -> Table:
    table = read_table(
        source.sheet,
        notes,
        ages_expected=ages_expected,
        columns_chosen=True,
        data_headings=_HEADINGS["weights"] + _HEADINGS["cvs"],
    )
    columns = table.by_column()
    for heading, column in columns.items():
        if squeezed(heading) in _HEADINGS[key]:
            return column
    header = at(table.source, table.header_line)
    other = "cvs" if key == "weights" else "weights"
    if any(squeezed(heading) in _HEADINGS[other] for heading in columns):
        raise InputError(
            f"{header}: the file has a column of {_HEADINGS[other][0]}, but the settings give it as `{key}`. Give it "
            f"as `{other}`."
        )
    if table.layout in ("long", "series_by_year") and not all(role_of(heading) == "value" for heading in columns):
        raise InputError(f"{header}: no column is headed {_HEADINGS[key][0]}. Give the one to use that heading.")
    return table


def _matrix(table: Table) -> Matrix:
    """Cells may be left out, so the notes on gaps are not kept. Of the negative values only -1 stands for none."""
    for entry in table.entries:
        if not is_missing(entry.cell) and np.isnan(table.number(entry)) and cell_text(entry.cell) != "-1":
            raise InputError(
                f"{at(table.source, entry.line)}: `{cell_text(entry.cell)[:30]}` is negative. Give a positive number, "
                "or NA for none."
            )
    if table.has_ages and (ageless := [entry for entry in table.entries if not entry.age]):
        raise InputError(f"{at(table.source, ageless[0].line)}: this row has no age, though others do. Give it one.")
    return table.matrix(Notes())


def _bare_numbers(sheet: Sheet, fleet: Fleet, notes: Notes) -> Matrix | None:
    """As scripts read them with `read.table`. None if the file has a heading, or labels its rows."""
    lines = [Line(number, text) for number, text in enumerate(sheet.text.split("\n"), start=1)]
    lines = [line for line in lines if line.tokens]
    if not lines or not lines[0].is_numeric or sheet.heading:
        return None
    labels = [value_of(line.tokens[0]) for line in lines if line.is_numeric]
    if len(labels) > 2 and (np.diff(labels[1:]) == 1).all():
        return None
    shape = fleet.catch.shape
    for line in lines:
        if not line.is_numeric:
            raise mistyped(line, sheet.source)
        if (len(lines), len(line.tokens)) != shape:
            raise InputError(
                f"{at(sheet.source, line.number)}: {counted(len(lines), 'row')} of {counted(len(line.tokens), 'value')}"
                f" without years or ages, but {fleet.name} has {counted(shape[0], 'year')} ({spans(fleet.years)}) of "
                f"{shape[1]}. Give the same shape, or label the rows with years and the columns with ages."
            )
    notes.assume(
        Message(
            "{file} has no years or ages, so its rows and columns are taken to be those of {fleet}.",
            file=sheet.source,
            fleet=fleet.name,
        )
    )
    values = np.array([[value_of(token) for token in line.tokens] for line in lines])
    line_numbers = np.repeat([[line.number] for line in lines], shape[1], axis=1)
    return Matrix(sheet.source, fleet.years, fleet.ages, np.where(values < 0, np.nan, values), line_numbers)
