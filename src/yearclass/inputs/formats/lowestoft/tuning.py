"""The Lowestoft tuning file. docs/reference/inputs.md describes it."""

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.block import Block
from yearclass.inputs.formats.lowestoft.header import header_years
from yearclass.inputs.formats.lowestoft.lines import (
    Line,
    header_integers,
    header_numbers,
    line_as_name,
    mistyped,
    title_and_body,
)
from yearclass.inputs.places import on_line
from yearclass.inputs.records import MAX_FLEETS, Fleet, age_range
from yearclass.messages import Message, named_ages, plural
from yearclass.notes import Notes
from yearclass.wording import counted, spans


def read_fleets(text: str, source: str, notes: Notes, *, every_fleet: bool = False) -> list[Fleet]:
    """With `every_fleet`, a wrong count of them is only noted. SAM's users often leave it as it was."""
    lines = title_and_body(text)[1]
    if not lines:
        raise InputError(f"{at(source, 1)}: the file holds no fleets. Add them, or leave the file out.")
    (code,) = header_integers(lines[0], 1, "100 plus the number of fleets", source)
    declared = code - 100 if 100 < code < 200 else None
    if declared is None:
        notes.repair(
            Message(
                "{place}: {code} is not 100 plus a count, so every fleet was read.",
                place=on_line(source, lines[0].number),
                code=code,
            )
        )
    fleets: list[Fleet] = []
    rest = lines[1:]
    while _starts_fleet(rest) or len(fleets) < (declared or 1):
        if every_fleet and fleets and not rest:
            break
        if len(fleets) == declared and not every_fleet:
            notes.warn(_undeclared_fleet(rest[0], lines[0], len(fleets), source))
            return fleets
        if len(rest) < 5:
            raise InputError(
                f"{at(source, lines[-1].number)}: the file ends after {counted(len(fleets), 'whole fleet')}, but "
                f"line {lines[0].number} is {code}. Add the missing fleet, or correct that line."
            )
        if len(fleets) == MAX_FLEETS:
            raise InputError(f"{at(source, rest[0].number)}: the limit is {MAX_FLEETS} fleets. Remove some.")
        fleet, rest = _read_fleet(rest, source, notes)
        fleets.append(fleet)
    if stray := next((line for line in rest if line.is_numeric and len(line.tokens) > 1), None):
        raise InputError(
            f"{at(source, stray.number)}: numbers after the last fleet. Give them a fleet's name and header, "
            "or start each line with #."
        )
    if declared not in (None, len(fleets)):
        notes.warn(
            Message(
                "{place}: the count of fleets is {declared}, but the file has {found}. All were read.",
                place=on_line(source, lines[0].number),
                declared=declared,
                found=len(fleets),
            )
        )
    return fleets


def _undeclared_fleet(name: Line, declaration: Line, declared: int, source: str) -> Message:
    return plural(
        "{place}: line {line} declares {count} fleet, so `{fleet}` and any later fleet were not read.",
        "{place}: line {line} declares {count} fleets, so `{fleet}` and any later fleet were not read.",
        count=declared,
        place=on_line(source, name.number),
        line=declaration.number,
        fleet=line_as_name(name),
    )


def _starts_fleet(lines: list[Line]) -> bool:
    """Whether a name is followed by two years."""
    return len(lines) > 2 and lines[1].is_numeric and len(lines[1].tokens) == 2


def _read_fleet(lines: list[Line], source: str, notes: Notes) -> tuple[Fleet, list[Line]]:
    name = line_as_name(lines[0])
    if lines[0].is_numeric and len(lines[0].tokens) > 1:
        raise InputError(f"{at(source, lines[0].number)}: numbers where a fleet's name is due. Add the name.")
    years = header_years(lines[1], source, notes)
    start, end = header_numbers(lines[2], 4, "two codes, then the start and end of fishing", source)[2:]
    if not 0 <= start <= end <= 1:
        raise InputError(
            f"{at(source, lines[2].number)}: {name} fishes from {start:g} to {end:g}. Give the start and then "
            "the end as fractions of the year, between 0 and 1."
        )
    first_age, last_age = header_integers(lines[3], 2, "the first and last age", source)
    ages = None if first_age < 0 else age_range(first_age, last_age, source, lines[3].number)
    if ages is None:
        block = Block(source, 2, Message("effort and a biomass"), years)
    else:
        block = Block(source, 1 + len(ages), Message("effort and {ages}", ages=named_ages(ages)), years)

    body = lines[4:]
    count = _lines_of_data(body, len(years))
    if count < min(len(years), len(body)) and (count == 0 or not _is_name(body[count], block)):
        raise mistyped(body[count], source)
    rows, starts = block.rows(body[:count], notes) if count else ([], [lines[3].number])
    if len(rows) != len(years):
        raise InputError(
            f"{at(source, starts[min(len(years), len(starts) - 1)])}: {name} has {counted(len(rows), 'row')}, but "
            f"its header gives {counted(len(years), 'year')} ({spans(years)}). Correct the header, or keep one "
            "row a year, with NA where there are no data."
        )
    values = block.values(rows, starts, notes)
    line_numbers = np.repeat(np.array(starts)[:, None], block.width - 1, axis=1)
    return Fleet(name, years, ages, start, end, values[:, 0], values[:, 1:], source, line_numbers), body[count:]


def _lines_of_data(body: list[Line], n_years: int) -> int:
    """A row has at least two values, so a lone number above a header is the next fleet's name."""
    for position, line in enumerate(body):
        lone_number = position >= n_years and len(line.tokens) == 1
        if not line.is_numeric or (lone_number and _starts_fleet(body[position : position + 3])):
            return position
    return len(body)


def _is_name(line: Line, block: Block) -> bool:
    return len(line.tokens) < block.width or not Line(0, line.tokens[0]).is_numeric
