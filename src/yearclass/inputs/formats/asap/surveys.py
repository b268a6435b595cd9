"""The indices of an ASAP file. Each is a total, which proportions at age may divide."""

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.asap.layout import Contents, Index
from yearclass.inputs.formats.bundle import Part
from yearclass.inputs.formats.free_format import Extent, whole
from yearclass.inputs.formats.indices import (
    ALL_YEAR,
    Measure,
    Series,
    tuning_part,
    warn_of_selectivity,
    warn_of_weighting,
)
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.notes import Notes

_TOTAL, _CV, _FIRST_AGE, _SAMPLE_SIZE = 1, 2, 3, -1  # columns


def is_used(index: Index) -> bool:
    """One whose lambda is 0 may still count through its ages."""
    return index.used and (index.emphasis > 0 or index.has_ages)


def survey_parts(contents: Contents) -> list[Part]:
    extent = contents.extent
    notes = Notes()
    used = [index for index in contents.indices if is_used(index)]
    all_series = []
    unevenly_selected = []
    for index in used:
        first, last = _ages(index, extent)
        season = _season(index, extent, notes)
        lines = index.table.lines[:, _TOTAL]
        at_age = _numbers_at_age(index, first, last)
        if (at_age > 0).any():
            _warn_of_years_without_ages(index, at_age, extent, notes)
            for age, values in enumerate(at_age.T, start=first):
                all_series.append(Series(index.name, "numbers", (age, age), season, values, lines))
            continue
        measure: Measure = "biomass" if index.total_in_weight else "numbers"
        all_series.append(Series(index.name, measure, (first, last), season, _totals(index), lines))
        selectivity = index.selectivity[first - 1 : last]
        if first < last and not (selectivity == selectivity[0]).all():
            unevenly_selected.append(index.name)
    warn_of_selectivity(unevenly_selected, extent.source, notes)
    cvs = {cv for index in used for cv in index.table.values[_totals(index) > 0, _CV]}
    if len(cvs) > 1 or len({index.emphasis for index in used}) > 1:
        warn_of_weighting(extent.source, notes)
    return tuning_part(all_series, extent, notes)


def _totals(index: Index) -> Array:
    """ASAP passes over a year whose total is not positive."""
    totals = index.table.values[:, _TOTAL]
    return np.where(totals > 0, totals, np.nan)


def _ages(index: Index, extent: Extent) -> tuple[int, int]:
    """Without those at either end whose selectivity is fixed at 0, as in an index of recruits."""
    place = at(extent.source, index.table.lines[0, 0])
    end = len(extent.ages) + 1
    first = whole(index.ages[0], range(1, end), f"the first age of {index.name}", place)
    last = whole(index.ages[1], range(first, end), f"the last age of {index.name}", place)
    selected = [age for age in range(first, last + 1) if index.selectivity[age - 1] != 0]
    return (selected[0], selected[-1]) if selected else (first, last)


def _season(index: Index, extent: Extent, notes: Notes) -> tuple[float, float]:
    """Month 1 is 1 January."""
    if index.month == -1:
        return ALL_YEAR
    if not 0 <= index.month <= 13:
        raise InputError(
            f"{at(extent.source, index.table.lines[0, 0])}: the month of {index.name} is {index.month:g}. In the line "
            "of months above, give 1 for 1 January, up to 13 for the year's end, or -1 for the whole year."
        )
    if index.month < 1:
        message = Message(
            "{file}: the month of {index} is {month:g}, though ASAP's year starts at 1. It is taken as 1 January.",
            file=extent.source,
            index=index.name,
            month=index.month,
        )
        notes.warn(message, "data.seasons", severity="low")
    elapsed = max(float(index.month) - 1, 0.0) / 12
    return elapsed, elapsed


def _numbers_at_age(index: Index, first: int, last: int) -> Array:
    """NaN in a year whose ages ASAP would not use."""
    weights = index.weights[:, first - 1 : last]
    if first == last:
        shares = np.ones(weights.shape)
    else:
        shares = index.table.known[:, _FIRST_AGE + first - 1 : _FIRST_AGE + last]
        sampled = index.has_ages & (index.table.values[:, _SAMPLE_SIZE] > 0)
        shares = np.where(sampled[:, None], shares, np.nan)
        if index.ages_in_weight:
            shares = np.where(shares == 0, 0.0, ratio(shares, weights))
    in_unit_of_total = shares * weights if index.total_in_weight else shares
    raising = ratio(_totals(index), np.nansum(in_unit_of_total, axis=1))
    return shares * raising[:, None]


def _warn_of_years_without_ages(index: Index, at_age: Array, extent: Extent, notes: Notes) -> None:
    lost = (_totals(index) > 0) & ~(at_age > 0).any(axis=1)
    if lost.any():
        notes.warn(
            Message(
                "{place}: {index} has a total but no sampled ages in {years:spans}, so those years are not used.",
                place=at(extent.source, index.table.lines[lost, 0][0]),
                index=index.name,
                years=extent.years[lost],
            )
        )
