"""The year after the last catch, in which a survey may already have counted the survivors.

Its catch is not known, so F and M are taken to be those of the last year. Nothing tells of its recruits.
"""

from dataclasses import replace

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import Season, next_numbers


def repeat_last_year(table: Array) -> Array:
    """`(..., year, age)`, with one more year."""
    return np.concatenate([table, table[..., -1:, :]], axis=-2)


def fishery_with_interim_year(fishery: Fishery) -> Fishery:
    """For its M and its season, which an index of that year needs. The catch of that year is NaN."""
    season = fishery.season_at(...)
    years = [*range(len(fishery.m)), -1]
    return replace(
        fishery,
        timing=None if fishery.timing is None else fishery.timing.at(years),
        catch=np.vstack([fishery.catch, np.full_like(fishery.catch[-1], np.nan, dtype=float)]),
        m=repeat_last_year(fishery.m),
        season=Season(repeat_last_year(np.asarray(season.start)), repeat_last_year(np.asarray(season.end))),
    )


def population_with_interim_year(fishery: Fishery, population: Population) -> Population:
    """That year has the survivors of `fishery`'s last one, and no recruits."""
    last_z = population.f[..., -1, :] + fishery.m[-1]
    numbers = next_numbers(population.numbers[..., -1, :], last_z, 0.0, plus_group=fishery.plus_group)
    all_numbers = np.concatenate([population.numbers, numbers[..., None, :]], axis=-2)
    return Population(all_numbers, repeat_last_year(population.f))
