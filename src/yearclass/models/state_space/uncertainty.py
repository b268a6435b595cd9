"""How well a fit knows its parameters and the stock.

The states have the covariance H⁻¹ + D V D': their own at given parameters, plus what the parameters' covariance V adds
through D, the derivative of their mode. A quantity's SD follows by the delta method on its log.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology
from yearclass.models.state_space.fit import StateSpaceFit, biology_of, population_of
from yearclass.models.state_space.model import UNUSED
from yearclass.models.state_space.smooth import Smooth, log_total

__all__ = ["Uncertainty", "draw_stocks", "uncertainty"]


@dataclass(frozen=True)
class Uncertainty:
    """SDs are NaN where the fit has no covariance. SAM's intervals are exp(ln estimate ± 2 SD)."""

    parameter_sd: Array
    """In the order of the fit's `estimated`."""
    correlations: Array
    summary: dict[str, Array]
    """By model year: ssb, fbar, recruitment, tsb and the fitted catch, which is NaN in a year without catch weights."""
    summary_sd_log: dict[str, Array]
    numbers_sd_log: Array
    f_sd_log: Array
    """NaN at an age that is not fished."""


def uncertainty(fit: StateSpaceFit) -> Uncertainty:
    model = fit.model
    stock = fit.mode.stock
    with np.errstate(all="ignore"):
        logs = {
            "ssb": stock.log_ssb,
            "fbar": stock.log_fbar,
            "recruitment": stock.log_numbers[:, :1],
            "tsb": log_total(stock.log_numbers + stock.log_stock_weights),
            "catch": log_total(stock.log_catch + stock.log_catch_weights),
        }
        from_parameters = _spread_from_parameters(fit)
        summary = {name: np.exp(log.value[:, 0]) for name, log in logs.items()}
        summary_sd_log = {name: _sd(fit, log, from_parameters)[:, 0] for name, log in logs.items()}
        weighed = np.isin(np.arange(model.year_count), np.arange(model.year_count)[model.weighed_years])
        summary["catch"][~weighed] = np.nan
        summary_sd_log["catch"][~weighed] = np.nan
        parameter_sd = np.sqrt(fit.covariance.diagonal())
        return Uncertainty(
            parameter_sd=parameter_sd,
            correlations=fit.covariance / np.outer(parameter_sd, parameter_sd),
            summary=summary,
            summary_sd_log=summary_sd_log,
            numbers_sd_log=_sd(fit, stock.log_numbers, from_parameters),
            f_sd_log=np.where(model.fishing.state_keys == UNUSED, np.nan, _sd(fit, stock.log_f, from_parameters)),
        )


def draw_stocks(fit: StateSpaceFit, count: int, generator: np.random.Generator) -> tuple[Population, Biology]:
    """Stocks drawn from the joint normal distribution of all the states, `(count, year, age)`.

    A table of biology has the leading axis only if it is modelled.
    """
    mode = fit.mode
    from_parameters = _spread_from_parameters(fit)
    if mode.factor is None or not np.isfinite(from_parameters).all():
        raise ValueError("The fit has no covariance to draw from. Look at `converged`.")
    noise = generator.standard_normal((count, len(mode.states) + len(fit.estimated)))
    of_states, of_parameters = np.split(noise, [len(mode.states)], axis=1)
    states = mode.states + mode.factor.correlate(of_states.T).T + of_parameters @ from_parameters.T
    return population_of(mode.layout, states), biology_of(mode.layout, states)


def _spread_from_parameters(fit: StateSpaceFit) -> Array:
    """A matrix whose product with its transpose is D V D', `(state, estimated parameter)`."""
    covariance = fit.covariance
    if fit.mode.factor is None or not np.isfinite(covariance).all():
        return np.full((len(fit.mode.states), max(len(covariance), 1)), np.nan)
    # The symmetric root of the correlations, unlike their eigenvectors, changes little when they are rounded. So a
    # seed draws the same stocks from a fit and from its saved results.
    sd = np.sqrt(covariance.diagonal())
    values, directions = np.linalg.eigh(covariance / np.outer(sd, sd))
    root = (directions * np.sqrt(values.clip(0))) @ directions.T
    return (fit.mode_slopes * sd) @ root


def _sd(fit: StateSpaceFit, quantity: Smooth, from_parameters: Array) -> Array:
    assert quantity.slots is not None
    assert quantity.gradient is not None
    if fit.mode.factor is None:
        return np.full(quantity.value.shape, np.nan)
    gradient = quantity.gradient
    own = np.einsum("iya,ijya,jya->ya", gradient, fit.mode.factor.covariance(quantity.slots), gradient)
    moved = np.einsum("iya,iyap->yap", gradient, from_parameters[quantity.slots])
    return np.sqrt(own + (moved**2).sum(axis=-1))
