"""Random variation in recruitment, catchability and advice."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray, minimise, ratio
from yearclass.models.stock_recruit import Curve, Mixture, Model, fit_curve

BOOTSTRAPPED: tuple[Model, ...] = ("segreg", "ricker", "bevholt")
ADVICE_CV, ADVICE_AUTOCORRELATION = 0.212, 0.423  # ICES's defaults
_TRIM = 3.0  # standard deviations
_SMALLEST_SSB = 1e-100


def autocorrelated(shocks: Array, rho: Array | float, before: Array | float | None = None) -> Array:
    """A first-order series of unit variance from standard normal `shocks`, `(year, replicate)`.

    It goes on from the value of the year `before`, or else is stationary.
    """
    series = np.sqrt(1 - rho**2) * shocks
    series[0] = shocks[0] if before is None else rho * before + series[0]
    for year in range(1, len(series)):
        series[year] += rho * series[year - 1]
    return series


def advice_errors(shocks: Array, cv: float, rho: float) -> Array:
    """Factors on the intended F. As in EqSim, `cv` is the standard deviation of each year's new error in the log."""
    return np.exp(autocorrelated(shocks, rho) * cv / np.sqrt(1 - rho**2))


def with_mean_one(log_sd: Array | float, standard: Array) -> Array:
    return np.exp(log_sd * (standard - log_sd / 2))


@dataclass(frozen=True)
class Spread:
    """The standard deviation of log recruitment, a + b / SSB (Laurec, Fonteneau and Champagnat)."""

    a: float
    b: float = 0.0

    def at(self, ssb: Array) -> Array:
        return self.a + self.b / np.maximum(ssb, _SMALLEST_SSB)


def fit_spread(ssb: Array, residuals: Array) -> tuple[Spread, float]:
    """By maximum likelihood, for log `residuals` about a curve. Also the factor that makes that curve the mean.

    The noise has a mean of 1, so a residual's expectation is the log of that factor, less half its variance.
    """
    typical = np.exp(np.log(ssb).mean())

    def profile(share: Array, log_sd: Array) -> tuple[Array, Array]:
        sd = np.exp(log_sd)[..., None] * (1 - share[..., None] + share[..., None] * typical / ssb)
        shifted = residuals + sd**2 / 2
        level = (shifted / sd**2).sum(axis=-1) / (1 / sd**2).sum(axis=-1)
        return (np.log(sd) + ((shifted - level[..., None]) / sd) ** 2 / 2).sum(axis=-1), level

    def best_log_sd(share: Array) -> Array:
        return minimise(lambda log_sd: profile(share[..., None], log_sd)[0], np.full(share.shape, -12.0), 2.0)

    share = minimise(lambda share: profile(share, best_log_sd(share))[0], 0.0, 1.0, points=17)
    log_sd = best_log_sd(share)
    sd = float(np.exp(log_sd))
    return Spread(sd * (1 - float(share)), sd * float(share * typical)), float(np.exp(profile(share, log_sd)[1]))


def lag_one_correlation(series: Array, years: IntArray | None = None) -> Array:
    """Along the last axis; 0 for a series that does not vary. With its `years`, values across a gap are not paired."""
    before, after = series[..., :-1], series[..., 1:]
    if years is not None and not (consecutive := np.diff(years) == 1).all():
        if not consecutive.any():
            return np.zeros(series.shape[:-1])
        before, after = before[..., consecutive], after[..., consecutive]
    before, after = (part - part.mean(axis=-1, keepdims=True) for part in (before, after))
    return ratio((before * after).sum(axis=-1), np.sqrt((before**2).sum(axis=-1) * (after**2).sum(axis=-1)), 0.0)


@dataclass(frozen=True)
class FittedNoise:
    """Recruitment is `mean_curve` times lognormal noise with a mean of 1, a `spread` and an `autocorrelation`."""

    mean_curve: Curve
    spread: Spread
    autocorrelation: float

    def standard_residual(self, ssb: float, recruits: float) -> float:
        """The z of one pair; see `fit_noise`."""
        log_sd = self.spread.at(np.asarray(ssb))
        return float(np.log(recruits / self.mean_curve.recruits(np.asarray(ssb))) / log_sd + log_sd / 2)


def fit_noise(median_curve: Curve, ssb: Array, recruits: Array, years: IntArray | None = None) -> FittedNoise:
    """For pairs in the order of their years, in the units of the curve.

    With s = spread(S), R = mean_curve(S) exp(s (z - s / 2)). The autocorrelation is that of z, kept within 0.99.
    """
    residuals = np.log(recruits / median_curve.recruits(ssb))
    spread, to_mean = fit_spread(ssb, residuals)
    log_sd = spread.at(ssb)
    standardised = (residuals - np.log(to_mean)) / log_sd + log_sd / 2
    mean_curve = Curve(median_curve.model, median_curve.a * to_mean, median_curve.b, median_curve.c)
    return FittedNoise(mean_curve, spread, float(lag_one_correlation(standardised, years).clip(-0.99, 0.99)))


