"""The cohort analysis and its tuning by season, for a stock whose catch is given so."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from yearclass.analysis.assessment.results import SeasonalEstimates
from yearclass.analysis.data.tables import seasonal_cells
from yearclass.analysis.result import by_year_and_age
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, Mask
from yearclass.models.cohort import Fishery, Population
from yearclass.models.cohort_seasons import Timing, catch_by, equivalent_season, timing_of_f
from yearclass.models.dynamics import Season, mean_f
from yearclass.notes import Notes

_SETTING = "data.catch_seasons"
_MOST_ROUNDS = 30
_EXACT = 1e-10  # in a season's share of F
_SETTLED = 1e-6  # a fit's own tolerance may keep the shares from coming nearer
_STARTING_F = 0.5
_SPAWNING_SHARE_TOLERANCE = 0.25

Result = TypeVar("Result")


@dataclass(frozen=True)
class Round(Generic[Result]):
    """One yearly fit. `fishery` has the catch equation that it used."""

    result: Result
    fishery: Fishery
    population: Population
    converged: bool = True


def fit_by_season(
    stock: Stock, fishery: Fishery, fit: Callable[[Fishery], Round[Result]], notes: Notes
) -> Round[Result]:
    """Repeats a yearly `fit` until it is the analysis by season. A stock with a yearly catch needs only one.

    Each round's F is divided among the seasons, and the next is given the fishing seasons that are equivalent.
    """
    if stock.by_season is None:
        return fit(fishery)
    if fishery.to_extinction:
        raise SettingError(
            "cohort.oldest_catch", "is to_extinction, but several years' catch has no season. Use annual."
        )
    f, by_pope = np.full(fishery.catch.shape, _STARTING_F), np.zeros(fishery.catch.shape, dtype=bool)
    timing, last_change = _timing(stock, f, by_pope), np.inf
    season = equivalent_season(f, fishery.m, timing, by_pope)
    for _ in range(_MOST_ROUNDS):
        latest = fit(replace(fishery, season=season, timing=timing))
        if not latest.converged:
            return latest
        f, earlier = latest.population.f, timing
        by_pope = _cells_by_pope(latest.fishery, latest.population)
        timing = _timing(stock, f, by_pope)
        found = equivalent_season(f, fishery.m, timing, by_pope)
        catches = [catch_by(np.ones(()), f, fishery.m, one, by_pope) for one in (season, found)]
        change = max(np.abs(timing.shares - earlier.shares).max(), np.abs(catches[0] - catches[1]).max())
        if change < _EXACT or last_change / 2 < change < _SETTLED:
            return latest
        season, last_change = found, change
    warning = Message(
        "The division of F among the seasons did not settle: a season's share still moves by {change:rounded}.",
        change=change,
    )
    notes.warn(warning, _SETTING)
    return latest


def seasonal_tables(stock: Stock, fishery: Fishery, population: Population) -> SeasonalEstimates | None:
    """The seasons' Fs sum to the year's, and their numbers follow from those of 1 January."""
    if stock.by_season is None:
        return None
    m = stock.biology.natural_mortality
    timing = _timing(stock, population.f, _cells_by_pope(fishery, population))
    f = population.f[..., None] * timing.shares
    cells = seasonal_cells(stock)
    numbers = timing.opening_numbers(population.numbers, population.f, m)
    catch = stock.by_season.numbers
    summary = cells[["year", "season"]].drop_duplicates()
    season = fishery.season_at(...)
    return SeasonalEstimates(
        numbers=cells.assign(value=numbers.ravel()),
        fishing_mortality=cells.assign(value=f.ravel()),
        summary=summary.assign(
            fbar=mean_f(f.swapaxes(1, 2), stock.fbar_positions).ravel(),
            catch=np.where(catch == 0, 0.0, catch * stock.by_season.weights).sum(axis=1).ravel(),
        ),
        season_start=by_year_and_age(stock.years, stock.ages, np.array(season.start)),
        season_end=by_year_and_age(stock.years, stock.ages, np.array(season.end)),
    )


def note_seasons(stock: Stock, fishery: Fishery, population: Population, notes: Notes) -> None:
    """How the assessment took the seasons, and whether they agree with the share of F before spawning."""
    if stock.by_season is None:
        return
    if fishery.timing is None:
        warning = Message(
            "This method has no seasons, so it and the forecast spread F evenly over the year. Its F is divided among "
            "the seasons afterwards, so that each has its share of the catch."
        )
        notes.warn(warning, _SETTING)
    else:
        assumption = Message(
            "The cohorts are worked back season by season. The forecast and the reference points fish each age in the "
            "one season that would have taken the same recent catches."
        )
        notes.assume(assumption, _SETTING)
    biology = stock.biology
    timing = _timing(stock, population.f, _cells_by_pope(fishery, population))
    spawning = Season(biology.m_before_spawning[..., None], biology.m_before_spawning[..., None])
    implied = (timing.in_shares_of_m.overlap(spawning)[0] * timing.shares).sum(axis=-1)
    disagrees = np.abs(implied - biology.f_before_spawning) > _SPAWNING_SHARE_TOLERANCE
    disagrees &= (biology.maturity > 0) & (stock.catch_numbers > 0)
    if disagrees.any():
        warning = Message(
            "In {years:spans}, the share of F before spawning does not agree with the catch by season. SSB uses the "
            "share as it is given.",
            years=stock.years[disagrees.any(axis=1)],
        )
        notes.warn(warning, "data.overrides.f_before_spawning")


def _timing(stock: Stock, f: Array, by_pope: Mask) -> Timing:
    assert stock.by_season is not None
    m = np.nan_to_num(stock.biology.natural_mortality)
    return timing_of_f(f, m, stock.by_season.shares, stock.by_season.seasons.bounds, by_pope, stock.by_season.m_shares)


def _cells_by_pope(fishery: Fishery, population: Population) -> Mask:
    """Even under Pope's form, the plus group and a cohort's last catch may have been raised by the exact equation."""
    by_pope = np.full(fishery.catch.shape, fishery.equation == "pope" and fishery.timing is not None)
    popes, exact = (
        catch_by(population.numbers, population.f, fishery.m, fishery.season, cells) for cells in (by_pope, ~by_pope)
    )
    return by_pope & (np.abs(popes - fishery.catch) <= np.abs(exact - fishery.catch))
