"""Word's styles and fields, the engines' warnings, what a rerun renders, and a Quarto that fails."""

import contextlib
import io
import os
import subprocess
import sys
import zipfile
from unittest import mock
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader
from sheets import PROJECT, publish, text_of
from support import contents, example_project
from word_files import W, body_text, paragraphs, part, through_libreoffice, words_in

from yearclass.audit import trail
from yearclass.bundled import find_quarto
from yearclass.errors import YearclassError
from yearclass.pipeline.job import publish as publish_report
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.report.engines import word_layout
from yearclass.results.records import read_record
from yearclass.settings.project import load_project

MINUS, FAST = "\N{MINUS SIGN}", "\N{NON-BREAKING HYPHEN}"
LARGE = "12\N{NO-BREAK SPACE}345\N{NO-BREAK SPACE}678"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="7in" height="{}in"><rect width="99" height="99" fill="{}"/></svg>'
BODY = f"""
::: {{.callout-warning title="Doubts"}}
Read these.

- Rho is -0.25 (-3%) in 1990-2020, or 1e-05; see @tbl-wide and @fig-tall. A non-zero `x -1`.
:::

## Results

![Tall.](figures/tall.svg){{#fig-tall fig-alt="A square." width=100%}}

| No label |
|---|
| here |

: Not numbered.

{"| Age " * 12}|
{"|--:" * 12}|
{f"| {LARGE} " * 12}|

: Wide. {{#tbl-wide}}

::: {{.small-print}}
- Small.
:::

::: {{.content-visible when-format="html"}}
Online.
:::

$$Z = F + M$$
"""
DOUBTFUL = """
## One {#twice}

## Two {#twice}

```{=typst}
#text(font: "No Such Font")[Words]
```

From 3\\--5 \\-\\-\\- on.
"""


def sheet(project, body=BODY, colour="red", **options):
    (project / "quarto/fish/figures").mkdir(parents=True, exist_ok=True)
    (project / "quarto/fish/figures/tall.svg").write_text(SVG.format(12, colour))
    return publish(project, body, **options)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, notes = sheet(tmp_path_factory.mktemp("word"))
    assert notes == []
    return folder


def test_word_has_styles_true_signs_and_numbers_that_hold_together(site):
    found = paragraphs(site / "advice.docx")
    doubt = (
        f"Rho is {MINUS}0.25 ({MINUS}3%) in 1990{FAST}2020, or 1e{FAST}05; "
        "see Table\xa01 and Figure\xa01. A non-zero x -1."
    )
    assert found[:6] == [
        ("Title", "Cod"),
        ("Subtitle", "Advice"),
        ("WarningTitle", "Doubts"),
        ("Warning", "Read these."),
        ("WarningList", doubt),
        ("Heading1", "Results"),
    ]
    captions = [words for style, words in found if style.endswith("Caption")]
    assert captions == ["Figure\xa01: Tall.", "Not numbered.", "Table\xa01: Wide."]
    assert ("SmallPrint", "Small.") in found
    assert "Online." not in dict(found).values()
    defined = [style.get(f"{W}styleId") for style in part(site / "advice.docx", "styles").iter(f"{W}style")]
    assert {style for style, _ in found} <= set(defined)
    assert len(defined) == len(set(defined))


def test_captions_and_references_are_fields_that_word_can_renumber(site):
    body = part(site / "advice.docx")
    fields = [field.text.split()[:2] for field in body.iter(f"{W}instrText")]
    marks = [mark.get(f"{W}name") for mark in body.iter(f"{W}bookmarkStart") if mark.get(f"{W}name").startswith("_Ref")]
    assert fields == [["REF", marks[1]], ["REF", marks[0]], ["SEQ", "Figure"], ["SEQ", "Table"]]
    for table in body.iter(f"{W}tbl"):
        assert [row.find(f"{W}trPr/{W}tblHeader") is not None for row in table.iter(f"{W}tr")] == [True, False]
    assert len(body.findall(".//{*}oMath")) == 1


