"""Completes the Quarto project, renders it with either engine, and puts the site in place."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from yearclass.bundled import TEMPLATES, find_quarto
from yearclass.errors import InputError
from yearclass.files import replace_folder, write_text
from yearclass.layout import PAGES, QUARTO, SITE, STUDIES
from yearclass.report import embedded, quarto
from yearclass.report.markdown import Markdown, escape, render, table
from yearclass.report.view import StockView
from yearclass.settings.project import PROJECT_FILE
from yearclass.settings.schema import Report
from yearclass.wording import ABSENT, whole

_OUTPUT = "_site"
_BODY = "<!-- The technical report takes what follows. -->"


@dataclass(frozen=True)
class Failed:
    name: str
    problems: tuple[str, ...]


def build_site(views: list[StockView], studies: dict[str, str], failed: list[Failed], settings: Report) -> str:
    """`studies` gives each study's name by its ID. Returns the name of the engine that rendered the site."""
    program = None if settings.engine == "embedded" else find_quarto()
    if settings.engine == "quarto" and program is None:
        raise InputError(
            f"{PROJECT_FILE.as_posix()}: `report.engine` is quarto, but Quarto is not installed. Install it, or "
            "set the engine to auto."
        )
    _assemble(views, studies, failed, settings)
    if program:
        quarto.render_project(program, QUARTO, QUARTO / _OUTPUT)
    else:
        embedded.render_project(QUARTO)
    replace_folder(SITE, QUARTO / _OUTPUT)
    return "Quarto" if program else "the embedded Pandoc and Typst"


def _assemble(views: list[StockView], studies: dict[str, str], failed: list[Failed], settings: Report) -> None:
    for folder, wanted in ((QUARTO, {STUDIES, *(view.id for view in views)}), (QUARTO / STUDIES, set(studies))):
        for leftover in folder.iterdir() if folder.exists() else ():
            if leftover.is_dir() and leftover.name not in wanted:
                shutil.rmtree(leftover)
    for file in sorted((TEMPLATES / "theme").iterdir()):
        write_text(QUARTO / "theme" / file.name, file.read_text(encoding="utf-8"))
    for view in views:
        chapters = {page: _chapter(QUARTO / view.id / f"{page}.qmd") for page in PAGES[1:]}
        write_text(QUARTO / view.id / "report.qmd", render("report.qmd", view=view, chapters=chapters))
    context = {"views": views, "studies": studies, "title": settings.title}
    write_text(QUARTO / "_quarto.yml", render("_quarto.yml", pages=PAGES, output=_OUTPUT, **context))
    write_text(QUARTO / "index.qmd", render("index.qmd", overview=_overview(views, failed), failed=failed, **context))


def _chapter(page: Path) -> Markdown:
    """A page without its heading or its links to other pages, and with labels that no other page has."""
    text = page.read_text(encoding="utf-8").partition(_BODY)[2]
    text = re.sub(r"(?<!\\)\[([^\[\]]*)\]\(\w+\.qmd[^)]*\)", r"\1", text)
    return Markdown(re.sub(r"(?<!\\)([#@](?:fig|tbl)-)", rf"\1{page.stem}-", text))


def _overview(views: list[StockView], failed: list[Failed]) -> Markdown:
    rows: list[tuple[object, ...]] = [
        (
            Markdown(f"[{escape(view.name)}]({view.id}/advice.qmd){' (simulated)' * view.simulated}"),
            view.advice["year"],
            whole(view.advice["catch"]),
            " ".join(filter(None, (view.advice["caution"], view.advice["status"]))),
            len(view.notes.of("warning")),
            Markdown(f"[Advice]({view.id}/advice.pdf), [Report]({view.id}/report.pdf)"),
        )
        for view in views
    ]
    rows += [(one.name, ABSENT, ABSENT, Markdown("**Failed**"), ABSENT, "") for one in failed]
    header = ("Stock", "Year", "Advised catch (t)", "Status", "Warnings", "PDF")
    return table("stocks", "Advice and status of each stock.", header, rows, text_columns=(0, 3, 5))
