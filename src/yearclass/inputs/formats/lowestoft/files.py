"""A Lowestoft data file, as a matrix."""

from itertools import takewhile

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.block import Block
from yearclass.inputs.formats.lowestoft.header import header_years
from yearclass.inputs.formats.lowestoft.lines import Line, header_integers, mistyped, title_and_body
from yearclass.inputs.formats.tables.lengths import refuse_by_title
from yearclass.inputs.places import on_line
from yearclass.inputs.records import Matrix, age_range
from yearclass.messages import Message, named_ages, plural, sentences
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes

_FULL, _BY_AGE, _CONSTANT, _BY_YEAR = 1, 2, 3, 5


def read_matrix(text: str, source: str, notes: Notes) -> Matrix:
    title, lines = title_and_body(text)
    if len(lines) < 5:
        raise InputError(
            f"{at(source, lines[-1].number if lines else 1)}: the file ends before its data. A Lowestoft file has "
            "a title, two codes, the years, the ages and a format code, and then the values."
        )
    header_integers(lines[0], 2, "the sex code and the type code", source)
    years = header_years(lines[1], source, notes)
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
        columns=Message("one value") if by_age is None else named_ages(by_age),
        years=years if layout in (_FULL, _BY_YEAR) else None,
    )
    rows, starts = block.rows(_data_lines(lines[4:], block), notes)
    rows, starts = _one_row_a_year(rows, starts, block, notes)
    shape = (len(years), 1 if ages is None else len(ages))
    values = np.broadcast_to(block.values(rows, starts, notes), shape)
    line_numbers = np.broadcast_to(np.array(starts)[:, None], shape)
    refuse_by_title([title], [] if by_age is None else by_age.tolist(), source, 1)
    comments = [line.partition("#")[2] for line in text.split("\n")[1 : lines[4].number - 1]]
    captions = (title, *filter(None, comments))
    return Matrix(source, years, ages, values.copy(), line_numbers.copy(), False, lines[1].number, captions=captions)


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
    mismatch = _row_mismatch(len(rows), block.years)
    if len(rows) < expected or any(row != rows[0] for row in rows):
        # A message, since a note quotes it when the file is one of terminal F.
        place = on_line(block.source, starts[min(expected, len(rows) - 1)])
        problem = Message("{place}: {mismatch}, so the rows cannot be dated.", place=place, mismatch=mismatch)
        if len(rows) < expected:
            raise InputError(sentences(problem, Message("Correct the header, or add the missing rows.")))
        raise InputError(sentences(problem, Message("Correct the header, or remove the stray rows.")))
    notes.repair(
        Message(
            "{file}: {mismatch}. All rows are the same, so the surplus was ignored.",
            file=block.source,
            mismatch=mismatch,
        )
    )
    return rows[:expected], starts[:expected]


def _row_mismatch(rows: int, years: IntArray | None) -> Message:
    if years is None:
        return Message("{count} rows, but the header gives one row", count=rows)
    dated = plural("{count} year ({years:spans})", "{count} years ({years:spans})", count=len(years), years=years)
    return plural(
        "{count} row, but the header gives {years}",
        "{count} rows, but the header gives {years}",
        count=rows,
        years=dated,
    )
