"""The step `audit`: each step's worked example, and the audit workbook."""

from yearclass.audit.result import Audit, Worked
from yearclass.audit.workbook.book import audit_workbook
from yearclass.audit.workbook.catch_effort import biomass_workbook
from yearclass.audit.worked.steps import WORKED, worked_lines
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings


def review(results: StockResults, settings: StockSettings) -> Audit:
    """The results must be in a folder, since their records say with which settings they were made."""
    lines = {step: worked_lines(step, results) for step in (*WORKED, Audit.folder)}
    title = settings.name or results.subject
    if settings.simulated:
        title += " (simulated data)"
    if results.has_ages:
        workbook = audit_workbook(results, title, settings.report.interval)
    else:
        workbook = biomass_workbook(results, title)
    return Audit(
        worked=Worked(steps=lines),
        workbook=workbook,
        finding=f"{sum(map(len, lines.values()))} worked lines, and the workbook",
    )
