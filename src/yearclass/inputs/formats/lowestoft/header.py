"""The years in the header of any Lowestoft file."""

from yearclass.inputs.formats.lowestoft.lines import Line, header_integers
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
