"""The closed loop's page, its sentence on the advice sheet, and its place in the audit and the commands."""

import re
import shutil
import warnings
from dataclasses import replace

import pytest
import yaml
from calculator import assert_worked
from support import EXAMPLE, ROOT, example_project, read_rows, run_steps, sketch, write_settings

from yearclass.analysis.risk.closed_loop.assumptions import _warn_of_failures
from yearclass.cli.main import main
from yearclass.messages import Language
from yearclass.notes import Notes
from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import PAGE_JOBS, STOCK_STEPS, steps_until
from yearclass.report import style
from yearclass.report.markdown import escape, render
from yearclass.report.pages.closed_loop import figures, shading
from yearclass.report.pages.closed_loop.loop import Loop
from yearclass.report.stock_pages import pages_of, write_pages
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings
from yearclass.wording import whole

pytestmark = pytest.mark.slow

ODD_NAME = "_hard $x$ *fishing*"
LOOP = {
    "estimator": "shortcut",
    "shortcut": {"sd": 0.2},
    "replicates": 30,
    "years": 7,
    "rules": {"advice": {}, ODD_NAME: {"target_f": 1.2, "below_blim": "ignore"}},
    "grid": {"target_f": [0.1, 0.3, 1.5], "trigger": [0, 60_000], "rule": ODD_NAME},
    "robustness": {"strict": {"blim": 1e6}},
}
SETTINGS = {
    "reference_points": {"blim": 40_000, "msy_btrigger": 95_000, "fmsy": 0.2, "fpa": 0.4},
    "diagnostics": {"peels": 0},
    "sensitivity": {"terminal_f": [], "natural_mortality": [], "catch": [], "recent_catch": [], "xsa": None},
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("loop"), closed_loop=LOOP, **SETTINGS)
    run_steps(folder, "audit", reuse=True)
    return folder


@pytest.fixture
def folder(project, tmp_path, monkeypatch):
    """A copy that a test may change."""
    shutil.copytree(project, tmp_path / "copy")
    monkeypatch.chdir(tmp_path / "copy")
    monkeypatch.setattr(style, "as_svg", sketch)
    return tmp_path / "copy"


def run_again(folder, loop, steps=("closed_loop", "audit")):
    settings = yaml.safe_load((folder / "config/stocks/fish.yaml").read_text(encoding="utf-8"))
    write_settings(folder, settings | {"closed_loop": loop})
    for step in steps:
        run_step(step, "fish")


def view_of(folder, language="en"):
    return StockView(StockResults("fish", folder / "results"), None, False, tuple(STOCK_STEPS.values()), language)


def written(page, view, folder):
    write_pages(view, folder / "pages", "test", [page], [])
    return (folder / "pages" / f"{page}.qmd").read_text(encoding="utf-8")


def shown(page):
    return set(re.findall(r"\{#(?:fig|tbl)-([\w-]+)", page))


def test_the_page_leads_with_the_answer_and_its_figures_are_those_of_the_files(folder):
    page = written("closed_loop", view_of(folder), folder)
    lead = page.partition("\n## ")[0]
    rows = read_rows(folder / "results/fish/closed_loop/performance.csv")
    judged = {row["rule"]: row for row in rows if (row["scenario"], row["period"]) == ("base", "medium")}
    assert "Shortcut result" in lead
    assert "30 replicates are too few to be sure" in lead
    assert f"A median catch of {whole(float(judged['advice']['catch']))} tonnes" in lead
    assert re.search(r"“grid\\_best”.*" + whole(float(judged["grid_best"]["catch"])), lead)
    assert "not precautionary under strict" in lead
    assert "neither is a closed fishery" in lead
    prob1, prob3 = (f"{100 * float(judged[ODD_NAME][name]):.1f}" for name in ("prob1", "prob3"))
    assert f"| {escape(ODD_NAME)} | No | {prob1} | {prob3} |" in page
    assert shown(page) >= {"course", "yearly-risk", "grid", "trade-offs", "scorecard-1", "assessment-error"}
    assert shown(page) >= {"periods", "estimators", "simulation-error", "hard-years", "recovery", "best-cells"}
    assert all("Shortcut: the assessment is not" in caption for caption in re.findall(r"^!\[.*", page, re.MULTILINE))
    assert not re.search(r"\bnan\b", page)


