"""The years, the plus group and the ages of mean F: as set, or else as the catches suggest."""

import numpy as np

from yearclass.errors import InputError, SettingError, at
from yearclass.inputs.caveats import unused_years
from yearclass.inputs.extent.changing_plus_group import MIN_TRUE_AGES, ends_early, last_given, swollen_years
from yearclass.inputs.records import Cells
from yearclass.messages import Message, named_ages, sentences
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.notes import Notes
from yearclass.settings.types import Auto
from yearclass.wording import named, spans

MIN_YEARS = 3
_SHORTEST_CUT_SERIES = 10  # fewer years than this are not chosen unasked, to avoid a few missing cells
_MOST_GAPS_SHOWN = 5
_FBAR_TAILS = 0.2  # of the catch weight, left out at each end
_MOST_AGES_FOLDED = 0.1  # of the catch numbers, that a plus group chosen for the user may take in


def choose_years(catch: Cells, wanted: tuple[int | None, int | None], notes: Notes, *, fill: bool = False) -> IntArray:
    """Cohort analysis needs every catch, so an open end follows the latest unbroken run of years.

    If the gaps are to be filled, only a younger plus group breaks the run: filling it would count its fish twice.
    """
    with_data = check_wanted_years(catch, wanted)
    gappy = catch.years[np.isnan(catch.values).any(axis=1)]
    if fill:
        before_any_catch = (catch.years < with_data[0]) & (wanted[0] is None)
        gappy = catch.years[before_any_catch | (ends_early(catch) & swollen_years(catch))]
    last = wanted[1] or int(with_data[-1])
    first = wanted[0] or int(max(gappy[gappy < last], default=catch.years[0] - 1)) + 1
    if wanted[0] is None and last - first + 1 < _SHORTEST_CUT_SERIES:
        first = int(with_data[0])
    years = np.arange(first, last + 1)
    _require_every_catch(catch, np.intersect1d(years, gappy))
    if len(years) < MIN_YEARS:
        raise InputError(
            f"{catch.source}: a cohort analysis needs at least {MIN_YEARS} years, and has {len(years)}. Add years "
            "to the files, or widen the setting data.years."
        )
    notes.assume(_coverage(catch, years, gappy), "data.years")
    _warn_of_lost_years(catch, with_data[with_data < first], gappy[gappy < first], first, notes)
    warn_of_later_years(catch, with_data, last, notes)
    return years


def check_wanted_years(catch: Cells, wanted: tuple[int | None, int | None]) -> IntArray:
    """Returns the years that have any catch at age."""
    for year in wanted:
        if year is not None and year not in catch.years:
            raise SettingError(
                "data.years",
                f"names {year}, but {catch.source} covers {spans(catch.years)}. Choose years in that range.",
            )
    with_data = catch.years[~np.isnan(catch.values).all(axis=1)]
    if with_data.size == 0:
        raise InputError(f"{at(catch.source, catch.header_line)}: every catch is missing. Fill in the numbers.")
    return with_data


def _require_every_catch(catch: Cells, gappy: IntArray) -> None:
    rows = np.searchsorted(catch.years, gappy)
    problems = []
    if (short := rows[ends_early(catch)[rows]]).size:
        last = last_given(catch)
        age = catch.ages[last[short].min()]
        problems.append(
            f"{at(catch.source, catch.lines[short[0], last[short[0]]])}: the catch of {spans(catch.years[short])} is "
            f"missing at {named('age', catch.ages[catch.ages > age])}. If the plus group was younger then, or no older "
            f"fish were caught, set data.plus_group to {age}. If not, give the numbers, estimate them with "
            "data.missing_catches: fill, or leave the years out with the setting data.years."
        )
    for row in np.setdiff1d(rows, short)[-_MOST_GAPS_SHOWN:]:
        missing = np.isnan(catch.values[row])
        problem = (
            f"{at(catch.source, catch.lines[row][missing][0])}: the catch of {catch.years[row]} is missing at "
            f"{named('age', catch.ages[missing])}. Give the numbers, write 0 if no fish were caught, or leave the year "
            "out with the setting data.years. The setting data.missing_catches: fill estimates them."
        )
        if age_with_catches := _first_full_age(catch, rows):
            problem += f" Or set data.first_age to {age_with_catches}."
        problems.append(problem)
    if problems:
        raise InputError(*problems)


def _first_full_age(catch: Cells, rows: IntArray) -> int | None:
    """The age to start from, if the gaps of these `rows` are all at the youngest ages."""
    has_gaps = np.isnan(catch.values[rows]).sum(axis=0) > 0
    count = int(has_gaps.sum())
    only_youngest = has_gaps[:count].all() and count < len(catch.ages) - MIN_TRUE_AGES
    return int(catch.ages[count]) if only_youngest else None


