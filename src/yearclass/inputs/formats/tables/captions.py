"""The text around a table's values, which may say what they are and in which unit."""

from itertools import takewhile

from yearclass.inputs.formats.tables.grid import Row, rows_of
from yearclass.inputs.formats.tables.labels import without_unit
from yearclass.inputs.formats.tables.layout import Layout
from yearclass.inputs.sheets import Sheet

_MOST_LINES = 30


def captions_of(sheet: Sheet, layout: Layout, rows: list[Row]) -> tuple[str, ...]:
    """The nearest to the values first: headings, the corner, titles, notes below, and the sheet's and file's names."""
    header = layout.header
    labelled = [index for index, values in layout.values.items() if values.age or values.year]
    headings = [header.text(index) for index in labelled if without_unit(header.text(index)) != header.text(index)]
    keys = (layout.year_column, layout.age_column, layout.name_column)
    corners = [header.text(index) for index in keys if index is not None]

    lines = sheet.text.split("\n")
    titles = lines[: header.line - 1][::-1][:_MOST_LINES]
    below = lines[rows[-1].line :][:_MOST_LINES]
    notes = [line for line in below if sum(character.isalpha() for character in line) > sum(map(str.isdecimal, line))]
    free_text = [*_unit_row(sheet, layout, rows[0].line), *titles, *notes]
    return tuple(dict.fromkeys(filter(None, [*headings, *corners, *free_text, *names_of(sheet)])))


def names_of(sheet: Sheet) -> tuple[str, ...]:
    """A sheet called `1` states no unit, though a corner of 1 does."""
    return tuple(name for name in (sheet.name, sheet.path.stem) if not name.isdecimal())


def under_headings(sheet: Sheet, layout: Layout, first_line: int) -> dict[str, str]:
    """By each column's name, the text between its heading and its data, such as its own unit."""
    between = takewhile(lambda row: row.line < first_line, rows_of(sheet, layout.delimiter))
    rows = [row for row in between if row.line > layout.header.line]
    return {values.name: " ".join(row.text(index) for row in rows) for index, values in layout.values.items()}


def _unit_row(sheet: Sheet, layout: Layout, first_line: int) -> list[str]:
    """The text between the header and the data, if it is the same above every column of values."""
    found: list[str] = []
    for row in rows_of(sheet, layout.delimiter):
        if row.line >= first_line:
            break
        texts = {row.text(index) for index in layout.values} - {""}
        if row.line > layout.header.line and len(texts) <= 1:
            found += texts or [row.text(0)]
    return found
