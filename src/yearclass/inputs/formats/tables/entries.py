"""A table's cells of data, and the ways in which they can contradict each other."""

from collections.abc import Mapping
from typing import NamedTuple

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.labels import SEASON_HEADINGS, AgeLabel, is_total, role_of, squeezed
from yearclass.inputs.formats.workbooks import Cell
from yearclass.inputs.sheets import cell_text


class Entry(NamedTuple):
    """One cell of data. `labels` are the other cells of its row, by heading."""

    line: int
    year: int | None
    age: AgeLabel | None
    column: str
    cell: Cell
    labels: Mapping[str, Cell]


def first_twins(entries: list[Entry]) -> tuple[Entry, Entry] | None:
    """The first two that no label tells apart."""
    by_labels: dict[tuple[Cell, ...], Entry] = {}
    for entry in entries:
        labels = tuple(entry.labels.values())
        if labels in by_labels:
            return by_labels[labels], entry
        by_labels[labels] = entry
    return None


def refuse_totals(parts: list[Entry], source: str) -> None:
    varying = [heading for heading in parts[0].labels if len({part.labels[heading] for part in parts}) > 1]
    for part in parts:
        labels = (cell_text(part.labels[heading]) for heading in varying)
        if total := next(filter(is_total, labels), None):
            raise InputError(
                f"{at(source, part.line)}: the row labelled {total} would be merged with its own parts. "
                "Remove such rows, or choose them with `where`."
            )


def repeated_cell(first: Entry, again: Entry, entries: list[Entry], source: str) -> InputError:
    """The error for two of a table's `entries` that have the same year and age."""
    cell = []
    if first.year:
        cell.append(str(first.year))
    if first.age:
        cell.append(f"age {first.age.age}")
    remedy = "Keep only one of them."
    if differing := [heading for heading, label in first.labels.items() if again.labels[heading] != label]:
        heading = min(differing, key=lambda heading: _rank_as_choice(heading, entries))
        remedy = (
            f"They differ in the column {heading}: choose with `where: {{{heading}: "
            f"{cell_text(first.labels[heading])}}}`, or, if they are parts of a whole, set `combine` to sum or "
            "mean."
        )
        if squeezed(heading) in SEASON_HEADINGS:
            remedy += " To analyse the catch by season, set data.catch_seasons."
    where = "twice on this line" if again.line == first.line else f"on line {first.line} too"
    return InputError(f"{at(source, again.line)}: {' at '.join(cell)} is {where}. {remedy}")


def _rank_as_choice(heading: str, entries: list[Entry]) -> tuple[bool, int]:
    """The best column to choose by is a season, a fleet or the like, with few labels."""
    return role_of(heading) not in ("dimension", "fleet"), len({entry.labels[heading] for entry in entries})


def plus_groups(entries: list[Entry], source: str) -> set[int]:
    """The ages that are marked as one. In a long table, that may change from year to year."""
    oldest: dict[int | None, int] = {}
    for entry in entries:
        if entry.age:
            oldest[entry.year] = max(oldest.get(entry.year, 0), entry.age.age)
    marked = set()
    for entry in entries:
        if not (entry.age and entry.age.plus):
            continue
        if entry.age.age < oldest[entry.year]:
            raise InputError(
                f"{at(source, entry.line)}: age {entry.age.age} is marked as a plus group, but there are "
                f"ages up to {oldest[entry.year]}. Remove the mark or the older ages, so that no fish is counted twice."
            )
        marked.add(entry.age.age)
    return marked
