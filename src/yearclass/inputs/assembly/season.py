"""The part of each year in which the stock is fished."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import Season
from yearclass.notes import Notes

_SPAWNING_SHARE_TOLERANCE = 0.25


def fishing_season(
    setting: tuple[float, float] | dict[int, tuple[float, float]],
    years: IntArray,
    ages: IntArray,
    life: dict[str, Array],
    notes: Notes,
) -> dict[str, Array]:
    """The season's fields of a Biology."""
    changes = dict(sorted(setting.items())) if isinstance(setting, dict) else {int(years[0]): setting}
    if min(changes) > years[0]:
        raise SettingError(
            "data.fishing_season", f"starts in {min(changes)}, but the catches start in {years[0]}. Add that year."
        )
    if later := [year for year in changes if year > years[-1]]:
        notes.warn(
            Message(
                "The fishing season of {years:spans} is not used: the forecast keeps that of the last years with "
                "catches.",
                years=later,
            ),
            "data.fishing_season",
            severity="low",
        )
    seasons = np.array(list(changes.values()))
    in_force = np.searchsorted(list(changes), years, side="right") - 1  # each year's row of `seasons`
    start = np.tile(seasons[in_force, :1], len(ages))
    end = np.tile(seasons[in_force, 1:], len(ages))
    if (end - start < 1).any():
        _note_seasons(seasons, in_force, years, notes)
        _check_spawning(start, end, years, life, notes)
    return {"season_start": start, "season_end": end}


def _note_seasons(seasons: Array, in_force: IntArray, years: IntArray, notes: Notes) -> None:
    periods = []
    for row in np.unique(in_force):
        start, end = seasons[row]
        periods.append(
            Message(
                "from {start:g} to {end:g} of the year in {years:spans}",
                start=start,
                end=end,
                years=years[in_force == row],
            )
        )
    notes.assume(Message("The stock is fished {periods:and}.", periods=periods), "data.fishing_season")


def _check_spawning(start: Array, end: Array, years: IntArray, life: dict[str, Array], notes: Notes) -> None:
    spawning = Season(life["m_before_spawning"], life["m_before_spawning"])
    implied_share = Season(start, end).overlap(spawning)[0]
    disagrees = (np.abs(implied_share - life["f_before_spawning"]) > _SPAWNING_SHARE_TOLERANCE) & (end - start < 1)
    if disagrees.any():
        notes.warn(
            Message(
                "In {years:spans}, the share of F before spawning does not agree with the fishing season. SSB uses the "
                "share as it is given.",
                years=years[disagrees.any(axis=1)],
            ),
            "data.overrides.f_before_spawning",
        )
