"""Values that look wrong: typing slips, zeros that may stand for missing values, and odd units.

Nothing is changed, since only the analyst can tell.
"""

import numpy as np

from yearclass.errors import Problems
from yearclass.inputs.caveats import DOUBTFUL_UNIT
from yearclass.inputs.cells import describe, place, place_of_years
from yearclass.inputs.checks.slips import from_cohort, from_other_years, is_slip, known_median, positive_log
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.notes import Notes
from yearclass.wording import rounded

_ONE_SIDED_FACTOR = 7.0  # for a slip in the last year, where a strong year class looks the same
_UNIT_JUMP = 50.0
_MOST_SHOWN = 4
HEAVIEST_FISH = 1500.0  # kg
LARGEST_CATCH = 15e6  # tonnes; no stock has given more
_NOTICEABLE = 0.002  # of a year's catch numbers

_RECENT_YEARS = 3  # that the forecast usually averages
_CHECK_FOR_A_SLIP = Message("Check for a slip.")


def check_values(given: dict[str, Cells], counts: dict[str, Array], notes: Notes, *, whole: bool = False) -> None:
    """`counts` gives, for each quantity of mean weights, the numbers of fish that they describe.

    In a `whole` stock a catch of 0 is missing.
    """
    for name, cells in given.items():
        kind = QUANTITIES[name].kind
        if kind == "numbers":
            _check_yearly_numbers(cells, notes)
            if name != "discards_numbers":  # these follow no cohort, and are often zero or copied
                _check_whole_years(cells, notes, whole)
                if not whole:
                    _check_zero_catches(cells, notes)
                _check_cohorts(cells, notes)
        elif kind in ("weights", "rate"):
            log_ratios = from_other_years(cells.values)
            slips = is_slip(log_ratios) & (counts.get(name, 1) > 0)
            _report_slips(cells, log_ratios, slips, notes, by_cohort=False)
        elif name == "maturity":
            _check_maturity(cells, notes)


def check_magnitudes(given: dict[str, Cells], tonnes: Array, notes: Notes, problems: Problems) -> None:
    weights = {
        name: cells for name, cells in given.items() if QUANTITIES[name].kind == "weights" and (cells.values > 0).any()
    }
    caught = weights.get("catch_weights") or weights.get("landings_weights")
    for cells in weights.values():
        _check_heaviest(cells, notes)
        if caught:
            _check_same_unit(cells, caught, problems)
    if (tonnes > LARGEST_CATCH).any():
        notes.warn(
            Message(
                "The catch reaches {tonnes:whole} tonnes, more than any fishery has taken. Check the units.",
                tonnes=np.nanmax(tonnes),
            ),
            "data.units",
            severity="high",
            plain=DOUBTFUL_UNIT,
        )


def check_like_stock(weights: Cells, last_year: Array, notes: Notes) -> None:
    """Weights for the forecast against those of the last year, at age and in kg."""
    log_ratio = known_median(positive_log(weights.values) - positive_log(last_year))
    if abs(log_ratio) > np.log(_UNIT_JUMP):
        notes.warn(
            Message(
                "{file}: these weights are about {factor:rounded} times those of the last year. Check their unit.",
                file=weights.source,
                factor=np.exp(log_ratio),
            ),
            "forecast.weights.unit",
            severity="high",
            plain=DOUBTFUL_UNIT,
        )


def _check_heaviest(weights: Cells, notes: Notes) -> None:
    heaviest = np.nanmax(known_median(weights.values, axis=0))
    if heaviest > HEAVIEST_FISH:
        notes.warn(
            Message(
                "{file}: fish weigh up to {weight:whole} kg. If these are grams, say so.",
                file=weights.source,
                weight=heaviest,
            ),
            "data.units.weights",
            severity="high",
            plain=DOUBTFUL_UNIT,
        )


def _check_same_unit(weights: Cells, caught: Cells, problems: Problems) -> None:
    log_ratio = known_median(positive_log(weights.values) - positive_log(caught.values))
    if abs(log_ratio) > np.log(_UNIT_JUMP):
        problems.add(
            f"{place(weights, weights.values > 0)}: these weights are about {rounded(np.exp(log_ratio))} times those "
            f"of {caught.source}. Give both in one unit."
        )


def _check_maturity(maturity: Cells, notes: Notes) -> None:
    falls = np.diff(maturity.values, axis=1, prepend=0) < -0.5
    if falls.any():
        fall = Message(
            "{place}: maturity falls by more than a half for {cells}.",
            place=place(maturity, falls),
            cells=describe(maturity, falls),
        )
        notes.warn(sentences(fall, _CHECK_FOR_A_SLIP))


