"""The MSY advice rule, in the form that ICES uses."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, solve_increasing
from yearclass.models.forecast import Forecast

Clause: TypeAlias = Literal["fmsy", "below_trigger", "rebuild_to_blim", "zero_catch"]

MIN_SSB_LOG_SD = 0.2
_NORMAL_95 = 1.645


@dataclass(frozen=True)
class Advice:
    """The advised Fbar, and the clause of the rule that set it."""

    fbar: float
    clause: Clause


def precautionary_biomass(blim: float, log_sd: float = MIN_SSB_LOG_SD) -> float:
    """Bpa = Blim exp(1.645 sigma), sigma being the error of log SSB and at least 0.2."""
    return float(blim * np.exp(_NORMAL_95 * max(log_sd, MIN_SSB_LOG_SD)))


def msy_advice(forecast: Forecast, fmsy: float, trigger: float, blim: float | None) -> Advice:
    """F = Fmsy x min(1, SSB / trigger), with the SSB of the advice year.

    Where fishing comes before spawning that SSB depends on F, so the rule is solved for the F that
    agrees with its own SSB. Unless `blim` is None, F is then lowered until next year's SSB reaches
    Blim, and is zero if no F does.
    """

    def rule(fbar: Array) -> Array:
        return fmsy * np.minimum(1.0, forecast.project(fbar).advice_year.ssb / trigger)

    if rule(np.asarray(fmsy)) == fmsy:
        advice = Advice(fmsy, "fmsy")
    else:
        advice = Advice(float(solve_increasing(lambda fbar: fbar - rule(fbar), 0.0, fmsy)), "below_trigger")
    if blim is None or forecast.project(advice.fbar).year_after.ssb >= blim:
        return advice
    rebuilding = float(forecast.fbar_for_ssb(blim).fbar)
    return Advice(rebuilding, "rebuild_to_blim" if rebuilding > 0 else "zero_catch")