def test_the_figures_show_the_results(project):
    loop = Loop(view_of(project))
    with style.house_style(), warnings.catch_warnings(action="error"):
        cells, risks = shading.grid.draw(loop).axes[0], figures.yearly_risk.draw(loop)
        card = shading.scorecard.draw(*shading.scorecards(loop)).axes[0]
        course, points = figures.course.draw(loop).axes[0], figures.trade_offs.draw(loop).axes[0]
        (error,) = figures.assessment_error.draw(loop).axes
    crosses, _, star = (line.get_xydata().round().tolist() for line in cells.lines[:3])
    assert crosses == [[2, 0], [2, 1]]  # F = 1.5, with either trigger
    assert star == [[1, int(loop.facts.best_cell.trigger > 0)]]

    hard = loop.tables.yearly_risk.query("scenario == 'base' and rule == @ODD_NAME")["probability_below_blim"]
    assert risks.axes[0].lines[1].get_ydata() == pytest.approx(100 * hard.to_numpy())
    assert risks.legends[0].get_texts()[1].get_text() == ODD_NAME
    assert points.lines[1].get_xdata() == pytest.approx([100 * hard.max()])
    fans = loop.tables.trajectories.query("scenario == 'base' and rule == 'advice'").set_index("quantity")["p50"]
    assert course.lines[1].get_ydata().tolist() == fans["ssb"].tolist()
    assert error.lines[0].get_ydata().tolist() == fans["ssb_error"].tolist()
    orange = [patch for patch in card.patches if patch.get_facecolor()[0] > patch.get_facecolor()[2]]
    assert len(orange) == 1 + len(loop.rules)  # the hard rule, and every rule under the strict Blim


@pytest.mark.parametrize(
    ("loop", "label"),
    [
        ({"estimator": "perfect"}, "Perfect knowledge"),
        (
            {"rules": {"trend": {"kind": "index_trend", "index": "Autumn survey"}}},
            "simulations that need no assessment",
        ),
    ],
)
def test_one_rule_for_one_year_without_an_error_has_only_the_sections_that_apply(folder, loop, label):
    run_again(folder, loop | {"replicates": 10, "years": 1}, ["closed_loop"])
    page = written("closed_loop", view_of(folder), folder)
    assert label in page.partition("\n## ")[0]
    assert "course" in shown(page)
    assert not shown(page) & {"assessment-error", "estimators", "grid", "robustness", "best-course"}
    assert "Which rule does best" not in page


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_sheet_has_the_sentence_and_its_serious_warnings(folder, language):
    view, worded = view_of(folder, language), Language(language)
    loop = view.results.closed_loop
    (near,) = (note for note in loop.notes if "too near 5%" in note.text)
    (few,) = (note for note in loop.notes if "With only 30" in note.text)
    sheet = written("advice", view, folder)
    assert escape(worded(loop.tables.facts.sentence)) in sheet
    assert escape(worded(near.plain)) in sheet
    assert escape(worded(near.message)) not in sheet
    assert escape(worded(few.message)) not in sheet


@pytest.mark.parametrize(("failed", "doubts"), [(1, 0), (20, 1)])
def test_many_failed_fits_reach_the_sheet(project, failed, doubts):
    view, notes = view_of(project), Notes()
    loop = view.results.closed_loop
    _warn_of_failures(loop.tables.runs.assign(failed=failed), notes)
    view.results.keep(replace(loop, notes=notes))
    assert len(view.closed_loop_doubts) == doubts


def test_only_a_stock_with_a_closed_loop_has_its_page_sentence_and_step(folder):
    def signs():
        view = view_of(folder)
        navigation = render("_quarto.yml", pages_of=pages_of, output="_site", views=[view], studies={}, title="Stocks")
        return [
            "text: Closed loop\n            href: fish/closed_loop.qmd" in navigation,
            "closed_loop.qmd" in written("advice", view, folder),
            "#step-closed_loop" in written("audit", view, folder).replace("\\", ""),
        ]

    assert signs() == [True] * 3
    run_again(folder, None)
    assert signs() == [False] * 3


def test_only_the_sheets_job_waits_for_it():
    assert [job for job in PAGE_JOBS if "closed_loop" in steps_until(job)] == ["pages"]


def test_it_is_worked_explained_and_compared(project, folder, capsys):
    results = StockResults("fish", folder / "results")
    assert_worked(results)
    assert main(["explain", str(folder), "closed_loop.best_cell.target_f"]) == 0
    printed = capsys.readouterr().out
    assert "closed_loop.best_cell.target_f = 0.3" in printed
    assert "Example. Prob3 under the rule advice" in printed

    sentence = " ".join(results.closed_loop.tables.facts.sentence.split())
    assert main(["diff", str(EXAMPLE / "previous.zip"), str(project)]) == 0
    assert f"Closed loop:\n    Before: not run\n    Now: {sentence}" in capsys.readouterr().out
    run_again(folder, LOOP | {"years": 8}, steps=[])
    assert main(["diff", str(project), str(folder)]) == 0
    assert "Now: out of date" in capsys.readouterr().out


@pytest.mark.long
def test_the_bundled_example_is_rendered_archived_and_verified(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "data/example")
    settings = yaml.safe_load((ROOT / "config/stocks/example.yaml").read_text(encoding="utf-8"))
    assert StockSettings.model_validate(settings).closed_loop.estimator == "full"
    write_settings(tmp_path, settings)
    run_steps(tmp_path, "report")
    assert "Failed (%)" in (tmp_path / "results/site/fish/closed_loop.html").read_text(encoding="utf-8")
    assert main(["archive", str(tmp_path), "--output", str(tmp_path / "all.zip")]) == 0
    assert main(["verify", str(tmp_path / "all.zip")]) == 0
