"""A VPA-2BOX data file: a few lines of sizes, then sections that each end with a line starting -1."""

import re
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.free_format import Block, Line, whole
from yearclass.inputs.records import MAX_AGE, MAX_COLUMNS, age_range, year_range
from yearclass.messages import Message
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes

_COMMENT = re.compile(r"[#!*]|-(?![0-9.])")
_HEADER = ("years", "ages", "number of indices", "month of spawning", "maturity", "stock's title")
_SECTIONS = (
    "catches",
    "specifications of the indices",
    "values of the indices",
    "selectivities of the indices",
    "weights of the indices",
    "weights of spawners",
)


@dataclass(frozen=True)
class Contents:
    """Those of the first stock. `ages` are the columns of its tables, and `rest` is the lines of a second stock."""

    source: str
    years: IntArray
    ages: IntArray
    plus_group: int
    n_indices: int
    spawning: Line
    maturity: Line
    title: str
    catches: list[Line]
    specifications: list[Line]
    index_values: list[Line]
    selectivities: list[Line]
    index_weights: list[Line]
    spawner_weights: list[Line]
    rest: list[Line]


def data_lines(lines: list[Line]) -> list[Line]:
    """A line that starts with @ ends the file."""
    kept = []
    for line in lines:
        if line.text.startswith("@"):
            break
        if not _COMMENT.match(line.text):
            kept.append(line)
    return kept


def quoted(text: str) -> str:
    """The words between quotes. Spreadsheets drop the first quote."""
    found = re.match(r"""\s*(?:'([^']*)|"([^"]*)|([^'"]*))""", text)
    assert found
    return " ".join((found[1] or found[2] or found[3] or "").split())


def leading(line: Line, count: int, what: str, source: str) -> list[float]:
    if len(line.values) < count:
        raise InputError(
            f"{at(source, line.number)}: this line should start with {count} numbers, as {what}, but has "
            f"{len(line.values)}. Correct it; write decimals with a point, and only blanks between values."
        )
    return line.values[:count]


def read_contents(source: str, all_lines: list[Line]) -> Contents:
    lines = data_lines(all_lines)
    end = at(source, all_lines[-1].number)
    if len(lines) < len(_HEADER):
        raise InputError(f"{end}: this VPA-2BOX file ends before the {_HEADER[len(lines)]}. Use the whole file.")
    of_years, of_ages, of_indices, spawning, maturity, title = lines[: len(_HEADER)]
    first_year, last_year = _wholes(of_years, 2, range(10_000), "the first and last year", source)
    first_age, last_age, plus_group = _wholes(of_ages, 3, range(MAX_AGE + 1), "the first, last and plus age", source)
    (n_indices,) = _wholes(of_indices, 1, range(MAX_COLUMNS + 1), "the number of indices", source)
    if first_year >= last_year or first_age >= min(last_age, plus_group):
        line = of_years if first_year >= last_year else of_ages
        raise InputError(
            f"{at(source, line.number)}: at least two years and two ages are needed. Give the first first."
        )
    if len(title.values) > 3:
        raise InputError(
            f"{at(source, title.number)}: the stock's title should be here, in quotes, after one line each for the "
            "years, ages, number of indices, month of spawning and maturity. Add the missing line."
        )

    sections: list[list[Line]] = [[]]
    for line in lines[len(_HEADER) :]:
        if line.values[:1] == [-1] and len(sections) <= len(_SECTIONS):
            sections.append([])
        else:
            sections[-1].append(line)
    if len(sections) <= len(_SECTIONS):
        raise InputError(
            f"{end}: the file ends in the {_SECTIONS[len(sections) - 1]}. End each of its {len(_SECTIONS)} sections, "
            "even an empty one, with a line that starts with -1."
        )
    years = year_range(first_year, last_year, source, of_years.number)
    ages = age_range(first_age, last_age, source, of_ages.number)
    name = quoted(title.text) if re.search("['\"]", title.text) else title.words[0]
    return Contents(source, years, ages, plus_group, n_indices, spawning, maturity, name, *sections)


def _wholes(line: Line, count: int, allowed: range, what: str, source: str) -> list[int]:
    values = leading(line, count, what, source)
    return [whole(value, allowed, f"one of {what}", at(source, line.number)) for value in values]


def by_year(rows: list[Line], contents: Contents, what: str, notes: Notes) -> Block:
    """Each row has its year and then one value an age."""
    source, years, n_ages = contents.source, contents.years, len(contents.ages)
    values = np.full((len(years), n_ages), np.nan)
    lines = np.zeros(values.shape, dtype=np.int64)
    outside = []
    for row in rows:
        place = at(source, row.number)
        written, *at_age = leading(row, 1 + n_ages, f"the year and the {what} at each age", source)
        year = whole(written, range(10_000), "the year", place)
        if len(row.values) != len(rows[0].values):
            raise InputError(
                f"{place}: this row has {len(row.values)} numbers, but line {rows[0].number} has "
                f"{len(rows[0].values)}. Give each its year and {n_ages} values."
            )
        if year not in years:
            outside.append(year)
            continue
        position = year - years[0]
        if lines[position, 0]:
            raise InputError(f"{place}: {year} is on line {lines[position, 0]} too. Correct the year of one.")
        values[position], lines[position] = at_age, row.number
    if not lines.all():
        raise InputError(
            f"{at(source, rows[-1].number if rows else None)}: the {what} of {years[lines[:, 0] == 0][0]} has no row. "
            "Add it, or correct the first and last year at the top of the file."
        )
    if len(rows[0].values) > 1 + n_ages:
        message = Message(
            "{place}: each row has more values than the file's {count} ages. The first are read.",
            place=at(source, rows[0].number),
            count=n_ages,
        )
        notes.warn(message)
    warn_of_other_years(outside, source, notes)
    return Block(values, lines)


def warn_of_other_years(years: list[int], source: str, notes: Notes) -> None:
    if years:
        notes.warn(
            Message(
                "{file} has rows for {years:spans}, outside the first and last year that it states. They are not used.",
                file=source,
                years=years,
            )
        )
