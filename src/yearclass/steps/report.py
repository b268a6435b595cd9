"""The site and the PDFs. This step runs once, for all stocks."""

from collections.abc import Mapping

from yearclass.layout import STUDIES
from yearclass.report.site import Failed, build_site
from yearclass.report.view import StockView
from yearclass.results.store import StockResults
from yearclass.settings.project import Project


def run(project: Project, failed: Mapping[str, tuple[str, ...]]) -> str:
    views = [
        StockView(StockResults(stock), own.name, own.simulated)
        for stock, own in project.stocks.items()
        if stock not in failed
    ]
    studies = {study: own.name or study for study, own in project.studies.items() if f"{STUDIES}/{study}" not in failed}
    names = {stock: own.name for stock, own in project.stocks.items()}
    unfinished = [Failed(names.get(subject) or subject, problems) for subject, problems in sorted(failed.items())]
    return f"site and PDFs, rendered by {build_site(views, studies, unfinished, project.settings.report)}"
