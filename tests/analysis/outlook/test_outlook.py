"""The equilibrium, the forecast and the hindcast, on stocks whose truth is known."""

import numpy as np
import pytest
import truth
from support import all_notes, example_project, run_steps
from truth import MATURITY, SELECTIVITY, WEIGHTS, YEARS, M, simulate, write_table

from yearclass.errors import InputError
from yearclass.legacy.store import select, split

MESH = {"mesh": 100, "l50": 30, "selection_range": 8}
GROWTH = {"k": 0.25, "t0": -0.5, "linf": 70, "length_cv": 0}
GEARS = {"gears": {"Trawl": MESH, "Nets": {}}, "growth": GROWTH}


def outlook(folder, stock, until="forecast", fleets=("Trawl", "Nets", "Survey"), **settings):
    return run_steps(
        truth.project(folder, stock, fleets, tuning={"method": "adapt"}, bootstrap={"replicates": 0}, **settings), until
    )


def catch_weight(numbers, f):
    return (numbers * f / (f + M) * (1 - np.exp(-f - M))) @ WEIGHTS


def aged(numbers, f, recruits):
    left = numbers * np.exp(-f - M)
    return np.array([recruits, *left[:-2], left[-2:].sum()])


def lifetime(f, m=M):
    numbers = np.exp(-np.concatenate([[0], np.cumsum(f + m)[:-1]]))
    return np.append(numbers[:-1], numbers[-1] / (1 - np.exp(-f[-1] - m[-1])))


def trawl_share(stock):
    return stock.fleets["Trawl"][3][-3:, 0] / stock.catch[-3:, 0] @ stock.f[-3:, 0] / stock.f[-3:, 0].sum()


def retained(mesh):
    lengths = 70 * (1 - np.exp(-0.25 * (np.arange(1, 10) + 1)))
    return 1 / (1 + 9 ** (-(lengths - 0.3 * mesh) / (0.08 * mesh)))


def row(table, **at):
    found = select(table, np.all([np.isclose(table[name], value) for name, value in at.items()], axis=0))
    return {name: values.item() for name, values in found.items()}


class TestEquilibrium:
    @pytest.fixture(scope="class")
    @classmethod
    def stock(cls):
        return simulate()

    @pytest.fixture(scope="class")
    @classmethod
    def results(cls, tmp_path_factory, stock):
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
        return outlook(tmp_path_factory.mktemp("equilibrium"), stock, "pages", equilibrium=settings, **GEARS)

    def test_curves(self, results, stock):
        point, f = row(results.table("equilibrium/curve.csv"), fbar=0.3), 0.3 * SELECTIVITY / SELECTIVITY[2:6].mean()
        multiplier, numbers = 0.3 / stock.f[-3:, 2:6].mean(), lifetime(f)
        expected = {
            "multiplier": multiplier,
            "yield_per_effort": catch_weight(numbers, f) / multiplier,
            "tsb_per_recruit": numbers @ WEIGHTS,
            "exploited_per_recruit": numbers @ (WEIGHTS * SELECTIVITY),
            "eggs_per_recruit": 0.4e5 * numbers @ (WEIGHTS * MATURITY),
        }
        assert {name: point[name] for name in expected} == pytest.approx(expected)

    def test_rickers_multipliers(self, results):
        models = split(results.table("equilibrium/models.csv"), "model")
        assert models["ricker_multiplied"]["yield"][:50] == pytest.approx(models["ricker"]["yield"][:100:2])

    def test_isopleths(self, results, stock):
        now, share = stock.f[-3:].mean(axis=0), trawl_share(stock)
        for file, at, f in (
            (
                "first_capture",
                {"multiplier": 2, "first_capture": 3.25},
                2 * now[2:6].mean() * np.array([0, 0, 0.75, 1, 1, 1, 1, 1, 1]),
            ),
            ("mesh", {"multiplier": 0.5, "mesh": 130}, 0.5 * now * (1 - share + share * retained(130) / retained(100))),
            ("gears", {"first_multiplier": 0.5, "second_multiplier": 3}, now * (0.5 * share + 3 * (1 - share))),
        ):
            point = row(results.table(f"equilibrium/{file}.csv"), **at)
            assert (point["yield"], point["ssb"]) == pytest.approx(
                (catch_weight(lifetime(f), f), lifetime(f) @ (WEIGHTS * MATURITY))
            ), file
        gears = results.table("equilibrium/gears.csv")
        assert gears["first_yield"] + gears["second_yield"] == pytest.approx(gears["yield"])

    def test_components_combine_by_their_shares_of_the_recruits(self, results):
        parts = {
            name: row(own, fbar=0.3)
            for name, own in split(results.table("equilibrium/components.csv"), "component").items()
        }
        f = 0.3 * SELECTIVITY / SELECTIVITY[2:6].mean()
        males = lifetime(f, np.full(9, 0.4)) * f / (f + 0.4) * (1 - np.exp(-f - 0.4)) @ WEIGHTS / 2
        assert parts["Combined"]["yield"] == pytest.approx(0.6 * catch_weight(lifetime(f), f) + 0.4 * males)
        assert parts["Combined"]["ssb"] == pytest.approx(0.6 * parts["Females"]["ssb"])


