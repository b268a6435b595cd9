"""What kind of Lowestoft file a text is, and what an index file lists. A run with nothing to do needs only this."""

import re
from dataclasses import dataclass
from typing import Literal

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.lines import Line, title_and_body
from yearclass.inputs.formats.tables.labels import role_of, year_of

_MOST_MEMBERS = 200
_SAM_ENTRY = re.compile(r"^[ \t]*\$(minAge|maxAge|keyLogF|keyVar|corFlag|obsCorStruct|fbarRange)", re.MULTILINE)


@dataclass(frozen=True)
class Heading:
    """What the first lines of a file say it is. `code` is a data file's type code."""

    kind: Literal["data", "tuning", "index"]
    title: str
    code: int | None = None


def is_cfg(text: str) -> bool:
    """Whether this is SAM's configuration, whose first lines can look like those of an index file."""
    return _SAM_ENTRY.search(text[:20_000]) is not None


def read_heading(text: str) -> Heading | None:
    """None if this is no Lowestoft file."""
    if is_cfg(text):
        return None
    title, lines = title_and_body(text[:20_000])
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
    names = [Line(line.number, line.text.partition("#")[0].strip(' \t,;"')) for line in title_and_body(text)[1][1:]]
    if len(names) > _MOST_MEMBERS:
        raise InputError(
            f"{at(source, names[_MOST_MEMBERS].number)}: past the limit of {_MOST_MEMBERS} files. List only the "
            "stock's."
        )
    return [line for line in names if line.text.strip("*")]
