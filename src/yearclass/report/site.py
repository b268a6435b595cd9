"""Completes the Quarto project, renders it with either engine, and puts the site in place."""

import shutil

from yearclass.bundled import TEMPLATES, find_quarto
from yearclass.errors import InputError
from yearclass.files import write_text
from yearclass.layout import PAGES, QUARTO, SITE, STUDIES
from yearclass.report import embedded, quarto
from yearclass.report.markdown import Markdown, escape, render, table
from yearclass.report.view import StockView
from yearclass.settings.project import PROJECT_FILE
from yearclass.settings.schema import Report
from yearclass.wording import whole

_OUTPUT = "_site"


def build_site(views: list[StockView], studies: dict[str, str], settings: Report) -> str:
    """`studies` gives each study's name by its ID. Returns the name of the engine that rendered the site."""
    program = None if settings.engine == "embedded" else find_quarto()
    if settings.engine == "quarto" and program is None:
        raise InputError(
            f"{PROJECT_FILE.as_posix()}: `report.engine` is quarto, but Quarto is not installed. Install it, or "
            "set the engine to auto."
        )
    _assemble(views, studies, settings)
    if program:
        quarto.render_project(program, QUARTO)
    else:
        embedded.render_project(QUARTO)
    if SITE.exists():
        shutil.rmtree(SITE)
    (QUARTO / _OUTPUT).rename(SITE)
    return "Quarto" if program else "the embedded Pandoc and Typst"


def _assemble(views: list[StockView], studies: dict[str, str], settings: Report) -> None:
    for folder, wanted in ((QUARTO, {STUDIES, *(view.id for view in views)}), (QUARTO / STUDIES, set(studies))):
        for leftover in folder.iterdir() if folder.exists() else ():
            if leftover.is_dir() and leftover.name not in wanted:
                shutil.rmtree(leftover)
    for file in sorted((TEMPLATES / "theme").iterdir()):
        write_text(QUARTO / "theme" / file.name, file.read_text(encoding="utf-8"))
    context = {"views": views, "studies": studies, "title": settings.title}
    write_text(QUARTO / "_quarto.yml", render("_quarto.yml", pages=PAGES, output=_OUTPUT, **context))
    write_text(QUARTO / "index.qmd", render("index.qmd", overview=_overview(views) if views else "", **context))


def _overview(views: list[StockView]) -> Markdown:
    rows = [
        (
            Markdown(f"[{escape(view.name)}]({view.id}/advice.qmd){' (simulated)' * view.simulated}"),
            view.advice["year"],
            whole(view.advice["catch"]),
            " ".join(filter(None, (view.advice["caution"], view.advice["status"]))),
            len(view.notes.of("warning")),
            Markdown(f"[PDF]({view.id}/advice.pdf)"),
        )
        for view in views
    ]
    header = ("Stock", "Year", "Advised catch (t)", "Status", "Warnings", "Sheet")
    return table("stocks", "Advice and status of each stock.", header, rows, text_columns=(0, 3, 5))
