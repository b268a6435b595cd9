"""Each gear's partial F as the product of an effort and a catchability."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.assessment.fleets import all_fleets, effort_by_year
from yearclass.analysis.outlook.fleets.partial_f import PartialF
from yearclass.analysis.outlook.gears import WHOLE_FISHERY, gear_label
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.notes import Notes


@dataclass(frozen=True)
class Fishing:
    """One year's. A gear's F at age is its effort times its catchability."""

    effort: Array  # `(gear,)`
    catchability: Array  # `(gear, age)`


def past_and_present_fishing(
    stock: Stock, partial_f: PartialF, notes: Notes, *, constant_catchability: bool
) -> tuple[list[Fishing], Fishing]:
    """That of each past year, and today's. A constant catchability is today's, for each gear that still fishes."""
    past_effort, effort_today = _efforts(stock, partial_f, notes)
    catchability_today = ratio(partial_f.today, effort_today[:, None], 0.0)
    past = []
    for f, effort in zip(partial_f.past, past_effort, strict=True):
        catchability = ratio(f, effort[:, None], catchability_today)
        if constant_catchability:
            catchability = np.where(effort_today[:, None] > 0, catchability_today, catchability)
        past.append(Fishing(effort, catchability))
    return past, Fishing(effort_today, catchability_today)


def _efforts(stock: Stock, partial_f: PartialF, notes: Notes) -> tuple[Array, Array]:
    """`(past year, gear)`, and today's. A gear has its recorded effort, if it has one in every year that it fished."""
    past, today = _relative_efforts(partial_f)
    mean_f = partial_f.past.mean(axis=-1)
    unrecorded = []
    for position, gear in enumerate(partial_f.gears):
        recorded = _recorded_effort(stock, gear)
        recorded_past = recorded[-partial_f.past_years :]
        recorded_recently = recorded[-len(partial_f.known_recently) :][partial_f.known_recently]
        fished = (mean_f[:, position] > 0) & partial_f.known
        if (recorded_past[fished] > 0).all() and recorded_recently.any():
            today[position] = recorded_recently.mean()
            past[:, position] = np.where(recorded_past > 0, recorded_past, past[:, position] * today[position])
        else:
            unrecorded.append(gear)
    if unrecorded:
        notes.assume(
            Message(
                "Effort is not known in every year for {gears:and}, so it is F as a multiple of today's.",
                gears=[_in_a_sentence(gear) for gear in unrecorded],
            )
        )
    return past, today


def _relative_efforts(partial_f: PartialF) -> tuple[Array, Array]:
    """Each gear's mean F as a multiple of today's. For a gear that has stopped, it is a multiple of its highest."""
    past_f, f_today = partial_f.past.mean(axis=-1), partial_f.today.mean(axis=-1)
    of_highest = ratio(past_f, past_f.max(axis=0), 0.0)
    return ratio(past_f, f_today, of_highest), np.where(f_today > 0, 1.0, 0.0)


def _recorded_effort(stock: Stock, gear: str) -> Array:
    """In each of the stock's years, and 0 where the files give none."""
    for fleet in all_fleets(stock):
        if fleet.name == gear and fleet.has_effort:
            return np.nan_to_num(effort_by_year(stock, fleet))
    return np.zeros(len(stock.years))


def _in_a_sentence(gear: str) -> str:
    return Message("the fishery") if gear == WHOLE_FISHERY else gear_label(gear)
