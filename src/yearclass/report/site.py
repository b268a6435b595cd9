"""Completes the Quarto project, renders it with either engine, and puts the site in place."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from yearclass.bundled import TEMPLATES, find_quarto
from yearclass.errors import InputError
from yearclass.files import replace_folder, write_text
from yearclass.layout import QUARTO, SITE, STUDIES
from yearclass.messages import sentences
from yearclass.report import embedded, quarto
from yearclass.report.markdown import Markdown, escape, render
from yearclass.report.stock_pages import pages_of
from yearclass.report.tables import number_column, table, text_column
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
    _keep_only(QUARTO, {STUDIES, *(view.id for view in views)})
    _keep_only(QUARTO / STUDIES, set(studies))
    for file in sorted((TEMPLATES / "theme").iterdir()):
        write_text(QUARTO / "theme" / file.name, file.read_text(encoding="utf-8"))
    for view in views:
        chapters = {page: _chapter(QUARTO / view.id / f"{page}.qmd") for page in pages_of(view)[1:]}
        write_text(QUARTO / view.id / "report.qmd", render("report.qmd", view=view, chapters=chapters))
    context: dict[str, Any] = {"views": views, "studies": studies, "title": settings.title}
    write_text(QUARTO / "_quarto.yml", render("_quarto.yml", pages_of=pages_of, output=_OUTPUT, **context))
    write_text(QUARTO / "index.qmd", render("index.qmd", overview=_overview(views, failed), failed=failed, **context))


def _keep_only(folder: Path, wanted: set[str]) -> None:
    """Removes the folders of stocks or studies that have gone, or have failed."""
    if not folder.exists():
        return
    for inner in folder.iterdir():
        if inner.is_dir() and inner.name not in wanted:
            shutil.rmtree(inner)


def _chapter(page: Path) -> Markdown:
    """A page without its heading or its links to other pages, and with labels that no other page has."""
    text = page.read_text(encoding="utf-8").partition(_BODY)[2]
    text = re.sub(r"(?<!\\)\[([^\[\]]*)\]\(\w+\.qmd[^)]*\)", r"\1", text)
    return Markdown(re.sub(r"(?<!\\)([#@](?:fig|tbl)-)", rf"\1{page.stem}-", text))


class _Entry(NamedTuple):
    """A stock's row on the front page."""

    name: str
    status: str
    year: int | str = ABSENT
    catch: float | None = None
    warnings: int | str = ABSENT
    downloads: str = ""


def _entry(view: StockView) -> _Entry:
    advice = view.headline
    link = f"[{escape(view.name)}]({view.id}/advice.qmd)"
    return _Entry(
        name=Markdown(f"{link} (simulated)" if view.simulated else link),
        status=sentences(advice.caution, advice.status),
        year=advice.year,
        catch=advice.catch,
        warnings=len(view.notes.of("warning")),
        downloads=Markdown(f"[Advice]({view.id}/advice.pdf), [Report]({view.id}/report.pdf)"),
    )


def _overview(views: list[StockView], failed: list[Failed]) -> Markdown:
    entries = [_entry(view) for view in views]
    entries += [_Entry(subject.name, Markdown("**Failed**")) for subject in failed]
    return table(
        "stocks",
        "Advice and status of each stock.",
        text_column("Stock", [entry.name for entry in entries]),
        number_column("Year", [entry.year for entry in entries]),
        number_column("Advised catch (t)", [entry.catch for entry in entries], whole),
        text_column("Status", [entry.status for entry in entries]),
        number_column("Warnings", [entry.warnings for entry in entries]),
        text_column("PDF", [entry.downloads for entry in entries]),
    )
