"""A small sheet with the analyst's four sections, for tests that need no stock."""

import contextlib
import html
import re
import shutil
import zipfile
from pathlib import Path
from types import SimpleNamespace

from pypdf import PdfReader

from yearclass.bundled import TEMPLATES
from yearclass.notes import Notes
from yearclass.report import fonts
from yearclass.report.analyst.text import AnalystText
from yearclass.report.engines.project import render_project
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import render

BODY = """
## Scenarios

| Basis | Catch |
|---|---|
| MSY | 100 |

: Catch scenarios. {{#tbl-scenarios}}

::: {{.content-visible when-format="html"}}
| Only |
|---|
| online |

: On the page alone. {{#tbl-online}}
:::

## Conservation

{conservation}

## Quality {{#quality}}

{quality}

- The reference points are provisional.

## Issues

{issues}

## References

{references}

The sheet ends here.
"""
PROJECT = """
project: {type: website, output-dir: _site, render: [fish/advice.qmd]}
website: {title: Stocks, search: false, page-footer: Footer, sidebar: {contents: []}}
format: {html: {css: theme/site.css, html-math-method: mathml}}
"""


def fill(project, **texts):
    """The sheet's Markdown, and its folder, whose `notes` are the warnings. A text may be bytes."""
    (project / "reports/fish").mkdir(parents=True, exist_ok=True)
    for section, text in texts.items():
        (project / f"reports/fish/{section}.md").write_bytes(text if isinstance(text, bytes) else text.encode())
    with contextlib.chdir(project):
        folder = PageFolder(project / "quarto/fish", SimpleNamespace(inputs={}), "pages", [])
        analyst = AnalystText("fish", folder)
        return analyst.fill(BODY.format(**analyst.marks)), folder


def publish(project, body, engine="embedded", title="Cod", font=None):
    """The folder that holds advice.html, advice.pdf and advice.docx, and the engines' warnings."""
    quarto, notes = project / "quarto", Notes()
    shutil.copytree(TEMPLATES / "theme", quarto / "theme", dirs_exist_ok=True)
    (quarto / "_quarto.yml").write_text(PROJECT)
    formats = render("pdf.yml").rstrip()
    front = (
        f"---\ntitle: {title}\nsubtitle: Advice\nengine: markdown\nfewest-pages: 2\n{formats}\n  html: default\n---\n"
    )
    (quarto / "fish").mkdir(exist_ok=True)
    (quarto / "fish/advice.qmd").write_text(front + body, encoding="utf-8")
    fonts.copy_font(font, quarto / "_fonts")
    render_project(quarto, engine, notes)
    return quarto / "_site/fish", notes


def text_of(path: Path):
    """Without white space, which depends on where lines break."""
    if path.suffix == ".pdf":
        text = "".join(page.extract_text() for page in PdfReader(path).pages)
    else:
        if path.suffix == ".docx":
            with zipfile.ZipFile(path) as docx:
                parts = [docx.read(f"word/{part}.xml").decode() for part in ("document", "footnotes")]
            markup = re.sub(r"<w:instrText.*?</w:instrText>", "", "".join(parts))
        else:
            markup = re.sub(r"(?s)<(script|style).*?</\1>", "", path.read_text(encoding="utf-8"))
        text = html.unescape(re.sub(r"<[^>]*>", "", markup))
    return "".join(re.sub("[\u2060\u200b]", "", text).replace("\N{LATIN SMALL LIGATURE FI}", "fi").split())
