"""An assessed stock's F, split among its gears: today, and in each year that the simulator replays."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.gears import OTHERS, split_by_gear
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.notes import Notes
from yearclass.settings.outlook import Gear, Growth

# Each gear's share of one year's F at age. It is empty without any catch, and None without a usable one by gear.
Split: TypeAlias = dict[str, Array] | None


@dataclass(frozen=True)
class PartialF:
    """The past years are the stock's last. A year is `known` unless it lacks a usable catch by gear."""

    gears: list[str]  # today's, and then those that have stopped
    today: Array  # F at status quo, `(gear, age)`
    past: Array  # F, `(past year, gear, age)`
    past_shares: Array  # the same, as shares of the whole F
    known: Mask  # by past year
    known_recently: Mask  # by year of the means that the status quo rests on

    @property
    def past_years(self) -> int:
        return len(self.past)


def split_f(
    stock: Stock, f: Array, forecast: Forecast, most_years: int, gears: Mapping[str, Gear], growth: Growth, notes: Notes
) -> PartialF:
    """The past covers up to `most_years`, as far as the catch by gear goes back."""
    first_averaged, last_averaged = forecast.assumptions.average_years
    averaged_years = last_averaged - first_averaged + 1
    splits = [_split_year(stock, f, year, gears, growth) for year in stock.years[-max(most_years, averaged_years) :]]
    known = np.array([split is not None for split in splits])
    first_known = int(known.argmax())
    past_years = min(len(splits) - first_known, most_years)

    names = _all_gears(forecast.assumptions.gears, splits)
    f_today = np.zeros((len(names), len(stock.ages)))
    f_today[: len(forecast.assumptions.gears)] = forecast.future.now.partial_f
    shares = _past_shares(names, splits[-past_years:], f_today)

    unknown_years = stock.years[-past_years:][~known[-past_years:]]
    if unknown_years.size:
        notes.assume(
            Message(
                "There is no usable catch by gear for {years:spans}, so F is split as it is today.", years=unknown_years
            )
        )
    return PartialF(
        names, f_today, shares * f[-past_years:, None], shares, known[-past_years:], known[-averaged_years:]
    )


def observed_catches(stock: Stock, partial_f: PartialF) -> Array:
    """Each gear's catch in tonnes, `(past year, gear)`. It is missing in a year that is not known, or not in full."""
    past = slice(-partial_f.past_years, None)
    catch_at_age = np.nan_to_num(stock.catch_numbers * stock.biology.catch_weights)[past]
    by_gear = (partial_f.past_shares * catch_at_age[:, None]).sum(axis=-1)
    has_gap = (np.isnan(stock.catch_numbers[past]) & partial_f.past.any(axis=1)).any(axis=1)
    return np.where((partial_f.known & ~has_gap)[:, None], by_gear, np.nan)


def _split_year(stock: Stock, f: Array, year: int, gears: Mapping[str, Gear], growth: Growth) -> Split:
    if not stock.catch_numbers[stock.years == year].any():
        return {}
    try:
        split = split_by_gear(stock.until(year), f[stock.years <= year], 1, gears, growth, Notes())
    except InputError:
        return None
    others_took_all = OTHERS in split.names and split.shares[-1].min() == 1
    if others_took_all or split.has_gaps:
        return None
    return dict(zip(split.names, split.shares, strict=True))


def _all_gears(gears_today: list[str], splits: list[Split]) -> list[str]:
    names = list(gears_today)
    for split in splits:
        if split:
            names += [name for name in split if name not in names]
    return names


def _past_shares(gears: list[str], splits: list[Split], f_today: Array) -> Array:
    """`(year, gear, age)`. A year without a split of its own takes today's."""
    shares_today = ratio(f_today, f_today.sum(axis=0), 1 / len(gears))
    no_share = np.zeros(f_today.shape[-1])
    shares = []
    for split in splits:
        if split:
            shares.append(np.array([split.get(gear, no_share) for gear in gears]))
        else:
            shares.append(shares_today)
    return np.array(shares)
