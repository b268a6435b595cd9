"""Names in a script that DejaVu lacks, and Matplotlib's warnings on their way to the terminal."""

import contextlib
import logging
import warnings
from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.O_S_2f_2 import Panose
from pypdf import PdfReader
from sheets import fill, publish

from yearclass.errors import InputError
from yearclass.notes import Notes
from yearclass.pipeline.jobs import Job
from yearclass.report import fonts, style
from yearclass.report.drawing_warnings import draw_svg
from yearclass.settings.project import Project
from yearclass.settings.schema import ProjectSettings, StockSettings

SARDINE = "マイワシ"


def write_font(path):
    """A serif font of the sardine's four characters. Typst would rather take any sans-serif one, or a shorter name."""
    names = [".notdef", *(f"uni{ord(character):X}" for character in SARDINE)]
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder(names)
    font.setupCharacterMap(dict(zip(map(ord, SARDINE), names[1:], strict=True)))
    font.setupGlyf(dict.fromkeys(names, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(names, (900, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable(
        {"familyName": "Sardine Mincho of a Rather Long Name", "styleName": "Regular", "psName": "Sardine"}
    )
    font.setupOS2(panose=Panose(bFamilyType=2, bSerifStyle=2))
    font.setupPost()
    font.save(path)


def titled(title):
    figure, (axes,) = style.panels(1)
    style.title(axes, title)
    return figure


def test_without_a_font_the_text_is_named(tmp_path):
    notes = Notes()
    draw_svg(lambda: titled(f"Survey of {SARDINE}"), "map.svg", notes)
    assert [(note.message.values["text"], note.setting) for note in notes] == [(SARDINE, "report.font")]
    _, folder = fill(tmp_path, issues=f"Été, Ελλάδα, Треска ≥ 5.\n\n{SARDINE} too.")
    assert [note.text.partition(", so")[0] for note in folder.notes] == [
        f"reports/fish/issues.md, line 3: No font has all the characters of `{SARDINE}`"
    ]


@pytest.mark.slow
def test_a_named_font_serves_figures_and_pdfs(tmp_path):
    font = tmp_path / "sardine.ttf"
    write_font(font)
    with fonts.using(str(font)):
        body, folder = fill(tmp_path, issues=f"`{SARDINE}`")
        svg = draw_svg(lambda: titled(SARDINE), "map.svg", folder.notes)
    assert folder.notes == []
    assert b"Sardine" in svg
    site, _ = publish(tmp_path, body, title=SARDINE, font=str(font))
    used = " ".join(face["/BaseFont"] for face in map(dict, _faces(site / "advice.pdf")))
    assert "Sardine" in used
    assert "LastResort" not in used


def _faces(pdf):
    return [face.get_object() for face in PdfReader(pdf).pages[0]["/Resources"]["/Font"].values()]


def test_a_family_is_found_with_its_bold():
    assert [file.name for file in fonts.find_font("stixgeneral").files] == ["STIXGeneral.ttf", "STIXGeneralBol.ttf"]


@pytest.mark.parametrize(
    ("font", "fault"), [("gone.ttf", "does not exist"), ("cut.ttf", "is damaged"), ("Nil", "installed")]
)
def test_a_font_that_cannot_serve_is_refused_by_line(tmp_path, monkeypatch, font, fault):
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", list)
    (tmp_path / "cut.ttf").write_bytes(b"\0\1\0\0")
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text(f"report:\n  font: {font}\n")
    with contextlib.chdir(tmp_path), pytest.raises(InputError, match=rf"config.yaml, line 2: `report.font` .*{fault}"):
        fonts.find_font(font)


def test_a_font_in_the_project_is_an_input_of_every_job_of_pages():
    stocks = {"fish": StockSettings(data={"path": "data"})}
    project = Project(ProjectSettings(report={"font": "fonts/a.otf"}), stocks)
    for job in (Job("pages", "fish"), Job("outlook_pages", "fish")):
        assert Path("fonts/a.otf") in job.raw_files(project)
        assert job.written_settings(project)["font"] == "fonts/a.otf"
    assert "font" not in Job("tuning", "fish").written_settings(project)


def test_no_warning_of_matplotlib_is_lost():
    def draw():
        warnings.warn("The axes collapsed.", stacklevel=1)
        logging.getLogger("matplotlib.ticker").warning("Too many ticks.")
        return titled("Catch")

    notes = Notes()
    draw_svg(draw, "catch.svg", notes)
    assert [note.text for note in notes] == [
        "Check the figure catch.svg. Matplotlib warns: The axes collapsed.",
        "Check the figure catch.svg. Matplotlib warns: Too many ticks.",
    ]
