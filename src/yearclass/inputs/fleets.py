"""The stock's tuning fleets and gears, from its tuning files, effort and catch by gear."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np

from yearclass.errors import InputError, SettingError, at
from yearclass.inputs.reading import Contents
from yearclass.inputs.records import MAX_FLEETS, Fleet, Matrix
from yearclass.inputs.tables.labels import is_total, squeezed
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes
from yearclass.wording import listed, named, percent, spans

_SUM_TOLERANCE = 0.02  # of a year's catch numbers


def combine_gears(contents: Contents, notes: Notes) -> list[Fleet]:
    """Each gear with its catch at age and its effort, either of which may be missing."""
    efforts = {}
    for series in contents.fleets.get("effort", []):
        if series.ages is not None:
            raise InputError(
                f"{series.source}: effort needs one value a year and gear, not one an age. Remove the ages."
            )
        if not is_total(series.name):
            efforts[squeezed(series.name)] = series
    gears = []
    for gear in _without_total(contents.fleets.get("gear_catch", []), notes):
        if gear.ages is None:
            raise InputError(
                f"{gear.source}: the catch of {gear.name} has no ages. Give numbers by gear, year and age."
            )
        effort = np.where((gear.effort == 1).all(), np.nan, gear.effort)
        if own := efforts.pop(squeezed(gear.name), None):
            effort = own.matrix.on(gear.years, gear.ages[:1]).values[:, 0]
        gears.append(replace(gear, effort=effort))
    if efforts and (without := [gear.name for gear in gears if np.isnan(gear.effort).all()]):
        notes.warn(
            f"No effort is named {listed(without, 'or')}, and no catch "
            f"{listed((one.name for one in efforts.values()), 'or')}. Check the names."
        )
    elif efforts:
        notes.assume(
            f"The effort of {listed(one.name for one in efforts.values())} has no catch by gear, so it is only shown."
        )
    return gears + [
        replace(one, effort=one.catch[:, 0], catch=np.full(one.catch.shape, np.nan)) for one in efforts.values()
    ]


def _without_total(gears: list[Fleet], notes: Notes) -> list[Fleet]:
    """A gear that is the sum of the others, whatever it is called, would double the catch."""
    totals = [float(np.nansum(gear.catch)) for gear in gears]
    for gear, own in zip(gears, totals, strict=True):
        others = [other for other in gears if other is not gear]
        named_so = is_total(gear.name) and bool(others)
        if gear.ages is not None and (named_so or (len(others) > 1 and 2.5 * own > sum(totals))):
            rest = np.nansum([other.matrix.on(gear.years, gear.ages).values for other in others], axis=0)
            if np.nansum(np.abs(gear.catch - rest)) <= _SUM_TOLERANCE * own:
                notes.repair(f"{gear.source}: {gear.name} is the sum of the other gears, so it is not counted again.")
                return others
            if named_so:
                raise InputError(
                    f"{at(gear.source, gear.matrix.lines.max())}: {gear.name} looks like a total, but is not the sum "
                    "of the other gears. Correct, rename or remove it."
                )
    return gears


def summed_catch(gears: list[Fleet], notes: Notes) -> Matrix:
    """The whole catch, for a stock that has it only by gear."""
    caught = [(gear, gear.ages) for gear in gears if gear.ages is not None]
    years = np.arange(min(gear.years[0] for gear, _ in caught), max(gear.years[-1] for gear, _ in caught) + 1)
    ages = np.arange(min(own[0] for _, own in caught), max(own[-1] for _, own in caught) + 1)
    total = np.zeros((len(years), len(ages)))
    lines = np.zeros((len(years), len(ages)), dtype=np.int64)
    for gear, own_ages in caught:
        if gear.plus_group and own_ages[-1] < ages[-1]:
            raise InputError(
                f"{gear.source}: {gear.name} has a plus group at age {own_ages[-1]}, but other gears have older ages. "
                "Give all the same one."
            )
        cells = gear.matrix.on(years, ages)
        inside = np.outer(np.isin(years, gear.years), np.isin(ages, own_ages))
        lines = np.where((lines == 0) | (inside & np.isnan(cells.values)), cells.lines, lines)
        total += np.where(inside, cells.values, 0.0)
        if not inside.all():
            notes.warn(
                f"{gear.name} has catches only at {named('age', own_ages)} in {spans(gear.years)}, and is taken to "
                "catch nothing else."
            )
    notes.assume(f"The catch is the sum of {listed(gear.name for gear, _ in caught)}.", "data.files.catch_numbers")
    return Matrix(caught[0][0].source, years, ages, total, lines, any(gear.plus_group for gear, _ in caught))


def compare_gears(gears: list[Fleet], catch: Array, years: IntArray, ages: IntArray, notes: Notes) -> None:
    caught = [gear for gear in gears if gear.ages is not None]
    if caught:
        by_gear = np.sum([np.nansum(gear.matrix.on(years, ages).values, axis=1) for gear in caught], axis=0)
        if (off := np.abs(by_gear - catch.sum(axis=1)) > _SUM_TOLERANCE * catch.sum(axis=1)).any():
            notes.warn(
                f"The gears of {caught[0].source} differ from the whole catch by more than {percent(_SUM_TOLERANCE)}% "
                f"of its numbers in {spans(years[off])}."
            )


def tuning_fleets(
    contents: Contents, gears: list[Fleet], seasons: dict[str, tuple[float, float]], notes: Notes
) -> list[Fleet]:
    fleets = _with_distinct_names(contents.fleets.get("tuning", []), notes)
    listed_already = {squeezed(fleet.name) for fleet in fleets}
    fleets += [gear for gear in gears if (gear.index > 0).any() and squeezed(gear.name) not in listed_already]
    if len(fleets) > MAX_FLEETS:
        raise InputError(
            f"{fleets[-1].source}: the stock has {len(fleets)} fleets, past the limit of {MAX_FLEETS}. Remove some."
        )
    for first, second in combinations(fleets, 2):
        years = np.intersect1d(first.years, second.years)
        one, other = (fleet.index[np.isin(fleet.years, years)] for fleet in (first, second))
        if (one > 0).any() and np.array_equal(one, other, equal_nan=True):
            notes.warn(
                f"{first.name} and {second.name} have the same values, so one index counts twice.",
                "tuning.exclude_fleets",
            )
    names = [fleet.name for fleet in fleets]
    if (unknown := [name for name in seasons if name not in names]) and not contents.broken:
        raise SettingError(
            "data.seasons", f"names {listed(unknown)}, but the fleets are: {'; '.join(names) or 'none'}."
        )
    if seasons:
        notes.assume(f"The settings give the season of {listed(seasons)}.", "data.seasons")
    if untimed := [fleet for fleet in fleets if not fleet.timed and fleet.name not in seasons]:
        tell = notes.warn if any((fleet.effort == 1).all() for fleet in untimed) else notes.assume  # surveys are brief
        tell(
            f"No season is given for {listed(fleet.name for fleet in untimed)}, so fishing is taken to last all year.",
            "data.seasons",
        )
    return [
        replace(fleet, start=seasons[fleet.name][0], end=seasons[fleet.name][1]) if fleet.name in seasons else fleet
        for fleet in fleets
    ]


def without_plus_group(fleet: Fleet, oldest_true_age: int, notes: Notes) -> Fleet:
    """An index of `6+` counts several cohorts, so it must not be tuned against age 6."""
    if not fleet.plus_group or fleet.ages is None or fleet.ages[-1] > oldest_true_age:
        return fleet
    notes.assume(f"Age {fleet.ages[-1]}+ of {fleet.name} is a plus group, and is not used.")
    return replace(fleet, catch=np.where(fleet.ages == fleet.ages[-1], np.nan, fleet.catch))


def _with_distinct_names(fleets: list[Fleet], notes: Notes) -> list[Fleet]:
    repeated = [name for name, count in Counter(fleet.name for fleet in fleets).items() if count > 1]
    if repeated:
        notes.warn(
            f"Several fleets are called {listed(repeated, 'or')}. Each is used, with its number added to its name."
        )
    return [
        replace(fleet, name=f"{fleet.name} (fleet {number})") if fleet.name in repeated else fleet
        for number, fleet in enumerate(fleets, start=1)
    ]
