"""The stock's gears, from its effort and its catch by gear."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.labels import is_total, squeezed
from yearclass.inputs.reading import Contents
from yearclass.inputs.records import Fleet, Matrix
from yearclass.messages import Message, plural
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes

_SUM_TOLERANCE = 0.02  # of a year's catch numbers


def combine_gears(contents: Contents, notes: Notes) -> list[Fleet]:
    """Each gear with its catch at age and its effort, either of which may be missing."""
    efforts = _efforts_by_name(contents.fleets.get("effort", []))
    gears = []
    for gear in _without_total(contents.fleets.get("gear_catch", []), notes):
        if gear.ages is None:
            raise InputError(
                f"{gear.source}: the catch of {gear.name} has no ages. Give numbers by gear, year and age."
            )
        effort = np.where((gear.effort == 1).all(), np.nan, gear.effort)
        if series := efforts.pop(squeezed(gear.name), None):
            effort = series.matrix.on(gear.years, gear.ages[:1]).values[:, 0]
        gears.append(replace(gear, effort=effort))
    if efforts:
        _note_unmatched([series.name for series in efforts.values()], gears, notes)
    for series in efforts.values():
        gears.append(replace(series, effort=series.catch[:, 0], catch=np.full(series.catch.shape, np.nan)))
    return gears


def _efforts_by_name(all_series: list[Fleet]) -> dict[str, Fleet]:
    """Each is as its table was read, with the effort in the place of a catch."""
    efforts = {}
    for series in all_series:
        if series.ages is not None:
            raise InputError(
                f"{series.source}: effort needs one value a year and gear, not one an age. Remove the ages."
            )
        if not is_total(series.name):
            efforts[squeezed(series.name)] = series
    return efforts


def _note_unmatched(without_catch: list[str], gears: list[Fleet], notes: Notes) -> None:
    without_effort = [gear.name for gear in gears if np.isnan(gear.effort).all()]
    if without_effort:
        notes.warn(
            Message(
                "No effort is named {without_effort:or}, and no catch {without_catch:or}. Check the names.",
                without_effort=without_effort,
                without_catch=without_catch,
            )
        )
    else:
        notes.assume(
            Message("The effort of {gears:and} has no catch by gear, so it is only shown.", gears=without_catch)
        )


def _without_total(gears: list[Fleet], notes: Notes) -> list[Fleet]:
    """A gear that is the sum of the others, whatever it is called, would double the catch."""
    all_caught = [float(np.nansum(gear.catch)) for gear in gears]
    for gear, caught in zip(gears, all_caught, strict=True):
        others = [other for other in gears if other is not gear]
        called_total = is_total(gear.name) and bool(others)
        large_enough = len(others) > 1 and 2.5 * caught > sum(all_caught)
        if gear.ages is None or not (called_total or large_enough):
            continue
        rest = np.nansum([other.matrix.on(gear.years, gear.ages).values for other in others], axis=0)
        if np.nansum(np.abs(gear.catch - rest)) <= _SUM_TOLERANCE * caught:
            notes.repair(
                Message(
                    "{file}: {gear} is the sum of the other gears, so it is not counted again.",
                    file=gear.source,
                    gear=gear.name,
                )
            )
            return others
        if called_total:
            raise InputError(
                f"{at(gear.source, gear.matrix.lines.max())}: {gear.name} looks like a total, but is not the sum "
                "of the other gears. Correct, rename or remove it."
            )
    return gears


def summed_catch(gears: list[Fleet], notes: Notes) -> Matrix:
    """The whole catch, for a stock that has it only by gear."""
    with_catch = [gear for gear in gears if gear.ages is not None]
    ages_by_gear = [gear.ages for gear in gears if gear.ages is not None]
    years = _spanning([gear.years for gear in with_catch])
    ages = _spanning(ages_by_gear)
    total = np.zeros((len(years), len(ages)))
    lines = np.zeros((len(years), len(ages)), dtype=np.int64)
    for gear, gear_ages in zip(with_catch, ages_by_gear, strict=True):
        if gear.plus_group and gear_ages[-1] < ages[-1]:
            raise InputError(
                f"{gear.source}: {gear.name} has a plus group at age {gear_ages[-1]}, but other gears have older ages. "
                "Give all the same one."
            )
        cells = gear.matrix.on(years, ages)
        inside = np.outer(np.isin(years, gear.years), np.isin(ages, gear_ages))
        lines = np.where((lines == 0) | (inside & np.isnan(cells.values)), cells.lines, lines)
        total += np.where(inside, cells.values, 0.0)
        if not inside.all():
            _warn_of_narrow_gear(gear, gear_ages, notes)
    names = [gear.name for gear in with_catch]
    notes.assume(Message("The catch is the sum of {gears:and}.", gears=names), "data.files.catch_numbers")
    return Matrix(with_catch[0].source, years, ages, total, lines, any(gear.plus_group for gear in with_catch))


def _spanning(ranges: list[IntArray]) -> IntArray:
    labels = np.concatenate(ranges)
    return np.arange(labels.min(), labels.max() + 1)


def _warn_of_narrow_gear(gear: Fleet, ages: IntArray, notes: Notes) -> None:
    notes.warn(
        plural(
            "{gear} has catches only at age {ages:spans} in {years:spans}, and is taken to catch nothing else.",
            "{gear} has catches only at ages {ages:spans} in {years:spans}, and is taken to catch nothing else.",
            count=len(ages),
            gear=gear.name,
            ages=ages,
            years=gear.years,
        )
    )


def compare_gears(gears: list[Fleet], catch: Array, years: IntArray, ages: IntArray, notes: Notes) -> None:
    with_catch = [gear for gear in gears if gear.ages is not None]
    if not with_catch:
        return
    by_gear = np.sum([np.nansum(gear.matrix.on(years, ages).values, axis=1) for gear in with_catch], axis=0)
    whole_catch = catch.sum(axis=1)
    off = np.abs(by_gear - whole_catch) > _SUM_TOLERANCE * whole_catch
    if off.any():
        notes.warn(
            Message(
                "The gears of {file} differ from the whole catch by more than {tolerance:percent}% of its numbers in "
                "{years:spans}.",
                file=with_catch[0].source,
                tolerance=_SUM_TOLERANCE,
                years=years[off],
            )
        )
