"""Renders the whole Quarto project: web pages and PDFs with either engine, and Word documents beside the PDFs."""

import shutil
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import yaml

from yearclass.audit.provenance import REPORT_LIBRARIES, installed_version
from yearclass.bundled import find_quarto
from yearclass.files import write_bytes
from yearclass.messages import Message, sentences
from yearclass.notes import Notes
from yearclass.report.engines import embedded, quarto, word
from yearclass.report.engines.cache import Cache, Rendered
from yearclass.report.engines.programs import EMBEDDED, FONTS
from yearclass.report.engines.source import Source

_CACHE = ".cache"
_AT_ONCE = 2  # each technical report takes some hundreds of megabytes


class _Output(NamedTuple):
    source: Source
    suffix: str
    render: Callable[[], Rendered]

    @property
    def name(self) -> str:
        return self.source.page.with_suffix(self.suffix).as_posix()


def render_project(project: Path, engine: str, notes: Notes) -> str:
    """Into the project's `output-dir`. `engine` is the setting, and the name of the one that served is returned."""
    config = yaml.safe_load((project / "_quarto.yml").read_text(encoding="utf-8"))
    site = project / config["project"]["output-dir"]
    sources = [Source.read(project, Path(page)) for page in config["project"]["render"]]
    cache = _cache(project)
    _copy_resources(project, sources, site)
    by_quarto = engine != "embedded" and _try_quarto(project, site, notes, required=engine == "quarto")
    if not by_quarto:
        shutil.copyfile(EMBEDDED / "layout.css", site / "theme" / "layout.css")

    outputs = []
    for source in sources:
        if source.is_document and not by_quarto:
            outputs.append(_Output(source, ".pdf", partial(embedded.pdf, source, cache)))
        if source.is_document:
            outputs.append(_Output(source, ".docx", partial(word.document, source, cache)))
        if source.is_web_page and not by_quarto:
            outputs.append(_Output(source, ".html", partial(embedded.web_page, source, config["website"], cache)))
    _write_all(outputs, site, notes)
    cache.drop_unused()
    return "Quarto" if by_quarto else "the embedded Pandoc and Typst"


def _cache(project: Path) -> Cache:
    files = [*Path(__file__).parent.glob("*.py"), *EMBEDDED.rglob("*.*"), *project.glob("theme/*.typ")]
    files = [*sorted(files, key=lambda file: file.name), *sorted(project.glob(f"{FONTS}/*"))]
    return Cache(project / _CACHE, *map(installed_version, REPORT_LIBRARIES), *(file.read_bytes() for file in files))


def _copy_resources(project: Path, sources: list[Source], site: Path) -> None:
    """Figures, result files, styles and scripts."""
    if site.exists():
        shutil.rmtree(site)
    sources_only = shutil.ignore_patterns("_*", ".*", "*.qmd", "*.typ", "*.lua")
    for folder in {Path("theme"), *(source.page.parent for source in sources)} - {Path()}:
        shutil.copytree(project / folder, site / folder, ignore=sources_only, copy_function=shutil.copyfile)


def _try_quarto(project: Path, site: Path, notes: Notes, *, required: bool) -> bool:
    program = find_quarto()
    if program is None:
        return False
    try:
        warnings = quarto.render_project(program, project, site)
    except quarto.QuartoFailed as failure:
        if required:
            raise
        fallback = Message("The embedded engine rendered the report, in place of Quarto.")
        notes.warn(sentences(fallback, failure.cause), "report.engine", severity="low")
        return False
    for page, warning in warnings:
        _note(page, warning, notes)
    return True


def _write_all(outputs: list[_Output], site: Path, notes: Notes) -> None:
    def write(output: _Output) -> tuple[str, ...]:
        rendered = output.render()
        write_bytes(site / output.name, rendered.content)
        return rendered.warnings

    # The slowest start first, so that no core is left alone with one at the end.
    outputs = sorted(outputs, key=lambda output: (output.suffix == ".html", -len(output.source.text)))
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        for output, warnings in zip(outputs, pool.map(write, outputs), strict=True):
            for warning in warnings:
                _note(output.source.page.as_posix(), warning, notes)


def _note(page: str, warning: str, notes: Notes) -> None:
    """By the page, so that a warning which each of its formats raises is told once."""
    message = Message(
        "Part of {page} may be missing or wrong on the site or in its documents. Look at them, and check your own "
        "text in reports/. Pandoc, Typst or Quarto warned: {warning}",
        page=page.removesuffix(".qmd"),
        warning=warning,
    )
    notes.warn(message)
