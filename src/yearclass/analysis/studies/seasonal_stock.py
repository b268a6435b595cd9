"""The stock of a study, by season."""

import numpy as np

from yearclass.analysis.outlook.fleets.given_values import by_class, by_season, first_season_only
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.seasonal import SeasonalStock
from yearclass.settings.fleet_studies import StockBySeason


def seasonal_stock(settings: StockBySeason) -> SeasonalStock:
    """A fish weighs the same in the stock as in the catch."""
    ages, seasons = len(settings.weights), settings.seasons
    weights = by_class(settings.weights, ages, seasons, "stock.weights")
    m = by_class(settings.m, ages, seasons, "stock.m")
    if not 0 < m.min() <= m.max() <= 10:
        raise SettingError("stock.m", "must be above 0, and at most 10 a year.")
    if settings.plus_group and ages == 1:
        raise SettingError("stock.plus_group", "needs two ages or more. Add one to stock.weights.")
    shares = _recruit_shares(settings)
    return SeasonalStock(m, weights, weights, shares / shares.sum(), settings.plus_group)


def _recruit_shares(settings: StockBySeason) -> Array:
    if settings.recruit_shares == "first":
        return first_season_only(settings.seasons)
    if settings.recruit_shares == "even":
        return np.ones(settings.seasons)
    return by_season(settings.recruit_shares, settings.seasons, "stock.recruit_shares")
