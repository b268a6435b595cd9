"""The cells of the data, and the settings, in which two editions differ."""

import json
import math
import textwrap
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from yearclass.analysis.advice.change.carry_over import later_weights, renamed_fleets
from yearclass.analysis.advice.change.edition import Edition
from yearclass.inputs.records import Fleet
from yearclass.inputs.sam.set_up import FleetSetUp, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.settings.schema import StockSettings

_LONGEST = 100  # characters of a setting's value
_ROUNDING = 1e-12  # relative


class _Place(NamedTuple):
    quantity: str
    fleet: str
    year: int
    age: int | None


class ChangedCell(NamedTuple):
    """`fleet` is empty for the stock's own data. Effort and biomass have no `age`."""

    status: Literal["new", "revised", "removed"]
    quantity: str
    fleet: str
    year: int
    age: int | None
    old: float | None
    new: float | None


class ChangedSetting(NamedTuple):
    """The values are written as JSON, and cut short if they are long."""

    setting: str
    before: str
    after: str


def changed_cells(old: Stock, new: Stock) -> list[ChangedCell]:
    """As the data step assembled them, so a revised landing shows as a revised catch, weight and landed share."""
    before, after = _known_cells(old), _known_cells(new)
    changed = []
    for place, value in after.items():
        if place not in before:
            changed.append(ChangedCell("new", *place, None, value))
        elif not math.isclose(before[place], value, rel_tol=_ROUNDING):
            changed.append(ChangedCell("revised", *place, before[place], value))
    changed += [ChangedCell("removed", *place, value, None) for place, value in before.items() if place not in after]
    return changed


def _known_cells(stock: Stock) -> dict[_Place, float]:
    matrices: dict[str, tuple[IntArray, Array]] = {"catch_numbers": (stock.years, stock.catch_numbers)}
    for quantity, matrix in vars(stock.model_biology).items():
        matrices[quantity] = (stock.model_years, matrix)
    if stock.terminal_f is not None:
        matrices["terminal_f"] = (stock.years, stock.terminal_f)
    cells: dict[_Place, float] = {}
    for quantity, (years, matrix) in matrices.items():
        for year, values in zip(years.tolist(), matrix.tolist(), strict=True):
            for age, value in zip(stock.ages.tolist(), values, strict=True):
                cells[_Place(quantity, "", year, age)] = value
    for fleet in stock.fleets:
        cells.update(_fleet_cells("index", fleet))
    for gear in stock.gears:
        cells.update(_fleet_cells("gear_catch", gear))
    return {place: value for place, value in cells.items() if not math.isnan(value)}


def _fleet_cells(quantity: str, fleet: Fleet) -> Iterator[tuple[_Place, float]]:
    """In the order of its table, where each row has the year's effort beside its value."""
    ages = [None] if fleet.ages is None else fleet.ages.tolist()
    for year, effort, values in zip(fleet.years.tolist(), fleet.effort.tolist(), fleet.catch.tolist(), strict=True):
        for age, value in zip(ages, values, strict=True):
            yield _Place(quantity, fleet.name, year, age), value
            yield _Place("effort", fleet.name, year, None), effort


def changed_settings(old: StockSettings, new: StockSettings) -> list[ChangedSetting]:
    follows_the_method = {"data": {"for_sam", "for_external"}}
    before, after = (settings.model_dump(mode="json", exclude=follows_the_method) for settings in (old, new))
    return list(_differences(before, after, ""))


def changed_model(old_edition: Edition, new_edition: Edition) -> list[ChangedSetting]:
    """What differs between two state-space models, whether it comes from `model.cfg`, the weights or the settings."""
    old, new = old_edition.sam, new_edition.sam
    if old is None or new is None:
        return []
    new_names = renamed_fleets(old_edition.stock, new_edition.stock)
    old = old.changed(fleets=[fleet.changed(name=new_names.get(fleet.name, fleet.name)) for fleet in old.fleets])
    changed = list(_differences(_without_weights(old), _without_weights(new), "model"))
    new_fleets = {fleet.name: fleet for fleet in new.fleets}
    for fleet in old.fleets:
        if fleet.name in new_fleets:
            changed += _changed_weights(fleet, new_fleets[fleet.name])
    return changed


def _without_weights(set_up: SamSetUp) -> dict[str, Any]:
    fleets = {fleet.name: fleet.model_dump(mode="json", exclude={"name", "weights"}) for fleet in set_up.fleets}
    return set_up.model_dump(mode="json") | {"fleets": fleets}


def _changed_weights(old: FleetSetUp, new: FleetSetUp) -> list[ChangedSetting]:
    """Only the cells that differ, as year, age and weight. Those of a new year are its data, and no change."""
    before = sorted(set(old.weights) - set(new.weights))
    after = sorted(set(new.weights) - set(old.weights) - set(later_weights(old, new)))
    if not before and not after:
        return []
    return [ChangedSetting(f"model.fleets.{old.name}.weights", _written(before), _written(after))]


def _differences(before: Any, after: Any, key: str) -> Iterator[ChangedSetting]:
    if isinstance(before, dict) and isinstance(after, dict):
        for name in after | before:
            yield from _differences(before.get(name), after.get(name), f"{key}.{name}" if key else name)
    elif before != after:
        yield ChangedSetting(key, _written(before), _written(after))


def _written(value: Any) -> str:
    return textwrap.shorten(json.dumps(value, ensure_ascii=False), _LONGEST, placeholder=" ...")
