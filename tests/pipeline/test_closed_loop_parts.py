"""The closed loop in the workflow: `check`, its jobs, and a run that is killed."""

import contextlib
import subprocess
import sys
import time
from unittest import mock

import numpy as np
import psutil
import pytest
import steady_stock
from support import contents, edit_line, example_project, parse_once, run_steps, write_settings, yearclass

from yearclass.cli.main import main
from yearclass.errors import YearclassError
from yearclass.pipeline.job import run_step
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.parts import save_part
from yearclass.pipeline.plan import Plan
from yearclass.settings.project import load_project

pytestmark = pytest.mark.slow

NOISY = {"estimator": "shortcut", "shortcut": {"sd": 0.2}, "years": 3}
POINTS = {"blim": 40_000, "msy_btrigger": 90_000, "fmsy": 0.3, "fpa": 0.4}


def share_among(folder, jobs):
    (folder / "config/config.yaml").write_text(f"simulation_jobs: {jobs}")


def parts_of(folder):
    with contextlib.chdir(folder):
        return Plan(load_project()).parts(Job("closed_loop", "fish"))


def names_of(folder):
    return {part.file for part in parts_of(folder)}


def test_check_refuses_what_the_run_would(tmp_path, capsys):
    mistyped = {"rules": {"rb": {"kind": "rb", "index": "Autum survey"}}}
    example_project(tmp_path / "fleet", data={"years": [2012, None]}, reference_points=POINTS, closed_loop=mistyped)
    assert main(["check", str(tmp_path / "fleet")]) == 2
    problem = capsys.readouterr().err
    assert "config/stocks/fish.yaml, line" in problem
    assert "Autumn survey" in problem
    assert not (tmp_path / "fleet/results").exists()

    steady_stock.project(tmp_path / "no_peels", closed_loop={"estimator": "shortcut"})
    assert main(["check", str(tmp_path / "no_peels")]) == 2
    assert "`closed_loop.shortcut.sd` is needed" in capsys.readouterr().err
    steady_stock.project(tmp_path / "no_peels", closed_loop=NOISY)
    assert main(["check", str(tmp_path / "no_peels")]) == 0


def test_any_number_of_jobs_gives_the_same_bytes(tmp_path):
    loop = {"replicates": 12, "years": 2, "grid": {"target_f": [0.3, 1.5], "trigger": [0]}}
    sections = {"data": {"years": [2008, None]}, "reference_points": POINTS, "diagnostics": {"peels": 0}}
    example_project(tmp_path, closed_loop=loop, **sections)
    trials = "yearclass.analysis.risk.closed_loop.trials.FULL_BATCH"
    with mock.patch(trials, 6), mock.patch("yearclass.analysis.risk.closed_loop.truth.draws.BLOCK", 6):
        run_steps(tmp_path, "closed_loop")
        alone = contents(tmp_path / "results/fish/closed_loop")
        share_among(tmp_path, 2)
        parts = parts_of(tmp_path)
        with contextlib.chdir(tmp_path), mock.patch("yearclass.results.folder._parsed", parse_once):
            for number in range(len(parts)):
                run_step("closed_loop", "fish", part=number)
            run_step("closed_loop", "fish")
    assert len(parts) == 10
    assert contents(tmp_path / "results/fish/closed_loop") == alone


def test_a_part_serves_only_the_data_settings_and_sharing_that_it_was_made_for(tmp_path):
    settings = steady_stock.settings_of(tmp_path, closed_loop=NOISY)
    write_settings(tmp_path, settings)
    run_steps(tmp_path, "closed_loop")
    share_among(tmp_path, 2)
    with contextlib.chdir(tmp_path):
        run_step("closed_loop", "fish", part=0)
    first = names_of(tmp_path)

    write_settings(tmp_path, settings | {"reference_points": {"blim": 1100, "fmsy": 0.3}})
    assert names_of(tmp_path).isdisjoint(first)
    write_settings(tmp_path, settings)
    with mock.patch.object(Plan, "_rounds", return_value=[(3, 1.0), (1, 1.0)]):
        assert len(names_of(tmp_path) - first) == len(first)
    assert names_of(tmp_path) == first

    edit_line(tmp_path / "model/n.csv", 2, lambda line: line.replace("1000", "1001"))
    assert names_of(tmp_path).isdisjoint(first)
    with contextlib.chdir(tmp_path), pytest.raises(YearclassError, match="changed during the run"):
        run_step("closed_loop", "fish", part=0)
    assert contents(tmp_path / "results/.parts")
    share_among(tmp_path, 1)
    run_steps(tmp_path, "closed_loop")
    assert not contents(tmp_path / "results/.parts")


def test_a_part_that_is_cut_short_leaves_no_file(tmp_path):
    with pytest.raises(ValueError, match="pickle"):
        save_part(tmp_path / "part.npz", {"written": np.ones(3), "not": np.array([None])})
    assert not contents(tmp_path)


@pytest.mark.long
def test_a_killed_run_goes_on_from_its_finished_parts(tmp_path):
    whole, killed = (steady_stock.project(tmp_path / name, closed_loop=NOISY) for name in ("whole", "killed"))
    run_steps(whole, "closed_loop")
    share_among(killed, 2)
    arguments = ["run", str(killed), "--until", "closed_loop", "--cores", "1"]
    first_log = killed / "logs/fish/closed_loop-0.log"
    with subprocess.Popen([sys.executable, "-m", "yearclass", *arguments], stdout=subprocess.DEVNULL) as process:
        while not first_log.exists() and process.poll() is None:
            time.sleep(0.02)
        launcher = psutil.Process(process.pid)
        for one in [launcher, *launcher.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                one.kill()
    assert not (killed / "results/fish/closed_loop/performance.csv").exists()

    first_log.unlink()
    done = yearclass(*arguments)
    assert done.returncode == 0, done.stderr
    assert not first_log.exists()
    assert not list(killed.glob("logs/fish/*-of-*"))
    assert contents(killed / "results") == contents(whole / "results")
