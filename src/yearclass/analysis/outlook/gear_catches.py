"""One gear's share of recent F at age, from its own catches."""

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, Mask
from yearclass.models.gear_shares import fill_from_nearest_age, share_of_f
from yearclass.notes import Notes


def share_of_gear(stock: Stock, gear: Fleet, f: Array, years: int, notes: Notes) -> Array:
    """A gear of the catch by gear lists all that it takes, so it has no share of a fished age that it leaves out."""
    catch = _recent_catch(stock, gear, years)
    catch = _with_idle_years(stock, gear.name, catch, notes)
    gear_catch, whole_catch = _beside_whole_catch(stock, gear, _summed_into_plus_group(stock, catch))
    shares = share_of_f(f[-years:], gear_catch, whole_catch)
    if not np.isfinite(shares).any():
        return np.zeros(len(shares))
    without_catch = ~(whole_catch > 0).any(axis=0)
    return np.where(np.isfinite(shares) | without_catch, fill_from_nearest_age(shares), 0.0)


def share_of_tuning_fleet(stock: Stock, fleet: Fleet, f: Array, years: int, notes: Notes) -> Array:
    """A tuning fleet lists only its useful ages, so the nearest stands in for the others."""
    assert fleet.ages is not None
    catch = _recent_catch(stock, fleet, years) * stock.to_thousands
    fleet_catch = _summed_into_plus_group(stock, catch)
    covers_plus_group = fleet.plus_group or fleet.ages[-1] > stock.ages[-1]
    if stock.plus_group and not covers_plus_group:
        fleet_catch[:, -1] = np.nan
    shares = share_of_f(f[-years:], *_beside_whole_catch(stock, fleet, fleet_catch))
    if not np.isfinite(shares).any():
        return np.zeros(len(shares))
    if not np.isfinite(shares).all():
        borrowed = Message(
            "At {ages}, {fleet} takes its share of the nearest age.",
            ages=named_ages(stock.ages[np.isnan(shares)]),
            fleet=fleet.name,
        )
        notes.assume(borrowed, "gears")
    return fill_from_nearest_age(shares)


def ages_without_a_catch(stock: Stock, fleet: Fleet, years: int) -> Mask:
    """By age of the stock: those that the fleet lists, but for which it has no value in any of the last `years`."""
    assert fleet.ages is not None
    catch = _summed_into_plus_group(stock, _recent_catch(stock, fleet, years))
    listed = np.isin(stock.ages, np.minimum(fleet.ages, stock.ages[-1]) if stock.plus_group else fleet.ages)
    return listed & np.isnan(catch).all(axis=0)


def _recent_catch(stock: Stock, fleet: Fleet, years: int) -> Array:
    """From the stock's first age to the older of its last age and the fleet's."""
    assert fleet.ages is not None
    ages = np.arange(stock.ages[0], max(stock.ages[-1], fleet.ages[-1]) + 1)
    return fleet.matrix.on(stock.years[-years:], ages).values


def _with_idle_years(stock: Stock, name: str, catch: Array, notes: Notes) -> Array:
    """A gear that has nothing in a year for which other gears have catches did not fish."""
    years = stock.years[-len(catch) :]
    listed_years = np.concatenate([gear.years[np.isfinite(gear.catch).any(axis=1)] for gear in stock.gears])
    absent = np.isnan(catch).all(axis=1) & np.isin(years, listed_years)
    if absent.all() or not absent.any():
        return catch
    not_fishing = Message(
        "The catch by gear has nothing for {gear} in {years:spans}, so it is taken not to have fished. Give its "
        "catches, or zeros.",
        gear=name,
        years=years[absent],
    )
    notes.warn(not_fishing, "gears")
    return np.where(absent[:, None], 0.0, catch)


def _summed_into_plus_group(stock: Stock, catch: Array) -> Array:
    """On the stock's ages. Without a plus group, older fish are left out."""
    on_stock_ages = catch[:, : len(stock.ages)].copy()
    if stock.plus_group:
        oldest = catch[:, len(stock.ages) - 1 :]
        on_stock_ages[:, -1] = np.where(np.isfinite(oldest).any(axis=1), np.nansum(oldest, axis=1), np.nan)
    return on_stock_ages


def _beside_whole_catch(stock: Stock, fleet: Fleet, fleet_catch: Array) -> tuple[Array, Array]:
    """The fleet's catch and the stock's. At each age within the fleet's own plus group, both are that group's."""
    assert fleet.ages is not None
    fleet_catch = fleet_catch.copy()
    whole_catch = stock.uncorrected_catch[-len(fleet_catch) :].copy()
    pooled = fleet.plus_group & (stock.ages >= fleet.ages[-1])
    if pooled.any():
        fleet_catch[:, pooled] = fleet_catch[:, pooled][:, :1]
        whole_catch[:, pooled] = whole_catch[:, pooled].sum(axis=1, keepdims=True)
    return fleet_catch, whole_catch
