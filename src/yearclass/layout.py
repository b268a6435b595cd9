"""Where things are in a project. Paths are relative to the project."""

from pathlib import Path

RESULTS = Path("results")
QUARTO = RESULTS / "quarto"
SITE = RESULTS / "site"
LOGS = Path("logs")
ANALYST_TEXT = Path("reports")
ARCHIVES = Path("archives")
EDITED = Path("edited")  # copies of the files that the user had changed in the site
RECORD = "step.json"
STUDIES = "studies"  # a study's jobs name it as studies/<study>, where a stock's name the stock


def analyst_files(stock: str) -> dict[str, Path]:
    """The analyst's own text for the advice sheet, by section."""
    sections = ("quality", "conservation", "issues", "references")
    return {section: ANALYST_TEXT / stock / f"{section}.md" for section in sections}
