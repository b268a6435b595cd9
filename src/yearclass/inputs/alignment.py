"""Puts each quantity on the assessment's years and ages, in standard units, and checks its range."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.cells import describe, place
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells, Matrix
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Data, Units
from yearclass.wording import listed, named, spans

_HIGHEST = {"share": 1.0, "rate": 10.0, "weights": 1e6}
_LARGEST = 1e18  # anything more would overflow in the models
_TO_STANDARD_UNITS = {
    "numbers": {"ones": 1e-3, "thousands": 1.0, "millions": 1e3},
    "weights": {"g": 1e-3, "kg": 1.0},
    "totals": {"kg": 1e-3, "tonnes": 1.0, "thousand_tonnes": 1e3},
}


def unit_factor(kind: str, units: Units) -> float:
    return _TO_STANDARD_UNITS[kind][getattr(units, kind)] if kind in _TO_STANDARD_UNITS else 1.0


def overrides(data: Data, ages: IntArray, notes: Notes, problems: Problems) -> dict[str, Matrix]:
    """A list covers the catch file's ages, or those up to the plus group."""
    lengths = {len(ages)} | ({data.plus_group - int(ages[0]) + 1} if isinstance(data.plus_group, int) else set())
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
        shown = ", ".join(f"{one:g}" for one in values)
        notes.assume(f"The settings give the {QUANTITIES[name].label} of every year: {shown}.", key)
        row = values[np.minimum(np.arange(len(ages)), len(values) - 1)][None, :]
        matrices[name] = Matrix(f"The setting {key}", None, ages, row, np.full(row.shape, -1))
    return matrices


def align(name: str, matrix: Matrix, years: IntArray, ages: IntArray, units: Units) -> Cells:
    quantity = QUANTITIES[name]
    header = at(matrix.source, matrix.header_line)
    if quantity.kind == "totals":
        if (np.abs(matrix.values - matrix.values[:, :1]) > 0).any():
            raise InputError(
                f"{header}: totals need one value a year, not one an age. Check the file's type code or name."
            )
        matrix = replace(matrix, ages=None)
    elif quantity.kind in ("numbers", "weights") and matrix.ages is None:
        raise InputError(f"{header}: {quantity.label} need one value an age. Check the file's type code or name.")
    elif matrix.ages is not None and (
        (quantity.kind == "numbers" and not np.isin(matrix.ages, ages).all())
        or (matrix.plus_group and matrix.ages[-1] < ages[-1] and quantity.kind in ("numbers", "weights"))
    ):
        raise InputError(
            f"{header}: this covers {named('age', matrix.ages)}{'+' * matrix.plus_group}, but the catch covers "
            f"{named('age', ages)}. Give both the same ages."
        )
    cells = matrix.on(years, ages)
    if matrix.plus_group and matrix.ages is not None and ages[0] <= matrix.ages[-1] < ages[-1]:
        held = np.minimum(ages, matrix.ages[-1]) - ages[0]  # a share or a rate for `5+` holds at every older age
        cells = replace(cells, values=cells.values[:, held], lines=cells.lines[:, held])
    highest = _HIGHEST.get(quantity.kind, _LARGEST)
    if (high := cells.values > highest).any():
        remedy = "Give proportions from 0 to 1, not percentages" if quantity.kind == "share" else "Correct it"
        raise InputError(
            f"{place(cells, high)}: {quantity.label} is {cells.values[high][0]:g}, and is above {highest:g} for "
            f"{describe(cells, high)}. {remedy}."
        )
    return replace(cells, values=cells.values * unit_factor(quantity.kind, units))


def note_surplus(matrices: dict[str, Matrix], years: IntArray, ages: IntArray, notes: Notes) -> None:
    """Name what lies beyond the catch file's `years` and `ages`."""
    by_surplus: dict[str, list[str]] = {}
    for name, matrix in matrices.items():
        if QUANTITIES[name].kind == "terminal":
            continue
        parts = []
        if matrix.years is not None and (extra := np.setdiff1d(matrix.years, years)).size:
            parts.append(spans(extra))
        if (
            matrix.ages is not None
            and QUANTITIES[name].kind != "totals"
            and (extra := np.setdiff1d(matrix.ages, ages)).size
        ):
            parts.append(named("age", extra))
        if parts:
            by_surplus.setdefault(" and ".join(parts), []).append(matrix.source)
    for surplus, sources in by_surplus.items():
        notes.assume(
            f"The catches do not cover {surplus}, so those values of {listed(dict.fromkeys(sources))} are not used."
        )
