"""Whether an index follows year classes from one age to the next."""

import numpy as np

from yearclass.models.arrays import Array, IntArray

MIN_PAIRS = 4


def cohort_consistency(index: Array) -> tuple[Array, IntArray]:
    """For each age but the last: the correlation of the log index with the same cohort's a year later.

    `index` is `(year, age)`. Also returns the number of cohorts that have a positive value at both ages; with
    fewer than MIN_PAIRS, or with no variation, the correlation is NaN.
    """
    paired = (index[:-1, :-1] > 0) & (index[1:, 1:] > 0)
    correlations = np.full(paired.shape[1], np.nan)
    for age, years in enumerate(paired.T):
        logs = np.log([index[:-1, age][years], index[1:, age + 1][years]])
        if years.sum() >= MIN_PAIRS and np.ptp(logs, axis=1).all():
            correlations[age] = np.corrcoef(logs)[0, 1]
    return correlations, paired.sum(axis=0)
