"""The residual bootstrap: a fit is repeated on indices whose residuals are drawn from its own."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.noise import with_mean_one
from yearclass.models.tuning.fit import Calibration, Fit, Refits
from yearclass.models.tuning.fixed_point import Limits

REFIT_LIMITS = Limits(tolerance=1e-7, max_iterations=1000)
_BATCH = 50  # replicates; small enough for the processor's cache, and for memory not to grow with their number


@dataclass(frozen=True)
class SampledCatch:
    """The catch at age, `(year, age)`, and its sampling error as a `cv` that broadcasts to it."""

    numbers: Array
    cv: Array

    def draw(self, replicates: int, random: np.random.Generator) -> Array:
        """`(replicate, year, age)`. Errors are lognormal with a mean of 1, and independent between cells."""
        log_sd = np.sqrt(np.log1p(self.cv**2))
        return self.numbers * with_mean_one(log_sd, random.standard_normal((replicates, *self.numbers.shape)))


def bootstrap(
    fit: Fit, replicates: int, seed: int, limits: Limits = REFIT_LIMITS, catch: SampledCatch | None = None
) -> Iterator[Refits]:
    """Refits in batches. Each batch has its own stream of random numbers, which `seed` and its position decide.

    A `catch` is drawn from a further stream, so the indices are the same with it as without.
    """
    if fit.calibration is None or fit.refit is None:
        raise ValueError("A fit without indices has no residuals to resample")
    sizes = np.diff([*range(0, replicates, _BATCH), replicates])
    for size, random in zip(sizes, np.random.default_rng(seed).spawn(len(sizes)), strict=True):
        residuals = draw_residuals(fit.calibration, size, random)
        if catch is None:
            yield fit.refit(residuals, random, limits)
        else:
            yield fit.refit(residuals, random, limits, catch.draw(size, random.spawn(1)[0]))


def draw_residuals(calibration: Calibration, replicates: int, random: np.random.Generator) -> Array:
    """`(replicate, observation)`. Each year of a fleet takes the residuals of another, at every age together.

    That keeps the fleet's year effects. Years are drawn in proportion to their weight in the calibration. Where
    the year drawn lacks an age, that age draws a year of its own.
    """
    seen, pool = calibration.observations, _enlarged(calibration)
    by_year = np.full((len(seen.indices), seen.year.max() + 1), np.nan)
    by_year[seen.series, seen.year] = np.where(seen.weight > 0, pool, np.nan)

    def donors(own: Mask, chances: Array) -> IntArray:
        """A year of those observations for each of `chances`, which are uniform from 0 to 1."""
        weights = np.zeros(by_year.shape[1])
        weights[seen.year[own]] = seen.weight[own]
        cumulative = weights.cumsum()
        return (cumulative / cumulative[-1]).searchsorted(chances, side="right")

    drawn = np.empty((replicates, len(pool)))
    for fleet in np.unique(seen.fleet):
        own = seen.fleet == fleet
        years = donors(own, random.random((replicates, by_year.shape[1])))
        drawn[:, own] = by_year[seen.series[own], years[:, seen.year[own]]]
    for series in range(len(seen.indices)):
        own = seen.series == series
        residuals = drawn[:, own]
        chances, lacking = random.random(residuals.shape), np.isnan(residuals)
        if lacking.any():
            residuals[lacking] = by_year[series, donors(own, chances[lacking])]
            drawn[:, own] = residuals
    return drawn


def _enlarged(calibration: Calibration) -> Array:
    """Fitting makes residuals smaller than the errors behind them, by the share of freedom that it uses up."""
    seen = calibration.observations
    freedom = seen.weight_sum - 1 - (np.array(calibration.form) == "power")
    shared = min(calibration.parameters / (seen.count - 1).sum(), 0.5)
    mean = seen.spread(seen.mean(calibration.residuals))
    return mean + (calibration.residuals - mean) * seen.spread(np.sqrt(seen.weight_sum / freedom / (1 - shared)))
