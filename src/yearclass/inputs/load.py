"""Reads a stock's files and assembles them into a Stock."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, Problems
from yearclass.files import read_text
from yearclass.inputs.catches import combine_catches
from yearclass.inputs.cells import describe, place, require
from yearclass.inputs.discovery import Sources, find_sources
from yearclass.inputs.extent import choose_fbar_ages, choose_plus_group, choose_years
from yearclass.inputs.lowestoft import read_fleets, read_matrix
from yearclass.inputs.plus_group import fold
from yearclass.inputs.quantities import QUANTITIES, TUNING
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.stock import Stock
from yearclass.inputs.totals import SumOfProducts, check_totals
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import Biology
from yearclass.notes import Notes
from yearclass.settings.schema import Auto, Data, Units
from yearclass.wording import named

_MAX_M = 10.0
_TO_STANDARD_UNITS = {
    "numbers": {"ones": 1e-3, "thousands": 1.0, "millions": 1e3},
    "weights": {"g": 1e-3, "kg": 1.0},
    "totals": {"kg": 1e-3, "tonnes": 1.0, "thousand_tonnes": 1e3},
}


@dataclass(frozen=True)
class Loaded:
    stock: Stock
    totals: dict[str, SumOfProducts]
    sources: Sources


def load_stock(data: Data, fbar_ages: tuple[int, int] | Auto, notes: Notes) -> Loaded:
    sources = find_sources(data, notes)
    matrices, fleets = read_sources(sources, notes)
    counted = matrices.get("catch_numbers") or matrices["landings_numbers"]
    if counted.ages is None:
        raise InputError(f"{counted.source}: this has one value a year, not numbers at age. Check its type code.")
    years = choose_years(counted, data.years, notes)
    given = _align(matrices, years, counted.ages, data.units)
    notes.assume(
        f"Numbers are taken to be in {data.units.numbers}, mean weights in {data.units.weights} and totals in "
        f"{data.units.totals.replace('_', ' ')}.",
        "data.units",
    )

    problems = Problems()
    with problems.gather():
        catches = combine_catches(given, data, notes)
    with problems.gather():
        life = _life_history(given, sources, notes)
    problems.raise_any()
    catch = catches.numbers
    biology = Biology(
        landed_share=catches.landed_share,
        catch_weights=catches.catch_weights,
        landings_weights=catches.landings_weights,
        discards_weights=catches.discards_weights,
        **life,
    )

    ages = counted.ages
    plus = choose_plus_group(catch, years, ages, data.plus_group, notes)
    if plus is not None:
        ages = ages[ages <= plus]
        catch, biology = fold(catch, biology, len(ages) - 1)
    yields = np.where(catch > 0, catch * biology.catch_weights, 0.0)
    if not yields.any():
        raise InputError(f"{counted.source}: all these fish have a mean weight of 0. Correct the weights.")
    fbar = choose_fbar_ages(yields, ages, ages if plus is None else ages[:-1], fbar_ages, notes)
    stock = Stock(years, ages, plus is not None, fbar, catch, biology, tuple(fleets))
    return Loaded(stock, check_totals(stock, given, notes), sources)


def read_sources(sources: Sources, notes: Notes) -> tuple[dict[str, Matrix], list[Fleet]]:
    matrices: dict[str, Matrix] = {}
    fleets: list[Fleet] = []
    problems = Problems()
    for name, file in sources.files.items():
        with problems.gather():
            if name == TUNING:
                fleets = read_fleets(read_text(file), file.as_posix(), notes)
            else:
                matrices[name] = read_matrix(read_text(file), file.as_posix(), notes)
    problems.raise_any()
    return matrices, _with_distinct_names(fleets, notes)


def _with_distinct_names(fleets: list[Fleet], notes: Notes) -> list[Fleet]:
    counts = Counter(fleet.name for fleet in fleets)
    if repeated := [name for name, count in counts.items() if count > 1]:
        notes.repair(f"Several fleets are called {repeated[0]}, so their numbers were added to their names.")
    return [
        replace(fleet, name=f"{fleet.name} (fleet {number})") if fleet.name in repeated else fleet
        for number, fleet in enumerate(fleets, start=1)
    ]


def _align(matrices: dict[str, Matrix], years: IntArray, ages: IntArray, units: Units) -> dict[str, Matrix]:
    """Each matrix on the assessment's years and ages, in standard units."""
    aligned = {}
    problems = Problems()
    for name, matrix in matrices.items():
        kind = QUANTITIES[name].kind
        if kind == "totals":
            if (np.abs(matrix.values - matrix.values[:, :1]) > 0).any():
                problems.add(f"{matrix.source}: totals need one value a year, not one an age. Check its type code.")
            matrix = replace(matrix, ages=None)
        elif kind in ("numbers", "weights") and matrix.ages is None:
            problems.add(f"{matrix.source}: {QUANTITIES[name].label} need one value an age. Check its type code.")
        elif kind == "numbers" and matrix.ages is not None and not np.isin(matrix.ages, ages).all():
            problems.add(
                f"{matrix.source}: this covers {named('age', matrix.ages)}, but the catch covers "
                f"{named('age', ages)}. Give both files the same ages."
            )
        matrix = matrix.on(years, ages)
        if kind in _TO_STANDARD_UNITS:
            matrix = replace(matrix, values=matrix.values * _TO_STANDARD_UNITS[kind][getattr(units, kind)])
        limit = {"share": 1.0, "rate": _MAX_M}.get(kind, np.inf)
        if (high := matrix.values > limit).any():
            problems.add(
                f"{place(matrix, high)}: {QUANTITIES[name].label} is {matrix.values[high][0]:g}, and is above "
                f"{limit:g} for {describe(matrix, high)}. Give values from 0 to {limit:g}, not percentages."
            )
        aligned[name] = matrix
    problems.raise_any()
    return aligned


