"""Isopleths of the forecast, scenarios with other gears, discards under a new mesh, and value and profit."""

import numpy as np
import pytest
from known_outlook import GEARS, MESH, aged, catch_weight, lifetime, outlook, retained, row, trawl_share
from support import EXAMPLE, QUICK, merged
from truth import MATURITY, WEIGHTS, M, simulate

import yearclass as yc

pytestmark = pytest.mark.slow

PRICES = np.linspace(1, 3, 9)
SORTING = {"growth": {"k": 0.24, "t0": -0.4, "linf": 70}}
SORTING["gears"] = {"Trawl": {"mesh": 100, "l50": 36, "selection_range": 12, "minimum_size": 33}, "Gillnet": {}}
WIDER = {"Trawl": {"mesh": 125, "minimum_size": 38}, "Gillnet": {"multiplier": 1.5}}
MONEY = {"prices": 2, "costs": {"Trawl": 1000, "Gillnet": 500}, "effort": {"Trawl": 20_000, "Gillnet": 4000}}


class Known:
    """The stock in `truth`, on 1 January of the advice year."""

    def __init__(self, folder):
        self.stock = stock = simulate()
        economics = {"prices": PRICES.tolist(), "costs": {"Trawl": 1.2e6, "Nets": 2e6}, "recruits": 1e5}
        scenarios = [{"gears": {"Trawl": {"mesh": 120}, "Nets": {"multiplier": 0.5}}}]
        self.results = outlook(folder, stock, "advice", economics=economics, advice={"scenarios": scenarios}, **GEARS)
        self.f, self.share = stock.f[-3:].mean(axis=0), trawl_share(stock)
        self.recruits = self.results.forecast.assumptions.recruits[0]
        self.numbers = aged(aged(stock.numbers[-1], stock.f[-1], self.recruits), self.f, self.recruits)
        self.costs = 1.2e6 * stock.fleets["Trawl"][1][-3:].mean(), 2e6 * stock.fleets["Nets"][1][-3:].mean()

    def fished(self, trawl, nets, mesh=100):
        return self.f * (trawl * self.share * retained(mesh) / retained(100) + nets * (1 - self.share))

    def outcomes(self, f):
        return {
            "catch": catch_weight(self.numbers, f),
            "ssb": aged(self.numbers, f, self.recruits) @ (WEIGHTS * MATURITY),
            "catch_per_recruit": catch_weight(lifetime(f), f),
            "ssb_per_recruit": lifetime(f) @ (WEIGHTS * MATURITY),
            "value": 1000 * catch_weight(self.numbers * PRICES, f),
            "value_per_recruit": catch_weight(lifetime(f) * PRICES, f),
        }


@pytest.fixture(scope="module")
def known(tmp_path_factory):
    return Known(tmp_path_factory.mktemp("known"))


def test_isopleths_of_the_forecast_match_a_known_stock(known):
    advice = known.results.advice
    first, second = (0.5, 2) if known.results.equilibrium.facts.gears[0] == "Trawl" else (2, 0.5)
    for found, efforts, mesh in (
        (row(advice.mesh.grid, multiplier=1.5, mesh=130), (1.5, 1.5), 130),
        (row(advice.two_gears.grid, first_multiplier=first, second_multiplier=second), (0.5, 2), 100),
        (row(advice.two_gears.grid, first_multiplier=0, second_multiplier=0), (0, 0), 100),
    ):
        expected = known.outcomes(known.fished(*efforts, mesh))
        expected["profit"] = expected["value"] - np.dot(efforts, known.costs)
        assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_a_scenario_holds_a_change_of_gears(known):
    scenario = known.results.advice.scenarios.iloc[-1]
    expected = known.outcomes(known.fished(1, 0.5, 120))
    assert scenario["basis"] == "Trawl (mesh 120 mm), Nets (effort \N{MULTIPLICATION SIGN} 0.5): no other change"
    assert scenario[["catch", "ssb", "value"]].tolist() == pytest.approx(
        [expected[name] for name in ("catch", "ssb", "value")]
    )
    assert scenario["cost"] == pytest.approx(np.dot((1, 0.5), known.costs))


def test_the_f_of_greatest_profit_matches_a_search_by_hand(known):
    multipliers = np.arange(1, 6000) / 1000
    values = np.array([1e8 * catch_weight(lifetime(m * known.f, M) * PRICES, m * known.f) for m in multipliers])
    profits = values - multipliers * sum(known.costs)
    points = known.results.equilibrium.profit.points.set_index(["recruitment", "point"]).loc["constant"]
    assert points["multiplier"]["greatest_profit"] == pytest.approx(multipliers[profits.argmax()], abs=1e-3)
    assert points["profit"]["greatest_profit"] == pytest.approx(profits.max(), rel=1e-5)
    assert points["multiplier"]["greatest_value"] == pytest.approx(multipliers[values.argmax()], abs=1e-3)
    assert points["multiplier"]["break_even"] == pytest.approx(multipliers[profits > 0].max(), abs=1e-3)
    scenarios = known.results.advice.scenarios.set_index("scenario")
    assert scenarios["fbar"]["greatest_profit"] == pytest.approx(points["fbar"]["greatest_profit"])
    by_gear = known.results.advice.gears
    assert by_gear["profit"].sum() == pytest.approx(known.results.advice.headline.profit)


@pytest.fixture(scope="module")
def fit():
    return yc.assess(yc.read_stock(EXAMPLE, fbar_ages=(3, 6), plus_group=10), method="xsa")


