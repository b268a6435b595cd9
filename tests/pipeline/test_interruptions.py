"""Kills, a full disk, a second run and a failing stock. The quick tests share one project, and run in order."""

import contextlib
import os
import random
import shutil
import subprocess
import sys
import time

import psutil
import pytest
from support import (
    EXAMPLE,
    contents,
    copy_checkout,
    edit_line,
    example_project,
    run_steps,
    shared,
    write_settings,
    yearclass,
)

pytestmark = pytest.mark.slow

ELSEWHERE = {"TZ": "Pacific/Auckland", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONHASHSEED": "7"}
SMALL = {
    "sensitivity": {"terminal_f": [], "natural_mortality": [], "recent_catch": [], "xsa": None},
    "production": {"fleets": []},
}


def start(folder):
    command = [sys.executable, "-m", "yearclass", "run", folder, "--cores", "2"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=os.environ | ELSEWHERE)


def kill(process, depth=None):
    """The launcher and all below it; or, by `depth`, the launcher alone (0) or with Snakemake (1)."""
    with contextlib.suppress(psutil.NoSuchProcess):
        launcher = psutil.Process(process.pid)
        for one in [launcher, *(launcher.children(recursive=depth is None) if depth != 0 else ())]:
            with contextlib.suppress(psutil.NoSuchProcess):
                one.kill()
    process.wait()
    process.stdout.close()


def finish(folder):
    done = yearclass("run", folder, env=os.environ | ELSEWHERE)
    assert done.returncode == 0, done.stderr
    return contents(folder / "results")


def differing(first, second):
    return sorted(name for name in first.keys() | second.keys() if first.get(name) != second.get(name))


def small_project(folder):
    example_project(folder, name="Sole d'été", **SMALL)
    (folder / "config/config.yaml").write_text("report: {engine: embedded}")
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    copy_checkout(own := tmp_path_factory.mktemp("killed"))
    small_project(own / "la pêche")
    return own


@pytest.fixture
def project(folder, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(folder / "src"))
    return folder / "la pêche"


def test_after_kills_a_run_gives_the_bytes_of_another_folder_zone_and_locale(project, tmp_path):
    inputs, moments = contents(project), random.Random(1)
    for depth in (None, 0, 1):
        process = start(project)
        process.stdout.readline()
        if depth is None:
            second = yearclass("run", project)
            assert (second.returncode, second.stderr) == (
                1,
                f"Another run is using {project}. Wait for it to end, or stop it.\n",
            )
        time.sleep(moments.uniform(0, 1.5))
        kill(process, depth)
    assert yearclass("run", small_project(tmp_path)).returncode == 0
    assert differing(finish(project), contents(tmp_path / "results")) == []
    assert inputs.items() <= contents(project).items()


def test_a_full_disk_keeps_the_site_and_the_next_run_mends_it(project):
    resource = pytest.importorskip("resource")
    before = contents(project / "results")
    (project / "results/quarto/.report.json").unlink()
    done = yearclass("run", project, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)))
    assert done.returncode == 1
    assert "free space" in done.stderr
    assert "Traceback" not in done.stderr
    assert {f"site/{name}": own for name, own in contents(project / "results/site").items()} == {
        name: own for name, own in before.items() if name.startswith("site/")
    }
    assert differing(finish(project), before) == []


def test_a_failing_stock_stops_no_other_and_shows_no_stale_advice(project):
    write_settings(project, {"data": {"path": "gone"}}, "absent")
    write_settings(project, {"dat": {}}, "misspelt")
    shutil.copytree(project / "results/site/fish", project / "results/site/absent")
    shutil.copytree(project / "results/quarto/fish", project / "results/quarto/absent")
    done = yearclass("run", project)
    assert done.returncode == 2
    assert "should not exceed" in done.stdout
    for problem in ("config/stocks/absent.yaml, line 2", "config/stocks/misspelt.yaml, line 1"):
        assert problem in done.stderr
        assert problem in (project / "results/site/index.html").read_text(encoding="utf-8")
    assert "The report shows absent and misspelt as failed" in done.stderr
    assert [path.parent.name for path in project.glob("results/site/*/advice.pdf")] == ["fish"]

    edit_line(project / "data/lanum.txt", 9, "1")
    assert yearclass("run", project).returncode == 2
    assert (project / "results/site/index.html").read_text(encoding="utf-8").count("<strong>Failed") == 3
    assert not list(project.glob("results/site/*/advice.*"))

    shutil.copyfile(EXAMPLE / "lanum.txt", project / "data/lanum.txt")
    for stock in ("absent", "misspelt"):
        (project / f"config/stocks/{stock}.yaml").unlink()
    run_steps(project)
    assert "or shows one as failed" in yearclass("archive", project).stderr


@pytest.mark.long
@pytest.mark.parametrize(
    "source", [(), pytest.param(("--from", "stocks/ple4"), marks=pytest.mark.shared)], ids=["example", "ple4"]
)
def test_ten_kills_at_random_moments(tmp_path, source):
    folder, moments = tmp_path / "project", random.Random(len(source))
    yearclass("init", folder, *source[:1], *map(shared, source[1:]))
    (folder / "config/config.yaml").write_text("report: {engine: embedded}")
    began = time.monotonic()
    whole = finish(folder)
    duration = time.monotonic() - began
    for number in range(10):
        for name in ("results", ".snakemake", "logs"):
            shutil.rmtree(folder / name)
        process = start(folder)
        time.sleep(duration * (number + moments.random()) / 10.5)
        kill(process, moments.choice([None, None, 0, 1]))
        assert differing(finish(folder), whole) == [], number
