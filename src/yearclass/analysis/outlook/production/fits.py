"""A production fit in brief: its estimates, and what is wrong with them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.production import SHAPE_RANGE, SHAPES, Production
from yearclass.settings.fleet_studies import Basis
from yearclass.settings.fleets import Shape
from yearclass.wording import rounded

SOUND, IMPRECISE, EXTRAPOLATED = "sound", "imprecise", "extrapolated"
UNRELIABLE, IMPOSSIBLE = "unreliable", "impossible"

_FAR = 1.5  # times the highest effort, or the lowest over this
_LARGEST_ERROR = 0.5  # standard error of the log
_RATE_NAMES = {"catch_rate": "the catch rate", "biomass": "biomass"}
_EFFORT_NAMES = {"catch_rate": "effort", "biomass": "F"}


@dataclass(frozen=True)
class FitSummary:
    """The columns of a table of fits. Errors are in per cent, and what the fit does not estimate is NaN."""

    status: str
    reason: str
    shape: float = np.nan
    msy: float = np.nan
    msy_error: float = np.nan
    optimal_effort: float = np.nan
    optimal_effort_error: float = np.nan
    optimal_biomass: float = np.nan
    optimal_biomass_error: float = np.nan
    optimal_f: float = np.nan
    optimal_f_error: float = np.nan

    @classmethod
    def impossible(cls, reason: str) -> Self:
        return cls(IMPOSSIBLE, reason)


def shape_of(setting: Shape) -> float | None:
    """The curve's exponent m, or None to estimate it."""
    if setting == "estimated":
        return None
    if isinstance(setting, str):
        return SHAPES[setting]
    return float(setting)


def summarise_fit(fit: Production, effort: Array, basis: Basis, shape: Shape) -> FitSummary:
    """`effort` is what it was fitted to."""
    if np.isnan(fit.optimal_effort):
        return FitSummary.impossible(f"{_RATE_NAMES[basis]} does not fall as {_EFFORT_NAMES[basis]} rises")
    status, reason = _judge(fit, effort, basis, shape)
    msy_error, effort_error, rate_error = (100 * fit.errors).tolist()
    summary = FitSummary(status, reason, shape=float(fit.shape), msy=float(fit.msy), msy_error=msy_error)
    if basis == "catch_rate":
        return replace(summary, optimal_effort=float(fit.optimal_effort), optimal_effort_error=effort_error)
    return replace(
        summary,
        optimal_f=float(fit.optimal_effort),
        optimal_f_error=effort_error,
        optimal_biomass=float(fit.optimal_rate),
        optimal_biomass_error=rate_error,
    )


def _judge(fit: Production, effort: Array, basis: Basis, shape: Shape) -> tuple[str, str]:
    """Its status, and the reason for it."""
    optimum, effort_name = float(fit.optimal_effort), _EFFORT_NAMES[basis]
    if optimum > _FAR * effort.max():
        return EXTRAPOLATED, f"its optimum is {rounded(optimum / effort.max())} times the highest {effort_name} seen"
    if optimum < effort.min() / _FAR:
        times = rounded(optimum / effort.min())
        return EXTRAPOLATED, f"its optimum is only {times} times the lowest {effort_name} seen"
    lowest_shape, highest_shape = SHAPE_RANGE
    if shape == "estimated" and not 1.01 * lowest_shape < fit.shape < 0.99 * highest_shape:
        return IMPRECISE, "the data do not determine its shape"
    if fit.at_limit:
        return IMPRECISE, "the data do not determine its first level or its rate of growth"
    msy_and_effort_errors = fit.errors[:2]
    if not (msy_and_effort_errors <= _LARGEST_ERROR).all():  # an error may be NaN
        return IMPRECISE, f"its errors exceed {100 * _LARGEST_ERROR:g}%"
    return SOUND, ""
