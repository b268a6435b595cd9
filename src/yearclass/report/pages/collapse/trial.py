"""A trial's results and settings, and what its page says of the first case."""

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from yearclass.analysis.risk.results import CollapseTables, CurveFitTables
from yearclass.report.style import FISH, TONNES, Units
from yearclass.results.stock import StockResults
from yearclass.settings.risk import CollapseTrial
from yearclass.wording import whole

METHODS = {"least_squares": "Least squares", "likelihood": "Likelihood"}

NOTABLE_RISK = 0.05


def written_effort(effort: float) -> str:
    return whole(effort) if effort >= 100 or math.isnan(effort) else f"{effort:.3g}"


@dataclass(frozen=True)
class Trial:
    """A study's effort, weights and fish have no units."""

    tables: CollapseTables
    settings: CollapseTrial
    effort_label: str = "Effort"
    weight_units: Units = ()
    fish_units: Units = ()
    curve_fits: CurveFitTables | None = None

    @classmethod
    def of_stock(cls, results: StockResults) -> "Trial | None":
        """None if the settings turn it off."""
        settings = results.settings("simulation").collapse
        if settings is None:
            return None
        simulation = results.simulation
        return cls(simulation.collapse, settings, "Multiplier of recent F", TONNES, FISH, simulation.curve_fits)

    @property
    def varies_curve(self) -> bool:
        return any(case.alpha_sd or case.beta_sd for case in self.settings.cases.values())

    @property
    def widens_catchability(self) -> bool:
        return any(case.catchability_sd_power for case in self.settings.cases.values())

    @cached_property
    def first_case(self) -> str:
        return self.tables.collapse["case"].iloc[0]

    def of_first_case(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["case"] == self.first_case]

    @cached_property
    def horizon(self) -> int:
        """The longest, in years."""
        return int(self.tables.collapse["years"].max())

    @cached_property
    def final_risk(self) -> "pd.Series[float]":
        """The probability of collapse at that horizon, by effort."""
        chances = self.of_first_case(self.tables.collapse)
        return chances[chances["years"] == self.horizon].set_index("effort")["probability"]

    @property
    def collapsed_ssb(self) -> float:
        """The SSB under which a run counts as collapsed."""
        return self.settings.threshold * self.of_first_case(self.tables.critical)["unfished_ssb"].iloc[0]

    @property
    def risky_effort(self) -> str | None:
        """The first of those tried that has a notable risk."""
        risky = self.final_risk.index[self.final_risk > NOTABLE_RISK]
        return None if risky.empty else written_effort(risky[0])

    @property
    def critical_effort(self) -> str | None:
        effort = self.of_first_case(self.tables.critical)["critical_effort"].iloc[0]
        return written_effort(effort) if math.isfinite(effort) else None

    @property
    def effort_of_runs(self) -> str:
        """That of the typical runs."""
        return written_effort(self.of_first_case(self.tables.runs)["full_effort"].iloc[0])
