"""Catch options as table columns, for the forecast and the advice alike."""

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.dynamics import mean_f
from yearclass.models.forecast import Forecast


def option_columns(forecast: Forecast, fbars: Array) -> dict[str, Array]:
    """Catches and F in the advice year, and `ssb` and `tsb` a year later."""
    projection = forecast.project(fbars)
    advice_year, year_after = projection.advice_year, projection.year_after
    fishing = forecast.future
    landed_share = forecast.biology.landed_share
    directed_f = advice_year.f - fishing.by_catch_f
    return {
        "fbar": fbars,
        "catch": advice_year.catch,
        "landings": advice_year.landings,
        "discards": advice_year.discards,
        "ssb": year_after.ssb,
        "f_landings": mean_f(directed_f * landed_share, fishing.fbar_ages),
        "f_discards": mean_f(directed_f * (1 - landed_share), fishing.fbar_ages),
        "ssb_advice_year": advice_year.ssb,
        "by_catch": advice_year.by_catch,
        "f_by_catch": np.where(np.isfinite(fbars), fishing.lowest_fbar, np.nan),
        "tsb": year_after.tsb,
        "multiplier": fishing.multiplier(fbars),
    }
