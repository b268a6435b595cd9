"""`make beside-release`: this checkout and the first release in turn, with the same libraries and on 2 cores."""

import compileall
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from unittest import mock

import numpy as np
import psutil
import truth
import yaml

ROOT = Path(__file__).resolve().parents[2]
PLAICE = ROOT.parent / "shared/stocks/ple4"
RELEASE = "87115c1"
ROUNDS = 3
EMBEDDED = "report: {engine: embedded}"

# The modules that hold `Case`, `tune` and `run_step`, in the release and here.
INTERNALS = """
try:
    from yearclass.steps.job import run_step
    from yearclass.steps.tuning.case import Case
    from yearclass.steps.tuning.methods import tune
except ImportError:
    from yearclass.analysis.assessment.case import Case
    from yearclass.analysis.assessment.methods.registry import tune
    from yearclass.pipeline.job import run_step
"""
ONE_FIT = f"""{INTERNALS}
import statistics, timeit
from yearclass.inputs.load import load_stock
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.data import Data

loaded = load_stock(Data(path={str(PLAICE)!r}), (2, 6), Notes()).stock
fit = lambda: tune(Case(loaded, Cohort(), Tuning(method="xsa")), Notes())
print(1000 * statistics.median(timeit.repeat(fit, number=1, repeat=30)))
"""
REPORT = f"{INTERNALS}\nrun_step('report')"


def environment(checkout):
    return os.environ | {"PYTHONPATH": str(checkout / "src"), "OPENBLAS_NUM_THREADS": "1"}


def python(checkout, *arguments):
    return subprocess.run([sys.executable, *arguments], env=environment(checkout), check=True, capture_output=True)


def seconds_to_run(checkout, project, *options):
    start = time.perf_counter()
    python(checkout, "-m", "yearclass", "run", project, "--cores", "2", *options)
    return time.perf_counter() - start


def plaice(checkout, scratch):
    project = Path(tempfile.mkdtemp(dir=scratch))
    python(checkout, "-m", "yearclass", "init", project, "--from", PLAICE)
    (project / "config/config.yaml").write_text(EMBEDDED)
    return project


def change_forecast(project):
    file = project / "config/stocks/ple4.yaml"
    settings = yaml.safe_load(file.read_text(encoding="utf-8"))
    settings["forecast"]["average_years"] += 1
    file.write_text(yaml.safe_dump(settings), encoding="utf-8")


def long_stock(scratch):
    """A simulated stock of 350 years."""
    random = np.random.default_rng(1)
    with mock.patch.object(truth, "YEARS", np.arange(1670, 2020)):
        stock = truth.simulate()
        for *_, values in stock.fleets.values():
            values *= random.lognormal(0, 0.2, values.shape)
        project = truth.project(Path(tempfile.mkdtemp(dir=scratch)), stock)
    (project / "config/config.yaml").write_text(EMBEDDED)
    return project


def megabytes_to_report(checkout, project):
    """The peak of the resident memory of the job and all that it starts, together."""
    seconds_to_run(checkout, project, "--until", "pages")
    job, peak = psutil.Popen([sys.executable, "-c", REPORT], cwd=project, env=environment(checkout)), 0
    while job.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(process.memory_info().rss for process in (job, *job.children(recursive=True))))
        time.sleep(0.02)
    assert job.returncode == 0
    return peak / 1e6


def main(scratch):
    release = scratch / "release"
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, release], check=True)
    subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=release, check=True)
    checkouts = (release, ROOT)
    for checkout in checkouts:
        compileall.compile_dir(checkout / "src", quiet=1)

    measured = defaultdict(lambda: defaultdict(list))
    for _ in range(ROUNDS):
        for checkout in checkouts:
            project = plaice(checkout, scratch)
            measured["raw files to the site, s"][checkout].append(seconds_to_run(checkout, project))
            measured["nothing to do, s"][checkout].append(seconds_to_run(checkout, project))
            change_forecast(project)
            measured["a changed forecast setting, s"][checkout].append(seconds_to_run(checkout, project))
            measured["one XSA fit, ms"][checkout].append(float(python(checkout, "-c", ONE_FIT).stdout))
    for checkout in checkouts:
        measured["the report at 350 years, MB"][checkout].append(megabytes_to_report(checkout, long_stock(scratch)))
    for task, runs in measured.items():
        before, now = (statistics.median(runs[checkout]) for checkout in checkouts)
        print(f"{task}: {now:.1f}, against {before:.1f} at {RELEASE}; ratio {now / before:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
