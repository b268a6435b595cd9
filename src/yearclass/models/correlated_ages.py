"""Errors of log estimates at age that share one correlation, for a model whose covariance is not given."""

import numpy as np

from yearclass.models.arrays import Array, ratio

# Five of SAM's fits to real stocks imply 0.24 to 0.64 for the ages that make up the last SSB.
USUAL_CORRELATION = 0.5


def sd_of_log_sum(parts: Array, sd_log: Array, correlation: float) -> Array:
    """By the delta method. `parts` are the terms of the sum, `(..., age)`, and `sd_log` the errors of their logs."""
    terms = np.where(parts > 0, ratio(parts, parts.sum(axis=-1, keepdims=True)) * sd_log, 0.0)
    return np.sqrt(correlation * terms.sum(axis=-1) ** 2 + (1 - correlation) * (terms**2).sum(axis=-1))


def matching_correlation(parts: Array, sd_log: Array, sd_of_sum: float) -> tuple[float, float]:
    """The correlation that gives the sum its known error; and a factor on the errors, which is 1 if any does."""
    independent, in_step = (float(sd_of_log_sum(parts, sd_log, correlation)) ** 2 for correlation in (0.0, 1.0))
    if in_step == 0:
        return 1.0, 1.0
    correlation = 1.0
    if in_step > independent:
        correlation = min(max((sd_of_sum**2 - independent) / (in_step - independent), 0.0), 1.0)
    return correlation, sd_of_sum / float(sd_of_log_sum(parts, sd_log, correlation))


def correlated(common: Array, own: Array, correlation: float) -> Array:
    """Standard normal deviates `(draw, age)`, from one `common` to each draw and an `own` one for each age."""
    return np.sqrt(correlation) * common[:, None] + np.sqrt(1 - correlation) * own
