"""The stock weights and maturity that the files give for the year after the last catch, which the forecast may use."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.assembly.alignment import NEXT_YEARS_TABLES, align
from yearclass.inputs.extent.plus_group import fold
from yearclass.inputs.records import Matrix
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.dynamics import Biology
from yearclass.settings.data import Units


def next_biology(unfolded: Stock, last_age: int, matrices: dict[str, Matrix], units: Units) -> dict[str, Array]:
    """By age, up to `last_age`, into which the stock's older ages are summed. An age without a value is NaN."""
    year = unfolded.years[-1:] + 1
    rows = {}
    for name in NEXT_YEARS_TABLES:
        matrix = matrices.get(name)
        if matrix is None or matrix.years is None or year[0] not in matrix.years:
            continue
        try:
            row = align(name, matrix, year, unfolded.ages, units).values
        except InputError:  # a row that holds a placeholder, and that the assessment does not need
            continue
        if (row > 0).any():
            rows[name] = np.where(row > 0, row, np.nan) if name == "stock_weights" else row
    last_year = Biology(**{name: table[-1:] for name, table in vars(unfolded.biology).items()})
    _, folded = fold(unfolded.catch_numbers[-1:], replace(last_year, **rows), unfolded.position(last_age))
    return {name: getattr(folded, name)[0] for name in rows}
