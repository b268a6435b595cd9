"""A production fit as a row of results, with what is wrong with it."""

from typing import Any

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.production import SHAPE_RANGE, SHAPES, Production
from yearclass.settings.fleets import Shape
from yearclass.wording import rounded

ESTIMATES = ("msy", "optimal_effort", "optimal_biomass", "optimal_f")
COLUMNS = (*ESTIMATES, *(f"{name}_error" for name in ESTIMATES), "shape", "status", "reason")
SOUND, IMPOSSIBLE = "sound", "impossible"

_FAR = 1.5  # times the highest effort, or the lowest over this
_IMPRECISE = 0.5  # standard error of the log


def shape_of(setting: Shape) -> float | None:
    return None if setting == "estimated" else SHAPES.get(str(setting)) or float(setting)


def impossible(reason: str) -> dict[str, Any]:
    return {"status": IMPOSSIBLE, "reason": reason}


def fit_row(fit: Production, effort: Array, *, of_biomass: bool, estimated: bool) -> dict[str, Any]:
    """Errors are in per cent."""
    rate, pressure = ("biomass", "F") if of_biomass else ("the catch rate", "effort")
    if np.isnan(fit.optimal_effort):
        return impossible(f"{rate} does not fall as {pressure} rises")
    optimum = float(fit.optimal_effort)
    row = {"msy": fit.msy, "msy_error": 100 * fit.errors[0], "shape": fit.shape}
    name = "optimal_f" if of_biomass else "optimal_effort"
    row |= {name: fit.optimal_effort, f"{name}_error": 100 * fit.errors[1]}
    if of_biomass:
        row |= {"optimal_biomass": fit.optimal_rate, "optimal_biomass_error": 100 * fit.errors[2]}
    if optimum > _FAR * effort.max():
        doubt = "extrapolated", f"its optimum is {rounded(optimum / effort.max())} times the highest {pressure} seen"
    elif optimum < effort.min() / _FAR:
        doubt = (
            "extrapolated",
            f"its optimum is only {rounded(optimum / effort.min())} times the lowest {pressure} seen",
        )
    elif estimated and not 1.01 * SHAPE_RANGE[0] < fit.shape < 0.99 * SHAPE_RANGE[1]:
        doubt = "imprecise", "the data do not determine its shape"
    elif fit.at_limit:
        doubt = "imprecise", "the data do not determine its first level or its rate of growth"
    elif not fit.errors[:2].max() <= _IMPRECISE:
        doubt = "imprecise", f"its errors exceed {100 * _IMPRECISE:g}%"
    else:
        doubt = SOUND, ""
    return row | {"status": doubt[0], "reason": doubt[1]}
