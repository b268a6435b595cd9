"""What the pages show of a trial of collapse, a study's or an assessed stock's."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from yearclass.legacy.store import StockResults, Table, select, split
from yearclass.report.figures import collapse as figures
from yearclass.report.figures.collapse import Units
from yearclass.report.figures.style import FISH, TONNES
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import Markdown, render, table
from yearclass.settings.studies import CollapseStudy
from yearclass.wording import ABSENT, decimals, whole

OF_A_STOCK = Units("Multiplier of recent F", TONNES, FISH)
_NOTABLE = 0.05
_CASES_A_TABLE = 4


@dataclass(frozen=True)
class CollapseReport:
    """`prefix` is where the result files are within `results`, and `settings` are the trial's."""

    results: StockResults
    prefix: str
    settings: dict[str, Any]
    units: Units
    folder: PageFolder

    def _table(self, name: str) -> Table:
        return self.results.table(f"{self.prefix}{name}.csv")

    @cached_property
    def cases(self) -> dict[str, Table]:
        return split(self._table("collapse"), "case")

    @cached_property
    def critical(self) -> dict[str, Table]:
        return split(self._table("critical"), "case")

    @cached_property
    def finding(self) -> dict[str, Any]:
        """Of the first case, at the longest horizon."""
        name, own = next(iter(self.cases.items()))
        last = select(own, own["years"] == own["years"].max())
        risky = last["effort"][last["probability"] > _NOTABLE]
        critical = self.critical[name]["critical_effort"][0]
        return {
            "case": name,
            "years": last["years"][0],
            "risky": _effort(risky[0]) if risky.size else None,
            "critical": _effort(critical) if np.isfinite(critical) else None,
            "threshold": self.settings["threshold"] * self.critical[name]["unfished_ssb"][0],
            "at_one": next(iter(last["probability"][last["effort"] == 1]), None),
        }

    def probability_figure(self) -> Markdown:
        return self.folder.figure(
            "collapse",
            lambda: figures.probabilities(self.cases, self.critical, self.units),
            "The probability of collapse in each case. The narrow bands are its 95% confidence intervals.",
            "Probability of collapse against effort, one graph a case and one line a horizon.",
            [f"{self.prefix}collapse.csv"],
        )

    def survivors_figure(self) -> Markdown:
        name = self.finding["case"]
        histograms, survivors = (split(self._table(one), "case")[name] for one in ("histograms", "survivors"))
        return self.folder.figure(
            "survivors",
            lambda: figures.survivors(self.cases[name], histograms, survivors, self.finding["threshold"], self.units),
            f"The SSB of the runs that have not collapsed, in the case {name}. The keys give the years of full "
            "effort, and the share of the runs that is left.",
            "Histograms of spawning biomass, one graph an effort and one line a date.",
            [f"{self.prefix}histograms.csv"],
        )

    def runs_figure(self) -> Markdown:
        runs = split(self._table("runs"), "case")[self.finding["case"]]
        return self.folder.figure(
            "runs",
            lambda: figures.typical_runs(runs, self.units),
            f"Typical runs of the case {self.finding['case']}, at an effort of {_effort(runs['full_effort'][0])}: the "
            "survivor whose last SSB is the median, and the collapse whose date is.",
            "Effort, spawning biomass, recruits, catch and catch rate by year.",
            [f"{self.prefix}runs.csv"],
        )

    def cases_table(self) -> Markdown:
        rows = [
            (name, own["description"][0], _effort(own["critical_effort"][0]), *map(_effort, own["collapsing_effort"]))
            for name, own in self.critical.items()
        ]
        horizons = next(iter(self.critical.values()))["years"]
        header = ("Case", "What it adds", "Critical effort", *(f"Collapse in {years} years" for years in horizons))
        caption = (
            "The cases, and their efforts without noise: the highest that has an equilibrium, and the lowest that "
            "collapses the stock in a given time. A dash means that no F up to 10 does."
        )
        return table("cases", caption, header, rows, text_columns=(0, 1))

    def probability_tables(self) -> Markdown:
        names, first = list(self.cases), next(iter(self.cases.values()))
        caption = f"Probability of collapse in per cent, after {' / '.join(map(str, np.unique(first['years'])))} years."

        def of(shown: list[str]) -> Markdown:
            by_effort = [split(self.cases[name], "effort") for name in shown]
            rows = [
                (
                    f"{effort:g}",
                    *(" / ".join(decimals(100 * one, 1) for one in case[effort]["probability"]) for case in by_effort),
                )
                for effort in by_effort[0]
            ]
            return table(f"collapse-{names.index(shown[0]) + 1}", caption, ("Effort", *shown), rows, text_columns=())

        return Markdown(
            "\n\n".join(of(names[start : start + _CASES_A_TABLE]) for start in range(0, len(names), _CASES_A_TABLE))
        )

    def recovery_table(self) -> Markdown:
        def years(value: float, depleted: float) -> str:
            return ABSENT if not depleted else whole(value) if np.isfinite(value) else f"over {waited}"

        found = self.results.rows(f"{self.prefix}recovery.csv")
        waited = self.settings["recovery"]["years"]
        rows = [
            (
                f"{row['effort']:g}",
                *(decimals(100 * row[name], 1) for name in ("depleted", "recovered")),
                *(years(row[name], row["depleted"]) for name in ("median_years", "high_years")),
            )
            for row in found
        ]
        header = ("Effort before the cut", "Depleted (%)", "Of those, recovered (%)", "Years for half", "Years for 95%")
        return table(
            "recovery",
            f"Recovery within {waited} years, in the case {found[0]['case']}.",
            header,
            rows,
            text_columns=(),
        )


def _effort(value: float) -> str:
    return whole(value) if value >= 100 or np.isnan(value) else f"{value:.3g}"


def write_collapse_page(results: StockResults, study: CollapseStudy, path: Path) -> None:
    folder = PageFolder.of_study(path, results)
    trial = CollapseReport(results, "", study.model_dump(), Units("Effort"), folder)
    text = render(
        "collapse_study.qmd", name=study.name or path.name, study=study, trial=trial, downloads=folder.downloads
    )
    folder.write("index.qmd", text)
