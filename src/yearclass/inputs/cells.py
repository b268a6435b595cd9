"""Points a message at particular cells of a file."""

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.places import on_line, year_spans
from yearclass.inputs.records import Cells
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Mask


def describe(matrix: Cells, cells: Mask) -> Message:
    """The years of `cells`, and their ages unless every age is among them."""
    years = matrix.years[cells.any(axis=1)]
    has_cells = cells.any(axis=0)
    if has_cells.all():
        return year_spans(years)
    return Message("{ages} in {years:spans}", ages=named_ages(matrix.ages[has_cells]), years=years)


def place(matrix: Cells, cells: Mask) -> Message:
    """The file, and the line of the first of `cells` that is in it."""
    lines = matrix.lines[cells]
    return on_line(matrix.source, int(min(lines[lines > 0], default=0)))


def place_of_years(matrix: Cells, years: Mask) -> Message:
    """As `place`, for whole years."""
    return place(matrix, np.broadcast_to(years[:, None], matrix.values.shape))


def require(matrix: Cells, needed: Mask | bool, what: str) -> None:
    """Refuse a matrix that lacks a value where one is `needed`."""
    missing = np.isnan(matrix.values) & needed
    if not missing.any():
        return
    absent = missing & (matrix.lines == 0)
    remedy = _later_first_age(matrix, missing)
    if absent.any():
        if absent.any(axis=1).all():  # no choice of years can help
            extend = f"Extend it{remedy}"
        else:
            extend = f"Extend it, or narrow the setting data.years{remedy}"
        raise InputError(
            f"{at(matrix.source, matrix.header_line)}: the file does not cover {describe(matrix, absent)}, which the "
            f"catch numbers do. {extend}."
        )
    raise InputError(
        f"{place(matrix, missing)}: {what} is missing for {describe(matrix, missing)}. Fill it in{remedy}."
    )


def _later_first_age(matrix: Cells, missing: Mask) -> str:
    """The end of a remedy, if the table has nothing at its youngest ages."""
    count = int(np.isnan(matrix.values).all(axis=0).argmin())
    if not missing[:, :count].any():
        return ""
    return f", or set data.first_age to {matrix.ages[count]} to leave the younger fish out"
