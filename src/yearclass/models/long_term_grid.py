"""The SSB and yield of `long_term.simulate`, two to three times faster, for evenly spaced target Fs.

Most of a projection's time goes on exp(-F). Over evenly spaced Fs those are powers of one number, so they are found by
multiplying. Arrays at age are `(target, age, replicate)`. A test holds the results to those of `simulate`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import survivors
from yearclass.models.long_term import Conditions, Futures, triggered

_SAME_YEAR_ITERATIONS = 100
_SETTLED = 1e-12  # relative


@dataclass(frozen=True)
class KeptYears:
    """Each is `(target, year, replicate)`. `yields` is None unless it was asked for.

    `fbar` is the realised mean F: the target, after any trigger and the advice error.
    """

    ssb: Array
    yields: Array | None
    fbar: Array
    recruits: Array


def run_targets(
    conditions: Conditions,
    futures: Futures,
    targets: Array,
    kept_years: int,
    trigger: float = 0.0,
    yield_basis: str | None = None,
) -> KeptYears:
    """The last `kept_years` at each of the evenly spaced `targets`. `yield_basis` is `catch` or `landings`."""
    if not np.allclose(np.diff(targets, 2), 0):
        raise ValueError("The target Fs must be evenly spaced.")
    first_kept = len(futures.recruit_factors) - kept_years
    ssb, yields, fbar, recruits = [], [], [], []
    for year in _years(conditions, futures, targets, trigger):
        if year.index >= first_kept:
            ssb.append(year.ssb)
            fbar.append(year.fbar * futures.advice_errors[year.index])
            recruits.append(year.numbers[:, 0].copy())
            if yield_basis:
                yields.append(_yield(year, conditions, futures, yield_basis))
    return KeptYears(
        ssb=np.stack(ssb, axis=1),
        yields=np.stack(yields, axis=1) if yields else None,
        fbar=np.stack(fbar, axis=1),
        recruits=np.stack(recruits, axis=1),
    )


@dataclass(frozen=True)
class _FishedYear:
    """F at age is `fbar`, `(target, replicate)`, times `selectivity`, which includes the advice error."""

    index: int
    numbers: Array
    fbar: Array
    selectivity: Array
    survival: Array
    ssb: Array


@dataclass(frozen=True)
class _Spawning:
    """One year's spawning, by `(age, replicate)`: the SSB that a fish of 1 January gives if it is not fished first."""

    ssb_per_fish: Array
    f_before: Array
    recruit_factors: Array

    @classmethod
    def each_year(cls, conditions: Conditions, futures: Futures) -> Iterator[Self]:
        biology = conditions.biology
        spawners = survivors(biology.maturity, biology.m_before_spawning * biology.natural_mortality)
        ssb_per_fish = np.where(spawners == 0, 0.0, spawners * biology.stock_weights)
        for drawn, factors in zip(futures.biology_year, futures.recruit_factors, strict=True):
            yield cls(_of_years(ssb_per_fish, drawn), _of_years(biology.f_before_spawning, drawn), factors)


def _years(conditions: Conditions, futures: Futures, targets: Array, trigger: float) -> Iterator[_FishedYear]:
    start_numbers, start_ssb = conditions.equilibrium(targets)
    numbers = np.repeat(start_numbers[:, :, None], futures.recruit_factors.shape[1], axis=2)
    past_ssb = [start_ssb[:, None]] * conditions.lag
    natural_survival = np.exp(-conditions.biology.natural_mortality)

    for index, spawning in enumerate(_Spawning.each_year(conditions, futures)):
        pattern = _of_years(conditions.selectivity, futures.selectivity_year[index])
        selectivity = pattern * futures.advice_errors[index]
        if conditions.lag:
            numbers[:, 0] = futures.curves.recruits(past_ssb.pop(0)) * spawning.recruit_factors
        stock = _Stock(numbers, spawning, conditions, futures)

        fbar = stock.triggered_fbar(targets, pattern, trigger) if trigger else targets[:, None]
        ssb = stock.spawn(fbar, selectivity)
        survival = _survival(fbar, selectivity, _of_years(natural_survival, futures.biology_year[index]))
        yield _FishedYear(index, numbers, fbar, selectivity, survival, ssb)

        if conditions.lag:
            past_ssb.append(ssb)
        numbers = _a_year_older(numbers, survival, conditions.plus_group)


