"""The prices at age and each gear's cost, as the settings and the recorded effort give them."""

import numpy as np

from yearclass.analysis.assessment.fleets import all_fleets, effort_by_year
from yearclass.analysis.outlook.gears import WHOLE_FISHERY, gear_label
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import mean_f
from yearclass.models.economics import Market
from yearclass.models.forecast import Exploitation
from yearclass.notes import Notes
from yearclass.settings.economics import Economics
from yearclass.wording import listed, named, spans


def market_of(
    stock: Stock,
    past_f: Array,
    years: IntArray,
    gears: list[str],
    fishing: Exploitation,
    settings: Economics,
    notes: Notes,
) -> Market:
    """`fishing` is today's, by `gears`. It was taken from the `years` of the assessment's `past_f`."""
    _check_gears(gears, fishing, settings, notes)
    fbar = float(fishing.fbar(1.0))
    mean_fbar = float(mean_f(past_f[np.isin(stock.years, years)], stock.fbar_positions).mean())
    directed_fbar = mean_f(fishing.partial_f, fishing.fbar_ages) * ~fishing.by_catch
    costs = np.zeros(len(gears))
    for name, unit_cost in settings.costs.items():
        if not unit_cost:
            continue
        effort = settings.effort.get(name) or _recorded_effort(stock, name, years) * fbar / mean_fbar
        if name in gears:
            costs[gears.index(name)] = unit_cost * effort
        else:
            costs = unit_cost * effort * directed_fbar / directed_fbar.sum()
        yearly_cost = Message(
            "At a mean F of {f:rounded}, the effort of {gear} is {effort:whole}, which costs {cost:whole} {currency} "
            "a year.",
            f=fbar,
            gear=gear_label(name),
            effort=effort,
            cost=unit_cost * effort,
            currency=settings.currency,
        )
        notes.assume(yearly_cost, "economics.costs")
    valued = Message(
        "Value is that of the landings, at prices that do not move with supply. Discards and any industrial by-catch "
        "have none. Cost is in proportion to effort, and effort to F."
    )
    notes.assume(valued, "economics")
    return Market(_prices(stock, settings.prices), costs)


def _prices(stock: Stock, prices: float | list[float]) -> Array:
    if isinstance(prices, list) and len(prices) != len(stock.ages):
        raise SettingError(
            "economics.prices",
            f"has {len(prices)} values, but the stock has {named('age', stock.ages)}. Give one for each.",
        )
    return np.broadcast_to(np.array(prices, dtype=float), len(stock.ages))


def _check_gears(gears: list[str], fishing: Exploitation, settings: Economics, notes: Notes) -> None:
    key = "economics.costs"
    directed = [name for name, by_catch in zip(gears, fishing.by_catch, strict=True) if not by_catch]
    if unknown := [name for name in settings.costs if name not in (*directed, WHOLE_FISHERY)]:
        choices = "; ".join(dict.fromkeys([*directed, WHOLE_FISHERY]))
        raise SettingError(
            key,
            f"names {listed(unknown)}, which is no gear of the directed fishery. Choose from: {choices}. A tuning "
            "fleet must be listed under `gears` first.",
        )
    free = [name for name in directed if name not in settings.costs and fishing.partial_f[gears.index(name)].any()]
    if free and settings.costs and WHOLE_FISHERY not in settings.costs:
        no_cost = Message(
            "No cost is given for {gears:or}, whose landings count in the value, so profit is overstated. Give a "
            "cost, or 0.",
            gears=[gear_label(name) for name in free],
        )
        notes.warn(no_cost, key, severity="low")


def _recorded_effort(stock: Stock, gear: str, years: IntArray) -> float:
    for fleet in all_fleets(stock):
        if fleet.name == gear and fleet.has_effort:
            effort = effort_by_year(stock, fleet)[np.isin(stock.years, years)]
            if np.isfinite(effort).all() and effort.any():
                return float(effort.mean())
    raise SettingError(
        "economics.costs",
        f"has a cost for {gear}, but the data lack its effort in {spans(years)}. Give its yearly effort, as in "
        f"`economics.effort: {{{gear}: 12000}}`. If the cost is that of a whole year, give an effort of 1.",
    )
