"""One stock as the report shows it: its results, and what several pages derive from them."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Protocol

import pandas as pd

from yearclass.analysis.advice.gist import Gist
from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.stochastic_results import STOCHASTIC_LEVEL
from yearclass.analysis.advice.typed_f import is_of_guessed_ages
from yearclass.analysis.assessment.levels import Intervals, shown_intervals
from yearclass.analysis.assessment.results import CohortAnalysis
from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.analysis.risk.closed_loop.results import ClosedLoop
from yearclass.labels import NOT_CONVERGED
from yearclass.messages import Language, Message, named_ages
from yearclass.notes import Note, Notes
from yearclass.report.caveats import caveats
from yearclass.results.stock import StockResults

_SAME_ESTIMATE = 1e-3  # relative


class Step(Protocol):
    """What the report knows of an entry in the table of steps."""

    @property
    def name(self) -> str: ...

    @property
    def does(self) -> str: ...

    @property
    def bears_on_advice(self) -> bool: ...


class StockView:
    """`steps` are in running order. `pages` are those that its kind of stock has, if not all.

    `interval` is the setting `report.interval`. The level that is shown is `interval_level`.
    """

    def __init__(
        self,
        results: StockResults,
        name: str | None,
        simulated: bool,
        steps: Sequence[Step],
        language: str = "en",
        pages: Collection[str] | None = None,
        interval: int | None = None,
    ) -> None:
        self.results = results
        self.id = results.subject
        self.name = name or results.subject
        self.simulated = simulated
        self.steps = steps
        self.pages = pages
        self.interval = interval
        self.language = Language(language)

    def in_english(self) -> "StockView":
        return StockView(self.results, self.name, self.simulated, self.steps, pages=self.pages, interval=self.interval)

    @property
    def headline(self) -> Headline | Gist:
        results = self.results
        return results.advice.headline if results.has_ages else results.catch_effort_advice.headline

    @property
    def caution(self) -> Message | None:
        return None if not self.results.has_ages or self.results.assessment.fit.converged else NOT_CONVERGED

    @property
    def advice_steps(self) -> list[str]:
        """Those whose notes bear on the advice. The untuned analysis does so only if nothing tuned it."""
        steps = [step.name for step in self.steps if step.bears_on_advice]
        if self.results.has_ages and self.results.assessment.fit.method != "none":
            steps.remove(CohortAnalysis.folder)
        return steps

    @cached_property
    def notes(self) -> Notes:
        """All that bears on the advice."""
        return self.results.notes(*self.advice_steps)

    @cached_property
    def caveats(self) -> list[Note]:
        """The warnings that can move the advice or the status, in plain words, the worst first."""
        notes_by_step = {step: self.results.notes(step) for step in self.advice_steps}
        notes_by_step[ClosedLoop.folder] = Notes(self.closed_loop_doubts)
        for step in self.steps:
            if not step.bears_on_advice and self.results.record(step.name).set_aside:
                notes_by_step[step.name] = Notes(self.results.notes(step.name)[:1])  # the warning that it failed
        return caveats(notes_by_step)

    @property
    def has_closed_loop(self) -> bool:
        return self.results.has_ages and self.results.record(ClosedLoop.folder).settings.get("closed_loop") is not None

    @property
    def closed_loop_doubts(self) -> list[Note]:
        """The warnings without which its sentence would mislead a manager."""
        if not self.has_closed_loop:
            return []
        loop = self.results.closed_loop
        assert loop.tables is not None, "the stock has no closed loop"
        own_key = f"closed_loop.rules.{loop.tables.facts.rule}"
        serious = [note for note in loop.notes.of("warning") if note.severity == "high" or note.audience == "manager"]
        return [note for note in serious if not is_of_guessed_ages(note) or own_key in note.message.values["keys"]]

    @property
    def last_year(self) -> int:
        """Of the catches."""
        return int(self.results.stock.years[-1])

    @property
    def fbar_ages(self) -> Message:
        stock = self.results.stock
        return named_ages(stock.ages[stock.fbar_positions])

    @property
    def age_labels(self) -> list[str]:
        stock = self.results.stock
        labels = [str(age) for age in stock.ages]
        if stock.plus_group:
            labels[-1] += "+"
        return labels

    @property
    def has_discards(self) -> bool:
        return bool(self.results.assessment.summary["discards"].any())

    @property
    def is_state_space(self) -> bool:
        return self.results.assessment.state_space is not None

    @property
    def state_space(self) -> StateSpaceFiles:
        files = self.results.assessment.state_space
        assert files is not None, "the assessment is not by sam"
        return files

    @property
    def model_years(self) -> list[int]:
        """Those of a state-space fit."""
        return self.state_space.states["year"].unique().tolist()

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The stock by year, which under `sam` is every model year."""
        if self.is_state_space:
            return self.state_space.bands.pivot(index="year", columns="quantity", values="value").reset_index()
        return self.results.assessment.summary

    @cached_property
    def _shown_intervals(self) -> Intervals:
        return shown_intervals(self.results.assessment, self.results.bootstrap, self.interval)

    @cached_property
    def intervals(self) -> pd.DataFrame:
        """By year, with columns such as `ssb_low`. They are empty if there are no intervals."""
        return self._shown_intervals.limits.reset_index()

    @property
    def summary_years(self) -> pd.DataFrame:
        """The sheet's and the XML's figures by year, with their limits, up to the year after the last catch.

        That year is the forecast's, and has limits only where the forecast keeps the model's estimate.
        """
        next_year = self.results.forecast.assumptions.first_year
        rows = pd.concat([self.results.assessment.summary, pd.DataFrame([next_year.model_dump()])]).set_index("year")
        rows = rows.join(self.intervals.set_index("year").filter(regex="_(low|high)$"))
        estimates = self.estimates.set_index("year").reindex(rows.index)
        for name in ("recruitment", "ssb", "tsb", "fbar"):
            if not math.isclose(rows[name].iloc[-1], estimates[name].iloc[-1], rel_tol=_SAME_ESTIMATE):
                rows.loc[next_year.year, [f"{name}_low", f"{name}_high"]] = math.nan
        return rows

    @property
    def has_intervals(self) -> bool:
        return bool(pd.notna(self.last_interval["ssb_low"]))

    @property
    def has_model_intervals(self) -> bool:
        """Whether any intervals are those of a statistical model, ours or another, and not of a bootstrap."""
        return self.is_state_space or self.results.assessment.external is not None

    @property
    def interval_level(self) -> int:
        """In per cent, for any kind of stock. Another model's intervals keep their own."""
        return self._shown_intervals.level if self.results.has_ages else self.results.biomass.fit.interval

    @property
    def scenario_level(self) -> int:
        """That of a stochastic forecast's intervals."""
        return self.interval or STOCHASTIC_LEVEL

    @property
    def scenario_intervals(self) -> pd.DataFrame:
        """Of a stochastic forecast: `median`, `low` and `high` by scenario, year and quantity."""
        stochastic = self.results.advice.stochastic
        assert stochastic is not None, "the forecast is not stochastic"
        return stochastic.at_level(self.scenario_level)

    @property
    def last_interval(self) -> "pd.Series[float]":
        """In the last year of the catches."""
        return self.intervals[self.intervals["year"] == self.last_year].iloc[0]

    @property
    def has_by_catch(self) -> bool:
        return any(self.results.forecast.assumptions.by_catch)

    def recent(self, yearly: pd.DataFrame, years: int) -> pd.DataFrame:
        """A table without the rows before the last `years` of the catches."""
        return yearly[yearly["year"] > self.last_year - years]

    def refits(self, analysis: str | None = None, status: str | None = None) -> pd.DataFrame:
        """Those of the diagnostics' refits that are of that kind, and ended so."""
        refits = self.results.diagnostics.refits
        if analysis is not None:
            refits = refits[refits["analysis"] == analysis]
        if status is not None:
            refits = refits[refits["status"] == status]
        return refits
