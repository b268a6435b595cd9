"""A table as fleets, with their effort and season."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import DOUBTFUL_READING
from yearclass.inputs.formats.tables.labels import age_of, is_rate, role_of
from yearclass.inputs.formats.tables.series import follows, span_of
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.records import Fleet
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.notes import Notes


def table_fleets(table: Table, name: str, notes: Notes, *, indices: bool = False) -> list[Fleet]:
    """One for each name in the fleet column, or for each series without ages. `indices` may follow a range of ages."""
    parts = table.by_role("fleet")
    if "" in parts:
        raise InputError(
            f"{at(table.source, parts[''].entries[0].line)}: this row names no fleet. Give each row its own."
        )
    if parts:
        named = [series for fleet_name, part in parts.items() for series in _series_of_fleet(fleet_name, part)]
    elif table.has_ages:
        named = [(name, table)]
    else:
        columns = table.by_column()
        named = [(_series_name(heading, name, len(columns) == 1), series) for heading, series in columns.items()]
    fleets = [_fleet(fleet_name, part, notes) for fleet_name, part in named]
    if not indices:
        return fleets
    return [_following(fleet, part) for fleet, (_, part) in zip(fleets, named, strict=True)]


def _series_name(heading: str, sheet_name: str, alone: bool) -> str:
    age = age_of(heading)
    if not heading or role_of(heading) or (alone and age and age.is_plain and age.plus):
        return sheet_name
    return heading if any(map(str.isalpha, heading)) else f"{sheet_name} {heading}"


def _series_of_fleet(name: str, table: Table) -> list[tuple[str, Table]]:
    columns = table.by_column()
    are_series = table.choice.labels == "names" or all(map(span_of, columns))
    if table.has_ages or len(columns) == 1 or not are_series:
        return [(name, table)]
    return [(f"{name} {heading}", series) for heading, series in columns.items() if not series.is_empty]


def _following(fleet: Fleet, table: Table) -> Fleet:
    """An index of `Ages 3-6`, or of `4+` alone, has no ages of its own, and follows the sum over those."""
    heading = table.entries[0].column
    span = None
    if fleet.ages is None:
        span = span_of(heading)
        if (age := age_of(heading)) and age.is_plain and age.prefix and not age.plus:
            span = age.age, age.age
    elif len(fleet.ages) == 1 and fleet.plus_group:
        span = int(fleet.ages[0]), None
    if span is None:
        return fleet
    return replace(fleet, ages=None, plus_group=False, follows=follows(span, f"{heading} {fleet.name}", fleet.captions))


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
        captions=matrix.captions,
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
            ),
            plain=DOUBTFUL_READING,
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
