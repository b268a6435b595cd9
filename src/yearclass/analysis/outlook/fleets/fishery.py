"""A fishery of several gears through its past and projected years: an assessed stock's, or a study's."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from yearclass.analysis.outlook.gears import Gears
from yearclass.errors import SettingError
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.dynamics import Biology
from yearclass.models.seasonal import Conditions, FishedYear
from yearclass.settings.fleets import BASE, CatchabilityChange, GearScenario, GearTrial
from yearclass.wording import counted, listed, spans

TOTAL = "total"

# It takes a year, and that year's position in the simulation.
FecundityIndex: TypeAlias = Callable[[FishedYear, int], Array]
Change: TypeAlias = Callable[[Conditions], Conditions]


@dataclass(frozen=True, kw_only=True)
class Fishery:
    """A class is one season of one age, as in `models.seasonal`."""

    gears: list[str]
    years: IntArray
    past_years: int  # how many of `years` are history
    ages: Array  # of each class
    start: Array  # numbers by class on the first 1 January
    conditions: list[Conditions]  # of each year
    observed: Array  # catches in tonnes, `(past year, gear)`
    indices: Mapping[str, FecundityIndex]
    settings: GearTrial
    key_prefix: str = ""  # opens the keys of those settings
    selection: Gears  # each gear's mesh and minimum size, and the lengths of the classes
    biologies: list[Biology] = field(default_factory=list)  # of each year and by age, for what it discards today
    discard_survival: float = 0.0  # unless a scenario gives its own
    catchability_changes: Mapping[str, CatchabilityChange] = field(default_factory=dict)  # in every scenario

    @property
    def today(self) -> Conditions:
        """Those of the last year, which keeps today's effort and has the usual recruitment."""
        return self.conditions[-1]

    @property
    def seasons(self) -> int:
        return self.today.stock.seasons

    @property
    def scenarios(self) -> dict[str, GearScenario]:
        return {BASE: GearScenario(text="Today's effort continues."), **self.settings.scenarios}

    @property
    def sorts_catch(self) -> bool:
        """Whether landings are told from discards. They then are in every scenario."""
        return any(scenario.sorts_catch for scenario in self.settings.scenarios.values())

    @property
    def varies_catchability(self) -> bool:
        scenarios = self.settings.scenarios.values()
        return bool(self.catchability_changes) or any(scenario.catchability for scenario in scenarios)

    def survival_in(self, scenario: str) -> float:
        """The share of its discards that live."""
        survival = self.scenarios[scenario].discard_survival
        return self.discard_survival if survival is None else survival

    def start_of(self, scenario: str) -> int:
        """The position of the first year of its measures."""
        year = self.scenarios[scenario].start
        return self.past_years if year is None else self.position(year, f"scenarios.{scenario}.start")

    @cached_property
    def groups(self) -> dict[str, Mask]:
        """The gears of each. The last holds them all."""
        if taken := [name for name in self.settings.groups if name in (*self.gears, TOTAL)]:
            raise self.setting_error("groups", f"cannot use the name {listed(taken)}, which is taken. Rename it.")
        groups = {name: self.gear_mask(gears, f"groups.{name}") for name, gears in self.settings.groups.items()}
        groups[TOTAL] = np.ones(len(self.gears), dtype=bool)
        return groups

    def gear_mask(self, names: Collection[str], key: str) -> Mask:
        """The gears that the setting `key` names."""
        check_gears(names, self.gears, self.key_prefix + key)
        return np.isin(self.gears, list(names))

    def position(self, year: int, key: str) -> int:
        """Of the year that the setting `key` names."""
        if year not in self.years:
            raise self.setting_error(
                key, f"names {year}, but the simulation covers {spans(self.years)}. Change one or the other."
            )
        return int(year - self.years[0])

    def setting_error(self, key: str, problem: str) -> SettingError:
        return SettingError(self.key_prefix + key, problem)

    def changed(self, change: Change) -> Self:
        """With the same change in every year."""
        return replace(self, conditions=[change(year) for year in self.conditions])

    def describe(self) -> str:
        return f"{counted(len(self.gears), 'gear')}, {counted(len(self.scenarios), 'scenario')}"


def check_gears(names: Collection[str], gears: list[str], key: str) -> None:
    if unknown := [name for name in names if name not in gears]:
        raise SettingError(key, f"names {listed(unknown)}, but the gears are: {'; '.join(gears)}.")


def mean_fecundity(per_fish: Array) -> FecundityIndex:
    """The index that gives a fish of each class this value, in every year."""
    return lambda year, _position: year.fecundity(per_fish)
