"""Catchability that has a trend, or that depends on the stock's abundance (Fonteneau, section 3.1)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.fleets.fishery import Fishery
from yearclass.analysis.outlook.fleets.given_values import by_class
from yearclass.models.arrays import Array
from yearclass.models.gear_effects import AbundanceEffect
from yearclass.models.seasonal import Conditions, simulate
from yearclass.settings.fleets import CatchabilityChange


def with_changing_catchability(fishery: Fishery, years: list[Conditions], scenario: str) -> list[Conditions]:
    """A study's gears change from its first year on, in every scenario. The scenario's own changes come on top."""
    years = _with_the_gears_own(fishery, years)
    changes, key = fishery.scenarios[scenario].catchability, f"scenarios.{scenario}.catchability"
    if not changes:
        return years
    fishery.gear_mask(changes, key)
    start = fishery.start_of(scenario)
    base_biomass = _january_biomass(fishery, _with_the_gears_own(fishery, fishery.conditions), start)
    return years[:start] + _changed(fishery, years[start:], changes, base_biomass, key + ".{gear}")


def _with_the_gears_own(fishery: Fishery, years: list[Conditions]) -> list[Conditions]:
    if not fishery.catchability_changes:
        return years
    first_biomass = _january_biomass(fishery, fishery.conditions, 0)
    return _changed(fishery, years, fishery.catchability_changes, first_biomass, "gears.{gear}.catchability_change")


def _january_biomass(fishery: Fishery, years: list[Conditions], position: int) -> Array:
    *_, year = simulate(fishery.start, years[: position + 1])
    return year.january_biomass


def _changed(
    fishery: Fishery, years: list[Conditions], changes: Mapping[str, CatchabilityChange], biomass: Array, key: str
) -> list[Conditions]:
    """Nothing changes in the first of the `years`, at this `biomass`. `key` has a blank for the gear."""
    seasons, classes = fishery.seasons, len(fishery.ages)
    trends, powers = np.zeros((2, len(fishery.gears), 1, classes))
    for gear, change in changes.items():
        position, gear_key = fishery.gears.index(gear), fishery.key_prefix + key.replace("{gear}", gear)
        trends[position] = by_class(change.trend, classes // seasons, seasons, f"{gear_key}.trend")
        powers[position] = by_class(
            change.density_dependence, classes // seasons, seasons, f"{gear_key}.density_dependence"
        )
    effects = (AbundanceEffect(powers, biomass),) if powers.any() else ()
    return [
        replace(
            year,
            catchability=year.catchability * (1 + trends / 100) ** elapsed,
            abundance_effects=year.abundance_effects + effects,
        )
        for elapsed, year in enumerate(years)
    ]
