"""One gear's share of F, from its share of the catch (Mesnil, L'approche structurale, equation 8)."""

import numpy as np

from yearclass.models.arrays import Array, ratio


def share_of_f(f: Array, gear_catch: Array, whole_catch: Array) -> Array:
    """The gear's share of F at each age over some years: sum(F x gear catch / whole catch) / sum(F).

    All three are `(year, age)`, and the catches are numbers in one unit. A year counts only if the gear's catch is
    known and the whole catch is positive. An age with no such year, or no F in them, has the share NaN.
    """
    known = np.isfinite(gear_catch) & (whole_catch > 0)
    partial_f = np.where(known, f * ratio(gear_catch, whole_catch, 0.0), 0.0)
    return ratio(partial_f.sum(axis=0), (f * known).sum(axis=0))


def fill_from_nearest_age(shares: Array) -> Array:
    """Each missing share is that of the nearest age that has one, the younger if two are as near. One must have."""
    known = np.flatnonzero(np.isfinite(shares))
    distances = np.abs(np.arange(len(shares))[:, None] - known)
    return shares[known[distances.argmin(axis=1)]]
