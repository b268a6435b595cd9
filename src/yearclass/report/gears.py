"""What the pages show of the gear simulator, a study's or an assessed stock's."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from yearclass.legacy.store import StockResults, Table, select, split
from yearclass.report.figures import gears as figures
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import Markdown, render, table
from yearclass.settings.fleets import BASE
from yearclass.settings.studies import GearsStudy
from yearclass.wording import ABSENT, decimals, rounded, whole

_QUANTITIES = {
    "catch": "Catch (t)",
    "catch_rate": "Catch rate",
    "fecundity": "Fecundity (%)",
    "maximum_catch": "Greatest catch alone (t)",
    "effort_at_maximum": "Effort of the greatest catch alone",
}


@dataclass(frozen=True)
class GearsReport:
    """`prefix` is where the result files are within `results`."""

    results: StockResults
    prefix: str
    folder: PageFolder

    def _table(self, name: str) -> Table:
        return self.results.table(f"{self.prefix}{name}.csv")

    def _figure(self, name: str, draw: Callable[[], Figure], caption: str, alternative: str, *data: str) -> Markdown:
        return self.folder.figure(name, draw, caption, alternative, [f"{self.prefix}{one}.csv" for one in data])

    @cached_property
    def about(self) -> dict[str, Any]:
        return self.results.json(f"{self.prefix}gears.json")

    @cached_property
    def lead(self) -> Table:
        """The first group's catches."""
        return next(iter(split(self._table("groups"), "group").values()))

    @cached_property
    def finding(self) -> dict[str, Any]:
        base = split(self.lead, "scenario")[BASE]
        year = self.about["past_years"][1]
        last = select(self.lead, self.lead["year"] == self.about["last_year"])
        maxima = self._table("maxima")
        best = last["equilibrium_catch"].argmax()
        return {
            **{name: values[base["year"] == year][0] for name, values in base.items()},
            "best": last["scenario"][best],
            "best_catch": last["equilibrium_catch"][best],
            "base_catch": last["equilibrium_catch"][0],
            "best_gear": maxima["gear"][maxima["catch"].argmax()],
            "first_parameter": self._table("ranking")["parameter"][0],
        }

    def history_figure(self) -> Markdown:
        base = select(self.lead, (self.lead["scenario"] == BASE) & (self.lead["year"] <= self.about["past_years"][1]))
        return self._figure(
            "gear-history",
            lambda: figures.history(self._table("catch"), base),
            "Catches as observed and simulated. Where the equilibrium is lower, that year's catch could not have "
            "lasted.",
            "Observed, simulated and equilibrium catch by year, one graph a gear.",
            "catch",
            "groups",
        )

    def patterns_figure(self) -> Markdown:
        return self._figure(
            "gear-patterns",
            lambda: figures.patterns(*map(self._table, ("catchability", "alone", "maxima"))),
            "The ages that each gear takes, and what it could take for good if no other fished.",
            "Fishing mortality by age, and equilibrium catch against effort, one line a gear.",
            "catchability",
            "alone",
        )

    def scenarios_figure(self) -> Markdown:
        return self._figure(
            "gear-scenarios",
            lambda: figures.scenarios(self.lead),
            f"The {self.lead['group'][0]} catch under each scenario.",
            "Catch by year against the base, one graph a scenario.",
            "groups",
        )

    def fecundity_figure(self) -> Markdown:
        if not self._table("fecundity")["year"].size:
            return Markdown("")
        return self._figure(
            "gear-fecundity",
            lambda: figures.fecundity(self._table("fecundity")),
            "The spawning stock, by each index of fecundity.",
            "Fecundity by year as a share of the unfished stock's, one line a scenario.",
            "fecundity",
        )

    def ranking_figure(self) -> Markdown:
        return self._figure(
            "gear-ranking",
            lambda: figures.ranking(self._table("ranking")),
            f"What becomes of the base in {self.about['last_year']} if one parameter is 10% higher in every year. "
            "Nothing is fitted again.",
            "Bars of the change in catch and fecundity, one pair a parameter, the largest first.",
            "ranking",
        )

    def maxima_table(self) -> Markdown:
        rows = [
            (row["gear"], _figure(row["effort_today"]))
            + ((_figure(row["effort"]), whole(row["catch"])) if row["status"] == "maximum" else (ABSENT, ABSENT))
            for row in self.results.rows(f"{self.prefix}maxima.csv")
        ]
        caption = "Each gear on its own, at equilibrium. A dash means that its catch has no maximum for an F up to 5."
        return table("alone", caption, ("Gear", "Effort today", "Best effort", "Greatest catch (t)"), rows)

    def scenarios_table(self) -> Markdown:
        year = self.about["last_year"]
        catches, spawners = (select(one, one["year"] == year) for one in (self.lead, self._table("fecundity")))
        indices = split(spawners, "measure")
        rows = [
            (
                name,
                self.about["scenarios"][name] or "",
                whole(catches["catch"][own]),
                whole(catches["equilibrium_catch"][own]),
                *(
                    f"{rounded(one['relative'][own])} / {rounded(one['equilibrium_relative'][own])}"
                    for one in indices.values()
                ),
            )
            for own, name in enumerate(catches["scenario"])
        ]
        header = ("Scenario", "What it tries", "Catch (t)", "At equilibrium (t)", *(f"{name} (%)" for name in indices))
        caption = f"The {catches['group'][0]} catch in {year}."
        caption += " Fecundity is a share of the unfished stock's: in that year / at equilibrium." * bool(indices)
        return table("gear-scenarios", caption, header, rows, text_columns=(0, 1))

    def gear_tables(self) -> Markdown:
        year, gears = self.about["last_year"], self.about["gears"]
        last = self._table("scenarios")
        runs = split(select(last, last["year"] == year), "scenario")

        def of(column: str, caption: str) -> Markdown:
            rows = [(name, *map(_figure, own[column])) for name, own in runs.items()]
            return table(f"gear-{column.replace('_', '-')}", f"{caption} in {year}.", ("Scenario", *gears), rows)

        captions = {
            "catch": "Each gear's catch, in tonnes,",
            "catch_rate": "Its catch rate, in tonnes for one unit of its effort,",
            "mean_weight": "The mean weight of its fish, in kg,",
        }
        return Markdown("\n\n".join(of(*pair) for pair in captions.items()))

    def domes_table(self) -> Markdown:
        rows = [
            (row["gear"], f"{row['level']:.3g}", *(decimals(row[name]) for name in ("peak_age", "rise", "fall")))
            for row in self.results.rows("domes.csv")
        ]
        header = ("Gear", "Catchability at the peak", "Age of the peak", "Width before", "Width after")
        return table(
            "domes",
            "Estimated catchability. Ages and widths are in years. A peak before the first age means that it only "
            "falls.",
            header,
            rows,
        )

    def published_table(self, status: str, caption: str) -> Markdown:
        rows = [
            (
                _QUANTITIES[row["quantity"]] + ", equilibrium" * (row["basis"] == "equilibrium" and row["year"] > 0),
                row["part"],
                row["scenario"] if row["year"] > 0 else "",
                f"{row['year']:.0f}" if row["year"] > 0 else "",
                _figure(row["value"]) + "*" * bool(row["reason"]),
                _figure(row["published"]),
                f"{row['change']:+z.0f}" if np.isfinite(row["change"]) else ABSENT,
            )
            for row in self.results.rows("published.csv")
            if row["status"] == status
        ]
        if any("*" in row[4] for row in rows):
            caption += " *Here the catch is still rising at an F of 5, and these are its figures there."
        header = ("Figure", "Of", "Scenario", "Year", "Here", "Published", "Difference (%)")
        return table(f"published-{status}", caption, header, rows, text_columns=(0, 1, 2)) if rows else Markdown("")


def _figure(value: float) -> str:
    return whole(value) if value >= 100 else rounded(value)


def write_gears_page(results: StockResults, study: GearsStudy, path: Path) -> None:
    folder = PageFolder.of_study(path, results)
    context = {"name": study.name or path.name, "study": study, "downloads": folder.downloads}
    domes = [row["gear"] for row in results.rows("domes.csv")]
    folder.write(
        "index.qmd", render("gears_study.qmd", fleets=GearsReport(results, "", folder), domes=domes, **context)
    )
