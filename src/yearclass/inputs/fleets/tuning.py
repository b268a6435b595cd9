"""The stock's tuning fleets: those of its tuning files, and each gear that has both catch and effort."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np

from yearclass.errors import InputError, SettingError
from yearclass.inputs.fleets.fleet_settings import check_last_age
from yearclass.inputs.fleets.follows import as_index_at_age, check_followed_ages
from yearclass.inputs.formats.survey_times import with_survey_times
from yearclass.inputs.formats.tables.labels import squeezed
from yearclass.inputs.reading import Contents
from yearclass.inputs.records import MAX_FLEETS, Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import FleetData
from yearclass.wording import listed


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
    _check_copies(fleets, notes)
    names = [fleet.name for fleet in fleets]
    unknown = [name for name in seasons if name not in names]
    if unknown and not contents.broken:
        raise SettingError(
            "data.seasons", f"names {listed(unknown)}, but the fleets are: {'; '.join(names) or 'none'}."
        )
    fleets = with_survey_times(fleets, contents.survey_times, notes)
    _note_seasons(fleets, seasons, notes)
    return [_in_season(fleet, seasons) for fleet in fleets]


def fleets_for(stock: Stock, fleets: list[Fleet], settings: dict[str, FleetData], notes: Notes) -> list[Fleet]:
    """As the stock's ages let them be used."""
    usable = []
    for fleet in fleets:
        check_last_age(stock, fleet, settings.get(fleet.name), notes)
        fleet = as_index_at_age(stock, fleet)
        check_followed_ages(stock, fleet, notes)
        usable.append(fleet if stock.whole else _without_plus_group(fleet, int(stock.true_ages[-1]), notes))
    return usable


def _without_plus_group(fleet: Fleet, oldest_true_age: int, notes: Notes) -> Fleet:
    """An index of `6+` counts several cohorts, so it must not be tuned against age 6."""
    if not fleet.plus_group or fleet.ages is None or fleet.ages[-1] > oldest_true_age:
        return fleet
    notes.assume(
        Message("Age {age}+ of {fleet} is a plus group, and is not used.", age=fleet.ages[-1], fleet=fleet.name)
    )
    return replace(fleet, catch=np.where(fleet.ages == fleet.ages[-1], np.nan, fleet.catch))


def _with_distinct_names(fleets: list[Fleet], notes: Notes) -> list[Fleet]:
    repeated = [name for name, count in Counter(fleet.name for fleet in fleets).items() if count > 1]
    if repeated:
        notes.warn(
            Message(
                "Several fleets are called {names:or}. Each is used, with its number added to its name.", names=repeated
            ),
            severity="low",
        )
    return [
        replace(fleet, name=f"{fleet.name} (fleet {number})") if fleet.name in repeated else fleet
        for number, fleet in enumerate(fleets, start=1)
    ]


def _check_copies(fleets: list[Fleet], notes: Notes) -> None:
    for first, second in combinations(fleets, 2):
        first_index = first.index[np.isin(first.years, second.years)]
        second_index = second.index[np.isin(second.years, first.years)]
        if (first_index > 0).any() and np.array_equal(first_index, second_index, equal_nan=True):
            notes.warn(
                Message(
                    "{first} and {second} have the same values, so one index counts twice.",
                    first=first.name,
                    second=second.name,
                ),
                "tuning.exclude_fleets",
            )


def _note_seasons(fleets: list[Fleet], seasons: dict[str, tuple[float, float]], notes: Notes) -> None:
    if seasons:
        notes.assume(Message("The settings give the season of {fleets:and}.", fleets=list(seasons)), "data.seasons")
    untimed = [fleet for fleet in fleets if not fleet.timed and fleet.name not in seasons]
    if not untimed:
        return
    message = Message(
        "No season is given for {fleets:and}, so fishing is taken to last all year.",
        fleets=[fleet.name for fleet in untimed],
    )
    if any((fleet.effort == 1).all() for fleet in untimed):  # a survey, which is brief
        notes.warn(message, "data.seasons")
    else:
        notes.assume(message, "data.seasons")


def _in_season(fleet: Fleet, seasons: dict[str, tuple[float, float]]) -> Fleet:
    start, end = seasons.get(fleet.name, (fleet.start, fleet.end))
    return replace(fleet, start=start, end=end)
