"""The checks, worked cells, workbook, `explain` and `verify` of a state-space fit."""

import math
import os
import shutil

import numpy as np
import pytest
import sam_cases
from auditing import VERIFIED, bring_hashes_into_line, change_cell, command, edit_json, recalculated
from calculator import assert_worked
from support import QUICK, pelagic_project, run_steps, write_settings, yearclass

from yearclass.audit.checks.run import check_step
from yearclass.errors import YearclassError
from yearclass.results.stock import StockResults

pytestmark = pytest.mark.slow

# So that every term of an equation counts.
SETTINGS = {
    "data": {"overrides": {"f_before_spawning": 0.4, "m_before_spawning": 0.3}},
    "tuning": {"sam": {"scaled_catch_years": ["2005-2007"], "fleets": {"Young fish survey": {"power_groups": [1]}}}},
    "bootstrap": {"replicates": 100},
    "diagnostics": {"peels": 1, "jitters": 1, "self_tests": 3},
    "hindcast": {"years": 1},
    "sensitivity": {"natural_mortality": [1.25], "catch": [], "recent_catch": []},
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_steps(pelagic_project(tmp_path_factory.mktemp("pelagic"), **SETTINGS), "audit", reuse=True)


@pytest.fixture
def project(results, tmp_path):
    """A copy that a test may change."""
    return shutil.copytree(results.folder.parents[1], tmp_path / "project")


@pytest.mark.parametrize(
    ("file", "column", "row", "message"),
    [
        ("tuning/observations.csv", "fitted", 40, "fitted catches follow"),
        ("tuning/observations.csv", "multiplier", 140, "fitted catches follow"),
        ("tuning/observations.csv", "fitted", -1, "fitted indices follow"),
        ("tuning/observations.csv", "observed", 40, "every catch in the data"),
        ("tuning/observations.csv", "observed", -1, "every index value"),
        ("tuning/series.csv", "log_q", 9, "fitted indices follow"),
        ("tuning/series.csv", "power", -2, "fitted indices follow"),
        ("tuning/states.csv", "numbers", -1, "fitted indices follow"),
        ("tuning/estimates.csv", "value", -1, "in every model year"),
        ("tuning/estimates.csv", "sd_log", 0, "two standard errors"),
        ("tuning/bands.csv", "value", -1, "fitted tonnes"),
        ("tuning/numbers.csv", "value", 33, "later steps use"),
        ("tuning/summary.csv", "ssb", 5, "sum to SSB"),
        ("tuning/summary.csv", "catch", 5, "sum to the year's"),
        ("bootstrap/intervals.csv", "ssb_low", 3, "standard errors"),
        ("bootstrap/replicates.csv", "fbar", 3, "drawn stock"),
        ("diagnostics/retrospective.csv", "ssb", -1, "Mohn"),
        ("diagnostics/retrospective.csv", "ssb", 0, "assessment itself"),
        ("diagnostics/one_step_residuals.csv", "value", -1, "mean and SD"),
        ("diagnostics/self_test.csv", "fbar", -2, "geometric mean"),
        ("forecast/inputs.csv", "numbers", 3, "model's numbers"),
        ("forecast/biology.csv", "maturity", 1, "model's M, maturity"),
    ],
)
@pytest.mark.parametrize("factor", [1.001, math.nan])
def test_a_check_notices_a_cell_that_is_a_thousandth_out_or_missing(
    results, tmp_path, file, column, row, message, factor
):
    shutil.copytree(results.folder, tmp_path / "fish")
    change_cell(tmp_path / "fish" / file, column, row, lambda value: value * factor)
    step = file.partition("/")[0]
    with pytest.raises(YearclassError, match=message):
        check_step(step, StockResults("fish", tmp_path), results.settings(step))


@pytest.mark.parametrize(
    "settings",
    [
        {"data": {"years": [1992, 2024]}},
        {"tuning": {"exclude_fleets": ["Acoustic survey", "Young fish survey"]}},
        {
            "tuning": {
                "sam": {
                    "config": None,
                    "fleets": {"Acoustic survey": {"ages": [3, 6], "years": [2003, 2022], "plus_group": True}},
                }
            }
        },
    ],
)
def test_the_checks_allow_for_data_that_the_settings_leave_out(tmp_path, settings):
    checks = run_steps(pelagic_project(tmp_path, **settings), "tuning").record("tuning").checks
    assert any("every index value" in check.check for check in checks)


def test_the_worked_cells_can_be_redone(results):
    assert_worked(results)


def test_libreoffice_recalculates_the_workbook_to_the_fitted_values(results, tmp_path_factory):
    book = recalculated(results, tmp_path_factory)
    fit = results.assessment.state_space

    def values(sheet):
        return np.array([row[1:] for row in list(book[sheet].values)[1:]], dtype=float)

    catches = fit.observations[fit.observations["fleet"] == "catch"]
    fitted = (catches["fitted"] * catches["multiplier"]).to_numpy().reshape(-1, 8)
    assert values("Recomputed")[: len(fitted)] == pytest.approx(fitted, rel=1e-9)
    yearly = fit.bands.pivot(index="year", columns="quantity", values="value")[["catch", "ssb", "fbar"]]
    assert values("Summary")[:, :3] == pytest.approx(yearly.to_numpy(), rel=1e-9, nan_ok=True)
    indices = fit.observations[fit.observations["fleet"] != "catch"].dropna(subset="observed")
    assert [cell.value for cell in book["Indices"]["I"][1:]] == pytest.approx(indices["fitted"].tolist(), rel=1e-9)
    advice = results.advice.headline
    calculated = [book["Forecast"][f"B{row}"].value for row in (7, 8, 9)]
    assert calculated == pytest.approx([advice.catch, advice.ssb_advice_year, advice.ssb], rel=1e-9)


def test_explain_goes_through_the_fit_to_the_configuration(results, capsys):
    status, printed = command(capsys, "explain", results.folder.parents[1], "advice.catch")
    assert status == 0
    for words in ("state-space model", "Nielsen", "The fitted index of", "Raw file: data/model.cfg"):
        assert words in printed
    for words in ("resampled residuals", "terminal F", "XSA"):
        assert words not in printed


@pytest.mark.parametrize(
    ("name", "table", "rows", "column"),
    [
        ("ssb.2026", "estimates", "quantity == 'ssb' and year == 2026", "value"),
        ("fbar_high.2020", "bands", "quantity == 'fbar' and year == 2020", "high"),
        ("numbers.2026.3", "states", "year == 2026 and age == 3", "numbers"),
        ("logSdLogObs.2", "parameters", "name == 'logSdLogObs' and `index` == 2", "value"),
    ],
)
def test_explain_names_the_fits_own_figures(results, capsys, name, table, rows, column):
    (value,) = getattr(results.assessment.state_space, table).query(rows)[column]
    _, printed = command(capsys, "explain", results.folder.parents[1], f"tuning.{name}")
    assert f"tuning.{name} = {value!r}" in printed


def keep_only_the_fit(project):
    """The later steps would take seconds to verify."""
    for step in (project / "results/fish").iterdir():
        if step.name not in ("data", "cohort", "tuning"):
            shutil.rmtree(step)


@pytest.mark.parametrize(("factor", "status"), [(1, 1), (1 + 2e-5, 0), (1 + 2e-4, 1)])
def test_a_search_may_take_another_course_only_with_other_rounding(project, capsys, factor, status):
    keep_only_the_fit(project)
    edit_json(project / "results/fish/tuning/fit.json", lambda fit: fit.update(iterations=99, largest_gradient=9e-5))
    change_cell(project / "results/fish/tuning/summary.csv", "ssb", -1, lambda ssb: factor * ssb)
    bring_hashes_into_line(project)
    assert command(capsys, "verify", project)[0] == status


def test_verify_fits_again_and_finds_an_edited_parameter(project, capsys):
    keep_only_the_fit(project)
    status, printed = command(capsys, "verify", project)
    assert (status, VERIFIED in printed) == (0, True)

    change_cell(project / "results/fish/tuning/parameters.csv", "value", 0, lambda value: value + 0.01)
    bring_hashes_into_line(project)
    status, printed = command(capsys, "verify", project)
    assert status == 1
    assert "tuning/parameters.csv, line 2, column value" in printed


@pytest.mark.long
def test_verify_recomputes_every_step_exactly(project, capsys):
    assert f"{VERIFIED}, exactly" in command(capsys, "verify", project)[1]


@pytest.mark.long
@pytest.mark.shared
def test_cod_verifies_under_another_processors_rounding(tmp_path):
    """One of its parameters is where the likelihood is flat."""
    write_settings(tmp_path, sam_cases.settings_of("cod-ns-2021") | QUICK | {"diagnostics": SETTINGS["diagnostics"]})
    run_steps(tmp_path, "diagnostics")
    run_steps(tmp_path, "advice")
    older = {"NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR", "OPENBLAS_CORETYPE": "Nehalem"}
    done = yearclass("verify", tmp_path, env=os.environ | older)
    assert done.returncode == 0, done.stderr
