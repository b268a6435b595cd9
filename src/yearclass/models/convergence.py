"""Where a cohort analysis has converged, and estimates of Z that need no terminal F.

Equation numbers are those of Mesnil, Théorie et pratique de l'analyse de cohortes.
"""

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Fishery

MIN_CURVE_AGES = 3


def cumulative_f(fishery: Fishery, f: Array) -> Array:
    """For each cell, F summed along its cohort up to, but without, the terminal F; the sum in equation 30.

    An error in the terminal numbers reaches the cell reduced by exp(-sum). It is 0 in a plus group.
    """
    n_ages = fishery.true_catch.shape[1]
    total = np.zeros(f.shape)
    total[..., :n_ages] = fishery.cohorts.sum_to_end(np.where(fishery.last_catches, 0.0, f[..., :n_ages]))
    return total


def unconverged_years(fbar: Array, threshold: float) -> int:
    """How many last years have a mean F that sums to less than `threshold` up to, but without, the last year."""
    return 1 + int((np.cumsum(fbar[-2::-1]) < threshold).sum())


def catch_curve_z(catch: Array) -> float:
    """Z as the downward slope of one cohort's log catch against age. Zeros are left out."""
    ages = np.flatnonzero(catch > 0)
    return float(-np.polyfit(ages, np.log(catch[ages]), 1)[0]) if len(ages) >= MIN_CURVE_AGES else np.nan


def virtual_population_z(catch: Array) -> float:
    """Z = ln(V(t) / V(t+1)), V being the sum of one cohort's catches from age t on.

    Both sums cover the same number of ages, so a cohort that is not yet fished out gives no bias.
    """
    survival = ratio(catch[1:].sum(), catch[:-1].sum())
    return float(-np.log(survival)) if len(catch) >= MIN_CURVE_AGES and survival > 0 else np.nan
