"""Abundance indices as other programs keep them, one series at a time, and the fleets that they make."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.caveats import OTHER_SET_UP
from yearclass.inputs.formats.bundle import Part
from yearclass.inputs.formats.free_format import Extent
from yearclass.inputs.records import MAX_FLEETS, Fleet, Follows
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes

Measure: TypeAlias = Literal["numbers", "biomass"]
ALL_YEAR = (0.0, 1.0)


@dataclass(frozen=True)
class Series:
    """One value a year, of the `measure` of the first to the last of `ages`. NaN is missing."""

    name: str
    measure: Measure
    ages: tuple[int, int]
    season: tuple[float, float]
    values: Array
    lines: IntArray

    @property
    def is_one_age(self) -> bool:
        return self.measure == "numbers" and self.ages[0] == self.ages[1]


def tuning_part(all_series: list[Series], extent: Extent, notes: Notes) -> list[Part]:
    """Series of single ages that share a name and a season make one fleet. Their values start in the first year."""
    groups: list[list[Series]] = []
    for series in all_series:
        if not (series.values > 0).any():
            continue
        group = next((group for group in groups if _belongs(series, group)), None)
        if group is None:
            groups.append([series])
        else:
            group.append(series)
        if len(groups) > MAX_FLEETS:
            raise InputError(f"{extent.source} is past the limit of {MAX_FLEETS} fleets. Use fewer indices.")
    fleets = tuple(_fleet(group, _name(group, groups), extent) for group in groups)
    return [Part("tuning", "tuning", fleets, notes)] if fleets else []


def warn_of_selectivity(names: list[str], source: str, notes: Notes) -> None:
    if names:
        message = Message(
            "{file}: the selectivity of {indices:and} is not carried over. Each is taken to count all of its ages "
            "alike.",
            file=source,
            indices=names,
        )
        notes.warn(message, "tuning.exclude_fleets", severity="high", plain=OTHER_SET_UP)


def warn_of_weighting(source: str, notes: Notes) -> None:
    message = Message(
        "{file} gives some index values more weight than others. Those CVs or weights are not carried over.",
        file=source,
    )
    notes.warn(message, severity="low")


def switched_off(names: list[str]) -> list[Message]:
    return [Message("the indices that it switches off ({names:commas})", names=names)] if names else []


def _belongs(series: Series, group: list[Series]) -> bool:
    first = group[0]
    same_survey = (series.name, series.season) == (first.name, first.season)
    return same_survey and series.is_one_age and first.is_one_age and all(series.ages != one.ages for one in group)


def _name(group: list[Series], groups: list[list[Series]]) -> str:
    """A sum of ages says which, if another fleet has its name."""
    series = group[0]
    if series.is_one_age or sum(other[0].name == series.name for other in groups) == 1:
        return series.name
    return f"{series.name} ({series.ages[0]}-{series.ages[1]})"


def _fleet(group: list[Series], name: str, extent: Extent) -> Fleet:
    first = group[0]
    youngest = min(series.ages[0] for series in group)
    oldest = max(series.ages[1] for series in group)
    to_plus_group = extent.plus_group and oldest == int(extent.ages[-1])
    by_age = first.is_one_age and not (to_plus_group and len(group) == 1)
    values = np.full((len(first.values), oldest - youngest + 1 if by_age else 1), np.nan)
    lines = np.zeros(values.shape, dtype=np.int64)
    for series in group:
        values[:, series.ages[0] - youngest] = series.values
        lines[:, series.ages[0] - youngest] = series.lines
    observed = np.flatnonzero(np.isfinite(values).any(axis=1))
    rows = np.arange(observed[0], observed[-1] + 1)
    return Fleet(
        name,
        extent.years[0] + rows,
        np.arange(youngest, oldest + 1) if by_age else None,
        *first.season,
        effort=np.ones(len(rows)),
        catch=values[rows],
        source=extent.source,
        lines=lines[rows],
        plus_group=by_age and to_plus_group,
        follows=None if by_age else Follows(first.measure, (youngest, None if to_plus_group else oldest)),
    )
