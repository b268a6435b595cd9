"""The series that a production model is fitted to, as far as they come from an assessment by age."""

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.dynamics import Season, catch_numbers


def count_main_ages(catch_at_age: Array, share: float) -> int:
    """The fewest ages that together hold `share` of a catch in weight, `(year, age)`. Fox's k should be about that."""
    largest_first = np.sort(np.nansum(catch_at_age, axis=0))[::-1]
    return int((largest_first.cumsum() < share * largest_first.sum()).sum()) + 1


def longest_run(usable: Mask) -> Mask:
    """The longest unbroken run of `usable` years. Of two that are as long, the earlier."""
    gaps_so_far = (~usable).cumsum()
    longest = np.bincount(gaps_so_far[usable], minlength=1).argmax()
    return usable & (gaps_so_far == longest)


def exposed_numbers(numbers: Array, f: Array, m: Array, season: Season) -> Array:
    """The mean numbers through the fishing season, C / F, in the unit of `numbers`. It holds where F is 0 too."""
    f = np.maximum(f, 1e-12)
    return catch_numbers(numbers, f, m, season) / f


def mean_catchability(catch: Array, effort: Array, exposed: Array, known: Mask) -> Array:
    """A fleet's q at each age: the mean of C / (effort N) over the years in which it is `known`, or else 0.

    `effort` is `(year,)`. The others are `(year, age)`, with `catch` and the `exposed` numbers N in the same unit.
    """
    yearly = ratio(catch, effort[:, None] * exposed, 0.0)
    return ratio(np.where(known, yearly, 0.0).sum(axis=0), known.sum(axis=0), 0.0)