@dataclass(frozen=True)
class _Stock:
    """On 1 January. Without a lag, the first age of `numbers` is not known until the stock has spawned."""

    numbers: Array
    spawning: _Spawning
    conditions: Conditions
    futures: Futures

    def triggered_fbar(self, targets: Array, pattern: Array, trigger: float) -> Array:
        biology = self.conditions.mean_biology
        return triggered(lambda fbar: self.spawn(fbar, pattern), targets[:, None], trigger, biology)

    def spawn(self, fbar: Array, selectivity: Array) -> Array:
        """The SSB. Without a lag, its recruits are put in `numbers`."""
        spawning = self.spawning
        youngest = int(spawning.ssb_per_fish.any(axis=1).argmax())
        ssb_per_fish = spawning.ssb_per_fish[None, youngest:]
        if spawning.f_before.any():
            ssb_per_fish = _survival(fbar, (spawning.f_before * selectivity)[youngest:], ssb_per_fish[0])
        if self.conditions.lag:
            return _total(self.numbers[:, youngest:], ssb_per_fish)
        self.numbers[:, 0] = 0
        ssb = older_ssb = _total(self.numbers[:, youngest:], ssb_per_fish)
        for _ in range(_SAME_YEAR_ITERATIONS):  # fish that spawn in their first year add to their own parents
            self.numbers[:, 0] = recruits = self.futures.curves.recruits(ssb) * spawning.recruit_factors
            if youngest > 0:
                break
            before, ssb = ssb, older_ssb + recruits * ssb_per_fish[:, 0]
            if (np.abs(ssb - before) <= _SETTLED * ssb).all():
                break
        return ssb


def _of_years(by_year: Array, drawn: IntArray) -> Array:
    """From `(year, age)` to `(age, replicate)`, for the years that the replicates drew."""
    return by_year.T.take(drawn, axis=1)


def _total(numbers: Array, weights: Array) -> Array:
    return np.einsum("...ar,...ar->...r", numbers, weights)


def _survival(fbar: Array, selectivity: Array, unfished: Array) -> Array:
    """`unfished` x exp(-F). A single column of `fbar` is that of the evenly spaced targets."""
    if fbar.shape[1] > 1 or selectivity.shape[1] == 1 or len(fbar) == 1:
        survival = -fbar[:, None] * selectivity
        np.exp(survival, out=survival)
        survival *= unfished
        return survival
    survival = np.empty((len(fbar), *selectivity.shape))
    survival[0] = survivors(unfished, fbar[0] * selectivity)
    step = np.exp((fbar[0] - fbar[1]) * selectivity)
    for target in range(1, len(fbar)):
        np.multiply(survival[target - 1], step, out=survival[target])
    return survival


def _a_year_older(numbers: Array, survival: Array, plus_group: bool) -> Array:
    """The first age is left to be filled."""
    following = np.empty_like(numbers)
    np.multiply(numbers[:, :-1], survival[:, :-1], out=following[:, 1:])
    if plus_group:
        following[:, -1] += numbers[:, -1] * survival[:, -1]
    return following


def _yield(year: _FishedYear, conditions: Conditions, futures: Futures, basis: str) -> Array:
    """Baranov's catch, from the survival that is already known. The landed share goes with the selectivity."""
    biology, drawn = conditions.biology, futures.biology_year[year.index]
    if basis == "catch":
        weights = _of_years(biology.catch_weights, drawn)
    else:
        landed_share = _of_years(biology.landed_share, futures.selectivity_year[year.index])
        weights = landed_share * _of_years(biology.landings_weights, drawn)
    m, season = biology.natural_mortality, biology.season
    weights = np.nan_to_num(weights) * _of_years(np.exp(-m * season.start), drawn)

    # N F/Z (1 - exp(-Z)) over the season, in place, since new arrays of this size are slow.
    f = year.fbar[:, None] * year.selectivity
    caught = year.survival * _of_years(-np.exp(m * (1 - season.length)), drawn)
    caught += 1
    caught *= year.numbers
    caught *= f
    caught /= np.add(f, _of_years(np.maximum(m * season.length, 1e-300), drawn), out=f)
    return _total(caught, weights)
