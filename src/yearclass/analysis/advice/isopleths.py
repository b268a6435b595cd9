"""Isopleths of the forecast, with those of the equilibrium on the same grid (Mesnil, section III.3).

Both take the forecast's own F at age and biology, and start from today's gears.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice.results import MeshIsopleths, TwoGearIsopleths
from yearclass.analysis.outlook.equilibrium.isopleths import MESH_CHANGES, MULTIPLIERS, with_each_multiplier
from yearclass.analysis.outlook.equilibrium.result import Mesh
from yearclass.analysis.outlook.gear_changes import GearChanges
from yearclass.models.arrays import Array
from yearclass.models.dynamics import fish
from yearclass.models.economics import Market
from yearclass.models.forecast import Forecast
from yearclass.models.per_recruit import per_recruit
from yearclass.settings.advice import GearChange

_LEAST_EFFORT = 1e-12  # stands for 0, since a fishery without any F has no pattern
_NOTHING = 1e-9  # of a column's largest value: what that effort takes


def by_mesh(today: Forecast, gears: GearChanges, mesh: Mesh | None, market: Market | None) -> MeshIsopleths | None:
    """The mesh is one gear's, and the multiplier acts on all the directed gears."""
    if mesh is None or mesh.gear not in gears.gears.names:
        return None
    tables = []
    for size in (mesh.size * MESH_CHANGES).tolist():
        changed = replace(gears, changes={mesh.gear: GearChange(mesh=size)}).applied_to(today)
        if changed.future.fbar(1.0) <= changed.future.lowest_fbar:
            return None
        outcomes = _outcomes(changed, changed.future.fbar(MULTIPLIERS), market)
        if market and market.costs.any():
            outcomes["profit"] = outcomes["value"] - MULTIPLIERS * market.costs.sum()
        tables.append(pd.DataFrame({"multiplier": MULTIPLIERS, "mesh": size, **outcomes}))
    return MeshIsopleths(grid=pd.concat(tables))


def by_two_gears(
    today: Forecast, names: list[str], varied: list[str] | None, market: Market | None
) -> TwoGearIsopleths | None:
    """Any further gears stay at today's F."""
    if varied is None or not set(varied) <= set(names):
        return None
    first, second = with_each_multiplier(MULTIPLIERS)
    efforts = np.ones((len(first), len(names)))
    efforts[:, names.index(varied[0])], efforts[:, names.index(varied[1])] = first, second
    planned = replace(today.now, partial_f=np.maximum(efforts, _LEAST_EFFORT)[..., None] * today.now.partial_f)
    outcomes = _outcomes(replace(today, planned=planned), planned.fbar(1.0), market)
    if market and market.costs.any():
        outcomes["profit"] = outcomes["value"] - market.cost(efforts)
    return TwoGearIsopleths(grid=pd.DataFrame({"first_multiplier": first, "second_multiplier": second, **outcomes}))


def _outcomes(forecast: Forecast, fbars: Array, market: Market | None) -> dict[str, Array]:
    projection, biology = forecast.project(fbars), forecast.biology
    advice_year, by_catch_f = projection.advice_year, forecast.future.by_catch_f
    numbers = per_recruit(advice_year.f, biology, "plus_group" if forecast.plus_group else "annual").numbers
    long_term = fish(numbers, advice_year.f, biology, by_catch_f)
    outcomes = {"ssb": projection.year_after.ssb, "ssb_per_recruit": long_term.ssb}
    for part in ("catch", "landings", "discards"):
        outcomes[part], outcomes[f"{part}_per_recruit"] = getattr(advice_year, part), getattr(long_term, part)
    if market:
        directed_f = advice_year.f - by_catch_f
        outcomes["value"] = market.value(advice_year, directed_f, forecast.biology_in(1))
        outcomes["value_per_recruit"] = market.value(long_term, directed_f, biology) / 1000  # numbers are thousands
    return {name: np.where(values < _NOTHING * values.max(), 0.0, values) for name, values in outcomes.items()}