def test_a_curve_without_a_maximum_invents_none(tmp_path):
    results = outlook(tmp_path, simulate(), "equilibrium", data={"overrides": {"catch_weights": 1.0}})
    assert "fmax" not in results.points("equilibrium/reference_points.csv")
    assert "there is no Fmax" in all_notes(results)
    with pytest.raises(InputError, match="this stock has no Fmax"):
        outlook(
            tmp_path, simulate(), "risk", data={"overrides": {"catch_weights": 1.0}}, reference_points={"fmsy": "fmax"}
        )


@pytest.mark.parametrize(("first_age", "lag", "expected"), [(0, "auto", 0), (1, "auto", 1), (3, "auto", 3), (0, 1, 1)])
def test_recruits_are_paired_with_their_parents(tmp_path, first_age, lag, expected):
    stock = simulate(first_age)
    pairs = outlook(tmp_path, stock, "equilibrium", stock_recruit={"lag": lag, "years": [1995, None]}).table(
        "equilibrium/stock_recruit_pairs.csv"
    )
    assert pairs["recruits"] == pytest.approx(stock.numbers[5:, 0])
    assert pairs["ssb"] == pytest.approx(stock.ssb[5 - expected : len(YEARS) - expected])


def test_gears_from_a_table_of_catch_by_gear(tmp_path):
    """The industrial fishery takes 60 % of the youngest age, and nothing else. The forecast stops the rest."""
    stock, share = simulate(), np.array([0.6, *[0] * 8])
    rows = [
        [gear, year, *(stock.catch[i] * own).tolist()]
        for gear, own in (("Human", 1 - share), ("Meal", share))
        for i, year in enumerate(YEARS)
    ]
    write_table(tmp_path / "data/catch_by_gear.csv", ["gear", "year", *stock.ages], rows)
    results = outlook(tmp_path, stock, "pages", gears={"Meal": {"by_catch": True}}, reference_points={"blim": 1e6})
    now, recruits = stock.f[-3:].mean(axis=0), results.json("forecast/assumptions.json")["recruits"][0]
    by_catch = catch_weight(aged(aged(stock.numbers[-1], stock.f[-1], recruits), now, recruits), now * share)
    closed, advice = results.rows("forecast/multipliers.csv")[0], results.json("advice/advice.json")
    assert (closed["catch"], closed["by_catch"], closed["landings"], advice["catch"]) == pytest.approx(
        (by_catch, by_catch, 0, by_catch)
    )
    assert "there should be no directed fishing in 2021" in advice["sentence"]
    assert results.table("advice/gears.csv")["by_catch"] == pytest.approx([0, by_catch])


