"""How a fitted model's fleets go on observing after their data end.

`unknowns` are draws of the states and the parameters, `(replicate, unknown)`. The columns are a fleet's own ages.
"""

import numpy as np

from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import Biology, Outcome, biomass, mean_f, survivors
from yearclass.models.state_space.layout import Layout, Observations
from yearclass.models.state_space.model import UNUSED, Fleet, Model, Parameter
from yearclass.models.state_space.observation_terms import age_correlation, log_sds
from yearclass.models.state_space.parameters import (
    CORRELATION_NAMES,
    MEASURES_WITH_A_POWER,
    SD_NAMES,
    TOTALS_OF_THE_CATCH,
    linked_sd_keys,
    observed,
)
from yearclass.models.state_space.predictions import predicted_logs
from yearclass.models.state_space.solution import StateSpaceFit

RECENT_VALUES = 5
_WIDEST_LOG_SD = 1.0  # the standard error of a log SD, beyond which a normal draw gives SDs that no data allow


def undrawable(fit: StateSpaceFit) -> tuple[Parameter, ...]:
    """The parameters whose likelihood is too far from normal to draw from, as that of an SD near zero is."""
    linked = {Parameter("logSdLogObs", key) for fleet in fit.model.fleets for key in linked_sd_keys(fleet)}
    at_bound = fit.at_bound
    found = []
    for parameter, variance in zip(fit.estimated, fit.covariance.diagonal(), strict=True):
        is_log_sd = parameter.name in SD_NAMES and parameter not in linked
        if parameter in at_bound or (is_log_sd and variance > _WIDEST_LOG_SD**2):
            found.append(parameter)
    return tuple(found)


