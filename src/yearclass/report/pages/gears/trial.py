"""The gear simulator's results, and what its page says of the first group of gears."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from yearclass.analysis.outlook.fleets.result import GearTables
from yearclass.settings.fleets import BASE


@dataclass(frozen=True)
class GearTrial:
    tables: GearTables

    @cached_property
    def group(self) -> str:
        """The first."""
        return self.tables.groups["group"].iloc[0]

    @property
    def measure(self) -> str:
        """What scenarios are judged by. Dead discards are no gain, so it is the landings wherever those are told."""
        return "landings" if "landings" in self.tables.groups else "catch"

    @property
    def varies_catchability(self) -> bool:
        return "catchability_factor" in self.tables.scenarios

    @cached_property
    def catches(self) -> pd.DataFrame:
        """That group's, by scenario and year."""
        return self.tables.groups[self.tables.groups["group"] == self.group]

    @cached_property
    def past_catches(self) -> pd.DataFrame:
        past_years = self.tables.facts.past_years
        assert past_years is not None
        return self.catches[(self.catches["scenario"] == BASE) & (self.catches["year"] <= past_years[1])]

    @cached_property
    def final_catches(self) -> pd.DataFrame:
        """By scenario, the base first."""
        return self.in_last_year(self.catches)

    @property
    def best_scenario(self) -> "pd.Series[float]":
        """The one with the greatest catch in the long run."""
        return self.final_catches.iloc[int(self.final_catches[f"equilibrium_{self.measure}"].argmax())]

    def in_last_year(self, yearly: pd.DataFrame) -> pd.DataFrame:
        return yearly[yearly["year"] == self.tables.facts.last_year]
