"""Cohort analysis by season (Mesnil, Théorie et pratique de l'analyse de cohortes, part I).

A year's F, M and the shares of its catch by season fix the F of each season. One fishing season then exists in which
the same F takes the same catch. Given that season, the yearly equations are those of the analysis by season.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.catch_equation import baranov_f, pope_f
from yearclass.models.dynamics import Season, catch_numbers, mean_survival, survivors

_LEAST_F = 1e-9  # so that a cell without F has the limit of its shares
_MOST_STEPS = 100
_TOLERANCE = 1e-13  # relative
_HALVINGS = 50


@dataclass(frozen=True)
class Timing:
    """When F and M act. `seasons` has one start and end a season, in order.

    The `shares` of the year's F are `(..., age, season)`. So are `m_shares`, without which M is even through the year.
    """

    seasons: Season
    shares: Array
    m_shares: Array | None = None

    def at(self, cells: Any) -> "Timing":
        return Timing(self.seasons, self.shares[cells], None if self.m_shares is None else self.m_shares[cells])

    def share_before(self, times: Array) -> Array:
        """The share of the year's F that has acted by each of `times`, `(..., age, time)`."""
        return self._cumulated(self.shares, times)

    def m_share_before(self, times: Array) -> Array:
        return times if self.m_shares is None else self._cumulated(self.m_shares, times)

    @property
    def in_shares_of_m(self) -> Season:
        """The share of the year's M that has acted by each season's start, and by its end."""
        starts, ends = np.asarray(self.seasons.start), np.asarray(self.seasons.end)
        return Season(self.m_share_before(starts), self.m_share_before(ends))

    def opening_numbers(self, numbers: Array, f: Array, m: Array) -> Array:
        """At the start of each season, from `numbers` on 1 January."""
        f_before = f[..., None] * self.share_before(np.asarray(self.seasons.start))
        return survivors(numbers[..., None], f_before + m[..., None] * self.in_shares_of_m.start)

    def _cumulated(self, shares: Array, times: Array) -> Array:
        elapsed = (times[..., None] - self.seasons.start) / self.seasons.length
        return (elapsed.clip(0, 1) * shares[..., None, :]).sum(axis=-1)


class SeasonalSurvival:
    """The share of the fish of 1 January that are alive, on average, while they are `sampled`.

    That time is cut into steps at every season's start and end, so that Z is constant in each.
    """

    def __init__(self, timing: Timing, m: Array, sampled: Season) -> None:
        start, end = (np.asarray(bound)[..., None] for bound in (sampled.start, sampled.end))
        bounds = np.unique([0.0, *np.asarray(timing.seasons.start), *np.asarray(timing.seasons.end), 1.0])
        times = bounds.clip(start, end)
        self._f_before, self._m_before = timing.share_before(times), m[..., None] * timing.m_share_before(times)
        self._weights = ratio(np.diff(times), end - start, 1 / (len(bounds) - 1))

    def log_share(self, f: Array) -> Array:
        z_before = f[..., None] * self._f_before + self._m_before
        alive = survivors(mean_survival(np.diff(z_before)), z_before[..., :-1])
        return np.log((alive * self._weights).sum(axis=-1))


def catch_by(numbers: Array, f: Array, m: Array, season: Season, by_pope: Mask) -> Array:
    """The catch by the exact equation, or by Pope's form where it is taken at once in mid-season."""
    at_once = survivors(numbers, m * (season.start + season.length / 2)) * -np.expm1(-f)
    return np.where(by_pope, at_once, catch_numbers(numbers, f, m, season))


def timing_of_f(
    f: Array, m: Array, catch_shares: Array, seasons: Season, by_pope: Mask, m_shares: Array | None = None
) -> Timing:
    """The Fs by season that sum to `f`, and divide the catch as `catch_shares`, `(..., age, season)`, do.

    Each cell is worked back from one survivor, and its catch is scaled until the seasons' Fs make up the year's.
    """
    f = np.maximum(f, _LEAST_F)
    catch, in_shares_of_m = np.expm1(f), Timing(seasons, catch_shares, m_shares).in_shares_of_m
    for _ in range(_MOST_STEPS):
        seasonal_f = _work_back(catch[..., None] * catch_shares, m, in_shares_of_m, by_pope)
        scale = np.expm1(f) / np.expm1(seasonal_f.sum(axis=-1))
        if not (np.abs(scale - 1) > _TOLERANCE).any():
            break
        catch = catch * scale
    return Timing(seasons, seasonal_f / seasonal_f.sum(axis=-1, keepdims=True), m_shares)


def _work_back(catch: Array, m: Array, seasons: Season, by_pope: Mask) -> Array:
    """F by season, if one fish is left at the end of the year; equation 9 or 17 in each season."""
    starts, ends = np.asarray(seasons.start), np.asarray(seasons.end)
    f = np.zeros(catch.shape)
    for season in reversed(range(catch.shape[-1])):
        left = np.exp(f.sum(axis=-1) + m * (1 - ends[..., season]))
        step = (catch[..., season], left, m * (ends[..., season] - starts[..., season]))
        f[..., season] = np.where(by_pope, pope_f(*step), baranov_f(*step))
    return f


def seasonal_catch(numbers: Array, f: Array, m: Array, timing: Timing, by_pope: Mask) -> Array:
    """`(..., age, season)`, from `numbers` on 1 January."""
    opening = timing.opening_numbers(numbers, f, m)
    seasonal_m = m[..., None] * timing.in_shares_of_m.length
    return catch_by(opening, f[..., None] * timing.shares, seasonal_m, Season(), by_pope[..., None])


def equivalent_season(f: Array, m: Array, timing: Timing, by_pope: Mask) -> Season:
    """For each cell, the one fishing season in which `f` takes the catch that it takes under `timing`.

    It spans the seasons that are fished, and is cut short at one end. An earlier end raises the catch, since fewer fish
    have died of M by then, and a later start lowers it. So the cut can be found by halving. If M is uneven,
    the season's bounds are shares of the year's M, which is all that the catch equation takes them for.
    """
    f, one_fish = np.maximum(f, _LEAST_F), np.ones(f.shape)
    wanted = seasonal_catch(one_fish, f, m, timing, by_pope).sum(axis=-1)
    start = np.where(timing.shares > 0, timing.in_shares_of_m.start, 1.0).min(axis=-1)
    end = np.where(timing.shares > 0, timing.in_shares_of_m.end, 0.0).max(axis=-1)

    def cut_by(cut: Array) -> Season:
        return Season(start + np.maximum(cut, 0), end + np.minimum(cut, 0))

    low, high = start - end, end - start
    for _ in range(_HALVINGS):
        cut = (low + high) / 2
        too_early = catch_by(one_fish, f, m, cut_by(cut), by_pope) > wanted
        low, high = np.where(too_early, cut, low), np.where(too_early, high, cut)
    needs_none = np.abs(catch_by(one_fish, f, m, Season(start, end), by_pope) / wanted - 1) < _TOLERANCE
    return cut_by(np.where(needs_none, 0.0, cut))
