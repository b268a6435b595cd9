"""Estimates of catches at age that are missing, from the same year classes in nearby years."""

import numpy as np

from yearclass.models.arrays import Array, Mask

_REACH = 4.0  # years, over which an observation's weight falls by a factor of e
_STEADY_YEARS = 1.0  # the weight, beside an observation's 1, of each year's effect being that of the year before
_STEADY_CLASSES = 0.02  # likewise for year classes, which decides only those that were never seen
_PLUS_GROUP_YEARS = 6


def expected_catches(catch: Array, plus_group: bool) -> Array:
    """`catch`, `(year, age)`, with an estimate for each NaN. An age that is never caught gets 0.

    A true age follows ln C = age effect + year effect + year class effect, fitted with most weight on the nearest
    years. The plus group is a steady share of the two oldest catches of the year before.
    """
    true_ages = catch.shape[1] - plus_group
    expected = catch.copy()
    for year in np.flatnonzero(np.isnan(catch).any(axis=1)).tolist():
        missing = np.isnan(catch[year, :true_ages])
        if missing.any():
            expected[year, :true_ages][missing] = _by_effects(catch[:, :true_ages], year)[missing]
        if plus_group and np.isnan(catch[year, -1]):
            expected[year, -1] = _plus_group(catch, expected, year)
    return expected


def _by_effects(catch: Array, year: int) -> Array:
    """That year's catch at each age."""
    n_years, n_ages = catch.shape
    n_classes = n_years + n_ages - 1
    years, ages = np.meshgrid(np.arange(n_years), np.arange(n_ages), indexing="ij")
    classes = years - ages + n_ages - 1
    design = np.concatenate([np.eye(n_ages)[ages], np.eye(n_years)[years], np.eye(n_classes)[classes]], axis=-1)

    seen = catch > 0
    if not seen.any():
        return np.zeros(n_ages)
    distance = np.abs(years[seen] - year)
    weights = np.exp(-np.maximum(distance - max(distance.min(), 1), 0) / _REACH)
    normal = (design[seen].T * weights) @ design[seen]
    of_years, of_classes = slice(n_ages, n_ages + n_years), slice(n_ages + n_years, None)
    normal[of_years, of_years] += _STEADY_YEARS * _squared_steps(n_years)
    normal[of_classes, of_classes] += _STEADY_CLASSES * _squared_steps(n_classes)
    effects = np.linalg.lstsq(normal, (design[seen].T * weights) @ np.log(catch[seen]), rcond=1e-12)[0]
    return np.exp(design[year] @ effects) * _share_caught(catch, year)


def _squared_steps(length: int) -> Array:
    steps = np.diff(np.eye(length), axis=0)
    return steps.T @ steps


def _share_caught(catch: Array, year: int) -> Array:
    """By age, how often nearby years have a catch. Zeros have no logarithm, so the fit knows nothing of them."""
    weights = np.exp(-np.abs(np.arange(len(catch)) - year) / _REACH)
    return weights @ (catch > 0) / np.maximum(weights @ ~np.isnan(catch), 1e-300)


def _plus_group(catch: Array, expected: Array, year: int) -> float:
    feeding = np.append(np.nan, catch[:-1, -2:].sum(axis=1))
    paired = nearest_years((feeding > 0) & ~np.isnan(catch[:, -1]), year, _PLUS_GROUP_YEARS)
    if year > 0 and paired.any():
        return float(expected[year - 1, -2:].sum() * catch[paired, -1].sum() / feeding[paired].sum())
    known = nearest_years(~np.isnan(catch[:, -1]), year, _PLUS_GROUP_YEARS)
    return float(catch[known, -1].mean()) if known.any() else 0.0


def nearest_years(candidates: Mask, year: int, count: int) -> Mask:
    """Of the `candidates`, the `count` nearest to the position `year`."""
    rows = np.flatnonzero(candidates)
    return np.isin(np.arange(len(candidates)), rows[np.argsort(np.abs(rows - year), kind="stable")[:count]])
