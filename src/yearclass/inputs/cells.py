"""Points a message at particular cells of a file."""

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.places import on_line, year_spans
from yearclass.inputs.records import Cells
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Mask

_MOST_YOUNG_AGES = 2  # that are worth leaving out for a few gaps
_FEWEST_YEARS = 3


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


def require(matrix: Cells, needed: Mask | bool, what: str, override: str | None = None) -> None:
    """Refuse a matrix that lacks a value where one is `needed`. `override` is its key under `data.overrides`."""
    missing = np.isnan(matrix.values) & needed
    if not missing.any():
        return
    absent = missing & (matrix.lines == 0)
    settings = _later_first_age(matrix, missing) + _fewer_years(matrix, missing)
    if override:
        settings += f", or give one value an age for all years in data.overrides.{override}"
    if absent.any():
        raise InputError(
            f"{at(matrix.source, matrix.header_line)}: the file does not cover {describe(matrix, absent)}, which the "
            f"catch numbers do. Extend it{settings}."
        )
    raise InputError(
        f"{place(matrix, missing)}: {what} is missing for {describe(matrix, missing)}. Fill it in{settings}."
    )


def _later_first_age(matrix: Cells, missing: Mask) -> str:
    """The end of a remedy, if the youngest ages have nothing, or if nothing else is missing."""
    lacks = np.asarray(missing.any(axis=0))
    count = int(lacks.argmin())
    if lacks[count:].any() or count > _MOST_YOUNG_AGES:
        count = int(np.isnan(matrix.values).all(axis=0).argmin())
    if not lacks[:count].any():
        return ""
    return f", or set data.first_age to {matrix.ages[count]} to leave the younger fish out"


def _fewer_years(matrix: Cells, missing: Mask) -> str:
    """The end of a remedy, if the gaps lie only at the ends of the series."""
    whole = matrix.years[~missing.any(axis=1)]
    if len(whole) < _FEWEST_YEARS or len(whole) <= whole[-1] - whole[0]:
        return ""
    last = "null" if whole[-1] == matrix.years[-1] else whole[-1]
    return f", or narrow the setting data.years to [{whole[0]}, {last}]"
