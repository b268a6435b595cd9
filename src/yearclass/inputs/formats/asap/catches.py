"""The fleets of an ASAP file as one catch at age.

ASAP fits each fleet's total weight, and takes its ages only as proportions. So they may be in any unit, and a year may
have a total without them.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import DOUBTFUL_UNIT
from yearclass.inputs.formats.asap.layout import Contents, Removals
from yearclass.inputs.formats.bundle import Part
from yearclass.inputs.formats.free_format import Block, Extent
from yearclass.inputs.records import Fleet
from yearclass.messages import Message
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.notes import Notes

_FURTHEST_FROM_TOTAL = 2.0  # a factor, past which a year's ages are not counts of the whole catch
_MOST_UNAGED = 0.25  # of a year's weight, that may take the ages of the rest


@dataclass
class _Counted:
    """`numbers` times `weights` are in the unit of the `totals`."""

    removals: Removals
    numbers: Array
    weights: Array
    totals: Array

    @property
    def aged(self) -> Mask:
        return np.asarray((self.numbers > 0).any(axis=1))


def catch_parts(contents: Contents, notes: Notes) -> list[Part]:
    """`notes` go with the numbers. ASAP's catch is the landings, if it has discards too."""
    extent = contents.extent
    landed = [_counted(removals, extent, notes) for removals in contents.catches if _has_fish(removals)]
    discarded = [_counted(removals, extent, notes) for removals in contents.discards if _has_fish(removals)]
    if not any(one.aged.any() for one in landed):
        raise InputError(
            f"{at(extent.source, contents.catches[0].at_age.lines[0, 0])}: no fleet has a catch at age, which "
            "yearclass needs. Add the numbers at age before each year's total."
        )
    _fill_unaged(landed + discarded, extent, notes)
    _note_releases(contents, notes)
    _note_unsampled(contents, notes)
    if discarded:
        parts = _summed("landings", landed, extent, notes) + _summed("discards", discarded, extent, Notes())
    else:
        parts = _summed("catch", landed, extent, notes)
    gears = _gears(landed + discarded, extent)
    if len(gears) > 1:
        message = Message(
            "The catch is the sum of {gears:and}, and its mean weights are theirs, weighted by their numbers.",
            gears=[gear.name for gear in gears],
        )
        notes.assume(message)
        parts.append(Part("gear_catch", "gear_catch", gears))
    return parts


def _has_fish(removals: Removals) -> bool:
    return bool((removals.at_age.values > 0).any() or (removals.totals.values > 0).any())


def _counted(removals: Removals, extent: Extent, notes: Notes) -> _Counted:
    numbers, weights, totals = removals.at_age.known, removals.weights.known, removals.totals.known[:, 0]
    products = np.nansum(numbers * weights, axis=1)
    comparable = (products > 0) & (totals > 0)
    if not comparable.any():
        return _Counted(removals, numbers, weights, totals)
    raising = ratio(totals, products)
    unit = 1000.0 ** np.round(np.log10(np.median(raising[comparable])) / 3)
    far_off = comparable & ((raising > unit * _FURTHEST_FROM_TOTAL) | (raising < unit / _FURTHEST_FROM_TOTAL))
    proportions = np.allclose(np.nansum(numbers[comparable], axis=1), 1, atol=0.02)
    percentages = np.allclose(np.nansum(numbers[comparable], axis=1), 100, atol=2)
    if proportions or percentages or 2 * far_off.sum() > comparable.sum():
        far_off = comparable
    place = at(extent.source, removals.at_age.lines[0, 0])
    if far_off.any():
        message = Message(
            "{place}: the ages of {fleet} in {years:spans} do not add up to its total weight. As in ASAP, they are "
            "taken as proportions, and raised to that total.",
            place=place,
            fleet=removals.fleet,
            years=extent.years[far_off],
        )
        notes.warn(message)
    if unit != 1 and (comparable & ~far_off).any():
        message = Message(
            "{place}: the numbers of {fleet} are multiplied by {factor:g}, so that they match its total weight. Check "
            "that this total is in tonnes.",
            place=place,
            fleet=removals.fleet,
            factor=unit,
        )
        notes.warn(message, "data.units", plain=DOUBTFUL_UNIT)
    return _Counted(removals, numbers * np.where(far_off, raising, unit)[:, None], weights, totals)


