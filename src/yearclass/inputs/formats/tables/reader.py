"""Reads a sheet's rows into a Table, by the layout of its header."""

from collections.abc import Collection

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.caveats import DOUBTFUL_READING
from yearclass.inputs.formats.tables.body import data_rows
from yearclass.inputs.formats.tables.captions import captions_of, under_headings
from yearclass.inputs.formats.tables.doubts import note_numbered_labels, note_split_years
from yearclass.inputs.formats.tables.entries import Entry
from yearclass.inputs.formats.tables.grid import CELLS, SPACES, Row
from yearclass.inputs.formats.tables.labels import (
    AgeLabel,
    age_of,
    is_age_range,
    is_all_ages,
    is_bare_plus,
    is_summary,
    role_of,
    year_of,
)
from yearclass.inputs.formats.tables.layout import Layout, find_layout
from yearclass.inputs.formats.tables.lengths import refuse_by_title
from yearclass.inputs.formats.tables.numbers import decimal_mark, is_missing, readings
from yearclass.inputs.formats.tables.series import Reading, are_spans, span_of
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.places import on_line, on_lines
from yearclass.inputs.records import MAX_COLUMNS, MAX_FLEETS, MAX_TABLE_CELLS, MAX_TABLE_VALUES, year_range
from yearclass.inputs.sheets import Sheet
from yearclass.messages import Message, in_context, plural
from yearclass.notes import Notes
from yearclass.wording import counted


def read_table(
    sheet: Sheet,
    notes: Notes,
    *,
    ages_expected: bool = True,
    reading: Reading | None = None,
    columns_chosen: bool = False,
    data_headings: Collection[str] = (),
) -> Table:
    """A user who has `columns_chosen` need not be told that the others are ignored.

    A `reading` says more exactly than `ages_expected` how to take labels with numbers in them.
    """
    reading = reading or ("at_age" if ages_expected else "yearly")
    source = sheet.source
    if max(map(sheet.text.count, ",;\t| ")) > MAX_TABLE_CELLS:
        raise InputError(f"{source} is past the limit of {MAX_TABLE_CELLS} cells. Keep only what this stock needs.")
    layout = find_layout(sheet, reading, data_headings)
    header = layout.header
    keys = (layout.year_column, layout.age_column, layout.name_column)
    others = {
        index: header.text(index) for index in range(header.width) if index not in layout.values and index not in keys
    }
    rows = data_rows(sheet, layout, notes)
    _check_size(rows, layout, source)
    _check_other_columns(others, rows, layout, source, Notes() if columns_chosen else notes)
    _check_unknown_headings(rows, layout, others, source)

    entries = _entries(rows, layout, others, _rows_of_spans(rows, layout, reading), source)
    captions = captions_of(sheet, layout, rows)
    if reading != "ages" and "age" not in map(role_of, captions):
        refuse_by_title(captions, [entry.age.age for entry in entries if entry.age], source, header.line)
    note_split_years(rows, layout, source, notes)
    note_numbered_labels(rows, layout, reading, captions, source, Notes() if columns_chosen else notes)
    _check_short_rows(rows, layout, source, notes)
    beside = [index for index, heading in others.items() if role_of(heading) in ("effort", "start", "end")]
    mark = decimal_mark((row.cell(index) for row in rows for index in (*layout.values, *beside)), layout.delimiter)
    subheadings = under_headings(sheet, layout, rows[0].line) if layout.kind == "series_by_year" else {}
    return Table(source, layout.kind, header.line, entries, mark, captions=captions, subheadings=subheadings)


def _rows_of_spans(rows: list[Row], layout: Layout, reading: Reading) -> set[int]:
    """The lines of each fleet whose every age is a range, such as `3-6`, which makes it a series without ages."""
    if layout.age_column is None or reading not in ("indices", "names"):
        return set()
    header = layout.header
    fleet = next((index for index in range(header.width) if role_of(header.text(index)) == "fleet"), None)
    by_fleet: dict[str, list[Row]] = {}
    for row in rows:
        by_fleet.setdefault("" if fleet in (None, layout.year_column) else row.text(fleet or 0), []).append(row)
    lines = set()
    for of_fleet in by_fleet.values():
        labels = [row.text(layout.age_column) for row in of_fleet]
        if are_spans(labels) and all(map(span_of, set(labels))):
            lines |= {row.line for row in of_fleet}
    return lines


def _check_unknown_headings(rows: list[Row], layout: Layout, others: dict[int, str], source: str) -> None:
    """A long table whose column of ages has an unknown heading would pass for series with repeated years."""
    if layout.kind != "series_by_year" or layout.year_column is None or len(layout.values) < 2:
        return
    labels = [tuple(row.text(index) for index in (layout.year_column, *others)) for row in rows]
    if len(set(labels)) > 0.75 * len(rows):
        return
    for index, values in layout.values.items():
        cells = [row.text(index) for row in rows]
        tells_rows_apart = len(set(zip(labels, cells, strict=True))) == len(rows) and len(set(cells)) < len(rows)
        if tells_rows_apart and all(map(age_of, cells)):
            raise InputError(
                f"{at(source, layout.header.line)}: each year has several rows, which differ in the column "
                f"`{values.name[:30]}`, but that heading is not known. If it holds ages, head it `age`; the others are "
                "`year` and `value`."
            )


