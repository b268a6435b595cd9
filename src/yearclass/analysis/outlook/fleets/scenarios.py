"""What a scenario changes in a fishery's years: effort, recruitment, and the measures of management."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.fleets.discards import sorted_as_today, sorted_catch
from yearclass.analysis.outlook.fleets.fishery import Fishery, check_gears
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.seasonal import Conditions
from yearclass.settings.fleets import GearScenario
from yearclass.wording import counted


def scenario_conditions(fishery: Fishery, name: str) -> list[Conditions]:
    """Those of each year, before any trend in catchability or effect of abundance."""
    scenario, key = fishery.scenarios[name], f"scenarios.{name}"
    years = fishery.conditions
    for gear, path in scenario.effort.items():
        years = _with_effort_path(fishery, years, gear, path, f"{key}.effort")
    for gear, stopping_year in scenario.without.items():
        years = _with_effort_path(fishery, years, gear, {stopping_year: 0.0}, f"{key}.without")
    years = _with_recruitment(fishery, years, scenario, key)

    start = fishery.start_of(name)
    years = years[:start] + [_under_measures(fishery, year, scenario, key) for year in years[start:]]
    return _with_sorting(fishery, years, name, key) if fishery.sorts_catch else years


def _with_sorting(fishery: Fishery, years: list[Conditions], name: str, key: str) -> list[Conditions]:
    scenario, start = fishery.scenarios[name], fishery.start_of(name)
    fishery.gear_mask(scenario.mesh, f"{key}.mesh")
    fishery.gear_mask(scenario.minimum_size, f"{key}.minimum_size")
    thrown_back = _under_age(fishery, scenario, key) & (scenario.discard_survival is not None)
    return [
        sorted_catch(fishery, year, position, name, thrown_back)
        if position >= start
        else sorted_as_today(fishery, year, position)
        for position, year in enumerate(years)
    ]


def _with_effort_path(
    fishery: Fishery, years: list[Conditions], gear: str, path: Mapping[int, float], key: str
) -> list[Conditions]:
    """`path` gives the gear's effort by year, in per cent of today's. A value holds until the next."""
    years = list(years)
    is_gear = fishery.gear_mask([gear], key)[:, None]
    for year, percent in sorted(path.items()):
        if percent and not (fishery.today.effort * is_gear).any():
            raise fishery.setting_error(key, f"scales {gear}, which has no effort today.")
        scaled = fishery.today.effort * percent / 100
        for position in range(fishery.position(year, key), len(years)):
            years[position] = replace(years[position], effort=np.where(is_gear, scaled, years[position].effort))
    return years


def _with_recruitment(fishery: Fishery, years: list[Conditions], scenario: GearScenario, key: str) -> list[Conditions]:
    years = list(years)
    for year, recruits in scenario.recruits.items():
        position = fishery.position(year, f"{key}.recruits")
        years[position] = replace(years[position], recruits=recruits)
    for year, multiplier in scenario.recruitment.items():
        position = fishery.position(year, f"{key}.recruitment")
        years[position] = replace(years[position], recruits=multiplier * years[position].recruits)
    return years


def _under_measures(fishery: Fishery, year: Conditions, scenario: GearScenario, key: str) -> Conditions:
    bound_gears = fishery.gear_mask(scenario.gears or fishery.gears, f"{key}.gears")
    if scenario.minimum_age is not None and scenario.discard_survival is None:
        year = replace(year, catchability=year.catchability * ~_under_age(fishery, scenario, key)[:, None])
    if scenario.closed_seasons:
        closed = _closed_seasons(fishery, scenario.closed_seasons, f"{key}.closed_seasons")
        effort = year.effort * ~(bound_gears[:, None] & closed)
        if scenario.displaced:
            effort = effort * ratio(year.effort.sum(axis=-1), effort.sum(axis=-1), 0.0)[:, None]
        year = replace(year, effort=effort)
    return replace(
        year,
        catch_quota=_quotas(fishery, scenario.catch_quota, f"{key}.catch_quota"),
        effort_quota=_quotas(fishery, scenario.effort_quota, f"{key}.effort_quota"),
    )


def _under_age(fishery: Fishery, scenario: GearScenario, key: str) -> Mask:
    """The classes that each gear may not land, `(gear, class)`."""
    if scenario.minimum_age is None:
        return np.zeros((len(fishery.gears), len(fishery.ages)), dtype=bool)
    too_young = fishery.ages < scenario.minimum_age - 1e-6
    if too_young.all() or not too_young.any():
        raise fishery.setting_error(
            f"{key}.minimum_age", f"must be above {fishery.ages[0]:g} and at most {fishery.ages[-1]:g}. It is in years."
        )
    return fishery.gear_mask(scenario.gears or fishery.gears, f"{key}.gears")[:, None] & too_young


def _closed_seasons(fishery: Fishery, numbers: list[int], key: str) -> Mask:
    if max(numbers) > fishery.seasons:
        raise fishery.setting_error(key, f"goes past the {counted(fishery.seasons, 'season')} of the year.")
    return np.isin(np.arange(1, fishery.seasons + 1), numbers)


def _quotas(fishery: Fishery, quotas: Mapping[str, float], key: str) -> Array | None:
    """By gear, and infinite for a gear without one."""
    if not quotas:
        return None
    check_gears(quotas, fishery.gears, fishery.key_prefix + key)
    return np.array([quotas.get(gear, np.inf) for gear in fishery.gears])
