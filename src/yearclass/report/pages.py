"""One stock's folder of the Quarto project."""

import re
from functools import partial
from pathlib import Path

from yearclass.files import read_text, write_text
from yearclass.layout import PAGE_JOBS, analyst_issues
from yearclass.report import tables
from yearclass.report.collapse import OF_A_STOCK, CollapseReport
from yearclass.report.figures import assessment, data, diagnostics, equilibrium, forecast, production, recruitment, risk
from yearclass.report.figures.style import Drawing
from yearclass.report.folder import PageFolder
from yearclass.report.gears import GearsReport
from yearclass.report.markdown import Markdown, render
from yearclass.report.view import StockView

_FIGURES = (data, assessment, diagnostics, equilibrium, recruitment, forecast, risk, production)


def write_pages(view: StockView, path: Path, job: str) -> None:
    """The pages of one of `PAGE_JOBS`."""
    pages, steps = PAGE_JOBS[job]
    folder = PageFolder(path, view.results, job, steps)

    def figure(drawing: Drawing[StockView], caption: str, alternative: str) -> Markdown:
        """A figure that `@fig-<function name, with hyphens>` refers to."""
        name = drawing.draw.__name__.replace("_", "-")
        return folder.figure(name, partial(drawing.draw, view), caption, alternative, drawing.data)

    context = {
        **{module.__name__.rpartition(".")[2]: module for module in _FIGURES},
        "trial": CollapseReport(
            view.results, "simulation/", view.settings("simulation")["collapse"], OF_A_STOCK, folder
        ),
        "fleets": GearsReport(view.results, "fleets/", folder),
        "tables": tables,
        "figure": figure,
        "downloads": folder.downloads,
    }
    for page in pages:
        write_text(path / f"{page}.qmd", render(f"{page}.qmd", view=view, issues=_issues(view.id), **context))


def _issues(stock: str) -> Markdown:
    path = analyst_issues(stock)
    text = read_text(path) if path.exists() else ""
    return Markdown(re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL).strip())
