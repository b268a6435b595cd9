"""One study's page of the Quarto project."""

from yearclass.layout import QUARTO
from yearclass.report.cohort_study import write_cohort_page
from yearclass.report.collapse import write_collapse_page
from yearclass.results.store import StockResults
from yearclass.settings.studies import CohortStudy, CollapseStudy


def run(results: StockResults, study: CohortStudy | CollapseStudy) -> str:
    if isinstance(study, CohortStudy):
        write_cohort_page(results, study, QUARTO / results.stock)
    else:
        write_collapse_page(results, study, QUARTO / results.stock)
    return "its page and figures"
