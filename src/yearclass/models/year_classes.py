"""A forecast's catch, and the spawning biomass that it leaves, by year class."""

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import spawning_biomass
from yearclass.models.forecast import Forecast


def catch_by_year_class(forecast: Forecast, fbar: float) -> Array:
    """Catch numbers x catch weight in the advice year, in tonnes, youngest first.

    There is one more year class than there are ages: the first only recruits in the year after, and gives no catch.
    """
    advice_year = forecast.project(fbar).advice_year
    return np.append(0.0, advice_year.catch_numbers * np.nan_to_num(forecast.biology_in(1).catch_weights))


def ssb_by_year_class(forecast: Forecast, fbar: float) -> Array:
    """SSB in the year after the advice year, in tonnes, for the year classes of `catch_by_year_class`.

    The SSB of a plus group is shared between the survivors, N exp(-Z), of the two oldest ages. Without a plus group,
    the oldest year class has left the stock.
    """
    projection = forecast.project(fbar)
    advice_year, year_after = projection.advice_year, projection.year_after
    each_age_alone = year_after.numbers * np.eye(len(year_after.numbers))
    ssb = np.append(spawning_biomass(each_age_alone, year_after.f, forecast.biology_in(2)), 0.0)
    if forecast.plus_group:
        z = advice_year.f + forecast.biology_in(1).natural_mortality
        survivors = (advice_year.numbers * np.exp(-z))[-2:]
        ssb[-2:] = ssb[-2] * ratio(survivors, survivors.sum(), 0.0)
    return ssb
