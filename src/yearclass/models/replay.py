"""What the seasonal simulator needs to replay a yearly assessment, and come to the same numbers."""

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Season, next_numbers


def survivor_corrections(numbers: Array, z: Array, next_start: Array, *, plus_group: bool) -> Array:
    """The factors that take each year's survivors to the numbers that open the next, `(year, age)`.

    `numbers` and `z` are `(year, age)`, and `next_start` are the numbers that follow the last year. A factor is 1
    wherever N[y+1, a+1] = N[y, a] exp(-Z[y, a]), which need not hold in a plus group. It is 1 for the recruits too.
    """
    survivors = next_numbers(numbers, z, 0.0, plus_group=plus_group)
    return ratio(np.vstack([numbers[1:], next_start]), survivors, 1.0)


def fishing_shares(fishing: Season, seasons: int) -> Array:
    """The share of the year's fishing that falls in each of its equal `seasons`. They sum to 1."""
    bounds = np.arange(seasons + 1) / seasons
    done_before, _ = fishing.overlap(Season(bounds[:-1], bounds[1:]))
    return np.diff(done_before, append=1.0)


def fishing_within_seasons(fishing: Season, seasons: int) -> Season:
    """When fishing starts and ends in each of the year's equal `seasons`, in fractions of it, `(season, 1)`."""
    openings = np.arange(seasons) / seasons
    start = (seasons * (fishing.start - openings)).clip(0, 1)
    end = (seasons * (fishing.end - openings)).clip(0, 1)
    return Season(start[:, None], end[:, None])
