"""How the observations and the states depart from what the fitted model expects."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from yearclass.models.arrays import Array
from yearclass.models.state_space.fishing_terms import random_walk, separable_steps
from yearclass.models.state_space.fit import StateSpaceFit
from yearclass.models.state_space.kalman import innovations
from yearclass.models.state_space.model import UNUSED
from yearclass.models.state_space.number_terms import number_steps
from yearclass.models.state_space.observation_terms import age_correlation, log_sds
from yearclass.models.state_space.parameters import observed
from yearclass.models.state_space.predictions import predicted_logs
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import Term

__all__ = ["Fitted", "ProcessResiduals", "age_correlations", "fitted", "one_step_residuals", "process_residuals"]

_YEARS_UNDER_THE_PRIOR = 2


@dataclass(frozen=True)
class Fitted:
    """For one fleet, in the shape of its values and also where they are missing."""

    predicted: Array
    sd: Array
    """Of the log. For proportions and a total (ALN) it is of the log ratio to the oldest age, which has NaN."""


@dataclass(frozen=True)
class ProcessResiduals:
    """Row y is the step from year y to the next. If the model is right they are independent standard normals."""

    numbers: Array
    """`(year, age)`."""
    f: Array
    """`(year, state)`."""


def fitted(fit: StateSpaceFit) -> list[Fitted]:
    stock = fit.mode.stock
    fleets = []
    for observations in stock.layout.observations:
        fleet = observations.fleet
        if fleet.values.size == 0:
            fleets.append(Fitted(fleet.values, fleet.values))
            continue
        with np.errstate(all="ignore"):
            predicted = predicted_logs(stock, observations)
            if fleet.total_sd_key == UNUSED:
                log_sd = log_sds(stock, observations, predicted).value
            else:
                log_sd = np.append(stock.parameter("logSdLogObs", fleet.sd_keys[:-1]).value, np.nan)
            fleets.append(Fitted(np.exp(predicted.value), np.exp(log_sd) * np.ones(fleet.values.shape)))
    return fleets


def age_correlations(fit: StateSpaceFit) -> list[Array | None]:
    """For each fleet, the correlation of its errors between ages. None if they are independent."""
    stock = fit.mode.stock
    correlations = [age_correlation(stock, observations) for observations in stock.layout.observations]
    return [None if correlation is None else correlation.matrix for correlation in correlations]


def one_step_residuals(fit: StateSpaceFit) -> list[Array]:
    """Each observation against its prediction from those before it, by year, fleet and age, in SDs.

    They are a Kalman filter's, in the model made linear about the fit. There are none in the first two years, which
    have too little to predict from, nor for a fleet of proportions and a total.
    """
    residuals = [np.full(fleet.values.shape, np.nan) for fleet in fit.model.fleets]
    if fit.mode.factor is None:
        return residuals
    with np.errstate(all="ignore"):
        by_fleet = innovations(fit.mode)
    for fleet, values, table in zip(fit.model.fleets, by_fleet, residuals, strict=True):
        if fleet.total_sd_key == UNUSED:
            given = observed(fleet) & (fleet.years >= _YEARS_UNDER_THE_PRIOR)[:, None]
            table[given] = values[given]
    return residuals


def process_residuals(fit: StateSpaceFit, generator: np.random.Generator) -> ProcessResiduals:
    """From one draw of the states given the data. Those at the mode are shrunk, and would look too good."""
    mode = fit.mode
    shift = np.full(len(mode.states), np.nan)
    if mode.factor is not None:
        shift = mode.factor.correlate(generator.standard_normal((len(shift), 1)))[:, 0]
    stock = fit.mode.stock
    with np.errstate(all="ignore"):
        numbers = np.hstack([_standardised(term, shift) for term in number_steps(stock)])
        if fit.model.fishing.correlation == "separable":
            return ProcessResiduals(numbers, _of_separable_f(stock, shift))
        return ProcessResiduals(numbers, _standardised(random_walk(stock), shift))


def _standardised(term: Term, shift: Array) -> Array:
    """The term's errors after a shift of the states. It acts linearly, as it does in the distribution it is from."""
    errors = term.errors
    assert errors.slots is not None
    assert errors.gradient is not None
    assert term.log_sd is not None
    standardised = (errors.value + (errors.gradient * shift[errors.slots]).sum(axis=0)) / np.exp(term.log_sd.value)
    return standardised if term.correlation is None else standardised @ term.correlation.whitening.T


def _of_separable_f(stock: Stock, shift: Array) -> Array:
    """The errors of the level and of the pattern, turned into independent errors of the states, youngest first."""
    terms = [term for term in separable_steps(stock) if term.log_sd is not None]
    errors = np.hstack([_standardised(term, shift) for term in terms])
    count = errors.shape[1]
    log_sds_of_errors = stock.parameter("sepFlogSd", np.where(np.arange(count) == 0, 1, 0)).value
    effects = np.column_stack([np.ones(count), np.eye(count, count - 1)])
    effects[-1, 1:] = -1
    effects *= np.exp(log_sds_of_errors)
    return linalg.solve_triangular(np.linalg.cholesky(effects @ effects.T), effects @ errors.T, lower=True).T
