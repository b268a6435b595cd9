"""The step on the simulated example: its first advice, its random numbers, its grid and its refusals."""

import pandas as pd
import pytest
from support import EXAMPLE, QUICK, merged, shared

import yearclass as yc

POINTS = {"blim": 40_000, "msy_btrigger": 90_000, "fmsy": 0.3, "fpa": 0.4}
TAC = {"history": {2026: {"tac": 34_000}}}
CHEAP = {"estimator": "shortcut", "shortcut": {"sd": 0.2, "autocorrelation": 0.4}, "replicates": 25, "years": 6}
FAILURE = {"recruitment_failure": {"years": 2, "factor": 0.25}}
SORTED = {
    "growth": {"k": 0.24, "t0": -0.4, "linf": 70},
    "gears": {"all": {"mesh": 100, "l50": 36, "selection_range": 12, "minimum_size": 33}},
    "forecast": {"discard_survival": 0.4, "gears": {"all": {"mesh": 110, "minimum_size": 45}}},
}


@pytest.fixture(scope="module")
def fit():
    return yc.assess(yc.read_stock(EXAMPLE, fbar_ages=(3, 6), plus_group=10, years=(2008, None)), method="xsa")


def advise(fit, **sections):
    no_diagnostics = {"diagnostics": {"peels": 0}}
    base = {"bootstrap": {"replicates": 0}, "reference_points": POINTS, "advice": TAC, **QUICK, **no_diagnostics}
    base["risk"] = {"replicates": 100}
    return yc.advise(fit, **merged(base, sections))


@pytest.fixture(scope="module")
def advice(fit):
    return advise(fit)


@pytest.mark.slow
@pytest.mark.parametrize(
    "sections",
    [
        {},
        {"advice": {"rule": "plan", "plan": {"target_f": 0.5, "trigger": 50_000, "max_change": 10}}},
        {"advice": {"rule": "precautionary"}, "reference_points": {"bpa": 90_000}},
        {"reference_points": {"blim": 90_000, "bpa": 90_000}, "forecast": {"status_quo": "last_year"}},
        {"advice": {"tac_applies_to": "landings"}, "forecast": {"interim": {"basis": "tac"}, "discard_survival": 0.5}},
        {"forecast": {"interim": {"basis": "none"}, "recruitment": {"years": [2010, 2024]}}},
        {"forecast": {"interim": {"basis": "f", "value": 0.2}, "recruitment": {"method": "curve", "replace_last": 2}}},
        {"forecast": {"recruitment": {"method": "index", "index": "Recruit index"}, "selectivity_years": [2022, 2024]}},
        {"gears": {"Trawl": {}, "Gillnet": {"by_catch": True}}, "forecast": {"gears": {"Trawl": {"multiplier": 0.5}}}},
        {"forecast": {"stochastic": True}},
        {**SORTED, "advice": {"tac_applies_to": "landings"}},
    ],
    ids=str,
)
def test_the_first_advice_under_full_is_the_sheets(fit, sections):
    advice = advise(fit, **sections)
    loop = yc.evaluate_rules(advice, replicates=10, years=2)
    part = sections.get("advice", {}).get("tac_applies_to", "catch")
    tacs = loop.trajectories.loc["base", "advice", "tac"]
    assert tacs.loc[advice.year].tolist() == pytest.approx([advice.scenarios[part]["advice"]] * 5, rel=1e-9)
    assert tacs["p05"].iloc[-1] < tacs["p95"].iloc[-1]
    assert loop.performance["failed"].max() == 0


def test_the_true_stock_keeps_discarding_under_a_new_minimum_size(fit):
    """With a TAC on the landings, the true catch over the TAC tells how much is thrown back."""
    advice = advise(fit, **SORTED, advice={"tac_applies_to": "landings"}, reference_points={"msy_btrigger": 50_000})
    at_todays_size = advise(fit, advice={"tac_applies_to": "landings"}).scenarios.loc["advice"]
    loop = yc.evaluate_rules(advice, **CHEAP | {"estimator": "perfect"})
    medians = loop.trajectories["p50"]["base", "advice"]
    raised = (medians["catch"] / medians["tac"]).loc[advice.year :]
    assert raised.iloc[0] == pytest.approx(advice.catch / advice.scenarios["landings"]["advice"], rel=0.05)
    assert raised.min() > 1.1 * at_todays_size["catch"] / at_todays_size["landings"]
    # Once the mean F at age is of the new gears alone, the forecasts meet the target again.
    assert medians["fbar"].iloc[-2:].tolist() == pytest.approx([0.3, 0.3], rel=0.1)


