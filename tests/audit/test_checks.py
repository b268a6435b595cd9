"""Each step's checks on its own results."""

import ast
import math
import shutil
from pathlib import Path

import pytest
from auditing import change_cell
from support import example_project, run_steps

from yearclass.audit import by_hand
from yearclass.audit.checks.run import check_step
from yearclass.errors import YearclassError
from yearclass.models import dynamics
from yearclass.pipeline.steps import STOCK_STEPS, code, steps_until
from yearclass.results.stock import StockResults


def check_with_one_cell_changed(results, scratch, file, column, row, change):
    shutil.copytree(results.folder, scratch / "fish")
    change_cell(scratch / "fish" / file, column, row, change)
    step = file.partition("/")[0]
    check_step(step, StockResults("fish", scratch), results.settings(step))


@pytest.mark.parametrize("factor", [1.001, math.nan])
@pytest.mark.parametrize(
    ("file", "column", "row", "message"),
    [
        ("data/maturity.csv", "value", -1, "between 0 and 1"),
        ("cohort/fishing_mortality.csv", "value", 33, "recomputed from N and F by Baranov"),
        ("cohort/summary.csv", "fbar", 5, "the mean over its ages"),
        ("cohort/summary.csv", "catch", 5, "sum to the year's"),
        ("tuning/numbers.csv", "value", 33, "recomputed from N and F by Pope"),
        ("tuning/summary.csv", "ssb", 5, "sum to SSB"),
        ("bootstrap/intervals.csv", "ssb_low", -1, "interval"),
        ("diagnostics/retrospective.csv", "ssb", -1, "Mohn"),
        ("equilibrium/curve.csv", "ypr_catch", 9, "yield per recruit"),
        ("equilibrium/reference_points.csv", "spr", 3, "share of the spawners"),
        ("forecast/inputs.csv", "numbers", 3, "survivors"),
        ("forecast/inputs.csv", "numbers", 0, "interim year's catch and SSB"),
        ("forecast/multipliers.csv", "catch", 10, "status quo"),
        ("hindcast/errors.csv", "estimated_ssb", 0, "its own year"),
        ("fleets/scenarios.csv", "catch", 0, "sum to the total"),
        ("production/fits.csv", "msy", 1, "Each MSY"),
        ("advice/gears.csv", "catch", 0, "gears sum"),
        ("advice/year_classes.csv", "catch", 4, "year classes sum"),
        ("advice/scenarios.csv", "catch", -1, "marked as met"),
        ("sensitivity/cases.csv", "catch", 0, "gives the advice again"),
        ("comparison/steps.csv", "change", 1, "lead from the previous"),
    ],
)
def test_a_check_notices_a_cell_that_is_a_thousandth_out_or_missing(
    seasonal, tmp_path, file, column, row, message, factor
):
    with pytest.raises(YearclassError, match=message):
        check_with_one_cell_changed(seasonal, tmp_path, file, column, row, lambda value: value * factor)


@pytest.mark.parametrize("missing", [False, True])
@pytest.mark.parametrize(
    ("file", "column", "value", "message"),
    [
        ("data/catch_numbers.csv", "value", -1.0, "none is negative"),
        ("data/catch_weights.csv", "value", -1.0, "has a weight"),
        ("simulation/collapse.csv", "probability", 1.1, "within its interval"),
        ("risk/reference_points.csv", "value", 1e9, "Blim is at most Bpa"),
        ("strategies/summary.csv", "prob1", 1.1, "Prob1 is at most Prob3"),
    ],
)
def test_a_check_notices_a_cell_beyond_its_bounds(seasonal, tmp_path, file, column, value, message, missing):
    with pytest.raises(YearclassError, match=message):
        check_with_one_cell_changed(seasonal, tmp_path, file, column, 0, lambda _: math.nan if missing else value)


@pytest.mark.parametrize("step", STOCK_STEPS)
def test_checks_need_only_the_results_that_their_step_rests_on(seasonal, step):
    in_memory = StockResults("fish", None)
    for earlier in steps_until(step):
        in_memory.keep(seasonal.load(code(STOCK_STEPS[earlier].result)))
    assert check_step(step, in_memory, seasonal.settings(step)) == seasonal.record(step).checks


def test_a_fault_in_the_model_stops_the_run(tmp_path, monkeypatch):
    survival = dynamics.mean_survival
    run_steps(example_project(tmp_path), "tuning")
    monkeypatch.setattr(dynamics, "mean_survival", lambda z: 1.001 * survival(z))
    with pytest.raises(YearclassError, match="Its own check failed"):
        run_steps(tmp_path)
    assert not (tmp_path / "results/fish/advice").exists()


def test_the_checks_import_no_model():
    source = Path(by_hand.__file__)
    for file in (source, source.with_name("states.py"), *source.with_name("checks").glob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            assert not (isinstance(node, ast.ImportFrom) and node.module.startswith("yearclass.models")), file
