"""How fishing mortality changes from year to year."""

import numpy as np

from yearclass.models.state_space.parameters import youngest_ages_of_states
from yearclass.models.state_space.smooth import Smooth, tanh, total
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import (
    Correlation,
    Term,
    correlation_by_distance,
    equal_correlation,
    given_term,
    heavy_tailed,
)

_PARALLEL = 0.99  # the correlation of `corFlag` 4


def fishing_terms(stock: Stock) -> list[Term]:
    if stock.model.fishing.correlation == "separable":
        return separable_steps(stock)
    if stock.model.first_year_density:
        return [random_walk(stock), first_year(stock)]
    return [random_walk(stock)]


def random_walk(stock: Stock) -> Term:
    steps = stock.f_states[1:] - stock.f_states[:-1]
    return Term(steps, _log_sd(stock), _correlation(stock), heavy_tailed(stock.model.fishing.heavy_tails))


def first_year(stock: Stock) -> Term:
    states = np.arange(stock.f_states.value.shape[1])
    return Term(stock.f_states[:1] - stock.parameter("initF", states), _log_sd(stock), _correlation(stock))


def separable_steps(stock: Stock) -> list[Term]:
    """The level of ln F, and each age's departure from it, follow autoregressions of their own."""
    years, count = stock.f_states.value.shape
    level = total(stock.f_states) * (1 / count)
    expected_level = tanh(stock.parameter("sepFlogitRho", 1)) * level[:-1] - stock.parameter("sepFalpha", count - 1)
    terms = [
        Term(level[1:] - expected_level, stock.parameter("sepFlogSd", 1)),
        given_term(Smooth(np.full((years, 1), np.log(count)))),  # for the change of variables
    ]
    if count > 1:
        pattern = stock.f_states[:, :-1] - level
        drift = stock.parameter("sepFalpha", np.arange(count - 1))
        expected_pattern = tanh(stock.parameter("sepFlogitRho", 0)) * pattern[:-1] + drift
        terms.append(Term(pattern[1:] - expected_pattern, stock.parameter("sepFlogSd", 0)))
    return terms


def _log_sd(stock: Stock) -> Smooth:
    return stock.parameter("logSdLogFsta", stock.model.fishing.sd_keys[youngest_ages_of_states(stock.model)])


def _correlation(stock: Stock) -> Correlation | None:
    kind = stock.model.fishing.correlation
    count = stock.f_states.value.shape[1]
    if kind == "independent" or count == 1:
        return None
    transformed = stock.parameter("itrans_rho", 0)
    if kind == "parallel":
        return Correlation(equal_correlation, transformed + np.arctanh(_PARALLEL), count)  # the parameter is unused
    return Correlation(equal_correlation if kind == "equal" else correlation_by_distance, transformed, count)
