"""The setting `report.interval`."""

import contextlib
import io
import shutil

import numpy as np
import pytest
import reported
from openpyxl import load_workbook
from scipy import stats
from support import ROOT, column

import yearclass as yc
from yearclass.audit.workbook.book import audit_workbook
from yearclass.errors import InputError
from yearclass.pipeline.jobs import all_jobs
from yearclass.pipeline.plan import Plan
from yearclass.report.pages import diagnostics, risk, sam_assessment
from yearclass.settings.project import load_project, load_project_settings
from yearclass.wording import whole


def percentile(values, per_cent):
    ranked = sorted(values)
    position = (len(ranked) - 1) * per_cent / 100
    below = int(position)
    return ranked[below] + (position - below) * (ranked[below + 1] - ranked[below])


def ends(values, level):
    return [percentile(values, 50 - level / 2), percentile(values, 50 + level / 2)]


def with_level(kind, folder, level):
    shutil.copytree(reported.project(kind), folder, dirs_exist_ok=True)
    (folder / "config/config.yaml").write_text(f"report: {{interval: {level}}}\n", encoding="utf-8")
    return folder


@pytest.mark.parametrize(("setting", "level"), [(None, 90), (50, 50), (90, 90), (95, 95), (99, 99)])
def test_a_bootstraps_limits_are_percentiles_of_its_replicates(setting, level):
    view, replicates = reported.view("xsa", setting), reported.results("xsa").folder / "bootstrap/replicates.csv"
    assert view.interval_level == level
    for quantity in ("ssb", "fbar", "recruitment", "tsb"):
        shown = view.last_interval[[f"{quantity}_low", f"{quantity}_high"]].tolist()
        assert shown == pytest.approx(ends(column(replicates, quantity), level), rel=1e-12)
    assert view.intervals["ssb_low"].isna().iloc[0]  # a converged year
    assert whole(view.last_interval["ssb_low"]) in diagnostics.intervals(view)
    assert f"{50 + level / 2:g}%" in diagnostics.intervals(view)


@pytest.mark.parametrize(("setting", "level", "errors"), [(None, 95, 2), (95, 95, 2), (80, 80, 1.2815516)])
def test_sams_limits_are_so_many_standard_errors(setting, level, errors):
    view = reported.view("sam", setting)
    ssb = view.state_space.estimates.query("quantity == 'ssb'")
    high = (ssb["value"] * np.exp(errors * ssb["sd_log"])).to_numpy()
    assert view.interval_level == level
    assert view.intervals["ssb_high"].to_numpy() == pytest.approx(high)
    assert view.intervals["ssb_low"].to_numpy() == pytest.approx(ssb["value"].to_numpy() ** 2 / high)
    assert f"{level}% intervals" in sam_assessment.estimates(view)
    assert whole(high[-1]) in sam_assessment.estimates(view)


def test_another_models_intervals_keep_their_level():
    view = reported.view("external", 95)
    assert view.interval_level == 80
    ssb = view.results.assessment.summary["ssb"].to_numpy()
    assert view.intervals["ssb_high"].to_numpy() == pytest.approx(ssb * np.exp(reported.EXTERNAL_SD))


@pytest.mark.parametrize(("setting", "level"), [(None, 95), (80, 80)])
def test_a_stochastic_forecast_follows_the_setting(setting, level):
    view = reported.view("xsa", setting)
    rows = view.scenario_intervals.set_index(["scenario", "year", "quantity"])
    catches = column(view.results.folder / "advice/replicates.csv", "catch")
    assert rows.loc["advice", view.headline.year, "catch"][["low", "high"]].tolist() == pytest.approx(
        ends(catches, level)
    )
    assert f"{level}% intervals" in risk.scenario_intervals(view)


def test_a_production_models_limits_widen_by_students_t():
    usual = yc.open_results(reported.project("effort")).advice
    wider = yc.advise(usual.assessment, report={"interval": 99})
    freedom = reported.results("effort").biomass.fit.degrees_of_freedom
    power = stats.t.ppf(0.995, freedom) / stats.t.ppf(0.95, freedom)
    for before, after, name in (
        (usual.scenarios, wider.scenarios, "relative_biomass"),
        (usual.assessment.summary, wider.assessment.summary, "relative_f"),
    ):
        expected = before[name] * (before[f"{name}_high"] / before[name]) ** power
        assert after[f"{name}_high"].tolist() == pytest.approx(expected.tolist(), nan_ok=True)
    assert (wider.assessment.fits["msy_high"] > usual.assessment.fits["msy_high"]).all()
    assert "(90% interval" in usual.status
    assert "(99% interval" in wider.status
    assert wider.catch == usual.catch


def test_the_library_and_the_workbook_have_the_reports_limits(tmp_path):
    view = reported.view("xsa", 80)
    opened = yc.open_results(with_level("xsa", tmp_path, 80))
    for advice in (
        opened.advice,
        yc.advise(yc.open_results(reported.project("xsa")).assessment, report={"interval": 80}),
    ):
        assert advice.interval_level == 80
        assert advice.intervals.reset_index().equals(view.intervals)
        assert advice.scenario_intervals["low"].tolist() == view.scenario_intervals["low"].tolist()
    headings, *rows = load_workbook(io.BytesIO(audit_workbook(view.results, "", 80)))["Intervals"].values
    assert rows[-1][headings.index("SSB (t), low (80%)")] == pytest.approx(view.last_interval["ssb_low"])


@pytest.mark.parametrize(
    ("kind", "steps"),
    [
        ("xsa", {"audit", "assessment_pages", "outlook_pages", "pages", "report"}),
        ("effort", {"production", "audit", "pages", "report"}),
    ],
)
def test_another_level_changes_only_the_jobs_that_show_it(tmp_path, kind, steps):
    def fingerprints(folder):
        with contextlib.chdir(folder):
            plan = Plan(load_project())
            return {(job.step, plan.fingerprint(job)) for job in all_jobs(plan.project)}

    changed = fingerprints(with_level(kind, tmp_path, 95)) - fingerprints(reported.project(kind))
    assert {step for step, _ in changed} == steps


def test_a_stocks_own_level_wins(tmp_path):
    with contextlib.chdir(with_level("effort", tmp_path, 95)):
        assert load_project("fish").stocks["fish"].report.interval == 95
        with (tmp_path / "config/stocks/fish.yaml").open("a", encoding="utf-8") as file:
            file.write("report: {interval: 80}\n")
        assert load_project().stocks["fish"].report.interval == 80


@pytest.mark.parametrize("level", ["0.95", "100", "5", "95%", "true"])
def test_a_level_that_is_not_in_per_cent_is_refused(tmp_path, level):
    with (
        contextlib.chdir(with_level("effort", tmp_path, level)),
        pytest.raises(
            InputError, match=r"config\.yaml, line 1: `report.interval` should be a whole number of per cent"
        ),
    ):
        load_project()


def test_new_projects_have_the_level_of_ices():
    with contextlib.chdir(ROOT):  # `init` copies this file
        assert load_project_settings().report.interval == 95
