"""Risk to the spawning stock under random recruitment."""

from dataclasses import replace

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.forecast import Forecast


def draw_deviations(log_sd: Array, replicates: int, random: np.random.Generator) -> Array:
    """Independent lognormal factors `(replicate, year)` with a median of 1, from one `log_sd` a year."""
    return np.exp(log_sd * random.standard_normal((replicates, len(log_sd))))


def replicated(forecast: Forecast, deviations: Array) -> Forecast:
    return replace(forecast, recruitment=replace(forecast.recruitment, deviations=deviations))


def ssb_replicates(futures: Forecast, fbars: Array) -> Array:
    """SSB in the year after the advice year, `(option, replicate)`. All options meet the same deviations."""
    return np.array([futures.project(fbar).year_after.ssb for fbar in fbars])


def probability_below(ssb: Array, limit: float) -> Array:
    """The share of replicates, along the last axis, with SSB under `limit` by more than rounding error."""
    return (ssb < limit * (1 - 1e-9)).mean(axis=-1)
