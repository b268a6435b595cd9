"""Weights, maturity and M as smooth fields over years and ages, which their tables observe with error."""

from functools import lru_cache

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.state_space.banded import Band
from yearclass.models.state_space.model import Model, Modelled
from yearclass.models.state_space.parameters import PROCESS_NAMES
from yearclass.models.state_space.smooth import Smooth, exp, log_gamma, log_one_plus_exp
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import HALF_LOG_TWO_PI, Term, given_term, half_square

_MOST_PRECISION = 1000.0  # of the beta distribution of observed maturity
_SQUEEZE = 1 - 1e-6  # keeps a maturity of 0 or 1 inside that distribution

# The cells that are neighbours: an age in successive years, a cohort, and the oldest age in successive years.
_LINKS = (
    (np.s_[:-1, :], np.s_[1:, :]),
    (np.s_[:-1, :-1], np.s_[1:, 1:]),
    (np.s_[:-1, -1:], np.s_[1:, -1:]),
)


def biology_terms(stock: Stock, table: Modelled) -> list[Term]:
    observed = observed_maturity(stock) if table == "maturity" else observed_logs(stock, table)
    return [*smoothness(stock, table), observed]


def table_of(model: Model, table: Modelled) -> Array:
    values: Array = getattr(model.biology, table)
    return values[model.weighed_years] if table == "catch_weights" else values


def smoothness(stock: Stock, table: Modelled) -> list[Term]:
    """A Gaussian Markov random field. Each cell is drawn to its mean, and to its neighbours."""
    names = PROCESS_NAMES[table]
    process = stock.model.processes[table]
    departures = stock.state(stock.layout.processes[table]) - stock.parameter(names.mean, process.mean_keys)
    log_sd = stock.parameter(names.sd, 0)
    log_strengths = stock.parameter(names.links, np.arange(3 if process.links_oldest_age else 2))

    terms = [Term(departures, log_sd, distribution=half_square, normalised=False)]
    for link in range(log_strengths.value.size):
        earlier, later = _LINKS[link]
        log_sd_of_link = log_sd - log_strengths[:, link : link + 1] * 0.5
        gaps = departures[later] - departures[earlier]
        terms.append(Term(gaps, log_sd_of_link, distribution=half_square, normalised=False))
    cells = departures.value.size
    log_determinant = _log_determinant(log_strengths, departures.value.shape)
    return [*terms, given_term((log_sd + HALF_LOG_TWO_PI) * float(cells) - log_determinant * 0.5)]


def observed_logs(stock: Stock, table: Modelled) -> Term:
    values = table_of(stock.model, table)
    keys = stock.model.processes[table].sd_keys
    assert keys is not None
    seen = values > 0
    errors = np.log(np.where(seen, values, 1.0)) - stock.state(stock.layout.processes[table][: len(values)])
    return Term(errors, stock.parameter(PROCESS_NAMES[table].observation, keys), counted=seen)


def observed_maturity(stock: Stock) -> Term:
    """A beta distribution about the modelled share."""
    values = stock.model.biology.maturity
    seen = ~np.isnan(values)
    share = 0.5 + _SQUEEZE * (values[seen][:, None] - 0.5)
    logit = stock.state(stock.layout.processes["maturity"][: len(values)][seen][:, None])
    precision = exp(np.log(_MOST_PRECISION) - log_one_plus_exp(-stock.parameter("logSdMO", 0)))
    mature = exp(-log_one_plus_exp(-logit)) * precision
    immature = exp(-log_one_plus_exp(logit)) * precision
    of_mature = log_gamma(mature) - (mature - 1.0) * np.log(share)
    of_immature = log_gamma(immature) - (immature - 1.0) * np.log1p(-share)
    return given_term(of_mature + of_immature - log_gamma(precision))


def _log_determinant(log_strengths: Smooth, shape: tuple[int, ...]) -> Smooth:
    value, slopes = _log_determinant_and_slopes(tuple(log_strengths.value[0].tolist()), shape)
    if log_strengths.slots is None:
        return Smooth(np.array([[value]]))
    slots = log_strengths.slots.reshape(-1, 1, 1)
    return Smooth(np.array([[value]]), slots, slopes.reshape(-1, 1, 1), covariance=log_strengths.covariance)


@lru_cache(maxsize=32)
def _log_determinant_and_slopes(log_strengths: tuple[float, ...], shape: tuple[int, int]) -> tuple[float, Array]:
    """Of the field's precision: the identity, plus each kind of link's Laplacian times its strength."""
    cells = np.arange(shape[0] * shape[1]).reshape(shape)
    band = Band(cells.size, shape[1] + 1)
    precision = band.assemble(band.positions(cells, cells).ravel(), np.ones(cells.size))
    laplacians = []
    for log_strength, (earlier, later) in zip(log_strengths, _LINKS, strict=False):
        one, other = cells[earlier].ravel(), cells[later].ravel()
        positions = band.positions(np.array([one, other, one]), np.array([one, other, other]))
        laplacians.append(positions)
        precision += band.assemble(positions.ravel(), np.exp(log_strength) * np.repeat([1, 1, -1], len(one)))
    factor = band.factorise(precision)
    if factor is None:
        return np.nan, np.full(len(log_strengths), np.nan)
    traces = [factor.inverse[positions].sum(axis=1) @ [1, 1, -2] for positions in laplacians]
    return factor.log_determinant, np.exp(log_strengths) * traces
