"""One stock's folder of the Quarto project: its pages, their figures, and the result files to download."""

import re
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from yearclass.files import read_text, write_text
from yearclass.layout import ASSESSMENT_STEPS, PAGES, analyst_issues
from yearclass.report import tables
from yearclass.report.figures import assessment, data, diagnostics, outlook, style
from yearclass.report.markdown import Markdown, escape, render
from yearclass.report.view import StockView

_DOWNLOADS = "files"


def write_pages(view: StockView, folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)
    for step in ASSESSMENT_STEPS:
        shutil.copytree(view.results.folder / step, folder / _DOWNLOADS / step, ignore=shutil.ignore_patterns(".*"))

    def figure(draw: Callable[[StockView], Figure], caption: str, alternative: str) -> Markdown:
        """A figure that `@fig-<function name, with hyphens>` refers to."""
        name = draw.__name__.replace("_", "-")
        style.save(partial(draw, view), folder / "figures" / f"{name}.svg")
        return Markdown(f'![{escape(caption)}](figures/{name}.svg){{#fig-{name} fig-alt="{alternative}" width=100%}}')

    def downloads(*steps: str) -> Markdown:
        def links(step: str) -> str:
            files = sorted((folder / _DOWNLOADS / step).iterdir())
            return ", ".join(f"[{escape(file.name)}]({_DOWNLOADS}/{step}/{file.name})" for file in files)

        return Markdown("\n".join(f"- **{step}:** {links(step)}" for step in steps))

    context = {
        "data": data,
        "assessment": assessment,
        "diagnostics": diagnostics,
        "outlook": outlook,
        "tables": tables,
        "figure": figure,
        "downloads": downloads,
    }
    for page in PAGES:
        write_text(folder / f"{page}.qmd", render(f"{page}.qmd", view=view, issues=_issues(view.id), **context))


def _issues(stock: str) -> Markdown:
    path = analyst_issues(stock)
    text = read_text(path) if path.exists() else ""
    return Markdown(re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL).strip())
