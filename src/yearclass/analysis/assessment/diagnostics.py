"""The step `diagnostics`: how far the assessment can be trusted, from refits and cross-checks."""

from dataclasses import replace

import pandas as pd

from yearclass.analysis.assessment import cross_checks, refit_notes, refits
from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.attempts import NOT_CONVERGED
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.external.peels import supplied_peels
from yearclass.analysis.assessment.findings import findings
from yearclass.analysis.assessment.methods.registry import can_refit
from yearclass.analysis.assessment.past_intervals import note_past_intervals, past_intervals
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis, Diagnostics
from yearclass.analysis.assessment.sam.diagnostics import diagnose_state_space
from yearclass.analysis.verdicts import Doubts
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external import ExternalResults
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, signed, without_noise


def diagnose(
    stock: Stock,
    cohort_analysis: CohortAnalysis,
    assessment: Assessment,
    bootstrap: Bootstrap,
    external: ExternalResults | None,
    settings: StockSettings,
) -> Diagnostics:
    """`external` is the other model's estimate, if the settings name one."""
    case = replace(Case.to_refit(stock, cohort_analysis, assessment, settings), external=external)
    sam = case.sam_fit
    full = refits.Course.of_assessment(stock, assessment)
    notes = Notes()
    if external is not None and external.peels is not None and not can_refit(case):
        peels = supplied_peels(external, full, settings.diagnostics.peels, notes)
    else:
        peels = refits.without_last_years(case, settings.diagnostics.peels)
    without_fleets = refits.without_each_fleet(case, assessment.fit.fleets)
    by_methods = refits.by_other_methods(case)
    every_refit = [*peels, *without_fleets, *by_methods]
    failed = [refit for refit in every_refit if refit.attempt.status == NOT_CONVERGED]
    rho = refits.mohn_rhos(full, peels)
    catchabilities = cross_checks.catchability_by_fleet(assessment)

    doubts = Doubts(notes)
    with doubts.watching("retrospective"):
        refit_notes.note_missing_peels(case, peels, notes)
        refit_notes.note_rho(rho, settings.diagnostics.rho_limits, notes)
    intervals = past_intervals(case, full, peels if assessment.fit.converged else [], settings.bootstrap)
    with doubts.watching("past_intervals"):
        note_past_intervals(intervals, notes)
    with doubts.watching("leave_one_out"):
        refit_notes.note_single_fleets(case, full, without_fleets, notes)
    with doubts.watching("methods"):
        refit_notes.note_disagreement(case, full, by_methods, bootstrap, notes)
    with doubts.watching("oldest_f"):
        oldest_f = refit_notes.note_oldest_f(case, assessment.population, by_methods, notes)
    with doubts.watching("refits"):
        refit_notes.note_failures(failed, notes)
    with doubts.watching("drift"):
        cross_checks.note_drift(catchabilities, notes)

    mohn_rho = pd.DataFrame({"quantity": list(rho), "rho": list(rho.values())})
    state_space = None
    if sam is not None:
        mohn_rho["rho_lag1"] = list(refits.mohn_rhos(full, peels, lag=1).values())
        refit_notes.note_passed(full, rho, settings.diagnostics.rho_limits, without_fleets, notes)
        state_space = diagnose_state_space(sam, assessment.fit.converged, settings.diagnostics, doubts)
    diagnostics = Diagnostics(
        refits=refits.last_years_table(full, every_refit),
        retrospective=refits.courses_table("peel", {"0": full} | refits.courses(peels)),
        past_intervals=intervals,
        mohn_rho=mohn_rho,
        leave_one_out=refits.courses_table("fleet", refits.courses(without_fleets)),
        methods=refits.courses_table("method", {str(case.tuning.method): full} | refits.courses(by_methods)),
        catchability=cross_checks.catchability_table(catchabilities),
        catchability_trends=cross_checks.trends_table(catchabilities),
        total_mortality=cross_checks.total_mortality_table(stock_as_assessed(stock, assessment), assessment.population),
        state_space=state_space,
        notes=notes,
        finding=f"Mohn's rho of SSB {signed(without_noise(rho['ssb']))}; "
        f"{counted(len(failed), 'refit')} did not converge",
    )
    found = list(findings(assessment, bootstrap, diagnostics, settings.diagnostics.rho_limits, oldest_f, doubts))
    return replace(diagnostics, verdicts=doubts.verdicts(found))
