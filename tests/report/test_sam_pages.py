"""The pages and the library's plots of a state-space fit."""

import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from browsing import faults
from pypdf import PdfReader
from support import pelagic_project, run_steps, sketch

import yearclass as yc
from yearclass.errors import InputError
from yearclass.pipeline.steps import STOCK_STEPS
from yearclass.report import state_space_charts, style
from yearclass.report.pages import diagnostics, sam_diagnostics, sensitivity
from yearclass.report.pages.advice import figures
from yearclass.report.stock_pages import PAGES, write_pages
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.wording import decimals, whole

pytestmark = pytest.mark.slow

SETTINGS = {
    "bootstrap": {"replicates": 100},
    "diagnostics": {"peels": 2, "jitters": 1, "self_tests": 3},
    "hindcast": {"years": 1},
    "sensitivity": {"natural_mortality": [1.25], "catch": [], "recent_catch": []},
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = pelagic_project(tmp_path_factory.mktemp("pelagic"), **SETTINGS)
    run_steps(folder, "pages", reuse=True)
    return folder


@pytest.fixture
def view(project):
    with style.house_style(), warnings.catch_warnings(action="error"):
        yield StockView(StockResults("fish", project / "results"), None, False, tuple(STOCK_STEPS.values()))


def page(project, name):
    return (project / f"results/quarto/fish/{name}.qmd").read_text(encoding="utf-8")


def band(view, quantity):
    return view.state_space.bands.query("quantity == @quantity").set_index("year")


@pytest.mark.parametrize("name", PAGES)
def test_no_page_describes_a_vpa_or_a_bootstrap_or_shows_a_missing_value(project, name):
    text = re.sub(r"<script.*?</script>", "", page(project, name), flags=re.DOTALL)
    # A step, its files and its settings keep their names.
    text = re.sub(
        r"\]\([^)]*\)|\{#[^}]*\}|(?m:^).*(\*\*Read:|\*\*Settings|\*\*bootstrap:|\*\*cohort:| = .*; ).*", "", text
    )
    text = re.sub(r"\(Setting: [\w.\\]+\)", "", text)
    text = re.sub(r"\*Step: [^*]*\*", "", text)
    text = text.replace("There is no untuned cohort analysis", "") if name == "notes" else text
    text = re.sub(r"## Bootstrap|\[bootstrap", "", text) if name == "audit" else text
    found = re.findall(r".{0,40}(?:bootstrap|VPA|untuned|converged zone|(?<!no )terminal F|\bnan\b).{0,40}", text, re.I)
    assert found == []


def test_the_pages_have_what_a_user_of_sam_looks_for(project):
    shown = re.findall(r"\{#(?:fig|tbl)-([\w-]+)", page(project, "assessment") + page(project, "diagnostics"))
    assert set(shown) >= {
        *("bands", "fit", "selectivity", "observation-sds", "age-correlations", "parameters", "parameter-correlations"),
        *("one-step-residuals", "residual-tests", "process-residuals", "fitted-1", "fitted-4"),
        *("retrospective", "rho", "leave-one-out", "jitter", "self-test"),
    }
    assert "One-step-ahead residuals (Kalman form)" in page(project, "diagnostics")


def test_every_page_gives_the_same_interval(project, view):
    low, high = band(view, "ssb").loc[2025, ["low", "high"]]
    for name in ("advice", "assessment", "diagnostics"):
        assert f"95% interval of {whole(low)} to {whole(high)}" in page(project, name).replace("\n", " ")
    xml = (project / "results/quarto/fish/standard_graphs.xml").read_text(encoding="utf-8")
    assert f"<Low_StockSize>{low}<" in xml


def test_the_table_of_parameters_has_each_on_both_scales(project, view):
    sd = view.state_space.parameters.query("name == 'logSdLogObs'").iloc[1]
    (row,) = [line for line in page(project, "assessment").splitlines() if line.startswith("| **logSdLogObs\\[1\\]")]
    assert f"| {np.exp(sd['value']):#.3g} | {np.exp(sd['value'] - 2 * sd['sd']):#.3g} to " in row
    assert decimals(sd["value"], 3) in row


def test_the_bands_reach_the_year_of_the_last_survey(view):
    figure = state_space_charts.bands(
        view.results.stock, view.results.assessment.summary, view.state_space, with_intervals=True
    )
    spawners = figure.axes[0]
    assert spawners.lines[0].get_xydata()[-1].tolist() == [2026, band(view, "ssb").loc[2026, "value"]]
    assert spawners.collections[0].get_paths()[0].vertices[:, 1].max() == band(view, "ssb")["high"].max()


def test_each_age_is_fitted_in_its_own_panel(view):
    figure = state_space_charts.fitted(view.state_space, "Acoustic survey")
    assert [axes.get_title(loc="left") for axes in figure.axes] == [*(f"Age {age}" for age in range(2, 8)), "Age 8+"]
    survey = view.results.stock.fleets[0]
    _, observed = figure.axes[1].lines
    assert np.exp(observed.get_ydata()) == pytest.approx(survey.index[:, 1], nan_ok=True)


def test_each_residual_is_a_bubble_of_its_sign_and_size(view):
    residuals = view.results.diagnostics.state_space.one_step_residuals.query("fleet == 'catch'")
    blue, red = sam_diagnostics.one_step_residuals.draw(view).axes[0].collections
    for bubbles, cells in ((blue, residuals.query("value > 0")), (red, residuals.query("value <= 0"))):
        assert bubbles.get_offsets().tolist() == cells[["year", "age"]].to_numpy(dtype=float).tolist()
        assert np.ptp(bubbles.get_sizes() / cells["value"].abs()) < 1e-9


def test_the_sensitivity_has_no_line_for_a_terminal_f(view):
    assert [line.get_label() for line in sensitivity.advice_by_case.draw(view).axes[0].lines] == ["M"]


def test_the_peels_end_on_the_assessments_own_years(view):
    assessed, first_peel, *_ = diagnostics.retrospective.draw(view).axes[0].lines
    assert (assessed.get_xdata()[-1], first_peel.get_xdata()[-1]) == (2026, 2025)


def test_the_sheet_does_not_call_surveyed_recruits_assumed(view):
    estimated, _, assumed = (drawn.get_paths() for drawn in figures.stock_development.draw(view).axes[1].collections)
    assert [round(bars[-1].vertices[:, 0].mean()) for bars in (estimated, assumed)] == [2026, 2027]
    assert len(assumed) == 1


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        ({"exact_fleets": ["catch"]}, "the catches with no error at all"),
        ({"largest_gradient": 3.0}, "still changing"),
        ({"hessian_is_positive": False}, "not positive definite"),
    ],
)
def test_a_failed_fit_says_why_and_shows_no_interval(view, tmp_path, monkeypatch, facts, reason):
    monkeypatch.setattr(style, "as_svg", sketch)
    assessment = view.results.assessment
    view.results.keep(replace(assessment, fit=assessment.fit.model_copy(update={"converged": False, **facts})))
    write_pages(view, tmp_path, "test", ["assessment"], [])
    text = (tmp_path / "assessment.qmd").read_text(encoding="utf-8")
    assert "**The fit failed" in text
    assert reason in text
    assert whole(band(view, "ssb").loc[2025, "low"]) not in text


