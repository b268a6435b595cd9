"""A table's rows or columns by quarter or season."""

import re
from dataclasses import replace

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.labels import SEASON_HEADINGS, folded, is_all_ages, is_total, squeezed
from yearclass.inputs.formats.tables.table import Table
from yearclass.wording import listed

_NUMBERED = re.compile(rf"(?P<word>[qthsm]|{'|'.join(SEASON_HEADINGS)})?[ _.]?(?P<number>[0-9]{{1,2}})(?:[.,]0+)?")
_MOST_SEASONS = 12


def season_parts(table: Table) -> dict[str, Table]:
    """By label, from a column of seasons, or else from columns such as Q1 to Q4. Empty for a yearly table."""
    if heading := _heading(table):
        if squeezed(heading) in map(squeezed, table.choice.where):
            return {}
        parts = table.by_label(heading)
        return {} if all(is_total(label) or is_all_ages(label) for label in parts) else parts
    columns = table.by_column()
    found = [_NUMBERED.fullmatch(folded(label)) for label in columns]
    if len(columns) < 2 or not all(match and match["word"] for match in found):
        return {}
    return {label: _without_its_heading(column) for label, column in columns.items()}


def season_count(table: Table) -> int | None:
    """How many equal seasons its labels suggest. None unless there are several, and all are numbered."""
    labels = [label for label in season_parts(table) if not is_total(label)]
    numbers = [_number(label) for label in labels]
    if len(numbers) < 2 or not all(1 <= number <= _MOST_SEASONS for number in numbers):
        return None
    are_quarters = all(folded(label).startswith("q") for label in labels)
    implied = 4 if are_quarters else SEASON_HEADINGS.get(squeezed(_heading(table) or ""))
    return max(implied or 0, *numbers)


def in_order(parts: dict[str, Table], names: tuple[str, ...]) -> list[Table | None]:
    """One for each of the seasons `names`, and None for one that the table lacks. `Q1` matches `1`."""
    ordered: list[Table | None] = [None] * len(names)
    keys = [_number(name) or squeezed(name) for name in names]
    for label, part in parts.items():
        place, key = at(part.source, part.entries[0].line), _number(label) or squeezed(label)
        if key not in keys:
            remedy = "Correct the label, or give every season's start and end there, as in `{spring: [0.2, 0.5]}`."
            if is_total(label) or not label:
                remedy = "Give each row one season, and remove the rows of totals."
            raise InputError(
                f"{place}: the season `{label[:30]}` is not among those of data.catch_seasons, which are "
                f"{listed(names)}. {remedy}"
            )
        if ordered[keys.index(key)] is not None:
            raise InputError(f"{place}: the season `{label}` is written in two ways. Use one label for it.")
        ordered[keys.index(key)] = part
    return ordered


def _without_its_heading(column: Table) -> Table:
    """Or else `Q1` would pass for the name of a series."""
    return replace(column, entries=[entry._replace(column="") for entry in column.entries])


def _heading(table: Table) -> str | None:
    """Of several, such as quarter and month, the one that tells most rows apart."""
    headings = [heading for heading in table.entries[0].labels if squeezed(heading) in SEASON_HEADINGS]
    return max(headings, key=lambda heading: len(table.by_label(heading)), default=None)


def _number(label: str) -> int:
    """0 for a label that is not numbered."""
    match = _NUMBERED.fullmatch(folded(label))
    return int(match["number"]) if match else 0
