"""The rendered site and PDF, under each engine."""

import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from pypdf import PdfReader
from support import all_notes, edit_line, example_project, run_steps

from yearclass.bundled import find_quarto
from yearclass.layout import PAGES
from yearclass.wording import whole

NAME = 'Sole <b>é</b> *a* _b_ $x$ #let [c](d) @tbl-x {{< meta y >}} `z` "q" \\ & 50% -- //'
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


def pdf_text(path):
    """Without white space, which depends on where lines break."""
    return "".join(visible("".join(page.extract_text() for page in PdfReader(path).pages)).split())


def build(folder, engine):
    example_project(
        folder,
        name=NAME,
        simulated=True,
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
    return run_steps(folder, "report")


NEEDS_QUARTO = pytest.mark.skipif(find_quarto() is None, reason="Quarto is not installed")


@pytest.fixture(scope="module", params=["embedded", pytest.param("quarto", marks=NEEDS_QUARTO)])
def results(request, tmp_path_factory):
    return build(tmp_path_factory.mktemp("site") / "dossier d'été", request.param)


@pytest.fixture
def site(results):
    return results.folder.parent / "site"


def test_every_output_gives_the_same_advice(results, site):
    advice = results.json("advice/advice.json")
    tonnes = " ".join(whole(advice["catch"]).split())
    assert f"should not exceed {tonnes} tonnes" in Page(site / "fish/advice.html").text
    assert f"shouldnotexceed{tonnes.replace(' ', '')}tonnes" in pdf_text(site / "fish/advice.pdf")
    assert tonnes in Page(site / "index.html").text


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
    for name in PAGES:
        assert "This stock is simulated" in Page(site / f"fish/{name}.html").text
    assert "(simulated)" in Page(site / "index.html").text
    assert "Thisstockissimulated" in pdf_text(site / "fish/advice.pdf")


def test_every_note_is_in_the_report(results, site):
    text = Page(site / "fish/advice.html").text + Page(site / "fish/assessment.html").text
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


def test_the_embedded_engine_gives_the_same_bytes_in_any_folder(tmp_path):
    def contents(name):
        root = build(tmp_path / name, "embedded").folder.parent
        return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}

    first, second = contents("a"), contents("b")
    assert Path("site/fish/advice.pdf") in first
    assert [path for path in first if first[path] != second[path]] == []
