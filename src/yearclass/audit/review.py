"""Each step's worked example, and the audit workbook."""

from dataclasses import asdict

from yearclass.audit.workbook import audit_workbook
from yearclass.audit.worked import worked
from yearclass.layout import ASSESSMENT_STEPS
from yearclass.legacy.store import StockResults
from yearclass.notes import Notes


def run(results: StockResults, notes: Notes, *, name: str | None, simulated: bool) -> str:
    lines = {step: list(map(asdict, worked(step, results))) for step in ASSESSMENT_STEPS}
    results.write_json("audit/worked.json", {"steps": lines})
    title = (name or results.stock) + " (simulated data)" * simulated
    results.write("audit/audit.xlsx", audit_workbook(results, title))
    return f"{sum(map(len, lines.values()))} worked lines, and the workbook"