def _life_history(given: dict[str, Matrix], sources: Sources, notes: Notes) -> dict[str, Array]:
    life: dict[str, Array] = {}
    problems = Problems()
    shape = next(iter(given.values())).values.shape
    for name in ("stock_weights", "natural_mortality", "maturity", "f_before_spawning", "m_before_spawning"):
        quantity = QUANTITIES[name]
        if name in given:
            life[name] = given[name].values
            with problems.gather():
                require(given[name], True, f"a value of {quantity.label}")
        elif name.endswith("_before_spawning"):
            life[name] = np.zeros(shape)
            notes.assume(f"No file gives the {quantity.label}, so it is taken as 0.", f"data.files.{name}")
        else:
            problems.add(
                f"{sources.folder.as_posix()}: no file of {quantity.label} was found. Add one with type code "
                f"{quantity.code} (listed in the index file, if there is one) or SAM's {quantity.sam_name}, or name "
                f"it in the setting data.files.{name}."
            )
    problems.raise_any()
    m, maturity, weights = (given[name] for name in ("natural_mortality", "maturity", "stock_weights"))
    if (immortal := m.values == 0).any():
        problems.add(f"{place(m, immortal)}: M is 0 for {describe(m, immortal)}. Give a positive value.")
    if (barren := np.broadcast_to((maturity.values * weights.values).sum(axis=1, keepdims=True) == 0, shape)).any():
        problems.add(
            f"{place(maturity, barren)}: no age is both mature and of any weight in {describe(maturity, barren)}, so "
            f"there is no SSB. Correct this file or {weights.source}."
        )
    problems.raise_any()
    if (weightless := (weights.values == 0) & (maturity.values > 0)).any():
        notes.warn(
            f"{place(weights, weightless)}: mature fish have a stock weight of 0 for {describe(weights, weightless)}, "
            "so they add nothing to SSB."
        )
    return life
