"""What Snakemake does and does not rerun. These tests share one project, and run in order."""

import os
import re
import shutil
import subprocess
import sys
import time

import pytest
from support import copy_checkout, edit_line, example_project, write_settings, yearclass

from yearclass.errors import YearclassError
from yearclass.pipeline.job import run_step
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.steps import STEP_NAMES, steps_until
from yearclass.settings.project import load_project

pytestmark = pytest.mark.slow

ADVICE = "results/example/advice/advice.json"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy of the checkout, whose code may be edited."""
    folder = tmp_path_factory.mktemp("workflow") / "la pêche"
    copy_checkout(folder)
    for study in folder.glob("config/studies/*"):
        if study.stem != "mesnil-cohort":
            study.unlink()
    with (folder / "config/stocks/example.yaml").open("a") as settings:
        settings.write("bootstrap: {replicates: 0}\nrisk: {replicates: 100}\nlong_term: null\ncollapse: null\n")
        settings.write("sensitivity: {terminal_f: [], natural_mortality: [], recent_catch: [], xsa: null}\n")
    (folder / "config/config.yaml").write_text("report: {engine: embedded}")
    done = snakemake(folder)
    assert done.returncode == 0, done.stderr
    return folder, done.stdout


@pytest.fixture
def project(checkout):
    return checkout[0]


def environment(folder):
    return os.environ | {"PYTHONPATH": str(folder / "src")}


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]
    return subprocess.run(
        command, cwd=folder, env=environment(folder), capture_output=True, encoding="utf-8", check=False
    )


def run(folder, *arguments):
    return yearclass("run", folder, *arguments, env=environment(folder))


def ran(done):
    assert done.returncode == 0, done.stderr
    return set(re.findall(r"^\[\d+/\d+\] (?:example )?(\w+):", done.stdout, re.MULTILINE))


def would_run(folder):
    done = snakemake(folder, "--dry-run")
    assert done.returncode == 0, done.stderr
    return set(re.findall(r"^rule (\w+):", done.stdout + done.stderr, re.MULTILINE)) - {"all"}


def from_step(step):
    return {later for later in STEP_NAMES if step in steps_until(later)}


def keeping_date(path, change):
    before = path.stat()
    change()
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_snakemake_alone_shows_progress_and_the_advice(checkout):
    folder, printed = checkout
    assert len(re.findall(r"^\[\d+/\d+\]", printed, re.MULTILINE)) == len(STEP_NAMES) + 2
    for expected in ("should not exceed", "Warnings:", str(folder / "results/site/index.html")):
        assert expected in printed


def test_a_second_run_does_nothing_but_repeat_the_advice(project):
    def dates():
        return {path: path.stat().st_mtime_ns for path in (project / "results").rglob("*")}

    before = dates()
    (project / "data/example/lanum.txt").touch()
    edit_line(project / "config/stocks/example.yaml", 1, "# Only a comment has changed.")
    done = run(project)
    assert ran(done) == set()
    assert "Nothing to be done" in done.stdout
    assert "should not exceed" in done.stdout
    assert dates() == before


def test_a_forecast_setting_reruns_the_forecast_and_what_follows(project):
    settings, advice = project / "config/stocks/example.yaml", (project / ADVICE).read_text()
    settings.write_text(settings.read_text().replace("average_years: 3", "average_years: 4"))
    assert ran(run(project)) == from_step("forecast")
    assert (project / ADVICE).read_text() != advice


def test_a_deleted_page_is_made_again(project):
    (project / "results/site/example/report.pdf").unlink()
    assert would_run(project) == {"report"}


def test_the_analysts_text_reruns_only_the_report(project):
    (project / "reports/example/issues.md").write_text("News.")
    assert would_run(project) == from_step("pages")


def test_a_deleted_result_is_made_again(project):
    (project / "results/example/advice/scenarios.csv").unlink()
    assert would_run(project) == from_step("advice")


def test_an_edited_result_is_made_again_and_not_built_on(project):
    file = project / "results/example/risk/reference_points.csv"
    recorded = file.read_bytes()
    keeping_date(file, lambda: edit_line(file, 2, lambda line: line.replace("blim,", "blim,1")))
    assert ran(run(project, "--until", "advice")) == {"risk", "advice"}
    assert file.read_bytes() == recorded


def test_results_restored_from_other_settings_are_made_again(project):
    settings, folder = project / "config/stocks/example.yaml", project / "results/example"
    shutil.copytree(folder / "risk", project / "old")
    settings.write_text(settings.read_text() + "reference_points: {fmsy: 0.1}\n")
    for file in (*folder.rglob("*"), *(project / ".snakemake/fingerprints").rglob("*")):
        os.utime(file, (time.time() + 9 * 3600,) * 2)  # as if unzipped in another time zone
    assert ran(run(project, "--until", "risk")) == {"simulation", "risk"}
    shutil.copytree(project / "old", folder / "risk", dirs_exist_ok=True, copy_function=shutil.copyfile)
    assert would_run(project) == from_step("risk") | from_step("simulation") - {"simulation"}


def test_a_job_refuses_settings_that_changed_after_the_run_began(tmp_path, monkeypatch):
    monkeypatch.chdir(example_project(tmp_path))
    planned = Plan(load_project()).fingerprint(Job("data", "fish"))
    run_step("data", "fish", planned)
    write_settings(tmp_path, {"data": {"path": "data"}, "fbar_ages": [2, 6]})
    with pytest.raises(YearclassError, match="changed during the run"):
        run_step("data", "fish", planned)


def test_changed_code_reruns_what_imports_it_whatever_its_date(project):
    module = project / "src/yearclass/analysis/outlook/equilibrium/per_recruit.py"
    keeping_date(
        module, lambda: module.write_text(module.read_text(encoding="utf-8") + "\n# changed\n", encoding="utf-8")
    )
    assert ran(run(project, "--until", "equilibrium")) == {"equilibrium"}
    assert would_run(project) >= from_step("risk")


def test_changed_data_reruns_everything_whatever_its_date(project):
    file = project / "data/example/natmor.txt"
    keeping_date(file, lambda: edit_line(file, 6, lambda line: line.replace("0.35", "0.36")))
    assert would_run(project) == set(STEP_NAMES)
    shutil.rmtree(project / ".snakemake")
    assert would_run(project) >= set(STEP_NAMES)


def test_bad_data_stops_the_run_with_its_cause_and_keeps_the_report(project):
    edit_line(project / "data/example/lanum.txt", 9, lambda line: line.rpartition(" ")[0])
    done = run(project)
    assert done.returncode == 2
    assert "data/example/lanum.txt, line 9: 9 values, but the header gives ages 1-10" in done.stderr
    assert "from an earlier run" in done.stderr
    assert "Traceback" not in done.stderr
    assert "should not exceed" not in done.stdout
    assert (project / "results/site/example/advice.pdf").exists()
