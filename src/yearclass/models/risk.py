"""Risk to the spawning stock under random recruitment."""

from dataclasses import replace

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.forecast import Forecast


def draw_recruits(median: Array, log_sd: float, replicates: int, random: np.random.Generator) -> Array:
    """Independent lognormal recruitments `(replicate, year)` around the yearly `median`."""
    return median * np.exp(log_sd * random.standard_normal((replicates, len(median))))


def ssb_replicates(forecast: Forecast, recruits: Array, fbars: Array) -> Array:
    """SSB in the year after the advice year, `(option, replicate)`. All options meet the same recruits."""
    replicated = replace(forecast, recruits=recruits)
    return np.array([replicated.project(fbar).year_after.ssb for fbar in fbars])


def probability_below(ssb: Array, limit: float) -> Array:
    """The share of replicates, along the last axis, with SSB under `limit` by more than rounding error."""
    return (ssb < limit * (1 - 1e-9)).mean(axis=-1)
