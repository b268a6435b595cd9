"""The three kinds of Lowestoft file: data, tuning and index. docs/inputs.md describes them."""

import re
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.lowestoft.lines import Block, Line, header_integers, header_numbers, mistyped, numbered
from yearclass.inputs.records import MAX_FLEETS, Fleet, Matrix, age_range, year_range
from yearclass.inputs.tables.labels import role_of, year_of
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.wording import counted, named, spans

_FULL, _BY_AGE, _CONSTANT, _BY_YEAR = 1, 2, 3, 5
_MOST_MEMBERS = 200
_CENTURY_PIVOT = 40  # two-digit years from here on are in the 1900s


@dataclass(frozen=True)
class Heading:
    """What the first lines of a file say it is. `code` is a data file's type code."""

    kind: Literal["data", "tuning", "index"]
    title: str
    code: int | None = None


def read_heading(text: str) -> Heading | None:
    """None if this is no Lowestoft file."""
    title, lines = _title_and_body(text[:20_000])
    if len(lines) < 2 or not lines[0].is_numeric or not all(token.isdecimal() for token in lines[0].tokens[:2]):
        return None
    codes = [int(token[:9]) for token in lines[0].tokens[:2]]
    if len(codes) == 2:
        return Heading("data", title, codes[1]) if codes[0] < 10 and _has_data_header(title, lines) else None
    if codes[0] > 100:
        return Heading("tuning", title) if codes[0] < 1000 and len(lines) > 2 and len(lines[2].tokens) >= 2 else None
    return None if lines[1].is_numeric or codes[0] > 2 else Heading("index", title)


def _has_data_header(title: str, lines: list[Line]) -> bool:
    """A narrow table can start like a data file: `age,maturity` and then `1,0`."""

    def starts_with_year(line: Line) -> bool:
        return len(line.tokens[0]) >= 4 and line.tokens[0].isdecimal()

    if len(lines[1].tokens) == 2 and starts_with_year(lines[1]):
        return len(lines) < 3 or not starts_with_year(lines[2])
    heads_table = role_of(re.split(r"[,;\s]", title)[0]) in ("year", "age") or year_of(title[:5].strip(",; "))
    return (
        not heads_table and len(lines) > 3 and lines[1].is_numeric and lines[3].is_numeric and len(lines[3].tokens) == 1
    )


def read_index(text: str, source: str) -> list[Line]:
    """The lines that name a file. Rows of asterisks stand for files that were left out."""
    names = [Line(line.number, line.text.partition("#")[0].strip(' \t,;"')) for line in _title_and_body(text)[1][1:]]
    if len(names) > _MOST_MEMBERS:
        raise InputError(
            f"{at(source, names[_MOST_MEMBERS].number)}: past the limit of {_MOST_MEMBERS} files. List only the "
            "stock's."
        )
    return [line for line in names if line.text.strip("*")]


def read_matrix(text: str, source: str, notes: Notes) -> Matrix:
    lines = _title_and_body(text)[1]
    if len(lines) < 5:
        raise InputError(
            f"{at(source, lines[-1].number if lines else 1)}: the file ends before its data. A Lowestoft file has "
            "a title, two codes, the years, the ages and a format code, and then the values."
        )
    header_integers(lines[0], 2, "the sex code and the type code", source)
    years = _years(lines[1], source, notes)
    first_age, last_age = header_integers(lines[2], 2, "the first and last age", source)
    (layout,) = header_integers(lines[3], 1, "the data format code", source)
    if layout not in (_FULL, _BY_AGE, _CONSTANT, _BY_YEAR) or (lines[3].is_numeric and len(lines[3].tokens) > 1):
        raise InputError(
            f"{at(source, lines[3].number)}: `{lines[3].text.strip()[:30]}` is not a data format code. Write 1 (a row "
            "a year), 2 (one row for all years), 3 (one value) or 5 (one value a year)."
        )
    ages = None if layout == _BY_YEAR else age_range(first_age, last_age, source, lines[2].number)
    by_age = ages if layout in (_FULL, _BY_AGE) else None
    block = Block(
        source,
        width=1 if by_age is None else len(by_age),
        columns="one value" if by_age is None else named("age", by_age),
        years=years if layout in (_FULL, _BY_YEAR) else None,
    )
    rows, starts = block.rows(_data_lines(lines[4:], block), notes)
    rows, starts = _one_row_a_year(rows, starts, block, notes)
    shape = (len(years), 1 if ages is None else len(ages))
    values = np.broadcast_to(block.values(rows, starts, notes), shape)
    line_numbers = np.broadcast_to(np.array(starts)[:, None], shape)
    return Matrix(source, years, ages, values.copy(), line_numbers.copy(), header_line=lines[1].number)


def _data_lines(lines: list[Line], block: Block) -> list[Line]:
    """The rows of numbers, without the free text that may follow them."""
    data = list(takewhile(lambda line: line.is_numeric, lines))
    if len(data) < len(lines):
        note, later = lines[len(data)], lines[len(data) + 1 :]
        expected = 1 if block.years is None else len(block.years)
        rows_resume = any(line.is_numeric and len(line.tokens) == len(data[0].tokens) for line in later[:1] if data)
        if len(data) < expected or (rows_resume and len(note.tokens) == len(data[0].tokens) > 1):
            raise mistyped(note, block.source)
    return data


