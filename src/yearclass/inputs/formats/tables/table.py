"""A table as labelled entries, from which one quantity at a time is picked out."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.formats.tables.entries import Entry, first_twins, plus_groups, refuse_totals, repeated_cell
from yearclass.inputs.formats.tables.labels import role_of, squeezed
from yearclass.inputs.formats.tables.numbers import Mark, is_missing, readings
from yearclass.inputs.places import on_lines
from yearclass.inputs.records import Matrix, age_range, year_range
from yearclass.inputs.sheets import cell_text
from yearclass.inputs.units.words import TO_STANDARD, unit_in
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.wording import listed

_MOST_CHOICES = 30
_UNITS = re.compile(r"units?|unites?|unidad(e|es)?|unita|einheit|uom|単位")


DECIMAL_REMEDY = ", or set `decimal` to point or comma"


@dataclass(frozen=True)
class Table:
    source: str
    layout: str
    header_line: int
    entries: list[Entry]
    mark: Mark | None  # the whole table's decimal mark, or None if it does not show one
    choice: Choice = Choice()
    captions: tuple[str, ...] = ()
    subheadings: dict[str, str] = field(default_factory=dict)  # by column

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

    def by_label(self, heading: str) -> dict[str, "Table"]:
        return self._split(lambda entry: cell_text(entry.labels[heading]))

    def by_role(self, role: str) -> dict[str, "Table"]:
        """Split by fleet or slot; empty if the table has no such column."""
        heading = self.heading(role)
        return self._split(lambda entry: cell_text(entry.labels[heading])) if heading else {}

    def role_values(self, role: str) -> "Table | None":
        """A column of labels, such as effort, in the place of the data."""
        heading = self.heading(role)
        return None if heading is None else self.label_values(heading)

    def label_values(self, heading: str) -> "Table":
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
            table = table._pick(table.by_label(heading), value, heading)
        for column in filter(None, (choice.column, choice.column_prefix)):
            table = table._pick(table.by_column(), column, "column")
        return table

    def matrix(self, notes: Notes) -> Matrix:
        """The one quantity that is left, with a year or age that has no entry missing."""
        self._require_one_quantity()
        entries = self._entries_with_ages(notes)
        years, ages = self._extent(entries)
        entries_by_cell: dict[tuple[int, int], list[Entry]] = {}
        for entry in entries:
            row = 0 if years is None else (entry.year or 0) - int(years[0])
            column = 0 if ages is None or entry.age is None else entry.age.age - int(ages[0])
            entries_by_cell.setdefault((row, column), []).append(entry)

        values = np.full([1 if labels is None else len(labels) for labels in (years, ages)], np.nan)
        lines = np.zeros(values.shape, dtype=np.int64)
        problems = Problems()
        for cell, in_cell in entries_by_cell.items():
            with problems.gather():
                values[cell], lines[cell] = self._combined(in_cell), in_cell[0].line
            if problems.enough or (problems.found and len(in_cell) > 1):
                break
        problems.raise_any()
        marked = plus_groups(entries, self.source)
        captions = (*self._own_captions(entries), *self.captions)
        matrix = Matrix(self.source, years, ages, values, lines, bool(marked), self.header_line, captions=captions)
        if ages is not None and marked and min(marked) < ages[-1]:
            matrix = replace(matrix, younger_plus_group=min(marked))
        _note_gaps(matrix, notes)
        self._note_combining(max(map(len, entries_by_cell.values())), notes)
        return matrix

    def number(self, entry: Entry) -> float:
        """NaN for a missing or negative value."""
        if is_missing(entry.cell):
            return math.nan
        found, mark = readings(entry.cell), self.mark
        if self.choice.decimal:
            found = {read_with: value for read_with, value in found.items() if read_with == mark}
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

    def _own_captions(self, entries: list[Entry]) -> list[str]:
        """The unit in a column of units, and the name of the column or slot."""
        first = entries[0]
        captions = [
            self._unit_label(heading, entries) for heading in first.labels if _UNITS.fullmatch(squeezed(heading))
        ]
        slot = self.heading("slot")
        names = [first.column, cell_text(first.labels[slot]) if slot else ""]
        return [*filter(None, captions), *(name for name in names if name and not name.isdecimal())]

    def _unit_label(self, heading: str, entries: list[Entry]) -> str:
        """FLR's `unit`, unlike its `units`, is a part of the stock, and may be numbered."""
        lines = {cell_text(entry.labels[heading]): entry.line for entry in entries[::-1] if not is_missing(entry.cell)}
        if squeezed(heading) == "unit":
            lines.pop("1", None)
        for kind in TO_STANDARD:
            labels = {unit: label for label in lines if (unit := unit_in(label, kind))}
            if len(labels) > 1:
                raise InputError(
                    f"{at(self.source, max(lines[label] for label in labels.values()))}: the column {heading} has "
                    f"{listed(sorted(labels.values()))} for one quantity. Give all its rows in one unit."
                )
        return next((label for label in lines if not is_missing(label)), "")

    def _entries_with_ages(self, notes: Notes) -> list[Entry]:
        """All of them, if none has an age."""
        entries = [entry for entry in self.entries if entry.age] or self.entries
        if len(entries) < len(self.entries):
            lines = [entry.line for entry in self.entries if not entry.age]
            if len(lines) > len({entry.year for entry in entries}):
                raise InputError(f"{at(self.source, lines[0])}: this row has no age, though others do. Give it one.")
            notes.warn(
                Message("{place}: rows without an age were not read.", place=on_lines(self.source, lines)),
                severity="low",
            )
        return entries

    def _extent(self, entries: list[Entry]) -> tuple[IntArray | None, IntArray | None]:
        line_of_year = {entry.year: entry.line for entry in entries if entry.year}
        line_of_age = {entry.age.age: entry.line for entry in entries if entry.age}
        years = ages = None
        if line_of_year:
            years = year_range(min(line_of_year), max(line_of_year), self.source, line_of_year[max(line_of_year)])
        if line_of_age:
            ages = age_range(min(line_of_age), max(line_of_age), self.source, line_of_age[max(line_of_age)])
        return years, ages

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

    def _combined(self, in_cell: list[Entry]) -> float:
        """The value of one year and age. Several entries are merged only if that was asked for."""
        if len(in_cell) == 1:
            return self.number(in_cell[0])
        if twins := first_twins(in_cell):
            raise repeated_cell(*twins, self.entries, self.source)
        if not self.choice.combine:
            raise repeated_cell(in_cell[0], in_cell[1], self.entries, self.source)
        refuse_totals(in_cell, self.source)
        total = sum(map(self.number, in_cell))
        return total / len(in_cell) if self.choice.combine == "mean" else total

    def _note_combining(self, most_rows: int, notes: Notes) -> None:
        if most_rows == 1:
            return
        if self.choice.combine == "mean":
            notes.assume(
                Message("{file}: each value is the mean of up to {count} rows.", file=self.source, count=most_rows)
            )
        else:
            notes.assume(
                Message("{file}: each value is the sum of up to {count} rows.", file=self.source, count=most_rows)
            )


def _note_gaps(matrix: Matrix, notes: Notes) -> None:
    absent = matrix.lines == 0
    absent_years = absent.all(axis=1)
    absent_ages = absent[~absent_years].any(axis=0)
    if matrix.ages is not None and matrix.younger_plus_group is not None:
        absent_ages &= matrix.ages <= matrix.younger_plus_group
    if matrix.years is not None and absent_years.any():
        notes.warn(
            Message(
                "{file} has nothing for {years:spans}, which is taken as missing.",
                file=matrix.source,
                years=matrix.years[absent_years],
            ),
            severity="low",
        )
    if matrix.ages is not None and absent_ages.any():
        notes.warn(
            Message(
                "{file} lacks {ages} in some or all years; those cells are taken as missing.",
                file=matrix.source,
                ages=named_ages(matrix.ages[absent_ages]),
            ),
            severity="low",
        )


def _offer(names: Iterable[str]) -> str:
    shown = [name or '""' for name in names][:_MOST_CHOICES]
    return f"It has {listed(shown)}." if shown else "It has none."
