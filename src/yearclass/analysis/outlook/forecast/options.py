"""Catch options as table columns, for the forecast and the advice alike."""

from yearclass.models.arrays import Array
from yearclass.models.dynamics import mean_f
from yearclass.models.forecast import Forecast


def option_columns(forecast: Forecast, fbars: Array) -> dict[str, Array]:
    """Catches and F in the advice year, and `ssb` and `tsb` a year later."""
    projection = forecast.project(fbars)
    fishing = forecast.future
    landed = forecast.biology.landed_share
    year, after = projection.advice_year, projection.year_after
    directed = year.f - fishing.by_catch_f
    return {
        "fbar": fbars,
        "catch": year.catch,
        "landings": year.landings,
        "discards": year.discards,
        "ssb": after.ssb,
        "f_landings": mean_f(directed * landed, fishing.fbar_ages),
        "f_discards": mean_f(directed * (1 - landed), fishing.fbar_ages),
        "ssb_advice_year": year.ssb,
        "by_catch": year.by_catch,
        "f_by_catch": fbars * 0 + fishing.lowest_fbar,
        "tsb": after.tsb,
        "multiplier": fishing.multiplier(fbars),
    }