def test_a_shortcut_without_error_is_perfect(advice):
    shortcut = yc.evaluate_rules(advice, **CHEAP | {"years": 3, "shortcut": {"sd": 0}})
    perfect = yc.evaluate_rules(advice, **CHEAP | {"years": 3, "estimator": "perfect"})
    pd.testing.assert_frame_equal(shortcut.trajectories, perfect.trajectories, check_exact=True)


def test_the_shortcut_has_the_error_that_it_is_given(advice):
    error = {"sd": 0.2, "bias": 0.1}
    loop = yc.evaluate_rules(advice, **CHEAP | {"replicates": 100, "years": 10, "shortcut": error})
    seen = loop.trajectories.loc["base", "advice", "ssb_error"].mean()
    assert seen[["p05", "p50", "p95"]].tolist() == pytest.approx([0.795, 1.105, 1.536], rel=0.03)


def test_more_rules_scenarios_and_years_change_no_other_result(advice):
    alone = yc.evaluate_rules(advice, **CHEAP | {"years": 3}).trajectories
    rules = {"other": {"kind": "rb", "index": "Autumn survey"}, "advice": {}}
    among = yc.evaluate_rules(advice, rules, **CHEAP | {"years": 4, "robustness": {"failure": FAILURE}}).trajectories
    pd.testing.assert_frame_equal(among.loc[alone.index], alone, check_exact=True)


def test_a_scenario_that_the_shortcut_cannot_feel_is_warned_of(advice):
    loop = yc.evaluate_rules(advice, **CHEAP | {"years": 1, "robustness": "standard"})
    unseen = "on higher_m, lower_m, rising_catchability, unreported_catch and survey_year_effects do not show"
    assert any(unseen in note.text for note in loop.notes.of("warning"))


def test_each_scenario_moves_the_true_stock_its_own_way(advice):
    scenarios = {
        "failure": FAILURE,
        "unreported": {"unreported_catch": 20},
        "higher_m": {"natural_mortality": 1.5},
        "rising": {"catchability_trend": 10},
        "year_effects": {"survey_year_sd": 1},
        "own_blim": {"blim": 1e7},
    }
    rules = {"trend": {"kind": "index_trend", "index": "Autumn survey"}}
    loop = yc.evaluate_rules(advice, rules, **CHEAP | {"robustness": scenarios})
    medians = loop.trajectories["p50"].xs("trend", level="rule").unstack("scenario")
    relative = medians.div(medians["base"], axis=0)
    assert relative["failure"]["recruitment"].loc[2026:2028].tolist() == pytest.approx([1, 0.25, 0.25], rel=0.02)
    assert relative["unreported"]["catch"][2027] == pytest.approx(1.2)
    assert relative["higher_m"]["ssb"][2028] < 0.9
    assert relative["rising"]["tac"][2030] > 1.15
    assert relative["year_effects"]["tac"][2029] != 1
    assert loop.performance["prob1"]["own_blim"].min() == 1
    assert not any("do not show that a rule is robust" in note.text for note in loop.notes)


def test_a_users_function_meets_the_same_futures(advice):
    def constant_f(known):
        return known.forecast.advice_year(0.3).catch

    loop = yc.evaluate_rules(advice, {"mine": constant_f, "same": {"target_f": 0.3, "below_blim": "ignore"}}, **CHEAP)
    base = loop.trajectories.loc["base"]
    pd.testing.assert_frame_equal(base.loc["mine"], base.loc["same"])
    with pytest.raises(yc.InputError, match="The rule `mine` must return tonnes"):
        yc.evaluate_rules(advice, {"mine": lambda known: -1.0}, **CHEAP)
    with pytest.raises(
        yc.InputError, match="`mine` asks for the index of Trawls, but the fleets that go on are: Trawl;"
    ):
        yc.evaluate_rules(advice, {"mine": lambda known: known.index("Trawls")[:, -1]}, **CHEAP)


