"""One stock's result files, as the report reads them."""

from functools import cached_property
from typing import Any

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.layout import ASSESSMENT_STEPS, RECORD
from yearclass.notes import Notes
from yearclass.results.store import StockResults, Table
from yearclass.results.stored import read_stock
from yearclass.wording import named


class StockView:
    def __init__(self, results: StockResults, name: str | None, simulated: bool) -> None:
        self.results = results
        self.id = results.stock
        self.name = name or results.stock
        self.simulated = simulated

    @cached_property
    def stock(self) -> Stock:
        return read_stock(self.results)

    @cached_property
    def summary(self) -> Table:
        return self.results.table("tuning/summary.csv")

    @cached_property
    def fit(self) -> dict[str, Any]:
        return self.results.json("tuning/fit.json")

    @cached_property
    def per_recruit(self) -> dict[str, float]:
        return self.results.points("equilibrium/reference_points.csv")

    @cached_property
    def forecast(self) -> dict[str, Any]:
        return self.results.json("forecast/assumptions.json")

    @cached_property
    def points(self) -> dict[str, float]:
        return self.results.points("risk/reference_points.csv")

    @cached_property
    def advice(self) -> dict[str, Any]:
        return self.results.json("advice/advice.json")

    @cached_property
    def notes(self) -> Notes:
        """All that bears on the advice. The untuned analysis does so only if nothing tuned it."""
        return self.results.notes(
            *(step for step in ASSESSMENT_STEPS if step != "cohort" or self.fit["method"] == "none")
        )

    def settings(self, step: str) -> dict[str, Any]:
        return self.results.json(f"{step}/{RECORD}")["settings"]

    @property
    def fbar_ages(self) -> str:
        return named("age", self.stock.ages[self.stock.fbar_positions])

    @property
    def age_labels(self) -> list[str]:
        return [*map(str, self.stock.true_ages), *[f"{self.stock.ages[-1]}+"] * self.stock.plus_group]

    @cached_property
    def with_effort(self) -> list[Fleet]:
        """Gears, and fleets whose effort is more than a constant that scales an index."""
        fleets = {fleet.name: fleet for fleet in (*self.stock.fleets, *self.stock.gears)}
        return [fleet for fleet in fleets.values() if len(set(fleet.effort[fleet.effort > 0])) > 1]

    @cached_property
    def consistency(self) -> Table:
        """Without the ages that have too few pairs for a correlation."""
        table = self.results.table("data/consistency.csv")
        return {column: values[np.isfinite(table["correlation"])] for column, values in table.items()}

    @property
    def has_totals(self) -> bool:
        return bool((self.results.table("data/sum_of_products.csv")["ratio"] > 0).any())

    @property
    def has_discards(self) -> bool:
        return bool(self.summary["discards"].any())