def test_only_labelled_tables_are_numbered_in_any_format(site):
    for suffix in ("html", "pdf", "docx"):
        assert "Table1:Wide." in text_of(site / f"advice.{suffix}")


def test_a_tall_figure_is_a_described_png_that_fits_the_page(site):
    body = part(site / "advice.docx")
    width, height = (int(body.find(".//{*}extent").get(side)) / 36_000 for side in ("cx", "cy"))
    assert (height, width / height) == (225, pytest.approx(7 / 12, rel=1e-3))
    assert body.find(".//{*}docPr").get("descr") == "A square."
    assert square_in(site) == (255, 0, 0)


def square_in(site):
    with zipfile.ZipFile(site / "advice.docx") as docx:
        [name] = [name for name in docx.namelist() if name.startswith("word/media/")]
        return Image.open(io.BytesIO(docx.read(name))).convert("RGB").getpixel((20, 20))


@pytest.mark.slow
def test_libreoffice_keeps_wide_numbers_whole_and_reads_every_equation(tmp_path, tmp_path_factory):
    methods = [*trail.METHODS.values(), *trail._STATE_SPACE_METHODS.values(), *trail._METHODS_WITHOUT_AGES.values()]
    equations = [equation for method in methods for equation in method.equations]
    site, _ = sheet(tmp_path, BODY + "".join(f"\n$${equation}$$\n" for equation in dict.fromkeys(equations)))
    pdf = through_libreoffice(site / "advice.docx", tmp_path_factory)
    pages = PdfReader(pdf).pages
    assert [round(float(side) / 72 * 25.4) for side in pages[0].mediabox[2:]] == [210, 297]
    for number, page in enumerate(pages, 1):
        assert f"notICESadvice.{number}/{len(pages)}" in "".join(page.extract_text().split())
    assert body_text(pdf).replace("\xa0", " ").count("12 345 678") == 12
    shown = "".join(page.extract_text() for page in pages)
    assert "Prob" in shown
    assert "\N{INVERTED QUESTION MARK}" not in shown  # its mark for what it cannot read


def test_columns_have_room_for_their_numbers_before_text_has_any():
    def cell(text):
        return f"<w:tc><w:p><w:pPr/><w:r><w:t>{text}</w:t></w:r></w:p></w:tc>"

    grid, cells = "<w:gridCol/>" * 8, cell("long words " * 20) * 2 + cell(LARGE) * 6
    table = f'<w:tbl xmlns:w="{W[1:-1]}"><w:tblPr/><w:tblGrid>{grid}</w:tblGrid><w:tr>{cells}</w:tr></w:tbl>'
    laid_out = ElementTree.fromstring(word_layout.lay_out(table.encode()))
    widths = [int(column.get(f"{W}w")) for column in laid_out.iter(f"{W}gridCol")]
    in_arial = (8 * 0.556 + 2 * 0.278) * 8 * 20
    assert sum(widths) == pytest.approx(174 / 25.4 * 1440, abs=6)
    assert min(widths[2:]) - 2 * word_layout.CELL_MARGIN > in_arial
    assert words_in(laid_out).count(LARGE) == 6


def test_a_long_tables_last_rows_stay_with_its_notes():
    rows = "<w:tr><w:tc><w:p><w:pPr/><w:r><w:t>1</w:t></w:r></w:p></w:tc></w:tr>" * 30
    table = f"<w:tbl><w:tblPr/><w:tblGrid><w:gridCol/></w:tblGrid>{rows}</w:tbl>"
    note = '<w:p><w:pPr><w:pStyle w:val="TableNote"/></w:pPr></w:p>'
    document = f'<w:document xmlns:w="{W[1:-1]}"><w:body>{table}{note}{note}</w:body></w:document>'
    laid_out = ElementTree.fromstring(word_layout.lay_out(document.encode()))
    stays = [paragraph.find(f"{W}pPr/{W}keepNext") is not None for paragraph in laid_out.iter(f"{W}p")]
    assert stays[-6:] == [False, True, True, True, True, False]


