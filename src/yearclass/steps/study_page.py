"""One study's page of the Quarto project."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from yearclass.layout import QUARTO
from yearclass.report.cohort_study import write_cohort_page
from yearclass.report.collapse import write_collapse_page
from yearclass.report.gears import write_gears_page
from yearclass.report.production_study import write_production_page
from yearclass.results.store import StockResults
from yearclass.settings.studies import Study

_WRITERS: dict[str, Callable[[StockResults, Any, Path], None]] = {
    "cohort": write_cohort_page,
    "collapse": write_collapse_page,
    "gears": write_gears_page,
    "production": write_production_page,
}


def run(results: StockResults, study: Study) -> str:
    _WRITERS[study.kind](results, study, QUARTO / results.stock)
    return "its page and figures"
