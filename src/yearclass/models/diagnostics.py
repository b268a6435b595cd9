"""Measures of how far an assessment can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from yearclass.models.arrays import Array, IntArray, ratio

MIN_TREND_YEARS = 5


@dataclass(frozen=True)
class Trend:
    """A change in a log per year, and the chance of one as large if there were none."""

    slope: float
    standard_error: float
    p_value: float


def mohn_rho(full: Array, peels: Sequence[Array]) -> float:
    """The mean over `peels` of (peel - full) / full in the peel's last year. All series start in the same year."""
    errors = [ratio(peel[-1], full[len(peel) - 1]) - 1 for peel in peels]
    return float(np.mean(errors)) if errors else np.nan


def trend(years: IntArray | Array, values: Array) -> Trend | None:
    """The least-squares line through one value a year, tested by Student's t as if years were independent."""
    if len(years) < MIN_TREND_YEARS:
        return None
    x, freedom = years - years.mean(), len(years) - 2
    slope = x @ values / (x @ x)
    error = np.sqrt(((values - values.mean() - slope * x) ** 2).sum() / freedom / (x @ x))
    return Trend(float(slope), float(error), float(2 * stdtr(freedom, -abs(slope) / max(error, 1e-12))))
