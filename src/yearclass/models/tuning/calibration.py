"""Calibration of indices at age against cohort numbers, as XSA does it.

A series is one fleet at one age. Each observation becomes an estimate of ln N with a variance.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, pick, ratio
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
        first = np.searchsorted(seen.series, np.arange(len(seen.indices)))
        self.fleet, self.age = seen.fleet[first], seen.age[first]
        varies = np.bincount(seen.series, seen.log_index != seen.spread(seen.log_index[first]), len(first)) > 0
        self.wants_power: Mask = self.age < power_ages
        self.power: Mask = self.wants_power & (seen.count >= MIN_POWER_OBSERVATIONS) & (seen.weight_sum > 2) & varies
        self.source: IntArray = np.arange(len(first))
        for fleet in set(self.fleet.tolist()):
            level = np.flatnonzero((self.fleet == fleet) & (self.age >= plateau))
            if level.size:
                self.source[level] = level[self.age[level].argmin()]
        self._has_power = bool(self.power.any())
        self._freedom = seen.weight_sum - 1
        self._inflation = 1 + 1 / seen.weight_sum

    def estimate(self, x: Array, log_numbers: Array, *, allow_power: bool) -> Estimate:
        """Fit each series of log indices `x`, moved to 1 January, to `log_numbers`.

        Constant catchability is ln q = mean(x - n), for log numbers n. The power model regresses x on n and
        inverts the line. Variances are those of a prediction.
        """
        seen = self.observations
        intercept = pick(seen.mean(log_numbers - x), self.source)
        slope = np.ones(intercept.shape)
        if not (self._has_power and allow_power):
            estimate = seen.spread(intercept) + x
            mean_square = seen.total(np.square(estimate - log_numbers)) / self._freedom
            return Estimate(estimate, seen.spread(mean_square * self._inflation), intercept, slope, mean_square)

        power = self.power
        x_mean, n_mean = seen.mean(x), seen.mean(log_numbers)
        dx, dn = x - seen.spread(x_mean), log_numbers - seen.spread(n_mean)
        slope[..., power] = seen.total(dn * dn)[..., power] / seen.total(dn * dx)[..., power]
        intercept[..., power] = (n_mean - slope * x_mean)[..., power]
        estimate = seen.spread(intercept) + seen.spread(slope) * x
        mean_square = seen.total(np.square(estimate - log_numbers)) / (self._freedom - power)
        leverage = dx * dx * seen.spread(ratio(power, seen.total(dx * dx), 0.0))
        variance = seen.spread(mean_square) * (seen.spread(self._inflation) + leverage)
        return Estimate(estimate, variance, intercept, slope, mean_square)
