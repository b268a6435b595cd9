"""The long-term outcome of each target F under random recruitment, biology and advice, in the manner of EqSim."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import Biology, biomass, catch_numbers
from yearclass.models.per_recruit import per_recruit
from yearclass.models.projection import Recruitment, Relation, Step, Year, age_major, at_age, project

_SECANT_STEPS = 3
_SMOOTHING_SPAN = 0.2  # of the grid


@dataclass(frozen=True)
class Conditions:
    """What past years offer the future: every field of `biology`, and `selectivity`, is `(year, age)`."""

    biology: Biology
    selectivity: Array
    plus_group: bool
    lag: int
    mean_recruits: float

    @cached_property
    def mean_biology(self) -> Biology:
        return Biology(**{name: values.mean(axis=0) for name, values in vars(self.biology).items()})


@dataclass(frozen=True)
class Futures:
    """One block's random elements, each `(year, replicate)`. Every target F and every run meets the same."""

    curves: Relation
    recruit_factors: Array
    advice_errors: Array
    biology_year: IntArray
    selectivity_year: IntArray


def simulate(conditions: Conditions, futures: Futures, targets: Array, trigger: float = 0.0) -> Iterator[Step]:
    """Arrays are `(target, replicate, age)`. Each run starts at its target's equilibrium under mean recruitment.

    The intended F falls in proportion to SSB below `trigger`. Each year's landed share goes with its selectivity.
    """
    n_years, replicates = futures.recruit_factors.shape
    usual = conditions.mean_biology
    last_age = "plus_group" if conditions.plus_group else "annual"
    start = per_recruit(np.multiply.outer(targets, conditions.selectivity.mean(axis=0)), usual, last_age)  # type: ignore[arg-type]
    numbers = age_major(np.repeat(conditions.mean_recruits * start.numbers[:, None], replicates, axis=1))
    recruitment = Recruitment(futures.curves, conditions.lag, noise=lambda year, _: futures.recruit_factors[year])
    varying = {
        name: values.T.copy() for name, values in vars(conditions.biology).items() if np.ptp(values, axis=0).any()
    }
    patterns = conditions.selectivity.T.copy()

    def biology(year: int) -> Biology:
        drawn = {"landed_share": futures.selectivity_year[year]}
        return replace(
            usual, **{name: own.take(drawn.get(name, futures.biology_year[year]), 1).T for name, own in varying.items()}
        )

    def fishing(year: Year) -> Array:
        selectivity = patterns.take(futures.selectivity_year[year.index], 1).T
        fbar = targets[:, None]
        if trigger:
            fbar = triggered(lambda fbar: year.ssb(at_age(fbar, selectivity)), fbar, trigger, year.biology)
        return at_age(fbar * futures.advice_errors[year.index], selectivity)

    parents = [conditions.mean_recruits * start.ssb[:, None]] * max(conditions.lag, 1)
    first = Year(0, numbers, parents, usual, recruitment)
    return project(first, fishing, n_years, plus_group=conditions.plus_group, biology=biology)


def triggered(ssb_at: Callable[[Array], Array], target: Array, trigger: float, biology: Biology) -> Array:
    """F = target x min(1, SSB / trigger). If fishing comes before spawning, secant steps find the F of its own SSB."""
    previous = np.zeros((1,) * target.ndim)
    miss_before = -target * np.minimum(1.0, ssb_at(np.zeros((1,) * target.ndim)) / trigger)
    fbar = -miss_before
    for _ in range(_SECANT_STEPS * bool(biology.f_before_spawning.any())):
        miss = fbar - target * np.minimum(1.0, ssb_at(fbar) / trigger)
        slope = ratio(np.abs(miss - miss_before), np.abs(fbar - previous), 1.0)
        previous = fbar
        miss_before = miss
        fbar = (fbar - miss / np.maximum(slope, 1.0)).clip(0)
    return fbar


def yield_of(step: Step, basis: str) -> Array:
    """The weight of the `landings` or of the `catch`, without the rest of an Outcome."""
    biology = step.year.biology
    caught = catch_numbers(step.year.numbers(step.f), step.f, biology.natural_mortality, biology.season)
    return biomass(
        caught, biology.catch_weights if basis == "catch" else biology.landed_share * biology.landings_weights
    )


def smoothed(grid: Array, values: Array, at: Array) -> Array:
    """Local quadratic regression with tricubic weights (loess), which steadies the peak of a flat curve."""
    offsets = grid - at[:, None]
    reach = np.sort(np.abs(offsets), axis=1)[:, max(round(_SMOOTHING_SPAN * len(grid)), 5) - 1, None]
    weights = (1 - np.minimum(np.abs(offsets) / reach, 1) ** 3) ** 3
    powers = (offsets / reach)[..., None] ** np.arange(3)
    weighted = (powers * weights[..., None]).mT
    return np.linalg.solve(weighted @ powers, weighted @ values[:, None])[:, 0, 0]


def peak_and_range(grid: Array, yields: Array, share: float = 0.95) -> tuple[float, float, float] | None:
    """The F of the highest smoothed yield, and the lowest and highest with `share` of it. None at the grid's end."""
    fine = np.linspace(grid[0], grid[-1], 2001)
    curve = smoothed(grid, yields, fine)
    if not grid[1] <= (peak := fine[curve.argmax()]) <= grid[-2]:
        return None
    good = fine[curve >= share * curve.max()]
    return float(peak), float(good[0]), float(good[-1])


def f_at_risk(grid: Array, risk: Array, level: float) -> float | None:
    """The highest F whose `risk` is at most `level`, by linear interpolation. None if every F is so, or none is."""
    within = np.flatnonzero(risk <= level)
    if not within.size or within[-1] == len(grid) - 1:
        return None
    pair = np.s_[within[-1] : within[-1] + 2]
    return float(np.interp(level, risk[pair], grid[pair])) or None
