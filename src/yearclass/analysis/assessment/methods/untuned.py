"""Method `none`: the cohort analysis at the terminal F that the user gave."""

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import note_passed_over
from yearclass.analysis.caveats import ASSUMED_SIZE
from yearclass.messages import Message
from yearclass.models.cohort import cohort_analysis
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes


def tune(case: Case, notes: Notes) -> Tuned:
    if case.terminal_f is None:
        raise Unsuited(
            case,
            "the result would rest on a terminal F that nobody chose",
            "Set cohort.terminal_f, or add a tuning file and use xsa.",
        )
    warning = Message(
        "The assessment is not tuned to any abundance index. The recent stock size, and so the advice, follow "
        "directly from the terminal F that was given."
    )
    notes.warn(warning, "cohort.terminal_f", severity="high", plain=ASSUMED_SIZE)
    note_passed_over(case, (), notes)
    fit = Fit(cohort_analysis(case.fishery, case.terminal_f), unsized=~case.fishery.caught)
    return Tuned(Message("Cohort analysis without tuning"), fit, case.fishery)
