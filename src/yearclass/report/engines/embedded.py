"""Renders web pages and PDFs without Quarto, by handing their sources to Pandoc and Typst.

It knows only what our pages use: the sidebar, callouts, and numbered figures and tables.
"""

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

from yearclass.files import write_text
from yearclass.report.engines.cache import Cache, Rendered
from yearclass.report.engines.programs import EMBEDDED, pandoc, typst_pdf
from yearclass.report.engines.source import Source


def web_page(source: Source, website: dict[str, Any], cache: Cache) -> Rendered:
    """`website` is that section of _quarto.yml."""
    navigation = json.dumps(_navigation(website, source.page))

    def render() -> Rendered:
        with tempfile.TemporaryDirectory() as scratch:
            write_text(Path(scratch, "navigation.json"), navigation)
            options = ("--mathml", "--toc", "--toc-depth=2", "--section-divs", "--metadata-file=navigation.json")
            return pandoc(source, "html", f"--template={EMBEDDED / 'page.html'}", *options, folder=Path(scratch))

    return cache.once(render, "html", source.text, navigation)


def pdf(source: Source, cache: Cache) -> Rendered:
    def render() -> Rendered:
        with tempfile.TemporaryDirectory() as scratch:
            # Pandoc looks for a template's partials beside it.
            for file in (EMBEDDED / "sheet.typ", *(source.project / "theme").glob("*.typ")):
                shutil.copyfile(file, Path(scratch, file.name))
            code = pandoc(source, "typst", "--template=sheet.typ", folder=Path(scratch))
        typeset = typst_pdf(source, code.content)
        return Rendered(typeset.content, code.warnings + typeset.warnings)

    return cache.once(render, "pdf", source.text, *source.pictures().values())


def _navigation(website: dict[str, Any], page: Path) -> dict[str, Any]:
    root = "../" * (len(page.parts) - 1)

    def entry(item: dict[str, Any]) -> dict[str, Any]:
        if "section" in item:
            pages = [entry(inner) for inner in item["contents"]]
            return {"section": item["section"], "pages": pages, "current": any(inner["current"] for inner in pages)}
        target = Path(item["href"])
        return {"text": item["text"], "href": root + target.with_suffix(".html").as_posix(), "current": target == page}

    entries = [entry(item) for item in website["sidebar"]["contents"]]
    return {"root": root, "site-title": website["title"], "footer-text": website["page-footer"], "navigation": entries}
