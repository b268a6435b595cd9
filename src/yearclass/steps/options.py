"""Catch options as table columns, for the forecast and the advice alike."""

from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.dynamics import mean_f
from yearclass.models.forecast import Forecast


def option_columns(stock: Stock, forecast: Forecast, fbars: Array) -> dict[str, Array]:
    """Catches and F in the advice year, and `ssb` a year later."""
    projection = forecast.project(fbars)
    year, ssb = projection.advice_year, projection.year_after.ssb
    landed = forecast.biology.landed_share
    return {
        "fbar": fbars,
        "catch": year.catch,
        "landings": year.landings,
        "discards": year.discards,
        "ssb": ssb,
        "f_landings": mean_f(year.f * landed, stock.fbar_positions),
        "f_discards": mean_f(year.f * (1 - landed), stock.fbar_positions),
        "ssb_advice_year": year.ssb,
    }
