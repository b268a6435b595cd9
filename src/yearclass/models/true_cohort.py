"""A cohort whose mortality is known, and the catches that it gives. Cohort analysis should recover it from those."""

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.catch_equation import numbers_from_last_catch
from yearclass.models.dynamics import Season, catch_numbers, survivors


def cohort_numbers(recruits: float, f: Array, m: Array) -> Array:
    """At the start of each step: N[t] = recruits exp(-(the sum of F + M before t)), for F and M per step."""
    return survivors(np.asarray(recruits), np.cumsum(f + m) - f - m)


def cohort_catches(numbers: Array, f: Array, m: Array, season: Season, *, to_extinction: bool) -> Array:
    """Baranov's catch in each step, in the unit of `numbers`, for F and M per step.

    If it is fished `to_extinction`, the last step repeats until the cohort dies out, and the last catch is their sum.
    """
    catches = catch_numbers(numbers, f, m, season)
    fish_per_catch = numbers_from_last_catch(np.ones(()), f[-1], m[-1], season, to_extinction)
    catches[-1] = numbers[-1] / fish_per_catch
    return catches
