"""ICA's file of biomass indices, which herring groups keep beside a Lowestoft suite.

Below a title come the numbers of indices and of years, the headings `'YEAR' 'VPA' 'NAME' ...`, and one row a year.
The VPA column is a placeholder.
"""

import re
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.files import as_text, decoded
from yearclass.inputs.formats.bundle import Bundle, Format, Part
from yearclass.inputs.formats.lowestoft.lines import (
    COMMA_NUMBER,
    Line,
    header_integers,
    is_value,
    line_as_title,
    mistyped,
    numbered,
    value_of,
)
from yearclass.inputs.formats.tables.labels import FIRST_YEAR, LAST_YEAR
from yearclass.inputs.places import on_line
from yearclass.inputs.records import MAX_FLEETS, Fleet, Follows, year_range
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.wording import counted

_START = 4000  # bytes, which hold the headings
_HEADINGS = re.compile(r"""[\s,;]*['"]*year['"]*[\s,;]+['"]*vpa['"]*([\s,;]|$)""", re.IGNORECASE)
_NAME = re.compile(r"""['"]+([^'"]*)['"]+|([^\s,;'"]+)""")
_PLACEHOLDER_NAME = re.compile(r"index ?[0-9]*", re.IGNORECASE)


def _claims(content: bytes, path: Path) -> bool:
    """A table may have such headings too, but no line of counts above them."""
    lines = [line for line in numbered(re.sub(r"\r\n?", "\n", decoded(content[:_START]))) if line.tokens]
    position = _headings_at(lines)
    return position is not None and position > 0 and is_value(lines[position - 1].tokens[0].lstrip("\ufeff"))


def _headings_at(lines: list[Line]) -> int | None:
    return next((position for position, line in enumerate(lines[:8]) if _HEADINGS.match(line.text)), None)


def _read(content: bytes, path: Path) -> Bundle:
    source, notes = path.as_posix(), Notes()
    lines = [line for line in numbered(as_text(content, path)) if line.tokens]
    position = _headings_at(lines)
    if not position:
        raise InputError(f"{at(source, 1)}: expected a title, the counts, and 'YEAR' 'VPA'. Correct the header.")
    counts, headings = lines[position - 1 : position + 1]
    n_indices, n_years = header_integers(counts, 2, "the number of indices and the number of years", source)
    title = line_as_title(lines[0]) if position > 1 else ""
    names = _names(headings, title or path.stem, source)
    if len(names) != n_indices:
        raise InputError(
            f"{at(source, counts.number)}: the number of indices is {n_indices}, but line {headings.number} names "
            f"{len(names)}. Correct one of them."
        )
    rows = _rows(lines[position + 1 :], headings, len(names), source)
    if len(rows) != n_years:
        message = Message(
            "{place}: the count of years is {declared}, but the file has {found}. All were read.",
            place=on_line(source, counts.number),
            declared=n_years,
            found=len(rows),
        )
        notes.warn(message)
    return Bundle((Part("indices", "tuning", _fleets(names, rows, source), notes),))


def _names(headings: Line, title: str, source: str) -> list[str]:
    """A lone index called `INDEX1` takes the file's title."""
    words = [(quoted or bare).strip() for quoted, bare in _NAME.findall(headings.text.partition("#")[0])]
    names = [word for word in words if word][2:]
    if not 0 < len(names) <= MAX_FLEETS:
        raise InputError(
            f"{at(source, headings.number)}: the headings name {len(names)} indices. Name from 1 to {MAX_FLEETS} after "
            "'YEAR' and 'VPA'."
        )
    return [title] if len(names) == 1 and _PLACEHOLDER_NAME.fullmatch(names[0]) else names


def _rows(body: list[Line], headings: Line, n_indices: int, source: str) -> dict[int, tuple[int, list[float]]]:
    """The line and the index values of each year. Notes may follow the last."""
    width = 2 + n_indices
    rows: dict[int, tuple[int, list[float]]] = {}
    while body and not any(map(is_value, body[-1].tokens[:2])):
        body = body[:-1]
    for line in body:
        tokens = line.tokens
        if len(line.words) == width and all(is_value(word) or COMMA_NUMBER.fullmatch(word) for word in line.words):
            tokens = [_with_point(word, line, source) for word in line.words]
        if not all(map(is_value, tokens)):
            raise mistyped(line, source)
        if len(tokens) != width:
            raise InputError(
                f"{at(source, line.number)}: {counted(len(tokens), 'value')}, but line {headings.number} has {width} "
                "headings. Give one value for each, with -1 for a missing one."
            )
        year, _, *values = map(value_of, tokens)
        if not (FIRST_YEAR <= year <= LAST_YEAR and year.is_integer()):
            raise InputError(f"{at(source, line.number)}: {tokens[0][:30]} is not a year. Write all its four digits.")
        if np.isinf(values).any():
            raise InputError(f"{at(source, line.number)}: a value is too large to be an index. Correct it.")
        if year in rows:
            raise InputError(
                f"{at(source, line.number)}: {year:.0f} is on line {rows[int(year)][0]} too. Keep one row a year."
            )
        rows[int(year)] = (line.number, values)
    if not rows:
        raise InputError(f"{at(source, headings.number)}: no rows follow the headings. Add one a year.")
    return rows


def _with_point(word: str, line: Line, source: str) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", word):
        raise InputError(
            f"{at(source, line.number)}: the comma in {word} may mark decimals or thousands. Write a decimal point, "
            "and nothing between thousands."
        )
    return word.replace(",", ".")


def _fleets(names: list[str], rows: dict[int, tuple[int, list[float]]], source: str) -> tuple[Fleet, ...]:
    """ICA takes each to follow SSB, so it needs no season. A negative value is missing, as is a year without a row."""
    years = year_range(min(rows), max(rows), source, rows[max(rows)][0])
    values = np.full((len(years), len(names)), np.nan)
    lines = np.zeros((len(years), 1), dtype=np.int64)
    for year, (line, row) in rows.items():
        values[year - years[0]], lines[year - years[0]] = row, line
    values[values < 0] = np.nan
    return tuple(
        Fleet(name, years, None, 0.0, 1.0, np.ones(len(years)), column[:, None], source, lines, follows=Follows("ssb"))
        for name, column in zip(names, values.T, strict=True)
    )


ICA = Format(Message("a file of biomass indices in ICA's format"), _claims, _read)
