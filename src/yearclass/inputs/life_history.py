"""Stock weights, M, maturity and the timing of spawning, complete for every year and age."""

from dataclasses import replace

import numpy as np

from yearclass.errors import Problems
from yearclass.inputs.cells import describe, place, require
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells
from yearclass.models.arrays import Array
from yearclass.notes import Notes

NAMES = ("stock_weights", "natural_mortality", "maturity", "f_before_spawning", "m_before_spawning")


def life_history(
    given: dict[str, Cells],
    broken: set[str],
    catch_weights: Cells | None,
    folder: str,
    notes: Notes,
    problems: Problems,
) -> dict[str, Array]:
    """Complete unless it adds to `problems`, or something is `broken`. Without `catch_weights` they are broken too."""
    given = dict(given)
    if "stock_weights" not in broken and catch_weights:
        given["stock_weights"] = _stock_weights(given.get("stock_weights"), catch_weights, notes)
    elif "stock_weights" not in broken:
        broken = broken | {"stock_weights"}
    life: dict[str, Array] = {}
    for name in (name for name in NAMES if name not in broken):
        quantity = QUANTITIES[name]
        if name in given:
            life[name] = given[name].values
            with problems.gather():
                require(given[name], True, f"a value of {quantity.label}")
        elif name.endswith("_before_spawning"):
            life[name] = np.zeros(next(iter(given.values())).values.shape if given else ())
            notes.assume(f"No file gives the {quantity.label}, so it is taken as 0.", f"data.overrides.{name}")
        else:
            problems.add(
                f"{folder}: no {quantity.label} was found. Add a table called {name}, a Lowestoft file with type code "
                f"{quantity.code} (listed in the index file, if there is one) or SAM's {quantity.sam_name}; or use "
                f"the setting data.files.{name} or data.overrides.{name}."
            )
    if (m := given.get("natural_mortality")) and (immortal := m.values == 0).any():
        problems.add(f"{place(m, immortal)}: M is 0 for {describe(m, immortal)}. Give a positive value.")
    if "maturity" in life and "stock_weights" in life:
        _check_spawners(given["maturity"], given["stock_weights"], notes, problems)
    return life


def _stock_weights(given: Cells | None, catch: Cells, notes: Notes) -> Cells:
    """Mesnil's rule: the mean of the catch weights at the age and the age before; the first age keeps its own."""
    known = np.where(catch.values > 0, catch.values, np.nan)
    interpolated = np.column_stack([known[:, 0], (known[:, 1:] + known[:, :-1]) / 2])
    rule = "each is the mean of that year's catch weights at its age and the age before, as Mesnil does"
    if given is None:
        notes.warn(f"No file gives stock weights, so {rule}.", "data.files.stock_weights")
        return replace(catch, source=f"{catch.source} (standing in for stock weights)", values=interpolated)
    if (filled := np.isnan(given.values) & ~np.isnan(interpolated)).any():
        notes.warn(f"{place(given, filled)}: stock weights are missing for {describe(given, filled)}, so {rule}.")
    return replace(given, values=np.where(filled, interpolated, given.values))


def _check_spawners(maturity: Cells, weights: Cells, notes: Notes, problems: Problems) -> None:
    barren = np.broadcast_to((maturity.values * weights.values).sum(axis=1, keepdims=True) == 0, weights.values.shape)
    if barren.any():
        problems.add(
            f"{place(maturity, barren)}: no age is both mature and of any weight in {describe(maturity, barren)}, so "
            f"there is no SSB. Correct this or {weights.source}."
        )
    elif (weightless := (weights.values == 0) & (maturity.values > 0)).any():
        notes.warn(
            f"{place(weights, weightless)}: mature fish have a stock weight of 0 for {describe(weights, weightless)}, "
            "so they add nothing to SSB. Write NA if the weight is missing."
        )
