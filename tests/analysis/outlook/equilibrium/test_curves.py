"""The equilibrium per recruit, on a stock whose truth is known."""

import numpy as np
import pytest
from known_outlook import GEARS, catch_weight, lifetime, outlook, retained, row, trawl_share
from support import all_notes
from truth import MATURITY, SELECTIVITY, WEIGHTS, simulate

from yearclass.errors import InputError


@pytest.fixture(scope="module")
def stock():
    return simulate()


@pytest.fixture(scope="module")
def equilibrium(tmp_path_factory, stock):
    components = {
        "Females": {"share": 3},
        "Males": {"share": 2, "natural_mortality": 0.4, "maturity": 0, "weights": (WEIGHTS / 2).tolist()},
    }
    settings = {
        "fecundity": (1e5 * WEIGHTS).tolist(),
        "female_share": 0.4,
        "components": components,
        "age_multipliers": [2] * 9,
    }
    return outlook(tmp_path_factory.mktemp("equilibrium"), stock, "pages", equilibrium=settings, **GEARS).equilibrium


def test_curves(equilibrium, stock):
    point = row(equilibrium.curve, fbar=0.3)
    f = 0.3 * SELECTIVITY / SELECTIVITY[2:6].mean()
    multiplier, numbers = 0.3 / stock.f[-3:, 2:6].mean(), lifetime(f)
    expected = {
        "multiplier": multiplier,
        "yield_per_effort": catch_weight(numbers, f) / multiplier,
        "tsb_per_recruit": numbers @ WEIGHTS,
        "exploited_per_recruit": numbers @ (WEIGHTS * SELECTIVITY),
        "eggs_per_recruit": 0.4e5 * numbers @ (WEIGHTS * MATURITY),
    }
    assert {name: point[name] for name in expected} == pytest.approx(expected)


def test_rickers_multipliers(equilibrium):
    yields = equilibrium.models.set_index("model")["yield"]
    assert yields["ricker_multiplied"].to_numpy()[:50] == pytest.approx(yields["ricker"].to_numpy()[:100:2])


def test_isopleths(equilibrium, stock):
    now, share = stock.f[-3:].mean(axis=0), trawl_share(stock)
    for table, at, f in (
        (
            equilibrium.first_capture,
            {"multiplier": 2, "first_capture": 3.25},
            2 * now[2:6].mean() * np.array([0, 0, 0.75, 1, 1, 1, 1, 1, 1]),
        ),
        (
            equilibrium.mesh,
            {"multiplier": 0.5, "mesh": 130},
            0.5 * now * (1 - share + share * retained(130) / retained(100)),
        ),
        (equilibrium.gears, {"first_multiplier": 0.5, "second_multiplier": 3}, now * (0.5 * share + 3 * (1 - share))),
    ):
        point = row(table, **at)
        expected = (catch_weight(lifetime(f), f), lifetime(f) @ (WEIGHTS * MATURITY))
        assert (point["yield"], point["ssb"]) == pytest.approx(expected), at
    gears = equilibrium.gears
    assert (gears["first_yield"] + gears["second_yield"]).to_numpy() == pytest.approx(gears["yield"].to_numpy())


def test_components_combine_by_their_shares_of_the_recruits(equilibrium):
    parts = {name: row(curve, fbar=0.3) for name, curve in equilibrium.components.groupby("component")}
    f = 0.3 * SELECTIVITY / SELECTIVITY[2:6].mean()
    males = lifetime(f, np.full(9, 0.4)) * f / (f + 0.4) * (1 - np.exp(-f - 0.4)) @ WEIGHTS / 2
    assert parts["Combined"]["yield"] == pytest.approx(0.6 * catch_weight(lifetime(f), f) + 0.4 * males)
    assert parts["Combined"]["ssb"] == pytest.approx(0.6 * parts["Females"]["ssb"])


def test_a_curve_without_a_maximum_invents_none(tmp_path):
    no_growth = {"overrides": {"catch_weights": 1.0}}
    results = outlook(tmp_path, simulate(), "equilibrium", data=no_growth)
    assert "fmax" not in results.equilibrium.points
    assert "there is no Fmax" in all_notes(results)
    with pytest.raises(InputError, match="this stock has no Fmax"):
        outlook(tmp_path, simulate(), "risk", data=no_growth, reference_points={"fmsy": "fmax"})


def test_catches_summed_to_extinction_are_so_in_the_equilibrium(tmp_path):
    results = outlook(tmp_path, simulate(), data={"plus_group": None}, cohort={"oldest_catch": "to_extinction"})
    assert results.equilibrium.facts.last_age == "extinction"
    assert "its catches are too low for their F" in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"equilibrium": {"fecundity": [1, 2, 3]}}, "has 3 values, but the stock has ages 1-9"),
        ({"growth": {"k": 0.2, "winf": 3000}}, "Give it in kg"),
        ({"growth": {"k": 0.2, "t0": 15}}, "leaves no age with any weight"),
        ({"equilibrium": {"gears": ["Trawl", "Nets"]}}, "needs two different gears. The stock has all"),
        ({"equilibrium": {"components": {"Combined": {"share": 1}}}}, "cannot hold one called Combined"),
    ],
)
def test_settings_that_do_not_suit_the_stock(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        outlook(tmp_path, simulate(), "equilibrium", **settings)
