"""A fault in the settings of a side step costs that step, and not the advice."""

import contextlib
import shutil

import pytest
import yaml
from auditing import command
from support import example_project, run_steps

from yearclass.errors import InputError
from yearclass.notes import Notes
from yearclass.pipeline.job import run_step
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.side_steps import warn_of_problems
from yearclass.pipeline.steps import STOCK_STEPS, steps_until
from yearclass.results.stock import StockResults
from yearclass.settings.project import SIDE_SECTIONS, load_project

pytestmark = pytest.mark.slow

SETTINGS = "config/stocks/fish.yaml"
LIGHT = {
    "bootstrap": {"replicates": 0},
    "diagnostics": {"peels": 1},
    "sensitivity": {"terminal_f": [], "natural_mortality": [], "catch": [], "recent_catch": [], "xsa": None},
}


@pytest.fixture(scope="module")
def advised(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("example"), **LIGHT)
    run_steps(folder, "closed_loop", reuse=True)
    return folder


def with_settings(advised, tmp_path, **sections):
    folder = shutil.copytree(advised, tmp_path / "project")
    (folder / SETTINGS).write_text(yaml.safe_dump(yaml.safe_load((folder / SETTINGS).read_text()) | sections))
    return folder


def plan_of(folder):
    with contextlib.chdir(folder):
        plan = Plan(load_project(tolerant=True))
        return plan.bad_settings(), plan.due("advice")


def test_the_advised_catch_reads_no_side_section():
    read = {section for step in steps_until("advice") for section in STOCK_STEPS[step].settings}
    assert read & set(SIDE_SECTIONS) == {"collapse"}  # its trial shares a step with the reference points


@pytest.mark.parametrize(
    ("step", "sections", "problem"),
    [
        ("hindcast", {"hindcast": {"yeras": 2}}, "Did you mean `years`?"),
        ("fleets", {"fleets": {"effort_shares": {"Trwal": [1, 1, 1, 1]}}}, "Trwal"),
        ("production", {"production": {"fleets": ["Nobody"]}}, "Nobody"),
        ("comparison", {"previous": "gone.zip"}, "gone.zip, which is not a file"),
    ],
)
def test_the_step_fails_alone_until_it_is_mended(advised, tmp_path, step, sections, problem):
    folder = with_settings(advised, tmp_path, **sections)
    with contextlib.chdir(folder):
        if step == "production":
            run_step("equilibrium", "fish")
        assert "failed" in run_step(step, "fish")
    problems, due = plan_of(folder)
    assert due == []
    assert problems[1].startswith(SETTINGS)
    assert problem in problems[1]
    assert problem in StockResults("fish", folder / "results").notes(step).of("warning")[0].text

    shutil.copyfile(advised / SETTINGS, folder / SETTINGS)
    assert plan_of(folder) == ([], [])
    with contextlib.chdir(folder):
        assert not Plan(load_project()).is_current(Job(step, "fish"))


def test_two_steps_that_share_a_section_give_one_warning(tmp_path):
    notes = Notes()
    with contextlib.chdir(example_project(tmp_path, sensitivity={"cacth": [0.9]})):
        for step in ("reruns", "sensitivity"):
            warn_of_problems(Job(step, "fish"), load_project(tolerant=True), notes)
    assert len(notes) == 1
    assert notes[0].text.startswith("The step sensitivity failed")


def test_a_closed_loop_in_parts_fails_alone_and_the_sheet_says_so(advised, tmp_path, capsys):
    loop = {
        "estimator": "shortcut",
        "replicates": 20,
        "years": 5,
        "rules": {"own": {"kind": "index_trend", "index": "gone"}},
    }
    folder = with_settings(advised, tmp_path, closed_loop=loop)
    (folder / "config/config.yaml").write_text("simulation_jobs: 2")
    with contextlib.chdir(folder):
        assert len(Plan(load_project()).parts(Job("closed_loop", "fish"))) > 1
    run_steps(folder, "pages", go_on=True)
    sheet = (folder / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")
    assert "should not exceed" in sheet
    assert "A supporting analysis could not be run" in sheet
    assert "gone" in (folder / "results/quarto/fish/notes.qmd").read_text(encoding="utf-8")
    assert "closed_loop failed with its settings" in command(capsys, "archive", folder)[1]


@pytest.mark.parametrize("sections", [{"hindcast": {"yeras": 2}, "forecast": {"x": 1}}, {"hindcats": {"years": 2}}])
def test_a_fault_that_may_touch_the_advice_still_stops_the_stock(advised, tmp_path, sections):
    with pytest.raises(InputError, match="is not a setting"):
        plan_of(with_settings(advised, tmp_path, **sections))
