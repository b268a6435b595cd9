"""One part of one sheet, read as a matrix or as fleets, whatever its format."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.lowestoft.files import read_fleets, read_matrix
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.sheets import Sheet, open_sheet
from yearclass.inputs.tables.labels import is_rate, role_of
from yearclass.inputs.tables.reader import read_table
from yearclass.inputs.tables.table import Table
from yearclass.models.arrays import Array
from yearclass.notes import Notes
from yearclass.settings.data import Choice


@dataclass(frozen=True)
class Source:
    """`lowestoft` reads the sheet as such even if its header is too damaged to show it."""

    sheet: Sheet
    choice: Choice = Choice()
    lowestoft: bool = False

    @classmethod
    def open(cls, path: Path, choice: Choice) -> "Source":
        return cls(open_sheet(path, choice.sheet), choice)

    def __str__(self) -> str:
        picked = {
            "slot": self.choice.slot,
            "column": self.choice.column or self.choice.column_prefix,
            **self.choice.where,
        }
        return ", ".join([self.sheet.source, *(f"{key} {value}" for key, value in picked.items() if value)])

    @property
    def is_lowestoft(self) -> bool:
        if not (self.lowestoft or self.sheet.heading):
            return False
        if options := [name for name, value in self.choice if value and name not in ("file", "sheet")]:
            raise InputError(
                f"{self.sheet.source} is a Lowestoft file, to which `{options[0]}` does not apply. Leave it out."
            )
        return True

    def table(self, notes: Notes, *, ages_expected: bool = True) -> Table:
        chosen = bool(self.choice.column or self.choice.column_prefix)
        return read_table(self.sheet, notes, ages_expected=ages_expected, columns_chosen=chosen).narrowed(self.choice)

    def matrix(self, notes: Notes, *, ages_expected: bool = True) -> Matrix:
        if not self.is_lowestoft:
            return self.table(notes, ages_expected=ages_expected).matrix(notes)
        if self.sheet.heading and self.sheet.heading.kind != "data":
            raise InputError(
                f"{at(self.sheet.source, 2)}: this is a Lowestoft {self.sheet.heading.kind} file, not one quantity. "
                "Name another."
            )
        return read_matrix(self.sheet.text, self.sheet.source, notes)

    def fleets(self, notes: Notes, *, ages_expected: bool = True) -> list[Fleet]:
        """From a table: one fleet for each name in its fleet column, or for each series without ages."""
        if self.is_lowestoft:
            return read_fleets(self.sheet.text, self.sheet.source, notes)
        table = self.table(notes, ages_expected=ages_expected)
        if len(slots := table.by_role("slot")) > 1:
            table = slots.get("index", table)  # FLR's index is already per unit of effort
        return table_fleets(table, self.sheet.name, notes)


def table_fleets(table: Table, name: str, notes: Notes) -> list[Fleet]:
    parts = table.by_role("fleet") or {name: table}
    if not table.has_ages and table.heading("fleet") is None:
        columns = table.by_column()
        parts = {name if role_of(column) or not column else column: part for column, part in columns.items()}
    if "" in parts:
        raise InputError(
            f"{at(table.source, parts[''].entries[0].line)}: this row names no fleet. Give each row its own."
        )
    return [_fleet(own_name, part, notes) for own_name, part in parts.items()]


def _fleet(name: str, table: Table, notes: Notes) -> Fleet:
    matrix = table.matrix(notes)
    if matrix.years is None:
        raise InputError(f"{at(table.source, table.entries[0].line)}: {name} has no years. Add a year column.")
    effort = _effort(name, table, len(matrix.years), notes)
    start, end = (_time_of_year(table, role, name) for role in ("start", "end"))
    start, end = (end if start is None else start), (start if end is None else end)
    if start is not None and end is not None and not start <= end <= 1:
        raise InputError(
            f"{at(table.source, table.entries[0].line)}: {name} fishes from {start:g} to {end:g}. Give the start and "
            "then the end as fractions of the year, between 0 and 1."
        )
    fleet = Fleet(
        name, matrix.years, matrix.ages, 0.0, 1.0, effort, matrix.values, matrix.source, matrix.lines, matrix.plus_group
    )
    return replace(fleet, timed=False) if start is None or end is None else replace(fleet, start=start, end=end)


def _effort(name: str, table: Table, n_years: int, notes: Notes) -> Array:
    """One value a year. A long table may give it at every age, or at only one."""
    column = table.role_values("effort")
    if column is None:
        return np.ones(n_years)
    if is_rate(heading := table.entries[0].column):
        notes.assume(f"{table.source}: {heading} is taken to be per unit of effort already, so its effort is not used.")
        return np.ones(n_years)
    given = column.matrix(Notes())
    effort = np.fmax.reduce(given.values, axis=1)
    if (differs := given.values < effort[:, None]).any():
        raise InputError(
            f"{at(table.source, given.lines[differs.any(axis=1)][0].max())}: the effort of {name} differs between "
            "ages. Give one a year."
        )
    if is_rate(name) and (effort != 1).any():
        notes.warn(
            f"{table.source}: the values of {name} are divided by its effort. If they are catch rates already, remove "
            "that column."
        )
    return effort


def _time_of_year(table: Table, role: str, name: str) -> float | None:
    column = table.role_values(role)
    times = {column.number(entry): entry.line for entry in column.entries[::-1]} if column else {}
    times = {time: line for time, line in times.items() if not np.isnan(time)}
    if len(times) > 1:
        raise InputError(
            f"{at(table.source, sorted(times.values())[1])}: the {role} of {name}'s season changes. Give one for all "
            "years, or split the fleet in two."
        )
    return next(iter(times), None)
