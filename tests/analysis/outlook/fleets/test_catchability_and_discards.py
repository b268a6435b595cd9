"""The gear simulator under a changing catchability, a new mesh, and fish that are thrown back."""

import numpy as np
import pytest
from scipy import optimize, stats
from studying import run_own_study, shown_in_docs
from support import example_project, run_steps

from yearclass.analysis.studies.gears import study_gears
from yearclass.errors import InputError
from yearclass.settings.studies import GearsStudy

WEIGHTS, M, Q = np.array([0.2, 0.8, 1.5, 2.2]), 0.3, 0.04
LENGTHS = 70 * (1 - np.exp(-0.3 * (np.arange(1, 5) + 0.5)))


def settings_of(scenarios=None, seasons=1, **gear):
    return {
        "kind": "gears",
        "stock": {"seasons": seasons, "m": M, "recruits": 1000, "first_age": 1, "weights": WEIGHTS.tolist()},
        "growth": {"k": 0.3, "linf": 70},
        "gears": {"Trawl": {"effort": [10, 10, 10], "catchability": Q, **gear}},
        "fecundity": {"biomass": WEIGHTS.tolist()},
        "years": 5,
        "scenarios": scenarios or {},
    }


def simulated(*arguments, **keywords):
    """Each scenario's rows, by year."""
    table = study_gears(GearsStudy(**settings_of(*arguments, **keywords))).gears.scenarios
    return {name: rows.set_index("year") for name, rows in table.groupby("scenario")}


def steady_numbers(f):
    z = np.broadcast_to(f, 4) + M
    return 1000 * np.exp(-(z.cumsum() - z))


def baranov(numbers, f):
    return numbers * f / (f + M) * (1 - np.exp(-f - M))


def test_a_trend_in_catchability_is_the_same_trend_in_effort():
    path = {year: 100 * 1.1 ** (year - 4) for year in range(4, 9)}
    runs = simulated({"q": {"catchability": {"Trawl": {"trend": 10}}}, "f": {"effort": {"Trawl": path}}}, seasons=4)
    for column in ("catch", "equilibrium_catch"):
        assert runs["q"][column].tolist() == pytest.approx(runs["f"][column].tolist(), rel=1e-12)
    assert runs["q"]["catchability_factor"].tolist() == pytest.approx([1, 1, 1, *(1.1 ** np.arange(5))])
    assert (runs["q"]["effort"] == 10).all()


@pytest.mark.parametrize("power", [0.6, -1.0, [0.8, 0.3, 0.0, -0.5]])
def test_catchability_that_depends_on_abundance_follows_its_equation_to_its_equilibrium(power):
    trend = np.array([5.0, 0, 0, -5.0])
    run = simulated(catchability_change={"density_dependence": power, "trend": trend.tolist()})["base"]
    numbers = steady_numbers(0.0)
    unfished = numbers @ WEIGHTS

    def f_at(biomass, elapsed):
        return 10 * Q * (1 + trend / 100) ** elapsed * (unfished / biomass) ** np.array(power)

    for elapsed, catch in enumerate(run["catch"]):
        f = f_at(numbers @ WEIGHTS, elapsed)
        assert catch == pytest.approx(baranov(numbers, f) @ WEIGHTS, rel=1e-12)
        numbers = np.array([1000, *(numbers * np.exp(-f - M))[:-1]])
    steady_f = f_at(optimize.brentq(lambda b: steady_numbers(f_at(b, 7)) @ WEIGHTS - b, 100, unfished), 7)
    expected = baranov(steady_numbers(steady_f), steady_f) @ WEIGHTS
    assert run["equilibrium_catch"].iloc[-1] == pytest.approx(expected, rel=1e-7)


def test_a_scenarios_dependence_starts_from_the_bases_biomass_and_keeps_to_a_quota():
    shoaling = {"catchability": {"Trawl": {"density_dependence": 1}}, "recruitment": {4: 0.0}}
    runs = simulated({"failure": shoaling, "quota": shoaling | {"catch_quota": {"Trawl": 200}}})
    base_biomass = steady_numbers(10 * Q) @ WEIGHTS  # three years have fished every age but the recruits
    assert runs["failure"].loc[4, "catchability_factor"] == pytest.approx(base_biomass / (base_biomass - 200))
    assert runs["quota"].loc[4:, ["catch", "equilibrium_catch"]].to_numpy() == pytest.approx(200)


def test_a_dome_is_fitted_under_the_gears_own_change_and_today_is_its_last_year():
    effort, change = [5, 10, 20, 30, 15, 25], {"trend": 15, "density_dependence": 0.3}
    true = simulated(effort=effort, catchability=[0.003, 0.01, 0.003, 0.0], catchability_change=change)["base"]
    gear = {"effort": effort, "catch": true.loc[:6, "catch"].tolist(), "catchability": {"peak_age": 2.5}}
    changing = study_gears(GearsStudy(**settings_of(**gear, catchability_change=change)))
    constant = study_gears(GearsStudy(**settings_of(**gear)))
    assert changing.gears.facts.errors["base"].error < 2 < 10 < constant.gears.facts.errors["base"].error

    today = study_gears(GearsStudy(**settings_of(catchability_change={"trend": 10}))).gears.catchability
    assert today["value"].to_numpy() == pytest.approx(Q * 1.21)