def _one_row_a_year(
    rows: list[list[str]], starts: list[int], block: Block, notes: Notes
) -> tuple[list[list[str]], list[int]]:
    expected = 1 if block.years is None else len(block.years)
    if len(rows) == expected:
        return rows, starts
    wanted = "one row" if block.years is None else f"{counted(expected, 'year')} ({spans(block.years)})"
    mismatch = f"{counted(len(rows), 'row')}, but the header gives {wanted}"
    if len(rows) < expected or any(row != rows[0] for row in rows):
        raise InputError(
            f"{at(block.source, starts[min(expected, len(rows) - 1)])}: {mismatch}, so the rows cannot be dated. "
            f"Correct the header, or {'add the missing' if len(rows) < expected else 'remove the stray'} rows."
        )
    notes.repair(f"{block.source}: {mismatch}. All rows are the same, so the surplus was ignored.")
    return rows[:expected], starts[:expected]


def read_fleets(text: str, source: str, notes: Notes) -> list[Fleet]:
    lines = _title_and_body(text)[1]
    if not lines:
        raise InputError(f"{at(source, 1)}: the file holds no fleets. Add them, or leave the file out.")
    (code,) = header_integers(lines[0], 1, "100 plus the number of fleets", source)
    declared = code - 100 if 100 < code < 200 else None
    if declared is None:
        notes.repair(f"{at(source, lines[0].number)}: {code} is not 100 plus a count, so every fleet was read.")
    fleets: list[Fleet] = []
    rest = lines[1:]
    while _starts_fleet(rest) or len(fleets) < (declared or 1):
        if len(fleets) == declared:
            notes.warn(
                f"{at(source, rest[0].number)}: line {lines[0].number} declares {counted(declared, 'fleet')}, so "
                f"`{_name(rest[0])}` and any later fleet were not read."
            )
            break
        if len(rest) < 5:
            raise InputError(
                f"{at(source, lines[-1].number)}: the file ends after {counted(len(fleets), 'whole fleet')}, but "
                f"line {lines[0].number} is {code}. Add the missing fleet, or correct that line."
            )
        if len(fleets) == MAX_FLEETS:
            raise InputError(f"{at(source, rest[0].number)}: the limit is {MAX_FLEETS} fleets. Remove some.")
        fleet, rest = _read_fleet(rest, source, notes)
        fleets.append(fleet)
    else:
        if stray := next((line for line in rest if line.is_numeric and len(line.tokens) > 1), None):
            raise InputError(
                f"{at(source, stray.number)}: numbers after the last fleet. Give them a fleet's name and header, "
                "or start each line with #."
            )
    return fleets


def _starts_fleet(lines: list[Line]) -> bool:
    return len(lines) > 2 and [line.is_numeric and len(line.tokens) for line in lines[1:2]] == [2]


def _name(line: Line) -> str:
    return " ".join(line.text.replace('"', "").strip(" \t,;").split())


def _read_fleet(lines: list[Line], source: str, notes: Notes) -> tuple[Fleet, list[Line]]:
    name = _name(lines[0])
    if lines[0].is_numeric and len(lines[0].tokens) > 1:
        raise InputError(f"{at(source, lines[0].number)}: numbers where a fleet's name is due. Add the name.")
    years = _years(lines[1], source, notes)
    start, end = header_numbers(lines[2], 4, "two codes, then the start and end of fishing", source)[2:]
    if not 0 <= start <= end <= 1:
        raise InputError(
            f"{at(source, lines[2].number)}: {name} fishes from {start:g} to {end:g}. Give the start and then "
            "the end as fractions of the year, between 0 and 1."
        )
    first_age, last_age = header_integers(lines[3], 2, "the first and last age", source)
    ages = None if first_age == last_age == -1 else age_range(first_age, last_age, source, lines[3].number)
    columns = "effort and " + ("a biomass" if ages is None else named("age", ages))
    block = Block(source, 1 + (1 if ages is None else len(ages)), columns, years)

    # A row has at least two values, so a lone number above a header is a fleet's name.
    body = lines[4:]
    count = next(
        (
            i
            for i, line in enumerate(body)
            if not line.is_numeric or (i >= len(years) and len(line.tokens) == 1 and _starts_fleet(body[i : i + 3]))
        ),
        len(body),
    )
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


def _is_name(line: Line, block: Block) -> bool:
    return len(line.tokens) < block.width or not Line(0, line.tokens[0]).is_numeric


def _years(line: Line, source: str, notes: Notes) -> IntArray:
    first, last = header_integers(line, 2, "the first and last year", source)
    if 0 <= first < 100 and 0 <= last < 100:
        first, last = (year + (1900 if year >= _CENTURY_PIVOT else 2000) for year in (first, last))
        notes.warn(f"{at(source, line.number)}: the two-digit years were taken to be {first} and {last}.")
    return year_range(first, last, source, line.number)


def _title_and_body(text: str) -> tuple[str, list[Line]]:
    """Line 1 is the title, even if empty. Blank lines and comments below it are dropped."""
    first, *rest = numbered(text)
    return _name(first), [line for line in rest if line.tokens]
