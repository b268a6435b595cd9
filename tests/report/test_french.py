"""The advice sheet in French."""

import re

import pytest
from pypdf import PdfReader
from support import EXAMPLE, QUICK, example_project, run_steps, shared, write_settings

from yearclass.messages import Language, Message
from yearclass.pipeline.steps import STOCK_STEPS
from yearclass.report.markdown import render
from yearclass.report.pages.advice import scenarios, tables
from yearclass.report.view import StockView
from yearclass.wording import whole

LEFT_IN_ENGLISH = "Les phrases sans traduction sont laissées en anglais."


def plain(text):
    return " ".join(text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())


def numbers(text):
    """French may write a lone 1 as a word."""
    return sorted(number.replace(",", ".") for number in re.findall(r"\d+(?:[.,]\d+)?", text) if number != "1")


def in_french(results):
    return StockView(results, None, False, tuple(STOCK_STEPS.values()), "fr")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = example_project(
        tmp_path_factory.mktemp("french"),
        simulated=True,
        previous=str(EXAMPLE / "previous.zip"),
        bootstrap={"replicates": 100},
        advice={"history": {2026: {"advice": 34_273, "tac": 34_000}}},
    )
    (folder / "config/config.yaml").write_text("report: {language: fr, engine: embedded}")
    return run_steps(folder, "report")


@pytest.fixture
def site(results):
    return results.folder.parent / "site/fish"


def test_the_sheet_is_wholly_french(site):
    page = (site / "advice.html").read_text(encoding="utf-8")
    assert "Pourquoi l\N{RIGHT SINGLE QUOTATION MARK}avis a changé" in page
    assert LEFT_IN_ENGLISH not in plain(page)


def test_the_other_pages_stay_in_english(site):
    for name in ("audit", "diagnostics", "risk"):
        page = (site / f"{name}.html").read_text(encoding="utf-8")
        assert "This stock is simulated" in page
        assert "-fr.svg" not in page


def test_every_output_gives_the_same_advice(results, site):
    words = f"ne devraient pas dépasser {whole(results.advice.headline.catch)} tonnes"
    assert plain(words) in plain((site / "advice.html").read_text(encoding="utf-8"))
    assert "".join(words.split()) in "".join(PdfReader(site / "advice.pdf").pages[0].extract_text().split())


def test_tables_and_figures_have_decimal_commas(site):
    page = (site / "advice.html").read_text(encoding="utf-8")
    figures = re.findall(r'<img src="([^"]+)"', page)
    assert len(figures) == 4
    # Matplotlib leaves each text as a comment beside its outlines.
    texts = [re.findall(r"<!-- (.*?) -->", (site / file).read_text(encoding="utf-8")) for file in figures]
    for shown in map(" | ".join, [re.findall(r"<td[^>]*>(.*?)</td>", page), *texts]):
        assert re.search(r"\d,\d", shown)
        assert not re.search(r"(?<![F\d])\d+\.\d", shown)  # F0.1 is a symbol


def test_phrases_agree_with_their_sentence(results):
    view = in_french(results)
    assert "| F, âges 3-6 (2026) |" in plain(tables.interim(view))
    assert "F est la moyenne sur les âges 3-6." in plain(scenarios.catch_options(view))
    assert "TAC (%) compare les captures au TAC de 2026" in plain(scenarios.catch_options(view))


def test_a_message_with_no_translation_stays_in_english_and_the_sheet_says_so(results):
    view = in_french(results)
    unknown = Message("The moon was full in {share:g} of the hauls.", share=0.5)
    view.notes.warn(unknown)
    sheet = render(
        "advice.qmd",
        view.language,
        view=view,
        results=results,
        tables=tables,
        scenarios=scenarios,
        figures={"stock_development": None, "change": None, "kobe": None},
        diagnostics={"retrospective": None},
        figure=lambda *_: "",
        downloads=lambda *_: "",
        analyst={"quality": "", "issues": "", "references": ""},
    )
    assert "- The moon was full in 0.5 of the hauls." in sheet
    assert view.language.missed == [unknown]
    assert LEFT_IN_ENGLISH in sheet


@pytest.mark.shared
@pytest.mark.parametrize("stock", ["adriatic-sole", "nscod", "nsher", "nssole", "ple4", "shake"])
def test_the_notes_of_a_real_stock(tmp_path, stock):
    write_settings(tmp_path, {"data": {"path": str(shared("stocks", stock))}, "bootstrap": {"replicates": 0}, **QUICK})
    results, french = run_steps(tmp_path), Language("fr")
    steps = [name for name, step in STOCK_STEPS.items() if step.bears_on_advice and results.has(name)]
    messages = [note.with_setting for note in results.notes(*steps)]
    for message in (*messages, results.assessment.fit.description):
        assert french(message) != message
        assert numbers(french(message)) == numbers(message)
    assert french.missed == []
