"""How each year's numbers follow from the year before: recruitment and survival."""

from collections.abc import Callable

import numpy as np

from yearclass.models.state_space.model import Recruitment
from yearclass.models.state_space.smooth import Smooth, exp, log_one_plus_exp, log_total, negative_part, tanh
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import Term, heavy_tailed

SHARE_OF_VARIANCE = (0.0, -0.5, 1.0)  # that is added to a prediction of the median, the mean or the mode
_SD_ABOUT_ANCHOR = 1.0


def number_terms(stock: Stock) -> list[Term]:
    terms = number_steps(stock)
    if stock.model.first_year_density:
        terms.append(first_year(stock))
    if stock.layout.anchor is not None:
        terms.append(Term((stock.log_numbers[:1] - stock.layout.anchor) * (1 / _SD_ABOUT_ANCHOR)))
    return terms


def number_steps(stock: Stock) -> list[Term]:
    """Their columns, put side by side, are the model's ages."""
    model = stock.model
    oldest = model.age_count - 1
    log_survivors = stock.log_numbers[:-1] - stock.z[:-1]
    terms = _departures(stock, 0, RECRUITMENT[model.numbers.recruitment](stock))
    if not model.plus_group:
        return terms + _departures(stock, 1, log_survivors[:, :oldest])
    terms += _departures(stock, 1, log_survivors[:, : oldest - 1])
    return terms + _departures(stock, oldest, log_total(log_survivors[:, oldest - 1 :]))


def first_year(stock: Stock) -> Term:
    expected = stock.parameter("initN", np.arange(stock.model.age_count))
    return Term(stock.log_numbers[:1] - expected, stock.parameter("logSdLogN", stock.model.numbers.sd_keys))


def random_walk(stock: Stock) -> Smooth:
    return stock.log_numbers[:-1, :1]


def ricker(stock: Stock) -> Smooth:
    log_slope, log_crowding = _curve_parameters(stock)
    crowding = log_parents(stock) + log_crowding
    return (crowding - exp(crowding)) + log_slope - log_crowding


def beverton_holt(stock: Stock) -> Smooth:
    log_slope, log_crowding = _curve_parameters(stock)
    crowding = log_parents(stock) + log_crowding
    return (crowding - log_one_plus_exp(crowding)) + log_slope - log_crowding


def hockey_stick(stock: Stock) -> Smooth:
    log_plateau, log_break_point = _curve_parameters(stock)
    return negative_part(log_parents(stock) - log_break_point, stock.layout.rounding) + log_plateau


def constant_within_periods(stock: Stock) -> Smooth:
    periods = stock.model.numbers.period_keys
    return stock.parameter("rec_pars", 0 if periods is None else periods[1:, None])


def autoregressive(stock: Stock) -> Smooth:
    mean, persistence = _curve_parameters(stock)
    return mean + tanh(persistence * 0.5) * (stock.log_numbers[:-1, :1] - mean)


RECRUITMENT: dict[Recruitment, Callable[[Stock], Smooth]] = {
    "random_walk": random_walk,
    "ricker": ricker,
    "beverton_holt": beverton_holt,
    "hockey_stick": hockey_stick,
    "constant": constant_within_periods,
    "autoregressive": autoregressive,
}


def log_parents(stock: Stock) -> Smooth:
    """The SSB behind each recruitment after the first. The first year's stands in for earlier ones."""
    spawned = np.arange(1, stock.model.year_count) - stock.model.numbers.recruitment_age
    return stock.log_ssb[np.maximum(spawned, 0)]


def is_at_the_corner(stock: Stock) -> bool:
    """Whether a year's SSB lies on a hockey stick's break point, where the likelihood is not smooth."""
    if stock.model.numbers.recruitment != "hockey_stick":
        return False
    distances = log_parents(stock).value - _curve_parameters(stock)[1].value
    return bool(np.abs(distances).min() < 30 * stock.layout.rounding)


def _curve_parameters(stock: Stock) -> tuple[Smooth, Smooth]:
    return stock.parameter("rec_pars", 0), stock.parameter("rec_pars", 1)


def _departures(stock: Stock, first_age: int, predicted: Smooth) -> list[Term]:
    """Of ln N from its prediction, in the years after the first and from `first_age` up."""
    numbers = stock.model.numbers
    ages = slice(first_age, first_age + predicted.value.shape[1])
    if ages.start == ages.stop:
        return []
    log_sd = stock.parameter("logSdLogN", numbers.sd_keys[ages])
    if assumption := numbers.mean_assumption[min(first_age, 1)]:
        predicted = predicted + exp(log_sd * 2.0) * SHARE_OF_VARIANCE[assumption]
    errors = stock.log_numbers[1:, ages] - predicted

    shares = [0.0] if numbers.heavy_tails is None else numbers.heavy_tails[ages].tolist()
    if len(set(shares)) == 1:
        return [Term(errors, log_sd, distribution=heavy_tailed(shares[0]))]
    return [
        Term(errors[:, age : age + 1], log_sd[:, age : age + 1], distribution=heavy_tailed(share))
        for age, share in enumerate(shares)
    ]
