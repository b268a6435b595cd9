"""Method `pattern`: the last year takes the mean exploitation pattern of the converged years."""

from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.fleets import note_passed_over
from yearclass.analysis.assessment.methods.converged import fit_on_converged_years, note_pattern
from yearclass.analysis.caveats import ASSUMED_SIZE
from yearclass.messages import Message, sentences
from yearclass.models.tuning.pattern import pattern
from yearclass.notes import Notes


def tune(case: Case, notes: Notes) -> Tuned:
    fbar = case.tuning.pattern.fbar
    fit, rules = fit_on_converged_years(case, lambda rules: pattern(case.fishery, rules, fbar), notes)
    note_pattern(case, fit, rules, notes)
    note_passed_over(case, (), notes)
    _note_level(case.stock.years[-1], fbar, notes)
    return Tuned(Message("Mean exploitation pattern"), fit, case.fishery, unconverged=rules.unconverged)


def _note_level(year: int, fbar: float | None, notes: Notes) -> None:
    if fbar:
        level = Message("Mean F is assumed to be {fbar:g}, and no data test this.", fbar=fbar)
    else:
        level = Message("Mean F is assumed to be that of the converged years, and no data test this.")
    warning = sentences(
        Message("The exploitation pattern fixes the shape of F at age in {year}, not its level.", year=year),
        level,
        Message("The recent stock size, and so the advice, follow from that assumption."),
    )
    notes.warn(warning, "tuning.pattern.fbar", severity="high", plain=ASSUMED_SIZE)
