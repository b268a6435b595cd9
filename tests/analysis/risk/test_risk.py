"""Risk in the advice, the medium term, and the stochastic reference points."""

import numpy as np
import pytest
import truth
from support import all_notes, example_project, run_steps

from yearclass.errors import InputError
from yearclass.legacy.store import split
from yearclass.legacy.stored_forecast import read_forecast

SHORT = {"years": 60}


def by_name(results):
    return {row["scenario"]: row for row in results.rows("advice/scenarios.csv")}


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    fixed = [{"f": 0.3}, {"f": 0.3}, {"f": 0}, {"catch": 60_000}]
    settings = {"bootstrap": {"replicates": 100}, "long_term": SHORT, "collapse": {}, "strategies": {"fixed": fixed}}
    return run_steps(example_project(tmp_path_factory.mktemp("full"), **settings), "pages")


def test_the_simulation_sets_the_default_points(full):
    simulated, points = full.points("simulation/reference_points.csv"), full.points("risk/reference_points.csv")
    assert {
        name: simulated[name] for name in ("fmsy", "fmsy_lower", "fmsy_upper", "fp05", "flim")
    }.items() < points.items()
    assert points["fpa"] == min(points["fp05"], points["flim"])
    assert "stands in for Fmsy" not in all_notes(full)


def test_fmsy_is_capped_at_fp05_and_given_points_win(tmp_path):
    results = run_steps(
        example_project(tmp_path, long_term=SHORT, reference_points={"blim": 95_000, "bpa": 96_000, "flim": 0.7}),
        "risk",
    )
    simulated, points = results.points("simulation/reference_points.csv"), results.points("risk/reference_points.csv")
    assert points["fmsy"] == points["fmsy_upper"] == points["fp05"] < simulated["fmsy"]
    assert points["flim"] == 0.7


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"long_term": SHORT, "stock_recruit": {"years": [2015, None]}}, "needs 15 stock-recruit pairs"),
        ({"long_term": SHORT, "reference_points": {"blim": 450_000}}, "however low F is"),
        ({"long_term": SHORT | {"highest_f": 0.2}}, "no clear peak for F up to 0.20"),
        ({"long_term": SHORT, "equilibrium": {"last_age": "annual"}}, "cannot end the last age"),
    ],
)
def test_without_support_f01_stands_in_and_the_reason_is_given(tmp_path, settings, reason):
    results = run_steps(example_project(tmp_path / "default", **settings), "risk")
    assert "F0.1" in {row["point"]: row["basis"] for row in results.rows("risk/reference_points.csv")}["fmsy"]
    assert reason in all_notes(results, "warning")
    settings = settings | {"reference_points": settings.get("reference_points", {}) | {"fmsy": "simulation"}}
    with pytest.raises(InputError, match=f"is simulation, but .*{reason}"):
        run_steps(example_project(tmp_path / "asked", **settings), "risk")


def test_the_largest_safe_catch_has_a_risk_of_five_per_cent(full):
    rows, advice = by_name(full), full.json("advice/advice.json")
    assert rows["safe"]["catch"] == pytest.approx(advice["largest_catch"], rel=1e-8)
    assert rows["safe"]["probability_below_blim"] == 0.05
    assert rows["blim"]["probability_below_blim"] == pytest.approx(0.5, abs=0.2)
    ordered = sorted(rows.values(), key=lambda row: row["catch"])
    assert (np.diff([row["probability_below_blim"] for row in ordered]) >= 0).all()


def test_the_bootstrap_widens_the_risk(full, tmp_path):
    def width(results):
        table = results.table("risk/multipliers.csv")
        return (table["ssb_high"] - table["ssb_low"])[10]

    without = run_steps(example_project(tmp_path), "risk")
    assert width(full) > 1.3 * width(without)
    assert "future recruitment only" in all_notes(without, "warning")
    assert "future recruitment only" not in all_notes(full)


def test_a_stock_without_noise_has_futures_equal_to_its_forecast(tmp_path):
    stock = truth.simulate(recruitment_sd=0)
    settings = {
        "tuning": {"method": "adapt"},
        "reference_points": {"blim": 20_000, "fmsy": 0.2},
        "strategies": {"fixed": [{"f": 0.3}], "years": 6},
    }
    results = run_steps(truth.project(tmp_path, stock, **settings), "strategies")
    fans, years = split(results.table("strategies/fans.csv"), "strategy"), read_forecast(results).follow([0.3] * 6)
    for side in ("p05", "p95"):
        assert fans["fixed_1"][f"ssb_{side}"] == pytest.approx([year.ssb for year in years], rel=1e-4)
        assert fans["fixed_1"][f"catch_{side}"] == pytest.approx([year.catch for year in years], rel=1e-4)
    assert fans["rule"]["catch_p50"][1] == pytest.approx(results.json("advice/advice.json")["catch"])
    assert np.log(fans["rule"]["fbar_p95"][-1] / fans["rule"]["fbar_p05"][-1]) == pytest.approx(
        2 * 1.645 * 0.234, rel=0.2
    )


def test_strategies_meet_the_same_futures_and_count_those_that_fall_short(full):
    rule, first, second, closed, greedy = full.rows("strategies/summary.csv")
    assert first | {"strategy": ""} == second | {"strategy": ""}
    assert (closed["mean_catch"], closed["prob2"], rule["capped"]) == (0, 0, 0)
    assert greedy["capped"] > 150
    assert greedy["mean_catch"] < 60_000
    assert 0 < greedy["prob1"] < greedy["prob3"] <= greedy["prob2"]


def test_a_catch_beyond_some_futures_is_counted(tmp_path):
    results = run_steps(example_project(tmp_path, advice={"scenarios": [{"catch": 1e6}]}), "advice")
    assert 20 < by_name(results)["own_1"]["capped"] < 180


def test_an_assessed_stock_collapses_near_its_crash_f(full):
    """The trial's curve is the mean recruitment, so it lasts a little longer than the equilibrium's median one."""
    critical = (
        full.table("simulation/critical.csv")["critical_effort"][0]
        * full.json("equilibrium/equilibrium.json")["recent_fbar"]
    )
    crash = {row["model"]: row["fcrash"] for row in full.rows("equilibrium/msy.csv")}["segreg"]
    assert crash < critical < 1.1 * crash
    probability = split(split(full.table("simulation/collapse.csv"), "case")["both"], "years")[50]["probability"]
    assert (probability[0], probability[-1]) == (0, 1)
    assert "in 0% of the runs" in (full.folder.parent / "quarto/fish/collapse.qmd").read_text(encoding="utf-8")
