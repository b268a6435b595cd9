"""The closed loop without an assessment in it: one rule, and a grid of 450 cells. Both have 1 000 replicates."""

import numpy as np
import pytest
from support import shared

import yearclass as yc

pytestmark = pytest.mark.shared

SHORTCUT = {"estimator": "shortcut", "shortcut": {"sd": 0.11, "autocorrelation": 0.25}, "replicates": 1000, "years": 20}
RULE = {"target_f": 0.38, "trigger": 170_000, "below_blim": "ignore"}


@pytest.fixture(scope="module")
def advice():
    fit = yc.assess(yc.read_stock(shared("stocks/nscod"), fbar_ages=(2, 4)), method="xsa")
    return yc.advise(fit, reference_points={"blim": 107_000, "fmsy": 0.31}, long_term=None, collapse=None)


@pytest.mark.parametrize("count", [1, 11])
def test_rules_by_the_shortcut(benchmark, advice, count):
    """The two differ by ten rules, each under `shortcut` and `perfect`. The rest is drawing the true stocks."""
    rules = {str(number): RULE | {"target_f": 0.3 + number / 100} for number in range(count)}
    loop = benchmark.pedantic(yc.evaluate_rules, (advice, rules), SHORTCUT, rounds=3)
    assert len(loop.estimators) == 2 * count


def test_a_grid_of_450_cells(benchmark, advice):
    grid = {"target_f": np.linspace(0.1, 0.54, 45), "trigger": np.linspace(110_000, 200_000, 10)}
    loop = benchmark.pedantic(yc.evaluate_rules, (advice, {"agreed": RULE}), SHORTCUT | {"grid": grid}, rounds=1)
    assert len(loop.grid) == 450
