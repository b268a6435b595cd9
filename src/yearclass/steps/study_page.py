"""One study's page of the Quarto project."""

from yearclass.layout import QUARTO
from yearclass.report.study import write_study_page
from yearclass.results.store import StockResults
from yearclass.settings.studies import CohortStudy


def run(results: StockResults, study: CohortStudy) -> str:
    write_study_page(results, study, QUARTO / results.stock)
    return "its page and figures"
