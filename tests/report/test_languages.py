"""The advice sheet in each language but English."""

import contextlib
import html
import re
import zipfile
from functools import partial
from typing import NamedTuple

import pytest
from pypdf import PdfReader
from support import EXAMPLE, QUICK, example_project, run_steps, shared, sketch, write_settings

from yearclass.grammar import GRAMMARS
from yearclass.messages import Language, Message
from yearclass.notes import Note
from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import SHEET, STOCK_STEPS
from yearclass.report import style
from yearclass.report.pages.advice import figures, scenarios, tables
from yearclass.report.stock_pages import write_pages
from yearclass.report.svg import ruler
from yearclass.report.view import StockView
from yearclass.wording import whole

pytestmark = pytest.mark.slow

CODES = [code for code in GRAMMARS if code != "en"]
FORMATS = ["html", "pdf", "docx"]

# None is a word of the other languages.
ENGLISH_WORDS = re.compile(
    r"\b(the|and|of|is|are|was|for|from|with|to|in|by|this|that|not|year|catch|advice|landings|discards|fishing|risk"
    r"|recruitment|biomass|assumed|thousands?|low|high|mean)\b",
    re.IGNORECASE,
)


class Wording(NamedTuple):
    advice: str
    change: str
    table: str
    figure: str
    footer: str
    mean_f: str
    ages_of_f: str
    unreviewed: str
    left_in_english: str


WORDING = {
    "es": Wording(
        "no deberían superar las {catch} toneladas",
        "Por qué ha cambiado el asesoramiento",
        "Tabla 1",
        "Figura 1",
        "Elaborado con yearclass",
        "F, edades 3-6 (2026)",
        "F es la media de las edades 3-6.",
        "modelo de lenguaje",
        "Las frases sin traducción se dejan en inglés.",
    ),
    "fr": Wording(
        "ne devraient pas dépasser {catch} tonnes",
        "Pourquoi l'avis a changé",
        "Tableau 1",
        "Figure 1",
        "Réalisé avec yearclass",
        "F, âges 3-6 (2026)",
        "F est la moyenne sur les âges 3-6.",
        "modèle de lang",
        "Les phrases sans traduction sont laissées en anglais.",
    ),
}


def plain(text):
    return " ".join(text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())


def numbers(text):
    """A translation may write a lone 1 as a word."""
    return sorted(number.replace(",", ".") for number in re.findall(r"\d+(?:[.,]\d+)?", text) if number != "1")


def view_in(code, results):
    return StockView(results, None, False, tuple(STOCK_STEPS.values()), code)


def sheet_text(site, suffix):
    """Without the site's own sidebar and footer, or the names of its result files."""
    path = site / f"advice.{suffix}"
    if suffix == "pdf":
        return plain(" ".join(page.extract_text() for page in PdfReader(path).pages))
    if suffix == "docx":
        with zipfile.ZipFile(path) as document:
            parts = [name for name in document.namelist() if re.match(r"word/(document|header|footer)", name)]
            markup = "".join(document.read(name).decode() for name in parts).replace("</w:p>", " ")
        markup = re.sub(r"<w:instrText.*?</w:instrText>", "", markup)
    else:
        markup = path.read_text(encoding="utf-8").partition("<main>")[2].partition("<footer>")[0]
        markup = re.sub(r"<(script|style).*?</\1>|[\w/]+\.(csv|json|xlsx)", "", markup, flags=re.DOTALL)
        markup = re.sub(r'<[^>]*? (?:alt|aria-label)="([^"]*)"[^>]*>', r" \1 ", markup)
    text = plain(html.unescape(re.sub(r"<[^>]*>", "", markup)))
    return text.replace(" advice: ,", "")  # the folder of those files


def figure_texts(site):
    """Matplotlib leaves each text as a comment beside its outlines."""
    files = re.findall(r'<img src="([^"]+)"', (site / "advice.html").read_text(encoding="utf-8"))
    assert len(files) == 4
    return [" | ".join(re.findall(r"<!-- (.*?) -->", (site / file).read_text(encoding="utf-8"))) for file in files]


def choose_language(folder, code):
    (folder / "config/config.yaml").write_text(f"report: {{language: {code}, engine: embedded}}")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = example_project(
        tmp_path_factory.mktemp("languages"),
        name="Gadus simulatus",
        simulated=True,
        previous=str(EXAMPLE / "previous.zip"),
        bootstrap={"replicates": 100},
        advice={"history": {2026: {"advice": 34_273, "tac": 34_000}}},
    )
    choose_language(folder, CODES[0])
    return run_steps(folder, "pages", reuse=True)


