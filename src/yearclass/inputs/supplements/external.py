"""What another model has estimated: numbers and F at age, and whatever else of its results is given."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.cells import describe, place, require
from yearclass.inputs.formats.tables.labels import squeezed
from yearclass.inputs.places import year_spans
from yearclass.inputs.records import Cells, Matrix
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external_series import read_peels, read_summary
from yearclass.inputs.units.stated import in_unit_like
from yearclass.inputs.units.words import TO_STANDARD
from yearclass.messages import Message, named_ages, sentences
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import next_numbers
from yearclass.notes import Notes
from yearclass.settings.assessment import External
from yearclass.settings.schema import StockSettings
from yearclass.wording import spans

_MAX_F = 10.0
_FISH_PER_CAUGHT = 10.0  # roughly, which is enough to tell units apart
_MAX_SD = 10.0  # of a log
_NOTABLE_UPDATE = 0.02  # of the biomass that survived
_SAME_RECRUITS = 1e-4  # relative
_ERRORS_OF_LOGS = ("sdlog", "logsd", "selog", "logse", "cv")
_START = "tuning.external.interim_numbers"


@dataclass(frozen=True)
class ExternalResults:
    """`interim_numbers` are by age, if the forecast starts from them. Their recruits are 0 if they are no estimate.

    The standard errors are of logs, `(year, age)`, in the years of the catch and the one after, and NaN if not given.
    `summary` and `peels` are as `external_series` reads them, with recruits in thousands.
    """

    population: Population
    interim_numbers: Array | None
    numbers_sd: Array
    f_sd: Array
    summary: pd.DataFrame | None = None
    peels: pd.DataFrame | None = None


def read_external(stock: Stock, settings: StockSettings, notes: Notes) -> ExternalResults | None:
    """None unless `tuning.external` names its tables. They are noted only if the assessment rests on them."""
    is_assessment = settings.tuning.method == "external"
    return _read(settings.tuning.external, stock, notes if is_assessment else Notes())


def read_external_to_compare(stock: Stock, settings: StockSettings, notes: Notes) -> ExternalResults | None:
    """The same for the diagnostics, which add no note of the files."""
    return _read(settings.tuning.external, stock, Notes())


def _read(settings: External, stock: Stock, notes: Notes) -> ExternalResults | None:
    if not settings.choices:
        return None
    problems = Problems()
    matrices, on_stock, errors = [], [], []
    for choice, quantity in zip(settings.choices, ("a number of fish", "F"), strict=True):
        with problems.gather():
            source = Source.open(Path(choice.file or ""), choice, stock.encoding)
            matrix = source.matrix(notes)
            matrices.append(matrix if quantity == "F" else _in_unit_of_catch(matrix, stock, notes))
            on_stock.append(_on_stock(matrices[-1], stock, quantity, notes))
            errors.append(_standard_errors(source, stock))
    summary = peels = None
    with problems.gather():
        if settings.summary:
            summary = _in_thousands(read_summary(settings.summary, notes, stock.encoding), stock)
    with problems.gather():
        if settings.retrospective:
            peels = _in_thousands(read_peels(settings.retrospective, notes, stock.encoding), stock)
    problems.raise_any()
    numbers, f = on_stock
    _check_values(numbers, f)
    population = _with_plus_group(numbers, f, stock, notes)
    next_year = matrices[0].on(stock.years[-1:] + 1, numbers.ages)
    interim_numbers = _interim_numbers(next_year, population, stock, settings, notes)
    return ExternalResults(population, interim_numbers, errors[0], errors[1], summary, peels)


def _in_unit_of_catch(numbers: Matrix, stock: Stock, notes: Notes) -> Matrix:
    unit = next(name for name, factor in TO_STANDARD["numbers"].items() if factor == stock.to_thousands)
    return in_unit_like(numbers, "numbers", unit, _FISH_PER_CAUGHT * stock.catch_numbers, notes, "data.units.numbers")


def _in_thousands(series: pd.DataFrame, stock: Stock) -> pd.DataFrame:
    recruits = series.columns.intersection(["recruitment", "recruitment_low", "recruitment_high"])
    return series.assign(**{name: stock.to_thousands * series[name] for name in recruits})


def _standard_errors(source: Source, stock: Stock) -> Array:
    """A plus group that sums several of the table's ages has the error of the first."""
    years = np.append(stock.years, stock.years[-1] + 1)
    table = None if source.is_lowestoft else source.table(Notes())
    headings = [name for name in table.entries[0].labels if squeezed(name) in _ERRORS_OF_LOGS] if table else []
    if table is None or table.layout != "long" or not headings:
        return np.full((len(years), len(stock.ages)), np.nan)
    cells = table.label_values(headings[0]).matrix(Notes()).on(years, stock.ages)
    absurd = cells.values > _MAX_SD
    if absurd.any():
        raise InputError(
            f"{place(cells, absurd)}: {headings[0]} is above {_MAX_SD:g} for {describe(cells, absurd)}. Give the "
            "standard error of the log, and not a percentage; or remove the column."
        )
    return np.sqrt(np.log1p(cells.values**2)) if squeezed(headings[0]) == "cv" else cells.values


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
    unused_years = np.setdiff1d(matrix.years, [*stock.years, stock.years[-1] + 1])
    _note_unused(matrix.source, unused_years, np.setdiff1d(matrix.ages, ages), notes)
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


