"""Numbers and F at age that another model has estimated."""

from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.cells import describe, place, require
from yearclass.inputs.records import Cells, Matrix
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import survivors
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.wording import named, signed, spans

_MAX_F = 10.0
_NOTABLE_UPDATE = 0.1  # of the biomass that survived


def read_external(choices: list[Choice], stock: Stock, notes: Notes) -> Population:
    """`choices` name the numbers, then F. Ages past the stock's plus group are summed into it."""
    problems, read = Problems(), []
    for choice, what in zip(choices, ("a number of fish", "F"), strict=True):
        with problems.gather():
            matrix = Source.open(Path(choice.file or ""), choice).matrix(notes)
            read.append((matrix, _on_stock(matrix, stock, what, notes)))
    problems.raise_any()
    (all_numbers, numbers), (_, f) = read
    if not np.array_equal(numbers.ages, f.ages):
        raise InputError(
            f"{numbers.source} ends at age {numbers.ages[-1]}, and {f.source} at {f.ages[-1]}. Give both the same ages."
        )
    if (extreme := f.values > _MAX_F).any():
        raise InputError(
            f"{place(f, extreme)}: F is above {_MAX_F:g} for {describe(f, extreme)}. Check that the two files of "
            "tuning.external are not swapped."
        )
    if (empty := numbers.values[:, :1] == 0).any():
        raise InputError(
            f"{place(numbers, empty)}: there are no recruits in {spans(stock.years[empty[:, 0]])}. Give positive "
            f"numbers."
        )
    if len(numbers.ages) > len(stock.ages):
        notes.assume(
            f"In {numbers.source}, {named('age', numbers.ages[len(stock.ages) - 1 :])} are summed into the plus group, "
            "whose F is their mean weighted by numbers."
        )
    folded = _folded(numbers.values, stock)
    population = Population(stock.to_thousands * folded, ratio(_folded(numbers.values * f.values, stock), folded, 0.0))
    _compare_next_year(all_numbers, population, stock, notes)
    return population


def _on_stock(matrix: Matrix, stock: Stock, what: str, notes: Notes) -> Cells:
    where = at(matrix.source, matrix.header_line)
    if matrix.years is None or matrix.ages is None:
        raise InputError(f"{where}: this table needs both years and ages. Give {what} for each.")
    oldest = int(matrix.ages[-1])
    if oldest < stock.ages[-1] or (not stock.plus_group and matrix.plus_group and oldest == stock.ages[-1]):
        raise InputError(
            f"{where}: the last age is {oldest}{'+' * matrix.plus_group}, but the catches run to age {stock.ages[-1]}. "
            f"Set data.plus_group to {oldest}."
        )
    ages = np.arange(stock.ages[0], (oldest if stock.plus_group else stock.ages[-1]) + 1)
    cells = matrix.on(stock.years, ages)
    require(cells, True, what)
    outside = [spans(years)] if (years := np.setdiff1d(matrix.years, stock.years)).size else []
    outside += [named("age", other)] if (other := np.setdiff1d(matrix.ages, ages)).size else []
    if outside:
        notes.assume(f"{matrix.source} goes beyond the catches, and is not used for {' or '.join(outside)}.")
    return cells


def _folded(values: Array, stock: Stock) -> Array:
    return np.add.reduceat(values, np.arange(len(stock.ages)), axis=1)


def _compare_next_year(numbers: Matrix, population: Population, stock: Stock, notes: Notes) -> None:
    """A model that saw a survey after the last catch has its own view of the survivors, which the forecast lacks."""
    year = stock.years[-1:] + 1
    weights = stock.biology.stock_weights[-1, 1:-1]
    theirs = stock.to_thousands * numbers.on(year, stock.ages[1:-1]).values[0] @ weights
    ours = survivors(population.numbers[-1], population.f[-1] + stock.biology.natural_mortality[-1])[:-2] @ weights
    if theirs > 0:
        (notes.warn if abs(ours / theirs - 1) > _NOTABLE_UPDATE else notes.assume)(
            f"The forecast starts from the survivors of {stock.years[-1]}. At {named('age', stock.ages[1:-1])}, their "
            f"biomass differs by {signed(100 * (ours / theirs - 1))}% from what {numbers.source} gives for {year[0]}."
        )
