"""Recruitment against spawning biomass, fitted by least squares on logs, and the equilibrium that it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, IntArray, minimise, solve_increasing
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.per_recruit import Curve as CurveOfF
from yearclass.models.per_recruit import first_crossing

Model: TypeAlias = Literal["ricker", "bevholt", "segreg", "depensatory", "constant"]

PARAMETERS: dict[Model, int] = {"ricker": 2, "bevholt": 2, "segreg": 2, "depensatory": 3, "constant": 1}
MIN_PAIRS = 6
_SEARCHED = 1e8  # times beyond the observed SSB, either way
_UNSEEN = 20.0  # a bend this many times beyond the highest SSB, or a hundredth of the lowest, is not in the data


@dataclass(frozen=True)
class Curve:
    """The median recruitment R from a spawning biomass S. The parameters may have leading axes.

    ricker: a S exp(-b S). bevholt: a S / (b + S). segreg: a min(S, b). constant: a.
    depensatory: a S exp(-b S) (1 - exp(-c S)), after Laurec, Fonteneau and Champagnat.
    """

    model: Model
    a: Array | float
    b: Array | float = np.nan
    c: Array | float = np.nan

    def recruits(self, ssb: Array) -> Array:
        if self.model == "constant":
            return self.a * np.ones(np.shape(ssb))
        if self.model == "bevholt":
            return self.a * ssb / (self.b + ssb)
        if self.model == "segreg":
            return self.a * np.minimum(ssb, self.b)
        ricker = self.a * ssb * np.exp(-self.b * ssb)
        return ricker if self.model == "ricker" else ricker * -np.expm1(-self.c * ssb)

    @property
    def critical_ssb(self) -> Array:
        """Where recruits per spawner are most. Only with depensation is that above 0."""
        return np.log1p(self.c / self.b) / self.c if self.model == "depensatory" else np.zeros(np.shape(self.a))

    @property
    def most_per_spawner(self) -> Array | float:
        if self.model == "depensatory":
            return self.recruits(self.critical_ssb) / self.critical_ssb
        return self.a / self.b if self.model == "bevholt" else np.inf if self.model == "constant" else self.a

    def equilibrium_ssb(self, per_recruit: Array) -> Array:
        """The stable S that equals R(S) times the SSB `per_recruit`, or 0 if the stock cannot replace itself."""
        gain = self.a * per_recruit
        if self.model == "constant":
            return gain
        if self.model == "bevholt":
            ssb = gain - self.b
        elif self.model == "segreg":
            ssb = gain * self.b
        else:
            ssb = np.log(np.maximum(gain, 1.0)) / self.b
        if self.model == "depensatory":
            critical = self.critical_ssb
            ssb = solve_increasing(lambda s: s - per_recruit * self.recruits(s), critical, np.maximum(ssb, critical))
        return np.where(self.most_per_spawner * per_recruit > 1, ssb, 0.0)


def pairs(ssb: Array, recruits: Array, lag: int) -> tuple[Array, Array]:
    """Two series of the same years, cut so that each SSB stands beside the recruits of `lag` years later."""
    return ssb[..., : max(ssb.shape[-1] - lag, 0)], recruits[..., lag:]


def fit_curve(model: Model, ssb: Array, recruits: Array, *, rough: bool = False) -> Curve:
    """The global least-squares optimum for pairs along the last axis. Check it with `degeneracy`.

    A `rough` Beverton-Holt curve has its b to within 1%, in a third of the time.
    """
    log_ssb, log_recruits = np.log(ssb), np.log(recruits)
    if model == "constant":
        return Curve(model, np.exp(log_recruits.mean(axis=-1)))
    if model == "segreg":
        return segmented_at(np.exp(_log_breakpoint(log_ssb, log_recruits)), ssb, recruits)
    per_spawner = log_recruits - log_ssb
    if model == "ricker":
        log_a, slope, _ = _line(ssb, per_spawner)
        return Curve(model, np.exp(log_a), -slope)

    # Given the one parameter that bends the curve, the others have closed forms.
    s = ssb[..., None, :]
    y = per_spawner[..., None, :]
    reach = np.log(_SEARCHED)
    low, high = log_ssb.min(axis=-1) - reach, log_ssb.max(axis=-1) + reach
    if model == "bevholt":
        search = partial(minimise, points=17, zooms=4) if rough else minimise
        b = np.exp(search(partial(_bevholt_squares, s, y), low, high))
        return Curve(model, np.exp((per_spawner + np.log(b[..., None] + ssb)).mean(axis=-1)), b)

    def without_depensation(log_scale: Array) -> tuple[Array, Array, Array]:
        return _line(s, y - np.log(-np.expm1(-s / np.exp(log_scale)[..., None])))

    log_scale = minimise(lambda trials: without_depensation(trials)[2], log_ssb.min(axis=-1) - 4, high, points=257)
    log_a, slope, _ = without_depensation(log_scale[..., None])
    return Curve(model, np.exp(log_a[..., 0]), -slope[..., 0], np.exp(-log_scale))


def _bevholt_squares(ssb: Array, log_per_spawner: Array, log_b: Array) -> Array:
    """Of the residuals at the best a. It works in place, since thousands of resamples are each tried at many b."""
    residuals = ssb * np.exp(-log_b)[..., None]
    residuals += 1
    np.log(residuals, out=residuals)
    residuals += log_per_spawner
    residuals -= np.einsum("...p->...", residuals)[..., None] / ssb.shape[-1]
    return np.einsum("...p,...p->...", residuals, residuals)


def segmented_at(breakpoint: Array | float, ssb: Array, recruits: Array) -> Curve:
    """The best segmented curve that has a given `breakpoint`."""
    below = np.minimum(ssb, np.asarray(breakpoint)[..., None])
    return Curve("segreg", np.exp(np.log(recruits / below).mean(axis=-1)), breakpoint)


def _line(x: Array, y: Array) -> tuple[Array, Array, Array]:
    """Intercept, slope and mean squared residual."""
    dx = x - x.mean(axis=-1, keepdims=True)
    dy = y - y.mean(axis=-1, keepdims=True)
    slope = (dx * dy).sum(axis=-1) / (dx * dx).sum(axis=-1)
    return y.mean(axis=-1) - slope * x.mean(axis=-1), slope, (dy - slope[..., None] * dx).var(axis=-1)


def _log_breakpoint(log_ssb: Array, log_recruits: Array) -> Array:
    """Between two neighbouring SSBs the best break has a closed form, so every such interval is tried."""
    order = log_ssb.argsort(axis=-1)
    s = np.take_along_axis(log_ssb, order, -1)
    r = np.take_along_axis(log_recruits, order, -1)
    n = s.shape[-1]
    below = np.arange(1, n)
    sum_below, square_below = (np.cumsum((r - s) ** power, axis=-1)[..., :-1] for power in (1, 2))
    sum_above, square_above = (np.cumsum(r[..., ::-1] ** power, axis=-1)[..., -2::-1] for power in (1, 2))
    breaks = (sum_above / (n - below) - sum_below / below).clip(s[..., :-1], s[..., 1:])
    squares = square_below + square_above - 2 * breaks * sum_above + (n - below) * breaks**2
    rss = squares - (sum_below + sum_above - (n - below) * breaks) ** 2 / n
    return np.take_along_axis(breaks, rss.argmin(axis=-1, keepdims=True), -1)[..., 0]


def aicc(residuals: Array, model: Model) -> float:
    """For normal errors in the logs, whose variance counts as a parameter."""
    n, k = len(residuals), PARAMETERS[model] + 1
    variance = max(float((residuals**2).mean()), 1e-24)
    return float(n * (np.log(2 * np.pi * variance) + 1) + 2 * k * n / (n - k - 1))


def degeneracy(curve: Curve, ssb: Array) -> str | None:
    """Why the observed `ssb` do not determine one fitted curve, or None if they do."""
    lowest, highest = ssb.min(), ssb.max()
    straight = "it is a straight line over the observed SSB, and sets no limit to recruitment"
    flat = "it is flat over the observed SSB, so its slope at low SSB is not determined"
    if curve.model == "segreg":
        return flat if curve.b <= lowest * (1 + 1e-9) else straight if curve.b >= highest * (1 - 1e-9) else None
    if curve.model == "bevholt":
        return flat if curve.b < lowest / 100 else straight if curve.b > highest * _UNSEEN else None
    if curve.model == "constant":
        return None
    if curve.b < 0:
        return "its b is negative, so recruitment rises without limit"
    if curve.b * highest * _UNSEEN < 1:
        return straight
    if curve.model == "depensatory" and curve.critical_ssb < lowest:
        return "any depensation lies below the observed SSB"
    if curve.model == "depensatory" and curve.c * highest * _UNSEEN < 1:
        return "its a and c cannot be told apart"
    return None


def equilibrium_recruits(curve: Curve, ssb_per_recruit: Array) -> Array:
    ssb = curve.equilibrium_ssb(ssb_per_recruit)
    return np.where(ssb > 0, curve.recruits(ssb), 0.0)


def f_crash(curve: Curve, ssb_at: CurveOfF) -> float | None:
    """The lowest F at which the stock cannot replace itself. None if there is none up to MAX_FBAR, or if 0 is one."""
    return first_crossing(lambda f: 1 / curve.most_per_spawner - ssb_at(f))


def f_msy(yield_at: CurveOfF) -> float | None:
    """The F of the highest equilibrium yield, which may be at the brink of collapse. None if it is still rising."""
    best = float(minimise(lambda f: -yield_at(f), 0.0, MAX_FBAR, points=1001))
    return best if 0 < best < MAX_FBAR * (1 - 1e-3) else None


@dataclass(frozen=True)
class Mixture:
    """One Ricker, Beverton-Holt or segmented curve a replicate, as a S' exp(-decay S) / (1 + crowding S).

    S' is S up to `limit`. Each curve leaves the terms of the other two neutral.
    """

    a: Array
    limit: Array
    decay: Array
    crowding: Array

    @classmethod
    def choosing(cls, curves: Sequence[Curve], chosen: IntArray) -> "Mixture":
        def column(model: Model, neutral: float, value: Callable[[Curve], Array | float]) -> Array:
            return np.choose(chosen, [value(curve) if curve.model == model else neutral for curve in curves])

        return cls(
            np.choose(chosen, [curve.most_per_spawner for curve in curves]),
            column("segreg", np.inf, lambda curve: curve.b),
            column("ricker", 0.0, lambda curve: curve.b),
            column("bevholt", 0.0, lambda curve: 1 / curve.b),
        )

    def recruits(self, ssb: Array) -> Array:
        return self.a * np.minimum(ssb, self.limit) * np.exp(-self.decay * ssb) / (1 + self.crowding * ssb)
