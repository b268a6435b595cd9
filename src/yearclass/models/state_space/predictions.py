"""The log of what each kind of fleet should observe, before its catchability and any power."""

from collections.abc import Callable

import numpy as np

from yearclass.models.state_space.layout import Observations
from yearclass.models.state_space.model import UNUSED, Measure
from yearclass.models.state_space.parameters import MEASURES_WITH_A_POWER, TOTALS_OF_THE_CATCH
from yearclass.models.state_space.smooth import Smooth, exp, log, log_total, total, where
from yearclass.models.state_space.stock import Stock, log_of_known


def predicted_logs(stock: Stock, observations: Observations) -> Smooth:
    fleet = observations.fleet
    predicted = MEASURES[fleet.measures](stock, observations)
    if fleet.measures in MEASURES_WITH_A_POWER and fleet.power_keys is not None and fleet.power_keys.max() != UNUSED:
        predicted = predicted * exp(stock.parameter("logQpow", fleet.power_keys))
    if fleet.catchability_keys is not None and fleet.measures not in ("catch_at_age", *TOTALS_OF_THE_CATCH):
        predicted = predicted + stock.parameter("logFpar", fleet.catchability_keys)
    if fleet.scale_keys is not None:
        predicted = predicted - stock.parameter("logScale", fleet.scale_keys)
    return predicted


def catch_at_age(stock: Stock, observations: Observations) -> Smooth:
    return stock.log_catch[observations.rows][:, observations.columns]


def numbers_at_age(stock: Stock, observations: Observations) -> Smooth:
    fleet = observations.fleet
    present = _log_present(stock, observations)
    by_age = present[:, observations.columns]
    oldest = int(fleet.ages[-1])
    if not fleet.plus_group or oldest == stock.model.age_count - 1:
        return by_age
    return where(fleet.ages == oldest, log_total(present[:, oldest:]), by_age)


def ssb(stock: Stock, observations: Observations) -> Smooth:
    return stock.log_ssb[observations.rows]


def total_catch(stock: Stock, observations: Observations) -> Smooth:
    return log_total(log_yields(stock, observations))


def fishable_biomass(stock: Stock, observations: Observations) -> Smooth:
    selected = (stock.log_f - stock.z * 0.5) + stock.log_numbers + stock.log_catch_weights
    return log_total(selected[observations.rows]) - log(total(stock.f_if_open[observations.rows]))


def total_biomass(stock: Stock, observations: Observations) -> Smooth:
    return log_total(_log_present(stock, observations) + stock.log_stock_weights[observations.rows])


def total_numbers(stock: Stock, observations: Observations) -> Smooth:
    return log_total(_log_present(stock, observations))


def fbar(stock: Stock, observations: Observations) -> Smooth:
    return stock.log_fbar[observations.rows]


MEASURES: dict[Measure, Callable[[Stock, Observations], Smooth]] = {
    "catch_at_age": catch_at_age,
    "numbers_at_age": numbers_at_age,
    "ssb": ssb,
    "catch_index": total_catch,
    "fishable_biomass": fishable_biomass,
    "total_catch": total_catch,
    "total_landings": total_catch,
    "total_biomass": total_biomass,
    "total_numbers": total_numbers,
    "fbar": fbar,
}


def log_yields(stock: Stock, observations: Observations) -> Smooth:
    """The weight caught, or landed, at each age of the catch."""
    biology = stock.model.biology
    log_weights = stock.log_catch_weights
    if observations.fleet.measures == "total_landings":
        log_weights = log_of_known(np.maximum(biology.landed_share, 0) * biology.landings_weights)
    return (stock.log_catch + log_weights)[observations.rows][:, stock.layout.observations[0].columns]


def _log_present(stock: Stock, observations: Observations) -> Smooth:
    """Numbers of every age at the time of the survey."""
    log_numbers = stock.log_numbers[observations.rows]
    if observations.fleet.time == 0:
        return log_numbers
    return log_numbers + stock.z[observations.rows] * -observations.fleet.time
