"""Recruitment predicted from an index of young fish."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array

MIN_INDEX_YEARS = 5


@dataclass(frozen=True)
class Prediction:
    """Median recruitments, the standard errors of their logs, and the line behind them."""

    recruits: Array
    log_sd: Array
    slope: float
    correlation: float


def predict_recruits(index: Array, recruits: Array, new_index: Array) -> Prediction:
    """Regress ln recruits on ln index, and read the line at `new_index`. A poor index gives nearly the mean."""
    x, y = np.log(index), np.log(recruits)
    dx, dy, new = x - x.mean(), y - y.mean(), np.log(new_index) - x.mean()
    slope = dx @ dy / (dx @ dx)
    variance = ((dy - slope * dx) ** 2).sum() / (len(x) - 2) * (1 + 1 / len(x) + new**2 / (dx @ dx))
    correlation = slope * np.sqrt(dx @ dx / max(dy @ dy, 1e-300))
    return Prediction(np.exp(y.mean() + slope * new), np.sqrt(variance), float(slope), float(correlation))
