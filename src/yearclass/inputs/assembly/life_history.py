"""Stock weights, M, maturity and the timing of spawning, complete for every year and age."""

from dataclasses import replace

import numpy as np

from yearclass.errors import Problems
from yearclass.inputs.cells import describe, place, require
from yearclass.inputs.extent.other_years import MODELLED
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells
from yearclass.messages import Message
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
    *,
    whole: bool = False,
) -> dict[str, Array]:
    """Complete unless it adds to `problems`, or something is `broken`. Without `catch_weights` they are broken too.

    A `whole` stock keeps the gaps of the tables that can be modelled.
    """
    given = dict(given)
    if catch_weights is None:
        broken = broken | {"stock_weights"}
    elif "stock_weights" not in broken and not (whole and "stock_weights" in given):
        given["stock_weights"] = _stock_weights(given.get("stock_weights"), catch_weights, notes)
    life: dict[str, Array] = {}
    for name in NAMES:
        if name in broken:
            continue
        quantity = QUANTITIES[name]
        if name in given:
            life[name] = given[name].values
            with problems.gather():
                may_have_gaps = whole and name in MODELLED
                require(given[name], not may_have_gaps, f"a value of {quantity.label}", name)
        elif name.endswith("_before_spawning"):
            life[name] = np.zeros(next(iter(given.values())).values.shape if given else ())
            notes.assume(
                Message("No file gives the {quantity}, so it is taken as 0.", quantity=quantity.label),
                f"data.overrides.{name}",
            )
        else:
            problems.add(
                f"{folder}: no {quantity.label} was found. Add a table called {name}, a Lowestoft file with type code "
                f"{quantity.code} (listed in the index file, if there is one) or SAM's {quantity.sam_name}; or use "
                f"the setting data.files.{name} or data.overrides.{name}."
            )
    if "natural_mortality" in given:
        _check_mortality(given["natural_mortality"], problems)
    if "maturity" in life and "stock_weights" in life:
        _check_spawners(given["maturity"], given["stock_weights"], notes, problems)
    return life


def _stock_weights(given: Cells | None, catch: Cells, notes: Notes) -> Cells:
    """Mesnil's rule: the mean of the catch weights at the age and the age before; the first age keeps its own."""
    known = np.where(catch.values > 0, catch.values, np.nan)
    interpolated = np.column_stack([known[:, 0], (known[:, 1:] + known[:, :-1]) / 2])
    if given is None:
        notes.warn(
            Message(
                "No file gives stock weights, so each is the mean of that year's catch weights at its age and the age "
                "before, as Mesnil does."
            ),
            "data.files.stock_weights",
        )
        source = Message("{file} (standing in for stock weights)", file=catch.source)
        return replace(catch, source=source, values=interpolated)
    filled = np.isnan(given.values) & ~np.isnan(interpolated)
    if filled.any():
        notes.warn(
            Message(
                "{place}: stock weights are missing for {cells}, so each is the mean of that year's catch weights at "
                "its age and the age before, as Mesnil does.",
                place=place(given, filled),
                cells=describe(given, filled),
            ),
            severity="low",
        )
    return replace(given, values=np.where(filled, interpolated, given.values))


def _check_mortality(m: Cells, problems: Problems) -> None:
    immortal = m.values == 0
    if immortal.any():
        problems.add(f"{place(m, immortal)}: M is 0 for {describe(m, immortal)}. Give a positive value.")


def _check_spawners(maturity: Cells, weights: Cells, notes: Notes, problems: Problems) -> None:
    barren = np.broadcast_to((maturity.values * weights.values).sum(axis=1, keepdims=True) == 0, weights.values.shape)
    weightless = (weights.values == 0) & (maturity.values > 0)
    if barren.any():
        problems.add(
            f"{place(maturity, barren)}: no age is both mature and of any weight in {describe(maturity, barren)}, so "
            f"there is no SSB. Correct this or {weights.source}."
        )
    elif weightless.any():
        notes.warn(
            Message(
                "{place}: mature fish have a stock weight of 0 for {cells}, so they add nothing to SSB. Write NA if "
                "the weight is missing.",
                place=place(weights, weightless),
                cells=describe(weights, weightless),
            )
        )
