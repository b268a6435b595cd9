"""The step `tuning`: the method that the settings name, then checks that apply to every method."""

import numpy as np

from yearclass.analysis.assessment import tables
from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.estimates import estimate_tables
from yearclass.analysis.assessment.fleets import check_chosen_are_included
from yearclass.analysis.assessment.methods.external import note_only_compared
from yearclass.analysis.assessment.methods.registry import can_refit, method_of, tune
from yearclass.analysis.assessment.plausibility import check_population
from yearclass.analysis.assessment.results import Assessment, CohortAnalysis, FitFacts
from yearclass.errors import YearclassError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, plural, sentences
from yearclass.models.cohort import Population
from yearclass.models.dynamics import mean_f
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes, gathering
from yearclass.settings.schema import StockSettings

_MOST_FISH = 1e30  # thousands; beyond this, sums and squares overflow downstream
_REMEDIES_FOR_ANY_METHOD = (
    "a lower data.plus_group",
    "leaving out a fleet with tuning.exclude_fleets",
    "or another tuning.method",
)


def assess(
    stock: Stock, cohort_analysis: CohortAnalysis, external: Population | None, settings: StockSettings
) -> Assessment:
    """`external` is the other model's estimate, if the settings name one."""
    case = Case.of(stock, cohort_analysis, settings, external)
    with gathering() as notes:
        tuned = fit_and_check(case, notes)
    facts = _facts(case, tuned)
    return Assessment(
        **estimate_tables(stock, tuned.fishery, tuned.fit.population),
        fit=facts,
        iterations=tables.iterations(stock, tuned),
        catchability=tables.catchability(tuned),
        residuals=tables.residuals(stock, tuned),
        survivors=tables.survivors(stock, tuned),
        survivor_weights=tables.survivor_weights(stock, tuned),
        survivor_estimates=tables.survivor_estimates(stock, tuned),
        notes=notes,
        finding=str(facts.description),
    )


def fit_and_check(case: Case, notes: Notes) -> Tuned:
    """The fit that the advice rests on, with all its checks."""
    check_chosen_are_included(case.tuning)
    if case.external is not None and can_refit(case):
        tune(case.with_tuning(method="external"), Notes())  # stops if its results are not of this stock
        note_only_compared(case, notes)
    tuned = tune(case, notes)
    if not tuned.fit.converged:
        _stop_unless_accepted(case, tuned.fit, notes)
    check_population(case.stock, tuned, notes)
    return tuned


def _stop_unless_accepted(case: Case, fit: Fit, notes: Notes) -> None:
    failure = Message(
        "The tuning ({method}) did not converge. It stopped after {iterations}, with mean F in {year} at "
        "{fbar:rounded} and F at age up to {highest_f:rounded}.",
        method=case.tuning.method,
        iterations=_iterations(fit),
        year=case.stock.years[-1],
        fbar=mean_f(fit.population.f, case.stock.fbar_positions)[-1],
        highest_f=fit.population.f[-1].max(),
    )
    usable = fit.changes.size > 0 and np.all(fit.population.numbers < _MOST_FISH)
    if usable and case.tuning.accept_unconverged:
        warning = sentences(failure, Message("Its results depend on where it stopped."))
        notes.warn(warning, "tuning.accept_unconverged", severity="high", audience="manager")
        return
    remedies = ", ".join([*method_of(case).remedies, *_REMEDIES_FOR_ANY_METHOD])
    problem = f"{failure} No advice is given. Try {remedies}."
    if usable:
        problem += " To see the results all the same, set tuning.accept_unconverged."
    raise YearclassError(problem)


def _facts(case: Case, tuned: Tuned) -> FitFacts:
    return FitFacts(
        method=case.tuning.method,
        description=_describe(tuned),
        equation=tuned.fishery.equation if can_refit(case) else None,
        fleets=list(tuned.fleets),
        converged=tuned.fit.converged,
        iterations=len(tuned.fit.changes),
        last_converged_year=int(case.stock.years[-1 - tuned.unconverged]) if tuned.unconverged else None,
    )


def _describe(tuned: Tuned) -> Message:
    method, fit = tuned.name, tuned.fit
    if tuned.fleets:
        count = len(tuned.fleets)
        method = plural("{method} on {count} fleet", "{method} on {count} fleets", count=count, method=method)
    if not fit.converged:
        return Message("{method}, not converged after {iterations}", method=method, iterations=_iterations(fit))
    if fit.changes.size:
        return Message("{method}, converged in {iterations}", method=method, iterations=_iterations(fit))
    return method


def _iterations(fit: Fit) -> Message:
    return plural("{count} iteration", "{count} iterations", count=len(fit.changes))
