"""`make benchmark`: one rule on plaice, with XSA refitted in each of 20 years of 1 000 replicates."""

import contextlib
import resource
import subprocess
import sys

import pytest
from support import QUICK, run_steps, shared, write_settings

pytestmark = pytest.mark.shared

JOB = """
import resource
from yearclass.pipeline.job import run_step, tune_memory
tune_memory()
run_step("closed_loop", "fish")
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def cpu_of_children():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def test_one_rule_with_xsa_on_plaice(benchmark, capsys, tmp_path):
    """The whole step in one process, from starting Python to the written files."""
    settings = {"data": {"path": str(shared("stocks/ple4"))}, "closed_loop": {"catch_error": 0.1}, **QUICK}
    write_settings(tmp_path, settings)
    for step in ("advice", "diagnostics"):
        results = run_steps(tmp_path, step)
    before = cpu_of_children()
    with contextlib.chdir(tmp_path):
        printed = benchmark.pedantic(subprocess.check_output, ([sys.executable, "-c", JOB],))
    seconds, megabytes = cpu_of_children() - before, int(printed.split()[-1])
    with capsys.disabled():
        print(f"\nXSA in the loop on plaice: {seconds:.0f} s of CPU, in {megabytes} MB")
    assert results.closed_loop.tables.performance["failed"].max() == 0
    assert seconds < 90
    assert megabytes < 1024
