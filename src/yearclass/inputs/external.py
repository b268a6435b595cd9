"""Numbers and F at age that another model has estimated."""

from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.cells import describe, place, require
from yearclass.inputs.places import year_spans
from yearclass.inputs.records import Cells, Matrix
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import survivors
from yearclass.notes import Notes
from yearclass.settings.assessment import External
from yearclass.settings.schema import StockSettings
from yearclass.wording import spans

_MAX_F = 10.0
_NOTABLE_UPDATE = 0.1  # of the biomass that survived


def read_external(stock: Stock, settings: StockSettings, notes: Notes) -> Population | None:
    """None unless `tuning.external` names its tables. They are noted only if the assessment rests on them."""
    is_assessment = settings.tuning.method == "external"
    return _read(settings.tuning.external, stock, notes if is_assessment else Notes())


def read_external_to_compare(stock: Stock, settings: StockSettings, notes: Notes) -> Population | None:
    """The same for the diagnostics, which add no note of the files."""
    return _read(settings.tuning.external, stock, Notes())


def _read(settings: External, stock: Stock, notes: Notes) -> Population | None:
    if not settings.choices:
        return None
    problems = Problems()
    matrices, on_stock = [], []
    for choice, quantity in zip(settings.choices, ("a number of fish", "F"), strict=True):
        with problems.gather():
            matrices.append(Source.open(Path(choice.file or ""), choice).matrix(notes))
            on_stock.append(_on_stock(matrices[-1], stock, quantity, notes))
    problems.raise_any()
    numbers, f = on_stock
    _check_values(numbers, f)
    population = _with_plus_group(numbers, f, stock, notes)
    _compare_next_year(matrices[0], population, stock, notes)
    return population


def _on_stock(matrix: Matrix, stock: Stock, quantity: str, notes: Notes) -> Cells:
    """On the stock's years and ages, and on any older ages that belong in its plus group."""
    header = at(matrix.source, matrix.header_line)
    if matrix.years is None or matrix.ages is None:
        raise InputError(f"{header}: this table needs both years and ages. Give {quantity} for each.")
    oldest = int(matrix.ages[-1])
    ends_in_other_group = oldest == stock.ages[-1] and matrix.plus_group and not stock.plus_group
    if oldest < stock.ages[-1] or ends_in_other_group:
        last_age = f"{oldest}+" if matrix.plus_group else f"{oldest}"
        raise InputError(
            f"{header}: the last age is {last_age}, but the catches run to age {stock.ages[-1]}. "
            f"Set data.plus_group to {oldest}."
        )
    ages = np.arange(stock.ages[0], oldest + 1) if stock.plus_group else stock.ages
    cells = matrix.on(stock.years, ages)
    require(cells, True, quantity)
    _note_unused(matrix.source, np.setdiff1d(matrix.years, stock.years), np.setdiff1d(matrix.ages, ages), notes)
    return cells


def _note_unused(file: str, years: IntArray, ages: IntArray, notes: Notes) -> None:
    unused = []
    if years.size:
        unused.append(year_spans(years))
    if ages.size:
        unused.append(named_ages(ages))
    if unused:
        notes.assume(
            Message("{file} goes beyond the catches, and is not used for {unused:or}.", file=file, unused=unused)
        )


def _check_values(numbers: Cells, f: Cells) -> None:
    if not np.array_equal(numbers.ages, f.ages):
        raise InputError(
            f"{numbers.source} ends at age {numbers.ages[-1]}, and {f.source} at {f.ages[-1]}. Give both the same ages."
        )
    extreme = f.values > _MAX_F
    if extreme.any():
        raise InputError(
            f"{place(f, extreme)}: F is above {_MAX_F:g} for {describe(f, extreme)}. Check that the two files of "
            "tuning.external are not swapped."
        )
    no_recruits = numbers.values[:, :1] == 0
    if no_recruits.any():
        raise InputError(
            f"{place(numbers, no_recruits)}: there are no recruits in {spans(numbers.years[no_recruits[:, 0]])}. "
            "Give positive numbers."
        )


def _with_plus_group(numbers: Cells, f: Cells, stock: Stock, notes: Notes) -> Population:
    """In thousands, with the ages past the stock's plus group summed into it."""
    if len(numbers.ages) > len(stock.ages):
        assumption = Message(
            "In {file}, {ages} are summed into the plus group, whose F is their mean weighted by numbers.",
            file=numbers.source,
            ages=named_ages(numbers.ages[len(stock.ages) - 1 :]),
        )
        notes.assume(assumption)
    summed = _sum_older_ages(numbers.values, stock)
    mean_f = ratio(_sum_older_ages(numbers.values * f.values, stock), summed, 0.0)
    return Population(stock.to_thousands * summed, mean_f)


def _sum_older_ages(values: Array, stock: Stock) -> Array:
    return np.add.reduceat(values, np.arange(len(stock.ages)), axis=1)


def _compare_next_year(numbers: Matrix, population: Population, stock: Stock, notes: Notes) -> None:
    """A model that saw a survey after the last catch has its own view of the survivors, which the forecast lacks."""
    next_year = stock.years[-1:] + 1
    ages, weights = stock.ages[1:-1], stock.biology.stock_weights[-1, 1:-1]
    model_biomass = stock.to_thousands * numbers.on(next_year, ages).values[0] @ weights
    if not model_biomass > 0:  # NaN, if the table ends with the catches
        return
    last_z = population.f[-1] + stock.biology.natural_mortality[-1]
    surviving_biomass = survivors(population.numbers[-1], last_z)[:-2] @ weights
    difference = surviving_biomass / model_biomass - 1
    message = Message(
        "The forecast starts from the survivors of {year}. At {ages}, their biomass differs by {change:signed}% from "
        "what {file} gives for {next_year}.",
        year=stock.years[-1],
        ages=named_ages(ages),
        change=100 * difference,
        file=numbers.source,
        next_year=next_year[0],
    )
    if abs(difference) > _NOTABLE_UPDATE:
        notes.warn(message)
    else:
        notes.assume(message)
