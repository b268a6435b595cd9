"""The site and the advice sheets. This step runs once, for all stocks."""

from yearclass.report.site import build_site
from yearclass.report.view import StockView
from yearclass.results.store import StockResults
from yearclass.settings.project import Project


def run(project: Project) -> str:
    views = [StockView(StockResults(stock), own.name, own.simulated) for stock, own in project.stocks.items()]
    studies = {study: own.name or study for study, own in project.studies.items()}
    return f"site and PDF, rendered by {build_site(views, studies, project.settings.report)}"
