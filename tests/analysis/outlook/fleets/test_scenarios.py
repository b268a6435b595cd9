"""The scenarios that docs/methods/gears.md shows, on the example."""

import numpy as np
import pytest
from studying import shown_in_docs
from support import example_project, run_steps


@pytest.fixture(scope="module")
def scenarios(tmp_path_factory):
    settings = {"gears": {"Trawl": {}, "Gillnet": {}}, **shown_in_docs("gears.md")[0]}
    results = run_steps(example_project(tmp_path_factory.mktemp("gears"), **settings), "fleets", reuse=True)
    table = results.fleets.gears.scenarios
    return {names: rows.set_index("year") for names, rows in table.groupby(["scenario", "gear"])}


@pytest.fixture
def base(scenarios):
    return scenarios["base", "Trawl"]


def test_a_path_of_effort(scenarios, base):
    expected = base["effort"].to_numpy() * np.interp(base.index, [2026, 2028], [1, 0.5])
    assert scenarios["Less trawling", "Trawl"]["effort"].to_numpy() == pytest.approx(expected)


def test_a_gear_that_stops_leaves_more_for_the_other(scenarios, base):
    assert (scenarios["No gillnets", "Gillnet"].loc[2015:, "catch"] == 0).all()
    gain = scenarios["No gillnets", "Trawl"]["catch"] - base["catch"]
    assert (np.sign(gain) == (base.index >= 2015)).all()


def test_a_minimum_age_gives_larger_fish(scenarios, base):
    assert (scenarios["Minimum age", "Trawl"]["mean_weight"] > base["mean_weight"]).loc[2026:].all()


def test_a_closure_displaces_effort_and_costs_catch_at_first(scenarios, base):
    closure = scenarios["Winter closure", "Trawl"]
    assert closure["effort"].to_numpy() == pytest.approx(base["effort"].to_numpy())
    assert closure.loc[2026, "catch"] < base.loc[2026, "catch"]


def test_quotas_are_taken_exactly(scenarios):
    assert scenarios["Quotas", "Trawl"].loc[2027:, "catch"].to_numpy() == pytest.approx(15_000)
    assert scenarios["Quotas", "Gillnet"].loc[2027:, "effort"].to_numpy() == pytest.approx(10)


def test_a_failed_year_class_lowers_the_catch_but_not_the_equilibrium(scenarios, base):
    failed = scenarios["Failed year class", "Trawl"]
    assert (failed["catch"] < base["catch"]).loc[2026:].all()
    assert failed["equilibrium_catch"].to_numpy() == pytest.approx(base["equilibrium_catch"].to_numpy())