def _warn_of_lost_years(catch: Cells, lost: IntArray, gaps: IntArray, first: int, notes: Notes) -> None:
    """Also if the settings start just after a gap, since `init` writes that year into them."""
    if lost.size == 0 or first - 1 not in gaps:
        return
    gaps = gaps[gaps >= lost[0]]
    rows = np.searchsorted(catch.years, gaps)
    cause = Message(
        "The assessment leaves out {years:spans}, since {file} has gaps in {gaps:spans}. The reference points then "
        "rest on fewer years, which can move the advice.",
        years=np.arange(lost[0], first),
        file=catch.source,
        gaps=gaps,
    )
    if ends_early(catch)[rows].all():
        remedy = Message(
            "If the plus group was younger then, set data.plus_group to {age} and start data.years in {year}.",
            age=int(catch.ages[last_given(catch)[rows].min()]),
            year=int(lost[0]),
        )
    else:
        remedy = Message(
            "To keep them, start data.years in {year}, and set data.missing_catches to fill or use the method sam.",
            year=int(lost[0]),
        )
    age = _first_full_age(catch, rows)
    later_age = None if age is None else Message("Setting data.first_age to {age} would also avoid the gaps.", age=age)
    notes.warn(sentences(cause, remedy, later_age), "data.years")


def _coverage(catch: Cells, years: IntArray, gappy: IntArray) -> Message:
    covered = Message("The assessment covers {years:spans}.", years=years)
    earlier = catch.years[catch.years < years[0]]
    if earlier.size == 0:
        return covered
    gaps = np.intersect1d(earlier, gappy)
    if gaps.size:
        left_out = Message(
            "It leaves out {years:spans}: catch numbers are missing in {gaps:spans}.", years=earlier, gaps=gaps
        )
    else:
        left_out = Message("It leaves out {years:spans}.", years=earlier)
    return sentences(covered, left_out)


def warn_of_later_years(catch: Cells, with_data: IntArray, last: int, notes: Notes) -> None:
    left_out = with_data[with_data > last]
    if left_out.size:
        notes.warn(
            Message("The catches of {years:spans} are in {file}, but are left out.", years=left_out, file=catch.source),
            "data.years",
            plain=unused_years(last),
        )
    blank = catch.years[catch.years > with_data[-1]]
    if blank.size:
        notes.warn(
            Message(
                "{file} has no catches for {years:spans}, so the data end in {last}.",
                file=catch.source,
                years=blank,
                last=last,
            ),
            plain=unused_years(last),
        )


def choose_plus_group(
    catch: Array, years: IntArray, ages: IntArray, wanted: int | Auto | None, marked: bool, notes: Notes
) -> int | None:
    """`marked` says that the catch file labels its last age as a plus group."""
    youngest = int(ages[0]) + MIN_TRUE_AGES
    ages_needed = MIN_TRUE_AGES if wanted is None else MIN_TRUE_AGES + 1
    if len(ages) < ages_needed:
        raise InputError(
            f"The catch numbers cover only {named('age', ages)}. A cohort analysis needs {MIN_TRUE_AGES} ages "
            "besides the plus group: add ages, or set data.plus_group to null."
        )
    if wanted is None:
        if marked:
            raise SettingError(
                "data.plus_group", f"is null, but the catches mark age {ages[-1]}+ as one. Set it to {ages[-1]}."
            )
        notes.assume(
            Message("There is no plus group: no fish is counted after age {age}.", age=ages[-1]), "data.plus_group"
        )
        return None
    plus = _default_plus_group(catch, ages) if wanted == "auto" else wanted
    if not youngest <= plus <= ages[-1]:
        raise SettingError(
            "data.plus_group",
            f"is {plus}, but the catches cover {named('age', ages)}. Choose an age from {youngest} to {ages[-1]}.",
        )
    notes.assume(_plus_group_note(catch, years, ages, plus, marked), "data.plus_group")
    return plus


def _plus_group_note(catch: Array, years: IntArray, ages: IntArray, plus: int, marked: bool) -> Message:
    if plus == ages[-1] and marked:
        return Message("Age {age}, the oldest in the files, is marked there as a plus group.", age=plus)
    if plus == ages[-1]:
        return Message("Age {age}, the oldest in the files, is taken to be a plus group.", age=plus)
    summed = Message(
        "Ages {ages:spans} are summed into a plus group, with means weighted by catch numbers.", ages=ages[ages >= plus]
    )
    zero = (catch == 0) & (ages >= plus)
    if not zero.any():
        return summed
    zeros = Message(
        "The files have zero catches at {ages} in {years:spans}.",
        ages=named_ages(ages[zero.any(axis=0)]),
        years=years[zero.any(axis=1)],
    )
    return sentences(summed, zeros)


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
        Message(
            "Mean F is taken over {ages}, with {share:percent}% of the catch weight in an average year.",
            ages=named_ages(ages[inside]),
            share=shares[inside].sum(),
        ),
        "fbar_ages",
    )
    return first, last
