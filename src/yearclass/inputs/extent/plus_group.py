"""Sums the oldest ages into a plus group."""

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Biology, split_catch


def fold(catch: Array, biology: Biology, position: int) -> tuple[Array, Biology]:
    """Make the age at `position` a plus group.

    Its catch is the sum of the older ages, and its other values are means weighted by the numbers that
    they describe, so that the weight of the catch is unchanged. The catch stands in for the numbers at
    sea, which are not yet known. A year without such fish keeps the values of the group's first age.
    """
    if position == catch.shape[1] - 1:
        return catch, biology
    landed, discarded = split_catch(catch, biology.landed_share)
    counts = {"landings_weights": landed, "discards_weights": discarded}
    means = {}
    for name in Biology.names():
        values = getattr(biology, name)
        numbers = np.nan_to_num(counts.get(name, catch)[:, position:])
        total = np.where(numbers > 0, numbers * values[:, position:], 0.0).sum(axis=1)
        means[name] = np.column_stack([values[:, :position], ratio(total, numbers.sum(axis=1), values[:, position])])
    return np.column_stack([catch[:, :position], catch[:, position:].sum(axis=1)]), Biology(**means)
