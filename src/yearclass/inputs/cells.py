"""Points a message at particular cells of a file."""

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.records import Cells
from yearclass.models.arrays import Mask
from yearclass.wording import named, spans


def describe(matrix: Cells, cells: Mask) -> str:
    """The years of `cells`, and their ages unless every age is among them."""
    years = spans(matrix.years[cells.any(axis=1)])
    ages = cells.any(axis=0)
    return years if ages.all() else f"{named('age', matrix.ages[ages])} in {years}"


def place(matrix: Cells, cells: Mask) -> str:
    """The file, and the line of the first of `cells` that is in it."""
    lines = matrix.lines[cells]
    return at(matrix.source, int(min(lines[lines > 0], default=0)))


def require(matrix: Cells, needed: Mask | bool, what: str) -> None:
    """Refuse a matrix that lacks a value where one is `needed`."""
    missing = np.isnan(matrix.values) & needed
    if not missing.any():
        return
    absent = missing & (matrix.lines == 0)
    if absent.any():
        raise InputError(
            f"{at(matrix.source, matrix.header_line)}: the file does not cover {describe(matrix, absent)}, which the "
            "catch numbers do. Extend it, or narrow the setting data.years."
        )
    raise InputError(f"{place(matrix, missing)}: {what} is missing for {describe(matrix, missing)}. Fill it in.")
