"""Each catch's risk of leaving SSB below Blim."""

import numpy as np
import pytest
from support import all_notes, example_project, run_steps


def test_the_largest_safe_catch_has_a_risk_of_five_per_cent(full):
    scenarios = full.advice.scenarios.set_index("scenario")
    risk = scenarios["probability_below_blim"]
    assert scenarios.loc["safe", "catch"] == pytest.approx(full.advice.headline.largest_catch, rel=1e-8)
    assert risk["safe"] == 0.05
    assert risk["blim"] == pytest.approx(0.5, abs=0.2)
    assert (np.diff(scenarios.sort_values("catch", kind="stable")["probability_below_blim"]) >= 0).all()


def test_the_bootstrap_widens_the_risk(full, tmp_path):
    def width(results):
        status_quo = results.risk.multipliers.iloc[10]
        return status_quo["ssb_high"] - status_quo["ssb_low"]

    without = run_steps(example_project(tmp_path), "risk")
    assert width(full) > 1.3 * width(without)
    assert "future recruitment only" in all_notes(without, "warning")
    assert "future recruitment only" not in all_notes(full)


def test_a_catch_beyond_some_futures_is_counted(tmp_path):
    results = run_steps(example_project(tmp_path, advice={"scenarios": [{"catch": 1e6}]}), "advice")
    assert 20 < results.advice.scenarios.set_index("scenario").loc["own_1", "capped"] < 180
