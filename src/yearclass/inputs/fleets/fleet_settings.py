"""`data.fleets`: what a working group's script does to a fleet before the fit."""

from dataclasses import replace

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet, Follows, ages_with_mark
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, Mask
from yearclass.notes import Notes
from yearclass.settings.data import FleetData
from yearclass.wording import listed, spans


def with_fleet_settings(
    fleets: list[Fleet], gears: list[Fleet], settings: dict[str, FleetData], notes: Notes
) -> tuple[list[Fleet], list[Fleet]]:
    """The tuning fleets as the settings leave them, and the gears, whose catches stay whole."""
    fleet_names = [fleet.name for fleet in fleets]
    other_gears = [gear.name for gear in gears if gear.name not in fleet_names]
    if unknown := [name for name in settings if name not in fleet_names + other_gears]:
        known = "; ".join(fleet_names + other_gears) or "none"
        raise SettingError("data.fleets", f"names {listed(unknown)}, but the fleets are: {known}.")
    fleets = [_as_set(fleet, settings[fleet.name], notes) if fleet.name in settings else fleet for fleet in fleets]
    gears = [
        _with_less_effort(gear, settings[gear.name], notes) if gear.name in settings.keys() & other_gears else gear
        for gear in gears
    ]
    return fleets, gears


def check_last_age(stock: Stock, fleet: Fleet, options: FleetData | None, notes: Notes) -> None:
    """The state-space model takes a survey's age to be a plus group if the stock's is."""
    if options is None or fleet.ages is None or fleet.plus_group or not (stock.whole and stock.plus_group):
        return
    is_true_age = options.plus_group is False or (options.ages is not None and options.ages[1] is not None)
    if is_true_age and fleet.ages[-1] >= stock.ages[-1]:
        message = Message(
            "{fleet} is compared with the stock's plus group, {age}+, though its settings leave out any older fish. "
            "Give it a plus group, or end its ages sooner.",
            fleet=fleet.name,
            age=stock.ages[-1],
        )
        notes.warn(message, _key(fleet, "plus_group"))


def _as_set(fleet: Fleet, options: FleetData, notes: Notes) -> Fleet:
    fleet = _in_years(fleet, options, notes)
    is_one_series = fleet.ages is None or (options.follows is not None and len(fleet.ages) == 1)
    if is_one_series:
        return _following(fleet, options)
    fleet = _at_ages(fleet, options, notes)
    return fleet if options.follows is None else _summed(fleet, options, notes)


def _key(fleet: Fleet, name: str) -> str:
    return f"data.fleets.{fleet.name}.{name}"


def _in_years(fleet: Fleet, options: FleetData, notes: Notes) -> Fleet:
    """A year that is omitted keeps its row, as a missing one does in a file."""
    within, omitted = _chosen_years(fleet, options, notes)
    return replace(
        fleet,
        years=fleet.years[within],
        effort=np.where(omitted, np.nan, fleet.effort)[within],
        catch=np.where(omitted[:, None], np.nan, fleet.catch)[within],
        lines=None if fleet.lines is None else fleet.lines[within],
    )


def _with_less_effort(gear: Fleet, options: FleetData, notes: Notes) -> Fleet:
    for name in ("ages", "plus_group", "follows"):
        if getattr(options, name) is not None:
            raise SettingError(_key(gear, name), "does not apply to a gear that gives no index. Remove it.")
    within, omitted = _chosen_years(gear, options, notes)
    return replace(gear, effort=np.where(within & ~omitted, gear.effort, np.nan))


def _chosen_years(fleet: Fleet, options: FleetData, notes: Notes) -> tuple[Mask, Mask]:
    """Those within `years`, and those to omit."""
    first, last = options.years
    within = (fleet.years >= (first or 0)) & (fleet.years <= (fleet.years[-1] if last is None else last))
    omitted = np.isin(fleet.years, options.omit_years)
    if absent := [year for year in options.omit_years if year not in fleet.years]:
        raise SettingError(
            _key(fleet, "omit_years"), f"has {spans(absent)}, but the fleet has {spans(fleet.years)}. Correct it."
        )
    if not (within & ~omitted).any():
        raise SettingError(
            _key(fleet, "omit_years" if within.any() else "years"),
            f"leaves none of the fleet's years, {spans(fleet.years)}. Correct it, or remove it and name the fleet in "
            "tuning.exclude_fleets.",
        )
    for name, unused in (("years", ~within), ("omit_years", within & omitted)):
        if unused.any():
            message = Message("{fleet} is not used in {years:spans}.", fleet=fleet.name, years=fleet.years[unused])
            notes.assume(message, _key(fleet, name))
    return within, omitted


