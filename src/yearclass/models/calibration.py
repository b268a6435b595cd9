"""Calibration of abundance indices against cohort numbers, as XSA does it.

A series is one fleet at one age. Each observation becomes an estimate of ln N with a variance.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.dynamics import mean_survival

MIN_POWER_OBSERVATIONS = 5
_SHORTEST_SURVEY = 1e-5  # of a year; FLXSA's length for a survey that starts as it ends


@dataclass(frozen=True)
class Indices:
    """Abundance indices `(fleet, year, age)`, NaN where absent, and each fleet's season in years."""

    values: Array
    start: Array
    end: Array


@dataclass(frozen=True)
class Calibration:
    """`log_numbers` and `variance` have one value an observation; the rest one a series.

    The estimate is intercept + slope x ln(index). Constant catchability has slope 1 and intercept -ln q.
    """

    log_numbers: Array
    variance: Array
    intercept: Array
    slope: Array
    standard_error: Array


class Observations:
    """The index values that XSA can use, flattened, and the series that they belong to.

    Missing, zero and negative values are left out, and so are series too thin to give a variance.
    """

    def __init__(self, indices: Indices, time_weights: Array, plateau: int, power_ages: int) -> None:
        present = (indices.values > 0) & (time_weights > 0)[:, None]
        weight_sums = (present * time_weights[:, None]).sum(axis=1)
        usable = weight_sums > 1
        self.too_thin: Mask = present.any(axis=1) & ~usable
        self.fleet, self.year, self.age = np.nonzero(present & usable[:, None, :])
        self.weight = time_weights[self.year]
        self.log_index = np.log(indices.values[self.fleet, self.year, self.age])
        self._start = indices.start[self.fleet]
        instant = (indices.end == indices.start) & (indices.start > 0)
        self._duration = np.where(instant, _SHORTEST_SURVEY, indices.end - indices.start)[self.fleet]

        self.series_fleet, self.series_age = np.nonzero(usable)
        self.series: IntArray = (np.cumsum(usable) - 1).reshape(usable.shape)[self.fleet, self.age]
        self.weight_sum = weight_sums[usable]
        self.count = present.sum(axis=1)[usable]
        highest = np.where(present, indices.values, -np.inf).max(axis=1)[usable]
        varies = highest > np.where(present, indices.values, np.inf).min(axis=1)[usable]
        self.wants_power: Mask = self.series_age < power_ages
        self.power: Mask = self.wants_power & (self.count >= MIN_POWER_OBSERVATIONS) & (self.weight_sum > 2) & varies
        self.catchability_source = self._plateau_sources(plateau)

    def _plateau_sources(self, plateau: int) -> IntArray:
        """The series that gives each series its q: from the plateau up, the fleet's youngest there."""
        source = np.arange(len(self.series_age))
        for series in source[1:]:
            same_fleet = self.series_fleet[series - 1] == self.series_fleet[series]
            if same_fleet and self.series_age[series - 1] >= plateau:
                source[series] = source[series - 1]
        return source

    def total(self, values: Array) -> Array:
        """The time-weighted sum over each series."""
        return np.bincount(self.series, self.weight * values, len(self.weight_sum)).astype(float)

    def log_index_on_1_january(self, z: Array) -> Array:
        """The log index, corrected for the deaths before and during the fleet's season."""
        return self.log_index + self._start * z - np.log(mean_survival(self._duration * z))


def calibrate(observations: Observations, log_numbers: Array, z: Array, *, allow_power: bool) -> Calibration:
    """Fit each series to the current `log_numbers` and `z`, both given for each observation.

    Constant catchability is ln q = mean(x - n), for log index x and log numbers n. The power model
    regresses x on n and inverts the line. Variances are those of a prediction.
    """
    series, weight_sum, total = observations.series, observations.weight_sum, observations.total
    x = observations.log_index_on_1_january(z)
    x_mean, n_mean = total(x) / weight_sum, total(log_numbers) / weight_sum
    intercept = (n_mean - x_mean)[observations.catchability_source]
    slope = np.ones_like(intercept)
    inflation = (1 + 1 / weight_sum)[series]
    power = observations.power & allow_power
    if power.any():
        dx, dn = x - x_mean[series], log_numbers - n_mean[series]
        slope[power] = total(dn * dn)[power] / total(dn * dx)[power]
        intercept[power] = (n_mean - slope * x_mean)[power]
        inflation = inflation + power[series] * ratio(dx * dx, total(dx * dx)[series], 0.0)
    estimate = intercept[series] + slope[series] * x
    mean_square = total((estimate - log_numbers) ** 2) / (weight_sum - 1 - power)
    return Calibration(estimate, mean_square[series] * inflation, intercept, slope, np.sqrt(mean_square))
