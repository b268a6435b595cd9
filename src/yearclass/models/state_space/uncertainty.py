"""How well a fit knows its parameters and the stock.

The states have the covariance H⁻¹ + D V D': their own at given parameters, plus what the parameters' covariance V adds
through D, the derivative of their mode. A quantity's SD follows by the delta method on its log.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology
from yearclass.models.normal import Normal
from yearclass.models.state_space.fishing_terms import random_walk
from yearclass.models.state_space.model import UNUSED
from yearclass.models.state_space.number_terms import SHARE_OF_VARIANCE
from yearclass.models.state_space.smooth import Smooth, log_total
from yearclass.models.state_space.solution import StateSpaceFit, biology_of, population_of

__all__ = ["Uncertainty", "draw_stocks", "forecast_errors", "uncertainty"]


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
    unknowns = draw_unknowns(fit, count, generator)
    return population_of(fit.mode.layout, unknowns), biology_of(fit.mode.layout, unknowns)


def draw_unknowns(fit: StateSpaceFit, count: int, generator: np.random.Generator) -> Array:
    """The states and the parameters together, `(count, unknown)`, from the inverse of their joint precision."""
    mode = fit.mode
    from_parameters = _spread_from_parameters(fit)
    if mode.factor is None or not np.isfinite(from_parameters).all():
        raise ValueError("The fit has no covariance to draw from. Look at `converged`.")
    state_count = len(mode.states)
    noise = generator.standard_normal((count, state_count + len(fit.estimated)))
    of_states, of_parameters = np.split(noise, [state_count], axis=1)
    unknowns = np.tile(mode.unknowns, (count, 1))
    unknowns[:, :state_count] += mode.factor.correlate(of_states.T).T
    unknowns[:, :state_count] += of_parameters @ from_parameters.T
    estimated = [mode.layout.slot_of(parameter) for parameter in fit.estimated]
    unknowns[:, estimated] += of_parameters @ Normal(np.zeros(len(estimated)), fit.covariance).root.T
    return unknowns


def forecast_errors(fit: StateSpaceFit, first_year: int, years: int) -> dict[str, Normal]:
    """What a forecast from the position `first_year` draws from. As in SAM, the parts are independent.

    - `stock`: ln N and ln F, `(2, year, age)`, in the model's years from `first_year` on.
    - `survival`: what a year adds to ln N at each age but the first.
    - `f_step`: what it adds to ln F at each age. A separable F has no random walk, and so lacks this part.
    - Each modelled table, `(year, age)` over `years` years, at fixed parameters: its log, or the logit of maturity.
    """
    mode, model = fit.mode, fit.model
    layout = mode.layout
    from_parameters = _spread_from_parameters(fit)
    if not np.isfinite(from_parameters).all():
        raise ValueError("The fit has no covariance to draw from. Look at `converged`.")

    slots = np.stack([layout.log_numbers, layout.log_f])[:, first_year:]
    given_parameters, moved = _at_fixed_parameters(fit, slots), from_parameters[slots.ravel()]
    mean = given_parameters.mean
    mean[1][:, model.fishing.state_keys == UNUSED] = -np.inf
    errors = {"stock": Normal(mean, given_parameters.covariance + moved @ moved.T), "survival": _survival(fit)}
    if model.fishing.correlation != "separable":
        errors["f_step"] = _f_step(fit)
    for table, field in layout.processes.items():
        first_row = first_year - layout.year_of_state[field[0, 0]]
        errors[table] = _at_fixed_parameters(fit, field[first_row : first_row + years])
    return errors


def _at_fixed_parameters(fit: StateSpaceFit, slots: IntArray) -> Normal:
    """The states in `slots`, which may lie further apart than the band of the Hessian reaches."""
    assert fit.mode.factor is not None
    chosen = np.zeros((len(fit.mode.states), slots.size))
    chosen[slots.ravel(), np.arange(slots.size)] = 1
    return Normal(fit.mode.states[slots], fit.mode.factor.solve(chosen)[slots.ravel()])


def _survival(fit: StateSpaceFit) -> Normal:
    numbers = fit.model.numbers
    variance = np.exp(2 * fit.mode.stock.parameter("logSdLogN", numbers.sd_keys).value.ravel())
    variance[0] = 0
    return Normal(variance * SHARE_OF_VARIANCE[numbers.mean_assumption[1]], np.diag(variance))


def _f_step(fit: StateSpaceFit) -> Normal:
    walk, states = random_walk(fit.mode.stock), fit.model.fishing.state_keys
    assert walk.log_sd is not None
    sd = np.exp(walk.log_sd.value.ravel())
    correlations = np.eye(len(sd)) if walk.correlation is None else walk.correlation.matrix
    return Normal(np.zeros(len(states)), (correlations * np.outer(sd, sd))[np.ix_(states, states)])


def _spread_from_parameters(fit: StateSpaceFit) -> Array:
    """A matrix whose product with its transpose is D V D', `(state, estimated parameter)`."""
    covariance = fit.covariance
    if fit.mode.factor is None or not np.isfinite(covariance).all():
        return np.full((len(fit.mode.states), max(len(covariance), 1)), np.nan)
    return fit.mode_slopes @ Normal(np.zeros(len(covariance)), covariance).root


def _sd(fit: StateSpaceFit, quantity: Smooth, from_parameters: Array) -> Array:
    assert quantity.slots is not None
    assert quantity.gradient is not None
    if fit.mode.factor is None:
        return np.full(quantity.value.shape, np.nan)
    gradient = quantity.gradient
    own = np.einsum("iya,ijya,jya->ya", gradient, fit.mode.factor.covariance(quantity.slots), gradient)
    moved = np.einsum("iya,iyap->yap", gradient, from_parameters[quantity.slots])
    return np.sqrt(own + (moved**2).sum(axis=-1))
