"""Refits that may fail, for the diagnostics, the hindcast and the sensitivity analysis."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import can_refit_earlier_years, tune
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.refits import peel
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
    sam: SamFit | None = None

    @property
    def row(self) -> dict[str, object]:
        """The columns that every table of refits has."""
        return {"status": self.status, "iterations": self.iterations, "reason": self.reason}


def attempt(case: Case) -> Attempt:
    """A fit without its notes, whose failure is a status and not an error."""
    try:
        tuned = tune(replace(case, standard_errors=False), Notes())
    except InputError as error:
        return Attempt(NOT_APPLICABLE, reason=error.reason)
    fit = tuned.fit
    if not (fit.converged and np.isfinite(fit.population.numbers).all()):
        return Attempt(NOT_CONVERGED, tuned.iterations, sam=tuned.sam)
    return Attempt(
        CONVERGED,
        tuned.iterations,
        population=fit.population,
        later_numbers=tuned.later_numbers,
        stock=tuned.assessed(case.stock),
        sam=tuned.sam,
    )


def attempt_without_last_years(case: Case, count: int) -> Attempt:
    if not can_refit_earlier_years(case):
        return Attempt(NOT_APPLICABLE, reason="the last year's F is given, and no earlier year's")
    if len(case.stock.years) - count < _FEWEST_YEARS:
        return Attempt(NOT_APPLICABLE, reason="too few years would be left")
    if case.sam_fit is not None:
        return _peeled(case.sam_fit, case.stock, count)
    return attempt(case.until(case.stock.years[-1] - count))


def _peeled(full: SamFit, stock: Stock, count: int) -> Attempt:
    """As in SAM, each fleet loses its own last years."""
    model = peel(full.fit.model, count)
    if not any((survey.values > 0).any() for survey in model.fleets[1:]):
        return Attempt(NOT_APPLICABLE, reason="no index would be left")
    sam = full.labelling(fit_model(model, full.fit, standard_errors=False))
    if not sam.is_sound:
        return Attempt(NOT_CONVERGED, sam.fit.iterations, sam=sam)
    return Attempt(
        CONVERGED,
        sam.fit.iterations,
        population=sam.population,
        later_numbers=sam.later_numbers,
        stock=sam.assessed(stock).until(sam.catch_years[-1]),
        sam=sam,
    )
