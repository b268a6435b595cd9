"""`open_results`: what a run has left in a project or an archive."""

import contextlib
import warnings
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from yearclass.audit.crate import opened
from yearclass.audit.provenance import altered
from yearclass.errors import InputError, YearclassError
from yearclass.inputs.supplements.history import read_history
from yearclass.layout import SITE
from yearclass.library.advice import Advice
from yearclass.library.assessment import Assessment
from yearclass.library.catch_effort import CatchEffortStock, ProductionAdvice, ProductionFit
from yearclass.library.closed_loop import ClosedLoop
from yearclass.library.display import Display, Displayed
from yearclass.library.stock import Stock
from yearclass.library.work import Work
from yearclass.notes import Notes
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.state import departures, edited_records
from yearclass.pipeline.steps import GRAPHS, STOCK_STEPS, result_type, steps_until
from yearclass.results.folder import contents_of
from yearclass.results.records import Record, require_record
from yearclass.results.stock import StockResults
from yearclass.settings.project import Project, load_project, validate_stock_settings
from yearclass.settings.schema import StockSettings
from yearclass.wording import listed

_MOST_SHOWN = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Results(Displayed):
    """One stock's results, as they were when they were opened. `steps` names those that had run."""

    id: str
    steps: tuple[str, ...]
    notes: Notes
    _work: Work

    @property
    def stock(self) -> Stock | CatchEffortStock:
        if self._work.kind == "catch_and_effort":
            return CatchEffortStock._of(self._work_until("data"))
        return Stock._of(self._work_until("data"))

    @property
    def assessment(self) -> Assessment | ProductionFit:
        if self._work.kind == "catch_and_effort":
            return ProductionFit._of(self._work_until("production"))
        return Assessment._of(self._work_until("tuning"))

    @property
    def advice(self) -> Advice | ProductionAdvice:
        if self._work.kind == "catch_and_effort":
            return ProductionAdvice._of(self._work_until("advice"))
        return Advice._of(self._work_until("advice"))

    @property
    def closed_loop(self) -> ClosedLoop:
        return ClosedLoop._of(self._work_until("closed_loop").results.closed_loop)

    def table(self, step: str, name: str) -> pd.DataFrame:
        """Any step's table, by the name of its CSV file, as in `table("diagnostics", "mohn_rho")`."""
        if step not in STOCK_STEPS:
            raise InputError(f"There is no step `{step}`. Choose {listed(self.steps, 'or')}.")
        result = self._work_until(step).results.load(result_type(step, self._work.kind))
        tables = {Path(file.name).stem: table for file, table in contents_of(result) if isinstance(table, pd.DataFrame)}
        name = name.removesuffix(".csv")
        if name not in tables:
            raise InputError(f"The step {step} has no table `{name}`. Choose {listed(tables, 'or') or 'another step'}.")
        return tables[name].copy()

    def _work_until(self, step: str) -> Work:
        if not (needed := steps_until(step, self._work.kind)):
            raise InputError(f"{self.id} has no ages, and so no step {step}. Choose {listed(self.steps, 'or')}.")
        if lacking := [earlier for earlier in needed if earlier not in self.steps]:
            raise InputError(f"{self.id} has no results of the step {lacking[0]} yet. Make them with `yearclass run`.")
        return self._work

    def _display(self) -> Display:
        lines = [f"Steps: {', '.join(self.steps)}."]
        if "advice" in self.steps:
            headline = self._work.results.load(result_type("advice", self._work.kind)).headline
            lines += [str(line) for line in (headline.caution, headline.sentence) if line]
        return Display(f"Results of {self.id}", lines, pd.DataFrame(), self.notes)


def open_results(project: str | PathLike[str], stock: str | None = None) -> Results:
    """Opens a stock's results, in a project's folder or an archive. A project's only stock needs no naming.

    A result that was edited is refused. Results that are older than the settings or data give a warning.
    """
    is_archive = Path(project).is_file()
    with opened(Path(project), leaving_out=SITE.as_posix()) as folder, contextlib.chdir(folder):
        settings = load_project(tolerant=True)
        stock = _chosen_stock(settings, stock)
        kind = settings.stocks[stock].data.kind
        jobs = [Job(step, stock) for step in GRAPHS[kind].steps]
        records = {job: require_record(job.file) for job in jobs if job.file.exists()}
        if not records:
            raise InputError(f"{project} has no results for {stock} yet. Make them with `yearclass run`.")
        _refuse_edited_results(records)
        if changes := departures(settings, dict(records)):
            message = [f"The results of {stock} are out of date. Run `yearclass run`.", *changes[:_MOST_SHOWN]]
            warnings.warn("\n".join(message), stacklevel=2)

        results = StockResults(stock)
        if results.kind != kind:
            raise InputError(f"The results of {stock} are from before `data.kind` changed. Run `yearclass run`.")
        for job in records:  # now, since an archive is unpacked only for the while
            results.load(result_type(job.step, kind))
        recorded = _settings(settings.stocks[stock], list(records.values()))
        recorded = _with_history_at_hand(recorded, results, unpacked=is_archive)
    work = Work(results, recorded, tuple(job.step for job in records))
    return Results(id=stock, steps=work.steps, notes=work.notes, _work=work)


def _chosen_stock(project: Project, stock: str | None) -> str:
    if stock in project.broken:
        raise InputError(*project.broken[stock])
    if not project.stocks:
        raise InputError("The project has studies only. Read their CSV files in results/studies/.")
    if stock is None and len(project.stocks) == 1 and not project.broken:
        return next(iter(project.stocks))
    if stock is None or stock not in project.stocks:
        problem = "The project has several stocks" if stock is None else f"There is no stock {stock}"
        raise InputError(f"{problem}. Name {listed(project.stocks, 'or')}.")
    return stock


def _refuse_edited_results(records: dict[Job, Record]) -> None:
    edited = edited_records(records) + [name for record in records.values() for name in altered(record.outputs)]
    if edited:
        problems = [f"{name} was edited or removed after it was written." for name in edited[:_MOST_SHOWN]]
        raise YearclassError(*problems, "Make the results again with `yearclass run`.")


def _settings(project: StockSettings, records: list[Record]) -> dict[str, Any]:
    """Those that the steps ran with, and the project's own for the steps that have not run."""
    settings = project.model_dump(mode="json")
    for record in reversed(records):  # where a run stopped short, its own steps have the last word
        settings |= record.settings
    return settings


def _with_history_at_hand(settings: dict[str, Any], results: StockResults, *, unpacked: bool) -> dict[str, Any]:
    """So that `advise` finds the history of advice from any folder, and after an `unpacked` archive has gone."""
    history = settings["advice"]["history"]
    if not isinstance(history, str):
        return settings
    if unpacked:
        past_years = read_history(results.stock, validate_stock_settings(settings), Notes()).years
        history = {year: figures.model_dump() for year, figures in past_years.items()}
    else:
        history = Path(history).resolve()
    return settings | {"advice": settings["advice"] | {"history": history}}
