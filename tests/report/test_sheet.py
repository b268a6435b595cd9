"""The rules of the advice sheet: a manager's words, nothing empty or repeated, and full pages."""

import contextlib
import re
import shutil
from dataclasses import replace
from pathlib import Path
from unittest import mock

import pandas as pd
import pytest
from pypdf import PdfReader
from support import example_project, run_steps, shared, sketch, write_settings
from surplus_stock import simulate, write_table

from yearclass.analysis.risk.points.point import provisional_points
from yearclass.bundled import TEMPLATES
from yearclass.messages import Message
from yearclass.notes import Note
from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import GRAPHS
from yearclass.report import style
from yearclass.report.catalogue import source_messages
from yearclass.report.engines import embedded
from yearclass.report.engines.cache import Cache
from yearclass.report.engines.source import Source
from yearclass.report.pages.advice import plain
from yearclass.report.stock_pages import write_pages
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.settings.advice import ReferencePoints
from yearclass.wording import ABSENT, whole

JARGON = re.compile(
    r"`|\b[a-z]+\\?_[a-z]+\b|\b[a-z]{2,}\.[a-z]{2,}|\bline \d|\b(files?|settings?|keys?|mesnil|mohn|rho|kobe|hessian"
    r"|shrink\w*|aicc|bootstrap|hindcast|retrospective|peels?|residuals?|likelihood|catchability|tun(ed|ing)|terminal"
    r"|replicates?|futures|stochastic|segmented|breakpoint|equilibrium, k|status quo|prob3|seed|log|exp)\b",
    re.IGNORECASE,
)
PAGE_TOP, PAGE_BOTTOM = 779.5, 56.7  # of the text, in points from the foot of an A4 page


def outline(draw):
    """A blank of the figure's size, with its words."""
    with style.house_style():
        figure = draw()
    words = [text for axes in figure.axes for text in (axes.get_title("left"), axes.get_title("right"))]
    words += [text for axes in figure.axes for text in (axes.get_xlabel(), axes.get_ylabel())]
    width, height = figure.get_size_inches()
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}in" height="{height}in"><!-- {words} --></svg>'
    return svg.encode()


class Sheet:
    """As written for the PDF and Word: without what only the web page shows."""

    def __init__(self, view, project, as_svg=outline):
        self.view, self.project = view, project / "results/quarto"
        with contextlib.chdir(project), mock.patch.object(style, "as_svg", as_svg):
            write_pages(view, self.project / "fish", "pages", ["advice"], [])
        self.source = (self.project / "fish/advice.qmd").read_text(encoding="utf-8")
        lines, depth = [], 0
        for line in self.source.partition("\n---\n")[2].splitlines():
            if line.startswith("::: {") and (depth or 'when-format="html"' in line):
                depth += 1
            if not depth:
                lines.append(line)
            elif line == ":::":
                depth -= 1
        self.text = "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ")
        self.tables = {}
        for rows, label in re.findall(r"((?:^\|.*\n)+)(?:\n: .*\{#tbl-(.*)\})?", self.text, flags=re.MULTILINE):
            heading, _, *cells = [re.sub(r"\\(.)|\*\*", r"\1", row)[2:-2].split(" | ") for row in rows.splitlines()]
            self.tables[label or "status"] = pd.DataFrame(cells, columns=heading)

    def pages(self, source=None):
        shutil.copytree(TEMPLATES / "theme", self.project / "theme", dirs_exist_ok=True)
        (self.project / "fish/trial.qmd").write_text(source or self.source, encoding="utf-8")
        rendered = embedded.pdf(Source.read(self.project, Path("fish/trial.qmd")), Cache(self.project / "_trial"))
        assert not rendered.warnings
        (self.project / "trial.pdf").write_bytes(rendered.content)
        return [lines_of(page) for page in PdfReader(self.project / "trial.pdf").pages]


def lines_of(page):
    """Between the margins, from the top: the height of each, the size of its type and its words."""
    lines = []

    def keep(words, frame, place, _, size):
        height = place[5] * frame[3] + frame[5]
        if words.strip() and PAGE_BOTTOM - 3 < height < PAGE_TOP:
            lines.append((height, abs(size * place[3] * frame[3]), words))

    page.extract_text(visitor_text=keep)
    return sorted(lines, reverse=True)


def view_of(results, language="en"):
    graph = GRAPHS["catch_at_age" if results.has_ages else "catch_and_effort"]
    return StockView(results, "Fish", False, tuple(graph.steps.values()), language, graph.pages)


def assert_plain(sheet, names=()):
    words = re.sub(r"<!--.*?-->|\]\(.*?\)|\{.*?\}", "", sheet.text)
    figures = "".join(file.read_text("utf-8") for file in sheet.project.glob("fish/**/*.svg"))
    words += "".join(re.findall(r"<!--.*?-->", figures))
    for name in sorted(names, key=len, reverse=True):
        words = words.replace("\\", "").replace(name, "")
    assert [found[0] for found in JARGON.finditer(words)] == []


