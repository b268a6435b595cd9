"""The years of a stock that another model has assessed. That model may have bridged years without a catch at age."""

from pathlib import Path

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.assembly.life_history import NAMES
from yearclass.inputs.cells import describe
from yearclass.inputs.extent.choices import MIN_YEARS, check_wanted_years, choose_years, warn_of_later_years
from yearclass.inputs.records import Cells, Matrix
from yearclass.inputs.source import Source
from yearclass.messages import Message, sentences
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Choice, Data


def external_years(catch: Cells, matrices: dict[str, Matrix], data: Data, notes: Notes) -> IntArray:
    """From the model's first year to the last catch. A year without a catch needs the stock's biology."""
    first_estimate = _first_year_of_table(data)
    if first_estimate is None:
        return choose_years(catch, data.years, notes)
    with_data = check_wanted_years(catch, data.years)
    last = min(data.years[1] or int(with_data[-1]), int(with_data[-1]))
    first = data.years[0] or _first_usable_year(catch, matrices, first_estimate, last, notes)
    years = np.arange(first, last + 1)
    if np.isin(years, with_data).sum() < MIN_YEARS:
        return choose_years(catch, data.years, notes)

    earlier = catch.years[catch.years < first]
    left_out = Message("It leaves out {years:spans}.", years=earlier) if earlier.size else None
    notes.assume(sentences(Message("The assessment covers {years:spans}.", years=years), left_out), "data.years")
    warn_of_later_years(catch, with_data, last, notes)
    _note_missing_catches(catch, years, notes)
    return years


def _first_year_of_table(data: Data) -> int | None:
    """None if it cannot be read, which the tuning will explain."""
    assert data.for_external is not None
    choice = Choice(file=data.for_external) if isinstance(data.for_external, str) else data.for_external
    try:
        numbers = Source.open(Path(choice.file or ""), choice, data.encoding).matrix(Notes())
    except InputError:
        return None
    if numbers.years is None:
        return None
    return min(numbers.years[np.isfinite(numbers.values).any(axis=1)].tolist(), default=None)


def _first_usable_year(catch: Cells, matrices: dict[str, Matrix], first_estimate: int, last: int, notes: Notes) -> int:
    gaps = catch.years[np.isnan(catch.values).any(axis=1) & (catch.years <= last)]
    first = max(int(gaps.max(initial=catch.years[0] - 1)) + 1, first_estimate)
    while first > first_estimate and _has_biology(matrices, first - 1):
        first -= 1
    if first > first_estimate:
        warning = Message(
            "The other model's estimates for {years:spans} are left out, since the stock's weights, M and maturity "
            "do not reach back so far without a gap.",
            years=range(first_estimate, first),
        )
        notes.warn(warning, "data.years", severity="low")
    return first


def _has_biology(matrices: dict[str, Matrix], year: int) -> bool:
    """Catch weights stand in for stock weights that are not given."""
    names = NAMES if "stock_weights" in matrices else (*NAMES, "catch_weights", "landings_weights")
    for table in (matrices[name] for name in names if name in matrices):
        if table.years is not None and not (
            year in table.years and np.isfinite(table.values[table.years == year]).all()
        ):
            return False
    return True


def _note_missing_catches(catch: Cells, years: IntArray, notes: Notes) -> None:
    in_years = Matrix(catch.source, catch.years, catch.ages, catch.values, catch.lines).on(years, catch.ages)
    missing = np.isnan(in_years.values)
    if missing.any():
        assumption = Message(
            "{file} has no catch for {cells}. The other model's numbers and F are kept there.",
            file=catch.source,
            cells=describe(in_years, missing),
        )
        notes.assume(assumption)
