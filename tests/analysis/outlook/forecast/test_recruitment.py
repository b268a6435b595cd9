import numpy as np
import pytest
from known_outlook import aged, outlook
from support import all_notes, example_project, run_steps
from truth import M, simulate

from yearclass.errors import InputError

pytestmark = pytest.mark.slow


def assumed(tmp_path, stock, **settings):
    """The results, and the recruits of the forecast's years."""
    results = outlook(tmp_path, stock, "advice", ("Survey", "Nursery"), forecast={"recruitment": settings})
    assert "forecast.recruitment" in {note.setting for note in results.forecast.notes.of("assumption")}
    return results, results.forecast.assumptions.recruits


@pytest.mark.parametrize(("method", "mean"), [("arithmetic_mean", np.mean), ("median", np.median)])
def test_means(tmp_path, method, mean):
    stock = simulate()
    _, recruits = assumed(tmp_path, stock, method=method, years=7)
    assert recruits == pytest.approx([mean(stock.numbers[-7:, 0])] * 3)


def test_a_pre_recruit_index_gives_the_interim_year_and_the_mean_the_rest(tmp_path):
    stock = simulate(3)
    results, recruits = assumed(tmp_path, stock, method="index", index="Nursery")
    mean = np.exp(np.log(stock.numbers[-10:, 0]).mean())
    assert recruits == pytest.approx([1e5, mean, mean])
    assert "Recruitment in 2020 is 100\N{NO-BREAK SPACE}000 thousand, from the index Nursery" in all_notes(results)


def test_a_zero_index_predicts_the_poorest_year_class(tmp_path):
    stock = simulate()
    stock.fleets["Nursery"][3][-1] = 0
    settings = {"recruitment": {"method": "index", "index": "Nursery"}}
    results = outlook(tmp_path, stock, fleets=("Survey", "Nursery"), forecast=settings)
    assert results.forecast.assumptions.recruits[0] == pytest.approx(stock.numbers[1:, 0].min() / 2)
    assert "is zero for the recruits of 2020" in all_notes(results, "warning")


def test_given_values(tmp_path):
    _, recruits = assumed(tmp_path, simulate(), method="given", values={2020: 5e4, 2021: 6e4})
    assert recruits[:2] == [5e4, 6e4]


def test_a_value_for_a_year_beyond_the_forecast(tmp_path):
    results = run_steps(example_project(tmp_path, forecast={"recruitment": {"values": {2062: 1e5}}}))
    assert "for 2062 has no effect" in all_notes(results, "warning")


def test_a_fitted_curve(tmp_path):
    stock = simulate()
    results, recruits = assumed(tmp_path, stock, method="curve")
    curves = results.equilibrium.stock_recruit_curves
    curve = curves[curves["model"] == results.equilibrium.facts.curve]
    parents = [stock.ssb[-1], results.forecast.assumptions.interim.ssb]
    assert recruits[:2] == pytest.approx(np.interp(parents, curve["ssb"], curve["recruits"]), rel=1e-3)
    assert "no better than a constant" in all_notes(results, "warning")


def test_omitted_years_stay_out_of_the_curve(tmp_path):
    def curve(name, **settings):
        results = run_steps(example_project(tmp_path / name, **settings), "forecast")
        return results.forecast.assumptions.recruitment.curve

    plain = {"recruitment": {"method": "curve"}}
    omitted = curve("omitted", forecast={"recruitment": {"method": "curve", "omit_last": 4}})
    assert omitted == curve("cut", forecast=plain, stock_recruit={"years": [None, 2021]})
    assert omitted != curve("all", forecast=plain)


def test_recent_year_classes_are_replaced_and_keep_their_f(tmp_path):
    stock = simulate()
    results, recruits = assumed(tmp_path, stock, replace_last=2, values={2019: 7e4})
    mean, z = np.exp(np.log(stock.numbers[-12:-2, 0]).mean()), stock.f + M
    expected = aged(stock.numbers[-1], stock.f[-1], mean)
    expected[1:3] = 7e4 * np.exp(-z[-1, 0]), mean * np.exp(-z[-2, 0] - z[-1, 1])
    assert results.forecast.inputs["numbers"].to_numpy() == pytest.approx(expected)
    assert results.forecast.assumptions.replaced_recruits == pytest.approx({2018: mean, 2019: 7e4})
    assert recruits[0] == pytest.approx(mean)
    assert (results.advice.year_classes["source"] == "assumed").sum() == 5


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"forecast": {"recruitment": {"method": "given", "values": {2020: 5e4}}}}, "lacks 2021"),
        ({"forecast": {"recruitment": {"method": "index", "index": "Eggs"}}}, "the fleets with ages are"),
        ({"forecast": {"recruitment": {"method": "curve"}}, "stock_recruit": {"years": [2016, None]}}, "only 4 pairs"),
    ],
)
def test_settings_that_do_not_suit_the_stock(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        outlook(tmp_path, simulate(), **settings)
