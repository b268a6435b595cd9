"""Advice rules, in the form that ICES uses. Each gives an Fbar for the advice year, and the clause that set it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, Mask, solve_increasing
from yearclass.models.forecast import Forecast, Target

Clause: TypeAlias = Literal[
    "target", "below_trigger", "keep_bpa", "limited_rise", "limited_cut", "rebuild_to_blim", "by_catch", "zero_catch"
]

MIN_LOG_SD = 0.2
_NORMAL_95 = 1.645


@dataclass(frozen=True)
class Advice:
    """`by_catch` means that the by-catch alone exceeds the rule. With `zero_catch`, no F reaches its biomass."""

    fbar: float
    clause: Clause


def precautionary_margin(log_sd: float = MIN_LOG_SD) -> float:
    """exp(1.645 sigma), sigma being the error of a log estimate and at least 0.2. It is Bpa / Blim, and Flim / Fpa."""
    return float(np.exp(_NORMAL_95 * max(log_sd, MIN_LOG_SD)))


def harvest_rule(forecast: Forecast, target: float, trigger: float) -> Advice:
    """The `hockey_stick_f` of a single forecast."""
    fbar = float(hockey_stick_f(forecast, target, trigger))
    return _possible(forecast, Advice(fbar, "target" if fbar == target else "below_trigger"))


def hockey_stick_f(forecast: Forecast, target: float, trigger: float) -> Array:
    """F = target x min(1, SSB / trigger), with the SSB of the advice year, for any number of replicates.

    Where fishing comes before spawning that SSB depends on F, so the rule is solved for the F that agrees with its own.
    """

    def rule(fbar: Array) -> Array:
        return target * np.minimum(1.0, forecast.advice_year(fbar).ssb / trigger)

    at_target = rule(np.asarray(target))
    if (at_target == target).all() or not forecast.biology_in(1).f_before_spawning.any():
        return at_target
    return np.where(at_target == target, target, solve_increasing(lambda fbar: fbar - rule(fbar), 0.0, target))


def precautionary_rule(forecast: Forecast, fpa: float, bpa: float) -> Advice:
    """The highest F, up to Fpa, that leaves at least Bpa in the year that the forecast guards."""
    return keeping_ssb(forecast, _possible(forecast, Advice(fpa, "target")), bpa, "keep_bpa")


def limiting_change(
    forecast: Forecast, advice: Advice, tac: float, limit: float, part: Literal["catch", "landings"] = "catch"
) -> Advice:
    """Keeps the catch, or the landings, within the share `limit` of the last `tac`."""
    least, most = tac * (1 - limit), tac * (1 + limit)
    tonnes = getattr(forecast.advice_year(advice.fbar), part)
    target = f_within_tonnes(forecast, advice.fbar, least, most, part)
    if tonnes > most:
        return Advice(float(target.fbar), "limited_rise" if target.met else "by_catch")
    return Advice(float(target.fbar), "limited_cut") if tonnes < least else advice


def f_within_tonnes(
    forecast: Forecast,
    fbar: Array | float,
    least: Array | float,
    most: Array | float,
    part: Literal["catch", "landings"],
) -> Target:
    """The Fbar nearest to `fbar` that takes from `least` to `most` tonnes in the advice year."""
    tonnes = getattr(forecast.advice_year(fbar), part)
    within = (least <= tonnes) & (tonnes <= most)
    if within.all():
        return Target(np.asarray(fbar), within)
    limited = forecast.fbar_for_catch(np.clip(tonnes, least, most), part)
    return Target(np.where(within, fbar, limited.fbar), within | limited.met)


def keeping_ssb(forecast: Forecast, advice: Advice, ssb: float, clause: Clause = "rebuild_to_blim") -> Advice:
    """Lowers F until the year that the forecast guards has `ssb`, and stops the fishery if no F is low enough."""
    if _leaves(forecast, advice.fbar, ssb):
        return advice
    fbar = float(f_keeping_ssb(forecast, advice.fbar, ssb))
    return Advice(fbar, clause if fbar > forecast.future.lowest_fbar else "zero_catch")


def f_keeping_ssb(forecast: Forecast, fbar: Array | float, ssb: float) -> Array:
    """`fbar`, or else the lower one that leaves `ssb` in the year that the forecast guards."""
    enough = _leaves(forecast, fbar, ssb)
    if enough.all():
        return np.asarray(fbar)
    lowest = forecast.future.lowest_fbar
    highest = np.where(enough, lowest, np.maximum(fbar, lowest))
    lowered = solve_increasing(lambda f: ssb - forecast.guarded_ssb(f), lowest, highest, close_enough=ssb * 1e-14)
    return np.where(enough, fbar, lowered)


def _leaves(forecast: Forecast, fbar: Array | float, ssb: float) -> Mask:
    return np.greater_equal(forecast.guarded_ssb(fbar), ssb * (1 - 1e-12))


def _possible(forecast: Forecast, advice: Advice) -> Advice:
    lowest = forecast.future.lowest_fbar
    return advice if advice.fbar >= lowest else Advice(lowest, "by_catch")