def test_full_follows_the_boundary_down_from_a_shortcut_that_flatters(advice):
    grid = {"target_f": [0.1, 0.3, 0.5, 0.7, 0.9], "trigger": [0]}
    rules = {"plan": {"target_f": 0.3, "below_blim": "ignore"}}
    loop = yc.evaluate_rules(advice, rules, replicates=10, years=5, grid=grid, shortcut={"sd": 0, "bias": -1})
    scanned, confirmed = loop.grid.loc["shortcut", 0], loop.grid.loc["full", 0]
    assert (scanned["prob3"] == 0).all()
    safe = confirmed[confirmed["prob3"] <= 0.05]
    assert round(safe.index.max() + 0.2, 1) in confirmed.index.difference(safe.index)
    assert confirmed.index[confirmed["verdict"] == "best"].tolist() == [safe["catch"].idxmax()]
    assert loop.performance["catch"]["base", "grid_best", "short"] == safe["catch"].max()


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ({"rules": {"a": {"target_F": 0.3}}}, "target_f"),
        ({"rules": {"a": {"trigger": 100}}}, "needs target_f"),
        ({"rules": {"a": {"catch": 100, "max_cut": 20}}}, "has max_cut"),
        ({"rules": {"a": {"index": "Trawl"}}}, "needs a `kind`"),
        ({"rules": {"a": {"kind": "rb", "index": "Trawls"}}}, "are: Trawl; Gillnet"),
        ({"rules": {"closed": {}}}, "Rename it"),
        ({"chosen": "best"}, "Choose advice"),
        ({"lags": {"Trawls": 0}}, "names Trawls"),
        ({"robustness": {"late": {"recruitment_years": [2023, 2025]}}}, "holds 3 years"),
        ({"estimator": "shortcut"}, "closed_loop.shortcut.sd` is needed"),
    ],
)
def test_settings_that_cannot_work_are_refused(advice, keys, problem):
    with pytest.raises(yc.InputError, match=problem):
        yc.evaluate_rules(advice, **keys)


def test_a_grid_with_no_safe_cell_says_that_the_scenarios_went_untried(advice):
    keys = {"grid": {"target_f": [3], "trigger": [0]}, "chosen": "grid_best", "robustness": {"m": {"blim": 1}}}
    rules = {"plan": {"target_f": 0.3, "below_blim": "ignore"}}
    loop = yc.evaluate_rules(advice, rules, **CHEAP | keys | {"years": 3})
    assert loop.performance.loc["m"].index.unique("rule").tolist() == ["closed"]
    assert any("only a closed fishery was tried" in note.text for note in loop.notes.of("warning"))


def test_a_rule_that_multiplies_a_tac_of_0_is_warned_of(fit):
    closed = advise(fit, advice={"history": {2026: {"tac": 0}}})
    rules = {"trend": {"kind": "rb", "index": "Trawl"}, "rate": {"kind": "chr", "index": "Trawl", "harvest_rate": 1}}
    loop = yc.evaluate_rules(closed, rules, **CHEAP | {"years": 2})
    assert (loop.details["closed"]["base", :, "short"][["trend", "rate"]]).tolist() == [1, 0]
    assert any("never opens under trend, where" in note.text for note in loop.notes.of("warning"))


@pytest.mark.shared
@pytest.mark.parametrize(("first_year", "warns"), [(None, True), (1998, False)])
def test_a_return_to_cods_old_recruitment_is_warned_of(first_year, warns):
    cod = yc.assess(yc.read_stock(shared("stocks/nscod"), fbar_ages=(2, 4)), method="xsa")
    points = {"blim": 107_000, "fmsy": 0.31}
    sections = {"bootstrap": {"replicates": 0}, "stock_recruit": {"years": [first_year, None]}, **QUICK}
    advice = yc.advise(cod, reference_points=points, **sections)
    notes = yc.evaluate_rules(advice, estimator="perfect", replicates=10, years=1).notes
    assert any(note.setting == "stock_recruit.years" and note.severity == "high" for note in notes) == warns
