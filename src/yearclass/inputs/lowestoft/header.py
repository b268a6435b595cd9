"""What the headers of all Lowestoft files have in common."""

from yearclass.inputs.lowestoft.lines import Line, header_integers, numbered
from yearclass.inputs.places import on_line
from yearclass.inputs.records import year_range
from yearclass.messages import Message
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes

_CENTURY_PIVOT = 40  # two-digit years from here on are in the 1900s


def header_years(line: Line, source: str, notes: Notes) -> IntArray:
    first, last = header_integers(line, 2, "the first and last year", source)
    if 0 <= first < 100 and 0 <= last < 100:
        first, last = (year + (1900 if year >= _CENTURY_PIVOT else 2000) for year in (first, last))
        notes.warn(
            Message(
                "{place}: the two-digit years were taken to be {first} and {last}.",
                place=on_line(source, line.number),
                first=first,
                last=last,
            ),
            severity="low",
        )
    return year_range(first, last, source, line.number)


def title_and_body(text: str) -> tuple[str, list[Line]]:
    """Line 1 is the title, even if empty. Blank lines and comments below it are dropped."""
    first, *rest = numbered(text)
    return line_as_name(first), [line for line in rest if line.tokens]


def line_as_name(line: Line) -> str:
    return " ".join(line.text.replace('"', "").strip(" \t,;").split())
