"""`make benchmark`. docs/methods/validation.md holds the figures."""

import contextlib
import re
import shutil
import subprocess
import sys
import time

import eqsim
import numpy as np
import psutil
import pytest
from oversized import PAST_LIMITS
from support import ROOT, run_steps, shared, write_settings, yearclass

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.inputs.load import load_stock
from yearclass.models.long_term import simulate, yield_of
from yearclass.models.noise import draw_curves
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.data import Data

pytestmark = pytest.mark.shared

JOB = """
import resource, sys
from yearclass.pipeline.job import run_step, tune_memory
tune_memory()
found = [run_step(step, "fish") for step in sys.argv[1:]]
print(*found, f"in {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
"""


@pytest.mark.parametrize("method", ["xsa", "adapt"])
def test_one_fit_on_plaice(benchmark, method):
    stock = load_stock(Data(path=str(shared("stocks/ple4"))), (2, 6), Notes()).stock
    assert benchmark(tune, Case(stock, Cohort(), Tuning(method=method)), Notes()).fit.converged


@pytest.mark.parametrize("method", ["xsa", "adapt"])
def test_a_thousand_refits_on_plaice(benchmark, capsys, tmp_path, method):
    """The whole job, from starting Python to the written files."""
    write_settings(tmp_path, {"data": {"path": str(shared("stocks/ple4"))}, "tuning": {"method": method}})
    run_steps(tmp_path, "tuning")
    with contextlib.chdir(tmp_path):
        printed = benchmark.pedantic(
            subprocess.check_output, ([sys.executable, "-c", JOB, "bootstrap"],), rounds=3
        ).decode()
    with capsys.disabled():
        print(f"\n{method}: {printed}")
    assert "of which 0 did not converge" in printed


@pytest.fixture(scope="module")
def plaice(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plaice")
    yearclass("init", folder, "--from", shared("stocks/ple4"))
    (folder / "config/config.yaml").write_text("report: {engine: embedded}")
    assert yearclass("run", folder).returncode == 0
    return folder


@pytest.mark.parametrize("arguments", [("--", "--forceall"), ()], ids=["everything", "nothing_changed"])
def test_run_on_plaice(benchmark, plaice, arguments):
    done = benchmark.pedantic(yearclass, ("run", plaice, "--cores", 2, *arguments), rounds=3)
    assert done.returncode == 0


def test_a_changed_forecast_setting(benchmark, plaice):
    def change():
        settings = plaice / "config/stocks/ple4.yaml"
        settings.write_text(
            re.sub(r"average_years: (\d)", lambda found: f"average_years: {int(found[1]) + 1}", settings.read_text())
        )

    done = benchmark.pedantic(yearclass, ("run", plaice, "--cores", 2), setup=change, rounds=3)
    assert "ple4 forecast:" in done.stdout


@pytest.mark.parametrize("stock", ["stocks/ple4", "working-groups/whb-2025"])
def test_the_time_and_memory_of_a_whole_run(benchmark, capsys, tmp_path, stock):
    """The memory is the peak of the sum over all its processes."""
    yearclass("init", tmp_path, "--from", shared(stock))
    (tmp_path / "config/config.yaml").write_text("report: {engine: embedded}")

    def peak():
        command = [sys.executable, "-m", "yearclass", "run", tmp_path, "--cores", "2"]
        run, most = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
        while run.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                most = max(most, sum(one.memory_info().rss for one in (run, *run.children(recursive=True))))
            time.sleep(0.2)
        return run.returncode, most

    status, most = benchmark.pedantic(peak)
    with capsys.disabled():
        print(f"\n{stock}, at its peak: {most // 2**20} MB")
    assert status == 0


def test_the_example_with_every_study(benchmark, tmp_path):
    for name in ("config", "data", "reports/example"):
        shutil.copytree(ROOT / name, tmp_path / name)
    assert benchmark.pedantic(yearclass, ("run", tmp_path, "--cores", 2)).returncode == 0


def test_ten_stocks(benchmark, tmp_path):
    for number in range(10):
        yearclass("init", tmp_path, "--from", shared("stocks/ple4"), "--stock", f"plaice-{number}")
    assert benchmark.pedantic(yearclass, ("run", tmp_path, "--cores", 2)).returncode == 0


@pytest.mark.parametrize("name", PAST_LIMITS)
def test_refusing_a_file_past_a_limit(benchmark, tmp_path, name):
    PAST_LIMITS[name][0](tmp_path / name)
    assert benchmark.pedantic(yearclass, ("inspect", tmp_path / name), rounds=3).returncode == 2


def test_three_thousand_recruitment_fits(benchmark):
    assert len(benchmark(draw_curves, *eqsim.pairs(), 1000, np.random.default_rng(0)).model) == 1000


def test_one_long_term_run(benchmark):
    """1 000 replicates, 41 Fs, 200 years and 10 ages, in the blocks that the step uses."""
    random, conditions = np.random.default_rng(0), eqsim.conditions()
    blocks = [eqsim.futures(draw_curves(*eqsim.pairs(), 200, random), random) for _ in range(5)]

    def landings():
        return [
            yield_of(step, "landings")
            for block in blocks
            for step in simulate(conditions, block, eqsim.GRID)
            if step.year.index >= 150
        ]

    assert len(benchmark(landings)) == 250


@pytest.mark.parametrize("replicates", [1000, 10_000])
def test_every_simulation_of_plaice(benchmark, capsys, tmp_path, replicates):
    """Three long-term runs with their fits, the trial of collapse, the risk and the strategies."""
    write_settings(tmp_path, {"data": {"path": str(shared("stocks/ple4"))}, "risk": {"replicates": replicates}})
    run_steps(tmp_path, "advice")
    command = [sys.executable, "-c", JOB, "simulation", "risk", "strategies"]
    with contextlib.chdir(tmp_path):
        printed = benchmark.pedantic(subprocess.check_output, (command,), rounds=2).decode()
    with capsys.disabled():
        print(f"\n{replicates} replicates: {printed}")
    assert "Fmsy 0.2" in printed
