"""The years, the plus group and the ages of mean F: as set, or else as the catches suggest."""

import numpy as np

from yearclass.errors import InputError, SettingError, at
from yearclass.inputs.records import Cells
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.notes import Notes
from yearclass.settings.types import Auto
from yearclass.wording import named, percent, spans

MIN_YEARS = 3
MIN_TRUE_AGES = 2
_SHORTEST_CUT_SERIES = 10  # fewer years than this are not chosen unasked, to avoid a few missing cells
_FBAR_TAILS = 0.2  # of the catch weight, left out at each end
_MOST_AGES_FOLDED = 0.1  # of the catch numbers, that a plus group chosen for the user may take in


def choose_years(catch: Cells, wanted: tuple[int | None, int | None], notes: Notes) -> IntArray:
    """Cohort analysis needs every catch, so an open end follows the latest unbroken run of years."""
    for year in wanted:
        if year is not None and year not in catch.years:
            raise SettingError(
                "data.years",
                f"names {year}, but {catch.source} covers {spans(catch.years)}. Choose years in that range.",
            )
    missing = np.isnan(catch.values)
    empty = catch.years[missing.all(axis=1)]
    gappy = catch.years[missing.any(axis=1)]
    with_data = np.setdiff1d(catch.years, empty)
    if with_data.size == 0:
        raise InputError(f"{at(catch.source, catch.header_line)}: every catch is missing. Fill in the numbers.")
    last = wanted[1] or int(with_data[-1])
    first = wanted[0] or int(max(gappy[gappy < last], default=catch.years[0] - 1)) + 1
    if wanted[0] is None and last - first + 1 < _SHORTEST_CUT_SERIES:
        first = int(with_data[0])
    years = np.arange(first, last + 1)
    if broken := np.intersect1d(years, gappy).tolist():
        rows = np.searchsorted(catch.years, broken[-5:])
        raise InputError(
            *(
                f"{at(catch.source, catch.lines[row][missing[row]][0])}: the catch of {catch.years[row]} is missing at "
                f"{named('age', catch.ages[missing[row]])}. Give the numbers, write 0 if no fish were caught, or "
                "leave the year out with the setting data.years."
                for row in rows
            )
        )
    if len(years) < MIN_YEARS:
        raise InputError(
            f"{catch.source}: a cohort analysis needs at least {MIN_YEARS} years, and has {len(years)}. Add years "
            "to the files, or widen the setting data.years."
        )

    text = f"The assessment covers {spans(years)}."
    if (earlier := catch.years[catch.years < first]).size:
        gaps = np.intersect1d(earlier, gappy)
        reason = f": catch numbers are missing in {spans(gaps)}" if gaps.size else ""
        text += f" It leaves out {spans(earlier)}{reason}."
    notes.assume(text, "data.years")
    if (newer := with_data[with_data > last]).size:
        notes.warn(f"The catches of {spans(newer)} are in {catch.source}, but are left out.", "data.years")
    if (blank := empty[empty > with_data[-1]]).size:
        notes.warn(f"{catch.source} has no catches for {spans(blank)}, so the data end in {last}.")
    return years


def choose_plus_group(
    catch: Array, years: IntArray, ages: IntArray, wanted: int | Auto | None, marked: bool, notes: Notes
) -> int | None:
    """`marked` says that the catch file labels its last age as a plus group."""
    youngest = int(ages[0]) + MIN_TRUE_AGES
    if ages[-1] < youngest - (wanted is None):
        raise InputError(
            f"The catch numbers cover only {named('age', ages)}. A cohort analysis needs {MIN_TRUE_AGES} ages "
            "besides the plus group: add ages, or set data.plus_group to null."
        )
    if wanted is None:
        if marked:
            raise SettingError(
                "data.plus_group", f"is null, but the catches mark age {ages[-1]}+ as one. Set it to {ages[-1]}."
            )
        notes.assume(f"There is no plus group: no fish is counted after age {ages[-1]}.", "data.plus_group")
        return None
    plus = _default_plus_group(catch, ages) if wanted == "auto" else wanted
    if not youngest <= plus <= ages[-1]:
        raise SettingError(
            "data.plus_group",
            f"is {plus}, but the catches cover {named('age', ages)}. Choose an age from {youngest} to {ages[-1]}.",
        )
    if plus == ages[-1]:
        verb = "is marked there as" if marked else "is taken to be"
        notes.assume(f"Age {plus}, the oldest in the files, {verb} a plus group.", "data.plus_group")
    else:
        zero = (catch == 0) & (ages >= plus)
        notes.assume(
            f"Ages {plus}-{ages[-1]} are summed into a plus group, with means weighted by catch numbers."
            + (
                f" The files have zero catches at {named('age', ages[zero.any(axis=0)])} in "
                f"{spans(years[zero.any(axis=1)])}."
                if zero.any()
                else ""
            ),
            "data.plus_group",
        )
    return plus


def _default_plus_group(catch: Array, ages: IntArray) -> int:
    """Zero catches at the oldest ages spoil convergence, so Mesnil advises starting from a younger age."""
    fished = catch[catch.sum(axis=1) > 0]
    for position in range(len(ages) - 1, MIN_TRUE_AGES - 1, -1):
        if position < len(ages) - 1 and fished[:, position:].sum() > _MOST_AGES_FOLDED * fished.sum():
            break
        if (fished[:, position - 1] > 0).all() and (fished[:, position:].sum(axis=1) > 0).all():
            return int(ages[position])
    return int(ages[-1])


def choose_fbar_ages(
    yields: Array, ages: IntArray, true_ages: IntArray, wanted: tuple[int, int] | Auto, notes: Notes
) -> tuple[int, int]:
    """`yields` is the catch in weight, `(year, age)`."""
    shares = ratio(yields, yields.sum(axis=1, keepdims=True), 0.0).sum(axis=0)
    shares = shares / shares.sum()
    if wanted == "auto":
        positions = np.searchsorted(np.cumsum(shares), [_FBAR_TAILS, 1 - _FBAR_TAILS])
        first, last = (int(min(ages[position], true_ages[-1])) for position in positions)
    else:
        first, last = wanted
    if first < ages[0] or last > ages[-1]:
        raise SettingError(
            "fbar_ages", f"is {first} to {last}, but the assessment has {named('age', ages)}. Choose among those."
        )
    inside = (ages >= first) & (ages <= last)
    notes.assume(
        f"Mean F is taken over {named('age', ages[inside])}, with {percent(shares[inside].sum())}% of the catch "
        "weight in an average year.",
        "fbar_ages",
    )
    return first, last
