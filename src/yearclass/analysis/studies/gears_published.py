"""The simulator's own value for each figure that a study's paper gives."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.fleets.fishery import Fishery
from yearclass.analysis.outlook.fleets.run import Run
from yearclass.analysis.outlook.fleets.tables import NO_MAXIMUM
from yearclass.errors import SettingError
from yearclass.models.arrays import Array, ratio
from yearclass.models.seasonal import alone, highest_effort, maximum_alone
from yearclass.settings.fleet_studies import PublishedFigure
from yearclass.settings.fleets import BASE
from yearclass.wording import listed


def is_of_maximum(figure: PublishedFigure) -> bool:
    """It describes the peak of a gear that fishes alone, and so has no year."""
    return figure.quantity in ("maximum_catch", "effort_at_maximum")


@dataclass(frozen=True)
class SimulatedFigures:
    """`peak_shares` give each gear's effort at its maximum as a share of its highest effort, and spare the search."""

    runs: Mapping[str, Run]
    peak_shares: Array | None = None

    @property
    def fishery(self) -> Fishery:
        return self.runs[BASE].fishery

    def value(self, figure: PublishedFigure) -> Array:
        fishery = self.fishery
        _check_names(figure, fishery)
        members = fishery.groups.get(figure.of, np.array(fishery.gears) == figure.of)
        if figure.quantity == "maximum_catch":
            return self._peak_catches @ members
        if figure.quantity == "effort_at_maximum":
            return self._peak_efforts @ members

        run = self.runs[figure.scenario]
        position = fishery.past_years - 1 if figure.year is None else fishery.position(figure.year, "published")
        year = run.equilibrium(position) if figure.equilibrium else run.years[position]
        if figure.quantity == "fecundity":
            return run.relative_fecundity(figure.of, year, position)
        if figure.quantity == "catch_rate":
            return ratio(year.catch @ members, year.effort.sum(axis=-1) @ members)
        return year.catch @ members

    @cached_property
    def _peak_efforts(self) -> Array:
        if self.peak_shares is None:
            _, efforts = maximum_alone(self.runs[BASE].today)
            return efforts
        return self.peak_shares * highest_effort(self.runs[BASE].today)

    @cached_property
    def _peak_catches(self) -> Array:
        return alone(self.runs[BASE].today, self._peak_efforts[..., None]).catch[..., 0, 0]


def published_table(
    figures: list[PublishedFigure], runs: Mapping[str, Run], maxima: pd.DataFrame, *, anything_fitted: bool
) -> pd.DataFrame:
    simulated = SimulatedFigures(runs)
    last_past_year = simulated.fishery.years[simulated.fishery.past_years - 1]
    without_maximum = maxima.loc[maxima["status"] == NO_MAXIMUM, "gear"].tolist()
    rows = []
    for figure in figures:
        value = float(simulated.value(figure))
        row = {
            "quantity": figure.quantity,
            "part": figure.of,
            "scenario": figure.scenario,
            "published": figure.value,
            "value": value,
            "change": 100 * (value / figure.value - 1),
            "status": "fitted" if figure.fit and anything_fitted else "check",
        }
        if is_of_maximum(figure):
            row["basis"] = "equilibrium"
            row["reason"] = "no maximum" if figure.of in without_maximum else ""
        else:
            row["basis"] = "equilibrium" if figure.equilibrium else "simulated"
            row["year"] = figure.year or last_past_year
        rows.append(row)
    return pd.DataFrame(rows)


def _check_names(figure: PublishedFigure, fishery: Fishery) -> None:
    parts: Collection[str] = fishery.gears
    if figure.quantity == "catch":
        parts = [*fishery.gears, *fishery.groups]
    elif figure.quantity == "fecundity":
        parts = fishery.indices
    for name, choices in ((figure.scenario, fishery.scenarios), (figure.of, parts)):
        if name not in choices:
            raise SettingError(
                "published", f"names {name} for a {figure.quantity}. Choose from {listed(choices, 'or')}."
            )