def typical_rows(fit: StateSpaceFit, observations: Observations) -> IntArray:
    """For each column, which of its last five values has the median SD. Its future values are as precise as that."""
    log_sd = _fitted_log_sds(fit, observations)
    rows = np.zeros(log_sd.shape[1], dtype=np.int64)
    for column, seen in enumerate(observed(observations.fleet).T):
        recent = np.flatnonzero(seen)[-RECENT_VALUES:]
        if recent.size:
            rows[column] = recent[np.argsort(log_sd[recent, column], kind="stable")[len(recent) // 2]]
    return rows


def drawn(layout: Layout, unknowns: Array, name: str, keys: IntArray) -> Array:
    """The parameter that each key names, `(replicate, key)`, or 0 for an unused key."""
    return unknowns[:, layout.parameter_slots(name, keys)]


def log_catchability(layout: Layout, unknowns: Array, fleet: Fleet) -> Array:
    """NaN at an age that the fleet has not observed in its last five years of values."""
    log_q = np.zeros((len(unknowns), len(fleet.ages)))
    if fleet.catchability_keys is not None and fleet.measures not in TOTALS_OF_THE_CATCH:
        log_q = drawn(layout, unknowns, "logFpar", fleet.catchability_keys)
    seen = observed(fleet)
    recent = seen[seen.any(axis=1)][-RECENT_VALUES:]
    return np.where(recent.any(axis=0), log_q, np.nan)


def power_of_abundance(layout: Layout, unknowns: Array, fleet: Fleet) -> Array:
    if fleet.power_keys is None or fleet.measures not in MEASURES_WITH_A_POWER:
        return np.ones((len(unknowns), len(fleet.ages)))
    return np.exp(drawn(layout, unknowns, "logQpow", fleet.power_keys))


def measured(model: Model, fleet: Fleet, year: Outcome, biology: Biology) -> Array:
    """What a survey is in proportion to in a simulated year, `(replicate, column)`: `predictions` on plain arrays."""
    z = year.f + biology.natural_mortality
    present = survivors(year.numbers, fleet.time * z)
    if fleet.measures == "numbers_at_age":
        by_age = present[..., fleet.ages]
        if fleet.plus_group:
            by_age[..., -1] = present[..., fleet.ages[-1] :].sum(axis=-1)
        return by_age
    if fleet.measures == "fishable_biomass":
        shares_of_f = ratio(year.f, year.f.sum(axis=-1, keepdims=True), 0.0)
        return biomass(survivors(year.numbers, z / 2) * shares_of_f, biology.catch_weights)[..., None]
    totals = {
        "ssb": year.ssb,
        "catch_index": year.catch,
        "total_catch": year.catch,
        "total_landings": year.landings,
        "total_biomass": biomass(present, biology.stock_weights),
        "total_numbers": present.sum(axis=-1),
        "fbar": mean_f(year.f, model.fbar_ages),
    }
    return totals[fleet.measures][..., None]


class FutureErrors:
    """The errors of a fleet's future log observations."""

    def __init__(self, fit: StateSpaceFit, observations: Observations) -> None:
        self._mode = fit.mode
        self._fleet = fleet = observations.fleet
        self._correlation = age_correlation(fit.mode.stock, observations)
        cells = typical_rows(fit, observations), np.arange(len(fleet.ages))
        self._log_sd = _fitted_log_sds(fit, observations)[cells]
        with np.errstate(all="ignore"):
            self._predicted = np.exp(predicted_logs(fit.mode.stock, observations).value[cells])

        weighted = observations.weighted[cells]
        self._extra_keys = np.full(len(fleet.ages), UNUSED)
        if fleet.extra_sd_keys is not None:
            self._extra_keys = np.where(weighted, UNUSED, fleet.extra_sd_keys[cells])
        is_given = weighted & fleet.weights_are_variances
        is_linked = np.isin(fleet.sd_keys, linked_sd_keys(fleet))
        self._sd_keys = np.where(is_given | is_linked | (fleet.measures in TOTALS_OF_THE_CATCH), UNUSED, fleet.sd_keys)

    def roots(self, unknowns: Array) -> Array:
        """Matrices that turn independent standard normals into the errors, `(replicate, column, column)`."""
        if self._fleet.total_sd_key != UNUSED:
            return self._of_proportions_and_total(unknowns)
        layout, departures = self._mode.layout, unknowns - self._mode.unknowns
        log_sd = self._log_sd + drawn(layout, departures, "logSdLogObs", self._sd_keys)
        log_sd += drawn(layout, departures, "logXtraSd", self._extra_keys)
        return self._correlated(np.exp(log_sd), unknowns)

    def _of_proportions_and_total(self, unknowns: Array) -> Array:
        """To first order: the errors of the proportions, less their mean over the fish, plus that of the total."""
        layout, fleet = self._mode.layout, self._fleet
        roots = np.zeros((len(unknowns), len(fleet.ages), len(fleet.ages)))
        sd = np.exp(drawn(layout, unknowns, "logSdLogObs", fleet.sd_keys[:-1]))
        roots[:, :-1, :-1] = self._correlated(sd, unknowns)
        roots -= (self._predicted / self._predicted.sum() @ roots)[:, None]
        roots[:, :, -1] = np.exp(drawn(layout, unknowns, "logSdLogTotalObs", np.array([fleet.total_sd_key])))
        return roots

    def _correlated(self, sd: Array, unknowns: Array) -> Array:
        correlation = self._correlation
        if correlation is None:
            return sd[:, :, None] * np.eye(sd.shape[1])
        fleet = self._fleet
        assert fleet.correlation_keys is not None
        parameters = drawn(self._mode.layout, unknowns, CORRELATION_NAMES[fleet.correlation], fleet.correlation_keys)
        matrices = np.array([correlation.matrix_of(values, correlation.ages) for values in parameters])
        values, directions = np.linalg.eigh(matrices)  # a Cholesky factor may not exist at a correlation near 1
        return sd[:, :, None] * ((directions * np.sqrt(values.clip(0))[:, None]) @ directions.swapaxes(1, 2))


def _fitted_log_sds(fit: StateSpaceFit, observations: Observations) -> Array:
    stock = fit.mode.stock
    with np.errstate(all="ignore"):
        log_sd = log_sds(stock, observations, predicted_logs(stock, observations)).value
    return np.broadcast_to(log_sd, observations.logs.shape)
