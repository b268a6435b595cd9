"""An assessment as its results record it, and its advice under changes."""

import contextlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.cohort import choose_terminal_f
from yearclass.analysis.assessment.tuning import assess
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.audit.provenance import is_raw
from yearclass.errors import InputError
from yearclass.inputs.load import load_stock
from yearclass.inputs.stock import Stock
from yearclass.layout import RECORD, RESULTS, steps_until
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_stock
from yearclass.models.arrays import Array
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings

_STEPS = steps_until("advice")


@dataclass(frozen=True)
class Assessment:
    """`folder` is its project's, to which its settings' files are relative."""

    folder: Path
    results: StockResults

    @classmethod
    def of(cls, folder: Path, stock: str, source: str, *, any_single: bool = False) -> "Assessment":
        """With `any_single`, a project's only stock will do, whatever its ID."""
        advised = sorted(file.parents[1].name for file in (folder / RESULTS).glob(f"*/advice/{RECORD}"))
        if stock not in advised and not (any_single and len(advised) == 1):
            raise InputError(f"{source} holds no advice for {stock}. Run it first, or name another.")
        return cls(folder, StockResults(stock if stock in advised else advised[0], folder / RESULTS))

    @cached_property
    def settings(self) -> StockSettings:
        records = (self.results.json(f"{step}/{RECORD}") for step in _STEPS)
        written = {key: own for record in records for key, own in record["settings"].items()}
        # As they were inferred, since `auto` may give other ages from one year to the next.
        written["data"]["plus_group"] = int(self.stock.ages[-1]) if self.stock.plus_group else None
        return StockSettings.model_validate(written | {"fbar_ages": self.stock.fbar_ages})

    @cached_property
    def raw_files(self) -> dict[str, str]:
        """Their hashes."""
        inputs = (self.results.json(f"{step}/{RECORD}")["inputs"] for step in _STEPS)
        return {name: own for read in inputs for name, own in read.items() if is_raw(name)}

    @cached_property
    def stock(self) -> Stock:
        return read_stock(self.results)

    @cached_property
    def advice(self) -> dict[str, Any]:
        return self.results.json("advice/advice.json")

    @cached_property
    def trial(self) -> "Trial":
        points = self.results.points("risk/reference_points.csv")
        suite_f = self.results.matrix("data/terminal_f.csv")
        return Trial(self.folder, self.stock, suite_f, self.settings, points, self.advice["last_tac"])

    def reread(self, settings: StockSettings) -> tuple[Stock, Array | None]:
        """Its raw files, under other settings."""
        with contextlib.chdir(self.folder):
            loaded = load_stock(settings.data, settings.fbar_ages, Notes())
        return loaded.stock, loaded.terminal_f


@dataclass(frozen=True)
class Trial:
    """All that a catch advice rests on. `suite_f` is the terminal F of the FO and FN files."""

    folder: Path
    stock: Stock
    suite_f: Array | None
    settings: StockSettings
    points: dict[str, float]
    tac: float | None

    def catch(self) -> float:
        own = self.settings
        with contextlib.chdir(self.folder):
            terminal_f = choose_terminal_f(self.stock, own.cohort, self.suite_f, Notes())[0]
            population = assess(Case(self.stock, own.cohort, own.tuning, terminal_f), Notes()).fit.population
        future = set_up(
            self.stock, population, Options(own.forecast, own.stock_recruit, own.gears, own.growth), Notes()
        ).forecast
        rules = Rules(future, self.points, own.advice, int(self.stock.years[-1]) + 2, self.tac)
        return float(future.project(rules.apply(rules.available[0]).fbar).advice_year.catch)
