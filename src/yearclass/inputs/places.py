"""Where in the user's files a note points, in words that can be translated.

A `source` names a file or a part of one. It is a plain path, or a message such as `data.xlsx, sheet catch`.
"""

from collections.abc import Iterable
from typing import SupportsInt

from yearclass.messages import Message, plural, verbatim


def on_line(source: str, line: int | None) -> Message:
    """`data/cn.dat, line 3`, or only the source if there is no line. In English it reads as `errors.at` does."""
    if line and line > 0:
        return Message("{file}, line {line}", file=source, line=line)
    return source if isinstance(source, Message) else verbatim(source)


def on_lines(source: str, lines: Iterable[int]) -> Message:
    distinct = sorted(set(lines))
    return plural(
        "{file}, line {lines:spans}", "{file}, lines {lines:spans}", count=len(distinct), file=source, lines=distinct
    )


def year_spans(years: Iterable[SupportsInt]) -> Message:
    """`1957-1960 and 1978`, for a blank that may also take ages."""
    return Message.build("{years:spans}", {"years": years})


def quoted_problem(problem: str) -> Message:
    """An error's problem, for a note. Most are in no catalogue, so the sheet can tell that it left them in English."""
    if isinstance(problem, Message):
        return problem
    return Message.build(problem.replace("{", "{{").replace("}", "}}"), {})
