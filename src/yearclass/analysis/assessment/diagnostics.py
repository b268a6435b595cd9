"""How far the assessment can be trusted: refits on less data or by other methods, and cross-checks."""

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.cross_checks import catchability_trends, total_mortality
from yearclass.analysis.assessment.refits import Refits
from yearclass.legacy.store import StockResults
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Diagnostics, Tuning
from yearclass.wording import counted, signed


def run(results: StockResults, notes: Notes, *, cohort: Cohort, tuning: Tuning, diagnostics: Diagnostics) -> str:
    case = Case.read(results, cohort, tuning)
    refits = Refits(case, results, notes)
    rho = refits.retrospective(diagnostics)
    refits.leave_one_out()
    refits.other_methods()
    failed = refits.finish()
    catchability_trends(results, notes)
    total_mortality(results, case.stock)
    return f"Mohn's rho of SSB {signed(rho['ssb'])}; {counted(failed, 'refit')} did not converge"