@pytest.mark.parametrize("survival", [0.0, 0.4])
def test_fish_under_a_minimum_age_are_thrown_back_and_some_die(survival):
    runs = simulated({"age": {"minimum_age": 3, "discard_survival": survival}, "spared": {"minimum_age": 3}})
    f = 10 * Q * np.array([1 - survival, 1 - survival, 1, 1])
    dead = baranov(steady_numbers(f), f) * WEIGHTS
    last = runs["age"].iloc[-1]
    assert [last["discards"], last["landings"], last["catch"]] == pytest.approx(
        [dead[:2].sum(), dead[2:].sum(), dead.sum()]
    )
    assert last["equilibrium_landings"] == pytest.approx(dead[2:].sum())
    assert (runs["spared"]["discards"] == 0).all()
    assert runs["spared"]["catch"].equals(simulated({"spared": {"minimum_age": 3}})["spared"]["catch"])


def test_a_new_mesh_changes_the_share_that_is_undersized():
    size = {"minimum_size": {"Trawl": 38}, "discard_survival": 0.25}
    mesh = size | {"mesh": {"Trawl": 130}}
    scenarios = {"size": size, "mesh": mesh, "quota": mesh | {"catch_quota": {"Trawl": 100}}}
    runs = simulated(scenarios, mesh=100, l50=28, selection_range=8)

    lengths = LENGTHS[:, None] * stats.norm.ppf((np.arange(100_000) + 0.5) / 100_000, 1, 0.1)
    today, legal = 1 / (1 + 9 ** ((28 - lengths) / 8)), lengths >= 38
    for name, scale in (("size", 1.0), ("mesh", 1.3)):
        on_deck = 1 / (1 + 9 ** ((28 * scale - lengths) / (8 * scale)))
        landed, dead_discards = on_deck * legal, on_deck * ~legal * 0.75
        f = 10 * Q * (landed + dead_discards).sum(axis=1) / today.sum(axis=1)
        deaths = baranov(steady_numbers(f), f) / (landed + dead_discards).sum(axis=1)
        weights = WEIGHTS[:, None] * lengths**3 / np.average(lengths**3, axis=1, weights=today)[:, None]
        expected = [deaths @ (part * weights).sum(axis=1) for part in (landed, dead_discards)]
        assert runs[name].iloc[-1][["landings", "discards"]].tolist() == pytest.approx(expected, rel=1e-3)
    assert runs["quota"].loc[4:, "catch"].to_numpy() == pytest.approx(100)


def test_the_page_judges_by_landings_and_shows_the_catchability(tmp_path):
    scenarios = {"age": {"minimum_age": 3, "discard_survival": 0}, "q": {"catchability": {"Trawl": {"trend": -20}}}}
    run_own_study(tmp_path, settings_of(scenarios))
    page = (tmp_path / "results/quarto/studies/own/index.qmd").read_text(encoding="utf-8")
    assert "No scenario lands more" in page
    assert "Dead discards" in page
    assert "Changes of catchability" in page


@pytest.mark.parametrize(
    ("scenario", "problem"),
    [
        ({"catchability": {"Seine": {"trend": 1}}}, "names Seine, but the gears are"),
        ({"catchability": {"Trawl": {"trend": [1, 2]}}}, "catchability.Trawl.trend.* needs 4 values"),
        ({"minimum_size": {"Seine": 30}}, "names Seine, but the gears are"),
        ({"minimum_size": {"Trawl": 300}}, "above growth.linf"),
        ({"mesh": {"Trawl": 120}}, "gives no selection for Trawl"),
        ({"discard_survival": 0.5}, "needs a minimum_age"),
    ],
)
def test_settings_that_cannot_work_are_refused(tmp_path, scenario, problem):
    with pytest.raises(InputError, match=problem):
        run_own_study(tmp_path, settings_of({"wrong": scenario}))


@pytest.mark.parametrize("survival", [pytest.param(0.0, marks=pytest.mark.long), 0.3])
def test_an_assessed_stocks_new_mesh_lands_what_the_forecast_does(tmp_path, survival):
    _, _, changing, settings = shown_in_docs("gears.md")[:4]
    change = {"mesh": 120, "minimum_size": 40}
    as_forecast = {"start": 2027, "mesh": {"Trawl": 120}, "minimum_size": {"Trawl": 40}}
    settings["fleets"]["scenarios"] |= changing["fleets"]["scenarios"] | {"As forecast": as_forecast}
    settings["fleets"] |= {"past_years": 2, "years": 4}
    settings["forecast"] = {"gears": {"Trawl": change}, "discard_survival": survival}
    results = run_steps(example_project(tmp_path, **settings), "fleets")

    gears, option = results.fleets.gears, results.forecast.multipliers.iloc[10]
    totals = gears.groups.set_index(["scenario", "year"]).loc["As forecast", 2027]
    ssb = gears.fecundity.set_index(["scenario", "year"]).loc["As forecast", 2028]["value"]
    assert [totals["landings"], ssb] == pytest.approx([option["landings"], option["ssb"]], rel=1e-9)
    assert totals["discards"] == pytest.approx(option["discards"] * (1 - survival), rel=1e-9)
    shoaling = gears.scenarios.query("scenario == 'Shoaling' and year == 2028").set_index("gear")
    assert shoaling.loc["Trawl", "catchability_factor"] > shoaling.loc["Gillnet", "catchability_factor"] == 1
