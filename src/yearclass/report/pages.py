"""One stock's folder of the Quarto project."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from yearclass.files import read_text, write_text
from yearclass.layout import ASSESSMENT_STEPS, PAGES, analyst_issues
from yearclass.report import tables
from yearclass.report.collapse import OF_A_STOCK, CollapseReport
from yearclass.report.figures import assessment, data, diagnostics, equilibrium, forecast, recruitment, risk
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import Markdown, render
from yearclass.report.view import StockView


def write_pages(view: StockView, path: Path) -> None:
    folder = PageFolder(path, {step: view.results.folder / step for step in ASSESSMENT_STEPS})

    def figure(draw: Callable[[StockView], Figure], caption: str, alternative: str) -> Markdown:
        """A figure that `@fig-<function name, with hyphens>` refers to."""
        return folder.figure(draw.__name__.replace("_", "-"), partial(draw, view), caption, alternative)

    context = {
        "data": data,
        "assessment": assessment,
        "diagnostics": diagnostics,
        "equilibrium": equilibrium,
        "recruitment": recruitment,
        "forecast": forecast,
        "risk": risk,
        "trial": CollapseReport(
            view.results, "simulation/", view.settings("simulation")["collapse"], OF_A_STOCK, folder
        ),
        "tables": tables,
        "figure": figure,
        "downloads": folder.downloads,
    }
    for page in PAGES:
        write_text(path / f"{page}.qmd", render(f"{page}.qmd", view=view, issues=_issues(view.id), **context))


def _issues(stock: str) -> Markdown:
    path = analyst_issues(stock)
    text = read_text(path) if path.exists() else ""
    return Markdown(re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL).strip())
