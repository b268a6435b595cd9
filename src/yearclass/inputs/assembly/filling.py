"""The setting `data.missing_catches: fill`, which estimates the catches at age that the files lack."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.assembly.catches import filled_by_ratio
from yearclass.inputs.caveats import assumed_catches
from yearclass.inputs.cells import describe, place
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.missing_catches import expected_catches, nearest_years
from yearclass.notes import Notes
from yearclass.wording import spans

KEY = "data.missing_catches"
_NEAREST_YEARS = 6
_TOLD_BY_TOTAL = 1 / 3  # of a year's weight; a smaller remainder of the total is mostly the other ages' error
_NEEDS_TOTAL = 2 / 3
_RECENT_YEARS = 3
_MOST_FILLED = 0.25  # of the cells, beyond which the warning is grave


def fill_catches(given: dict[str, Cells], plus_group: bool, notes: Notes) -> tuple[dict[str, Cells], Mask | None]:
    """`given` with every catch, and with the other tables' values for those cells. Also which cells were filled."""
    part = "catch" if "catch_numbers" in given else "landings"
    catch = given[f"{part}_numbers"]
    missing = np.isnan(catch.values)
    if not missing.any():
        return given, None
    _require_each_age(catch, missing)
    given = _with_means(given, missing, notes)
    weights = given.get(f"{part}_weights") or given.get("catch_weights") or given.get("landings_weights")
    if weights is None:  # combining the catches will say so
        return given, None

    numbers = expected_catches(catch.values, plus_group)
    tonnes = np.nan_to_num(numbers * weights.values)
    estimated, counted = (tonnes * missing).sum(axis=1), (tonnes * ~missing).sum(axis=1)
    share_missing = np.where(missing.all(axis=1), 1.0, ratio(estimated, estimated + counted, 0.0))
    remainder = _expected_tonnes(given, part, counted, missing.sum(axis=1) > 0) - counted
    scaled = (share_missing >= _TOLD_BY_TOTAL) & (remainder >= 0)
    _require_totals(catch, missing & ((share_missing > _NEEDS_TOTAL) & ~scaled)[:, None], part)
    factors = np.where(scaled, ratio(remainder, estimated, 1.0), 1.0)
    numbers = np.where(missing, numbers * factors[:, None], numbers)

    for name, cells in given.items():
        if QUANTITIES[name].kind == "numbers" and cells is not catch:
            has_ratio = ~np.isnan(cells.values).all(axis=0)
            by_ratio = filled_by_ratio(cells.values, numbers)
            given[name] = replace(cells, values=np.where(missing & has_ratio, by_ratio, cells.values))
    given[f"{part}_numbers"] = replace(catch, values=numbers)
    _warn_of_filling(catch, missing, scaled, notes)
    return given, missing


def _require_each_age(catch: Cells, missing: Mask) -> None:
    unknown = missing & missing.all(axis=0)
    if unknown.any():
        raise InputError(
            f"{place(catch, unknown)}: the catch is missing for {describe(catch, unknown)}, so no year is left to fill "
            "it from. Give the numbers, or leave the age out with the setting data.first_age or data.plus_group."
        )


def _with_means(given: dict[str, Cells], missing: Mask, notes: Notes) -> dict[str, Cells]:
    """Fish that were not aged were seldom weighed, so the other tables are interpolated at the `missing` cells."""
    completed = dict(given)
    for name, cells in given.items():
        kind = QUANTITIES[name].kind
        if kind in ("numbers", "totals"):
            continue
        empty = np.isnan(cells.values) | ((cells.values == 0) & (kind == "weights"))
        wanted = empty & missing & ~empty.all(axis=0)
        if not wanted.any():
            continue
        values = cells.values.copy()
        for age in np.flatnonzero(wanted.any(axis=0)):
            known, gaps = ~empty[:, age], wanted[:, age]
            values[gaps, age] = np.interp(cells.years[gaps], cells.years[known], values[known, age])
        completed[name] = replace(cells, values=values)
        interpolated = Message(
            "{file} has no value for {cells}, so each is interpolated between the years around it.",
            file=cells.source,
            cells=describe(cells, wanted),
        )
        notes.assume(interpolated, KEY)
    return completed


def _expected_tonnes(given: dict[str, Cells], part: str, computed: Array, gappy: Mask) -> Array:
    """What numbers times weights should be in each `gappy` year, or NaN.

    That is its total, times the ratio of the two in the nearest full years, so any steady difference carries over.
    """
    expected = np.full(len(computed), np.nan)
    other_part = "landings" if part == "catch" else "catch"
    for name in (f"{part}_totals", f"{other_part}_totals"):
        if name not in given:
            continue
        totals = given[name].values[:, 0]
        for year in np.flatnonzero(gappy & np.isnan(expected) & (totals > 0)).tolist():
            nearest = nearest_years(~gappy & (totals > 0), year, _NEAREST_YEARS)
            if nearest.any():
                expected[year] = totals[year] * np.median(computed[nearest] / totals[nearest])
            elif name == f"{part}_totals":
                expected[year] = totals[year]
    return expected


def _require_totals(catch: Cells, unsized: Mask, part: str) -> None:
    if unsized.any():
        raise InputError(
            f"{place(catch, unsized)}: most of the catch of {spans(catch.years[unsized.any(axis=1)])} is missing, and "
            f"no total above 0 tells its size, so it cannot be filled. Add a table called {part}_totals, or write 0 if "
            "no fish were caught. Or start later with the setting data.years, or use the method sam."
        )


def _warn_of_filling(catch: Cells, missing: Mask, scaled: Mask, notes: Notes) -> None:
    filled = Message(
        "The catch at age is missing for {cells}, and is estimated from the same year classes in nearby years.",
        cells=describe(catch, missing),
    )
    sized = None
    if scaled.any():
        sized = Message("The estimates of {years:spans} are scaled to the reported totals.", years=catch.years[scaled])
    effect = Message("The assessment treats them as data, so it is less certain than it appears.")
    grave = scaled[-_RECENT_YEARS:].any() or missing[-1].any() or missing.mean() > _MOST_FILLED
    plain = assumed_catches(catch.years[missing.any(axis=1)])
    notes.warn(sentences(filled, sized, effect), KEY, severity="high" if grave else "medium", plain=plain)
