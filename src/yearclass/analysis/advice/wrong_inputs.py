"""The assessment again, with the terminal F, M or the catches multiplied by a factor."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.assessment.attempts import CONVERGED, NOT_APPLICABLE, NOT_CONVERGED, Attempt, attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import can_refit, tune
from yearclass.analysis.assessment.results import Assessment
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.catch_equation import f_from_exploitation_rate
from yearclass.models.cohort import with_terminal_f_scaled
from yearclass.notes import Notes
from yearclass.settings.assessment import Sensitivity


@dataclass(frozen=True)
class Rerun:
    """`stock` holds the data as they were changed."""

    factor: str
    multiplier: float
    stock: Stock
    fit: Attempt


def reruns(case: Case, assessment: Assessment, settings: Sensitivity) -> Iterator[Rerun]:
    """The first is the assessment itself."""
    status = CONVERGED if assessment.fit.converged else NOT_CONVERGED
    yield Rerun("none", 1.0, case.stock, Attempt(status, assessment.fit.iterations, population=assessment.population))
    if not can_refit(case):
        impossible = Attempt(NOT_APPLICABLE, reason="another model's fit cannot be rerun here")
        for factor, multiplier in _errors(settings):
            yield Rerun(factor, multiplier, case.stock, impossible)
        return
    fishery = tune(case, Notes()).fishery  # a method may have its own catch equation
    for factor, multiplier in _errors(settings):
        if factor == "terminal_f":
            population = with_terminal_f_scaled(fishery, assessment.population, multiplier)
            yield Rerun(factor, multiplier, case.stock, Attempt(status, 0, population=population))
        else:
            changed = _with_error(case, factor, multiplier, settings.recent_years)
            yield Rerun(factor, multiplier, changed.stock, attempt(changed))


def _errors(settings: Sensitivity) -> Iterator[tuple[str, float]]:
    multipliers_of = {
        "terminal_f": settings.terminal_f,
        "natural_mortality": settings.natural_mortality,
        "catch": settings.catch,
        "recent_catch": settings.recent_catch,
    }
    for factor, multipliers in multipliers_of.items():
        for multiplier in sorted(set(multipliers) - {1.0}):
            yield factor, multiplier


def _with_error(case: Case, factor: str, multiplier: float, recent_years: int) -> Case:
    if factor == "natural_mortality":
        return _with_m_scaled(case, multiplier)
    years = case.stock.years
    first_year = years[0] if factor == "catch" else years[-1] - recent_years + 1
    return _with_catches_scaled(case, np.where(years >= first_year, multiplier, 1.0))


def _with_m_scaled(case: Case, multiplier: float) -> Case:
    m = multiplier * case.stock.biology.natural_mortality
    stock = replace(case.stock, biology=replace(case.stock.biology, natural_mortality=m))
    if rate := case.cohort.exploitation_rate:
        return replace(case, stock=stock, terminal_f=f_from_exploitation_rate(rate, m))
    return replace(case, stock=stock)


def _with_catches_scaled(case: Case, multiplier_by_year: Array) -> Case:
    stock = replace(case.stock, catch_numbers=case.stock.catch_numbers * multiplier_by_year[:, None])
    gears = tuple(keeping_its_share(gear, case.stock, stock) for gear in stock.gears)
    return replace(case, stock=replace(stock, gears=gears))


def keeping_its_share(fleet: Fleet, before: Stock, after: Stock) -> Fleet:
    """The fleet, with its catch changed in each year as the stock's total is."""
    factors = ratio(np.nansum(after.catch_numbers, axis=1), np.nansum(before.catch_numbers, axis=1), 1.0)
    return replace(fleet, catch=fleet.catch * np.interp(fleet.years, after.years, factors)[:, None])
