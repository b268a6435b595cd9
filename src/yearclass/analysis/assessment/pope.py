"""Notes where Pope's approximation is used beyond its range."""

import numpy as np

from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Mask, ratio
from yearclass.models.catch_equation import POPE_MAX_F, POPE_MAX_M
from yearclass.models.cohort import Fishery, Population
from yearclass.models.cohort_seasons import seasonal_catch
from yearclass.models.dynamics import catch_numbers
from yearclass.notes import Notes

_NOTABLE_ERROR = 0.04  # of a catch


def check_pope(
    stock: Stock, fishery: Fishery, population: Population, analysis: Message, notes: Notes, *, chosen: bool = True
) -> None:
    """`chosen` says that the settings asked for the approximation. Otherwise a small error is only an assumption."""
    if fishery.equation != "pope":
        return
    beyond = _beyond_range(stock, fishery, population)
    if not beyond.any():
        return
    exact_catch = catch_numbers(population.numbers, population.f, fishery.m, fishery.season)
    if fishery.timing is not None:
        no_cell = np.zeros(beyond.shape, dtype=bool)
        exact_catch = seasonal_catch(population.numbers, population.f, fishery.m, fishery.timing, no_cell).sum(axis=-1)
    error = np.abs(ratio(exact_catch, fishery.catch, 1.0) - 1)[beyond].max()
    message = Message(
        "{analysis} uses Pope's approximation beyond its range (F up to {max_f:g}, M up to {max_m:g}) at {ages}. "
        "Catches recomputed with the exact equation differ from the data by up to {error:percent}%.",
        analysis=analysis,
        max_f=POPE_MAX_F,
        max_m=POPE_MAX_M,
        ages=named_ages(stock.ages[beyond.any(axis=0)]),
        error=error,
    )
    setting = "cohort.equation" if chosen else None
    if error > _NOTABLE_ERROR:
        notes.warn(message, setting)
    elif chosen:
        notes.warn(message, setting, severity="low")
    else:
        notes.assume(message)


def _beyond_range(stock: Stock, fishery: Fishery, population: Population) -> Mask:
    """For a catch that really is taken at once, Pope's form is exact."""
    season_length = fishery.season.length
    too_high = (population.f > POPE_MAX_F) | (fishery.m * season_length > POPE_MAX_M)
    if (timing := fishery.timing) is not None:  # the approximation is made in each season
        f, m = population.f[..., None] * timing.shares, fishery.m[..., None] * timing.in_shares_of_m.length
        too_high = np.asarray(((f > POPE_MAX_F) | ((m > POPE_MAX_M) & (f > 0))).any(axis=-1))
    beyond = too_high & (fishery.catch > 0) & (season_length > 0)
    annual_ages = len(stock.true_ages) - 1 if fishery.to_extinction else len(stock.true_ages)
    beyond[:, annual_ages:] = False
    return beyond
