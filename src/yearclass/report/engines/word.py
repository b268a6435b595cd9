"""A page as a Word document. The embedded Pandoc writes it under either engine, since Quarto nests its tables."""

import io
import tempfile
import zipfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import jinja2

from yearclass.files import write_bytes
from yearclass.report.engines import word_layout
from yearclass.report.engines.cache import Cache, Rendered
from yearclass.report.engines.programs import EMBEDDED, NO_DATE, pandoc, typst_pngs
from yearclass.report.engines.source import Source

# A figure's width: 200 and 150 dots an inch. The report has ten times the figures, and drawing them takes longest.
_SHEET_PIXELS, _REPORT_PIXELS = 1400, 1050

# The parts of the reference document, and their templates. Pandoc adds the other parts.
_REFERENCE = {
    "word/document.xml": "page.xml.j2",
    "word/styles.xml": "styles.xml.j2",
    "word/settings.xml": "settings.xml.j2",
    "word/header1.xml": "header.xml.j2",
    "word/footer1.xml": "footer.xml.j2",
    "word/_rels/document.xml.rels": "relationships.xml.j2",
}


def document(source: Source, cache: Cache) -> Rendered:
    pictures = source.pictures()
    pngs = _pngs(source, pictures, cache)

    def render() -> Rendered:
        with tempfile.TemporaryDirectory() as scratch:
            files = pictures | {f"{name}.png": png.content for name, png in pngs.items()}
            for name, content in (files | {"reference.docx": _reference(source)}).items():
                write_bytes(Path(scratch, name), content)
            options = ("--reference-doc=reference.docx", f"--lua-filter={EMBEDDED / 'word.lua'}")
            draft = pandoc(source, "docx", *options, folder=Path(scratch))
        of_pictures = [warning for png in pngs.values() for warning in png.warnings]
        return Rendered(_laid_out(draft.content), (*draft.warnings, *dict.fromkeys(of_pictures)))

    return cache.once(render, "docx", source.text, *pictures.values())


def _pngs(source: Source, pictures: Mapping[str, bytes], cache: Cache) -> dict[str, Rendered]:
    """Of each SVG, which many word processors cannot show."""
    pixels = _SHEET_PIXELS if source.is_web_page else _REPORT_PIXELS
    keys = {name: cache.key(f"png {pixels}", svg) for name, svg in pictures.items() if name.lower().endswith(".svg")}
    pngs = {name: png for name, key in keys.items() if (png := cache.get(key))}
    if new := [name for name in keys if name not in pngs]:
        for name, png in zip(new, typst_pngs(source, new, pixels), strict=True):
            pngs[name] = cache.put(keys[name], png)
    return {name: pngs[name] for name in keys}


def _reference(source: Source) -> bytes:
    """The document from which Pandoc takes the styles, the page, and its header and footer."""
    context = {
        "title": source.plain("title"),
        "subtitle": source.plain("subtitle"),
        "footer": source.plain("footer-text"),
        "layout": word_layout,
    }
    parts = {part: _templates().get_template(name).render(context).encode() for part, name in _REFERENCE.items()}
    return _zipped(parts)


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(EMBEDDED / "word")
    return jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )


def _laid_out(docx: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(docx)) as draft:
        parts = {name: draft.read(name) for name in draft.namelist()}
    for name in ("word/document.xml", "word/footnotes.xml"):
        parts[name] = word_layout.lay_out(parts[name])
    parts["word/numbering.xml"] = word_layout.indent_lists(parts["word/numbering.xml"])
    return _zipped(parts)


def _zipped(parts: Mapping[str, bytes]) -> bytes:
    docx = io.BytesIO()
    with zipfile.ZipFile(docx, "w") as archive:
        for name, content in parts.items():
            member = zipfile.ZipInfo(name, NO_DATE.timetuple()[:6])
            member.create_system = 0  # the same on every system
            is_picture = name.startswith("word/media/")
            archive.writestr(member, content, zipfile.ZIP_STORED if is_picture else zipfile.ZIP_DEFLATED)
    return docx.getvalue()
