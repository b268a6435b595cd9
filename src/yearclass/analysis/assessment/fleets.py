"""Chooses the tuning fleets, lays their indices on the stock's years and ages, and names what is left out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from yearclass.analysis.assessment.case import Case, Label
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet, relabel
from yearclass.inputs.stock import Stock
from yearclass.labels import MEASURES
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import Season
from yearclass.models.tuning.indices import (
    Index,
    Observations,
    catch_rate_in_weight,
    exploitable_biomass,
    spawners,
    total_biomass,
)
from yearclass.notes import Notes
from yearclass.wording import counted, listed, named

_LONGEST_SURVEY = 0.5  # of the fishing season


def all_fleets(stock: Stock) -> list[Fleet]:
    """The tuning fleets, then the gears that are not among them."""
    names = {fleet.name for fleet in stock.fleets}
    return [*stock.fleets, *(gear for gear in stock.gears if gear.name not in names)]


def is_commercial(stock: Stock, fleet: Fleet) -> bool:
    """A survey may record its effort too, but lasts only a small part of the fishing season."""
    fishing = Season(stock.biology.season_start[-1, 0], stock.biology.season_end[-1, 0])
    through_season = fishing.overlap(Season(fleet.start, fleet.end))[1] > _LONGEST_SURVEY
    return bool(fleet.has_effort and through_season) or re.search("[cl]pue", fleet.name, re.IGNORECASE) is not None


def check_names(names: Iterable[str], known: Sequence[Fleet], setting: str, kind: str = "fleet") -> None:
    own = [fleet.name for fleet in known]
    if unknown := [name for name in names if name not in own]:
        others = f"The {kind}s are: {'; '.join(own)}." if own else "The stock has none."
        raise SettingError(setting, f"names {listed(unknown)}, but there is no such {kind}. {others}")


def check_fleet_settings(case: Case, notes: Notes) -> None:
    stock, tuning = case.stock, case.tuning
    check_names(tuning.exclude_fleets, all_fleets(stock), "tuning.exclude_fleets")
    check_names(tuning.effort.fleets, all_fleets(stock), "tuning.effort.fleets")
    check_names(tuning.cpue.fleets, stock.fleets, "tuning.cpue.fleets")
    check_names(tuning.survey.fleets, stock.fleets, "tuning.survey.fleets")
    without_ages = [fleet for fleet in stock.fleets if fleet.ages is None]
    check_names(tuning.biomass_indices, without_ages, "tuning.biomass_indices", "biomass series")
    if tuning.exclude_fleets:
        notes.assume(f"The tuning leaves out {listed(tuning.exclude_fleets)}.", "tuning.exclude_fleets")


def included(case: Case, fleets: Iterable[Fleet]) -> list[Fleet]:
    return [fleet for fleet in fleets if fleet.name not in case.tuning.exclude_fleets]


def note_passed_over(case: Case, chosen: Sequence[Fleet], notes: Notes, setting: str = "tuning.method") -> None:
    names = {fleet.name for fleet in chosen}
    if others := [fleet.name for fleet in included(case, case.stock.fleets) if fleet.name not in names]:
        notes.assume(f"The method {case.tuning.method} does not use {listed(others)}.", setting)


def effort_by_year(stock: Stock, fleet: Fleet) -> Array:
    return relabel(fleet.effort[:, None], (fleet.years, None), (stock.years, stock.ages[:1]), np.nan)[:, 0]


def on_stock(stock: Stock, fleet: Fleet, values: Array, ages: IntArray) -> Array:
    """One of a fleet's `(year, age)` matrices, on the stock's years. Without ages, its column is repeated."""
    return relabel(values, (fleet.years, fleet.ages), (stock.years, ages), np.nan)


@dataclass
class Series:
    """Indices for the models, each with its label. `sources` names their fleet numbers."""

    case: Case
    notes: Notes
    indices: list[Index] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    sources: dict[int, str] = field(default_factory=dict)
    _outside: list[str] = field(default_factory=list)

    def add_at_age(self, fleet: Fleet, *, pre_recruits: bool = False) -> None:
        """A pre-recruit index is moved on to the year in which its fish reach the first age of the catches."""
        assert fleet.ages is not None
        stock, number = self.case.stock, self._number(fleet)
        used = fleet.ages[np.isin(fleet.ages, stock.true_ages) | (pre_recruits & (fleet.ages < stock.ages[0]))]
        for age, values in zip(used.tolist(), on_stock(stock, fleet, fleet.index, used).T, strict=True):
            if (lead := int(stock.ages[0]) - age) > 0:
                if (late := stock.years[-lead:][values[-lead:] > 0]).size:
                    self._outside.append(
                        f"{fleet.name}, age {age} in {named('year', late)}, which have not yet recruited"
                    )
                moved = np.concatenate([np.full(lead, np.nan), values])[: len(values)]
                self._add(Index(moved, 0, fleet=number), Label(fleet.name, "recruitment", age, lead))
            else:
                index = Index(values, stock.position(age), Season(fleet.start, fleet.end), number)
                self._add(index, Label(fleet.name, "numbers", age))
        self._note_other_ages(fleet, used)

    def add_in_weight(self, fleet: Fleet) -> None:
        assert fleet.ages is not None
        stock = self.case.stock
        # A fleet's oldest age matches the stock's plus group only with all its older ages added.
        used = np.intersect1d(fleet.ages, stock.true_ages)
        at_age = np.where(np.isin(stock.ages, used), on_stock(stock, fleet, fleet.index, stock.ages), np.nan)
        season, number = Season(fleet.start, fleet.end), self._number(fleet)
        index = catch_rate_in_weight(self.case.fishery, at_age, _catch_weights(stock), season, number)
        self._add(index, Label(fleet.name, "selected"))
        self._note_other_ages(fleet, used)

    def add_biomass(self, fleet: Fleet) -> None:
        case = self.case
        stock = self.case.stock
        season = Season(fleet.start, fleet.end)
        given = case.tuning.biomass_indices.get(fleet.name)
        kind = given or ("exploitable" if is_commercial(stock, fleet) else "ssb")
        (self.notes.assume if given else self.notes.warn)(
            f"{fleet.name} has no ages, and is taken to follow {MEASURES[kind]}.", "tuning.biomass_indices"
        )
        measure = {
            "ssb": spawners(stock.biology),
            "tsb": total_biomass(case.fishery, stock.biology.stock_weights, season),
            "exploitable": exploitable_biomass(case.fishery, _catch_weights(stock), season, stock.fbar_positions),
        }[kind]
        values = on_stock(stock, fleet, fleet.index, stock.ages[:1])[:, 0]
        if kind == "exploitable":  # a year without fishing has none
            values = np.where(stock.catch_numbers[:, stock.fbar_positions].any(axis=1), values, np.nan)
        self._add(Index(values, None, season, self._number(fleet), measure), Label(fleet.name, kind))

    def used(self, seen: Observations, why_thin: str) -> tuple[tuple[str, ...], tuple[Label, ...]]:
        """The fleets and series that a fit used. All else is noted; `why_thin` tells what a series needs."""
        notes = self.notes
        labels = tuple(self.labels[position] for position in seen.kept)
        fleets = tuple(dict.fromkeys(label.fleet for label in labels))
        if self._outside:
            notes.assume(f"Index values outside the true ages of the catches are not used: {'; '.join(self._outside)}.")
        zeros = dict.fromkeys(self.sources.values(), 0)
        for index, label in zip(self.indices, self.labels, strict=True):
            zeros[label.fleet] += int((index.values == 0).sum())
        if total := sum(zeros.values()):
            each = listed(f"{count} in {name}" for name, count in zeros.items() if count)
            notes.assume(f"An index of zero has no logarithm, so {counted(total, 'value')} had to be left out: {each}.")
        if thin := [
            label
            for index, label in zip(self.indices, self.labels, strict=True)
            if label.fleet in fleets and label not in labels and (index.values > 0).any()
        ]:
            notes.assume(f"A series needs {why_thin}, so these are not used: {which(thin)}.")
        if unused := [name for name in self.sources.values() if name not in fleets]:
            notes.warn(f"A fleet needs {why_thin}, so these are not used: {'; '.join(unused)}.")
        return fleets, labels

    def _number(self, fleet: Fleet) -> int:
        self.sources[len(self.sources)] = fleet.name
        return len(self.sources) - 1

    def _add(self, index: Index, label: Label) -> None:
        self.indices.append(index)
        self.labels.append(label)

    def _note_other_ages(self, fleet: Fleet, used: IntArray) -> None:
        if fleet.ages is not None and (ages := np.setdiff1d(fleet.ages, used)).size:
            self._outside.append(f"{fleet.name}, {named('age', ages)}")


def _catch_weights(stock: Stock) -> Array:
    """The stock's weight stands in where an age was not caught."""
    return np.where(stock.catch_numbers > 0, stock.biology.catch_weights, stock.biology.stock_weights)


def which(labels: Iterable[Label]) -> str:
    """Series in words: `BTS, ages 1-2; Egg survey`."""
    ages: dict[str, list[int]] = {}
    for label in labels:
        ages.setdefault(label.fleet, []).extend([] if label.age is None else [label.age])
    return "; ".join(f"{fleet}, {named('age', own)}" if own else fleet for fleet, own in ages.items())
