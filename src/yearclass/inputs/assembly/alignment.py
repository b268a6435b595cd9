"""Puts each quantity on the assessment's years and ages, in standard units, and checks its range."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.cells import describe, place
from yearclass.inputs.places import year_spans
from yearclass.inputs.quantities import QUANTITIES, Quantity
from yearclass.inputs.records import Cells, Matrix, ages_with_mark
from yearclass.inputs.units.words import TO_STANDARD
from yearclass.messages import Message, joined, named_ages
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Data, Units
from yearclass.wording import named

NEXT_YEARS_TABLES = ("stock_weights", "maturity")  # the forecast may use them in the year after the last catch

_HIGHEST = {"share": 1.0, "rate": 10.0, "weights": 1e6}
_LARGEST = 1e18  # anything more would overflow in the models


def unit_factor(kind: str, units: Units) -> float:
    return TO_STANDARD[kind][getattr(units, kind)] if kind in TO_STANDARD else 1.0


def overrides(data: Data, ages: IntArray, notes: Notes, problems: Problems) -> dict[str, Matrix]:
    """A list covers the catch file's ages, or those up to the plus group."""
    lengths = {len(ages)}
    if isinstance(data.plus_group, int):
        lengths.add(data.plus_group - int(ages[0]) + 1)
    matrices = {}
    for name, value in data.overrides:
        if value is None:
            continue
        key = f"data.overrides.{name}"
        values = np.atleast_1d(np.array(value, dtype=float))
        if isinstance(value, list) and len(value) not in lengths:
            problem = f"has {len(value)} values, but the catches cover {named('age', ages)}. Give one an age."
            problems.add(*SettingError(key, problem).problems)
            continue
        notes.assume(
            Message(
                "The settings give the {quantity} of every year: {values:commas}.",
                quantity=QUANTITIES[name].label,
                values=values,
            ),
            key,
        )
        row = values[np.minimum(np.arange(len(ages)), len(values) - 1)][None, :]
        matrices[name] = Matrix(Message("The setting {key}", key=key), None, ages, row, np.full(row.shape, -1))
    return matrices


def align(name: str, matrix: Matrix, years: IntArray, ages: IntArray, units: Units) -> Cells:
    quantity = QUANTITIES[name]
    _check_ages(quantity, matrix, ages)
    if quantity.kind == "totals":
        matrix = replace(matrix, ages=None)
    cells = matrix.on(years, ages)
    if matrix.plus_group and matrix.ages is not None and ages[0] <= matrix.ages[-1] < ages[-1]:
        held = np.minimum(ages, matrix.ages[-1]) - ages[0]  # a share or a rate for `5+` holds at every older age
        cells = replace(cells, values=cells.values[:, held], lines=cells.lines[:, held])
    _check_range(quantity, cells)
    return replace(cells, values=cells.values * unit_factor(quantity.kind, units))


def _check_ages(quantity: Quantity, matrix: Matrix, ages: IntArray) -> None:
    header = at(matrix.source, matrix.header_line)
    if quantity.kind == "totals" and (np.abs(matrix.values - matrix.values[:, :1]) > 0).any():
        raise InputError(f"{header}: totals need one value a year, not one an age. Check the file's type code or name.")
    if quantity.kind not in ("numbers", "weights"):
        return
    if matrix.ages is None:
        raise InputError(f"{header}: {quantity.label} need one value an age. Check the file's type code or name.")
    counts_other_ages = quantity.kind == "numbers" and not np.isin(matrix.ages, ages).all()
    younger_plus_group = matrix.plus_group and matrix.ages[-1] < ages[-1]
    if counts_other_ages or younger_plus_group:
        only_younger = matrix.ages[0] < ages[0] and matrix.ages[-1] <= ages[-1] and not younger_plus_group
        remedy = f", or set data.first_age to {ages[0]} to leave the younger fish out" if only_younger else ""
        raise InputError(
            f"{header}: this covers {ages_with_mark(matrix.ages, matrix.plus_group)}, but the catch covers "
            f"{named('age', ages)}. Give both the same ages{remedy}."
        )


def _check_range(quantity: Quantity, cells: Cells) -> None:
    highest = _HIGHEST.get(quantity.kind, _LARGEST)
    too_high = cells.values > highest
    if too_high.any():
        remedy = "Give proportions from 0 to 1, not percentages" if quantity.kind == "share" else "Correct it"
        raise InputError(
            f"{place(cells, too_high)}: {quantity.label} is {cells.values[too_high][0]:g}, and is above {highest:g} "
            f"for {describe(cells, too_high)}. {remedy}."
        )


def note_surplus(matrices: dict[str, Matrix], years: IntArray, ages: IntArray, notes: Notes) -> None:
    """Name what lies beyond the catch file's `years` and `ages`."""
    sources_by_surplus: dict[Message, list[str]] = {}
    for name, matrix in matrices.items():
        used_years = np.append(years, years[-1] + 1) if name in NEXT_YEARS_TABLES else years
        surplus = _surplus(QUANTITIES[name], matrix, used_years, ages)
        if surplus:
            sources_by_surplus.setdefault(joined(surplus, "and"), []).append(matrix.source)
    for extent, sources in sources_by_surplus.items():
        notes.assume(
            Message(
                "The catches do not cover {extent}, so those values of {files:and} are not used.",
                extent=extent,
                files=dict.fromkeys(sources),
            )
        )


def _surplus(quantity: Quantity, matrix: Matrix, years: IntArray, ages: IntArray) -> list[Message]:
    """Its other years, if it has any, and its other ages."""
    if quantity.kind == "terminal":
        return []
    surplus = []
    if matrix.years is not None and (other_years := np.setdiff1d(matrix.years, years)).size:
        surplus.append(year_spans(other_years))
    if matrix.ages is not None and quantity.kind != "totals" and (other_ages := np.setdiff1d(matrix.ages, ages)).size:
        surplus.append(named_ages(other_ages))
    return surplus
