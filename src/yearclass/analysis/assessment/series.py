"""Turns fleets into the indices that the models fit, and names what is left out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np

from yearclass.analysis.assessment.case import Case, Label
from yearclass.analysis.assessment.fleets import on_stock
from yearclass.analysis.assessment.measures import catch_weights, followed_by
from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.records import Fleet, relabel
from yearclass.messages import Message, in_context, joined, named_ages, plural
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.dynamics import Season
from yearclass.models.tuning.indices import Index, Observations, catch_rate_in_weight
from yearclass.notes import Notes


class Series:
    """A method adds its fleets, fits `indices`, and then calls `used`.

    Each index has its label, and `sources` names their fleet numbers. With `interim_year`, which is for ADAPT, the
    indices run one year past the catches.
    """

    def __init__(self, case: Case, notes: Notes, *, interim_year: bool = False) -> None:
        self.interim_year = interim_year
        self.years = case.stock.years[0] + np.arange(len(case.stock.years) + interim_year)
        self.case = case
        self.notes = notes
        self.indices: list[Index] = []
        self.labels: list[Label] = []
        self.sources: dict[int, str] = {}
        self._outside_ages: list[Message] = []

    def add_at_age(self, fleet: Fleet, *, pre_recruits: bool = False) -> None:
        """One index for each true age, and with `pre_recruits` for each younger age too."""
        assert fleet.ages is not None
        stock, number = self.case.stock, self._number(fleet)
        usable = (fleet.ages >= stock.ages[0]) & (fleet.ages <= stock.true_ages[-1])
        if pre_recruits:
            usable |= fleet.ages < stock.ages[0]
        ages = fleet.ages[usable]
        season = Season(fleet.start, fleet.end)
        for age, values in zip(ages.tolist(), self._by_year(fleet, ages).T, strict=True):
            if age < stock.ages[0]:
                self._add_pre_recruits(fleet, number, age, values)
            else:
                index = Index(values, stock.position(age), season, number)
                self._add(index, Label(fleet.name, "numbers", age))
        self._set_aside_other_ages(fleet, ages)

    def add_in_weight(self, fleet: Fleet) -> None:
        """One index, of the catch rate at age summed in weight."""
        assert fleet.ages is not None
        stock = self.case.stock
        # A fleet's oldest age matches the stock's plus group only with all its older ages added.
        ages = np.intersect1d(fleet.ages, stock.true_ages)
        at_age = np.where(np.isin(stock.ages, ages), on_stock(stock, fleet, fleet.index, stock.ages), np.nan)
        season = Season(fleet.start, fleet.end)
        index = catch_rate_in_weight(self.case.fishery, at_age, catch_weights(stock), season, self._number(fleet))
        self._add(index, Label(fleet.name, "selected"))
        self._set_aside_other_ages(fleet, ages)

    def add_biomass(self, fleet: Fleet) -> None:
        """One index, for a fleet without ages."""
        stock = self.case.stock
        followed = followed_by(self.case, fleet, self.notes, interim_year=self.interim_year)
        values = self._by_year(fleet, stock.ages[:1])[:, 0]
        values[~(followed.weights > 0).any(axis=1)] = np.nan
        if followed.name == "exploitable":  # a year without fishing has none
            values[np.flatnonzero(~stock.catch_numbers[:, stock.fbar_positions].any(axis=1))] = np.nan
        if self.interim_year and followed.weights[-1, 0] > 0:  # it counts that year's recruits, which are unknown
            values[-1] = np.nan
        index = Index(values, None, Season(fleet.start, fleet.end), self._number(fleet), followed.measure)
        self._add(index, Label(fleet.name, followed.name))

    def used(self, observations: Observations, needs: Message) -> tuple[tuple[str, ...], tuple[Label, ...]]:
        """The fleets and series that a fit used. All else is noted, with what a series `needs`."""
        labels = tuple(self.labels[position] for position in observations.kept)
        fleets = tuple(dict.fromkeys(label.fleet for label in labels))
        self._note_outside_ages()
        self._note_zeros()
        self._note_short_series(fleets, set(labels), needs)
        if unused := [name for name in self.sources.values() if name not in fleets]:
            self.notes.warn(
                Message(
                    "A fleet needs {needs}, so these are not used: {fleets:semicolons}.", needs=needs, fleets=unused
                ),
                plain=UNUSED_INDEX,
            )
        return fleets, labels

    def _by_year(self, fleet: Fleet, ages: IntArray) -> Array:
        return relabel(fleet.index, (fleet.years, fleet.ages), (self.years, ages), np.nan)

    def _number(self, fleet: Fleet) -> int:
        number = len(self.sources)
        self.sources[number] = fleet.name
        return number

    def _add(self, index: Index, label: Label) -> None:
        self.indices.append(index)
        self.labels.append(label)

    def _add_pre_recruits(self, fleet: Fleet, number: int, age: int, values: Array) -> None:
        """The index is moved on to the year in which its fish reach the first age of the catches."""
        stock = self.case.stock
        lead = int(stock.ages[0]) - age
        moved = np.concatenate([np.full(lead, np.nan), values])[: len(values)]
        self._add(Index(moved, 0, fleet=number), Label(fleet.name, "recruitment", age, lead))
        too_late = self.years[(self.years + lead > stock.years[-1]) & (values > 0)]
        if too_late.size:
            self._outside_ages.append(
                plural(
                    "{fleet}, age {age} in year {years:spans}, which have not yet recruited",
                    "{fleet}, age {age} in years {years:spans}, which have not yet recruited",
                    count=too_late.size,
                    fleet=fleet.name,
                    age=age,
                    years=too_late,
                )
            )

    def _set_aside_other_ages(self, fleet: Fleet, used_ages: IntArray) -> None:
        assert fleet.ages is not None
        if other_ages := sorted(set(fleet.ages.tolist()) - set(used_ages.tolist())):
            self._outside_ages.append(_fleet_at_ages(fleet.name, other_ages))

    def _note_outside_ages(self) -> None:
        if self._outside_ages:
            self.notes.assume(
                Message(
                    "Index values outside the true ages of the catches are not used: {series:semicolons}.",
                    series=self._outside_ages,
                )
            )

    def _note_zeros(self) -> None:
        zeros: Counter[str] = Counter()
        for index, label in zip(self.indices, self.labels, strict=True):
            zeros[label.fleet] += int(np.count_nonzero(index.values == 0))
        if zeros.total() == 0:
            return
        by_fleet = [Message("{zeros} in {fleet}", zeros=count, fleet=fleet) for fleet, count in zeros.items() if count]
        self.notes.assume(
            plural(
                "An index of zero has no logarithm, so {count} value had to be left out: {by_fleet:and}.",
                "An index of zero has no logarithm, so {count} values had to be left out: {by_fleet:and}.",
                count=zeros.total(),
                by_fleet=by_fleet,
            )
        )

    def _note_short_series(self, used_fleets: tuple[str, ...], used_labels: set[Label], needs: Message) -> None:
        """Those of fleets that have other series in the fit."""
        short = []
        for index, label in zip(self.indices, self.labels, strict=True):
            if label.fleet in used_fleets and label not in used_labels and (index.values > 0).any():
                short.append(label)
        if short:
            self.notes.assume(
                Message(
                    "A series needs {needs}, so these are not used: {series}.", needs=needs, series=named_series(short)
                )
            )


def named_series(labels: Sequence[Label], chosen: Mask | None = None) -> Message:
    """All the series, or those that are `chosen`, in words: `BTS, ages 1-2; Egg survey`."""
    ages_by_fleet: dict[str, list[int]] = {}
    for label in labels if chosen is None else compress(labels, chosen):
        ages = ages_by_fleet.setdefault(label.fleet, [])
        if label.age is not None:
            ages.append(label.age)
    return joined([_fleet_at_ages(fleet, ages) if ages else fleet for fleet, ages in ages_by_fleet.items()])


def _fleet_at_ages(fleet: str, ages: Iterable[int]) -> Message:
    return in_context("a series", "{fleet}, {ages}", fleet=fleet, ages=named_ages(ages))