def _fill_unaged(counted: list[_Counted], extent: Extent, notes: Notes) -> None:
    """A small catch without ages takes those of the rest. A large one leaves its year missing."""
    aged = [one.aged for one in counted]
    aged_numbers = [np.where(has_ages[:, None], one.numbers, 0.0) for one, has_ages in zip(counted, aged, strict=True)]
    numbers = np.sum(aged_numbers, axis=0)
    weights = _mean_weights(aged_numbers, [one.weights for one in counted])
    aged_weight = np.nansum(numbers * weights, axis=1)
    unaged = [np.where(has_ages, 0.0, one.totals) for one, has_ages in zip(counted, aged, strict=True)]
    unaged_weight = np.nansum(unaged, axis=0)
    unknown = np.isnan(unaged).any(axis=0) & (aged_weight == 0)
    missing = unknown | (unaged_weight > _MOST_UNAGED * (aged_weight + unaged_weight))
    for one, has_ages, totals in zip(counted, aged, unaged, strict=True):
        borrowed = numbers * ratio(np.nan_to_num(totals), aged_weight, 0.0)[:, None]
        borrows = (totals > 0) & ~missing
        one.numbers = np.where(has_ages[:, None], one.numbers, np.where(borrows[:, None], borrowed, 0.0))
        one.numbers[missing & ~has_ages & (totals != 0)] = np.nan
        one.weights = np.where(borrows[:, None], weights, one.weights)
        _note_unaged(one, extent, borrows, np.isnan(totals) & ~missing, notes)
    if missing.any():
        message = Message(
            "{file} has no ages for over {share:percent}% of the catch in {years:spans}, so the catch at age is "
            "missing then.",
            file=extent.source,
            share=_MOST_UNAGED,
            years=extent.years[missing],
        )
        notes.warn(message, "data.years")


def _note_unaged(one: _Counted, extent: Extent, borrows: Mask, unknown: Mask, notes: Notes) -> None:
    lines = one.removals.at_age.lines[:, 0]
    if borrows.any():
        notes.warn(
            Message(
                "{place}: {fleet} has a total but no ages in {years:spans}. It takes those of the rest of the catch.",
                place=at(extent.source, lines[borrows][0]),
                fleet=one.removals.fleet,
                years=extent.years[borrows],
            )
        )
    if unknown.any():
        notes.warn(
            Message(
                "{place}: {fleet} has neither a total nor ages in {years:spans}, and is taken to catch nothing then.",
                place=at(extent.source, lines[unknown][0]),
                fleet=one.removals.fleet,
                years=extent.years[unknown],
            )
        )


def _mean_weights(numbers: list[Array], weights: list[Array]) -> Array:
    """Where no fish were caught, the first fleet's."""
    if len(numbers) == 1:
        return weights[0]
    caught = np.array(numbers) > 0
    tonnes = np.where(caught, np.multiply(numbers, weights), 0.0).sum(axis=0)
    return np.where(caught.any(axis=0), ratio(tonnes, np.nansum(numbers, axis=0)), weights[0])


def _summed(kind: str, counted: list[_Counted], extent: Extent, notes: Notes) -> list[Part]:
    """The lines are those of the first fleet."""
    first = counted[0].removals
    numbers = [one.numbers for one in counted]
    weights = _mean_weights(numbers, [one.weights for one in counted])
    totals = np.sum([one.totals for one in counted], axis=0)
    return [
        extent.part(f"{kind}_numbers", Block(np.sum(numbers, axis=0), first.at_age.lines), notes),
        extent.part(f"{kind}_weights", Block(weights, first.weights.lines)),
        extent.part(f"{kind}_totals", Block(totals[:, None], first.totals.lines)),
    ]


def _gears(counted: list[_Counted], extent: Extent) -> tuple[Fleet, ...]:
    """Each fleet's landings and discards together."""
    gears = []
    for name in dict.fromkeys(one.removals.fleet for one in counted):
        own = [one for one in counted if one.removals.fleet == name]
        catch = np.sum([one.numbers for one in own], axis=0)
        effort = np.ones(len(extent.years))
        lines = own[0].removals.at_age.lines
        gears.append(Fleet(name, extent.years, extent.ages, 0.0, 1.0, effort, catch, extent.source, lines, True))
    return tuple(gears)


def _note_unsampled(contents: Contents, notes: Notes) -> None:
    """Ages that ASAP does not fit may be mere placeholders."""
    for catch, sample_sizes in zip(contents.catches, contents.sample_sizes, strict=True):
        unsampled = (catch.at_age.values > 0).any(axis=1) & (sample_sizes <= 0)
        if unsampled.any():
            message = Message(
                "{file}: the ages of {fleet} have a sample size of 0 in {years:spans}, so ASAP ignores them. They are "
                "used here; check that they are real.",
                file=contents.extent.source,
                fleet=catch.fleet,
                years=contents.extent.years[unsampled],
            )
            notes.warn(message, "data.years")


def _note_releases(contents: Contents, notes: Notes) -> None:
    file = contents.extent.source
    for discards, released, mortality in zip(
        contents.discards, contents.released, contents.release_mortality, strict=True
    ):
        if _has_fish(discards) and mortality < 1:
            message = Message(
                "{file}: the discards of {fleet} are taken to be dead fish, so its release mortality of {mortality:g} "
                "is not applied to them.",
                file=file,
                fleet=discards.fleet,
                mortality=mortality,
            )
            notes.warn(message)
        elif not _has_fish(discards) and mortality > 0 and (released > 0).any():
            message = Message(
                "{file}: {fleet} releases fish that die, but has no discards. Those deaths are left out of the catch.",
                file=file,
                fleet=discards.fleet,
            )
            notes.warn(message)