def _entries(rows: list[Row], layout: Layout, others: dict[int, str], spans: set[int], source: str) -> list[Entry]:
    """`others` are the headings of the columns that hold neither data, years nor ages.

    On the lines of `spans`, the age is the name of a series.
    """
    entries: list[Entry] = []
    problems = Problems()
    oldest = _oldest_numbered_age(rows, layout)
    for row in rows:
        with problems.gather():
            _check_width(row, layout, source)
            year = _year(row, layout, source)
            age = None if row.line in spans else _age(row, layout, oldest, source)
            labels = {heading: row.cell(index) for index, heading in others.items() if heading}
            name_column = layout.age_column if row.line in spans else layout.name_column
            name = "" if name_column is None else row.text(name_column)
            entries += [
                Entry(row.line, values.year or year, values.age or age, name or values.name, row.cell(index), labels)
                for index, values in layout.values.items()
            ]
        if problems.enough:
            break
    problems.raise_any()
    return entries


def _oldest_numbered_age(rows: list[Row], layout: Layout) -> int | None:
    if layout.age_column is None:
        return None
    labels = {row.text(layout.age_column) for row in rows}
    return max((label.age for label in map(age_of, labels) if label), default=None)


def _check_short_rows(rows: list[Row], layout: Layout, source: str, notes: Notes) -> None:
    short = [row.line for row in rows if len(row.cells) <= max(layout.values)]
    if short and layout.delimiter != CELLS:
        notes.warn(
            Message(
                "{place}: fewer cells than the header. Those cut off at the end are taken as missing; if one was "
                "dropped earlier in a row, the rest are shifted.",
                place=on_lines(source, short),
            ),
            plain=DOUBTFUL_READING,
        )


def _check_size(rows: list[Row], layout: Layout, source: str) -> None:
    """Before any cell is parsed, so that refusing is quick."""
    header = layout.header
    fleet = next((index for index in range(header.width) if role_of(header.text(index)) == "fleet"), layout.name_column)
    series = {values.name for values in layout.values.values()}
    if fleet is not None and fleet != layout.year_column:
        series = {row.text(fleet) for row in rows}
    for count, limit, what in (
        (header.width, MAX_COLUMNS, "columns"),
        (len(series), MAX_FLEETS, "fleets or series"),
        (len(rows) * len(layout.values), MAX_TABLE_VALUES, "values"),
    ):
        if count > limit:
            raise InputError(
                f"{at(source, header.line)}: {count} {what} is past the limit of {limit}. Keep only the stock's."
            )
    dated = {values.year: header.line for values in layout.values.values() if values.year}
    if layout.year_column is not None:
        dated = {year: row.line for row in rows if (year := year_of(row.text(layout.year_column)))}
    if dated:
        year_range(min(dated), max(dated), source, dated[max(dated)])


def _check_other_columns(others: dict[int, str], rows: list[Row], layout: Layout, source: str, notes: Notes) -> None:
    """A column among the years or ages whose heading was not understood would otherwise be lost."""
    ignored = {}
    first_key = min(index for index in (layout.year_column, layout.age_column, *layout.values) if index is not None)
    wide = layout.kind.startswith("wide")
    for index, heading in others.items():
        numeric = any(readings(row.cell(index)) for row in rows)
        if not numeric or role_of(heading) or (not heading and index < first_key):
            continue
        if wide and not is_summary(heading) and (heading[:1].isdecimal() or is_age_range(heading) or not heading):
            raise InputError(
                f"{at(source, layout.header.line)}: column {index + 1} holds numbers, but its heading `{heading[:30]}` "
                "is neither one age nor one year. Correct the heading, or remove the column. If each "
                "column is an index of its own, list the file in the settings with `labels: names`."
            )
        ignored[index] = heading
    if not ignored:
        return
    message = plural(
        "{place}: not read as data: the column {columns:and}.",
        "{place}: not read as data: the columns {columns:and}.",
        count=len(ignored),
        place=on_line(source, layout.header.line),
        columns=[_column_name(index, heading) for index, heading in ignored.items()],
    )
    if all(map(is_summary, ignored.values())):
        notes.repair(message)
    else:
        notes.warn(message, severity="low")


def _column_name(index: int, heading: str) -> Message:
    if heading:
        return in_context("column", "{heading}", heading=heading)
    return in_context("column", "number {number}", number=index + 1)


def _check_width(row: Row, layout: Layout, source: str) -> None:
    width = layout.header.width
    stray = any(map(readings, row.cells[width:]))
    if stray or (layout.delimiter == SPACES and row.width != width):
        hint = ", and put quotes around any number with a comma in it" if layout.delimiter == "," else ""
        raise InputError(
            f"{at(source, row.line)}: {counted(row.width, 'cell')}, but the header has {width}. Give the row one cell "
            f"a column{hint}."
        )


def _year(row: Row, layout: Layout, source: str) -> int | None:
    if layout.year_column is None:
        return None
    label = row.text(layout.year_column)
    if year := year_of(label):
        return year
    raise InputError(
        f"{at(source, row.line)}: {_shown(label)} is not a year. Give each row its four-digit year, and keep one table "
        "to a file or sheet."
    )


def _age(row: Row, layout: Layout, oldest: int | None, source: str) -> AgeLabel | None:
    if layout.age_column is None:
        return None
    label = row.text(layout.age_column)
    if is_all_ages(label) or (is_missing(label) and layout.kind == "long"):
        return None
    if is_bare_plus(label) and oldest is not None:
        return AgeLabel(oldest + 1, True, "")
    if age := age_of(label):
        return age
    raise InputError(
        f"{at(source, row.line)}: {_shown(label)} is not an age. Give each row one whole age, such as 3 or 10+, and "
        "keep one table to a file or sheet."
    )


def _shown(label: str) -> str:
    return f"`{label[:30]}`" if label else "an empty cell"
