"""Loops without noise, whose answers were worked out apart from this code. They come to rest within 45 years."""

import numpy as np
import pytest
import steady_stock
from looping import simulator_of
from support import run_steps

from yearclass.analysis.risk.closed_loop.evaluation import Evaluation
from yearclass.analysis.risk.closed_loop.trials import Trial

CASES = {
    "as stated": ({}, "plan", [0.3, 0.3, 0.3], (0.3, 5710.182, 1605.906)),
    "trigger": (
        {"closed_loop": {"rules": {"plan": {"trigger": 6000}}}},
        "plan",
        [0.176883, 0.230110, 0.268408],
        (0.291974, 5839.476, 1598.391),
    ),
    "interim year at the F before": (
        {"forecast": {"interim": {"basis": "status_quo_f"}, "status_quo": "last_year"}},
        "plan",
        [0.3, 0.257687, 0.289915],
        (0.3, 5710.182, 1605.906),
    ),
    "seen too high": (
        {"closed_loop": {"estimator": "shortcut", "shortcut": {"sd": 0, "bias": float(np.log(1.2))}}},
        "plan",
        [0.400221, 0.393677, 0.393783],
        (0.394852, 4473.905, 1658.507),
    ),
    "catch over the TAC": (
        {"first_tac": steady_stock.TONNES / 1.1, "closed_loop": {"implementation": {"bias": 1.1}}},
        "plan",
        [0.349067, 0.344367, 0.344546],
        (0.345180, 5061.071, 1638.163),
    ),
    "closed": ({"closed_loop": {"years": 80}}, "closed", [0, 0, 0], (0, 18629.637, 0)),
}


@pytest.mark.parametrize(("settings", "rule", "first_fs", "last"), CASES.values(), ids=CASES)
def test_the_first_years_and_the_equilibrium(tmp_path, monkeypatch, settings, rule, first_fs, last):
    monkeypatch.chdir(tmp_path)
    simulator = simulator_of(steady_stock.settings_of(tmp_path, **settings))
    shortcut = Evaluation(simulator, lambda: None, {}).shortcut
    run = simulator.run(
        Trial(simulator.rules[rule], simulator.settings.estimator), range(1), shortcut and shortcut.error
    )
    assert run.fbar[0, 0] == pytest.approx(0.5, rel=1e-9)
    assert run.fbar[1:4, 0] == pytest.approx(first_fs, rel=1e-5)
    assert (run.fbar[-1, 0], run.ssb[-1, 0], run.catch[-1, 0]) == pytest.approx(last, rel=1e-5)


def test_with_no_interim_year_the_last_catch_year_starts_the_loop(tmp_path):
    steady_stock.project(tmp_path, forecast={"interim": {"basis": "none"}}, closed_loop={"years": 3})
    trajectories = run_steps(tmp_path, "closed_loop").closed_loop.tables.trajectories
    fbar = trajectories.set_index(["rule", "quantity", "year"]).sort_index()["p50"]["plan", "fbar"]
    assert fbar.to_dict() == pytest.approx({2020: 0.5, 2021: 0.3, 2022: 0.3, 2023: 0.3}, rel=1e-9)
