"""One stock's result files, as the report reads them."""

from functools import cached_property
from typing import Any

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.labels import FACTORS, NOT_CONVERGED
from yearclass.layout import ASSESSMENT_STEPS, RECORD, SIDE_STEPS
from yearclass.legacy.store import StockResults, Table, select
from yearclass.legacy.stored import read_stock
from yearclass.models.arrays import Mask
from yearclass.notes import Notes
from yearclass.report.language import ENGLISH, Language
from yearclass.wording import named, spans


class StockView:
    def __init__(self, results: StockResults, name: str | None, simulated: bool, language: str = "en") -> None:
        self.results = results
        self.id = results.stock
        self.name = name or results.stock
        self.simulated = simulated
        self.language = language

    @cached_property
    def stock(self) -> Stock:
        return read_stock(self.results)

    @cached_property
    def summary(self) -> Table:
        return self.results.table("tuning/summary.csv")

    @cached_property
    def fit(self) -> dict[str, Any]:
        return self.results.json("tuning/fit.json")

    @property
    def caution(self) -> str | None:
        return None if self.fit["converged"] else NOT_CONVERGED

    @cached_property
    def converged(self) -> Mask:
        """The cells that the terminal F hardly affects. Another model's results have no such zone."""
        reached = self.results.matrix("tuning/cumulative_f.csv") >= self.settings("tuning")["cohort"]["converged_f"]
        return reached & (self.fit["method"] != "external")

    @cached_property
    def bootstrap(self) -> dict[str, Any]:
        return self.results.json("bootstrap/bootstrap.json")

    @cached_property
    def intervals(self) -> Table:
        return self.results.table("bootstrap/intervals.csv")

    @property
    def has_intervals(self) -> bool:
        return self.bootstrap["reason"] is None

    @cached_property
    def rho(self) -> dict[str, float]:
        return {row["quantity"]: row["rho"] for row in self.results.rows("diagnostics/mohn_rho.csv")}

    def refits(self, analysis: str | None = None, status: str | None = None) -> list[dict[str, Any]]:
        rows = self.results.rows("diagnostics/refits.csv")
        return [row for row in rows if analysis in (None, row["analysis"]) and status in (None, row["status"])]

    def factor_label(self, factor: str) -> str:
        recent = self.stock.years[-self.settings("sensitivity")["sensitivity"]["recent_years"] :]
        return f"Catch of {spans(recent)}" if factor == "recent_catch" else FACTORS[factor]

    @cached_property
    def per_recruit(self) -> dict[str, float]:
        return self.results.points("equilibrium/reference_points.csv")

    @cached_property
    def equilibrium(self) -> dict[str, Any]:
        return self.results.json("equilibrium/equilibrium.json")

    @property
    def basis(self) -> str:
        """The yield of the equilibrium: landings or catch."""
        return self.settings("equilibrium")["equilibrium"]["basis"]

    @cached_property
    def curves(self) -> dict[str, dict[str, Any]]:
        """The stock-recruit fits by model, each with its MSY unless it is degenerate."""
        peaks = {row["model"]: row for row in self.results.rows("equilibrium/msy.csv")}
        return {
            row["model"]: row | peaks.get(row["model"], {})
            for row in self.results.rows("equilibrium/stock_recruit.csv")
        }

    @property
    def has_by_catch(self) -> bool:
        return any(self.forecast["by_catch"])

    @cached_property
    def forecast(self) -> dict[str, Any]:
        return self.results.json("forecast/assumptions.json")

    @cached_property
    def points(self) -> dict[str, float]:
        return self.results.points("risk/reference_points.csv")

    @cached_property
    def risk(self) -> dict[str, Any]:
        return self.results.json("risk/risk.json")

    @cached_property
    def simulation(self) -> dict[str, Any]:
        return self.results.json("simulation/simulation.json")

    @cached_property
    def advice(self) -> dict[str, Any]:
        return self.results.json("advice/advice.json")

    @cached_property
    def comparison(self) -> dict[str, Any]:
        return self.results.json("comparison/comparison.json")

    @cached_property
    def translate(self) -> Language:
        if self.language == "en":
            return ENGLISH
        plan = self.settings("advice")["advice"]["plan"]
        external = self.settings("tuning")["tuning"]["external"]
        names = [self.name, *(fleet.name for fleet in (*self.stock.fleets, *self.stock.gears)), external["model"]]
        names += self.results.table("data/sources.csv")["file"].tolist()
        return Language(
            self.language,
            [*names, *[self.advice["basis"]] * bool(plan and self.advice["rule"] == "plan"), plan and plan["name"]],
        )

    @cached_property
    def notes(self) -> Notes:
        """All that bears on the advice. The untuned analysis does so only if nothing tuned it."""
        return self.results.notes(
            *(
                step
                for step in ASSESSMENT_STEPS
                if step not in (*SIDE_STEPS, *["cohort"] * (self.fit["method"] != "none"))
            )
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
        fleets = {fleet.name: fleet for fleet in (*self.stock.fleets, *self.stock.gears)}
        return [fleet for fleet in fleets.values() if fleet.has_effort]

    @cached_property
    def consistency(self) -> Table:
        """Without the ages that have too few pairs for a correlation."""
        table = self.results.table("data/consistency.csv")
        return select(table, np.isfinite(table["correlation"]))

    @property
    def has_totals(self) -> bool:
        return bool((self.results.table("data/sum_of_products.csv")["ratio"] > 0).any())

    @property
    def has_discards(self) -> bool:
        return bool(self.summary["discards"].any())
