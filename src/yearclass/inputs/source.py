"""One part of one sheet, read as a matrix or as fleets, whatever its format."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.files import read_matrix
from yearclass.inputs.formats.lowestoft.tuning import read_fleets
from yearclass.inputs.formats.tables.labels import is_rate, role_of
from yearclass.inputs.formats.tables.reader import read_table
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.sheets import Sheet, open_sheet
from yearclass.messages import Message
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
        return str(self.place)

    @property
    def place(self) -> Message:
        """The file or sheet, and what was chosen from it."""
        choice = self.choice
        chosen = {"slot": choice.slot, "column": choice.column or choice.column_prefix, **choice.where}
        place = self.sheet.source
        for heading, label in chosen.items():
            if not label:
                continue
            if heading == "column":
                place = Message("{file}, column {name}", file=place, name=label)
            else:
                place = Message("{file}, {heading} {label}", file=place, heading=heading, label=label)
        return place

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
        if part := self.sheet.part:
            if not isinstance(part.contents, Matrix):
                raise InputError(f"{self.sheet.source} holds fleets, not one quantity. Name another.")
            notes.extend(part.notes)
            return part.contents
        if not self.is_lowestoft:
            return self.table(notes, ages_expected=ages_expected).matrix(notes)
        if self.sheet.heading and self.sheet.heading.kind != "data":
            raise InputError(
                f"{at(self.sheet.source, 2)}: this is a Lowestoft {self.sheet.heading.kind} file, not one quantity. "
                "Name another."
            )
        return read_matrix(self.sheet.text, self.sheet.source, notes)

    def fleets(self, notes: Notes, *, ages_expected: bool = True, every_fleet: bool = False) -> list[Fleet]:
        """From a table: one fleet for each name in its fleet column, or for each series without ages."""
        if part := self.sheet.part:
            if isinstance(part.contents, Matrix):
                raise InputError(f"{self.sheet.source} holds one quantity, not fleets. Name another.")
            notes.extend(part.notes)
            return list(part.contents)
        if self.is_lowestoft:
            return read_fleets(self.sheet.text, self.sheet.source, notes, every_fleet=every_fleet)
        table = self.table(notes, ages_expected=ages_expected)
        if len(slots := table.by_role("slot")) > 1:
            table = slots.get("index", table)  # FLR's index is already per unit of effort
        return table_fleets(table, self.sheet.name, notes)


def table_fleets(table: Table, name: str, notes: Notes) -> list[Fleet]:
    parts = table.by_role("fleet") or {name: table}
    if not table.has_ages and table.heading("fleet") is None:
        parts = {}
        for heading, series in table.by_column().items():
            names_fleet = heading and not role_of(heading)
            parts[heading if names_fleet else name] = series
    if "" in parts:
        raise InputError(
            f"{at(table.source, parts[''].entries[0].line)}: this row names no fleet. Give each row its own."
        )
    return [_fleet(fleet_name, part, notes) for fleet_name, part in parts.items()]


def _fleet(name: str, table: Table, notes: Notes) -> Fleet:
    matrix = table.matrix(notes)
    if matrix.years is None:
        raise InputError(f"{at(table.source, table.entries[0].line)}: {name} has no years. Add a year column.")
    if age := matrix.younger_plus_group:
        raise InputError(
            f"{at(table.source, table.entries[0].line)}: {name} has a plus group at age {age} in some years, and older "
            f"ages in others. Sum the older ages into {age}+ in every year."
        )
    effort = _effort(name, table, len(matrix.years), notes)
    season = _season(name, table)
    start, end = season or (0.0, 1.0)
    return Fleet(
        name,
        matrix.years,
        matrix.ages,
        start,
        end,
        effort,
        matrix.values,
        source=matrix.source,
        lines=matrix.lines,
        plus_group=matrix.plus_group,
        timed=season is not None,
    )


def _season(name: str, table: Table) -> tuple[float, float] | None:
    """A table that gives only the start, or only the end, means that moment."""
    times = [_time_of_year(table, role, name) for role in ("start", "end")]
    given = [time for time in times if time is not None]
    if not given:
        return None
    start, end = given[0], given[-1]
    if not start <= end <= 1:
        raise InputError(
            f"{at(table.source, table.entries[0].line)}: {name} fishes from {start:g} to {end:g}. Give the start and "
            "then the end as fractions of the year, between 0 and 1."
        )
    return start, end


def _effort(name: str, table: Table, n_years: int, notes: Notes) -> Array:
    """One value a year. A long table may give it at every age, or at only one."""
    column = table.role_values("effort")
    if column is None:
        return np.ones(n_years)
    if is_rate(heading := table.entries[0].column):
        notes.assume(
            Message(
                "{file}: {heading} is taken to be per unit of effort already, so its effort is not used.",
                file=table.source,
                heading=heading,
            )
        )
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
            Message(
                "{file}: the values of {fleet} are divided by its effort. If they are catch rates already, remove "
                "that column.",
                file=table.source,
                fleet=name,
            )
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
