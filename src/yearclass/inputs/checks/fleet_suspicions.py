"""What looks wrong in a tuning fleet. Nothing is changed, since only the analyst can tell."""

import numpy as np

from yearclass.inputs.cells import place, place_of_years
from yearclass.inputs.checks.slips import from_other_years, is_slip, known_median, positive_log
from yearclass.inputs.records import Cells, Fleet
from yearclass.messages import Message
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes


def check_fleet(fleet: Fleet, stock_years: IntArray, notes: Notes) -> None:
    ages = np.zeros(1, dtype=np.int64) if fleet.ages is None else fleet.ages
    cells = fleet.matrix.on(fleet.years, ages)
    _check_years(fleet, cells, stock_years, notes)
    _check_zeros(fleet, cells, notes)
    _check_level(fleet, cells, notes)


def _check_years(fleet: Fleet, cells: Cells, stock_years: IntArray, notes: Notes) -> None:
    outside = np.setdiff1d(fleet.years, stock_years)
    if outside.size == len(fleet.years):
        notes.warn(
            Message(
                "{place}: {fleet} covers {years:spans}, outside the stock's {stock_years:spans}.",
                place=place(cells, cells.lines > 0),
                fleet=fleet.name,
                years=fleet.years,
                stock_years=stock_years,
            )
        )
        return
    # The assessment and the forecast may use the year after the last, and say if they do not.
    outside = outside[outside != stock_years[-1] + 1]
    if outside.size:
        notes.assume(
            Message(
                "{fleet} has values for {years:spans}, outside the stock's years, which are not used.",
                fleet=fleet.name,
                years=outside,
            )
        )


def _check_zeros(fleet: Fleet, cells: Cells, notes: Notes) -> None:
    no_catch = (fleet.catch == 0).all(axis=1) & (fleet.effort > 0)
    if no_catch.any():
        notes.warn(
            Message(
                "{place}: in {years:spans}, {fleet} has only zeros, which may stand for missing values.",
                place=place_of_years(cells, no_catch),
                years=fleet.years[no_catch],
                fleet=fleet.name,
            ),
            severity="low",
        )
    no_effort = (fleet.effort == 0) & (fleet.catch > 0).any(axis=1)
    if no_effort.any():
        notes.warn(
            Message(
                "{place}: in {years:spans}, {fleet} has a catch but no effort, so its index is missing.",
                place=place_of_years(cells, no_effort),
                years=fleet.years[no_effort],
                fleet=fleet.name,
            ),
            severity="low",
        )


def _check_level(fleet: Fleet, cells: Cells, notes: Notes) -> None:
    """Effort may well jump; the catch rate should not."""
    log_index = positive_log(fleet.index)
    yearly_level = np.exp(known_median(log_index - known_median(log_index, axis=0), axis=1))
    jumps = is_slip(from_other_years(yearly_level[:, None]))[:, 0]
    if jumps.any():
        notes.warn(
            Message(
                "{place}: the whole index of {fleet} is far from nearby years in {years:spans}. Check its effort and "
                "units.",
                place=place_of_years(cells, jumps),
                fleet=fleet.name,
                years=fleet.years[jumps],
            )
        )
