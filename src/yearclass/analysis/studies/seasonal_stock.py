"""The stock of a study, by season."""

import numpy as np

from yearclass.analysis.outlook.fleets.fishery import by_class, by_season
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.seasonal import SeasonalStock
from yearclass.settings.fleet_studies import StockBySeason


def seasonal_stock(settings: StockBySeason) -> tuple[SeasonalStock, Array]:
    """With the age of each class."""
    ages = len(settings.weights)
    seasons = settings.seasons
    given = settings.recruit_shares
    weights = by_class(settings.weights, ages, seasons, "stock.weights")
    m = by_class(settings.m, ages, seasons, "stock.m")
    if not 0 < m.min() <= m.max() <= 10:
        raise SettingError("stock.m", "must be above 0, and at most 10 a year.")
    if settings.plus_group and ages == 1:
        raise SettingError("stock.plus_group", "needs two ages or more. Add one to stock.weights.")
    shares = (
        np.eye(seasons)[0]
        if given == "first"
        else by_season(None if given == "even" else given, seasons, "stock.recruit_shares")
    )
    stock = SeasonalStock(m, weights, weights, shares / shares.sum(), settings.plus_group)
    return stock, settings.first_age + np.arange(len(m)) / seasons
