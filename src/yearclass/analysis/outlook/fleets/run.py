"""A fishery simulated under one scenario."""

from dataclasses import replace
from functools import cached_property

from yearclass.analysis.outlook.fleets.fishery import Fishery
from yearclass.analysis.outlook.fleets.scenarios import scenario_conditions
from yearclass.models import seasonal
from yearclass.models.arrays import Array, ratio
from yearclass.models.seasonal import Conditions, FishedYear
from yearclass.settings.fleets import BASE


class Run:
    """A `position` counts the fishery's years from 0."""

    def __init__(self, fishery: Fishery, scenario: str = BASE) -> None:
        self.fishery = fishery
        self.scenario = scenario
        self.conditions = scenario_conditions(fishery, scenario)

    @cached_property
    def years(self) -> list[FishedYear]:
        return list(seasonal.simulate(self.fishery.start, self.conditions))

    @cached_property
    def equilibria(self) -> list[FishedYear]:
        return [self.equilibrium(position) for position in range(len(self.conditions))]

    def equilibrium(self, position: int) -> FishedYear:
        """Where that year's effort, catchability and quotas would lead, with the usual recruitment."""
        return seasonal.equilibrium(self._with_usual_recruits(position), self.years[position].effort)

    def fecundity(self, index: str, year: FishedYear, position: int) -> Array:
        return self.fishery.indices[index](year, position)

    def relative_fecundity(self, index: str, year: FishedYear, position: int) -> Array:
        """In per cent of the unfished stock's."""
        unfished = seasonal.unfished(self._with_usual_recruits(position))
        return 100 * ratio(self.fecundity(index, year, position), self.fecundity(index, unfished, position))

    def _with_usual_recruits(self, position: int) -> Conditions:
        return replace(self.conditions[position], recruits=self.fishery.today.recruits)


def run_scenarios(fishery: Fishery) -> dict[str, Run]:
    return {scenario: Run(fishery, scenario) for scenario in fishery.scenarios}
