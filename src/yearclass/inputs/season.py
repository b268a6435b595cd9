"""The part of each year in which the stock is fished."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import Season
from yearclass.notes import Notes
from yearclass.wording import listed, spans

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
            f"The fishing season of {spans(later)} is not used: the forecast keeps that of the last years with "
            f"catches.",
            "data.fishing_season",
        )
    in_force = np.searchsorted(list(changes), years, side="right") - 1
    start, end = (np.tile(bound[:, None], len(ages)) for bound in np.array(list(changes.values()))[in_force].T)
    if (end - start < 1).any():
        periods = [
            f"from {first:g} to {last:g} of the year in {spans(years[in_force == period])}"
            for period, (first, last) in enumerate(changes.values())
            if period in in_force
        ]
        notes.assume(f"The stock is fished {listed(periods)}.", "data.fishing_season")
        spawning = Season(life["m_before_spawning"], life["m_before_spawning"])
        implied = Season(start, end).overlap(spawning)[0]
        if (odd := (np.abs(implied - life["f_before_spawning"]) > _SPAWNING_SHARE_TOLERANCE) & (end - start < 1)).any():
            notes.warn(
                f"In {spans(years[odd.any(axis=1)])}, the share of F before spawning does not agree with the fishing "
                "season. SSB uses the share as it is given.",
                "data.overrides.f_before_spawning",
            )
    return {"season_start": start, "season_end": end}