def _at_ages(fleet: Fleet, options: FleetData, notes: Notes) -> Fleet:
    assert fleet.ages is not None
    first, last = _age_limits(fleet, options)
    within = (fleet.ages >= first) & (fleet.ages <= last)
    catch, unused = fleet.catch[:, within], fleet.ages[~within]
    plus_group = fleet.plus_group and last == fleet.ages[-1]
    if options.plus_group is False:
        plus_group = False
    elif options.plus_group is not None:
        plus_group, unused = True, unused[unused < first]
        catch[:, -1] = _sum_over_ages(fleet, fleet.ages >= last, notes)
        _note_plus_group(fleet, last, notes)
    if unused.size:
        message = Message("{fleet} is not used at {ages}.", fleet=fleet.name, ages=named_ages(unused))
        notes.assume(message, _key(fleet, "ages"))
    lines = None if fleet.lines is None else fleet.lines[:, within]
    return replace(fleet, ages=fleet.ages[within], catch=catch, lines=lines, plus_group=bool(plus_group))


def _age_limits(fleet: Fleet, options: FleetData) -> tuple[int, int]:
    """The first age to keep, and the last, which may be the plus group."""
    assert fleet.ages is not None
    has = f"the fleet has {ages_with_mark(fleet.ages, fleet.plus_group)}"
    first, last = options.ages or (None, None)
    if outside := [age for age in (first, last) if age is not None and age not in fleet.ages]:
        raise SettingError(_key(fleet, "ages"), f"has age {outside[0]}, but {has}. Choose among those.")
    first = int(fleet.ages[0]) if first is None else first
    last = int(fleet.ages[-1]) if last is None else last
    plus_age = options.plus_group
    if plus_age is None or isinstance(plus_age, bool):
        return first, last
    if plus_age not in fleet.ages or plus_age < first:
        usable = spans(fleet.ages[fleet.ages >= first])
        raise SettingError(_key(fleet, "plus_group"), f"is {plus_age}, but {has}. Choose among {usable}.")
    if last not in (plus_age, fleet.ages[-1]):
        raise SettingError(
            _key(fleet, "plus_group"),
            f"is {plus_age}, which holds all older fish, but `ages` ends at {last}. End `ages` at {plus_age}.",
        )
    return first, plus_age


def _sum_over_ages(fleet: Fleet, ages: Mask, notes: Notes) -> Array:
    """A sum that lacks one of its ages would pass for a fall in the stock, so it is missing."""
    values = fleet.catch[:, ages]
    partial = np.isnan(values).any(axis=1) & ~np.isnan(values).all(axis=1)
    if partial.any():
        message = Message(
            "In {years:spans}, {fleet} lacks some of the ages that are summed, so their sum is missing too.",
            years=fleet.years[partial],
            fleet=fleet.name,
        )
        notes.warn(message, f"data.fleets.{fleet.name}", severity="low")
    return np.asarray(values.sum(axis=1))


def _note_plus_group(fleet: Fleet, age: int, notes: Notes) -> None:
    assert fleet.ages is not None
    if age == fleet.ages[-1]:
        message = Message("Age {age} of {fleet} is a plus group.", age=age, fleet=fleet.name)
    else:
        message = Message(
            "The values of {fleet} at {ages} are summed into a plus group.",
            fleet=fleet.name,
            ages=named_ages(fleet.ages[fleet.ages >= age]),
        )
    notes.assume(message, _key(fleet, "plus_group"))


def _following(fleet: Fleet, options: FleetData) -> Fleet:
    """One series. A file that must give it an age often gives any, so that counts only as a plus group."""
    stated = fleet.follows
    if fleet.ages is None and options.plus_group is not None:
        raise SettingError(
            _key(fleet, "plus_group"),
            "does not apply to an index without ages. For one of age 4 and older, write `ages: [4, null]`.",
        )
    measure = options.follows or (stated.measure if stated else None)
    if measure is None:
        if options.ages is None:
            return fleet
        raise SettingError(
            _key(fleet, "ages"),
            "is for an index without ages, so it needs `follows` beside it: ssb, biomass or numbers.",
        )
    if options.follows is None and stated is not None:
        return replace(fleet, follows=replace(stated, ages=options.ages or stated.ages))
    ages = stated.ages if stated else (None, None)
    if fleet.ages is not None and (fleet.plus_group if options.plus_group is None else options.plus_group is not False):
        ages = (_age_limits(fleet, options.model_copy(update={"ages": None}))[1], None)
    return replace(fleet, ages=None, plus_group=False, follows=Follows(measure, options.ages or ages))


def _summed(fleet: Fleet, options: FleetData, notes: Notes) -> Fleet:
    assert fleet.ages is not None
    if options.follows != "numbers":
        raise SettingError(
            _key(fleet, "follows"),
            f"is {options.follows}, but the fleet has numbers at several ages. Write `numbers` to sum them, or remove "
            "it.",
        )
    message = Message("The values of {fleet} at {ages} are summed.", fleet=fleet.name, ages=named_ages(fleet.ages))
    notes.assume(message, _key(fleet, "follows"))
    ages = (int(fleet.ages[0]), None if fleet.plus_group else int(fleet.ages[-1]))
    return replace(
        fleet,
        ages=None,
        catch=_sum_over_ages(fleet, np.ones(len(fleet.ages), dtype=bool), notes)[:, None],
        lines=None if fleet.lines is None else fleet.lines[:, :1],
        plus_group=False,
        follows=Follows("numbers", ages),
    )
