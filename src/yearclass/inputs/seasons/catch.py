"""The seasons of a stock's catch, and the catch in each."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.dynamics import Season
from yearclass.settings.data import CatchSeasons


@dataclass(frozen=True)
class Seasons:
    """In the order of the year. Unless they have names of their own, they are `numbered` from 1."""

    names: tuple[str, ...]
    bounds: Season
    numbered: bool = False

    @classmethod
    def of(cls, setting: CatchSeasons) -> Self:
        if isinstance(setting, int):
            edges = np.arange(setting + 1) / setting
            return cls(tuple(str(number + 1) for number in range(setting)), Season(edges[:-1], edges[1:]), True)
        names = tuple(sorted(setting, key=lambda name: setting[name]))
        starts, ends = np.array([setting[name] for name in names], dtype=float).T
        return cls(names, Season(starts, ends))

    @property
    def fill_the_year(self) -> bool:
        return bool(np.isclose(self.bounds.length.sum(), 1))

    @property
    def whole(self) -> Season:
        """From the start of the first to the end of the last."""
        return Season(float(np.min(self.bounds.start)), float(np.max(self.bounds.end)))


@dataclass(frozen=True)
class SeasonalCatch:
    """Every array is `(year, age, season)`, on the stock's years and ages.

    The analyses take only the shares of `numbers`, so they follow a yearly catch that has been scaled. `weights` are
    the mean weights in the catch. `gears` has each gear's numbers, if they are given by season. `m_shares`
    divide the year's M, if that is given by season too.
    """

    seasons: Seasons
    numbers: Array
    weights: Array
    gears: dict[str, Array] = field(default_factory=dict)
    m_shares: Array | None = None

    @property
    def shares(self) -> Array:
        return catch_shares(self.numbers, self.seasons)

    def in_years(self, kept: Mask) -> Self:
        gears = {name: numbers[kept] for name, numbers in self.gears.items()}
        m_shares = None if self.m_shares is None else self.m_shares[kept]
        return replace(self, numbers=self.numbers[kept], weights=self.weights[kept], gears=gears, m_shares=m_shares)


def catch_shares(numbers: Array, seasons: Seasons) -> Array:
    """They sum to 1 in each year and age. One without a catch takes its age's usual shares, or else even ones."""
    shares = shares_by_season(numbers)
    usual = np.nansum(shares, axis=0)
    usual = np.where(usual.any(axis=-1, keepdims=True), usual, seasons.bounds.length)
    return np.where(np.isnan(shares), shares_by_season(usual), shares)


def shares_by_season(numbers: Array) -> Array:
    """NaN where there is no catch."""
    return ratio(numbers, numbers.sum(axis=-1, keepdims=True))
