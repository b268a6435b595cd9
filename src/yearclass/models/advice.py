"""Advice rules, in the form that ICES uses. Each gives an Fbar for the advice year, and the clause that set it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, solve_increasing
from yearclass.models.forecast import Forecast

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
    """F = target x min(1, SSB / trigger), with the SSB of the advice year.

    Where fishing comes before spawning that SSB depends on F, so the rule is solved for the F that agrees with its own.
    """

    def rule(fbar: Array) -> Array:
        return target * np.minimum(1.0, forecast.next_year([forecast.interim], fbar).ssb / trigger)

    if rule(np.asarray(target)) == target:
        return _possible(forecast, Advice(target, "target"))
    fbar = solve_increasing(lambda fbar: fbar - rule(fbar), 0.0, target)
    return _possible(forecast, Advice(float(fbar), "below_trigger"))


def precautionary_rule(forecast: Forecast, fpa: float, bpa: float) -> Advice:
    """The highest F, up to Fpa, that leaves at least Bpa in the year that the forecast guards."""
    return keeping_ssb(forecast, _possible(forecast, Advice(fpa, "target")), bpa, "keep_bpa")


def limiting_change(
    forecast: Forecast, advice: Advice, tac: float, limit: float, part: Literal["catch", "landings"] = "catch"
) -> Advice:
    """Keeps the catch, or the landings, within the share `limit` of the last `tac`."""
    tonnes = getattr(forecast.project(advice.fbar).advice_year, part)
    if tonnes > tac * (1 + limit):
        target = forecast.fbar_for_catch(tac * (1 + limit), part)
        return Advice(float(target.fbar), "limited_rise" if target.met else "by_catch")
    if tonnes < tac * (1 - limit):
        return Advice(float(forecast.fbar_for_catch(tac * (1 - limit), part).fbar), "limited_cut")
    return advice


def keeping_ssb(forecast: Forecast, advice: Advice, ssb: float, clause: Clause = "rebuild_to_blim") -> Advice:
    """Lowers F until the year that the forecast guards has `ssb`, and stops the fishery if no F is low enough."""
    if forecast.guarded_ssb(advice.fbar) >= ssb * (1 - 1e-12):
        return advice
    fbar = float(forecast.fbar_guarding(ssb).fbar)
    return Advice(fbar, clause if fbar > forecast.future.lowest_fbar else "zero_catch")


def _possible(forecast: Forecast, advice: Advice) -> Advice:
    lowest = forecast.future.lowest_fbar
    return advice if advice.fbar >= lowest else Advice(lowest, "by_catch")
