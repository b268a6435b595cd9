"""Method `none`: the cohort analysis stands as it is."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.layout import RECORD
from yearclass.models.cohort import Cohorts
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_population
from yearclass.settings.schema import Tuning
from yearclass.steps.tuning.tuned import Tuned
from yearclass.wording import spans


def tune(stock: Stock, settings: Tuning, results: StockResults, notes: Notes) -> Tuned:
    cohort = results.json(f"cohort/{RECORD}")["settings"]["cohort"]
    require_terminal_f(
        cohort["terminal_f"] is not None or bool(np.isfinite(results.matrix("data/terminal_f.csv")).any())
    )
    notes.warn(
        "The assessment is not tuned to any abundance index. The recent stock size, and so the advice, follow "
        "directly from the terminal F that was given.",
        "cohort.terminal_f",
    )
    catch = stock.catch_numbers[:, : len(stock.true_ages)]
    cohorts = Cohorts(*catch.shape)
    if (uncaught := np.flatnonzero(cohorts.total(catch) == 0)).size:
        notes.warn(
            f"The year classes of {spans(stock.oldest_year_class + uncaught)} were never caught, so they are given "
            "the geometric mean numbers of the others."
        )
    return Tuned(read_population(results, "cohort"), cohort["equation"], "Cohort analysis without tuning")


def require_terminal_f(given: bool) -> None:
    if not given:
        raise SettingError(
            "tuning.method",
            "is none, so the advice would rest on a terminal F that nobody chose. Set cohort.terminal_f, or add a "
            "tuning file and use xsa.",
        )
