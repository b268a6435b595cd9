"""Each gear's F and the catch weights by season, for a stock whose catch is given so."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.fleets.partial_f import PartialF
from yearclass.analysis.result import as_array
from yearclass.inputs.seasons.catch import SeasonalCatch, Seasons, shares_by_season
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Season
from yearclass.notes import Notes


@dataclass(frozen=True)
class SeasonalFishing:
    """One year's, in the simulator's seasons.

    `f_shares` are each season's F over the gear's yearly partial F. They need not sum to 1, since that partial F goes
    by the year's catch, and a fish that is caught late costs more F.
    """

    f_shares: Array  # `(gear, age, season)`
    weight_factors: Array  # the mean weight in the catch over the year's, `(age, season)`
    m_factors: Array  # the rate of M over the year's, likewise


@dataclass(frozen=True)
class ObservedSeasons:
    past: list[SeasonalFishing]
    today: SeasonalFishing
    gear_weight_factors: Array  # each gear's mean weight over the whole catch's, `(past year, gear, age)`


def observed_seasons(
    stock: Stock, assessment: Assessment, partial_f: PartialF, seasons: int, notes: Notes
) -> ObservedSeasons | None:
    """Today's are the means over the years that give the status quo. None for a stock with a yearly catch."""
    if stock.by_season is None or assessment.by_season is None:
        return None
    is_past = stock.years > stock.years[-1] - partial_f.past_years
    catch = stock.by_season.in_years(is_past)
    f = as_array(assessment.by_season.fishing_mortality["value"]).reshape(stock.by_season.numbers.shape)[is_past]
    catch_shares = stock.by_season.shares[is_past]
    gear_shares = _gears_shares_of_each_season(catch, catch_shares, partial_f)
    weight_factors = np.nan_to_num(ratio(catch.weights, stock.biology.catch_weights[is_past, :, None]), nan=1.0)

    to_simulated = _overlaps(catch.seasons, seasons)
    _note_seasons(catch.seasons, seasons, notes)
    gear_f = (gear_shares * f[:, None]) @ to_simulated
    simulated_weights = ratio((catch_shares * weight_factors) @ to_simulated, catch_shares @ to_simulated, 1.0)
    m_factors = np.ones(simulated_weights.shape) if catch.m_shares is None else seasons * catch.m_shares @ to_simulated
    averaged = slice(-len(partial_f.known_recently), None)
    today = SeasonalFishing(
        _shares_today(gear_f[averaged], partial_f.past[averaged], partial_f.today),
        simulated_weights[averaged].mean(axis=0),
        m_factors[averaged].mean(axis=0),
    )
    f_shares = ratio(gear_f, partial_f.past[..., None], today.f_shares)

    gear_catch = gear_shares * catch_shares[:, None]
    return ObservedSeasons(
        past=[SeasonalFishing(*year) for year in zip(f_shares, simulated_weights, m_factors, strict=True)],
        today=today,
        gear_weight_factors=ratio((gear_catch * weight_factors[:, None]).sum(axis=-1), gear_catch.sum(axis=-1), 1.0),
    )


def _gears_shares_of_each_season(catch: SeasonalCatch, catch_shares: Array, partial_f: PartialF) -> Array:
    """`(past year, gear, age, season)`. The gears whose catch is not by season share what the others leave."""
    unknown = np.full(catch_shares.shape, np.nan)
    own_seasons = np.stack([shares_by_season(catch.gears.get(gear, unknown)) for gear in partial_f.gears], axis=1)
    yearly_shares = partial_f.past_shares[..., None]
    left = np.maximum(catch_shares - np.nansum(yearly_shares * own_seasons, axis=1), 0.0)
    other_seasons = ratio(left, left.sum(axis=-1, keepdims=True), catch_shares)
    caught = yearly_shares * np.where(np.isnan(own_seasons), other_seasons[:, None], own_seasons)
    return ratio(caught, caught.sum(axis=1, keepdims=True), yearly_shares)


def _shares_today(gear_f: Array, yearly_f: Array, f_today: Array) -> Array:
    """They are scaled so that each age's whole F is the status quo's."""
    usual = ratio(gear_f.sum(axis=(0, 1)), gear_f.sum(axis=(0, 1, 3))[:, None], 1 / gear_f.shape[-1])
    shares = ratio(gear_f.sum(axis=0), yearly_f.sum(axis=0)[..., None], usual)
    whole_f = (shares.sum(axis=-1) * f_today).sum(axis=0)
    return shares * ratio(f_today.sum(axis=0), whole_f, 1.0)[:, None]


def _overlaps(observed: Seasons, seasons: int) -> Array:
    """The share of each observed season that falls in each of the simulator's, `(observed, simulated)`."""
    edges = np.arange(seasons + 1) / seasons
    starts, ends = np.asarray(observed.bounds.start), np.asarray(observed.bounds.end)
    return Season(starts[:, None], ends[:, None]).overlap(Season(edges[:-1], edges[1:]))[1]


def _note_seasons(observed: Seasons, seasons: int, notes: Notes) -> None:
    assumption = Message(
        "The gear simulator takes each gear's F, and the catch's mean weights, by season. The forecast gives all gears "
        "the same season and weights, so its catch of each gear differs a little."
    )
    notes.assume(assumption, "data.catch_seasons")
    bounds = np.array([observed.bounds.start, observed.bounds.end]) * seasons
    if not np.allclose(bounds, bounds.round()):
        warning = Message(
            "The gear simulator has {count} equal seasons, whose bounds are not those of the catch. Its F is spread "
            "evenly within each, so it does not replay the catches exactly.",
            count=seasons,
        )
        notes.warn(warning, "fleets.seasons", severity="low")
