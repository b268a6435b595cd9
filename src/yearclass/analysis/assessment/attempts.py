"""Refits that may fail, for the diagnostics, the hindcast and the sensitivity analysis."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import can_refit_earlier_years, tune
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.notes import Notes

CONVERGED = "converged"
NOT_CONVERGED = "not_converged"
NOT_APPLICABLE = "not_applicable"

_FEWEST_YEARS = 4


@dataclass(frozen=True)
class Attempt:
    """Only a fit that converged has estimates. `stock` is as that fit assessed it, and has the population's years."""

    status: str
    iterations: int | None = None
    reason: str = ""
    population: Population | None = None
    later_numbers: Array | None = None
    stock: Stock | None = None

    @property
    def row(self) -> dict[str, object]:
        """The columns that every table of refits has."""
        return {"status": self.status, "iterations": self.iterations, "reason": self.reason}


def attempt(case: Case) -> Attempt:
    """A fit without its notes, whose failure is a status and not an error."""
    try:
        tuned = tune(case, Notes())
    except InputError as error:
        return Attempt(NOT_APPLICABLE, reason=error.reason)
    fit = tuned.fit
    if not (fit.converged and np.isfinite(fit.population.numbers).all()):
        return Attempt(NOT_CONVERGED, len(fit.changes))
    return Attempt(
        CONVERGED,
        len(fit.changes),
        population=fit.population,
        later_numbers=tuned.later_numbers,
        stock=tuned.assessed(case.stock),
    )


def attempt_without_last_years(case: Case, count: int) -> Attempt:
    if not can_refit_earlier_years(case):
        return Attempt(NOT_APPLICABLE, reason="the last year's F is given, and no earlier year's")
    if len(case.stock.years) - count < _FEWEST_YEARS:
        return Attempt(NOT_APPLICABLE, reason="too few years would be left")
    return attempt(case.until(case.stock.years[-1] - count))
