"""How a fleet's observations scatter about their predictions."""

import numpy as np

from yearclass.models.state_space.layout import Observations
from yearclass.models.state_space.model import UNUSED
from yearclass.models.state_space.parameters import CORRELATION_NAMES, MEASURES_BY_AGE, TOTALS_OF_THE_CATCH
from yearclass.models.state_space.predictions import log_yields, predicted_logs
from yearclass.models.state_space.smooth import Smooth, exp, log, log_one_plus_exp, log_total, where
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import (
    Correlation,
    Term,
    autoregressive_correlation,
    given_term,
    heavy_tailed,
    unstructured_correlation,
)

_MATRICES = {"AR": autoregressive_correlation, "US": unstructured_correlation}


def observation_terms(stock: Stock, observations: Observations) -> list[Term]:
    """Unless the fleet is of proportions, the first term holds its errors, cell by cell."""
    fleet = observations.fleet
    if fleet.values.size == 0:
        return []
    predicted = predicted_logs(stock, observations)
    logs = Smooth(observations.logs)
    if observations.latent.any():
        logs = logs + stock.state(observations.slots)
    if fleet.total_sd_key != UNUSED:
        return proportions_and_total(stock, observations, logs, predicted)

    errors = logs - predicted
    log_sd = log_sds(stock, observations, predicted)
    correlation = age_correlation(stock, observations)
    distribution = heavy_tailed(fleet.heavy_tails if is_by_age(observations) else 0)
    if log_sd.hessian is None:
        return [Term(errors, log_sd, correlation, distribution, observations.counted)]
    # The SD depends on the states.
    return [Term(errors * exp(-log_sd), None, correlation, distribution), given_term(log_sd)]


def proportions_and_total(stock: Stock, observations: Observations, logs: Smooth, predicted: Smooth) -> list[Term]:
    """Each age against the oldest, and the sum over ages (the additive logistic normal)."""
    fleet = observations.fleet
    errors = logs - predicted
    proportions = Term(
        errors[:, :-1] - errors[:, -1:],
        stock.parameter("logSdLogObs", fleet.sd_keys[:-1]),
        age_correlation(stock, observations),
        heavy_tailed(fleet.heavy_tails),
    )
    whole = Term(log_total(logs) - log_total(predicted), stock.parameter("logSdLogTotalObs", fleet.total_sd_key))
    return [proportions, whole] if len(fleet.ages) > 1 else [whole]


def log_sds(stock: Stock, observations: Observations, predicted: Smooth) -> Smooth:
    """An observation takes the first that it has: a weight, an extra SD, a link to its mean, or its age's own SD."""
    fleet = observations.fleet
    log_sd = stock.parameter("logSdLogObs", fleet.sd_keys)
    if fleet.measures in TOTALS_OF_THE_CATCH:
        log_sd = log_sd_of_total(stock, observations)
    if is_by_age(observations):
        plain = ~observations.weighted
        if fleet.extra_sd_keys is not None:
            log_sd = log_sd + stock.parameter("logXtraSd", np.where(plain, fleet.extra_sd_keys, UNUSED))
            plain = plain & (fleet.extra_sd_keys == UNUSED)
        if fleet.variance_link_keys is not None and fleet.variance_link_keys.max() != UNUSED:
            linked = log_sd_linked_to_mean(stock, observations, predicted)
            log_sd = where(plain & (fleet.variance_link_keys != UNUSED), linked, log_sd)
    if fleet.weights is None:
        return log_sd
    if fleet.weights_are_variances:
        log_sd = log_sd * ~observations.weighted
    return log_sd + observations.log_sd_shift


def log_sd_linked_to_mean(stock: Stock, observations: Observations, predicted: Smooth) -> Smooth:
    fleet = observations.fleet
    assert fleet.variance_link_keys is not None
    power = exp(stock.parameter("predVarObs", fleet.variance_link_keys)) - 1.0
    variance = log_one_plus_exp(stock.parameter("logSdLogObs", fleet.sd_keys) + power * predicted)
    return log(variance) * 0.5


def log_sd_of_total(stock: Stock, observations: Observations) -> Smooth:
    """The SD that the errors of the catch at age give to the log of their sum."""
    yields = log_yields(stock, observations)
    log_sd_at_age = stock.parameter("logSdLogObs", stock.model.fleets[0].sd_keys)
    return log_total((yields + log_sd_at_age) * 2.0) * 0.5 - log_total(yields)


def age_correlation(stock: Stock, observations: Observations) -> Correlation | None:
    fleet = observations.fleet
    ages = len(fleet.ages) - (fleet.total_sd_key != UNUSED)
    if fleet.correlation == "ID" or fleet.correlation_keys is None or ages < 2:
        return None
    if fleet.correlation_keys.max() == UNUSED:
        return None
    parameters = stock.parameter(CORRELATION_NAMES[fleet.correlation], fleet.correlation_keys)
    return Correlation(_MATRICES[fleet.correlation], parameters, ages)


def is_by_age(observations: Observations) -> bool:
    return observations.fleet.measures in MEASURES_BY_AGE
