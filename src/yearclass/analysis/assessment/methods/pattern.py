"""Method `pattern`."""

from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.fleets import note_passed_over
from yearclass.analysis.assessment.methods.converged import fit_on_converged_years, note_pattern
from yearclass.models.tuning.pattern import pattern
from yearclass.notes import Notes


def tune(case: Case, notes: Notes) -> Tuned:
    fishery, level = case.fishery, case.tuning.pattern.fbar
    fit, rules = fit_on_converged_years(case, lambda rules: pattern(fishery, rules, level), notes)
    note_pattern(case, fit, rules, notes)
    note_passed_over(case, (), notes)
    notes.warn(
        f"The exploitation pattern fixes the shape of F at age in {case.stock.years[-1]}, not its level. Mean F is "
        f"assumed to be {f'{level:g}' if level else 'that of the converged years'}, and no data test this. The recent "
        "stock size, and so the advice, follow from that assumption.",
        "tuning.pattern.fbar",
    )
    return Tuned("Mean exploitation pattern", fit, fishery, unconverged=rules.unconverged)
