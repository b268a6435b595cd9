"""What an index without ages follows, laid on the stock's ages and put in words."""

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


def check_followed_ages(stock: Stock, fleet: Fleet, notes: Notes) -> None:
    """Warns where the stock cannot give just the ages that the index covers."""
    if fleet.ages is not None or fleet.follows is None:
        return
    first, last = fleet.follows.ages
    what = in_words(fleet.follows)
    if not followed_ages(stock, fleet.follows).any():
        message = Message(
            "{fleet} follows {what}, which the stock's ages do not tell apart, so it is not used.",
            fleet=fleet.name,
            what=what,
        )
        notes.warn(message, f"data.fleets.{fleet.name}.ages")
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
