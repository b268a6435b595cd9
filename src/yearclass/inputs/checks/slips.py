"""How far each value of a `(year, age)` matrix is from what its neighbours suggest, to find typing slips."""

import warnings

import numpy as np

from yearclass.models.arrays import Array, Mask

# A misplaced decimal mark is a factor of 10. A slip must also stand far outside its series' usual scatter.
_SLIP_FACTOR = 5.0
_SLIP_SCATTERS = 5.0
_NEIGHBOURS = 3  # years on either side


def is_slip(log_ratios: Array) -> Mask:
    """`log_ratios` are `(year, age)`, and each age has its own scatter."""
    scatter = 1.48 * known_median(np.abs(log_ratios), axis=0)
    return np.abs(log_ratios) > np.fmax(np.log(_SLIP_FACTOR), _SLIP_SCATTERS * scatter)


def from_other_years(values: Array) -> Array:
    """The log of each value over the median of the same age in the years around it."""
    logs = positive_log(values)
    padded = np.pad(logs, ((_NEIGHBOURS, _NEIGHBOURS), (0, 0)), constant_values=np.nan)
    around = np.array(
        [padded[shift : shift + len(logs)] for shift in range(2 * _NEIGHBOURS + 1) if shift != _NEIGHBOURS]
    )
    return np.where(np.isfinite(around).sum(axis=0) >= 3, logs - known_median(around, axis=0), np.nan)


def from_cohort(values: Array) -> Array:
    """The log of each catch over what its cohort's catches a year before and after both imply.

    In the last year only the year before can tell. The youngest age, whose catch is erratic, is not relied on.
    """
    change = positive_log(values[1:, 1:]) - positive_log(values[:-1, :-1])
    change -= known_median(change, axis=0)
    change -= np.nan_to_num(known_median(change, axis=1))[:, None]
    before = np.pad(change, ((1, 0), (1, 0)), constant_values=np.nan)
    after = -np.pad(change, ((0, 1), (0, 1)), constant_values=np.nan)
    agreed = np.where(np.abs(before) < np.abs(after), before, after) * np.where(np.isnan(before), np.nan, 1)
    agreed[-1, 2:] = np.where(np.abs(agreed[-2, 1:-1]) > np.log(_SLIP_FACTOR), np.nan, before[-1, 2:])
    return np.where(before * after < 0, 0.0, agreed)


def positive_log(values: Array) -> Array:
    """NaN for a zero."""
    return np.log(np.where(values > 0, values, np.nan))


def known_median(values: Array, axis: int | None = None) -> Array:
    """NaN where there is nothing to take the median of."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.asarray(np.nanmedian(values, axis=axis))
