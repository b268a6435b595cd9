"""The step `tuning`: the method that the settings name, then checks that apply to every method."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment import tables
from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.estimates import estimate_tables
from yearclass.analysis.assessment.external.intervals import external_files
from yearclass.analysis.assessment.fleets import check_chosen_are_included
from yearclass.analysis.assessment.methods.external import note_only_compared
from yearclass.analysis.assessment.methods.mesh import check_mesh_changes
from yearclass.analysis.assessment.methods.registry import can_refit, method_of, tune
from yearclass.analysis.assessment.plausibility import check_population
from yearclass.analysis.assessment.results import Assessment, CohortAnalysis, FitFacts
from yearclass.analysis.assessment.sam import tables as sam_tables
from yearclass.analysis.assessment.sam import verdict
from yearclass.analysis.assessment.seasons import note_seasons
from yearclass.errors import YearclassError
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.tuning_files import TuningFiles
from yearclass.messages import Message, plural, sentences
from yearclass.models.dynamics import mean_f
from yearclass.notes import Notes, gathering
from yearclass.settings.schema import StockSettings

_MOST_FISH = 1e30  # thousands; beyond this, sums and squares overflow downstream
_NO_F = 1e-6
_REMEDIES_FOR_ANY_METHOD = (
    "a lower data.plus_group",
    "leaving out a fleet with tuning.exclude_fleets",
    "or another tuning.method",
)


def assess(stock: Stock, cohort_analysis: CohortAnalysis, files: TuningFiles, settings: StockSettings) -> Assessment:
    case = replace(Case.of(stock, cohort_analysis, settings, files.external), sam=files.sam)
    with gathering() as notes:
        tuned = fit_and_check(case, notes)
        external = None
        if files.external is not None and not can_refit(case):
            external = external_files(stock, files.external, case.tuning.external, notes)
    facts = _facts(case, tuned)
    if external is not None and not external.intervals.empty:
        facts = facts.model_copy(update={"interval": case.tuning.external.interval})
    stock = tuned.assessed(stock)
    if tuned.sam is None:
        state_space, residuals, catchability = None, tables.residuals(stock, tuned), tables.catchability(tuned)
    else:
        assert files.sam is not None
        state_space = sam_tables.tabulate(tuned.sam, files.sam)
        residuals = sam_tables.survey_residuals(tuned.sam, state_space)
        catchability = sam_tables.survey_catchability(state_space, residuals)
    return Assessment(
        **estimate_tables(stock, tuned.fishery, tuned.fit.population),
        fit=facts,
        iterations=tables.iterations(stock, tuned),
        catchability=catchability,
        residuals=residuals,
        survivors=tables.survivors(stock, tuned),
        survivor_weights=tables.survivor_weights(stock, tuned),
        survivor_estimates=tables.survivor_estimates(stock, tuned),
        state_space=state_space,
        external=external,
        notes=notes,
        finding=str(facts.description),
    )


def fit_and_check(case: Case, notes: Notes) -> Tuned:
    """The fit that the advice rests on, with all its checks."""
    check_chosen_are_included(case.tuning)
    check_mesh_changes(case, notes)
    if case.external is not None and can_refit(case):
        tune(case.with_tuning(method="external"), Notes())  # stops if its results are not of this stock
        note_only_compared(case, notes)
    tuned = tune(case, notes)
    if not tuned.fit.converged:
        _stop_unless_accepted(case, tuned, notes)
    elif tuned.sam is not None:
        verdict.note_doubts(tuned.sam, notes)
    check_population(tuned.assessed(case.stock), tuned, notes)
    note_seasons(tuned.assessed(case.stock), tuned.fishery, tuned.fit.population, notes)
    return tuned


def _stop_unless_accepted(case: Case, tuned: Tuned, notes: Notes) -> None:
    if tuned.sam is None:
        failure, remedies = _where_it_stopped(case, tuned), method_of(case).remedies
    else:
        failure, remedies = verdict.why_it_failed(tuned.sam), verdict.remedies(tuned.sam)
    usable = tuned.iterations > 0 and np.all(tuned.fit.population.numbers < _MOST_FISH)
    if tuned.sam is not None and not tuned.sam.has_estimates:
        usable = False
    if usable and case.tuning.accept_unconverged:
        warning = sentences(failure, Message("Its results depend on where it stopped."))
        plain = Message(
            "The assessment's calculation did not settle on an answer, so neither the status nor the advice can be "
            "relied on."
        )
        notes.warn(warning, "tuning.accept_unconverged", severity="high", plain=plain)
        return
    if tuned.fit.calibration and case.tuning.method != "xsa" and tuned.fit.population.f[-1].max() < _NO_F:
        failure = sentences(failure, _no_limit_to_the_stock(case))
    problem = f"{failure} No advice is given. Try {', '.join([*remedies, *_REMEDIES_FOR_ANY_METHOD])}."
    if usable:
        problem += " To see the results all the same, set tuning.accept_unconverged."
    raise YearclassError(problem)


def _where_it_stopped(case: Case, tuned: Tuned) -> Message:
    fit = tuned.fit
    return Message(
        "The tuning ({method}) did not converge. It stopped after {iterations}, with mean F in {year} at "
        "{fbar:rounded} and F at age up to {highest_f:rounded}.",
        method=case.tuning.method,
        iterations=_iterations(tuned),
        year=case.stock.years[-1],
        fbar=mean_f(fit.population.f, case.stock.fbar_positions)[-1],
        highest_f=fit.population.f[-1].max(),
    )


def _no_limit_to_the_stock(case: Case) -> Message:
    cause = Message("The larger the stock, the better the indices fit, so they do not tell its size.")
    hint = Message(
        "Indices without ages often do this. The size then rests on F at the oldest ages, so state what is known of "
        "that in tuning.oldest_f, or add an index at age."
    )
    return sentences(cause, hint) if any(fleet.ages is None for fleet in case.stock.fleets) else cause


def _facts(case: Case, tuned: Tuned) -> FitFacts:
    return FitFacts(
        method=case.tuning.method,
        description=_describe(tuned),
        equation=tuned.fishery.equation if can_refit(case) and tuned.sam is None else None,
        fleets=list(tuned.fleets),
        converged=tuned.fit.converged,
        iterations=tuned.iterations,
        last_converged_year=int(case.stock.years[-1 - tuned.unconverged]) if tuned.unconverged else None,
        **({} if tuned.sam is None else sam_tables.facts(tuned.sam)),
    )


def _describe(tuned: Tuned) -> Message:
    method, fit = tuned.name, tuned.fit
    if tuned.fleets:
        count = len(tuned.fleets)
        method = plural("{method} on {count} fleet", "{method} on {count} fleets", count=count, method=method)
    if not fit.converged:
        return Message("{method}, not converged after {iterations}", method=method, iterations=_iterations(tuned))
    if tuned.iterations:
        return Message("{method}, converged in {iterations}", method=method, iterations=_iterations(tuned))
    return method


def _iterations(tuned: Tuned) -> Message:
    return plural("{count} iteration", "{count} iterations", count=tuned.iterations)