def test_the_library_plots_each_kind(project):
    fit = yc.open_results(project, "fish").assessment
    assert fit.plot("fitted", fleet="Egg survey").axes[0].get_title(loc="left") == "All ages"
    bars = [bar.get_height() for bar in fit.plot("observation_sds").axes[0].patches]
    assert bars == StockResults("fish", project / "results").assessment.state_space.series["sd"].tolist()
    bubbles = [len(drawn.get_offsets()) for axes in fit.plot("residuals").axes for drawn in axes.collections]
    assert sum(bubbles) == len(StockResults("fish", project / "results").diagnostics.state_space.one_step_residuals)
    with pytest.raises(InputError, match=r"no plot `biology`\. Choose summary, fitted"):
        fit.plot("biology")
    with pytest.raises(InputError, match=r"no fleet `Eggs`\. Choose catch, Acoustic"):
        fit.plot("fitted", fleet="Eggs")


@pytest.mark.long
def test_the_site_and_the_report_are_made_with_every_figure(tmp_path):
    settings = {**SETTINGS, "tuning": {"sam": {"modelled": ["stock_weights"]}}}
    run_steps(pelagic_project(tmp_path, **settings), "report")
    assert faults(tmp_path / "results/site", width=390) == []
    report = "".join(sheet.extract_text() for sheet in PdfReader(tmp_path / "results/site/fish/report.pdf").pages)
    for heading in ("Modelled biology", "Process residuals", "Jitter", "Self-test"):
        assert heading in report
