"""The medium term under the advice rule, and under fixed Fs and catches."""

import numpy as np
import pytest
import truth
from support import run_steps


def test_a_stock_without_noise_has_futures_equal_to_its_forecast(tmp_path):
    stock = truth.simulate(recruitment_sd=0)
    settings = {
        "tuning": {"method": "adapt"},
        "reference_points": {"blim": 20_000, "fmsy": 0.2},
        "strategies": {"fixed": [{"f": 0.3}], "years": 6},
    }
    results = run_steps(truth.project(tmp_path, stock, **settings), "strategies")
    fans = results.strategies.fans.set_index("strategy")
    fixed, rule = fans.loc["fixed_1"], fans.loc["rule"]
    years = results.forecast.future.follow([0.3] * 6)
    for side in ("p05", "p95"):
        assert fixed[f"ssb_{side}"].tolist() == pytest.approx([year.ssb for year in years], rel=1e-4)
        assert fixed[f"catch_{side}"].tolist() == pytest.approx([year.catch for year in years], rel=1e-4)
    assert rule["catch_p50"].iloc[1] == pytest.approx(results.advice.headline.catch)
    assert np.log(rule["fbar_p95"] / rule["fbar_p05"]).iloc[-1] == pytest.approx(2 * 1.645 * 0.234, rel=0.2)


def test_strategies_meet_the_same_futures_and_count_those_that_fall_short(full):
    rule, first, second, closed, greedy = full.strategies.summary.drop(columns="strategy").to_dict("records")
    assert first == second
    assert (closed["mean_catch"], closed["prob2"], rule["capped"]) == (0, 0, 0)
    assert greedy["capped"] > 150
    assert greedy["mean_catch"] < 60_000
    assert 0 < greedy["prob1"] < greedy["prob3"] <= greedy["prob2"]
