"""A fishery simulated under one scenario."""

from dataclasses import replace
from functools import cached_property

from yearclass.analysis.outlook.fleets.catchability import with_changing_catchability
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
        self._at_constant_catchability = scenario_conditions(fishery, scenario)
        self.conditions = with_changing_catchability(fishery, self._at_constant_catchability, scenario)

    @cached_property
    def today(self) -> Conditions:
        """The fishery's. If its gears' catchability changes, that is held at its value in the last past year."""
        fishery, position = self.fishery, self.fishery.past_years - 1
        if not fishery.catchability_changes:
            return fishery.today
        last_past_year = self.conditions[position].at_biomass(self.years[position].january_biomass)
        return replace(fishery.today, catchability=last_past_year.catchability)

    def catchability_factors(self, position: int) -> Array:
        """What trends and abundance have multiplied each gear's F by, over all its classes."""
        year = self.years[position]
        constant_f = self._at_constant_catchability[position].catchability * year.effort[..., None]
        return ratio(year.f.sum(axis=(-2, -1)), constant_f.sum(axis=(-2, -1)))

    @cached_property
    def years(self) -> list[FishedYear]:
        return list(seasonal.simulate(self.fishery.start, self.conditions))

    @cached_property
    def equilibria(self) -> list[FishedYear]:
        return [self.equilibrium(position) for position in range(len(self.conditions))]

    def equilibrium(self, position: int) -> FishedYear:
        """Where that year's effort, catchability and quotas would lead, with the usual recruitment."""
        year = self.years[position]
        return seasonal.equilibrium(self._with_usual_recruits(position), year.effort, year.january_biomass)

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
