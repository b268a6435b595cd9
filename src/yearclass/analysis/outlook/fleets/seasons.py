"""One year of an assessed stock, divided into the simulator's seasons."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.fleets.effort import Fishing
from yearclass.analysis.outlook.fleets.given_values import by_season, first_season_only
from yearclass.analysis.outlook.fleets.observed_seasons import SeasonalFishing
from yearclass.analysis.outlook.fleets.stock_years import StockYear
from yearclass.errors import SettingError
from yearclass.models.arrays import Array, ratio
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


def as_observed(conditions: Conditions, observed: SeasonalFishing, gears: list[str], settings: Fleets) -> Conditions:
    """With the F, M and weights of a catch by season, in place of even ones.

    A gear's effort follows its F through the seasons, and its catchability makes up the differences between ages.
    """
    stock, seasons = conditions.stock, settings.seasons
    catchability = conditions.catchability[:, 0, ::seasons, None]
    f = catchability * observed.f_shares
    effort_shares = ratio(f.sum(axis=1), f.sum(axis=(1, 2))[:, None], 1 / seasons)
    by_class = ratio(f, effort_shares[:, None], catchability).reshape(len(gears), 1, -1)
    for position, gear in enumerate(gears):
        if gear in settings.effort_shares:
            effort_shares[position] = _effort_shares(gear, np.ones(seasons), settings)
    return replace(
        conditions,
        stock=replace(
            stock, m=stock.m * observed.m_factors.ravel(), weights=stock.weights * observed.weight_factors.ravel()
        ),
        catchability=by_class,
        effort=conditions.effort.sum(axis=-1, keepdims=True) * effort_shares,
    )


def over_the_whole_year(year: StockYear) -> StockYear:
    """Without the one fishing season that stands for several in the yearly equations."""
    start = np.zeros_like(year.biology.season_start)
    return replace(year, biology=replace(year.biology, season_start=start, season_end=start + 1))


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
