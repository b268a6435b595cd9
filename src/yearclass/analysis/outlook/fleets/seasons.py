"""One year of an assessed stock, divided into the simulator's seasons."""

import numpy as np

from yearclass.analysis.outlook.fleets.effort import Fishing
from yearclass.analysis.outlook.fleets.given_values import by_season, first_season_only
from yearclass.analysis.outlook.fleets.stock_years import StockYear
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.dynamics import Season
from yearclass.models.replay import fishing_shares, fishing_within_seasons
from yearclass.models.seasonal import Conditions, SeasonalStock
from yearclass.settings.fleets import Fleets


def seasonal_conditions(
    year: StockYear, fishing: Fishing, gears: list[str], settings: Fleets, *, plus_group: bool
) -> Conditions:
    """Recruits join on 1 January, and an age keeps its M, weights and catchability all year."""
    biology, seasons = year.biology, settings.seasons
    fishing_season = Season(biology.season_start[0], biology.season_end[0])
    stock = SeasonalStock(
        m=_in_every_season(biology.natural_mortality, seasons),
        weights=_in_every_season(biology.catch_weights, seasons),
        stock_weights=_in_every_season(biology.stock_weights, seasons),
        recruit_shares=first_season_only(seasons),
        plus_group=plus_group,
        fishing=fishing_within_seasons(fishing_season, seasons),
    )
    even_shares = fishing_shares(fishing_season, seasons)
    effort_shares = np.array([_effort_shares(gear, even_shares, settings) for gear in gears])
    return Conditions(
        stock,
        catchability=_in_every_season(fishing.catchability, seasons)[:, None],
        effort=fishing.effort[:, None] * effort_shares,
        recruits=year.recruits,
        correction=_in_every_season(year.correction, seasons),
    )


def _in_every_season(by_age: Array, seasons: int) -> Array:
    return np.repeat(np.nan_to_num(by_age), seasons, axis=-1)


def _effort_shares(gear: str, even_shares: Array, settings: Fleets) -> Array:
    """By season. Unless the settings say otherwise, a gear fishes evenly through the fishing season."""
    shares = even_shares
    if gear in settings.effort_shares:
        key = f"fleets.effort_shares.{gear}"
        shares = by_season(settings.effort_shares[gear], settings.seasons, key)
        if shares[even_shares == 0].any():
            raise SettingError(key, "gives effort to a season outside data.fishing_season. Set that season to 0.")
    return shares / shares.sum()