def advised(fit, **sections):
    base = {"bootstrap": {"replicates": 0}, "reference_points": {"blim": 70_000, "fmsy": 0.3}, **QUICK, **SORTING}
    return yc.advise(fit, **merged(base, sections))


def results_of(fit, **sections):
    return advised(fit, **sections)._work.results


@pytest.mark.parametrize("stochastic", [False, pytest.param(True, marks=pytest.mark.long)])
def test_a_scenario_with_gears_is_a_whole_run_with_them(fit, stochastic):
    """Its risk too, and whatever gears the forecast itself plans."""
    forecast = {"stochastic": stochastic, "discard_survival": 0.4}
    common = {"economics": MONEY, "reference_points": {"blim": 78_000}}
    planned = results_of(fit, forecast=forecast | {"gears": WIDER}, advice={"scenarios": [{"catch": 38_000}]}, **common)
    scenarios = [{"catch": 38_000}, {"catch": 38_000, "gears": WIDER}]
    other_plan = {"gears": {"Trawl": {"minimum_size": 30}}}
    tried = results_of(fit, forecast=forecast | other_plan, advice={"scenarios": scenarios}, **common)
    columns = ["fbar", "landings", "discards", "ssb", "probability_below_blim", "capped", "value", "cost"]
    expected, (without, found) = (
        planned.advice.scenarios[columns].iloc[-1],
        tried.advice.scenarios[columns].to_numpy()[-2:],
    )
    assert found == pytest.approx(expected.to_numpy())
    assert 0 < found[4] < 1
    assert found[4] != without[4]
    assert planned.advice.gears["discards"].sum() == pytest.approx(planned.advice.headline.discards)
    if stochastic:
        bounds = [results.advice.stochastic.intervals["high"].iloc[-21:].tolist() for results in (planned, tried)]
        assert bounds[0] == pytest.approx(bounds[1])


def test_a_larger_mesh_discards_less_of_each_age_from_the_advice_year_on(fit):
    one_year = {"average_years": 1}
    results = results_of(fit, forecast=one_year | {"gears": {"Trawl": {"mesh": 120}}}, equilibrium=one_year)
    model = results.forecast.future
    today, later = model.biology_in(0).landed_share, model.biology_in(1).landed_share
    assert today == pytest.approx(results.equilibrium.inputs["landed_share"])
    assert later[1] > today[1]
    grid = results.advice.mesh.grid
    assert row(grid, multiplier=1, mesh=120)["discards"] == pytest.approx(results.forecast.multipliers["discards"][10])
    assert grid["landings_per_recruit"].tolist() == pytest.approx(results.equilibrium.mesh["yield"].tolist())


def test_one_price_and_no_cost_give_fmax(fit):
    advice = advised(fit, economics={"prices": 2.5})
    results, points = advice._work.results, advice.profit_points["fbar"]
    today = advice.mesh_isopleths.loc[(100, 1), :], advice.gear_isopleths.loc[(1, 1), :]
    assert [point["value"] for point in today] == pytest.approx([2500 * point["landings"] for point in today])
    assert points["constant", "greatest_value"] == pytest.approx(results.equilibrium.points["fmax"], rel=1e-5)
    scenarios = results.advice.scenarios
    assert scenarios["value"].tolist() == pytest.approx(2500 * scenarios["landings"])
    assert "profit" not in scenarios


def test_a_by_catch_keeps_its_weight_and_has_no_value(fit):
    sections = {"gears": {"Gillnet": {"by_catch": True}}, "economics": {"prices": 2, "costs": 1e7, "effort": 1}}
    results = results_of(fit, advice={"scenarios": [{"f": 0, "gears": {"Trawl": WIDER["Trawl"]}}]}, **sections)
    scenarios = results.advice.scenarios.set_index("scenario")
    assert scenarios["by_catch"]["own_1"] == pytest.approx(scenarios["by_catch"]["zero"])
    assert scenarios.loc["zero", ["value", "cost"]].tolist() == pytest.approx([0, 0], abs=1e-3)


def test_doubtful_costs_and_sizes_are_warned_of(fit):
    economics = {"prices": 2000, "costs": {"Trawl": 1000}, "effort": {"Trawl": 20_000}}
    results = results_of(fit, economics=economics, gears={"Trawl": {"minimum_size": 50}})
    warnings = "\n".join(
        note.text for note in [*results.equilibrium.notes, *results.advice.notes] if note.level == "warning"
    )
    assert "No cost is given for Gillnet" in warnings
    assert "Check that prices are per kg" in warnings
    assert "The effect on discards is doubtful there" in warnings


@pytest.mark.parametrize(
    ("sections", "problem"),
    [
        ({"economics": {"prices": [1, 2]}}, "has 2 values, but the stock has ages 1-10"),
        ({"economics": {"prices": 1, "costs": {"Seine": 5}}}, "Choose from: Trawl; Gillnet; all"),
        ({"economics": {"prices": 1, "costs": 5}}, "the data lack its effort in 2023-2025"),
        ({"economics": {"prices": 1, "effort": 5}}, "has an effort for all, but no cost"),
        ({"gears": {"Trawl": MESH | {"minimum_size": 330}}}, "above growth.linf. Give both in cm"),
        ({"advice": {"scenarios": [{"gears": {"Seine": {"mesh": 90}}}]}}, "advice.scenarios.* names Seine"),
        ({"advice": {"scenarios": [{"gears": {name: {"multiplier": 0} for name in WIDER}}]}}, "no directed fishing"),
    ],
)
def test_refusals(fit, sections, problem):
    with pytest.raises(yc.InputError, match=problem):
        results_of(fit, **sections)
