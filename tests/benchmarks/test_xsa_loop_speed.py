"""`make benchmark`: one rule on plaice, with XSA refitted in each of 20 years of 1 000 replicates."""

import contextlib
import resource
import subprocess
import sys

import pytest
from support import QUICK, run_steps, shared, write_settings

from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.settings.project import load_project

pytestmark = pytest.mark.shared

JOB = """
import resource, sys
from yearclass.pipeline.job import run_step, tune_memory
tune_memory()
run_step("closed_loop", "fish", part=int(sys.argv[1]) if sys.argv[1:] else None)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def cpu_of_children():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_every_job():
    """The most memory that any took."""
    parts = Plan(load_project()).parts(Job("closed_loop", "fish"))
    jobs = [[str(part)] for part in range(len(parts))] + [[]]
    return max(int(subprocess.check_output([sys.executable, "-c", JOB, *job]).split()[-1]) for job in jobs)


def test_one_rule_with_xsa_on_plaice(benchmark, capsys, tmp_path):
    """Each job of the step in turn, from starting Python to the written files."""
    settings = {"data": {"path": str(shared("stocks/ple4"))}, "closed_loop": {"catch_error": 0.1}, **QUICK}
    write_settings(tmp_path, settings)
    for step in ("advice", "diagnostics"):
        results = run_steps(tmp_path, step)
    before = cpu_of_children()
    with contextlib.chdir(tmp_path):
        megabytes = benchmark.pedantic(run_every_job)
    seconds = cpu_of_children() - before
    with capsys.disabled():
        print(f"\nXSA in the loop on plaice: {seconds:.0f} s of CPU, in {megabytes} MB")
    assert results.closed_loop.tables.performance["failed"].max() == 0
    assert seconds < 90
    assert megabytes < 1024
