"""The rendered site and PDF, under each engine."""

import json
import re
import zipfile
from functools import cache
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from browsing import browser, faults
from openpyxl import load_workbook
from pypdf import PdfReader
from support import all_notes, edit_line, example_project, run_steps
from word_files import W, body_text, numbers, paragraphs, part, plain, squeezed, through_libreoffice, words_in

from yearclass.report.stock_pages import PAGES
from yearclass.wording import percent, rounded, signed, whole

pytestmark = pytest.mark.slow

SHOWN_PAGES = [page for page in PAGES if page != "closed_loop"]  # which this stock does not ask for
NAME = "=1+1 $(ls) <img src=x onerror=ran()> "
NAME += 'Sole <b>é</b> *a* _b_ $x$ #let [c](d) @tbl-x {{< meta y >}} `z` "q" \\ & 50% -- //'
FLEET = "1. <script>x</script> | $\\frac$ #f {{< env HOME >}}"


def visible(text):
    return text.replace("\N{WORD JOINER}", "")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.links, self.loads, self.ids, self.alternatives, self._words = [], [], set(), [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(visible("".join(self._words)).split())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.ids.add(attributes.get("id"))
        if target := attributes.get("href") or attributes.get("src"):
            (self.links if tag == "a" else self.loads).append(target)
        if tag == "img":
            self.alternatives.append(attributes.get("alt"))

    def handle_data(self, data):
        self._words.append(data)


@cache
def pdf_text(path):
    """Without white space, which depends on where lines break."""
    return "".join(visible("".join(page.extract_text() for page in PdfReader(path).pages)).split())


def build(folder, engine):
    example_project(
        folder,
        name=NAME,
        simulated=True,
        previous="data/previous.zip",
        production={"fleets": [FLEET], "shapes": ["fox"]},
        bootstrap={"replicates": 100},
        growth={"k": 0.24, "linf": 70},
        gears={FLEET: {"mesh": 100, "l50": 36, "selection_range": 12}},
        equilibrium={"components": {NAME: {"share": 1}}},
        advice={"plan": {"name": FLEET, "target_f": 0.2}},
    )
    edit_line(folder / "data/fleet.txt", 3, FLEET)
    (folder / "config/config.yaml").write_text(f"report: {{engine: {engine}}}")
    (folder / "reports/fish").mkdir(parents=True)
    (folder / "reports/fish/issues.md").write_text("<!-- hidden -->\nA **closure** began; see @tbl-scenarios.")
    (folder / "reports/fish/quality.md").write_text("Surveys were late.")
    (folder / "reports/fish/references.md").write_text("A working paper.")
    return run_steps(folder, "report")


@pytest.fixture(scope="module", params=["embedded", pytest.param("quarto", marks=pytest.mark.quarto)])
def results(request, tmp_path_factory):
    return build(tmp_path_factory.mktemp("site") / "dossier d'été", request.param)


@pytest.fixture
def site(results):
    return results.folder.parent / "site"


def test_every_output_gives_the_same_advice(results, site):
    tonnes = " ".join(whole(results.advice.headline.catch).split())
    assert f"should not exceed {tonnes} tonnes" in Page(site / "fish/advice.html").text
    assert f"shouldnotexceed{tonnes.replace(' ', '')}tonnes" in pdf_text(site / "fish/advice.pdf")
    assert tonnes in Page(site / "index.html").text


def test_no_engine_warns(site):
    assert json.loads((site.parent / "quarto/.report.json").read_text("utf-8"))["notes"] == []


@pytest.mark.parametrize("name", ["advice", pytest.param("report", marks=pytest.mark.long)])
def test_word_has_the_pdfs_paragraphs_and_cells_in_their_order(site, name):
    pdf, place = squeezed(body_text(site / f"fish/{name}.pdf")), 0
    for paragraph in part(site / f"fish/{name}.docx").iter(f"{W}p"):
        words = squeezed(words_in(paragraph))
        if paragraph.find(".//{*}oMath") is None:
            assert words in pdf[place:], words
            place = pdf.index(words, place) + len(words)
    assert place == len(pdf)


def test_libreoffice_shows_the_words_and_numbers_of_the_pdf(site, tmp_path_factory):
    docx = site / "fish/advice.docx"
    word, pdf = body_text(through_libreoffice(docx, tmp_path_factory)), body_text(site / "fish/advice.pdf")
    assert set(re.findall(r"[^\W\d_]+", word)) == set(re.findall(r"[^\W\d_]+", pdf))
    # A table's heading repeats on each page that the table reaches.
    headings = numbers(plain(" ".join(words for style, words in paragraphs(docx) if style.endswith("Heading"))))
    in_word, in_pdf = numbers(word), numbers(pdf)
    assert in_pdf.total() > 600
    assert set((in_word - in_pdf) + (in_pdf - in_word)) <= set(headings)


def test_links_resolve_and_nothing_loads_from_outside(site):
    for path in site.rglob("*.html"):
        page = Page(path)
        assert all(page.alternatives)
        assert not re.search(r"\?@|@fig-|:::|\{#", page.text)
        for target in page.links + page.loads:
            file, _, anchor = target.partition("#")
            if not target.startswith("data:"):
                assert (path.parent / file).exists(), (path.name, target)
                assert file or not anchor or anchor in page.ids, (path.name, target)


def test_every_page_is_labelled_simulated(site):
    for name in SHOWN_PAGES:
        assert "This stock is simulated" in Page(site / f"fish/{name}.html").text
    assert "(simulated)" in Page(site / "index.html").text
    assert "Thisstockissimulated" in pdf_text(site / "fish/advice.pdf")


def test_every_note_is_in_the_report(results, site):
    text = "".join(Page(site / f"fish/{name}.html").text for name in ("notes", "assessment", "gears", "production"))
    for note in all_notes(results).splitlines():
        assert " ".join(note.split()) in text


def test_names_stay_text(site):
    advice, pdf = Page(site / "fish/advice.html").text, pdf_text(site / "fish/advice.pdf")
    for name in (NAME, FLEET):
        assert name in advice
        assert "".join(name.split()) in pdf
    assert NAME in Page(site / "index.html").text
    assert [
        path.name for path in site.rglob("*.html") if re.search(r"<script>x|<b>|\?meta", path.read_text("utf-8"))
    ] == []


def test_the_analysts_text_is_markdown(site):
    assert "A closure began; see Table 2." in Page(site / "fish/advice.html").text
    assert "Aclosurebegan;seeTable2." in pdf_text(site / "fish/advice.pdf")


def test_the_sheet_has_every_section_in_five_pages_and_the_report_every_chapter(site):
    pages = [page.extract_text() for page in PdfReader(site / "fish/advice.pdf").pages]
    assert 4 <= len(pages) <= 5
    assert "Figure 1" in " ".join(pages[0].split())
    sheet, report = pdf_text(site / "fish/advice.pdf"), pdf_text(site / "fish/report.pdf")
    sections = (
        *(
            "Stock development",
            "Catch scenarios",
            "Why the advice changed",
            "Basis of the advice",
            "Surveys were late.",
        ),
        *(
            "Issues relevant",
            "Reference points",
            "Basis of the assessment",
            "Summary of the assessment",
        ),
        "A working paper.",
    )
    places = [sheet.index("".join(section.split())) for section in sections]
    assert places == sorted(places)
    assert all(page.capitalize() in report for page in SHOWN_PAGES[1:])
    assert "".join(FLEET.split()) in report


def test_each_headline_figure_links_to_its_step_and_each_figure_to_its_data(site):
    targets = {link.partition("#")[2] for link in Page(site / "fish/advice.html").links if "audit.html#" in link}
    assert targets == {"step-advice", "step-tuning", "step-forecast", "step-risk"}
    assert targets <= Page(site / "fish/audit.html").ids
    for path in site.rglob("*.html"):
        assert path.read_text("utf-8").count('class="figure-data"') == len(Page(path).alternatives)


def test_the_standard_graphs_xml(results, site):
    root, summary = ElementTree.parse(site / "fish/standard_graphs.xml").getroot(), results.assessment.summary
    assert (root.tag, root.findtext("AssessmentYear"), root.findtext("Fage")) == ("Assessment", "2026", "3-6")
    assert float(root.findtext("Blim")) == results.risk.points["blim"]
    *years, interim = root.iter("Fish_Data")
    assert [float(year.findtext("StockSize")) for year in years] == summary["ssb"].tolist()
    low, high = (float(years[-1].findtext(tag)) for tag in ("Low_StockSize", "High_StockSize"))
    assert low < summary["ssb"].iloc[-1] < high
    assert [element.tag for element in interim] == ["Year", "Recruitment", "TBiomass", "StockSize"]


def test_a_name_is_no_formula_in_the_workbook(site):
    cell = load_workbook(site / "fish/files/audit/audit.xlsx")["About"]["B1"]
    assert (cell.data_type, cell.value) == ("s", f"{NAME} (simulated data)")


def test_in_a_real_browser(site):
    assert faults(site, width=390) == []


def test_a_laptop_shows_every_column_of_the_sheet(site):
    hidden = (
        "[...document.querySelectorAll('.table-narrow, .table-wide')].map(box => box.scrollWidth - box.clientWidth)"
    )
    with browser(1366) as page:
        page.goto((site / "fish/advice.html").as_uri())
        assert set(page.evaluate(hidden)) == {0}


def test_the_front_page_has_the_change_the_charts_and_each_download(results, site):
    page, previous = Page(site / "index.html"), results.comparison.facts
    assert f"{signed(previous.change)}% on the previous advice, for {previous.old_year}" in page.text
    ssb = " ".join(whole(results.forecast.assumptions.first_year.ssb).split())
    assert f"SSB (t): {ssb} in 2026" in page.text
    assert f"Spawning biomass in 2026 ({ssb} t)" in page.text
    assert "reference points are provisional" in page.text
    downloads = {link.removeprefix("./") for link in page.links}
    assert {f"fish/{name}.{kind}" for name in ("advice", "report") for kind in ("pdf", "docx")} <= downloads


def test_the_explorer_is_on_the_web_page_alone_and_is_a_table_without_scripts(results, site):
    option = results.advice.scenarios.set_index("scenario").loc["interim_f"]
    with browser(360) as page:
        page.goto((site / "fish/advice.html").as_uri())
        assert not page.locator(".explorer table").is_visible()
        dot = page.locator(".explorer .dot").first
        at_advice = dot.get_attribute("cx")
        page.get_by_role("textbox", name="Catch 2027").fill(whole(option["catch"]))
        shown = page.locator(".explorer dd").all_text_contents()
        assert shown[1:4] == [rounded(option["fbar"]), whole(option["ssb"]), percent(option["probability_below_blim"])]
        assert dot.get_attribute("cx") != at_advice
    with browser(360, scripts=False) as page:
        page.goto((site / "fish/advice.html").as_uri())
        assert not page.locator(".explorer form").is_visible()
        assert page.locator(".advised-row").is_visible()
        assert page.locator(".advised-row td").first.text_content() == whole(results.advice.headline.catch)
    assert "Tryanothercatch" not in pdf_text(site / "fish/advice.pdf")
    assert b"another catch" not in zipfile.ZipFile(site / "fish/advice.docx").read("word/document.xml")


def test_the_slider_shows_each_options_figures(results, site):
    option, risk = results.forecast.multipliers.iloc[17], results.risk.multipliers.iloc[17]
    with browser(1200) as page:
        page.goto((site / "fish/forecast.html").as_uri())
        page.get_by_role("slider").fill("17")
        shown = page.locator(".slider dd").all_text_contents()
    assert shown == [
        "1.7",
        rounded(option["fbar"]),
        whole(option["catch"]),
        whole(option["ssb"]),
        percent(risk["probability_below_blim"]),
    ]
