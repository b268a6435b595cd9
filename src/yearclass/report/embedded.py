"""Renders the Quarto project without Quarto, by handing its sources to Pandoc and Typst.

It knows only what our pages use: the sidebar, callouts, and numbered figures and tables.
"""

import json
import os
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import matplotlib
import pypandoc
import typst
import yaml

from yearclass.bundled import TEMPLATES
from yearclass.errors import YearclassError
from yearclass.files import write_text

_EMBEDDED = TEMPLATES / "embedded"
_AT_ONCE = 2  # each technical report takes some hundreds of megabytes
_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # Typst would otherwise stamp the PDF with the clock


def render_project(project: Path) -> None:
    config = yaml.safe_load((project / "_quarto.yml").read_text(encoding="utf-8"))
    site = project / config["project"]["output-dir"]
    shutil.copytree(project, site, ignore=shutil.ignore_patterns("_*", ".*", "*.qmd", "*.typ"))
    shutil.copyfile(_EMBEDDED / "layout.css", site / "theme" / "layout.css")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # Pandoc looks for a template's partials beside it.
        for file in (_EMBEDDED / "sheet.typ", *(project / "theme").glob("*.typ")):
            shutil.copyfile(file, scratch / file.name)
        pages = [Path(page) for page in config["project"]["render"]]
        formats = {page: _front_matter(project / page).get("format", ["html"]) for page in pages}

        def web_page(page: Path) -> None:
            navigation = scratch / page.with_suffix(".json")
            write_text(navigation, json.dumps(_navigation(config["website"], page)))
            options = ("--mathml", "--toc", "--toc-depth=2", "--section-divs", f"--metadata-file={navigation}")
            html = _pandoc(project / page, "html", _EMBEDDED / "page.html", *options)
            write_text(site / page.with_suffix(".html"), html)

        def pdf(page: Path) -> None:
            source = _pandoc(project / page, "typst", scratch / "sheet.typ")
            _compile(source, project / page, site / page.with_suffix(".pdf"))

        with ThreadPoolExecutor(_AT_ONCE) as pool:
            jobs = [pool.submit(pdf, page) for page in pages if "typst" in formats[page]]
            jobs += [pool.submit(web_page, page) for page in pages if "html" in formats[page]]
        for job in jobs:
            job.result()


def _front_matter(page: Path) -> dict[str, Any]:
    return yaml.safe_load(page.read_text(encoding="utf-8").split("\n---\n", 1)[0])


def _navigation(website: dict[str, Any], page: Path) -> dict[str, Any]:
    root = "../" * (len(page.parts) - 1)

    def entry(item: dict[str, Any]) -> dict[str, Any]:
        if "section" in item:
            pages = [entry(inner) for inner in item["contents"]]
            return {"section": item["section"], "pages": pages, "current": any(inner["current"] for inner in pages)}
        target = Path(item["href"])
        return {"text": item["text"], "href": root + target.with_suffix(".html").as_posix(), "current": target == page}

    entries = [entry(item) for item in website["sidebar"]["contents"]]
    return {"root": root, "site-title": website["title"], "footer": website["page-footer"], "navigation": entries}


def _pandoc(page: Path, to: str, template: Path, *options: str) -> str:
    command = [_pandoc_program(), str(page), "--from=markdown", f"--to={to}", f"--template={template}", "--wrap=none"]
    command += [f"--lua-filter={_EMBEDDED / 'quarto.lua'}", *options]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode:
        raise YearclassError(f"Pandoc could not render {page.as_posix()}:", done.stderr.decode(errors="replace"))
    return done.stdout.decode()


def _pandoc_program() -> str:
    """The wheel's own Pandoc, since pypandoc would prefer any newer one on the machine."""
    bundled = shutil.which("pandoc", path=Path(pypandoc.__file__).parent / "files")
    return bundled or pypandoc.get_pandoc_path()


def _compile(source: str, page: Path, target: Path) -> None:
    fonts = Path(matplotlib.get_data_path()) / "fonts" / "ttf"  # Typst embeds no sans-serif font
    typ = page.with_suffix(".typ")
    write_text(typ, source)
    try:
        typst.compile(
            os.fspath(typ),
            os.fspath(target),
            font_paths=[os.fspath(fonts)],
            ignore_system_fonts=True,
            timestamp=_NO_DATE,
        )
    except typst.TypstError as error:
        raise YearclassError(
            f"Typst could not make the PDF of {page.as_posix()}: {error}. Check your own text in reports/."
        ) from None
    typ.unlink()
