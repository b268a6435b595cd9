"""The tuning methods by name, and refits of them that may fail."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import check_fleet_settings
from yearclass.analysis.assessment.methods import effort, given, least_squares, pattern, xsa
from yearclass.errors import InputError
from yearclass.models.cohort import Population
from yearclass.notes import Notes
from yearclass.settings.assessment import Method

METHODS: dict[Method, Callable[[Case, Notes], Tuned]] = {
    "none": given.untuned,
    "pattern": pattern.tune,
    "effort": effort.tune,
    "cpue": least_squares.cpue,
    "survey": least_squares.survey,
    "xsa": xsa.tune,
    "adapt": least_squares.adapt,
    "external": given.external,
}
_FEWEST_YEARS = 4
CONVERGED = "converged"
NOT_CONVERGED = "not_converged"
NOT_APPLICABLE = "not_applicable"


def tune(case: Case, notes: Notes) -> Tuned:
    check_fleet_settings(case, notes)
    return METHODS[case.tuning.method](case, notes)


@dataclass(frozen=True)
class Attempt:
    """There is a `population` only if the fit converged."""

    status: str
    iterations: int | None = None
    reason: str = ""
    population: Population | None = None

    @property
    def row(self) -> dict[str, object]:
        return {"status": self.status, "iterations": self.iterations, "reason": self.reason}


def can_refit_earlier_years(case: Case) -> bool:
    method = case.tuning.method
    return method not in ("none", "external") and not (method == "pattern" and case.tuning.pattern.fbar)


def attempt_without_last_years(case: Case, count: int) -> Attempt:
    if not can_refit_earlier_years(case):
        return Attempt(NOT_APPLICABLE, reason="the last year's F is given, and no earlier year's")
    if len(case.stock.years) - count < _FEWEST_YEARS:
        return Attempt(NOT_APPLICABLE, reason="too few years would be left")
    return attempt(case.until(case.stock.years[-1] - count))


def attempt(case: Case) -> Attempt:
    try:
        fit = tune(case, Notes()).fit
    except InputError as error:
        reason = error.reason if isinstance(error, Unsuited) else error.problems[0].replace("`", "")
        return Attempt(NOT_APPLICABLE, reason=reason)
    if fit.converged and np.isfinite(fit.population.numbers).all():
        return Attempt(CONVERGED, len(fit.changes), population=fit.population)
    return Attempt(NOT_CONVERGED, len(fit.changes))
