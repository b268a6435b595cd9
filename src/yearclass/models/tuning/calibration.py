"""Calibration of indices at age against cohort numbers, as XSA does it.

A series is one fleet at one age. Each observation becomes an estimate of ln N with a variance.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.tuning.indices import Observations

MIN_POWER_OBSERVATIONS = 5


@dataclass(frozen=True)
class Estimate:
    """`log_numbers` and `variance` have one value an observation; the rest one a series.

    The estimate is intercept + slope x ln(index). Constant catchability has slope 1 and intercept -ln q.
    """

    log_numbers: Array
    variance: Array
    intercept: Array
    slope: Array
    mean_square: Array


class Catchability:
    """Which series take the power model, and which share the catchability of the plateau."""

    def __init__(self, observations: Observations, plateau: int, power_ages: int) -> None:
        self.observations = seen = observations
        first = np.unique(seen.series, return_index=True)[1]
        self.fleet, self.age = seen.fleet[first], seen.age[first]
        varies = np.bincount(seen.series, seen.log_index != seen.spread(seen.log_index[first]), len(first)) > 0
        self.wants_power: Mask = self.age < power_ages
        self.power: Mask = self.wants_power & (seen.count >= MIN_POWER_OBSERVATIONS) & (seen.weight_sum > 2) & varies
        self.source: IntArray = np.arange(len(first))
        for series in np.flatnonzero(self.age >= plateau):
            level = np.flatnonzero((self.fleet == self.fleet[series]) & (self.age >= plateau))
            self.source[series] = level[self.age[level].argmin()]

    def estimate(self, x: Array, log_numbers: Array, *, allow_power: bool) -> Estimate:
        """Fit each series of log indices `x`, moved to 1 January, to `log_numbers`.

        Constant catchability is ln q = mean(x - n), for log numbers n. The power model regresses x on n and
        inverts the line. Variances are those of a prediction.
        """
        seen = self.observations
        x_mean, n_mean = seen.mean(x), seen.mean(log_numbers)
        intercept = (n_mean - x_mean)[..., self.source]
        slope = np.ones_like(intercept)
        power = self.power & allow_power
        if power.any():
            dx, dn = x - seen.spread(x_mean), log_numbers - seen.spread(n_mean)
            slope[..., power] = seen.total(dn * dn)[..., power] / seen.total(dn * dx)[..., power]
            intercept[..., power] = (n_mean - slope * x_mean)[..., power]
            leverage = dx * dx * seen.spread(ratio(power, seen.total(dx * dx), 0.0))
            x = seen.spread(slope) * x
        estimate = seen.spread(intercept) + x
        mean_square = seen.total((estimate - log_numbers) ** 2) / (seen.weight_sum - 1 - power)
        inflation = 1 + 1 / seen.weight_sum
        if power.any():
            variance = seen.spread(mean_square) * (seen.spread(inflation) + leverage)
        else:
            variance = seen.spread(mean_square * inflation)
        return Estimate(estimate, variance, intercept, slope, mean_square)
