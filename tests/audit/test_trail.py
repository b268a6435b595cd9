"""Records, the steps' checks, the worked cells and the workbook."""

import contextlib
import hashlib
import shutil
import subprocess

import numpy as np
import pytest
import truth
from calculator import assert_worked
from openpyxl import load_workbook
from support import all_notes, example_project, needs, run_steps, shared, write_settings

from yearclass.audit.checks import run_checks
from yearclass.errors import YearclassError
from yearclass.layout import ASSESSMENT_STEPS
from yearclass.legacy.store import StockResults
from yearclass.models import dynamics

SEASONAL = {
    "data": {"fishing_season": [0.2, 0.7], "overrides": {"f_before_spawning": 0.4, "m_before_spawning": 0.3}},
    "gears": {"Trawl": {}, "Gillnet": {"by_catch": True}},
    "forecast": {
        "recruitment": {"replace_last": 2},
        "interim": {"basis": "catch", "value": 3e4},
        "gears": {"Trawl": {"multiplier": 0.7}},
    },
    "fleets": {"scenarios": {"Quota": {"catch_quota": {"Trawl": 1e4}}}},
    "advice": {"scenarios": [{"catch": 2e4}]},
    "bootstrap": {"replicates": 100},
    "collapse": {"horizons": [10], "recovery": None},
    "previous": "data/previous.zip",
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_steps(example_project(tmp_path_factory.mktemp("seasonal"), **SEASONAL), "audit")


@pytest.fixture(scope="module")
def others(tmp_path_factory):
    settings = {
        "data": {"plus_group": None},
        "cohort": {"oldest_catch": "to_extinction"},
        "tuning": {"method": "adapt"},
    }
    summed = truth.project(
        tmp_path_factory.mktemp("summed"), truth.simulate(0), bootstrap={"replicates": 0}, **settings
    )
    plaice = tmp_path_factory.mktemp("plaice")
    write_settings(
        plaice, {"data": {"path": str(shared("stocks/ple4"))}, "bootstrap": {"replicates": 0}, **truth.QUICK}
    )
    return [run_steps(folder, "audit") for folder in (summed, plaice)]


def test_a_record_has_the_hashes_of_what_its_step_read_and_wrote(results):
    project = results.folder.parents[1]
    for step in ASSESSMENT_STEPS:
        record = results.json(f"{step}/step.json")
        assert {project / name for name in record["outputs"]} == set((results.folder / step).iterdir()) - {
            results.folder / step / "step.json"
        }
        for name, recorded in (record["inputs"] | record["outputs"]).items():
            assert hashlib.sha256((project / name).read_bytes()).hexdigest() == recorded
    record = results.json("bootstrap/step.json")
    assert (record["seed"], record["versions"]["numpy"]) == (1, np.__version__)
    assert "bootstrap.seed" in record["defaults"]
    assert "bootstrap.replicates" not in record["defaults"]
    assert "data/lanum.txt" in results.json("data/step.json")["inputs"]


@pytest.mark.parametrize(
    ("file", "column", "row", "message"),
    [
        ("data/maturity.csv", "value", -1, "between 0 and 1"),
        ("cohort/fishing_mortality.csv", "value", 33, "recomputed from N and F by Baranov"),
        ("tuning/numbers.csv", "value", 33, "recomputed from N and F by Pope"),
        ("tuning/summary.csv", "ssb", 5, "sum to SSB"),
        ("bootstrap/intervals.csv", "ssb_low", -1, "interval"),
        ("diagnostics/retrospective.csv", "ssb", -1, "Mohn"),
        ("equilibrium/curve.csv", "ypr_catch", 9, "yield per recruit"),
        ("forecast/inputs.csv", "numbers", 3, "survivors"),
        ("forecast/multipliers.csv", "catch", 10, "status quo"),
        ("hindcast/errors.csv", "estimated_ssb", 0, "its own year"),
        ("fleets/scenarios.csv", "catch", 0, "sum to the total"),
        ("production/fits.csv", "msy", 1, "Each MSY"),
        ("advice/gears.csv", "catch", 0, "gears sum"),
        ("advice/scenarios.csv", "catch", -1, "marked as met"),
        ("sensitivity/cases.csv", "catch", 0, "gives the advice again"),
        ("comparison/steps.csv", "change", 1, "lead from the previous"),
    ],
)
def test_a_check_notices_one_cell_that_is_a_thousandth_out(results, tmp_path, file, column, row, message):
    shutil.copytree(results.folder, tmp_path / "fish")
    own, step = StockResults("fish", tmp_path), file.partition("/")[0]
    table = own.table(file)
    table[column][row] *= 1.001
    own.write_table(file, table)
    with pytest.raises(YearclassError, match=message):
        run_checks(step, own, own.json(f"{step}/step.json")["settings"])


def test_a_fault_in_the_model_stops_the_run(tmp_path, monkeypatch):
    survival = dynamics.mean_survival
    run_steps(example_project(tmp_path), "tuning")
    monkeypatch.setattr(dynamics, "mean_survival", lambda z: 1.001 * survival(z))
    with contextlib.chdir(tmp_path), pytest.raises(YearclassError, match="Its own check failed"):
        run_steps(tmp_path)
    assert not (tmp_path / "results/fish/advice").exists()


def test_the_worked_cells_can_be_redone(results, others):
    for own in (results, *others):
        assert_worked(own)


def test_libreoffice_recalculates_the_workbook_to_our_values(results, others, tmp_path):
    stocks = {tmp_path / f"{number}.xlsx": own for number, own in enumerate((results, *others))}
    for file, own in stocks.items():
        shutil.copyfile(own.folder / "audit/audit.xlsx", file)
        assert load_workbook(file, data_only=True)["Forecast"]["B7"].value is None
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        [needs("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out", *stocks],
        check=True,
        capture_output=True,
    )
    for file, own in stocks.items():
        book, summary = load_workbook(tmp_path / "out" / file.name, data_only=True), own.table("tuning/summary.csv")
        caught, yearly = (np.array(list(book[sheet].values)[1:], dtype=float) for sheet in ("Recomputed", "Summary"))
        assert caught[:, 1:] == pytest.approx(own.matrix("data/catch_numbers.csv"), rel=1e-9)
        assert (
            pytest.approx(np.array([summary[name] for name in ("catch", "ssb", "fbar")]), rel=1e-9) == yearly[:, 1:4].T
        )
        advice = own.json("advice/advice.json")
        found = [book["Forecast"][f"B{row}"].value for row in (7, 8, 9)]
        assert found == pytest.approx([advice[name] for name in ("catch", "ssb_advice_year", "ssb")], rel=1e-9)


@pytest.mark.parametrize("section", ["data", "stock_recruit", "production"])
def test_a_pinned_range_that_leaves_out_new_data_is_flagged(tmp_path, section):
    results = run_steps(example_project(tmp_path, **{section: {"years": [1991, 2024]}}), "production")
    (note,) = [line for line in all_notes(results, "warning").splitlines() if "out" in line]
    assert "2025" in note
