"""The long-term outcome of each target F under random recruitment, biology and advice, in the manner of EqSim."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache

import numpy as np

from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import Biology, biomass, catch_numbers  # noqa: F401 (released under this module too)
from yearclass.models.per_recruit import per_recruit
from yearclass.models.projection import Recruitment, Relation, Step, Year, age_major, at_age, project
from yearclass.models.stock_recruit import Mixture

RISK_AT_FP05, RISK_AT_FLIM = 0.05, 0.5
RANGE_SHARE = 0.95  # of the yield at Fmsy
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

    def equilibrium(self, targets: Array) -> tuple[Array, Array]:
        """The numbers, `(target, age)`, and the SSB that each F leaves of the mean recruitment."""
        f = np.multiply.outer(targets, self.selectivity.mean(axis=0))
        outcome = per_recruit(f, self.mean_biology, "plus_group" if self.plus_group else "annual")
        return self.mean_recruits * outcome.numbers, self.mean_recruits * outcome.ssb


@dataclass(frozen=True)
class Futures:
    """One block's random elements, each `(year, replicate)`. Every target F and every run meets the same."""

    curves: Relation
    recruit_factors: Array
    advice_errors: Array
    biology_year: IntArray
    selectivity_year: IntArray

    def without_error(self) -> "Futures":
        return replace(self, advice_errors=np.ones_like(self.advice_errors))

    def last(self, years: int) -> "Futures":
        """The same years, for a run that starts later."""
        yearly = {name: values[-years:] for name, values in vars(self).items() if name != "curves"}
        return Futures(self.curves, **yearly)

    @classmethod
    def joined(cls, blocks: Sequence["Futures"]) -> "Futures":
        """The blocks' replicates side by side. The curves of each must be a `Mixture`."""
        curves = {}
        for field in fields(Mixture):
            curves[field.name] = np.concatenate([getattr(block.curves, field.name) for block in blocks])
        yearly = {}
        for name in vars(blocks[0]).keys() - {"curves"}:
            yearly[name] = np.concatenate([getattr(block, name) for block in blocks], axis=1)
        return cls(Mixture(**curves), **yearly)


def simulate(conditions: Conditions, futures: Futures, targets: Array, trigger: float = 0.0) -> Iterator[Step]:
    """Arrays are `(target, replicate, age)`. Each run starts at its target's equilibrium under mean recruitment.

    The intended F falls in proportion to SSB below `trigger`. Each year's landed share goes with its selectivity.
    """
    n_years, replicates = futures.recruit_factors.shape
    usual = conditions.mean_biology
    start_numbers, start_ssb = conditions.equilibrium(targets)
    numbers = age_major(np.repeat(start_numbers[:, None], replicates, axis=1))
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

    parents = [start_ssb[:, None]] * max(conditions.lag, 1)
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
    return step.year.tonnes(step.f, basis)


def smoothed(grid: Array, values: Array, at: Array) -> Array:
    """Local quadratic regression with tricubic weights (loess), which steadies the peak of a flat curve."""
    return _loess_weights(grid, at) @ values


def _loess_weights(grid: Array, at: Array) -> Array:
    offsets = grid - at[:, None]
    reach = np.sort(np.abs(offsets), axis=1)[:, max(round(_SMOOTHING_SPAN * len(grid)), 5) - 1, None]
    weights = (1 - np.minimum(np.abs(offsets) / reach, 1) ** 3) ** 3
    powers = (offsets / reach)[..., None] ** np.arange(3)
    weighted = (powers * weights[..., None]).mT
    return np.linalg.solve(weighted @ powers, weighted)[:, 0]


@lru_cache(maxsize=2)
def fine_smoother(grid: tuple[float, ...]) -> tuple[Array, Array]:
    """The Fs among which a peak is sought, and the weights, `(F, grid)`, that give the smoothed values there."""
    fine = np.linspace(grid[0], grid[-1], 2001)
    return fine, _loess_weights(np.array(grid), fine)


def peak_and_range(grid: Array, yields: Array, share: float = RANGE_SHARE) -> tuple[float, float, float] | None:
    """The F of the highest smoothed yield, and the lowest and highest with `share` of it. None at the grid's end."""
    fine, weights = fine_smoother(tuple(grid))
    curve = weights @ yields
    if not grid[1] <= (peak := fine[curve.argmax()]) <= grid[-2]:
        return None
    good = fine[curve >= share * curve.max()]
    return float(peak), float(good[0]), float(good[-1])


def lowest_f_near_yield(grid: Array, yields: Array, fbar: float) -> float:
    """The lowest F whose smoothed yield is 95% of that at `fbar`."""
    fine = np.linspace(grid[0], fbar, 1001)
    curve = smoothed(grid, yields, fine)
    return float(fine[(curve >= RANGE_SHARE * curve[-1]).argmax()])


def f_at_risk(grid: Array, risk: Array, level: float) -> float | None:
    """The highest F whose `risk` is at most `level`, by linear interpolation. None if every F is so, or none is."""
    within = np.flatnonzero(risk <= level)
    if not within.size or within[-1] == len(grid) - 1:
        return None
    pair = np.s_[within[-1] : within[-1] + 2]
    return float(np.interp(level, risk[pair], grid[pair])) or None