def _check_yearly_numbers(numbers: Cells, notes: Notes) -> None:
    yearly = np.nansum(numbers.values, axis=1, keepdims=True)
    jumps = np.abs(from_other_years(yearly)[:, 0]) > np.log(_UNIT_JUMP)
    if jumps.any():
        notes.warn(
            Message(
                "{place}: the numbers of {years:spans} differ from nearby years by a factor of more than {factor:g}. "
                "Check their unit.",
                place=place_of_years(numbers, jumps),
                years=numbers.years[jumps],
                factor=_UNIT_JUMP,
            ),
            severity="high",
            plain=DOUBTFUL_UNIT,
        )


def _check_whole_years(numbers: Cells, notes: Notes, zero_is_missing: bool) -> None:
    """Years that are empty, or copied."""
    values = numbers.values
    empty = (values == 0).all(axis=1)
    if empty.any() and zero_is_missing:
        notes.warn(
            Message(
                "{place}: the catch of {years:spans} is 0 at every age, which the model takes as unknown. If the "
                "fishery was closed, F is too high there.",
                place=place_of_years(numbers, empty),
                years=numbers.years[empty],
            )
        )
    elif empty.any():
        notes.warn(
            Message(
                "{place}: nothing was caught in {years:spans}. Write NA if the catch is unknown.",
                place=place_of_years(numbers, empty),
                years=numbers.years[empty],
            )
        )
    repeated = np.append(False, (values[1:] == values[:-1]).all(axis=1)) & ~empty
    if repeated.any():
        notes.warn(
            Message(
                "{place}: the numbers of {years:spans} repeat the year before exactly.",
                place=place_of_years(numbers, repeated),
                years=numbers.years[repeated],
            )
        )


def _check_zero_catches(numbers: Cells, notes: Notes) -> None:
    values = numbers.values
    zero = values == 0
    shares = ratio(values, np.nansum(values, axis=1, keepdims=True))
    typical_share = known_median(np.where(values > 0, shares, np.nan), axis=0)
    usually_caught = (typical_share > _NOTICEABLE) & (zero.mean(axis=0) < 0.25) & (numbers.ages > numbers.ages[0])
    holes = zero & usually_caught & ~zero.all(axis=1, keepdims=True)
    if holes.any():
        notes.warn(
            Message(
                "{place}: the catch is 0 for {cells}, where fish are usually caught. That is taken as no catch; write "
                "NA if it is missing.",
                place=place(numbers, holes),
                cells=describe(numbers, holes),
            ),
            severity="low",
        )


def _check_cohorts(numbers: Cells, notes: Notes) -> None:
    values = numbers.values
    log_ratios = from_cohort(values)
    expected = values * np.exp(-log_ratios)
    noticeable = np.fmax(values, expected) > _NOTICEABLE * np.nansum(values, axis=1, keepdims=True)
    slips = is_slip(log_ratios) & noticeable
    slips[-1] &= np.abs(log_ratios[-1]) > np.log(_ONE_SIDED_FACTOR)
    _report_slips(numbers, log_ratios, slips, notes, by_cohort=True)


def _report_slips(cells: Cells, log_ratios: Array, slips: Mask, notes: Notes, *, by_cohort: bool) -> None:
    """One warning a year, for the latest few. A slip in the last years goes straight into the forecast."""
    years = cells.years[slips.any(axis=1)]
    for year in years[-_MOST_SHOWN:]:
        in_year = slips & (cells.years == year)[:, None]
        factor = np.exp(max(log_ratios[in_year], key=abs))
        message = sentences(_slip(cells, in_year, factor, by_cohort), _CHECK_FOR_A_SLIP)
        notes.warn(message, severity="medium" if year in cells.years[-_RECENT_YEARS:] else "low")
    if len(years) > _MOST_SHOWN:
        notes.warn(
            Message("{file} has more such values in {years:spans}.", file=cells.source, years=years[:-_MOST_SHOWN]),
            severity="low",
        )


def _slip(cells: Cells, slips: Mask, factor: float, by_cohort: bool) -> Message:
    if factor > 1:
        size = Message("{factor:rounded} times", factor=factor)
    else:
        size = Message("1/{divisor:whole} of", divisor=round(1 / factor))
    blanks = {"place": place(cells, slips), "cells": describe(cells, slips), "size": size}
    if by_cohort:
        return Message("{place}: for {cells}, a value is {size} what its year class would suggest.", **blanks)
    return Message("{place}: for {cells}, a value is {size} what nearby years would suggest.", **blanks)
