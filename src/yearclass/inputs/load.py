"""Reads a stock's files and assembles them into a Stock, or reports every problem that stands in the way."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, Problems
from yearclass.inputs import suspicions
from yearclass.inputs.alignment import align, note_surplus, overrides, unit_factor
from yearclass.inputs.catches import CATCH_QUANTITIES, Catches, combine_catches
from yearclass.inputs.discovery import find_sources
from yearclass.inputs.extent import choose_fbar_ages, choose_plus_group, choose_years
from yearclass.inputs.fleet_suspicions import check_fleet
from yearclass.inputs.fleets import tuning_fleets, without_plus_group
from yearclass.inputs.gears import combine_gears, compare_gears, summed_catch
from yearclass.inputs.life_history import life_history
from yearclass.inputs.plus_group import fold
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.reading import Contents, read_sources
from yearclass.inputs.records import Cells, Fleet, Matrix
from yearclass.inputs.search import Sources
from yearclass.inputs.season import fishing_season
from yearclass.inputs.stock import Stock
from yearclass.inputs.terminal_f import suite_terminal_f
from yearclass.inputs.totals import SumOfProducts, check_totals, corrected
from yearclass.messages import Message, in_context
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import Biology
from yearclass.notes import Notes
from yearclass.settings.data import Data, Units
from yearclass.settings.schema import StockSettings
from yearclass.settings.types import Auto

_UNITS = {
    "ones": in_context("unit of a file", "ones"),
    "thousands": in_context("unit of a file", "thousands"),
    "millions": in_context("unit of a file", "millions"),
    "g": in_context("unit of a file", "g"),
    "kg": in_context("unit of a file", "kg"),
    "tonnes": in_context("unit of a file", "tonnes"),
    "thousand_tonnes": in_context("unit of a file", "thousand tonnes"),
}


@dataclass(frozen=True)
class Loaded:
    """`totals` are from before any correction."""

    stock: Stock
    totals: dict[str, SumOfProducts]
    sources: Sources


def read_stock_files(settings: StockSettings, notes: Notes) -> Loaded:
    return load_stock(settings.data, settings.fbar_ages, notes)


def load_stock(data: Data, fbar_ages: tuple[int, int] | Auto, notes: Notes) -> Loaded:
    problems = Problems()
    sources = find_sources(data, notes, problems)
    contents = read_sources(sources, notes, problems)
    gears: list[Fleet] = []
    fleets: list[Fleet] = []
    with problems.gather():
        gears = combine_gears(contents, notes)
        fleets = tuning_fleets(contents, gears, data.seasons, notes)
    counted = _counted_catch(contents, gears, data.units, notes, problems)
    years, ages = counted.years, counted.ages
    with problems.gather():
        years = choose_years(counted, data.years, notes)
    _note_units(data.units, notes)
    note_surplus(contents.matrices, counted.years, ages, notes)
    given = _aligned(contents, data, years, ages, notes, problems)

    catches, totals = None, {}
    with problems.gather():
        if not contents.broken & CATCH_QUANTITIES:
            catches = combine_catches(given, data, notes)
            suspicions.check_magnitudes(given, catches.tonnes()["catch"], notes, problems)
            totals = check_totals(catches, given, data.correct_sum_of_products, notes)
    suspicions.check_values(given, catches.counts_by_weights() if catches else {}, notes)
    for fleet in fleets:
        check_fleet(fleet, years, notes)
    weighed = given.get("catch_weights") or given.get("landings_weights")
    catch_weights = replace(weighed, values=catches.catch_weights) if catches and weighed else None
    life = life_history(given, contents.broken, catch_weights, sources.folder.as_posix(), notes, problems)
    problems.raise_any()
    assert catches is not None

    to_thousands = unit_factor("numbers", data.units)
    gears = [replace(gear, catch=gear.catch * to_thousands) for gear in gears]
    compare_gears(gears, catches.numbers, years, ages, notes)
    if data.correct_sum_of_products:
        catches = corrected(catches, totals, years, notes)
    marked = any(matrix.plus_group for name, matrix in contents.matrices.items() if QUANTITIES[name].kind == "numbers")
    stock = _stock(catches, life, years, ages, data, marked, fbar_ages, notes)
    fleets = [without_plus_group(fleet, int(stock.true_ages[-1]), notes) for fleet in fleets]
    stock = replace(stock, fleets=tuple(fleets), gears=tuple(gears), to_thousands=to_thousands)
    stock = replace(stock, terminal_f=suite_terminal_f(contents.matrices, stock, notes))
    return Loaded(stock, totals, sources)


def _note_units(units: Units, notes: Notes) -> None:
    notes.assume(
        Message(
            "Numbers are taken to be in {numbers}, mean weights in {weights} and totals in {totals}.",
            numbers=_UNITS[units.numbers],
            weights=_UNITS[units.weights],
            totals=_UNITS[units.totals],
        ),
        "data.units",
    )


def _counted_catch(contents: Contents, gears: list[Fleet], units: Units, notes: Notes, problems: Problems) -> Cells:
    """The catch numbers, whose years and ages the rest must cover. Without them, the rest is checked alone."""
    matrices = contents.matrices
    has_whole_catch = (matrices.keys() | contents.broken) & {"catch_numbers", "landings_numbers"}
    if not has_whole_catch and any(gear.ages is not None for gear in gears):
        with problems.gather():
            matrices["catch_numbers"] = summed_catch(gears, notes)
    counted = matrices.get("catch_numbers") or matrices.get("landings_numbers")
    if counted and counted.years is not None and counted.ages is not None:
        return counted.on(counted.years, counted.ages)
    if counted:
        problems.add(f"{counted.source}: catch numbers need both years and ages. Check the file's type code or name.")
    for name, matrix in matrices.items():
        with problems.gather():
            align(name, matrix, *_own_extent(matrix), units)
    raise InputError(*problems.found)


def _own_extent(matrix: Matrix) -> tuple[IntArray, IntArray]:
    anywhere = np.zeros(1, dtype=np.int64)
    years = anywhere if matrix.years is None else matrix.years
    ages = anywhere if matrix.ages is None else matrix.ages
    return years, ages


def _aligned(
    contents: Contents, data: Data, years: IntArray, ages: IntArray, notes: Notes, problems: Problems
) -> dict[str, Cells]:
    matrices = contents.matrices | overrides(data, ages, notes, problems)
    given = {}
    for name, matrix in matrices.items():
        with problems.gather():
            if QUANTITIES[name].kind != "terminal":
                given[name] = align(name, matrix, years, ages, data.units)
    offered = {*matrices, *(name for name, value in data.overrides if value is not None)}
    contents.broken = (contents.broken | offered) - given.keys()
    return given


def _stock(
    catches: Catches,
    life: dict[str, Array],
    years: IntArray,
    ages: IntArray,
    data: Data,
    marked_plus_group: bool,
    fbar_ages: tuple[int, int] | Auto,
    notes: Notes,
) -> Stock:
    catch = catches.numbers
    of_catches = {name: values for name, values in vars(catches).items() if name != "numbers"}
    biology = Biology(**of_catches, **life, **fishing_season(data.fishing_season, years, ages, life, notes))
    plus = choose_plus_group(catch, years, ages, data.plus_group, marked_plus_group, notes)
    if plus is not None:
        ages = ages[ages <= plus]
        catch, biology = fold(catch, biology, len(ages) - 1)
    yields = np.where(catch > 0, catch * biology.catch_weights, 0.0)
    fbar = choose_fbar_ages(yields, ages, ages if plus is None else ages[:-1], fbar_ages, notes)
    return Stock(years, ages, plus is not None, fbar, catch, biology)