@pytest.fixture(scope="module", params=CODES)
def code(request):
    return request.param


@pytest.fixture(scope="module")
def site(results, code):
    """Only the sheet's own job draws its figures in full, and the engines render only what has changed."""
    folder = results.folder.parents[1]
    choose_language(folder, code)
    with contextlib.chdir(folder):
        run_step(SHEET.name, "fish")
        run_step("report", None)
    return folder / "results/site/fish"


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_has_the_same_advice_and_says_who_translated_it(results, site, code, suffix):
    text, wording = sheet_text(site, suffix), WORDING[code]
    assert plain(wording.advice.format(catch=whole(results.advice.headline.catch))) in text
    for words in (wording.change, wording.table, wording.figure, wording.unreviewed):
        assert words in text
    if suffix != "html":
        assert wording.footer in text


@pytest.mark.parametrize("suffix", FORMATS)
def test_no_english_is_left_on_the_sheet(site, code, suffix):
    text = sheet_text(site, suffix)
    assert [text[max(word.start() - 30, 0) : word.end() + 30] for word in ENGLISH_WORDS.finditer(text)] == []
    assert WORDING[code].left_in_english not in text


def test_no_english_is_left_in_the_figures(site):
    assert ENGLISH_WORDS.findall(" ".join(figure_texts(site))) == []


def test_the_other_pages_stay_in_english(site, code):
    for name in ("audit", "diagnostics", "risk"):
        page = (site / f"{name}.html").read_text(encoding="utf-8")
        assert "This stock is simulated" in page
        assert f"-{code}.svg" not in page


def test_tables_and_figures_have_decimal_commas(site, results, code, monkeypatch):
    """The numbers along an axis are stamped, and leave no comment in the file."""
    cells = re.findall(r"<td[^>]*>(.*?)</td>", (site / "advice.html").read_text(encoding="utf-8"))
    view, stamped, texts = StockView(results, None, False, (), code), [], [" | ".join(cells)]
    monkeypatch.setattr(ruler, "stamp_numbers", lambda numbers, *_: stamped.extend(words for words, _ in numbers))
    for figure in (figures.stock_development, figures.change, figures.earlier_assessments, figures.kobe):
        stamped.clear()
        labels = re.findall(r"<!-- (.*?) -->", style.as_svg(partial(figure.draw, view)).decode())
        texts.append(" | ".join([*labels, *stamped]))
    for shown in texts:
        assert re.search(r"\d,\d", shown)
        assert not re.search(r"(?<![F\d])\d+\.\d", shown)  # F0.1 is a symbol


def test_phrases_agree_with_their_sentence(results, code):
    view = view_in(code, results)
    assert f"| {WORDING[code].mean_f} |" in plain(tables.interim(view))
    assert WORDING[code].ages_of_f in plain(scenarios.catch_options(view))


def test_a_message_with_no_translation_stays_in_english_and_the_sheet_says_so(results, code, tmp_path, monkeypatch):
    monkeypatch.setattr("yearclass.report.style.as_svg", sketch)
    monkeypatch.chdir(results.folder.parents[1])
    view = view_in(code, results)
    unknown = Message("The moon was full in {share:g} of the hauls.", share=0.5)
    view.caveats = [Note("warning", unknown)]
    write_pages(view, tmp_path, SHEET.name, ["advice"], SHEET.offers)
    sheet = (tmp_path / "advice.qmd").read_text(encoding="utf-8")
    assert "The moon was full in 0.5 of the hauls." in sheet
    assert view.language.missed == [unknown]
    assert WORDING[code].left_in_english in sheet


@pytest.mark.shared
@pytest.mark.parametrize("stock", ["adriatic-sole", "nscod", "nsher", "nssole", "ple4", "shake"])
@pytest.mark.long
def test_the_notes_of_a_real_stock(tmp_path, stock):
    write_settings(tmp_path, {"data": {"path": str(shared("stocks", stock))}, "bootstrap": {"replicates": 0}, **QUICK})
    results = run_steps(tmp_path)
    steps = [name for name, step in STOCK_STEPS.items() if step.bears_on_advice and results.has(name)]
    messages = [note.with_setting for note in results.notes(*steps)]
    for language in map(Language, CODES):
        for message in (*messages, results.assessment.fit.description):
            assert language(message) != message
            assert numbers(language(message)) == numbers(message)
        assert language.missed == []