def test_changes_by_gear_start_in_the_advice_year(tmp_path):
    stock = simulate()
    results = outlook(
        tmp_path, stock, "advice", forecast={"gears": {"Trawl": {"mesh": 120}, "Nets": {"multiplier": 0.5}}}, **GEARS
    )
    now, share, assumed = stock.f[-3:].mean(axis=0), trawl_share(stock), results.json("forecast/assumptions.json")
    interim = aged(stock.numbers[-1], stock.f[-1], assumed["recruits"][0])
    changed = now * (share * retained(120) / retained(100) + 0.5 * (1 - share))
    assert assumed["interim"]["catch"] == pytest.approx(catch_weight(interim, now))
    assert results.rows("forecast/multipliers.csv")[10]["catch"] == pytest.approx(
        catch_weight(aged(interim, now, interim[0]), changed)
    )
    advised = results.json("advice/advice.json")["catch"]
    assert results.table("advice/gears.csv")["catch"].sum() == pytest.approx(advised)
    assert results.table("advice/year_classes.csv")["catch"].sum() == pytest.approx(advised)
    assert "holds only if that happens" in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("settings", "fbar"), [({"status_quo": "last_year"}, None), ({"interim": {"basis": "f", "value": 0.25}}, 0.25)]
)
def test_the_interim_years_f(tmp_path, settings, fbar):
    stock = simulate()
    assumed = outlook(tmp_path, stock, forecast=settings).json("forecast/assumptions.json")
    assert assumed["interim"]["fbar"] == pytest.approx(fbar or stock.f[-1, 2:6].mean())


def test_both_years_multipliers(tmp_path):
    stock = simulate()
    results, now = outlook(tmp_path, stock), stock.f[-3:].mean(axis=0)
    recruits = results.json("forecast/assumptions.json")["recruits"][0]
    numbers = aged(aged(stock.numbers[-1], stock.f[-1], recruits), 1.5 * now, recruits)
    point = row(results.table("forecast/both_years.csv"), interim_multiplier=1.5, multiplier=0.4)
    assert (point["catch"], point["ssb"]) == pytest.approx(
        (catch_weight(numbers, 0.4 * now), aged(numbers, 0.4 * now, 0) @ (WEIGHTS * MATURITY))
    )


class TestRecruitment:
    def assumed(self, tmp_path, stock, **settings):
        results = outlook(tmp_path, stock, "advice", ("Survey", "Nursery"), forecast={"recruitment": settings})
        assert "forecast.recruitment" in {note.setting for note in results.notes("forecast").of("assumption")}
        return results, results.json("forecast/assumptions.json")["recruits"]

    @pytest.mark.parametrize(("method", "mean"), [("arithmetic_mean", np.mean), ("median", np.median)])
    def test_means(self, tmp_path, method, mean):
        stock = simulate()
        assert self.assumed(tmp_path, stock, method=method, years=7)[1] == pytest.approx(
            [mean(stock.numbers[-7:, 0])] * 3
        )

    def test_a_pre_recruit_index_gives_the_interim_year_and_the_mean_the_rest(self, tmp_path):
        stock = simulate(3)
        results, recruits = self.assumed(tmp_path, stock, method="index", index="Nursery")
        assert recruits == pytest.approx([1e5, *[np.exp(np.log(stock.numbers[-10:, 0]).mean())] * 2])
        assert "Recruitment in 2020 is 100\N{NO-BREAK SPACE}000 thousand, from the index Nursery" in all_notes(results)

    def test_given_values(self, tmp_path):
        assert self.assumed(tmp_path, simulate(), method="given", values={2020: 5e4, 2021: 6e4})[1][:2] == [5e4, 6e4]

    def test_a_fitted_curve(self, tmp_path):
        stock = simulate()
        results, recruits = self.assumed(tmp_path, stock, method="curve")
        model = results.json("equilibrium/equilibrium.json")["curve"]
        curve = split(results.table("equilibrium/stock_recruit_curves.csv"), "model")[model]
        parents = [stock.ssb[-1], results.json("forecast/assumptions.json")["interim"]["ssb"]]
        assert recruits[:2] == pytest.approx(np.interp(parents, curve["ssb"], curve["recruits"]), rel=1e-3)
        assert "no better than a constant" in all_notes(results, "warning")

    def test_recent_year_classes_are_replaced_and_keep_their_f(self, tmp_path):
        stock = simulate()
        results, recruits = self.assumed(tmp_path, stock, replace_last=2, values={2019: 7e4})
        mean, z = np.exp(np.log(stock.numbers[-12:-2, 0]).mean()), stock.f + M
        expected = aged(stock.numbers[-1], stock.f[-1], mean)
        expected[1:3] = 7e4 * np.exp(-z[-1, 0]), mean * np.exp(-z[-2, 0] - z[-1, 1])
        assert results.table("forecast/inputs.csv")["numbers"] == pytest.approx(expected)
        assert recruits[0] == pytest.approx(mean)
        assert (results.table("advice/year_classes.csv")["source"] == "assumed").sum() == 5


