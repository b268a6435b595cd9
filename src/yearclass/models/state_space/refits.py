"""Changed models and starts, for the checks that fit an assessment again."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.dynamics import Biology
from yearclass.models.state_space.fit import StateSpaceFit, fit_from
from yearclass.models.state_space.layout import Layout, Observations
from yearclass.models.state_space.model import UNUSED, Fleet, Model
from yearclass.models.state_space.observation_terms import age_correlation, is_by_age, log_sds
from yearclass.models.state_space.parameters import bounds_of, observed
from yearclass.models.state_space.predictions import predicted_logs
from yearclass.models.state_space.start import rough_start, set_parameters
from yearclass.models.state_space.stock import Stock

__all__ = ["jittered", "peel", "simulated", "until"]

_JITTER_SD = 0.25  # SAM's


def peel(model: Model, years: int) -> Model:
    """Without the last `years` of each fleet, counted from that fleet's own last row, as in SAM's retrospective."""
    return until(model, [int(fleet.years.max(initial=0)) - years for fleet in model.fleets])


def until(model: Model, last_years: Sequence[int]) -> Model:
    """With each fleet's rows up to its own last year, a position among the model's. The first year stays."""
    fleets = tuple(_fleet_until(fleet, last) for fleet, last in zip(model.fleets, last_years, strict=True))
    if len(fleets[0].years) == 0:
        raise ValueError("No year of the catch is left.")
    count = max(int(fleet.years.max(initial=0)) for fleet in fleets) + 1
    periods = model.numbers.period_keys
    return replace(
        model,
        fleets=fleets,
        biology=Biology(**{name: getattr(model.biology, name)[:count] for name in Biology.names()}),
        weighed_years=slice(model.weighed_years.start, min(model.weighed_years.stop, count)),
        numbers=replace(model.numbers, period_keys=None if periods is None else periods[:count]),
    )


def jittered(model: Model, generator: np.random.Generator) -> StateSpaceFit:
    """A fit from the usual start, with noise added to every state and estimated parameter. No standard errors."""
    layout = Layout(model)
    with np.errstate(all="ignore"):
        unknowns = rough_start(layout)
    unknowns[:-1] += generator.normal(0, _JITTER_SD, layout.nothing)
    for slot, parameter in enumerate(layout.parameters, layout.state_count):
        unknowns[slot] = np.clip(unknowns[slot], *bounds_of(parameter, model))
    set_parameters(layout, unknowns, model.fixed)
    return fit_from(layout, unknowns, standard_errors=False)


def simulated(fit: StateSpaceFit, generator: np.random.Generator) -> Model:
    """With new catches and indices, drawn about the fitted stock. What was missing stays missing."""
    stock = fit.mode.stock
    fleets = []
    for observations in stock.layout.observations:
        fleet = observations.fleet
        if fleet.values.size:
            with np.errstate(all="ignore"):
                values = np.exp(_simulated_logs(stock, observations, generator))
            fleet = replace(fleet, values=np.where(observed(fleet), values, np.nan))
        fleets.append(fleet)
    return replace(fit.model, fleets=tuple(fleets))


def _fleet_until(fleet: Fleet, last_year: int) -> Fleet:
    kept = fleet.years <= last_year
    return replace(
        fleet,
        years=fleet.years[kept],
        values=fleet.values[kept],
        weights=None if fleet.weights is None else fleet.weights[kept],
        extra_sd_keys=None if fleet.extra_sd_keys is None else fleet.extra_sd_keys[kept],
        scale_keys=None if fleet.scale_keys is None else fleet.scale_keys[kept],
    )


def _simulated_logs(stock: Stock, observations: Observations, generator: np.random.Generator) -> Array:
    fleet = observations.fleet
    predicted = predicted_logs(stock, observations)
    errors = _standard_errors(stock, observations, generator)
    if fleet.total_sd_key == UNUSED:
        return predicted.value + errors * np.exp(log_sds(stock, observations, predicted).value)

    logs = predicted.value.copy()
    logs[:, :-1] += errors * np.exp(stock.parameter("logSdLogObs", fleet.sd_keys[:-1]).value)
    total_sd = np.exp(stock.parameter("logSdLogTotalObs", fleet.total_sd_key).value)
    log_totals = np.logaddexp.reduce(predicted.value, axis=1) + total_sd[0] * generator.standard_normal(len(logs))
    return logs + (log_totals - np.logaddexp.reduce(logs, axis=1))[:, None]


def _standard_errors(stock: Stock, observations: Observations, generator: np.random.Generator) -> Array:
    """With the fleet's tails and correlation, and before its SDs."""
    fleet = observations.fleet
    shape = (len(fleet.years), len(fleet.ages) - (fleet.total_sd_key != UNUSED))
    errors = generator.standard_normal(shape)
    if fleet.heavy_tails > 0 and is_by_age(observations):
        errors = np.where(generator.random(shape) < fleet.heavy_tails, generator.standard_t(3, shape), errors)
    correlation = age_correlation(stock, observations)
    return errors if correlation is None else errors @ np.linalg.cholesky(correlation.matrix).T
