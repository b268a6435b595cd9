"""One edition of a stock's advice, with all that it rests on; and trials of that advice under changes."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.rules import advised_catch
from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.cohort import choose_terminal_f
from yearclass.analysis.assessment.tuning import fit_and_check
from yearclass.analysis.outlook.forecast.set_up import Options
from yearclass.inputs.external import ExternalResults
from yearclass.inputs.forecast_files import ForecastFiles
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings


@dataclass(frozen=True)
class Readers:
    """They read an edition's raw files again, under other settings."""

    stock: Callable[[StockSettings], Stock]
    terminal_f: Callable[[Stock, StockSettings], Array | None]
    external: Callable[[Stock, StockSettings], ExternalResults | None]
    forecast: Callable[[Stock, StockSettings], ForecastFiles]


@dataclass(frozen=True)
class Trial:
    """All that a catch advice rests on. `tac` is that of the interim year, and `sam` the model, under that method."""

    stock: Stock
    settings: StockSettings
    points: dict[str, float]
    tac: float | None
    read: Readers
    sam: SamSetUp | None

    def assess(self) -> Tuned:
        stock, settings = self.stock, self.settings
        terminal_f, _ = choose_terminal_f(stock, settings.cohort, self.read.terminal_f(stock, settings))
        external = self.read.external(stock, settings)
        return fit_and_check(Case(stock, settings.cohort, settings.tuning, terminal_f, external, sam=self.sam), Notes())

    def is_assessed_as(self, other: "Trial") -> bool:
        same_files = self.stock is other.stock and self.read is other.read
        same_settings = (self.settings.cohort, self.settings.tuning) == (other.settings.cohort, other.settings.tuning)
        return same_files and same_settings and self.sam == other.sam

    def catch(self, tuned: Tuned) -> float:
        """The advice, from the fit that `assess` gives."""
        stock, population = tuned.assessed(self.stock), tuned.fit.population
        options = Options.of(self.settings, self.read.forecast(self.stock, self.settings))
        return advised_catch(
            stock, population, self.points, options, self.settings.advice, self.tac, tuned.later_numbers
        )


@dataclass(frozen=True)
class Edition:
    """`summary` is the assessment's. `settings` spell out the plus group and the ages of mean F, even if inferred."""

    stock_id: str
    stock: Stock
    settings: StockSettings
    summary: pd.DataFrame
    points: dict[str, float]
    headline: Headline
    read: Readers
    sam: SamSetUp | None = None

    @property
    def trial(self) -> Trial:
        """With nothing changed."""
        return Trial(self.stock, self.settings, self.points, self.headline.last_tac, self.read, self.sam)