def _interim_numbers(
    next_year: Cells, population: Population, stock: Stock, settings: External, notes: Notes
) -> Array | None:
    """A model that saw a survey after the last catch has its own view of the survivors, and of the recruits."""
    given = stock.to_thousands * _sum_older_ages(next_year.values, stock)[0]
    year = int(next_year.years[0])
    if not (given[1:] > 0).any():
        if settings.interim_numbers == "model":
            raise SettingError(_START, f"is model, but {next_year.source} has no numbers for {year}. Set it to auto.")
        return None
    last_z = population.f[-1] + stock.biology.natural_mortality[-1]
    survivors = next_numbers(population.numbers[-1], last_z, 0.0, plus_group=stock.plus_group)
    numbers = np.where(np.isnan(given), survivors, given)
    weights = stock.biology.stock_weights[-1, 1:]
    difference = float(survivors[1:] @ weights) / float(numbers[1:] @ weights) - 1

    # A random walk predicts last year's recruits again, if no index tells it otherwise.
    recruits_repeat = bool(np.isclose(numbers[0], population.numbers[-1, 0], rtol=_SAME_RECRUITS))
    indexed = any((fleet.index[fleet.years == year] > 0).any() for fleet in stock.fleets)
    doubted = settings.interim_numbers == "auto" and recruits_repeat and not indexed
    if doubted or settings.interim_numbers == "survivors":
        _note_start_from_survivors(next_year, stock, difference, doubted, notes)
        return None
    if recruits_repeat:
        numbers[0] = 0.0
    _note_start_from_model(next_year, stock, np.isnan(given[1:]), difference, numbers[0] > 0, notes)
    return numbers


def _note_start_from_survivors(next_year: Cells, stock: Stock, difference: float, doubted: bool, notes: Notes) -> None:
    message = Message(
        "The forecast starts from the survivors of {year}. At {ages}, their biomass differs by {change:signed}% from "
        "what {file} gives for {next_year}.",
        year=stock.years[-1],
        ages=named_ages(stock.ages[1:]),
        change=round(100 * difference, 2),
        file=next_year.source,
        next_year=next_year.years[0],
    )
    if doubted:
        reason = Message(
            "Those numbers may be a mere projection: their recruits repeat the year before's, and the stock's files "
            "have no index for that year. If they rest on a survey, set this to model."
        )
        message = sentences(message, reason)
    if abs(difference) > _NOTABLE_UPDATE:
        notes.warn(message, _START)
    else:
        notes.assume(message, _START)


def _note_start_from_model(
    next_year: Cells, stock: Stock, missing: Mask, difference: float, has_recruits: bool, notes: Notes
) -> None:
    """`missing` is by age, after the first."""
    start = Message(
        "The numbers of {next_year} are those of {file}. The biomass of the survivors of {year} differs from theirs "
        "by {change:signed}%.",
        next_year=next_year.years[0],
        file=next_year.source,
        year=stock.years[-1],
        change=round(100 * difference, 2),
    )
    filled = None
    if missing.any():
        filled = Message(
            "It has none at {ages}, where the survivors stand in.", ages=named_ages(stock.ages[1:][missing])
        )
    recruits = None
    if not has_recruits:
        recruits = Message("Its recruits of that year are missing or repeat the year before's, so they are not used.")
    notes.assume(sentences(start, filled, recruits), _START)
