"""The stochastic forecast on one core. docs/methods/stochastic-forecast.md holds the figures."""

import time

import pytest
import sam_cases
from support import QUICK, run_steps, write_settings

from yearclass.analysis.advice.catch_advice import advise
from yearclass.inputs.supplements.history import History

POINTS = {
    "whb-2025": {"blim": 1_500_000, "bpa": 2_250_000, "fmsy": 0.32},
    "cod-ns-2021": {"blim": 69_841, "bpa": 97_777, "fmsy": 0.28},
}


@pytest.mark.shared
@pytest.mark.parametrize("name", POINTS)
def test_20_scenarios_by_1000_replicates(benchmark, name, tmp_path):
    """The whole step `advice`, with its draws, intervals and risks. Each added scenario needs a search."""
    scenarios = [{"catch_change": change} for change in (-50, -25, -15, 15, 25, 50)]
    settings = {"forecast": {"stochastic": True}, "risk": {"replicates": 1000}, "advice": {"scenarios": scenarios}}
    write_settings(tmp_path, sam_cases.settings_of(name) | QUICK | settings | {"reference_points": POINTS[name]})
    results = run_steps(tmp_path)
    earlier = results.assessed_stock, results.assessment, results.bootstrap, results.equilibrium, results.forecast

    def table():
        start = time.process_time()
        advice = advise(*earlier, results.risk, History({}), results.settings("advice"))
        return len(advice.scenarios), time.process_time() - start

    count, seconds = benchmark(table)
    benchmark.extra_info["cpu_seconds"] = seconds
    print(f"\n{name}: {count} scenarios in {seconds:.2f} s of CPU")
    assert count >= 20
    assert seconds < 2
