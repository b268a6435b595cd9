"""A fishery of several gears through its past and projected years, and its run under a scenario."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.errors import SettingError
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.seasonal import Conditions, FishedYear, equilibrium, simulate, unfished
from yearclass.settings.fleets import BASE, ByClass, GearScenario, GearTrial
from yearclass.wording import counted, listed, spans

TOTAL = "total"


@dataclass(frozen=True)
class Fishery:
    """`conditions` has one entry for each of `years`, of which the first `past` are history. The last is today's.

    `ages` are by class, and `observed` catches are `(past year, gear)`. An index of fecundity takes a year and its
    position. `prefix` opens the keys of its settings.
    """

    gears: list[str]
    years: IntArray
    past: int
    ages: Array
    start: Array
    conditions: list[Conditions]
    observed: Array
    indices: Mapping[str, Callable[[FishedYear, int], Array]]
    settings: GearTrial
    prefix: str = ""

    @property
    def today(self) -> Conditions:
        return self.conditions[-1]

    @property
    def scenarios(self) -> dict[str, GearScenario]:
        return {BASE: GearScenario(text="Today's effort continues."), **self.settings.scenarios}

    @cached_property
    def groups(self) -> dict[str, Mask]:
        if clash := [name for name in self.settings.groups if name in (*self.gears, TOTAL)]:
            raise SettingError(
                f"{self.prefix}groups", f"cannot use the name {listed(clash)}, which is taken. Rename it."
            )
        own = {name: self.among(gears, f"groups.{name}") for name, gears in self.settings.groups.items()}
        return own | {TOTAL: np.ones(len(self.gears), dtype=bool)}

    def among(self, names: Iterable[str], key: str) -> Mask:
        if unknown := [name for name in names if name not in self.gears]:
            raise SettingError(
                self.prefix + key, f"names {listed(unknown)}, but the gears are: {'; '.join(self.gears)}."
            )
        return np.isin(self.gears, list(names))

    def position(self, year: int, key: str) -> int:
        if year not in self.years:
            raise SettingError(
                self.prefix + key,
                f"names {year}, but the simulation covers {spans(self.years)}. Change one or the other.",
            )
        return int(year - self.years[0])

    def changed(self, change: Callable[[Conditions], Conditions]) -> "Fishery":
        return replace(self, conditions=[change(year) for year in self.conditions])


class Run:
    """One scenario. Its equilibria keep each year's effort, catchability and quotas, with the usual recruitment."""

    def __init__(self, fishery: Fishery, name: str = BASE) -> None:
        self.fishery, self.conditions = fishery, _conditions(fishery, name)

    @cached_property
    def years(self) -> list[FishedYear]:
        return list(simulate(self.fishery.start, self.conditions))

    def year(self, position: int, *, steady: bool = False) -> FishedYear:
        if not steady:
            return self.years[position]
        usual = self.fishery.today.recruits
        return equilibrium(replace(self.conditions[position], recruits=usual), self.years[position].effort)

    def fecundity(self, index: str, year: FishedYear, position: int) -> tuple[Array, Array]:
        """Its value, and that in per cent of the unfished stock's."""
        virgin = unfished(replace(self.conditions[position], recruits=self.fishery.today.recruits))
        value, reference = (self.fishery.indices[index](one, position) for one in (year, virgin))
        return value, 100 * ratio(value, reference)


def by_class(values: ByClass | Sequence[float | Sequence[float]], ages: int, seasons: int, key: str) -> Array:
    """One number, or one an age, which may itself be a list of one a season."""
    rows = values if isinstance(values, Sequence) else [values] * ages
    if len(rows) != ages or any(isinstance(row, Sequence) and len(row) != seasons for row in rows):
        raise SettingError(
            key, f"needs {counted(ages, 'value')}, one an age. An age may have a list of {seasons}, one a season."
        )
    return np.array([np.broadcast_to(np.array(row, dtype=float), seasons) for row in rows]).ravel()


def by_season(values: Sequence[float] | None, seasons: int, key: str) -> Array:
    if values is not None and (len(values) != seasons or not any(values)):
        raise SettingError(key, f"needs {counted(seasons, 'value')}, one a season, and not all zero.")
    return np.ones(seasons) if values is None else np.array(values, dtype=float)


def mean_fecundity(index: Array) -> Callable[[FishedYear, int], Array]:
    return lambda year, _: year.fecundity(index)


def _conditions(fishery: Fishery, name: str) -> list[Conditions]:
    scenario = fishery.scenarios[name]
    key = f"scenarios.{name}"
    years = list(fishery.conditions)
    paths = [(gear, path, "effort") for gear, path in scenario.effort.items()]
    for gear, path, own in [*paths, *((gear, {year: 0.0}, "without") for gear, year in scenario.without.items())]:
        chosen = fishery.among([gear], f"{key}.{own}")[:, None]
        for year, percent in sorted(path.items()):
            if percent and not (fishery.today.effort * chosen).any():
                raise SettingError(f"{fishery.prefix}{key}.effort", f"scales {gear}, which has no effort today.")
            for later in range(fishery.position(year, f"{key}.{own}"), len(years)):
                effort = np.where(chosen, fishery.today.effort * percent / 100, years[later].effort)
                years[later] = replace(years[later], effort=effort)
    for own, given in (("recruits", scenario.recruits), ("recruitment", scenario.recruitment)):
        for year, value in given.items():
            at = fishery.position(year, f"{key}.{own}")
            years[at] = replace(years[at], recruits=value if own == "recruits" else value * years[at].recruits)
    first = fishery.past if scenario.start is None else fishery.position(scenario.start, f"{key}.start")
    return [*years[:first], *(_under_measures(fishery, year, scenario, key) for year in years[first:])]


def _under_measures(fishery: Fishery, year: Conditions, scenario: GearScenario, key: str) -> Conditions:
    bound = fishery.among(scenario.gears or fishery.gears, f"{key}.gears")[:, None]
    if scenario.minimum_age is not None:
        spared = fishery.ages < scenario.minimum_age - 1e-6
        if spared.all() or not spared.any():
            raise SettingError(
                f"{fishery.prefix}{key}.minimum_age",
                f"must be above {fishery.ages[0]:g} and at most {fishery.ages[-1]:g}. It is in years.",
            )
        year = replace(year, catchability=year.catchability * ~(bound[..., None] & spared))
    if scenario.closed_seasons:
        seasons = year.stock.seasons
        if max(scenario.closed_seasons) > seasons:
            raise SettingError(
                f"{fishery.prefix}{key}.closed_seasons", f"goes past the {counted(seasons, 'season')} of the year."
            )
        effort = year.effort * ~(bound & np.isin(np.arange(1, seasons + 1), scenario.closed_seasons))
        if scenario.displaced:
            effort = effort * ratio(year.effort.sum(axis=-1), effort.sum(axis=-1), 0.0)[:, None]
        year = replace(year, effort=effort)

    def quota(given: Mapping[str, float], own: str) -> Array | None:
        fishery.among(given, f"{key}.{own}")
        return np.array([given.get(gear, np.inf) for gear in fishery.gears]) if given else None

    return replace(
        year,
        catch_quota=quota(scenario.catch_quota, "catch_quota"),
        effort_quota=quota(scenario.effort_quota, "effort_quota"),
    )
