"""ICES TAF's `surveytime.csv`: a column for each survey, with the start of its season above the end."""

from dataclasses import dataclass, replace

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.grid import Row, delimiters, rows_of
from yearclass.inputs.formats.tables.labels import role_of, squeezed
from yearclass.inputs.formats.tables.numbers import is_missing, is_number, readings
from yearclass.inputs.formats.workbooks import Cell
from yearclass.inputs.places import on_line
from yearclass.inputs.quantities import words_of
from yearclass.inputs.records import Fleet
from yearclass.inputs.sheets import Sheet, cell_text
from yearclass.messages import Message, sentences
from yearclass.notes import Notes

_LAYOUT = "Name the surveys in one row, with each one's start below its name, and its end below that."


@dataclass(frozen=True)
class SurveyTime:
    """In fractions of the year."""

    name: str
    start: float
    end: float
    place: Message


def read_survey_times(sheet: Sheet) -> list[SurveyTime]:
    """A table with the columns fleet, start and end is read too. A single time is both the start and the end."""
    headings, rows = _headings_and_rows(sheet)
    roles = [role_of(headings.text(column)) for column in range(headings.width)]
    times = _by_rows(sheet, roles, rows) if {"start", "end"} & set(roles) else _by_columns(sheet, headings, rows)
    names = [squeezed(time.name) for time in times]
    for time, name in zip(times, names, strict=True):
        if not name or names.count(name) > 1:
            raise InputError(f"{time.place}: each survey needs a name of its own. {_LAYOUT}")
    return times


def _headings_and_rows(sheet: Sheet) -> tuple[Row, list[Row]]:
    """Lines above the headings are titles, and text below the times is a note."""
    for delimiter in delimiters(sheet):
        rows = list(rows_of(sheet, delimiter))
        first = next((position for position in range(1, len(rows)) if rows[position].has_numbers), None)
        if first is not None:
            while not (rows[-1].has_numbers or is_missing(rows[-1].cell(0))):
                rows.pop()
            return rows[first - 1], rows[first:]
    raise InputError(f"{at(sheet.source, 1)}: no times of surveys were found. {_LAYOUT}")


def _by_rows(sheet: Sheet, roles: list[str | None], rows: list[Row]) -> list[SurveyTime]:
    columns = [roles.index(role) for role in ("start", "end") if role in roles]
    names = roles.index("fleet") if "fleet" in roles else 0
    if names in columns:
        raise InputError(f"{at(sheet.source, rows[0].line)}: this row names no survey. Add a column `fleet`.")
    for row in rows:
        _check_width(sheet, row, len(roles))
    return [_time(sheet, row.text(names), [(row, column) for column in columns]) for row in rows]


def _by_columns(sheet: Sheet, headings: Row, rows: list[Row]) -> list[SurveyTime]:
    if len(rows) > 2:
        raise InputError(f"{at(sheet.source, rows[2].line)}: a third row of times. {_LAYOUT}")
    if is_number(headings.cell(0)) and all(time <= 1 for time in readings(headings.cell(0)).values()):
        raise InputError(f"{at(sheet.source, headings.line)}: numbers where the surveys' names are due. {_LAYOUT}")
    for row in rows:
        _check_width(sheet, row, headings.width)
    # A column without a number holds remarks, or is of a survey whose season is not known.
    columns = [column for column in range(headings.width) if any(is_number(row.cell(column)) for row in rows)]
    if headings.text(0) == "":  # R's row numbers
        columns = [column for column in columns if column > 0]
    return [_time(sheet, headings.text(column), [(row, column) for row in rows]) for column in columns]


def _check_width(sheet: Sheet, row: Row, width: int) -> None:
    if row.width > width:
        raise InputError(f"{at(sheet.source, row.line)}: this row has more cells than there are headings. {_LAYOUT}")


def _time(sheet: Sheet, name: str, cells: list[tuple[Row, int]]) -> SurveyTime:
    times = [_fraction(row.cell(column), name, at(sheet.source, row.line)) for row, column in cells]
    place = on_line(sheet.source, cells[-1][0].line)
    if times[0] > times[-1]:
        raise InputError(f"{place}: {name} runs from {times[0]:g} to {times[-1]:g}. Give the start before the end.")
    return SurveyTime(name, times[0], times[-1], place)


def _fraction(cell: Cell, name: str, place: str) -> float:
    fractions = [value for value in readings(cell).values() if 0 <= value <= 1]
    if not fractions:
        raise InputError(
            f"{place}: the time of {name} is `{cell_text(cell)[:30]}`. Give a fraction of the year, between 0 and 1."
        )
    return fractions[0]


def with_survey_times(fleets: list[Fleet], times: list[SurveyTime], notes: Notes) -> list[Fleet]:
    """A season in a fleet's own file wins."""
    by_name = {fleet.name: fleet for fleet in fleets}
    for time in times:
        fleet = _fleet_of(time, list(by_name.values()), is_alone=len(times) == 1)
        if fleet is None:
            message = Message(
                "{place}: no fleet is called {name}, so its season is not used.", place=time.place, name=time.name
            )
            notes.warn(message, "data.seasons", severity="low")
        elif not fleet.timed:
            by_name[fleet.name] = replace(fleet, start=time.start, end=time.end, timed=True)
            message = Message(
                "{place} gives the season of {fleet}: {start:g} to {end:g}.",
                place=time.place,
                fleet=fleet.name,
                start=time.start,
                end=time.end,
            )
            if _is_named(fleet, time):
                notes.assume(message, "data.seasons")
            else:
                guess = Message("It is given for {name}, which is taken to be that fleet.", name=time.name)
                notes.warn(sentences(message, guess), "data.seasons")
        elif (fleet.start, fleet.end) != (time.start, time.end):
            message = Message(
                "{place} gives {fleet} another season than its own file, which is used.",
                place=time.place,
                fleet=fleet.name,
            )
            notes.warn(message, "data.seasons")
    return list(by_name.values())


def _fleet_of(time: SurveyTime, fleets: list[Fleet], *, is_alone: bool) -> Fleet | None:
    """By its name; or its name after a prefix, as in `survey_ibts1`; or as the only fleet, for the only season."""
    name = squeezed(time.name)
    matches = [fleet for fleet in fleets if squeezed(fleet.name) == name]
    if not matches:
        matches = [fleet for fleet in fleets if _is_named(fleet, time)]
    if not matches and is_alone:
        matches = fleets
    return matches[0] if len(matches) == 1 else None


def _is_named(fleet: Fleet, time: SurveyTime) -> bool:
    words = words_of(fleet.name)
    endings = ["".join(words[start:]) for start in range(len(words))]
    return squeezed(time.name) in (squeezed(fleet.name), *endings)
