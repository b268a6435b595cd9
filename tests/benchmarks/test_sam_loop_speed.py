"""One rule with SAM in the loop, on North Sea cod, and what its shortened search costs in accuracy."""

import resource
import time
from functools import partial
from unittest import mock

import numpy as np
import pytest
from sam_futures import cod_loop_settings, simulator_for

from yearclass.analysis.risk.closed_loop.trials import Trial
from yearclass.models.closed_loop.loop import Run
from yearclass.models.state_space.updates import Updater

pytestmark = pytest.mark.shared

REPLICATES = 1000


@pytest.fixture(scope="module")
def simulator():
    return simulator_for(cod_loop_settings([(0.38, 170_000)]))


def run_of(simulator, replicates):
    trial = Trial(simulator.rules["0.38"], "full")
    return Run.joined([simulator.run(trial, batch, None) for batch in trial.batches(replicates)])


def test_one_rule_for_20_years(benchmark, capsys, simulator):
    start = time.process_time()
    run = benchmark.pedantic(run_of, (simulator, REPLICATES), rounds=1)
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    assert run.failed.mean() < 0.001
    with capsys.disabled():
        print(f"\n{seconds:.0f} s of CPU, and {peak / 1e3:.0f} MB at the peak")


def test_the_error_of_stopping_early(capsys, simulator):
    """Beside a loop whose every search goes on to the gradient of a real fit."""
    quick = run_of(simulator, 25)
    with mock.patch("yearclass.analysis.risk.closed_loop.refits.state_space.Updater", partial(Updater, sure_gain=0.0)):
        exact = run_of(simulator, 25)
    for name in ("estimated_ssb", "tac", "ssb", "fbar"):
        errors = 100 * np.log(getattr(quick, name) / getattr(exact, name))[1:-1]
        assert np.abs(errors).max() < 0.5
        with capsys.disabled():
            print(
                f"\n{name}: {np.sqrt(np.mean(errors**2)):.3f}% on average, {np.abs(errors).max():.3f}% at most", end=""
            )
