"""One edition of a stock's advice, with all that it rests on; and trials of that advice under changes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice.change.carry_over import with_fs_scaled
from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.rules import advised_catch
from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.cohort import choose_terminal_f
from yearclass.analysis.assessment.tuning import fit_and_check
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external import ExternalResults
from yearclass.inputs.supplements.forecast_files import ForecastFiles
from yearclass.models.arrays import Array, ratio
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
class OldFs:
    """The mean Fs of these `parts` of a trial (`points`, `forecast` or `advice`) still refer to the old `ages`."""

    ages: tuple[int, int]
    parts: frozenset[str]


@dataclass(frozen=True)
class Trial:
    """All that a catch advice rests on. `tac` is that of the interim year, and `sam` the model, under that method."""

    stock: Stock
    settings: StockSettings
    points: dict[str, float]
    tac: float | None
    read: Readers
    sam: SamSetUp | None
    old_fs: OldFs | None = None
    old_files: Callable[[], ForecastFiles] | None = None  # reads those of the forecast, if not `read`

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
        points, settings = self.points, self.settings
        files = self.old_files() if self.old_files else self.read.forecast(self.stock, settings)
        files = replace(files, tac=self.tac)
        if self.old_fs is not None and self.old_fs.ages != stock.fbar_ages:
            forecast = set_up(stock, population, Options.of(settings, files), Notes(), tuned.later_numbers).forecast
            factor = _new_mean_over_old(stock, forecast.future.partial_f.sum(axis=0), self.old_fs.ages)
            points, settings = with_fs_scaled(points, settings, self.old_fs.parts, factor)
        options = Options.of(settings, files)
        return advised_catch(stock, population, points, options, settings.advice, self.tac, tuned.later_numbers)


def _new_mean_over_old(stock: Stock, f: Array, old_ages: tuple[int, int]) -> float:
    """Of the F at age. Ages that have since gone into the plus group have its F."""
    old_positions = np.clip(np.arange(old_ages[0], old_ages[1] + 1) - stock.ages[0], 0, len(f) - 1)
    return float(ratio(f[stock.fbar_positions].mean(), f[old_positions].mean(), 1.0))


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
