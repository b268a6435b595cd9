"""Which fleets go on in the loop, when the assessment sees them, and their index of biomass."""

from collections.abc import Mapping

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray, Mask


def fleet_lags(stock: Stock, catch_lag: int, given: Mapping[str, int]) -> dict[str, int]:
    """Years until an index is seen, for each fleet that has not ended. By default as far ahead of the catch as now."""
    lags = {}
    for fleet in stock.fleets:
        ahead = _last_year(fleet) - int(stock.years[-1])
        if fleet.name in given:
            lags[fleet.name] = given[fleet.name]
        elif ahead + years_between(fleet) > 0:  # its next value is not overdue
            lags[fleet.name] = max(catch_lag - max(ahead, 0), 0)
    return lags


def years_between(fleet: Fleet) -> int:
    """More than 1 for a fleet whose last three values lie evenly apart, such as an egg survey in every third year."""
    gaps = np.diff(_years_with_values(fleet)[-3:])
    return int(gaps[0]) if len(gaps) == 2 and gaps[0] == gaps[1] else 1


def is_run_in(fleet: Fleet, years: IntArray) -> Mask:
    """Of the `years` to come."""
    is_due: Mask = (years - _last_year(fleet)) % years_between(fleet) == 0
    return is_due


def known_new_years(fleet: Fleet, last_catch_year: int) -> Array:
    """Its real values after the last catch, `(year, column)`."""
    years = np.arange(last_catch_year + 1, _last_year(fleet) + 1)
    known = np.full((len(years), fleet.catch.shape[1]), np.nan)
    known[np.isin(years, fleet.years)] = fleet.index[np.isin(fleet.years, years)]
    return known


def biomass_weights(fleet: Fleet, stock: Stock, stock_weights: Array, simulated: Mask) -> Array:
    """What turns each column into biomass. A column that is not `simulated` counts for nothing."""
    if fleet.ages is None:
        return simulated.astype(np.float64)
    positions = (fleet.ages - stock.ages[0]).clip(0, len(stock.ages) - 1)
    return np.where(simulated & (fleet.ages >= stock.ages[0]), stock_weights[positions], 0.0)


def real_biomass(fleet: Fleet, weights: Array) -> Array:
    """By the fleet's years, and NaN where an age is missing."""
    counted = weights > 0
    biomass: Array = fleet.index[:, counted] @ weights[counted]
    return biomass


def _last_year(fleet: Fleet) -> int:
    return int(_years_with_values(fleet).max(initial=0))


def _years_with_values(fleet: Fleet) -> IntArray:
    return fleet.years[(fleet.index > 0).any(axis=1)]
