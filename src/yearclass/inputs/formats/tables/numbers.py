"""Numbers as people type them: with a decimal point or comma, and with grouped thousands."""

import math
import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

from yearclass.inputs.formats.tables.labels import in_ascii_digits
from yearclass.inputs.formats.workbooks import Cell

Mark: TypeAlias = Literal["point", "comma"]

_MISSING = frozenset({"", "na", "n/a", "n.a.", "nan", "null", "nd", "n.d.", "#n/a", "-", "\N{EN DASH}", "."})
_SPACES = "[ \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}'\N{RIGHT SINGLE QUOTATION MARK}]"
_PLAIN = re.compile(r"[0-9]{1,20}")
_SIGNS: dict[Mark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_PATTERNS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:(?:[{group}][0-9]{{3}})+|(?:{_SPACES}[0-9]{{3}})+))(?:[{decimal}][0-9]*)?"
        rf"|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?(?:{_SPACES}?%)?"
    )
    for mark, (decimal, group) in _SIGNS.items()
}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_number(cell: Cell) -> bool:
    return bool(readings(cell))


def readings(cell: Cell) -> dict[Mark, float]:
    """The cell's value under each decimal mark that can read it."""
    if not isinstance(cell, str):
        return dict.fromkeys(_SIGNS, cell) if math.isfinite(cell) else {}
    if _PLAIN.fullmatch(cell):
        return dict.fromkeys(_SIGNS, float(cell))
    text = in_ascii_digits(cell).replace("\N{MINUS SIGN}", "-")
    found = {}
    for mark, (decimal, group) in _SIGNS.items():
        if _PATTERNS[mark].fullmatch(text):
            value = float(re.sub(f"{_SPACES}|[{group}%]", "", text).replace(decimal, "."))
            if math.isfinite(value):
                found[mark] = value / 100 if text.endswith("%") else value
    return found


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> Mark | None:
    """The mark that settles cells like 1,234 and 1.234, or None if the table does not show it."""
    texts = {cell: readings(cell) for cell in set(cells) if isinstance(cell, str)}
    certain = {next(iter(found)) for found in texts.values() if len(found) == 1}
    if len(certain) == 1:
        mark = certain.pop()
        return None if _has_stray_mark(texts, mark, delimiter) else mark
    if certain:
        return None
    texts = {text: found for text, found in texts.items() if found}
    if any("," in text for text in texts):
        return None
    # Among semicolons, 1.234 beside 987 is how some locales group thousands; an ungrouped 1234 rules that out.
    whole_lengths = {len(text) for text in texts if text.isdecimal() and text != "0"}
    return None if delimiter == ";" and whole_lengths and max(whole_lengths) < 4 else "point"


def _has_stray_mark(texts: dict[str, dict[Mark, float]], mark: Mark, delimiter: str) -> bool:
    """Whether 1.050 among decimal commas is more likely a slip of the finger than a thousand and fifty."""
    decimal, group = _SIGNS[mark]
    grouped = [found for text, found in texts.items() if group in text and found]
    if not grouped or any(len(found) == 1 for found in grouped):
        return False
    three_decimals = any(re.search(rf"[{decimal}][0-9]{{3}}$", text) for text in texts)
    return three_decimals or (len(grouped) == 1 and delimiter != group)
