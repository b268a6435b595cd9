"""What an index without ages follows, laid on the stock's ages and put in words."""

from dataclasses import replace

import numpy as np

from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.records import Fleet, Follows
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Mask
from yearclass.notes import Notes

_OF_ALL_AGES = {"ssb": Message("SSB"), "biomass": Message("total biomass"), "numbers": Message("total numbers")}


def followed_ages(stock: Stock, follows: Follows) -> Mask:
    """Over the stock's ages. A plus group counts whole if the range takes in its first age."""
    first, last = follows.ages
    return (stock.ages >= (first or 0)) & (stock.ages <= (stock.ages[-1] if last is None else last))


def in_words(follows: Follows) -> Message:
    first, last = follows.ages
    if last is None and not first:
        return _OF_ALL_AGES[follows.measure]
    if last is None:
        ages = Message("ages {age}+", age=first)
    elif first is None:
        ages = Message("ages up to {age}", age=last)
    else:
        ages = named_ages(range(first, last + 1))
    if follows.measure == "ssb":
        return Message("the SSB of {ages}", ages=ages)
    if follows.measure == "biomass":
        return Message("the biomass of {ages}", ages=ages)
    return Message("the numbers of {ages}", ages=ages)


def as_index_at_age(stock: Stock, fleet: Fleet) -> Fleet:
    """The numbers of one age are an index at age. So are those of an age and older, in the state-space model."""
    if fleet.ages is not None or fleet.follows is None or fleet.follows.measure != "numbers":
        return fleet
    first, last = fleet.follows.ages
    is_plus_group = stock.whole and last is None and first in stock.ages[1:]
    is_one_age = first is not None and first == last and first <= stock.true_ages[-1]
    if is_plus_group or is_one_age:
        return replace(fleet, ages=np.array([first]), plus_group=is_plus_group, follows=None)
    return fleet


def check_followed_ages(stock: Stock, fleet: Fleet, notes: Notes) -> None:
    """Warns of a guess, and where the stock cannot give just the ages that the index covers."""
    if fleet.ages is not None or fleet.follows is None:
        return
    first, last = fleet.follows.ages
    what = in_words(fleet.follows)
    if fleet.follows.guessed:
        message = Message(
            "The heading of {fleet} gives only its ages, so it is taken to follow {what}. Say if it follows biomass, "
            "numbers or SSB.",
            fleet=fleet.name,
            what=what,
        )
        notes.warn(message, f"data.fleets.{fleet.name}.follows")
    if not followed_ages(stock, fleet.follows).any():
        message = Message(
            "{fleet} follows {what}, which the stock's ages do not tell apart, so it is not used.",
            fleet=fleet.name,
            what=what,
        )
        notes.warn(message, f"data.fleets.{fleet.name}.ages", plain=UNUSED_INDEX)
        return
    if first is not None and first < stock.ages[0]:
        message = Message(
            "{fleet} follows {what}, but the stock starts at age {age}, so it is compared with fewer ages.",
            fleet=fleet.name,
            what=what,
            age=stock.ages[0],
        )
        notes.warn(message, f"data.fleets.{fleet.name}.ages")
    if last is not None and stock.plus_group and last >= stock.ages[-1]:
        message = Message(
            "{fleet} follows {what}, but it is compared with the whole of the plus group, {age}+.",
            fleet=fleet.name,
            what=what,
            age=stock.ages[-1],
        )
        notes.warn(message, f"data.fleets.{fleet.name}.ages", severity="low")
