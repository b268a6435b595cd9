"""Divides a stock's yearly catch among the seasons, as its tables do."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.seasons.catch import SeasonalCatch, Seasons, catch_shares
from yearclass.inputs.seasons.tables import SeasonalTables
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.notes import Notes

_SETTING = "data.catch_seasons"


def divide_catch(stock: Stock, unfolded: Stock, tables: SeasonalTables, notes: Notes) -> SeasonalCatch:
    """`unfolded` is the same stock with the ages that were summed into the plus group."""
    years, ages = unfolded.years, unfolded.ages

    def folded(values: Array) -> Array:
        return np.add.reduceat(values, np.arange(len(stock.ages)), axis=1)

    given = tables.numbers(years, ages)
    if given is None:
        raise SettingError(
            _SETTING,
            "is given, but no table of the catch in numbers has a column such as `season` or `quarter`. Add the "
            "column, or remove the setting.",
        )
    _note_seasons(tables.seasons, notes)
    undivided = (unfolded.catch_numbers > 0) & ~(given.sum(axis=-1) > 0)
    if undivided.any():
        warning = Message(
            "Some catches of {years:spans} are not given by season, so they are divided as that age's usually are.",
            years=years[undivided.any(axis=1)],
        )
        notes.warn(warning, _SETTING, severity="low")
    if "catch_numbers" not in tables.matrices:
        notes.assume(_whose_seasons(tables), _SETTING)

    shares = catch_shares(given, tables.seasons)
    numbers = shares * unfolded.catch_numbers[..., None]
    weights = _relative_weights(tables, unfolded, shares) * unfolded.biology.catch_weights[..., None]
    tonnes = np.where(numbers > 0, numbers * weights, 0.0)
    mean_weights = ratio(folded(tonnes), folded(numbers), stock.biology.catch_weights[..., None])
    gears = {}
    for gear in stock.gears:
        if gear.name in tables.gears:
            gears[gear.name] = folded(tables.gears[gear.name].on(years, ages)) * stock.to_thousands
    return SeasonalCatch(tables.seasons, folded(numbers), mean_weights, gears, _m_shares(stock, tables, notes))


def _m_shares(stock: Stock, tables: SeasonalTables, notes: Notes) -> Array | None:
    """A plus group has those of its first age."""
    table = tables.matrices.get("natural_mortality")
    if table is None or not tables.seasons.fill_the_year:
        notes.assume(Message("M is taken to act evenly through the year."), "data.files.natural_mortality")
        return None
    m = table.on(stock.years, stock.ages, np.nan)
    return ratio(m, m.sum(axis=-1, keepdims=True), tables.seasons.bounds.length)


def _relative_weights(tables: SeasonalTables, stock: Stock, shares: Array) -> Array:
    """Each season's mean weight over the year's, which is 1 where the weights are yearly."""
    table = tables.matrices.get("catch_weights") or tables.matrices.get("landings_weights")
    if table is None:
        return np.ones(shares.shape)
    weights = table.on(stock.years, stock.ages, np.nan)
    yearly = np.where(shares > 0, shares * weights, 0.0).sum(axis=-1, keepdims=True)
    relative = ratio(weights, yearly)
    return np.where(relative > 0, relative, 1.0)


def _note_seasons(seasons: Seasons, notes: Notes) -> None:
    if seasons.numbered:
        assumption = Message(
            "The catch is by season, and the year is taken to have {count} of equal length, from 1 January.",
            count=len(seasons.names),
        )
    else:
        bounds = zip(seasons.names, np.asarray(seasons.bounds.start), np.asarray(seasons.bounds.end), strict=True)
        periods = [Message("{name} from {start:g} to {end:g}", name=name, start=a, end=b) for name, a, b in bounds]
        assumption = Message("The catch is by season, in fractions of the year: {seasons:and}.", seasons=periods)
    notes.assume(assumption, _SETTING)


def _whose_seasons(tables: SeasonalTables) -> Message:
    if "landings_numbers" not in tables.matrices:
        return Message("The whole catch is divided among the seasons as the gears' catches are.")
    if "discards_numbers" in tables.matrices:
        return Message("The whole catch is divided among the seasons as the landings and discards are together.")
    return Message("The whole catch is divided among the seasons as the landings are.")
