"""The dynamic model of a stock without ages, fitted to all its indices at once, and the tables of that fit."""

from collections.abc import Callable
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtri, stdtrit

from yearclass.analysis.outlook.production.fits import IMPRECISE, SOUND, shape_of
from yearclass.analysis.outlook.production.result import BiomassFiles, SavedFit
from yearclass.models.arrays import Array, IntArray
from yearclass.models.production_biomass import (
    BiomassFit,
    Dynamics,
    catchabilities,
    fit_biomass,
    follow,
    log_errors,
    log_residuals,
)
from yearclass.settings.fleets import Shape

_CONFIDENCE = 0.95  # of the F test
LARGEST_ERROR = 0.5  # standard error of the log
_WIDEST = 7.0  # on the log scale; an interval that reaches a thousandfold says no more by reaching further
_QUANTITIES = ("msy", "bmsy", "fmsy", "unfished_biomass", "relative_biomass", "relative_f")


@dataclass(frozen=True)
class Observed:
    """`indices` are `(index, year)`, and NaN where unknown."""

    years: IntArray
    catch: Array
    names: list[str]
    indices: Array


def interval(values: Array, errors: Array, degrees_of_freedom: Array | int, level: int) -> tuple[Array, Array]:
    """At that `level` in per cent, from the standard `errors` of the logs."""
    reach = np.exp(np.minimum(stdtrit(degrees_of_freedom, (100 + level) / 200) * errors, _WIDEST))
    return values / reach, values * reach


def with_intervals(fit: BiomassFit, quantities: Callable[[Dynamics], Array], level: int) -> tuple[Array, Array, Array]:
    values = quantities(fit.dynamics)
    return values, *interval(values, log_errors(fit, quantities), fit.degrees_of_freedom, level)


def fit_all_indices(observed: Observed, shapes: list[Shape], start: float | None, level: int) -> BiomassFiles:
    """Every shape has its estimates. The first one leads."""
    fits = {str(shape): fit_biomass(observed.catch, observed.indices, shape_of(shape), start) for shape in shapes}
    estimates = pd.concat(_estimates(model, fit, observed, level) for model, fit in fits.items())
    model, fit = next(iter(fits.items()))
    saved = SavedFit(
        model=model,
        **asdict(fit.dynamics),
        covariance=fit.covariance.tolist(),
        variance=fit.variance,
        degrees_of_freedom=fit.degrees_of_freedom,
        interval=level,
        at_limit=fit.at_limit,
        is_sound=_is_sound(fit, observed),
    )
    summary = _summary(fit, observed, level)
    return BiomassFiles(fit=saved, estimates=estimates, summary=summary, fitted=_fitted(fit, observed))


def saved_fit(saved: SavedFit) -> BiomassFit:
    dynamics = Dynamics(saved.msy, saved.fmsy, saved.shape, saved.start)
    return BiomassFit(dynamics, np.array(saved.covariance), saved.variance, saved.degrees_of_freedom, saved.at_limit)


def _mean_biomass(dynamics: Dynamics, observed: Observed) -> Array:
    """Above zero, since a slope may be taken at a stock that is all but gone."""
    return np.maximum(follow(dynamics, observed.catch).mean, 1e-9 * dynamics.bmsy)


def _status(dynamics: Dynamics, observed: Observed) -> tuple[float, float]:
    """The biomass at the end of the last year over Bmsy, and that year's F over Fmsy."""
    f = observed.catch[-1] / _mean_biomass(dynamics, observed)[-1]
    return follow(dynamics, observed.catch).january[-1] / dynamics.bmsy, f / dynamics.fmsy


def _is_sound(fit: BiomassFit, observed: Observed) -> bool:
    errors = log_errors(fit, lambda dynamics: np.array([dynamics.msy, *_status(dynamics, observed)]))
    return not fit.at_limit and bool((errors <= LARGEST_ERROR).all()) and _beats_a_steady_stock(fit, observed)


def _beats_a_steady_stock(fit: BiomassFit, observed: Observed) -> bool:
    """An F test. If a stock too large to feel the catches fits as well, MSY has no upper limit, whatever its error."""
    steady, fitted = (
        np.nansum(log_residuals(observed.indices, biomass) ** 2)
        for biomass in (np.ones(len(observed.years)), _mean_biomass(fit.dynamics, observed))
    )
    parameters = np.count_nonzero(fit.covariance.diagonal())
    return bool((steady - fitted) / parameters / fit.variance > fdtri(parameters, fit.degrees_of_freedom, _CONFIDENCE))


def _estimates(model: str, fit: BiomassFit, observed: Observed, level: int) -> pd.DataFrame:
    def quantities(dynamics: Dynamics) -> Array:
        optimal_efforts = dynamics.fmsy / catchabilities(observed.indices, _mean_biomass(dynamics, observed))
        points = [dynamics.msy, dynamics.bmsy, dynamics.fmsy, dynamics.unfished]
        return np.array([*points, *_status(dynamics, observed), *optimal_efforts])

    values, errors = quantities(fit.dynamics), log_errors(fit, quantities)
    # Even if the stock were known, an index's catchability would have the error of a mean.
    of_catchability = np.sqrt(fit.variance / np.isfinite(observed.indices).sum(axis=1))
    errors[len(_QUANTITIES) :] = np.hypot(errors[len(_QUANTITIES) :], of_catchability)
    low, high = interval(values, errors, fit.degrees_of_freedom, level)
    return pd.DataFrame(
        {
            "model": model,
            "quantity": [*_QUANTITIES, *["optimal_effort"] * len(observed.names)],
            "fleet": [*[""] * len(_QUANTITIES), *observed.names],
            "value": values,
            "low": low,
            "high": high,
            "status": SOUND if _is_sound(fit, observed) else IMPRECISE,
        }
    )


def _summary(fit: BiomassFit, observed: Observed, level: int) -> pd.DataFrame:
    def relative_biomass(dynamics: Dynamics) -> Array:
        return follow(dynamics, observed.catch).january / dynamics.bmsy

    def relative_f(dynamics: Dynamics) -> Array:
        return observed.catch / _mean_biomass(dynamics, observed) / dynamics.fmsy

    course = follow(fit.dynamics, observed.catch)
    columns: dict[str, Array | IntArray] = {
        "year": np.append(observed.years, observed.years[-1] + 1),
        "catch": observed.catch,
        "biomass": course.january,
        "mean_biomass": course.mean,
        "f": observed.catch / course.mean,
    }
    for name, quantities in (("relative_biomass", relative_biomass), ("relative_f", relative_f)):
        columns[name], columns[f"{name}_low"], columns[f"{name}_high"] = with_intervals(fit, quantities, level)
    return pd.DataFrame({name: pd.Series(values) for name, values in columns.items()})


def _fitted(fit: BiomassFit, observed: Observed) -> pd.DataFrame:
    biomass = _mean_biomass(fit.dynamics, observed)
    fitted = catchabilities(observed.indices, biomass)[:, None] * biomass
    residuals = log_residuals(observed.indices, biomass)
    tables = []
    for position, name in enumerate(observed.names):
        columns = {"observed": observed.indices[position], "fitted": fitted[position], "residual": residuals[position]}
        tables.append(pd.DataFrame({"fleet": name, "year": observed.years, **columns}))
    return pd.concat(tables)
