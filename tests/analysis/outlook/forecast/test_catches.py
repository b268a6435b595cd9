import pytest
from known_outlook import aged, catch_weight, outlook, row
from truth import MATURITY, WEIGHTS, simulate


@pytest.mark.parametrize(
    ("settings", "fbar"), [({"status_quo": "last_year"}, None), ({"interim": {"basis": "f", "value": 0.25}}, 0.25)]
)
def test_the_interim_years_f(tmp_path, settings, fbar):
    stock = simulate()
    interim = outlook(tmp_path, stock, forecast=settings).forecast.assumptions.interim
    assert interim.fbar == pytest.approx(fbar or stock.f[-1, 2:6].mean())


def test_both_years_multipliers(tmp_path):
    stock = simulate()
    forecast, now = outlook(tmp_path, stock).forecast, stock.f[-3:].mean(axis=0)
    recruits = forecast.assumptions.recruits[0]
    numbers = aged(aged(stock.numbers[-1], stock.f[-1], recruits), 1.5 * now, recruits)
    point = row(forecast.both_years, interim_multiplier=1.5, multiplier=0.4)
    assert (point["catch"], point["ssb"]) == pytest.approx(
        (catch_weight(numbers, 0.4 * now), aged(numbers, 0.4 * now, 0) @ (WEIGHTS * MATURITY))
    )
