"""The result of the step `audit`."""

from dataclasses import dataclass

from yearclass.analysis.document import Document
from yearclass.analysis.result import Result, binary, document


class WorkedLine(Document):
    text: str
    """What is worked out."""
    expression: str
    """Arithmetic on the stock's own numbers, to be redone on a calculator."""
    value: float
    """The figure that it should give."""
    file: str
    """The result file that holds that figure; empty if none does."""


class Worked(Document):
    steps: dict[str, list[WorkedLine]]
    """The lines of each step, by its name."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Audit(Result):
    folder = "audit"

    worked: Worked = document("worked.json", "One cell of each step, worked through", Worked)
    workbook: bytes = binary("audit.xlsx", "The matrices, with live formulas for the catch, SSB and the forecast")
