"""What a state-space fit predicts for the catches and indices, worked out once more from its saved tables.

Like `by_hand`, it shares no code with `yearclass.models`.
"""

from typing import Any

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.analysis.result import as_array
from yearclass.audit import by_hand
from yearclass.audit.by_hand import Array, Biology
from yearclass.results.stock import StockResults

CATCH_AT_AGE = "catch_at_age"


class States:
    """Numbers, F and the biology as assessed, by model year and age."""

    def __init__(self, results: StockResults, fit: StateSpaceFiles) -> None:
        stock = results.assessed_stock
        self.fit = fit
        self.years: list[int] = fit.states["year"].unique().tolist()
        self.ages: list[int] = stock.ages.tolist()
        self.numbers = as_array(fit.states["numbers"]).reshape(len(self.years), -1)
        self.f = as_array(fit.states["f"]).reshape(len(self.years), -1)
        self.fbar_positions = by_hand.fbar_positions(results.data.extent)
        self.biology = Biology.in_years(results, self.years)
        landed_weights = stock.model_biology.landed_share.clip(0) * stock.model_biology.landings_weights.clip(0)
        self.landed_weights = np.nan_to_num(landed_weights[np.isin(stock.model_years, self.years)])

    @property
    def z(self) -> Array:
        return self.f + self.biology.natural_mortality

    @property
    def catch_numbers(self) -> Array:
        return by_hand.baranov(self.numbers, self.f, self.biology)

    def by_year(self, measure: str, time: float = 0.0) -> Array:
        """A sum or mean over the ages, by its name in `series.csv` or `bands.csv`."""
        biology = self.biology
        match measure:
            case "recruitment":
                return self.numbers[:, 0]
            case "fbar":
                return self.f[:, self.fbar_positions].mean(axis=1)
            case "ssb":
                by_age = by_hand.spawners(self.numbers, self.f, biology)
            case "catch" | "catch_index" | "total_catch":
                by_age = self.catch_numbers * biology.catch_weights
            case "total_landings":
                by_age = self.catch_numbers * self.landed_weights
            case "fishable_biomass":
                shares_of_f = self.f / self.f.sum(axis=1, keepdims=True)
                by_age = shares_of_f * self._alive(0.5) * biology.catch_weights
            case "tsb" | "total_biomass":
                by_age = self._alive(time) * biology.stock_weights
            case "total_numbers":
                by_age = self._alive(time)
            case _:
                raise LookupError(f"No equation is written for the measure {measure}.")
        return by_age.sum(axis=1)

    def followed_by(self, series: Any) -> Array:
        """What a row of `series.csv` follows, by year."""
        if pd.isna(series.age):
            return self.by_year(series.measure, series.time)
        position = self.ages.index(series.age)
        if series.measure == CATCH_AT_AGE:
            return self.catch_numbers[:, position]
        alive = self._alive(series.time)
        return alive[:, position:].sum(axis=1) if series.plus_group else alive[:, position]

    def observations(self) -> pd.DataFrame:
        """Each with the columns of its series, and `by_hand`, its prediction."""
        series = self.fit.series.drop(columns="sd")
        followed = np.array([self.followed_by(row) for row in series.itertuples()])
        cells = self.fit.observations.merge(series.reset_index(names="series"), on=["fleet", "age"], validate="m:1")
        abundance = followed[cells["series"], cells["year"] - self.years[0]]
        return cells.assign(by_hand=np.exp(cells["log_q"]) * abundance ** cells["power"] / cells["multiplier"])

    def _alive(self, time: float) -> Array:
        return self.numbers * np.exp(-time * self.z)
