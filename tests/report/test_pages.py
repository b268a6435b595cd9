"""The pages' sources, and what they make of a step or a tuning method that they do not know."""

import shutil
import warnings
from dataclasses import replace
from itertools import combinations

import pytest
from support import example_project, run_steps, sketch

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.fleets.result import FleetSimulation, GearTables
from yearclass.analysis.result import file_of
from yearclass.messages import Language, Message
from yearclass.pipeline.steps import PAGE_JOBS, STOCK_STEPS
from yearclass.report import charts, style
from yearclass.report.pages import audit
from yearclass.report.stock_pages import PAGES, write_pages
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.results.records import write_record
from yearclass.results.stock import StockResults

STEPS = tuple(STOCK_STEPS.values())


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("pages"))
    run_steps(folder, "audit", reuse=True)
    return folder


@pytest.fixture
def results(project, tmp_path, monkeypatch):
    """A copy that a test may change."""
    shutil.copytree(project / "results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(style, "as_svg", sketch)
    return StockResults("fish")


def written(page, view, folder):
    write_pages(view, folder / "pages", "test", [page], [])
    return (folder / "pages" / f"{page}.qmd").read_text(encoding="utf-8")


def test_each_page_is_drawn_by_one_job():
    assert sorted(page for job in PAGE_JOBS.values() for page in job.pages) == sorted(PAGES)


def test_a_figure_can_only_show_a_declared_file():
    assert file_of(Assessment, "summary") == "tuning/summary.csv"
    assert file_of(GearTables, "facts") == "gears.json"
    for kind, name in ((Assessment, "sumary"), (Assessment, "notes"), (FleetSimulation, "gears")):
        with pytest.raises(LookupError, match=name):
            file_of(kind, name)


def test_an_added_step_is_on_the_audit_page_and_in_its_graph(results, tmp_path):
    added = replace(STOCK_STEPS["equilibrium"], name="length", does="Converts ages to lengths.")
    write_record(results.folder / "length/step.json", results.record("equilibrium"))
    view = StockView(results, None, False, (*STEPS[:-1], added, STEPS[-1]))
    assert "## Length {#step-length}\n\nConverts ages to lengths.\n" in written("audit", view, tmp_path)

    (axes,) = audit.workflow.draw(view).axes
    places = {text.get_text(): text.get_position() for text in axes.texts}
    arrows = [(text.xyann, text.xy) for text in axes.texts if not text.get_text()]
    assert (places["tuning"], places["length"]) in arrows
    assert places["length"][1] != places["forecast"][1]  # clear of the arrow that leads there


def test_added_steps_follow_their_sources_and_cover_no_other():
    sources = {step.name: list(step.needs) for step in STEPS[:-1]}
    added = {f"after_tuning_{number}": ["tuning"] for number in range(8)}
    added |= {"alone": [], "late": ["data", "comparison"], "later": ["late"]}
    places = audit.lay_out(sources | added)
    for step, earlier in added.items():
        assert all(places[source][0] < places[step][0] for source in earlier)
    for (column, row), (other_column, other_row) in combinations(places.values(), 2):
        assert column != other_column or abs(row - other_row) > 0.49


def test_an_unknown_method_is_not_called_another_models(results, tmp_path):
    assessment = results.assessment
    fit = assessment.fit.model_copy(update={"method": "state_space", "description": Message("A state-space model")})
    tables = {name: getattr(assessment, name).head(0) for name in ("iterations", "survivors", "survivor_weights")}
    results.keep(replace(assessment, fit=fit, **tables))
    page = written("assessment", StockView(results, None, False, STEPS), tmp_path)
    assert "Method: A state-space model." in page
    assert "another model" not in page
    assert "## Survivors" not in page


@pytest.mark.parametrize("index", [False, True])
def test_the_standard_graphs_need_only_an_assessment(results, index):
    summary = results.assessment.summary
    with style.house_style(), warnings.catch_warnings(action="error"):
        figure = charts.stock_development(results.stock, summary.set_index("year") if index else summary)
    titles = [axes.get_title(loc="left") for axes in figure.axes]
    assert titles == ["Catch", "Recruitment, age 1", "Fishing mortality, ages 3-6", "Spawning-stock biomass"]
    assert figure.axes[3].lines[0].get_ydata().tolist() == summary["ssb"].tolist()


def test_a_table_words_its_messages_and_numbers_but_not_a_users_text():
    columns = text_column(Message("Item"), ["Survey 1.5", Message("Catch")]), number_column("x", [0.5, 2])
    lines = table("t", Message("Data and method."), *columns, language=Language("fr"), bold_row=1).splitlines()
    assert lines[1] == "| Élément | x |"
    assert lines[3:5] == ["| Survey 1.5 | 0,5 |", "| **Captures** | **2** |"]
    assert lines[-2] == ": Données et méthode. {#tbl-t}"
