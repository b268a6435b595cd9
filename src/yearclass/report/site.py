"""Completes the Quarto project, and renders it with either engine."""

import re
import shutil
from pathlib import Path
from typing import Any

from yearclass.bundled import TEMPLATES, find_quarto
from yearclass.errors import InputError
from yearclass.files import write_text
from yearclass.layout import QUARTO, STUDIES
from yearclass.notes import Notes
from yearclass.report.engines.project import render_project
from yearclass.report.markdown import Markdown, render
from yearclass.report.pages.index import Failed, front_page
from yearclass.report.stock_pages import pages_of
from yearclass.report.view import StockView
from yearclass.settings.project import PROJECT_FILE
from yearclass.settings.schema import Report

_OUTPUT = "_site"
RENDERED = QUARTO / _OUTPUT
_BODY = "<!-- The technical report takes what follows. -->"


def build_site(
    views: list[StockView], studies: dict[str, str], failed: list[Failed], settings: Report, notes: Notes
) -> str:
    """`studies` gives each study's name by its ID. Returns the name of the engine that rendered the site."""
    if settings.engine == "quarto" and find_quarto() is None:
        raise InputError(
            f"{PROJECT_FILE.as_posix()}: `report.engine` is quarto, but Quarto is not installed. Install it, or "
            "set the engine to auto."
        )
    _assemble(views, studies, failed, settings)
    return render_project(QUARTO, settings.engine, notes)


def _assemble(views: list[StockView], studies: dict[str, str], failed: list[Failed], settings: Report) -> None:
    _keep_only(QUARTO, {_OUTPUT, STUDIES, *(view.id for view in views)})
    _keep_only(QUARTO / STUDIES, set(studies))
    for file in sorted((TEMPLATES / "theme").iterdir()):
        write_text(QUARTO / "theme" / file.name, file.read_text(encoding="utf-8"))
    for view in views:
        chapters = {page: _chapter(QUARTO / view.id / f"{page}.qmd") for page in pages_of(view)[1:]}
        write_text(QUARTO / view.id / "report.qmd", render("report.qmd", view=view, chapters=chapters))
    context: dict[str, Any] = {"views": views, "studies": studies, "title": settings.title}
    write_text(QUARTO / "_quarto.yml", render("_quarto.yml", pages_of=pages_of, output=_OUTPUT, **context))
    write_text(QUARTO / "index.qmd", front_page(settings.title, views, studies, failed))


def _keep_only(folder: Path, wanted: set[str]) -> None:
    """Removes the folders of stocks or studies that have gone, or have failed. A job of pages leaves its marks."""
    for inner in list(folder.glob("*/")):
        is_ours = any(inner.glob(".*page*.json")) or (inner / "files").is_dir()
        if is_ours and inner.name not in wanted:
            shutil.rmtree(inner)


def _chapter(page: Path) -> Markdown:
    """A page without its heading or its links to other pages, and with labels that no other page has."""
    text = page.read_text(encoding="utf-8").partition(_BODY)[2]
    text = re.sub(r"(?<!\\)\[([^\[\]]*)\]\(\w+\.qmd[^)]*\)", r"\1", text)
    return Markdown(re.sub(r"(?<!\\)([#@](?:fig|tbl)-)", rf"\1{page.stem}-", text))