def assert_nothing_empty(sheet):
    for section in sheet.text.split("\n## ")[1:]:
        assert section.partition("\n")[2].strip(), section
    for label, table in sheet.tables.items():
        assert not table.isin(["", ABSENT]).all().any(), label
    assert not sheet.tables["scenarios"].iloc[:, 1:].duplicated().any()


def assert_full(pages, counts):
    assert len(pages) in counts
    for lines in pages:
        height, size, words = lines[-1]
        assert (PAGE_TOP - height) / (PAGE_TOP - PAGE_BOTTOM) > 0.85, words
        assert size < 11, f"the heading {words} ends a page"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = example_project(
        tmp_path_factory.mktemp("sheet"), bootstrap={"replicates": 100}, reference_points={"fmsy": 0.3, "fpa": 0.4}
    )
    run_steps(folder, "audit", reuse=True)
    return folder


@pytest.fixture
def results(project):
    return StockResults("fish", project / "results")


@pytest.fixture(scope="module")
def sheet(project):
    return Sheet(view_of(StockResults("fish", project / "results")), project)


@pytest.fixture(scope="module")
def without_ages(tmp_path_factory):
    folder, truth = tmp_path_factory.mktemp("sheet_without_ages"), simulate()
    write_table(folder / "data/fishery.csv", {"year": truth.years, "catch": truth.catch, "effort": truth.effort})
    data = {"path": "data", "kind": "catch_and_effort"}
    write_settings(folder, {"data": data, "production": {"shapes": ["schaefer"]}})
    with contextlib.chdir(folder):
        for step in GRAPHS["catch_and_effort"].steps:
            run_step(step, "fish")
    return Sheet(view_of(StockResults("fish", folder / "results")), folder)


@pytest.mark.parametrize("name", ["sheet", "without_ages"])
def test_it_is_in_plain_words_and_nothing_is_empty(request, name):
    sheet = request.getfixturevalue(name)
    assert_plain(sheet, sheet.view.results.assessment.fit.fleets if name == "sheet" else ["effort"])
    assert_nothing_empty(sheet)
    for absent in ("Flim", "Issues relevant", "conservation", "History of advice", "translated"):
        assert absent not in sheet.text
    assert all(f"]({file})" in sheet.source for file in ("advice.docx", "report.docx", "advice.pdf", "report.pdf"))


@pytest.mark.long
def test_each_phrase_that_has_a_plain_form_is_still_in_use():
    assert set(plain.PLAIN) <= {message.id for message in source_messages()}


def test_a_margin_is_given_as_its_factor(sheet, results):
    basis = sheet.tables["points"].set_index("Point")["Technical basis"]["Bpa*"]
    assert f"{results.risk.points['bpa'] / results.risk.points['blim']:.2f}, a margin" in basis


def test_equal_scenarios_share_a_row_that_names_them_all(sheet, results):
    rows, saved = sheet.tables["scenarios"], results.advice.scenarios
    assert rows["Basis"][0] == "MSY approach: Fmsy; F = Fmsy; F = Fmsy upper"
    assert len(rows) < len(saved) - 1
    catches = {}
    for bases, catch in zip(rows["Basis"], rows["Catch"], strict=True):
        catches |= dict.fromkeys((basis.rstrip(" †‡§") for basis in bases.split("; ")), catch)
    shown = saved[saved["scenario"] != "flim"]
    assert catches == {str(row.basis): " ".join(whole(row.catch).split()) for row in shown.itertuples()}


def test_a_row_beyond_a_limit_of_f_is_marked(sheet, results):
    rows, flim = sheet.tables["scenarios"], results.risk.points["flim"]
    f = rows["F total"].astype(float)
    assert rows["Basis"].str.endswith("‡").tolist() == (f > flim).tolist()
    assert rows["Basis"].str.endswith("§").tolist() == ((f > 0.4) & (f < flim)).tolist()
    assert "Largest catch with risk ≤ 5% ‡" in rows["Basis"].tolist()
    assert "\n‡ F is above" in sheet.text
    assert "\n§ F is above Fpa, 0.40" in sheet.text


def test_the_status_names_the_provisional_points(sheet, results):
    assert results.advice.headline.status.endswith(". MSY Btrigger, Bpa and Blim are provisional.")
    starred = [point for point in sheet.tables["points"]["Point"] if point.endswith("*")]
    assert starred == ["Blim*", "Bpa*", "MSY Btrigger*"]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"blim": 100, "fmsy": 0.3}, set()),
        ({"blim": "breakpoint", "fmsy": "f0.1"}, set()),
        ({"blim": 100, "fmsy_lower": 0.1}, {"fmsy", "fmsy_upper"}),
        ({"blim": "auto", "bpa": 200, "fmsy": 0.3, "fpa": 0.4}, {"blim", "fp05", "flim"}),
    ],
)
def test_which_points_are_provisional(settings, expected):
    assert provisional_points(ReferencePoints(**settings)) == expected


def test_the_table_of_status_follows_the_assessment(sheet, results):
    status, summary = sheet.tables["status"].set_index("Status"), results.assessment.summary.tail(3)
    expected = ["✗ above" if f > 0.3 else "✓ below" for f in summary["fbar"]]
    assert status.loc["F against Fmsy"].tolist() == [*expected, ABSENT]
    assert status.loc["SSB against Blim"].tolist() == ["✓ above"] * 4
    assert status.columns.tolist() == ["2023", "2024", "2025", "2026"]


