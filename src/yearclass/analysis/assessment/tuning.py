"""Tuning: the method that the settings name, then checks that apply to every method."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.cohort import write_analysis
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.analysis.assessment.plausibility import check_population
from yearclass.analysis.assessment.tables import write_tables
from yearclass.errors import SettingError, YearclassError
from yearclass.legacy.store import StockResults
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.wording import counted, listed, rounded

_REMEDIES = {
    "xsa": "stronger shrinkage (a lower tuning.xsa.f_shrinkage.se), a lower tuning.xsa.plateau_age",
    "effort": "tuning.effort.intercept: false, other tuning.effort.fleets",
}
_FINITE = 1e30  # thousands of fish; beyond this, sums and squares overflow downstream


def run(results: StockResults, notes: Notes, *, cohort: Cohort, tuning: Tuning) -> str:
    case = Case.read(results, cohort, tuning)
    stock, tuned = case.stock, assess(case, notes)
    fit = tuned.fit
    write_analysis(results, "tuning", stock, tuned.fishery, fit.population)
    write_tables(results, stock, tuned)
    description = tuned.name + f" on {counted(len(tuned.fleets), 'fleet')}" * bool(tuned.fleets)
    if fit.support:
        description += (
            f", {'converged in' if fit.converged else 'not converged after'} {counted(len(fit.changes), 'iteration')}"
        )
    results.write_json(
        "tuning/fit.json",
        {
            "method": tuning.method,
            "description": description,
            "equation": {"xsa": "pope", "external": None}.get(tuning.method, tuned.fishery.equation),
            "fleets": tuned.fleets,
            "converged": fit.converged,
            "iterations": len(fit.changes),
            "last_converged_year": stock.years[-1 - tuned.unconverged] if tuned.unconverged else None,
        },
    )
    return description


def assess(case: Case, notes: Notes) -> Tuned:
    """The fit that the advice rests on, with all its checks."""
    tuning = case.tuning
    for method in ("effort", "cpue", "survey"):
        if both := [name for name in getattr(tuning, method).fleets if name in tuning.exclude_fleets]:
            raise SettingError(
                f"tuning.{method}.fleets", f"names {listed(both)}, which tuning.exclude_fleets leaves out. Remove one."
            )
    if tuning.external.choices and tuning.method != "external":
        tune(case.with_tuning(method="external"), Notes())
        notes.warn(
            f"The results of {tuning.external.model} are only compared with the assessment, which is by "
            f"{tuning.method}. To base the advice on them, set the method to external.",
            "tuning.method",
        )
    tuned = tune(case, notes)
    if not tuned.fit.converged:
        _stop_unless_accepted(case, tuned, notes)
    check_population(case.stock, tuned, tuning.method, notes)
    return tuned


def _stop_unless_accepted(case: Case, tuned: Tuned, notes: Notes) -> None:
    fit, method = tuned.fit, case.tuning.method
    fbar = case.stock.summarise(fit.population)["fbar"][-1]
    state = (
        f"The tuning ({method}) did not converge. It stopped after {counted(len(fit.changes), 'iteration')}, with mean "
        f"F in {case.stock.years[-1]} at {rounded(fbar)} and F at age up to {rounded(fit.population.f[-1].max())}."
    )
    usable = bool(np.all(fit.population.numbers < _FINITE) and fit.changes.size)
    if not (case.tuning.accept_unconverged and usable):
        raise YearclassError(
            f"{state} No advice is given. Try {_REMEDIES.get(method, 'another tuning.oldest_f')}, a lower "
            "data.plus_group, leaving out a fleet with tuning.exclude_fleets, or another tuning.method."
            + " To see the results all the same, set tuning.accept_unconverged."
            * usable
        )
    notes.warn(f"{state} Its results depend on where it stopped.", "tuning.accept_unconverged")
