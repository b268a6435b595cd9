"""Yield and spawning biomass per recruit at equilibrium (Mesnil, L'approche structurale)."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, ratio, solve_increasing
from yearclass.models.dynamics import (
    MAX_FBAR,
    Biology,
    Outcome,
    biomass,
    fish,
    mean_survival,
    spawning_biomass,
    survivors,
)
from yearclass.models.growth import Growth

Curve: TypeAlias = Callable[[Array], Array]
LastAge: TypeAlias = Literal["plus_group", "extinction", "annual"]

_GRID = np.linspace(0, MAX_FBAR, 1001)
_STEP = 1e-6  # of F, for central differences


def per_recruit(f: Array, biology: Biology, last_age: LastAge) -> Outcome:
    """The equilibrium from one recruit under `f` at age, by Jones's model.

    A `plus_group` holds its fish for ever, so its numbers are divided by 1 - exp(-Z). `extinction` gives the same
    catch, F/Z times the last age's numbers, but counts those fish in the biomass for one year only. With `annual`, they
    are fished for one year and then leave.
    """
    z = f + biology.natural_mortality
    numbers = survivors(np.ones(()), np.cumsum(z, axis=-1) - z)
    if last_age == "annual":
        return fish(numbers, f, biology)
    accumulated = numbers.copy()
    accumulated[..., -1] /= -np.expm1(-z[..., -1])
    outcome = fish(accumulated, f, biology)
    if last_age == "plus_group":
        return outcome
    one_year = fish(numbers, f, biology)
    return replace(outcome, numbers=numbers, ssb=one_year.ssb, tsb=one_year.tsb)


def ricker_yield(f: Array, biology: Biology, last_age: LastAge) -> Array:
    """Catch in weight per recruit by Ricker's model, Y = F x mean biomass, from the stock weights alone.

    Weight grows exponentially from one age to the next, or linearly from 0, and not at all at the last age.
    """
    start, season = biology.stock_weights, biology.season
    end = np.concatenate([start[..., 1:], start[..., -1:]], axis=-1)
    weighed = (start > 0) & (end > 0)
    growth = np.log(ratio(end * weighed, start * weighed, 1.0))
    z = f + biology.natural_mortality * season.length
    grown = np.exp(growth * season.start) * mean_survival(z - growth * season.length) / mean_survival(z)
    return biomass(per_recruit(f, biology, last_age).catch_numbers, np.where(weighed, start * grown, (start + end) / 2))


def beverton_holt_yield(f: Array, m: float, growth: Growth, first_capture: float, oldest: float = np.inf) -> Array:
    """Catch in weight from one fish alive at the age `first_capture`, fished at `f` from then until the age `oldest`.

    Beverton and Holt's integral of F N(t) W(t), with von Bertalanffy's growth in weight.
    """
    power = np.arange(4)
    rate = f[..., None] + m + power * growth.k
    terms = [1, -3, 3, -1] * np.exp(-power * growth.k * (first_capture - growth.t0)) / rate
    return f * growth.limit * (terms * -np.expm1(-rate * (oldest - first_capture))).sum(axis=-1)


def exploited_biomass(numbers: Array, selectivity: Array, weights: Array) -> Array:
    """Each age counts by its F over the highest. With knife-edge selection, that is all ages from first capture."""
    return biomass(numbers * selectivity / selectivity.max(axis=-1, keepdims=True), weights)


def eggs(outcome: Outcome, biology: Biology, per_fish: Array) -> Array:
    """Eggs laid at spawning time. `per_fish` is the share of females times the eggs of a mature one."""
    return spawning_biomass(outcome.numbers, outcome.f, replace(biology, stock_weights=per_fish))


def f_max(yield_at: Curve) -> float | None:
    """The F at the highest peak of yield per recruit, or None if the curve has no peak below MAX_FBAR."""
    yields = yield_at(_GRID)
    rise = np.diff(yields)
    noise = 1e-13 * yields.max()
    peaks = np.flatnonzero((rise[:-1] > 0) & (rise[1:] <= 0) & (rise[:-1] - rise[1:] > noise)) + 1
    if peaks.size == 0:
        return None
    peak = peaks[yields[peaks].argmax()]
    return float(solve_increasing(lambda f: -_slope(yield_at, f), _GRID[peak - 1], _GRID[peak + 1]))


def f_01(yield_at: Curve) -> float | None:
    """The lowest F at which the slope of yield per recruit is a tenth of its slope at F = 0."""
    tenth = _slope(yield_at, np.zeros(())) / 10
    return first_crossing(lambda f: tenth - _slope(yield_at, f))


def f_spr(ssb_at: Curve, share: float) -> float | None:
    """The F that leaves `share` of the unfished SSB per recruit."""
    target = share * ssb_at(np.zeros(()))
    return first_crossing(lambda f: target - ssb_at(f))


def yield_range(yield_at: Curve, fbar: float, share: float = 0.95) -> tuple[float, float | None]:
    """The F below `fbar`, and the first above it if there is one, that give `share` of its yield."""
    target = share * yield_at(np.asarray(fbar))
    lower = float(solve_increasing(lambda f: yield_at(f) - target, 0.0, fbar))
    return lower, first_crossing(lambda f: np.where(f > fbar, target - yield_at(f), -1.0))


def _slope(curve: Curve, f: Array) -> Array:
    return (curve(f + _STEP) - curve(f - _STEP)) / (2 * _STEP)


def first_crossing(function: Curve) -> float | None:
    """The lowest F at which `function` turns positive. None if it is so from the start, or never."""
    crossed = np.flatnonzero(function(_GRID) > 0)
    if crossed.size == 0 or crossed[0] == 0:
        return None
    return float(solve_increasing(function, _GRID[crossed[0] - 1], _GRID[crossed[0]]))
