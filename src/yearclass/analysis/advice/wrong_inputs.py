"""The assessment again, with the terminal F, M or the catches multiplied by a factor."""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.attempts import CONVERGED, NOT_APPLICABLE, NOT_CONVERGED, Attempt, attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import can_refit, tune
from yearclass.analysis.assessment.results import Assessment
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.catch_equation import f_from_exploitation_rate
from yearclass.models.cohort import with_terminal_f_scaled
from yearclass.notes import Notes
from yearclass.settings.assessment import Sensitivity

_TONNES_CAUGHT = ("total_catch", "total_landings")


@dataclass(frozen=True)
class Rerun:
    """`stock` holds the data as they were changed, and any biology that the fit estimated."""

    factor: str
    multiplier: float
    stock: Stock
    fit: Attempt


def reruns(case: Case, assessment: Assessment, settings: Sensitivity) -> Iterator[Rerun]:
    """The first is the assessment itself."""
    status = CONVERGED if assessment.fit.converged else NOT_CONVERGED
    assessed = stock_as_assessed(case.stock, assessment)
    unchanged = Attempt(
        status, assessment.fit.iterations, population=assessment.population, later_numbers=assessment.later_numbers
    )
    yield Rerun("none", 1.0, assessed, unchanged)
    if not can_refit(case):
        impossible = Attempt(NOT_APPLICABLE, reason="another model's fit cannot be rerun here")
        for factor, multiplier in _errors(settings):
            yield Rerun(factor, multiplier, case.stock, impossible)
        return
    at_terminal_f = _by_cohort_analysis(case, assessment, status)
    for factor, multiplier in _errors(settings):
        if factor == "terminal_f":
            yield Rerun(factor, multiplier, assessed, at_terminal_f(multiplier))
        else:
            changed = _with_error(case, factor, multiplier, settings.recent_years)
            refit = attempt(changed)
            yield Rerun(factor, multiplier, refit.stock or changed.stock, refit)


def _by_cohort_analysis(case: Case, assessment: Assessment, status: str) -> Callable[[float], Attempt]:
    """From a multiplier of the terminal F to the stock that the catches then give."""
    if assessment.state_space is not None:
        return lambda _: Attempt(NOT_APPLICABLE, reason="sam has no terminal F; its intervals show the error of F")
    fishery = tune(case, Notes()).fishery  # a method may have its own catch equation

    def at_terminal_f(multiplier: float) -> Attempt:
        return Attempt(status, 0, population=with_terminal_f_scaled(fishery, assessment.population, multiplier))

    return at_terminal_f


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


def first_wrong_year(stock: Stock, factor: str, recent_years: int) -> int | None:
    """Of the catches. None if the error is not in them."""
    return {"catch": int(stock.years[0]), "recent_catch": int(stock.years[-1]) - recent_years + 1}.get(factor)


def _with_error(case: Case, factor: str, multiplier: float, recent_years: int) -> Case:
    first_year = first_wrong_year(case.stock, factor, recent_years)
    if first_year is None:
        return _with_m_scaled(case, multiplier)
    in_tonnes = [fleet.name for fleet in case.stock.fleets if _is_the_catch(fleet, case)]
    return replace(case, stock=with_catches_scaled(case.stock, multiplier, first_year, in_tonnes))


def _with_m_scaled(case: Case, multiplier: float) -> Case:
    biology = case.stock.model_biology
    stock = case.stock.with_model_biology(replace(biology, natural_mortality=multiplier * biology.natural_mortality))
    if rate := case.cohort.exploitation_rate:
        return replace(case, stock=stock, terminal_f=f_from_exploitation_rate(rate, stock.biology.natural_mortality))
    return replace(case, stock=stock)


def with_catches_scaled(stock: Stock, multiplier: float, first_year: int, series: Container[str] = ()) -> Stock:
    """The gears' catches change with them, and so do the tuning `series` that are named."""
    by_year = np.where(stock.years >= first_year, multiplier, 1.0)
    changed = replace(stock, catch_numbers=stock.catch_numbers * by_year[:, None])
    gears = tuple(keeping_its_share(gear, stock, changed) for gear in stock.gears)
    fleets = tuple(_scaled(fleet, stock.years, by_year) if fleet.name in series else fleet for fleet in stock.fleets)
    return replace(changed, gears=gears, fleets=fleets)


def _is_the_catch(fleet: Fleet, case: Case) -> bool:
    """The state-space model can take the catch in tonnes as a series of its own, in years without ages too."""
    set_ups = case.sam.fleets if case.sam else ()
    return any(set_up.name == fleet.name and set_up.measures in _TONNES_CAUGHT for set_up in set_ups)


def keeping_its_share(fleet: Fleet, before: Stock, after: Stock) -> Fleet:
    """The fleet, with its catch changed in each year as the stock's total is."""
    factors = ratio(np.nansum(after.catch_numbers, axis=1), np.nansum(before.catch_numbers, axis=1), 1.0)
    return _scaled(fleet, after.years, factors)


def _scaled(fleet: Fleet, years: IntArray, factors: Array) -> Fleet:
    return replace(fleet, catch=fleet.catch * np.interp(fleet.years, years, factors)[:, None])
