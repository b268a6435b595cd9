"""A table as labelled entries, from which one quantity at a time is picked out."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.records import Matrix, age_range, year_range
from yearclass.inputs.sheets import cell_text
from yearclass.inputs.tables.labels import AgeLabel, is_total, role_of, squeezed
from yearclass.inputs.tables.numbers import Mark, is_missing, readings
from yearclass.inputs.workbooks import Cell
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.wording import listed, named, spans

_MOST_CHOICES = 30


class Entry(NamedTuple):
    """One cell of data. `labels` are the other cells of its row, by heading."""

    line: int
    year: int | None
    age: AgeLabel | None
    column: str
    cell: Cell
    labels: Mapping[str, Cell]


DECIMAL_REMEDY = ", or set `decimal` to point or comma"


@dataclass(frozen=True)
class Table:
    source: str
    layout: str
    header_line: int
    entries: list[Entry]
    mark: Mark | None  # the whole table's decimal mark, or None if it does not show one
    choice: Choice = Choice()

    @property
    def has_ages(self) -> bool:
        return any(entry.age for entry in self.entries)

    @property
    def is_empty(self) -> bool:
        return all(is_missing(entry.cell) for entry in self.entries)

    def heading(self, role: str) -> str | None:
        """The heading of the column of labels with this role."""
        return next((heading for heading in self.entries[0].labels if role_of(heading) == role), None)

    def by_column(self) -> dict[str, "Table"]:
        return self._split(lambda entry: entry.column)

    def by_role(self, role: str) -> dict[str, "Table"]:
        """Split by fleet or slot; empty if the table has no such column."""
        heading = self.heading(role)
        return self._split(lambda entry: cell_text(entry.labels[heading])) if heading else {}

    def role_values(self, role: str) -> "Table | None":
        """A column of labels, such as effort, in the place of the data."""
        if (heading := self.heading(role)) is None:
            return None
        entries = [entry._replace(cell=entry.labels[heading]) for entry in self.entries]
        return replace(self, entries=entries)

    def narrowed(self, choice: Choice) -> "Table":
        """Only the entries that `choice` asks for."""
        table = replace(self, choice=choice, mark=choice.decimal or self.mark)
        if choice.slot is not None:
            table = table._pick(table.by_role("slot"), choice.slot, "slot")
        for wanted, value in choice.where.items():
            headings = {squeezed(heading): heading for heading in table.entries[0].labels}
            if (heading := headings.get(squeezed(wanted))) is None:
                raise InputError(f"{self.source} has no column of labels called {wanted}. {_offer(headings.values())}")
            table = table._pick(table._by_label(heading), value, heading)
        for column in filter(None, (choice.column, choice.column_prefix)):
            table = table._pick(table.by_column(), column, "column")
        return table

    def matrix(self, notes: Notes) -> Matrix:
        """The one quantity that is left, with a year or age that has no entry missing."""
        self._require_one_quantity()
        entries = [entry for entry in self.entries if entry.age] or self.entries
        if len(entries) < len(self.entries):
            lines = [entry.line for entry in self.entries if not entry.age]
            if len(lines) > len({entry.year for entry in entries}):
                raise InputError(f"{at(self.source, lines[0])}: this row has no age, though others do. Give it one.")
            notes.warn(f"{self.source}, {named('line', lines)}: rows without an age were not read.")
        seen_years = {entry.year: entry.line for entry in entries if entry.year}
        seen_ages = {entry.age.age: entry.line for entry in entries if entry.age}
        years = (
            year_range(min(seen_years), max(seen_years), self.source, seen_years[max(seen_years)])
            if seen_years
            else None
        )
        ages = age_range(min(seen_ages), max(seen_ages), self.source, seen_ages[max(seen_ages)]) if seen_ages else None

        cells: dict[tuple[int, int], list[Entry]] = {}
        for entry in entries:
            row = 0 if years is None else (entry.year or 0) - int(years[0])
            cells.setdefault((row, entry.age.age - int(ages[0]) if entry.age and ages is not None else 0), []).append(
                entry
            )
        values = np.full([1 if labels is None else len(labels) for labels in (years, ages)], np.nan)
        lines_of = np.zeros(values.shape, dtype=np.int64)
        problems = Problems()
        for cell, found in cells.items():
            with problems.gather():
                values[cell], lines_of[cell] = self._combined(found), found[0].line
            if problems.enough or (problems.found and len(found) > 1):
                break
        problems.raise_any()
        matrix = Matrix(self.source, years, ages, values, lines_of, self._plus_group(entries), self.header_line)
        self._note_gaps(matrix, max(map(len, cells.values())), notes)
        return matrix

    def number(self, entry: Entry) -> float:
        """NaN for a missing or negative value."""
        if is_missing(entry.cell):
            return math.nan
        found, mark = readings(entry.cell), self.mark
        if self.choice.decimal:
            found = {own: value for own, value in found.items() if own == mark}
        place = f"{at(self.source, entry.line)}: `{cell_text(entry.cell)[:40]}`"
        if not found:
            raise InputError(f"{place} is not a number. Correct it, or leave the cell empty if the value is missing.")
        if len(set(found.values())) > 1 and mark is None:
            raise InputError(
                f"{place} could be {found['point']:g} or {found['comma']:g}, and the table does not settle "
                f"which. Use one decimal mark and no mark for thousands{DECIMAL_REMEDY}."
            )
        value = found[mark] if mark in found else next(iter(found.values()))
        return value if value >= 0 else math.nan

    def _by_label(self, heading: str) -> dict[str, "Table"]:
        return self._split(lambda entry: cell_text(entry.labels[heading]))

    def _split(self, key: Callable[[Entry], str]) -> dict[str, "Table"]:
        groups: dict[str, list[Entry]] = {}
        for entry in self.entries:
            groups.setdefault(key(entry), []).append(entry)
        return {name: replace(self, entries=entries) for name, entries in groups.items()}

    def _pick(self, parts: dict[str, "Table"], wanted: str, what: str) -> "Table":
        close = [table for name, table in parts.items() if squeezed(name) == squeezed(wanted)]
        if wanted not in parts and len(close) != 1:
            raise InputError(f"{self.source} has no {what} {wanted}. {_offer(parts)}")
        return parts.get(wanted) or close[0]

    def _require_one_quantity(self) -> None:
        blocks = self.layout == "wide_years_as_rows"
        for parts, what, option in (
            (self.by_role("slot"), "slots", "slot"),
            (self.by_column(), "blocks of ages" if blocks else "series", "column_prefix" if blocks else "column"),
        ):
            if len(parts) > 1:
                raise InputError(
                    f"{at(self.source, self.header_line)}: the table holds several {what}. Choose one with "
                    f"`{option}`. {_offer(parts)}"
                )

    def _combined(self, found: list[Entry]) -> float:
        first, *rest = found
        if not rest:
            return self.number(first)
        earliest = {tuple(entry.labels.values()): entry for entry in reversed(found)}
        twin = next((entry for entry in found if earliest[tuple(entry.labels.values())] is not entry), None)
        if twin:
            first = earliest[tuple(twin.labels.values())]
        if self.choice.combine and twin is None:
            varying = [
                heading
                for heading, label in first.labels.items()
                if any(other.labels[heading] != label for other in rest)
            ]
            for entry in found:
                if total := next(filter(is_total, (cell_text(entry.labels[heading]) for heading in varying)), None):
                    raise InputError(
                        f"{at(self.source, entry.line)}: the row labelled {total} would be merged with its own parts. "
                        "Remove such rows, or choose them with `where`."
                    )
            return sum(map(self.number, found)) / (len(found) if self.choice.combine == "mean" else 1)
        again = twin or rest[0]
        cell = " at ".join([str(first.year)] * bool(first.year) + ([f"age {first.age.age}"] if first.age else []))
        differing = [heading for heading, label in first.labels.items() if again.labels[heading] != label]
        labels = {heading: len({entry.labels[heading] for entry in self.entries}) for heading in differing}
        differing.sort(key=lambda heading: (role_of(heading) not in ("dimension", "fleet"), labels[heading]))
        remedy = "Keep only one of them."
        if differing and twin is None:
            example = f"{{{differing[0]}: {cell_text(first.labels[differing[0]])}}}"
            remedy = (
                f"They differ in the column {differing[0]}: choose with `where: {example}`, or, if they are parts of a "
                "whole, set `combine` to sum or mean."
            )
        where = "twice on this line" if again.line == first.line else f"on line {first.line} too"
        raise InputError(f"{at(self.source, again.line)}: {cell} is {where}. {remedy}")

    def _plus_group(self, entries: list[Entry]) -> bool:
        oldest = max((entry.age.age for entry in entries if entry.age), default=0)
        marked = [entry for entry in entries if entry.age and entry.age.plus]
        for entry in marked:
            if entry.age and entry.age.age < oldest:
                raise InputError(
                    f"{at(self.source, entry.line)}: age {entry.age.age} is marked as a plus group, but there are "
                    f"ages up to {oldest}. Remove the mark or the older ages, so that no fish is counted twice."
                )
        return bool(marked)

    def _note_gaps(self, matrix: Matrix, most_combined: int, notes: Notes) -> None:
        absent = matrix.lines == 0
        if matrix.years is not None and (years := matrix.years[absent.all(axis=1)]).size:
            notes.warn(f"{self.source} has nothing for {spans(years)}, which is taken as missing.")
        if matrix.ages is not None and (ages := matrix.ages[absent[~absent.all(axis=1)].any(axis=0)]).size:
            notes.warn(
                f"{self.source} lacks {named('age', ages)} in some or all years; those cells are taken as missing."
            )
        if most_combined > 1:
            notes.assume(f"{self.source}: each value is the {self.choice.combine} of up to {most_combined} rows.")


def _offer(names: Iterable[str]) -> str:
    shown = [name or '""' for name in names][:_MOST_CHOICES]
    return f"It has {listed(shown)}." if shown else "It has none."