def test_a_degenerate_curve_is_not_used_unawares(tmp_path):
    settings = {"forecast": {"recruitment": {"method": "curve"}}, "stock_recruit": {"model": "depensatory"}}
    with pytest.raises(InputError, match="is depensatory, which is degenerate for this stock"):
        run_steps(example_project(tmp_path / "refused", **settings), "forecast")
    settings["stock_recruit"]["accept_degenerate"] = True
    results = run_steps(example_project(tmp_path / "accepted", **settings), "forecast")
    assert "used although it is degenerate" in all_notes(results, "warning")
    assert "depensatory" not in results.table("equilibrium/msy.csv")["model"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"gears": {"Seine": {}}}, "names Seine, but no such catch at age is given"),
        ({"gears": {"Trawl": MESH}}, "`growth` needs linf"),
        ({"gears": {"all": {"by_catch": True}}}, "marks all fishing as by-catch"),
        ({"forecast": {"gears": {"Trawl": {"multiplier": 0.5}}}}, "must be listed under `gears` first"),
        ({"gears": {"Nets": {}}, "forecast": {"gears": {"Nets": {"mesh": 90}}}}, "gives no selection for Nets"),
        ({"equilibrium": {"fecundity": [1, 2, 3]}}, "has 3 values, but the stock has ages 1-9"),
        ({"growth": {"k": 0.2, "winf": 3000}}, "Give it in kg"),
        ({"forecast": {"recruitment": {"method": "given", "values": {2020: 5e4}}}}, "lacks 2021"),
        ({"forecast": {"recruitment": {"method": "index", "index": "Eggs"}}}, "the fleets with ages are"),
        ({"forecast": {"recruitment": {"method": "curve"}}, "stock_recruit": {"years": [2016, None]}}, "only 4 pairs"),
    ],
)
def test_settings_that_do_not_suit_the_stock(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        outlook(tmp_path, simulate(), **settings)


def test_a_hindcast_of_a_predictable_stock_has_no_error(tmp_path):
    stock = simulate(recruitment_sd=0)
    results = outlook(tmp_path, stock, "hindcast", forecast={"interim": {"basis": "catch", "value": 9000}})
    errors = results.table("hindcast/errors.csv")
    assert errors["last_year"].tolist() == [2018, 2017, 2017, *np.repeat([2016, 2015, 2014], 3)]
    assert errors["ssb"] == pytest.approx(stock.ssb[errors["year"] - 1990])
    assert errors["fbar"] == pytest.approx(stock.f[errors["year"] - 1990, 2:6].mean(axis=1))


def test_a_hindcast_is_the_forecast_that_the_cut_data_give(tmp_path):
    errors = split(run_steps(example_project(tmp_path / "all"), "hindcast").table("hindcast/errors.csv"), "last_year")[
        2022
    ]
    settings = {
        "data": {"years": [None, 2022]},
        "forecast": {"interim": {"basis": "catch", "value": errors["catch"][0].item()}},
        "advice": {"scenarios": [{"catch": errors["catch"][1].item()}]},
    }
    then = run_steps(example_project(tmp_path / "cut", **settings)).rows("advice/scenarios.csv")[-1]
    assert (errors["fbar"][1], *errors["ssb"][1:]) == pytest.approx(
        (then["fbar"], then["ssb_advice_year"], then["ssb"])
    )
