"""Cohort analysis from a given terminal F, before any tuning."""

from pathlib import Path

import numpy as np

from yearclass.inputs.terminal_f import read_terminal_f
from yearclass.models.arrays import Array
from yearclass.models.cohort import cohort_analysis
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_stock, write_population
from yearclass.settings.schema import Cohort

DEFAULT_TERMINAL_F = 0.5


def run(results: StockResults, notes: Notes, *, cohort: Cohort) -> str:
    stock = read_stock(results)
    if isinstance(cohort.terminal_f, str):
        terminal_f: Array = read_terminal_f(Path(cohort.terminal_f), stock, notes)
        origin = f"from {cohort.terminal_f}"
    elif cohort.terminal_f is None and np.isfinite(from_suite := results.matrix("data/terminal_f.csv")).any():
        terminal_f, origin = from_suite, "from the FO and FN files"
    else:
        terminal_f = np.asarray(cohort.terminal_f or DEFAULT_TERMINAL_F)
        origin = f"of {terminal_f:g}"
    equation = "the exact catch equation" if cohort.equation == "baranov" else "Pope's approximation"
    notes.assume(f"The untuned cohort analysis uses {equation} and a terminal F {origin}.", "cohort.terminal_f")
    population = cohort_analysis(
        stock.catch_numbers,
        stock.biology.natural_mortality,
        terminal_f,
        plus_group=stock.plus_group,
        equation=cohort.equation,
    )
    write_population(results, "cohort", stock, population)
    return f"{equation}, terminal F {origin}"
