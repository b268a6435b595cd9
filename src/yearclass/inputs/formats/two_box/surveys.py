"""The indices of a VPA-2BOX data file."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.bundle import Part
from yearclass.inputs.formats.free_format import Extent, Line, whole
from yearclass.inputs.formats.indices import (
    ALL_YEAR,
    Measure,
    Series,
    tuning_part,
    warn_of_selectivity,
    warn_of_weighting,
)
from yearclass.inputs.formats.two_box.layout import Contents, leading, quoted, warn_of_other_years
from yearclass.inputs.records import MAX_AGE, MAX_COLUMNS
from yearclass.notes import Notes

_COLUMNS = 7  # index, distribution, unit, selectivity, month, first age, last age
_FIXED = 1  # the other kinds of selectivity come from partial catches


@dataclass(frozen=True)
class _Specification:
    name: str
    used: bool
    line: Line


def survey_parts(contents: Contents, extent: Extent) -> tuple[list[Part], list[str]]:
    """Also names the indices that are switched off."""
    notes = Notes()
    specifications = _specifications(contents)
    used = {number: _series(one, extent) for number, one in specifications.items() if one.used}
    cvs = _fill(used, specifications, contents, notes)
    if len(cvs) > 1:
        warn_of_weighting(extent.source, notes)
    uneven = [
        series.name
        for number, series in used.items()
        if series.ages[0] < series.ages[1] and not _counts_ages_alike(specifications[number], series, contents)
    ]
    warn_of_selectivity(uneven, extent.source, notes)
    left_out = [one.name for one in specifications.values() if not one.used]
    return tuning_part(_with_shared_names(list(used.values())), extent, notes), left_out


def _specifications(contents: Contents) -> dict[int, _Specification]:
    specifications: dict[int, _Specification] = {}
    for line in contents.specifications:
        place = at(contents.source, line.number)
        values = leading(line, _COLUMNS, "an index's specification", contents.source)
        number = whole(values[0], range(1, MAX_COLUMNS + 1), "the index's number", place)
        if number in specifications:
            raise InputError(f"{place}: index {number} is on line {specifications[number].line.number} too. Keep one.")
        name = quoted(" ".join(line.words[_COLUMNS:])) or f"Index {number}"
        specifications[number] = _Specification(name, values[1] != 0 and number <= contents.n_indices, line)
    return specifications


def _series(specification: _Specification, extent: Extent) -> Series:
    """As yet without values."""
    place = at(extent.source, specification.line.number)
    _, _, unit, _, months, first_age, last_age = specification.line.values[:_COLUMNS]
    measure: Measure = "numbers" if whole(unit, range(1, 3), "the index's unit", place) == 1 else "biomass"
    youngest, oldest = int(extent.ages[0]), int(extent.ages[-1])
    first = whole(first_age, range(youngest, oldest + 1), "the index's first age", place)
    last = min(whole(last_age, range(first, MAX_AGE + 1), "the index's last age", place), oldest)
    if months != -1 and not 0 <= months <= 12:
        raise InputError(f"{place}: the index's timing is {months:g}. Give 0 to 12 months, or -1 for the whole year.")
    season = ALL_YEAR if months == -1 else (months / 12, months / 12)
    values = np.full(len(extent.years), np.nan)
    return Series(specification.name, measure, (first, last), season, values, np.zeros(len(values), dtype=np.int64))


def _fill(
    used: dict[int, Series], specifications: dict[int, _Specification], contents: Contents, notes: Notes
) -> set[float]:
    """Puts each value in its series, and returns their CVs."""
    cvs = set()
    outside = []
    for line in contents.index_values:
        place = at(contents.source, line.number)
        number, written, value, cv = leading(line, 4, "the index, the year, the value and its CV", contents.source)
        if number not in specifications:
            raise InputError(f"{place}: index {number:g} has no specification. Add one, or correct the number.")
        series = used.get(int(number))
        if series is None or value < 0:
            continue
        if len(line.values) > 4:
            raise InputError(f"{place}: this row has more than an index, a year, a value and a CV. Remove the surplus.")
        year = whole(written, range(10_000), "the year", place)
        if year not in contents.years:
            outside.append(year)
            continue
        position = year - contents.years[0]
        if series.lines[position]:
            raise InputError(
                f"{place}: {year} of {series.name} is on line {series.lines[position]} too. Correct the year of one."
            )
        series.values[position], series.lines[position] = value, line.number
        cvs.add(cv)
    warn_of_other_years(outside, contents.source, notes)
    return cvs


def _counts_ages_alike(specification: _Specification, series: Series, contents: Contents) -> bool:
    number, _, _, kind = specification.line.values[:4]
    first, last = (2 + age - int(contents.ages[0]) for age in series.ages)  # after the index and the year
    rows = [line.values[first : last + 1] for line in contents.selectivities if line.values[:1] == [number]]
    return kind == _FIXED and len({value for row in rows for value in row}) <= 1


def _with_shared_names(all_series: list[Series]) -> list[Series]:
    """`Survey age 1` and `Survey age 2` are one survey, if those are the ages that they count."""
    surveys = []
    for series in all_series:
        survey = re.sub(rf"(?i)[ _-]*(age)?[ _-]*(?<![0-9]){series.ages[0]}\+?$", "", series.name[:100])
        surveys.append((survey, series.season) if series.is_one_age and survey else None)
    counts = Counter(surveys)
    return [
        replace(series, name=survey[0]) if survey and counts[survey] > 1 else series
        for series, survey in zip(all_series, surveys, strict=True)
    ]
