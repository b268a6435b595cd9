"""Tables in Markdown, given column by column."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from yearclass.messages import ENGLISH, Language, Message
from yearclass.report.markdown import Markdown, escape
from yearclass.wording import ABSENT

_MARKUP = re.compile(r"\]\{[^}]*\}|\]\([^)]*\)|[\[\\]|\*\*")
_MOST_FOR_TEXT, _LEAST_FOR_TEXT = 45, 24  # characters in a column
_LINE, _LINE_OF_MANY = 116, 134  # characters across a page; more than ten columns are in smaller type
_NOTES_IN_PDF = 'typst:above="7pt" typst:text:size="7pt"'  # by `above`, the PDF's template keeps them with the table


@dataclass(frozen=True)
class Column:
    """A heading or a cell may be a `Message`, and a cell may be `Markdown`."""

    heading: str
    cells: list[str]
    is_text: bool


def text_column(heading: str, cells: Iterable[object]) -> Column:
    """It is set to the left."""
    return Column(heading, [_as_text(cell) for cell in cells], is_text=True)


def number_column(heading: str, values: Iterable[Any], write: Callable[[Any], str] | None = None) -> Column:
    """It is set to the right, with the decimal mark of the table's language."""
    return Column(heading, list(map(write or _as_text, values)), is_text=False)


def table(
    label: str | None,
    caption: str,
    *columns: Column,
    language: Language = ENGLISH,
    bold_row: int | None = None,
    wrap: bool = False,
    widest_text: int = _MOST_FOR_TEXT,
) -> Markdown:
    """A table that `@tbl-<label>` refers to. Without a label it has no number or caption.

    In a table of many columns, text keeps to one line unless it may `wrap`.
    """
    worded = [_worded(column, language, bold_row) for column in columns]
    widest = min(_room_for_text(worded), widest_text)
    rows = zip(*(column.cells for column in worded), strict=True)
    kind = "wide" if len(columns) > 8 and not wrap else "narrow"
    lines = [
        f"::: {{.table-{kind}}}",
        _row(escape(column.heading) for column in worded),
        _row(_rule(column, widest) for column in worded),
        *(_row(map(escape, row)) for row in rows),
    ]
    if label is not None:
        lines += ["", f": {escape(language(caption))} {{#tbl-{label}}}"]
    return Markdown("\n".join([*lines, ":::"]))


def without_blanks(columns: Iterable[Column]) -> list[Column]:
    """Those that have something in them."""
    return [column for column in columns if set(column.cells) - {"", ABSENT}]


def with_notes(body: Markdown, notes: Iterable[Message], language: Language) -> Markdown:
    """A table with its notes, if it has any, in small print below. Each starts a line."""
    text = "\\\n".join(escape(language(note)) for note in notes)
    if not text:
        return body
    return Markdown(f"{body}\n\n::: {{.table-notes {_NOTES_IN_PDF}}}\n{text}\n:::")


def _as_text(cell: object) -> str:
    return cell if isinstance(cell, str) else str(cell)


def _worded(column: Column, language: Language, bold_row: int | None) -> Column:
    cells = []
    for cell in column.cells:
        is_number = not (column.is_text or isinstance(cell, Message | Markdown))
        cells.append(language.number(cell) if is_number else language(cell))
    if bold_row is not None:
        cells[bold_row] = Markdown(f"**{escape(cells[bold_row])}**")
    return Column(language(column.heading), cells, column.is_text)


def _room_for_text(columns: list[Column]) -> int:
    """How wide a column may be: what the numbers, which cannot wrap, leave of the page."""
    line = _LINE if len(columns) <= 10 else _LINE_OF_MANY
    numbers = sum(_column_width(column) + 2 for column in columns if not column.is_text)
    return max(line - numbers - 2, _LEAST_FOR_TEXT)


def _column_width(column: Column) -> int:
    """Headings may wrap, but their bold type is wider."""
    longest_word = max(len(word) + 1 + len(word) // 6 for word in column.heading.split(" "))
    return max([longest_word, *map(_width, column.cells)])


def _rule(column: Column, widest: int) -> str:
    """In a long enough rule, the dashes set the columns' relative widths. Long text may wrap."""
    dashes = "---" * (min(_column_width(column), widest) + 2)
    return f":{dashes}" if column.is_text else f"{dashes}:"


def _width(cell: str) -> int:
    if not isinstance(cell, Markdown):
        return len(cell)
    width = len(_MARKUP.sub("", cell))
    return width + 1 if "**" in cell else width  # bold type is wider


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"
