import numpy as np
import pytest
from support import simple_biology

from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.projection import Recruitment
from yearclass.models.stock_recruit import Curve
from yearclass.models.year_classes import catch_by_year_class, ssb_by_year_class


@pytest.mark.parametrize("plus_group", [True, False])
def test_the_year_classes_add_up_and_each_spawns_as_its_survivors(plus_group):
    biology = simple_biology()
    fishing = Exploitation.of_one_gear(np.full(6, 0.4), slice(2, 5))
    recruitment = Recruitment(Curve("constant", 1000.0))
    forecast = Forecast(1000 * np.exp(-0.5 * np.arange(6)), recruitment, fishing, biology, plus_group)
    projection = forecast.project(0.3)
    catch, ssb = catch_by_year_class(forecast, 0.3), ssb_by_year_class(forecast, 0.3)
    assert (catch.sum(), ssb.sum()) == pytest.approx((projection.advice_year.catch, projection.year_after.ssb))
    assert catch[0] == 0
    survivors = projection.advice_year.numbers * np.exp(-0.3 - 0.2)
    spawning_weights = biology.stock_weights * biology.maturity
    assert ssb[1:-1] == pytest.approx(survivors[:-1] * spawning_weights[1:])
    assert ssb[-1] == pytest.approx(survivors[-1] * spawning_weights[-1] if plus_group else 0)
