"""What the forecast reads besides the stock: weights for its own years, and the interim year's TAC."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.assembly.alignment import align
from yearclass.inputs.checks.suspicions import check_like_stock
from yearclass.inputs.records import Cells, ages_with_mark
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.history import past_years
from yearclass.inputs.units.stated import in_unit_like
from yearclass.notes import Notes
from yearclass.settings.data import Choice, Units
from yearclass.settings.outlook import Interim
from yearclass.settings.schema import StockSettings
from yearclass.wording import spans


@dataclass(frozen=True)
class ForecastFiles:
    """`weights` are in kg, for the years after the last catch, under the keys of `forecast.weights`."""

    weights: dict[str, Cells] = field(default_factory=dict)
    tac: float | None = None


def read_forecast_files(stock: Stock, settings: StockSettings, notes: Notes) -> ForecastFiles:
    problems = Problems()
    weights, units = {}, Units(weights=settings.forecast.weights.unit or "kg")
    for key, choice in settings.forecast.weights.choices.items():
        with problems.gather():
            weights[key] = _read_weights(key, choice, stock, units, notes)
    problems.raise_any()
    return ForecastFiles(weights, _interim_tac(stock, settings.forecast.interim))


def read_forecast_files_again(stock: Stock, settings: StockSettings, notes: Notes) -> ForecastFiles:
    """For a step that repeats the forecast, which has noted them already."""
    return read_forecast_files(stock, settings, Notes())


def _interim_tac(stock: Stock, interim: Interim) -> float | None:
    if interim.tac_source is None:
        return None
    past = past_years(interim.tac_source.history, Notes(), stock.encoding)  # the advice notes what is odd in it
    return past.of(interim.year_for(stock.years[-1])).tac


def _read_weights(key: str, choice: Choice, stock: Stock, units: Units, notes: Notes) -> Cells:
    matrix = Source.open(Path(choice.file or ""), choice, stock.encoding).matrix(notes)
    header = at(matrix.source, matrix.header_line)
    if matrix.years is None or matrix.ages is None:
        raise InputError(f"{header}: weights for the forecast need a row for each year and a column for each age.")
    lacks_ages = not np.isin(stock.ages, matrix.ages).all()
    if lacks_ages or (stock.plus_group and matrix.ages[-1] > stock.ages[-1]):
        raise InputError(
            f"{header}: this covers {ages_with_mark(matrix.ages, matrix.plus_group)}, but the stock has "
            f"{ages_with_mark(stock.ages, stock.plus_group)}. Give one weight for each of the stock's ages."
        )
    years = matrix.years[matrix.years > stock.years[-1]]
    if not years.size:
        raise InputError(
            f"{header}: this covers {spans(matrix.years)}, but the forecast starts in {stock.years[-1] + 1}. Add the "
            f"forecast's years, or remove forecast.weights.{key}."
        )
    like = stock.biology.catch_weights[-1]
    matrix = in_unit_like(matrix, "weights", units.weights, like, notes, "forecast.weights.unit")
    given = align(f"{key}_weights", matrix, years, stock.ages, units)
    check_like_stock(given, like, notes)
    return given
