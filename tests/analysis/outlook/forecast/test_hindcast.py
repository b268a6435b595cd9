import numpy as np
import pytest
from known_outlook import outlook
from support import example_project, run_steps
from truth import simulate


def test_a_hindcast_of_a_predictable_stock_has_no_error(tmp_path):
    stock = simulate(recruitment_sd=0)
    results = outlook(tmp_path, stock, "hindcast", forecast={"interim": {"basis": "catch", "value": 9000}})
    errors = results.hindcast.errors
    positions = errors["year"].to_numpy() - 1990
    assert errors["last_year"].tolist() == [2018, 2017, 2017, *np.repeat([2016, 2015, 2014], 3)]
    assert errors["ssb"].to_numpy() == pytest.approx(stock.ssb[positions])
    assert errors["fbar"].to_numpy() == pytest.approx(stock.f[positions, 2:6].mean(axis=1))
    assert results.hindcast.summary["observations"].tolist() == [5, 4, 3]


def test_a_hindcast_is_the_forecast_that_the_cut_data_give(tmp_path):
    errors = run_steps(example_project(tmp_path / "all"), "hindcast").hindcast.errors
    interim, advice_year, year_after = errors[errors["last_year"] == 2022].to_dict("records")
    settings = {
        "data": {"years": [None, 2022]},
        "forecast": {"interim": {"basis": "catch", "value": interim["catch"]}},
        "advice": {"scenarios": [{"catch": advice_year["catch"]}]},
    }
    then = run_steps(example_project(tmp_path / "cut", **settings)).advice.scenarios.iloc[-1]
    assert (advice_year["fbar"], advice_year["ssb"], year_after["ssb"]) == pytest.approx(
        (then["fbar"], then["ssb_advice_year"], then["ssb"])
    )