def test_a_rerun_renders_only_what_changed_and_gives_the_bytes_of_a_fresh_run(site, tmp_path):
    again, _ = sheet(tmp_path, colour="blue")
    assert square_in(again) == (0, 0, 255)
    with mock.patch("subprocess.run", wraps=subprocess.run) as run:
        sheet(tmp_path, colour="blue")
        assert run.call_count == 0
        sheet(tmp_path)
        assert not any("--to=html" in call.args[0] for call in run.call_args_list)
    assert contents(again) == contents(site)
    assert contents(tmp_path / "quarto/.cache") == contents(site.parents[1] / ".cache")

    for entry in (tmp_path / "quarto/.cache").iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    sheet(tmp_path)
    assert contents(again) == contents(site)


@pytest.mark.parametrize("engine", ["embedded", pytest.param("quarto", marks=pytest.mark.quarto)])
def test_warnings_become_notes_on_every_run_in_any_folder(tmp_path, monkeypatch, engine):
    project, runs = tmp_path / "cod [2026] {x}", []
    (project / "quarto").mkdir(parents=True)
    (project / "quarto/index.qmd").write_text("---\ntitle: All\n---\n\n::: never-closed\n")
    monkeypatch.setattr("sheets.PROJECT", PROJECT.replace("render: [", "render: [index.qmd, "))
    for _ in range(2):
        folder, notes = publish(project, DOUBTFUL, engine)
        said = [note.text for note in notes if note.level == "warning" and "fish/advice" in note.text]
        assert any("Duplicate identifier 'twice'" in text for text in said)
        assert any("unknown font family: no such font" in text for text in said)
        assert any(note.text.startswith("Part of index") and "unclosed" in note.text for note in notes)
        runs.append(contents(folder.parent))
    assert runs[0] == runs[1]
    assert "From3--5---on." in text_of(folder / "advice.pdf")
    fonts = PdfReader(folder / "advice.pdf").pages[0]["/Resources"]["/Font"].values()
    assert any("DejaVuSans" in font["/BaseFont"] for font in fonts)


def stand_in(folder, monkeypatch, version):
    """For a Quarto that gives this version, and can render nothing."""
    program = folder / "bin/quarto"
    program.parent.mkdir(parents=True)
    program.write_text(f'#!/bin/sh\n[ "$1" = --version ] && {version} && exit\necho "ERROR: no deno" >&2\nexit 1\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
    assert find_quarto() == str(program)


WITH_A_SHELL = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Quarto is a shell script")


@WITH_A_SHELL
@pytest.mark.parametrize(
    ("version", "reason"),
    [
        ("echo 1.8.27", "version 1.8.27, but 1.9 or later"),
        ("false", "does not start"),
        ("echo 1.9.38", "It said: ERROR: no deno"),
        ("echo 1.10.2", "It said: ERROR: no deno"),
    ],
)
def test_a_quarto_that_fails_gives_way_unless_it_was_asked_for(site, monkeypatch, tmp_path, version, reason):
    project, before = site.parents[2], contents(site)
    stand_in(tmp_path, monkeypatch, version)
    with pytest.raises(YearclassError, match=f"{reason}.*report.engine"):
        sheet(project, engine="quarto")
    _, [note] = sheet(project, engine="auto")
    assert note.text.startswith("The embedded engine rendered the report")
    assert reason in note.text
    assert contents(site) == before


@WITH_A_SHELL
def test_quartos_version_is_in_the_fingerprint_and_the_record(tmp_path, monkeypatch):
    with contextlib.chdir(example_project(tmp_path / "project")):
        plan, records = Plan(load_project()), []
        for version in ("1.8.1", "1.8.2"):
            stand_in(tmp_path / version, monkeypatch, f"echo {version}")
            publish_report(plan, {"fish": ("It failed.",)})
            records.append(read_record(Job("report", None).file))
    assert [record.versions["quarto"] for record in records] == ["1.8.1", "1.8.2"]
    assert records[0].fingerprint != records[1].fingerprint
    assert "version 1.8.2" in records[1].notes[0].text
