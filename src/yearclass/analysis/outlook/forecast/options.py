"""Catch options as table columns, for the forecast and the advice alike."""

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.forecast import results
from yearclass.analysis.outlook.gear_changes import GearChanges
from yearclass.analysis.outlook.gears import Gears, ages_when_fished
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import mean_f
from yearclass.models.forecast import Forecast
from yearclass.settings.schema import StockSettings


def planned_changes(stock: Stock, forecast: results.Forecast, settings: StockSettings) -> GearChanges:
    """Those of `forecast.gears`, as the saved forecast made them."""
    today, assumed = forecast.unchanged, forecast.assumptions
    shares = ratio(today.now.partial_f, today.now.partial_f.sum(axis=0), 0.0)
    ages = ages_when_fished(stock.until(assumed.average_years[1]))
    gears = Gears(assumed.gears, shares, settings.gears, settings.growth, ages)
    return GearChanges(gears, today.now, today.biology.landed_share, assumed.discard_survival, settings.forecast.gears)


def option_columns(forecast: Forecast, fbars: Array) -> dict[str, Array]:
    """Catches and F in the advice year, and `ssb` and `tsb` a year later."""
    projection = forecast.project(fbars)
    advice_year, year_after = projection.advice_year, projection.year_after
    fishing = forecast.future
    landed_share = forecast.biology_in(1).landed_share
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


def by_multiplier(forecast: Forecast, multipliers: Array) -> pd.DataFrame:
    """The advice year at each multiple of status quo F."""
    options = option_columns(forecast, forecast.future.fbar(multipliers))
    shown = ["fbar", "catch", "landings", "discards", "ssb"]
    if forecast.now.by_catch.any():
        shown.append("by_catch")
    return pd.DataFrame({name: options[name] for name in shown}).assign(multiplier=multipliers)


def by_both_multipliers(forecast: Forecast, interim_multipliers: Array, multipliers: Array) -> pd.DataFrame:
    """Every multiplier in the interim year, with every one in the advice year. An assessed year cannot be varied."""
    if forecast.assessed is not None:
        return pd.DataFrame()
    interim_multiplier, multiplier = (axis.ravel() for axis in np.meshgrid(interim_multipliers, multipliers))
    varied = replace(forecast, interim_catch=None, interim_fbar=forecast.now.fbar(interim_multiplier))
    projection = varied.project(forecast.future.fbar(multiplier))
    return pd.DataFrame(
        {
            "interim_multiplier": interim_multiplier,
            "multiplier": multiplier,
            "catch": projection.advice_year.catch,
            "ssb": projection.year_after.ssb,
        }
    )


def multipliers_past(multiplier: float) -> Array:
    """From 0 to a round number that is at least 2, and a tenth above `multiplier`. Status quo is always among them."""
    steps = np.outer(10.0 ** np.arange(-1, 9), [1, 2, 5]).ravel()
    step = steps[np.searchsorted(steps, 1.1 * multiplier / 30)]
    count = max(np.ceil(1.1 * multiplier / step), 2 / step)
    return np.union1d((np.arange(count + 1) * step).round(1), [1.0])
