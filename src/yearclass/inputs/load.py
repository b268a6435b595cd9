"""Reads a stock's files and assembles them into a Stock, or reports every problem that stands in the way."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, Problems
from yearclass.inputs.assembly.alignment import align, note_surplus, overrides, unit_factor
from yearclass.inputs.assembly.catches import CATCH_QUANTITIES, combine_catches
from yearclass.inputs.assembly.filling import fill_catches
from yearclass.inputs.assembly.life_history import life_history
from yearclass.inputs.assembly.next_year import next_biology
from yearclass.inputs.assembly.season import fishing_season
from yearclass.inputs.checks import suspicions
from yearclass.inputs.checks.fleet_suspicions import check_fleet
from yearclass.inputs.checks.totals import SumOfProducts, check_totals, corrected
from yearclass.inputs.extent.changing_plus_group import with_marked_plus_group
from yearclass.inputs.extent.choices import choose_fbar_ages, choose_plus_group
from yearclass.inputs.extent.coverage import choose_coverage, counted_catch, fills_catches
from yearclass.inputs.extent.first_age import totals_from_first_age
from yearclass.inputs.extent.other_years import with_other_years
from yearclass.inputs.extent.plus_group import fold
from yearclass.inputs.finding.discovery import find_sources
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.finding.stated import stated_fbar_ages
from yearclass.inputs.fleets.fleet_settings import with_fleet_settings
from yearclass.inputs.fleets.gears import combine_gears, compare_gears, summed_catch
from yearclass.inputs.fleets.tuning import fleets_for, tuning_fleets
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.reading import Contents, read_sources
from yearclass.inputs.records import Cells, Fleet, Matrix
from yearclass.inputs.sam import extent as sam
from yearclass.inputs.seasons.assembly import divide_catch
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.terminal_f import suite_terminal_f
from yearclass.inputs.units.stated import settle_units
from yearclass.inputs.units.words import UNIT_NAMES
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.dynamics import Biology
from yearclass.notes import Notes
from yearclass.settings.data import Data, Units
from yearclass.settings.schema import StockSettings
from yearclass.settings.types import Auto


@dataclass(frozen=True)
class Loaded:
    """`totals` are from before any correction."""

    stock: Stock
    totals: dict[str, SumOfProducts]
    sources: Sources


def read_stock_files(settings: StockSettings, notes: Notes) -> Loaded:
    loaded = load_stock(settings.data, settings.fbar_ages, notes)
    if settings.fbar_ages_from_init:
        return replace(loaded, stock=replace(loaded.stock, fbar_ages_guessed=True))
    return loaded


def load_stock(data: Data, fbar_ages: tuple[int, int] | Auto, notes: Notes) -> Loaded:
    problems = Problems()
    sources = find_sources(data, notes, problems)
    whole = bool(data.for_sam)
    contents = read_sources(sources, notes, problems, whole=whole, seasons=data.catch_seasons)
    data = data.model_copy(update={"units": settle_units(contents, data, notes)})
    gears: list[Fleet] = []
    fleets: list[Fleet] = []
    with problems.gather():
        gears = combine_gears(contents, notes)
        fleets = tuning_fleets(contents, gears, data.seasons, notes)
        if not problems.found:  # or else the settings may name a fleet that could not be read
            fleets, gears = with_fleet_settings(fleets, gears, data.fleets, notes)
    counted = _counted_catch(contents, gears, data.units, notes, problems)
    data = with_marked_plus_group(data, contents.matrices)
    with_every_age = contents.matrices | overrides(data, counted.ages, Notes(), Problems())
    coverage = choose_coverage(contents, fleets, data, notes, problems)
    years, ages, other_years, cfg = coverage.years, coverage.ages, coverage.other_years, coverage.cfg
    _note_units(data.units, notes)
    note_surplus(contents.matrices, np.union1d(counted.years, [*years, *other_years]), ages, notes)
    matrices = contents.matrices | overrides(data, ages, notes, problems)
    given = _aligned(matrices, data.units, years, ages, problems)
    in_other_years = _aligned(matrices, data.units, other_years, ages, problems) if other_years.size else {}
    offered = {*matrices, *(name for name, value in data.overrides if value is not None)}
    contents.broken = (contents.broken | offered) - given.keys()

    catches, totals, filled = None, {}, None
    with problems.gather():
        if not contents.broken & CATCH_QUANTITIES:
            if data.first_age != "auto" and data.correct_sum_of_products:
                given = totals_from_first_age(given, with_every_age, data.units)
            if fills_catches(data) and not problems.found:
                given, filled = fill_catches(given, data.plus_group is not None, notes)
            catches = combine_catches(given, data, notes)
            suspicions.check_magnitudes(given, catches.tonnes()["catch"], notes, problems)
            totals = check_totals(catches, given, data.correct_sum_of_products, notes)
    suspicions.check_values(given, catches.counts_by_weights() if catches else {}, notes, whole=whole)
    for fleet in fleets:
        check_fleet(fleet, np.union1d(years, other_years), notes)
    weighed = given.get("catch_weights") or given.get("landings_weights")
    catch_weights = replace(weighed, values=catches.catch_weights) if catches and weighed else None
    life = life_history(given, contents.broken, catch_weights, sources.folder.as_posix(), notes, problems, whole=whole)
    problems.raise_any()
    assert catches is not None

    to_thousands = unit_factor("numbers", data.units)
    gears = [replace(gear, catch=gear.catch * to_thousands) for gear in gears]
    compare_gears(gears, catches.numbers, years, ages, notes)
    uncorrected = catches.numbers
    if data.correct_sum_of_products:
        catches = corrected(catches, totals, years, notes)
    marked = any(matrix.plus_group for name, matrix in contents.matrices.items() if QUANTITIES[name].kind == "numbers")
    of_catches = {name: values for name, values in vars(catches).items() if name != "numbers"}
    biology = Biology(**of_catches, **life, **fishing_season(data.fishing_season, years, ages, life, notes))
    stock = Stock(years, ages, False, (ages[0], ages[-1]), catches.numbers, biology, whole=whole)
    unfolded = stock
    if whole:
        stock = with_other_years(stock, other_years, given, in_other_years)
        stock = _with_plus_group(stock, sam.plus_group_of(cfg, ages, data.plus_group), marked, notes)
        fbar_ages = sam.fbar_ages_of(cfg, stock.ages, fbar_ages, notes)
    else:
        stock = _with_plus_group(stock, data.plus_group, marked, notes)
    fleets = fleets_for(stock, fleets, data.fleets, notes)
    if data.correct_sum_of_products:
        stock = _with_correction(stock, uncorrected)
    if filled is not None:
        stock = _with_filled_cells(stock, filled)
    if years[-1] >= counted.years[-1]:  # the settings have not cut the data short
        stock = replace(stock, next_biology=next_biology(unfolded, int(stock.ages[-1]), matrices, data.units))
    stock = _with_fbar_ages(stock, stated_fbar_ages(sources, data, fbar_ages, notes), notes)
    stock = replace(stock, fleets=tuple(fleets), gears=tuple(gears), to_thousands=to_thousands)
    if contents.by_season:
        if data.overrides.natural_mortality is not None:
            contents.by_season.matrices.pop("natural_mortality", None)
        stock = replace(stock, by_season=divide_catch(stock, unfolded, contents.by_season, notes))
    stock = replace(stock, terminal_f=suite_terminal_f(contents.matrices, stock, notes))
    return Loaded(replace(stock, encoding=data.encoding), totals, sources)


def _note_units(units: Units, notes: Notes) -> None:
    notes.assume(
        Message(
            "Numbers are taken to be in {numbers}, mean weights in {weights} and totals in {totals}.",
            numbers=UNIT_NAMES[units.numbers],
            weights=UNIT_NAMES[units.weights],
            totals=UNIT_NAMES[units.totals],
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
        return counted_catch(matrices)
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
    matrices: dict[str, Matrix], units: Units, years: IntArray, ages: IntArray, problems: Problems
) -> dict[str, Cells]:
    given = {}
    for name, matrix in matrices.items():
        with problems.gather():
            if QUANTITIES[name].kind != "terminal":
                given[name] = align(name, matrix, years, ages, units)
    return given


def _with_plus_group(stock: Stock, wanted: int | Auto | None, marked: bool, notes: Notes) -> Stock:
    plus = choose_plus_group(stock.catch_numbers, stock.years, stock.ages, wanted, marked, notes)
    if plus is None:
        return stock
    position = stock.position(plus)
    catch, biology = fold(stock.catch_numbers, stock.biology, position)
    other_years = stock.other_years
    if other_years is not None:  # their means are weighted by the nearest year's catch
        nearest = np.clip(other_years.years - stock.years[0], 0, len(stock.years) - 1)
        other_years = replace(other_years, biology=fold(stock.catch_numbers[nearest], other_years.biology, position)[1])
    ages = stock.ages[: position + 1]
    return replace(stock, ages=ages, plus_group=True, catch_numbers=catch, biology=biology, other_years=other_years)


def _with_correction(stock: Stock, uncorrected: Array) -> Stock:
    """`uncorrected` still has the ages that were summed into the plus group."""
    before = np.add.reduceat(uncorrected, np.arange(len(stock.ages)), axis=1)
    factors = ratio(stock.catch_numbers, before)
    return replace(stock, catch_correction=np.where(factors > 0, factors, 1.0))


def _with_filled_cells(stock: Stock, filled: Mask) -> Stock:
    """`filled` still has the ages that were summed into the plus group."""
    cells = np.argwhere(np.logical_or.reduceat(filled, np.arange(len(stock.ages)), axis=1))
    return replace(stock, filled_catches=tuple((int(stock.years[row]), int(stock.ages[age])) for row, age in cells))


def _with_fbar_ages(stock: Stock, wanted: tuple[int, int] | Auto, notes: Notes) -> Stock:
    yields = np.nan_to_num(stock.catch_numbers * stock.biology.catch_weights)
    ages = choose_fbar_ages(yields, stock.ages, stock.true_ages, wanted, notes)
    return replace(stock, fbar_ages=ages, fbar_ages_guessed=wanted == "auto")
