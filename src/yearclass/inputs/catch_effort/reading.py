"""Puts a stock's yearly series together: one whole catch, and the indices that measure the stock."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.catch_effort.catches import catches_by_fleet, whole_catch, years_of_catch
from yearclass.inputs.catch_effort.finding import CATCH_PARTS, Column, Found, find_columns
from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.formats.tables.labels import squeezed
from yearclass.inputs.places import quoted_problem
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.notes import Notes
from yearclass.settings.data import Data, FleetData
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, listed, spans

_SAME_SERIES = 0.03  # the spread of the log of their ratio
_SLIP = 7.0  # times both of its neighbours, or as many times less
_PART_YEAR = 1 / 3  # of the catch of the year before


@dataclass(frozen=True)
class Index:
    """By the stock's years, and NaN where unknown. A fleet's `values` are its catch in tonnes over its `effort`."""

    name: str
    values: Array
    effort: Array

    @property
    def has_effort(self) -> bool:
        return bool(np.isfinite(self.effort).any())


@dataclass(frozen=True)
class CatchAndEffort:
    """`catch` is that of all fleets, in tonnes. `files` says what was read from each."""

    years: IntArray
    catch: Array
    indices: list[Index]
    files: dict[Path, list[str]]

    def describe(self) -> str:
        names = listed(index.name for index in self.indices)
        return f"no ages; the catch of {spans(self.years)}, and {counted(len(self.indices), 'catch rate')} ({names})"


def read_catch_and_effort(settings: StockSettings, notes: Notes) -> CatchAndEffort:
    data = settings.data
    found = find_columns(data)
    _report(found, data, notes)
    all_years, by_fleet = catches_by_fleet([one for one in found.columns if one.measure in CATCH_PARTS], data, notes)
    reported = whole_catch(all_years, by_fleet, notes)
    years, catch = years_of_catch(all_years, reported, data, notes)
    own_catch = {squeezed(fleet): values[np.isin(all_years, years)] for fleet, values in by_fleet.items() if fleet}

    efforts = [column for column in found.columns if column.measure == "effort"]
    given = {column.owner: _given_index(column, years, notes) for column in _distinct(found.columns, "index")}
    by_own_catch = any(squeezed(column.owner) in own_catch for column in efforts)
    indices = []
    for column in _distinct(efforts, "effort"):
        fleet_catch = own_catch.get(squeezed(column.owner))
        if fleet_catch is None and (len(efforts) == 1 or not (column.owner or by_own_catch)):
            fleet_catch = reported[np.isin(all_years, years)]  # a catch that was filled in gives no rate
            _note_whole_effort(column, len(own_catch), notes)
        if fleet_catch is not None:
            indices += _catch_rate(column, years, fleet_catch, given, notes)
        elif column.owner:
            message = Message(
                "No catch is given for {fleets:or}, so there is no catch rate to fit.", fleets=[column.owner]
            )
            notes.warn(message, "data.files.catch_totals")
    indices = _as_chosen([*indices, *given.values()], years, data, notes)
    if not indices:
        raise InputError(
            f"{data.path}: no effort or index goes with the catch of {spans(years)}. Add a column or table called "
            "effort or cpue, or give each fleet that has effort its own catch, under the same name."
        )
    for name, values in (Message("the catch"), catch), *((index.name, index.values) for index in indices):
        _warn_of_slips(name, years, values, notes)
    _warn_of_a_part_year(years, catch, notes)
    files: dict[Path, list[str]] = {}
    for column in found.columns:
        files.setdefault(column.path, []).append(column.measure)
    return CatchAndEffort(years, catch, indices, files)


def _report(found: Found, data: Data, notes: Notes) -> None:
    """A table that cannot be read is an error, unless the stock is whole without it and the settings name its files."""
    notes.include(found.notes)
    problems = [problem for of_file in found.unreadable.values() for problem in of_file]
    if problems and not (data.files.catch_totals and (data.files.effort or data.files.tuning)):
        raise InputError(*problems)
    for problem in problems:
        notes.warn(Message("Not read: {problem}", problem=quoted_problem(problem)), severity="low")
    if found.at_age:
        message = Message(
            "Not read, since this stock is assessed without ages: {files:and}. If they hold its catch at age, an "
            "assessment by age would be better.",
            files=[file.as_posix() for file in dict.fromkeys(found.at_age)],
        )
        notes.warn(message, "data.kind")
    if found.unknown:
        message = Message(
            "Not read, since the name does not say what it holds: {files:semicolons}.", files=found.unknown
        )
        notes.warn(message, "data.files")
    if not any(column.measure in ("catch", "landings") for column in found.columns):
        raise InputError(
            f"{data.path}: no yearly catch was found. Head its column catch, or name its file and column in the "
            "setting data.files.catch_totals. If the catch has ages, remove the setting data.kind."
        )


def _distinct(columns: list[Column], measure: str) -> list[Column]:
    """Indices of one fleet, such as its `cpue` and its `survey`, are told apart by their headings."""
    chosen = [column for column in columns if column.measure == measure]
    owners = [squeezed(column.owner) for column in chosen]
    named: dict[str, Column] = {}
    for column, owner in zip(chosen, owners, strict=True):
        if measure == "index" and owners.count(owner) > 1:
            column = replace(
                column, owner=column.label if column.owner in column.label else f"{column.owner} {column.label}"
            )
        if other := named.get(squeezed(column.owner)):
            raise InputError(
                f"{at(column.table.source, column.table.header_line)}: {column.label} repeats the {measure} "
                f"{other.label} of {other.table.source}. Head each with its own fleet's name, or remove one."
            )
        named[squeezed(column.owner)] = column
    return list(named.values())


def _on_years(column: Column, years: IntArray, notes: Notes) -> Array:
    matrix = column.table.matrix(Notes())
    assert matrix.years is not None
    values = matrix.values[:, 0]
    if (later := matrix.years[(matrix.years > years[-1]) & (values > 0)]).size:
        message = Message("{name} is not used in {years:spans}, after the last catch.", name=column.label, years=later)
        notes.assume(message)
    return matrix.on(years, np.zeros(1, int)).values[:, 0]


def _given_index(column: Column, years: IntArray, notes: Notes) -> Index:
    values = _on_years(column, years, notes)
    name = column.owner if any(map(str.isalpha, column.owner)) else column.label
    return Index(name, _without_zeros(name, years, values, notes), np.full(len(years), np.nan))


def _catch_rate(column: Column, years: IntArray, catch: Array, given: dict[str, Index], notes: Notes) -> list[Index]:
    """Its fleet must not count twice. So it removes an index in `given` that repeats it, or gives way to its own."""
    name = column.owner or column.label
    effort = _on_years(column, years, notes)
    fished = (effort > 0) | (catch > 0)
    values = np.where(fished & np.isfinite(effort + catch), ratio(catch, effort, 0.0), np.nan)
    values = _without_zeros(name, years, values, notes)
    for owner, index in list(given.items()):
        differences = np.log(values / index.values)
        differences = differences[np.isfinite(differences)]
        is_covered = len(differences) == np.isfinite(index.values).sum() > 2
        if is_covered and differences.std() < _SAME_SERIES:
            notes.assume(Message("{index} is the catch over the effort, so it counts once.", index=index.name))
            del given[owner]
        elif squeezed(owner) == squeezed(column.owner) and not squeezed(index.name).startswith(("survey", "biomas")):
            message = Message(
                "{index} differs from its fleet's catch over effort. It is fitted, and the effort is not.",
                index=index.name,
            )
            notes.warn(message, "data.files.tuning")
            return []
    return [Index(name, values, effort)]


def _note_whole_effort(column: Column, fleets_with_catch: int, notes: Notes) -> None:
    message = Message(
        "The catch of {fleet} is not given, so its effort stands for the whole fishery's.", fleet=column.owner
    )
    if fleets_with_catch > 1 and column.owner:
        notes.warn(message, "data.files.effort")
    elif column.owner:
        notes.assume(message, "data.files.effort")


def _without_zeros(name: str, years: IntArray, values: Array, notes: Notes) -> Array:
    if (zero := values == 0).any():
        message = Message(
            "{name} has a zero in {years:spans}, which is taken as missing.", name=name, years=years[zero]
        )
        notes.warn(message, severity="low")
    return np.where(zero, np.nan, values)


def _as_chosen(indices: list[Index], years: IntArray, data: Data, notes: Notes) -> list[Index]:
    """In the years of `data.fleets`, and without those that have too few to show a change."""
    names = [index.name for index in indices]
    problems = Problems()
    for name, fleet in data.fleets.items():
        with problems.gather():
            if name not in names:
                raise SettingError("data.fleets", f"names {name}, which is no index. Choose {listed(names, 'or')}.")
            if fleet != FleetData(years=fleet.years, omit_years=fleet.omit_years):
                raise SettingError("data.fleets", f"can only set the `years` and `omit_years` of {name}, without ages.")
    problems.raise_any()
    chosen = []
    for position, index in enumerate(indices):
        fleet = data.fleets.get(index.name, FleetData())
        first, last = fleet.years
        wanted = (years >= (first or years[0])) & (years <= (last or years[-1])) & ~np.isin(years, fleet.omit_years)
        name = f"{index.name} (index)" if index.name in names[:position] else index.name
        index = replace(index, name=name, values=np.where(wanted, index.values, np.nan))
        if np.isfinite(index.values).sum() > 1:
            chosen.append(index)
        else:
            notes.warn(
                Message("{name} has under two years with a value, and is left out.", name=name),
                "data.fleets",
                plain=UNUSED_INDEX,
            )
    return chosen


def _warn_of_a_part_year(years: IntArray, catch: Array, notes: Notes) -> None:
    """The last year's F goes on into the interim year, so a catch that is still being reported raises the advice."""
    if len(catch) > 1 and catch[-1] < _PART_YEAR * catch[-2]:
        message = Message(
            "The catch of {year} is only {share:percent}% of that of the year before. If that year is not complete, "
            "leave it out.",
            year=years[-1],
            share=catch[-1] / catch[-2],
        )
        plain = Message(
            "The catch of {year} may be incomplete. If it is, the status and the advice may be wrong.", year=years[-1]
        )
        notes.warn(message, "data.years", plain=plain)


def _warn_of_slips(name: str, years: IntArray, values: Array, notes: Notes) -> None:
    years, logs = years[values > 0], np.log(values[values > 0])
    rise, fall = logs[1:-1] - logs[:-2], logs[1:-1] - logs[2:]
    odd = (np.minimum(rise, fall) > np.log(_SLIP)) | (np.maximum(rise, fall) < -np.log(_SLIP))
    if odd.any():
        message = Message(
            "In {years:spans}, {name} differs from the years on both sides by a factor of over {factor:g}. Check it.",
            years=years[1:-1][odd],
            name=name,
            factor=_SLIP,
        )
        notes.warn(message)