def noise_about(
    mean_curve: Curve, spread: Spread, ssb: Array, recruits: Array, years: IntArray | None = None
) -> FittedNoise:
    """For a curve and a spread that are already known, so that only the autocorrelation is estimated."""
    log_sd = spread.at(ssb)
    standardised = np.log(recruits / mean_curve.recruits(ssb)) / log_sd + log_sd / 2
    return FittedNoise(mean_curve, spread, float(lag_one_correlation(standardised, years).clip(-0.99, 0.99)))


@dataclass(frozen=True)
class Draws:
    """One stock-recruit curve a replicate. `model` is a position among the models tried.

    `unlimited` marks the curves that are straight over all the SSB that they were fitted to.
    """

    curves: Mixture
    model: IntArray
    log_sd: Array
    autocorrelation: Array
    unlimited: Array

    def factors(self, shocks: Array, last_pair: tuple[float, float] | None = None) -> Array:
        """On recruitment, `(year, replicate)`. They are cut at 3 standard deviations.

        They have a median of 1, unless they go on from the residual of `last_pair`, an SSB and its recruits.
        """
        before = None
        if last_pair is not None:
            ssb, recruits = last_pair
            before = np.log(recruits / self.curves.recruits(np.asarray(ssb)))
        return lognormal_factors(shocks, self.log_sd, self.autocorrelation, before)


def lognormal_factors(shocks: Array, log_sd: Array, autocorrelation: Array, last_residual: Array | None) -> Array:
    """`(year, replicate)`, cut at 3 standard deviations. They go on from any `last_residual` of the log."""
    before = None if last_residual is None else ratio(last_residual, log_sd, 0.0)
    return np.exp(log_sd * autocorrelated(shocks, autocorrelation, before).clip(-_TRIM, _TRIM))


def draw_curves(
    ssb: Array,
    recruits: Array,
    count: int,
    random: np.random.Generator,
    models: Sequence[Model] = BOOTSTRAPPED,
    *,
    rough: bool = False,
    years: IntArray | None = None,
) -> Draws:
    """Resample the pairs, fit each of `models`, and keep the best fit; the earlier model wins a tie.

    The autocorrelation is that of the curve's residuals on the original series, whose `years` may have gaps. `rough` is
    as in `fit_curve`.
    """
    drawn = random.integers(len(ssb), size=(count, len(ssb)))
    drawn[np.ptp(ssb[drawn], axis=1) == 0] = np.arange(len(ssb))  # one SSB alone fits no curve
    return best_curves(ssb[drawn], recruits[drawn], models, (ssb[None], recruits[None]), rough=rough, years=years)


def best_curves(
    s: Array,
    r: Array,
    models: Sequence[Model],
    series: tuple[Array, Array] | None = None,
    *,
    rough: bool = False,
    years: IntArray | None = None,
) -> Draws:
    """The best of `models` for each replicate's own SSB and recruits, `(replicate, pair)`.

    The autocorrelation is that of the residuals on those pairs, or on another `series` of them.
    """
    ssb, recruits = series or (s, r)
    curves = [_never_rising(fit_curve(model, s, r, rough=rough), s, r) for model in models]
    squares = np.array([(np.log(r.T / curve.recruits(s.T)) ** 2).mean(axis=0) for curve in curves])
    chosen = (squares <= squares.min(axis=0) * (1 + 1e-7) + 1e-20).argmax(axis=0)
    mixture, highest = Mixture.choosing(curves, chosen), s.max(axis=1)
    residuals = np.log(recruits.T / mixture.recruits(ssb.T)).T
    straight = mixture.recruits(highest) > 0.95 * mixture.a * highest
    autocorrelation = lag_one_correlation(residuals, years).clip(-0.99, 0.99)
    return Draws(mixture, chosen, np.sqrt(np.choose(chosen, squares)), autocorrelation, straight)


def _never_rising(curve: Curve, ssb: Array, recruits: Array) -> Curve:
    """Ricker's curve with a negative b would grow without limit, so its best admissible form is a straight line."""
    if curve.model != "ricker":
        return curve
    return Curve(
        "ricker", np.where(curve.b < 0, np.exp(np.log(recruits / ssb).mean(axis=-1)), curve.a), np.maximum(curve.b, 0.0)
    )