def test_the_summary_has_the_ends_of_each_interval(sheet):
    summary, limits = sheet.tables["summary"], sheet.view.last_interval
    assert " ".join(summary.columns) == "Year Recruits Low High SSB Low High Catch Landings Discards F Low High"
    last = [float(cell.replace(" ", "")) for cell in summary.iloc[-2]]
    names = [f"{quantity}_{end}" for quantity in ("recruitment", "ssb", "fbar") for end in ("low", "high")]
    assert [last[place] for place in (2, 3, 5, 6, 11, 12)] == pytest.approx(limits[names].tolist(), rel=0.02)


def test_a_stock_without_discards_or_intervals_has_no_columns_for_them(results, tmp_path):
    summary = results.assessment.summary.assign(discards=0.0)
    results.keep(replace(results.assessment, summary=summary))
    view = view_of(results)
    view.intervals = view.intervals.assign(**dict.fromkeys(view.intervals.columns.drop("year"), float("nan")))
    sheet = Sheet(view, tmp_path, sketch)
    assert sheet.tables["summary"].columns.tolist() == ["Year", "Recruits", "SSB", "Catch", "F"]
    assert "Discards" not in sheet.tables["scenarios"]
    assert_nothing_empty(sheet)


def test_every_serious_doubt_stands_with_the_advice_and_the_rest_under_quality(results, tmp_path):
    view = view_of(results)
    severities = ["high"] * 4 + ["medium"] * 2
    view.caveats = [Note("warning", Message("Doubt {n}.", n=n), severity=each) for n, each in enumerate(severities)]
    opening, *sections = Sheet(view, tmp_path, sketch).text.split("\n## ")
    assert re.findall(r"Doubt (\d)", opening) == ["0", "1", "2", "3"]
    assert "There are 2 more doubts" in opening
    assert [re.findall(r"Doubt (\d)", part) for part in sections if "Doubt" in part] == [["4", "5"]]


def test_the_text_on_conservation_follows_the_advice(results, tmp_path):
    (tmp_path / "reports/fish").mkdir(parents=True)
    (tmp_path / "reports/fish/conservation.md").write_text("Gravel is dredged from the spawning beds.")
    second = Sheet(view_of(results), tmp_path, sketch).text.split("\n## ")[1]
    assert re.match(r"Non-fisheries conservation considerations\s+Gravel is dredged", second)


def with_years(source, count):
    """The summary's first row, repeated until the table has that many."""
    rows = re.search(r"(?:^\|.*\n)+(?=\n: .*#tbl-summary)", source, flags=re.MULTILINE)[0]
    heading, rule, first, *_ = rows.splitlines(keepends=True)
    return source.replace(rows, heading + rule + first * count)


@pytest.mark.parametrize("years", [10, *(pytest.param(n, marks=pytest.mark.long) for n in (25, 45, 62, 75, 95, 125))])
def test_the_pages_are_full_for_any_length_of_series(sheet, years):
    pages = sheet.pages(with_years(sheet.source, years))
    assert_full(pages, (4, 5))
    assert sum(words.count("1991") for lines in pages[2:] for _, _, words in lines) >= years


def test_the_pages_of_a_stock_without_ages_are_full(without_ages):
    assert_full(without_ages.pages(), (2, 3))


@pytest.mark.long
def test_the_analysts_lists_and_footnotes_keep_their_numbers_and_the_pages_full(sheet):
    paragraph = "The survey was late, and missed the southern grounds.[^n{0}] " + "It may be low. " * 25
    text = "\n\n".join(f"{paragraph.format(n)}\n\n[^n{n}]: Cruise report {n}." for n in range(4))
    text += "\n\n1. Apple\n\n2. Pear\n\n3. Plum\n\n"
    pages = sheet.pages(sheet.source.replace("## Reference points", f"## Issues\n\n{text}## Reference points"))
    assert_full(pages, (4, 5))
    words = "".join(
        "".join(words.split()) for lines in pages for _, _, words in sorted(lines, key=lambda line: -line[0])
    )
    assert all(f"Cruisereport{n}" in words for n in range(4))
    assert re.search(r"3\.Plum|Plum3\.", words)


@pytest.mark.long
@pytest.mark.shared
@pytest.mark.parametrize("stock", ["adriatic-sole", "nsher", "shake"])
def test_the_sheet_of_a_real_stock_in_each_language(tmp_path, stock):
    data = {"path": str(shared("stocks", stock))}
    write_settings(tmp_path, {"data": data, "bootstrap": {"replicates": 100}, "long_term": None, "collapse": None})
    results = run_steps(tmp_path, "audit")
    assert_plain(Sheet(view_of(results), tmp_path), results.assessment.fit.fleets)
    for language in ("en", "fr", "es"):
        sheet = Sheet(view_of(results, language), tmp_path)
        assert_nothing_empty(sheet)
        assert_full(sheet.pages(), (4, 5))
