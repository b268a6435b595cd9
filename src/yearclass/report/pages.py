"""One stock's folder of the Quarto project."""

import re
from functools import partial
from pathlib import Path

from yearclass.files import read_text
from yearclass.layout import PAGE_JOBS, analyst_files
from yearclass.report import tables
from yearclass.report.collapse import OF_A_STOCK, CollapseReport
from yearclass.report.figures import (
    assessment,
    audit,
    data,
    diagnostics,
    equilibrium,
    forecast,
    production,
    recruitment,
    risk,
)
from yearclass.report.figures.style import Drawing
from yearclass.report.folder import PageFolder
from yearclass.report.gears import GearsReport
from yearclass.report.language import ENGLISH, Language
from yearclass.report.markdown import Markdown, render
from yearclass.report.view import StockView

_FIGURES = (data, assessment, diagnostics, equilibrium, recruitment, forecast, risk, production, audit)


def write_pages(view: StockView, path: Path, job: str) -> str:
    """The pages of one of `PAGE_JOBS`."""
    pages, steps = PAGE_JOBS[job]
    folder = PageFolder(path, view.results, job, steps)

    def figure(drawing: Drawing[StockView], caption: str, alternative: str, language: Language = ENGLISH) -> Markdown:
        """A figure that `@fig-<function name, with hyphens>` refers to."""
        name = drawing.draw.__name__.replace("_", "-")
        draw = partial(drawing.draw, view)
        return folder.figure(name, draw, caption, alternative, drawing.data, language)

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
        own = (
            {"t": view.translate, "figure": partial(figure, language=view.translate)}
            if page == "advice"
            else {"t": ENGLISH}
        )
        folder.write(f"{page}.qmd", render(f"{page}.qmd", view=view, analyst=_analyst_text(view.id), **context | own))
    return f"{len(pages)} pages and their figures"


def _analyst_text(stock: str) -> dict[str, Markdown]:
    texts = {section: read_text(path) if path.exists() else "" for section, path in analyst_files(stock).items()}
    return {
        section: Markdown(re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL).strip()) for section, text in texts.items()
    }
