"""Cohort analysis from a given terminal F, before any tuning."""

from pathlib import Path

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.inputs.terminal_f import read_terminal_f
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_stock, write_population
from yearclass.models.arrays import Array, ratio
from yearclass.models.catch_equation import POPE_MAX_F, POPE_MAX_M, f_from_exploitation_rate
from yearclass.models.cohort import Fishery, Population, cohort_analysis
from yearclass.models.convergence import cumulative_f
from yearclass.models.dynamics import catch_numbers
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort
from yearclass.wording import named, percent

DEFAULT_TERMINAL_F = 0.5
_POPE_CATCH_ERROR = 0.04


def run(results: StockResults, notes: Notes, *, cohort: Cohort) -> str:
    stock = read_stock(results)
    fishery = fishery_of(stock, cohort)
    given, origin = choose_terminal_f(stock, cohort, results.matrix("data/terminal_f.csv"), notes)
    equation = "the exact catch equation" if cohort.equation == "baranov" else "Pope's approximation"
    notes.assume(f"The untuned cohort analysis uses {equation} and a terminal F {origin}.", "cohort.terminal_f")
    population = cohort_analysis(fishery, DEFAULT_TERMINAL_F if given is None else given)
    check_pope(stock, fishery, population, "The untuned cohort analysis", notes)
    write_analysis(results, "cohort", stock, fishery, population)
    unset = np.full(stock.catch_numbers.shape, np.nan)
    results.write_matrix("cohort/terminal_f.csv", stock.years, stock.ages, unset if given is None else given)
    return f"{equation}, terminal F {origin}"


def fishery_of(stock: Stock, settings: Cohort) -> Fishery:
    summed = settings.oldest_catch == "to_extinction"
    if summed and stock.plus_group:
        raise SettingError(
            "cohort.oldest_catch",
            f"is to_extinction, but age {stock.ages[-1]} is a plus group: one year's catch of several year classes. If "
            "it really sums each year class's own later catches, set data.plus_group to null. Otherwise use annual.",
        )
    m, season = stock.biology.natural_mortality, stock.biology.season
    return Fishery(stock.catch_numbers, m, stock.plus_group, settings.equation, season, summed)


def choose_terminal_f(
    stock: Stock, settings: Cohort, from_suite: Array | None, notes: Notes
) -> tuple[Array | None, str]:
    """The terminal F that the user gave, if any, `(year, age)`; and where it comes from, in words."""
    if isinstance(settings.terminal_f, str):
        return read_terminal_f(Path(settings.terminal_f), stock, notes), f"from {settings.terminal_f}"
    if settings.terminal_f:
        return np.full(stock.catch_numbers.shape, settings.terminal_f), f"of {settings.terminal_f:g}"
    if rate := settings.exploitation_rate:
        return f_from_exploitation_rate(rate, stock.biology.natural_mortality), f"from an exploitation rate of {rate:g}"
    if from_suite is not None and np.isfinite(from_suite).any():
        return from_suite, "from the FO and FN files"
    return None, f"of {DEFAULT_TERMINAL_F:g}"


def write_analysis(results: StockResults, step: str, stock: Stock, fishery: Fishery, population: Population) -> None:
    write_population(results, step, stock, population)
    results.write_matrix(f"{step}/cumulative_f.csv", stock.years, stock.ages, cumulative_f(fishery, population.f))


def check_pope(stock: Stock, fishery: Fishery, population: Population, subject: str, notes: Notes) -> None:
    """For a catch that really is taken at once, Pope's form is exact."""
    length = fishery.season.length
    outside = ((population.f > POPE_MAX_F) | (fishery.m * length > POPE_MAX_M)) & (fishery.catch > 0) & (length > 0)
    outside[:, len(stock.true_ages) - fishery.to_extinction :] = False
    if fishery.equation == "pope" and outside.any():
        exact = catch_numbers(population.numbers, population.f, fishery.m, fishery.season)
        error = np.abs(ratio(exact, fishery.catch, 1.0) - 1)[outside].max()
        (notes.warn if error > _POPE_CATCH_ERROR or subject != "XSA" else notes.assume)(
            f"{subject} uses Pope's approximation beyond its range (F up to {POPE_MAX_F}, M up to {POPE_MAX_M}) at "
            f"{named('age', stock.ages[outside.any(axis=0)])}. Catches recomputed with the exact equation differ "
            f"from the data by up to {percent(error)}%.",
            None if subject == "XSA" else "cohort.equation",
        )
