"""Plain `snakemake`, in a project that `init` made."""

import re
import shutil
import subprocess
import sys

import psutil
import pytest
import yaml
from support import ROOT, copy_checkout, edit_line, example_project, write_settings

from yearclass.cli.main import main
from yearclass.errors import InputError
from yearclass.pipeline.launch import FLAGS
from yearclass.pipeline.overrides import load_for_run, set_overrides

# docs/reference/running.md says why it stays.
KNOWN_LINT = {"Specify a conda environment or container for each rule."}


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def new_project(folder):
    assert main(["init", str(folder), "--study", "mesnil-cohort"]) == 0
    return folder


@pytest.mark.slow
def test_the_lint_finds_nothing_new_in_a_moved_project(tmp_path):
    moved = new_project(tmp_path / "first").rename(tmp_path / "la pêche")
    done = snakemake(moved, "--lint")
    assert set(re.findall(r"^    \* (.*):$", done.stdout + done.stderr, re.MULTILINE)) == KNOWN_LINT


def test_the_profile_has_the_flags_of_yearclass_run(tmp_path):
    flags = []
    for name, value in yaml.safe_load((new_project(tmp_path) / "profiles/default/config.yaml").read_text()).items():
        flags += [f"--{name}"] if value is True else [f"--{name}", value]
    assert flags == ["--cores", "all", *FLAGS]


def test_config_flags_stand_in_for_the_projects_file(tmp_path, monkeypatch):
    monkeypatch.chdir(example_project(tmp_path))
    monkeypatch.setenv("YEARCLASS_CONFIG", "{}")  # so that it is put back
    (tmp_path / "config/config.yaml").write_text("report: {title: Ours}")
    set_overrides({"report": {"language": "fr"}, "simulation_jobs": 3})
    settings = load_for_run("fish").settings
    assert (settings.report.title, settings.report.language, settings.simulation_jobs) == ("Ours", "fr", 3)
    set_overrides({"fbar_ages": [2, 4]})
    with pytest.raises(InputError, match=r"--config or --configfile: `fbar_ages` is not a setting\. It belongs in"):
        load_for_run()


@pytest.mark.parametrize("only", [None, "fish"])
@pytest.mark.parametrize(("in_file", "level"), [("{}", 80), ("{interval: 95}", "80")])
def test_a_config_flag_reaches_the_stocks_intervals(tmp_path, monkeypatch, only, in_file, level):
    """--configfile gives a number, and --config gives text."""
    monkeypatch.chdir(example_project(tmp_path))
    monkeypatch.setenv("YEARCLASS_CONFIG", "{}")  # so that it is put back
    (tmp_path / "config/config.yaml").write_text(f"report: {in_file}")
    set_overrides({"report": {"interval": level}})
    assert load_for_run(only).stocks["fish"].report.interval == 80


@pytest.fixture
def project(tmp_path, monkeypatch):
    copy_checkout(tmp_path / "checkout")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "checkout/src"))
    folder = example_project(new_project(tmp_path / "project"))
    (folder / "config/config.yaml").write_text("report: {engine: embedded}")
    return folder


@pytest.mark.long
def test_it_fails_when_a_stock_does_and_finishes_the_others(project):
    write_settings(project, {"dat": {}}, "misspelt")
    for attempt in ("with work to do", "with none"):
        done = snakemake(project)
        assert done.returncode != 0, attempt
        assert "config/stocks/misspelt.yaml, line 1" in done.stderr
        assert "should not exceed" in done.stdout
        assert (project / "results/site/fish/advice.pdf").exists()
    assert snakemake(project, "--forcerun", "data", "--until", "data").returncode == 2

    shutil.copytree(ROOT / "data/example", project / "cut")
    edit_line(project / "cut/lanum.txt", 9, "1")
    write_settings(project, {"data": {"path": "cut"}, "fbar_ages": [3, 6]}, "misspelt")
    done = snakemake(project)
    assert done.returncode != 0
    assert "cut/lanum.txt, line" in done.stderr
    assert "cut/lanum.txt, line" in (project / "results/site/index.html").read_text(encoding="utf-8")

    (project / "config/stocks/misspelt.yaml").unlink()
    assert snakemake(project, "--configfile", "config/config.yaml").returncode == 0


@pytest.mark.long
@pytest.mark.parametrize("backend", [(), ("--persistence-backend", "db")], ids=["files", "database"])
def test_a_killed_run_needs_no_unlocking(project, backend):
    if backend and snakemake(project, *backend, "--dry-run").returncode:
        pytest.skip("this Snakemake has no database")
    arguments = [*backend, "--until", "advice"]
    command = [sys.executable, "-m", "snakemake", *arguments]
    with subprocess.Popen(command, cwd=project, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert b"[1/" in process.stdout.readline()
        started = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    assert not [one for one in psutil.wait_procs(started, 10)[1] if one.status() != psutil.STATUS_ZOMBIE]
    done = snakemake(project, *arguments)
    assert done.returncode == 0, done.stderr
    assert (project / "results/fish/advice/advice.json").exists()
