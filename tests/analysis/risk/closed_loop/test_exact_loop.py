"""Loops without noise, whose answers were worked out apart from this code. They come to rest within 60 years."""

import numpy as np
import pytest
import steady_stock
from support import run_steps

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
    "closed": ({"closed_loop": {"years": 120}}, "closed", [0, 0, 0], (0, 18629.637, 0)),
}


def medians(folder, rule, **settings):
    tables = run_steps(steady_stock.project(folder, **settings), "closed_loop").closed_loop.tables
    trajectories = tables.trajectories
    return trajectories[trajectories["rule"] == rule].pivot(index="year", columns="quantity", values="p50")


@pytest.mark.parametrize(("settings", "rule", "first_fs", "last"), CASES.values(), ids=CASES)
def test_the_first_years_and_the_equilibrium(tmp_path, settings, rule, first_fs, last):
    course = medians(tmp_path, rule, **settings)
    assert course["fbar"].loc[2021] == pytest.approx(0.5, rel=1e-9)
    assert course["fbar"].loc[2022:2024].tolist() == pytest.approx(first_fs, rel=1e-5)
    assert course[["fbar", "ssb", "catch"]].iloc[-1].tolist() == pytest.approx(last, rel=1e-5)


def test_with_no_interim_year_the_last_catch_year_starts_the_loop(tmp_path):
    settings = {"forecast": {"interim": {"basis": "none"}}, "closed_loop": {"years": 3}}
    course = medians(tmp_path, "plan", **settings)
    assert course["fbar"].to_dict() == pytest.approx({2020: 0.5, 2021: 0.3, 2022: 0.3, 2023: 0.3}, rel=1e-9)
