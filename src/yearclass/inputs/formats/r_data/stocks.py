"""FLR's FLStock."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.formats.bundle import Bundle, Part
from yearclass.inputs.formats.r_data.grids import place_of
from yearclass.inputs.formats.r_data.quants import check_range, is_empty, range_of, read_quant, stated_unit
from yearclass.inputs.formats.r_data.values import Value
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Matrix, ages_with_mark
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.wording import spans

_SLOTS = {
    "catch.n": "catch_numbers",
    "catch.wt": "catch_weights",
    "catch": "catch_totals",
    "landings.n": "landings_numbers",
    "landings.wt": "landings_weights",
    "landings": "landings_totals",
    "discards.n": "discards_numbers",
    "discards.wt": "discards_weights",
    "discards": "discards_totals",
    "stock.wt": "stock_weights",
    "m": "natural_mortality",
    "mat": "maturity",
    "harvest.spwn": "f_before_spawning",
    "m.spwn": "m_before_spawning",
}
_ESTIMATES = ("stock", "stock.n", "harvest")


def is_stock(value: Value) -> bool:
    """By its slots, so that classes built on FLStock count too."""
    return {"catch.n", "stock.wt", "m", "range"} <= value.attributes.keys()


def read_stock(stock: Value, name: str, file: str) -> Bundle:
    limits = range_of(stock)
    empty = [slot for slot in _SLOTS if _is_unfilled(stock, slot)]
    parts = [_part(stock, slot, name, file, limits) for slot in _SLOTS if slot not in empty]
    counted = next((part for part in parts if part.quantity in ("catch_numbers", "landings_numbers")), None)
    if counted is None or not isinstance(counted.contents, Matrix) or counted.contents.ages is None:
        raise InputError(f"{file}: {name} has no catch.n or landings.n by age. Fill one in R, and save it again.")
    catch, ages = counted.contents, counted.contents.ages
    check_range(limits, catch, counted.notes)
    _note_plus_group(limits.get("plusgroup"), int(ages[-1]), catch.source, counted.notes)

    unused = []
    if estimates := [slot for slot in _ESTIMATES if not is_empty(stock.attribute(slot))]:
        unused.append(Message("the estimates in {name} ({slots:commas})", name=name, slots=estimates))
    if empty:
        unused.append(Message("the empty slots of {name} ({slots:commas})", name=name, slots=empty))
    assert catch.years is not None
    return Bundle(
        tuple(parts),
        title=stock.attribute("name").text,
        fbar_ages=_fbar_ages(limits, catch, counted.notes),
        unused=tuple(unused),
        name=name,
        summary=f"{stock.class_name}, {spans(catch.years)}, {ages_with_mark(ages, catch.plus_group)}",
    )


def _is_unfilled(stock: Value, slot: str) -> bool:
    """A catch of 0 throughout stands for none given, and so do landings of 0 where nothing is discarded."""
    quant = stock.attribute(slot)
    if is_empty(quant):
        return True
    is_zero = quant.numbers.size > 0 and not np.nan_to_num(quant.numbers).any()
    has_discards = (stock.attribute("discards.n").numbers > 0).any()
    return is_zero and (slot.startswith("catch") or (slot.startswith("landings") and not has_discards))


def _part(stock: Value, slot: str, name: str, file: str, limits: dict[str, float]) -> Part:
    notes, quant, quantity = Notes(), stock.attribute(slot), _SLOTS[slot]
    source = place_of(file, f"{name}@{slot}")
    matrix = read_quant(quant, source, notes)
    plus_group = matrix.ages is not None and limits.get("plusgroup") == int(matrix.ages[-1])
    unit = stated_unit(quant, QUANTITIES[quantity].kind, source, notes)
    return Part(f"{name}@{slot}", quantity, replace(matrix, plus_group=plus_group, unit=unit), notes)


def _note_plus_group(stated: float | None, oldest: int, source: str, notes: Notes) -> None:
    if stated is None:
        message = Message(
            "{place}: its range gives no plus group. If age {age} is a true age, set the plus group to null.",
            place=source,
            age=oldest,
        )
        notes.warn(message, "data.plus_group")
    elif stated != oldest:
        message = Message(
            "{place}: its range gives the plus group as {stated:g}, but the ages run to {age}. Set the plus group "
            "that is meant.",
            place=source,
            stated=stated,
            age=oldest,
        )
        notes.warn(message, "data.plus_group")


def _fbar_ages(limits: dict[str, float], catch: Matrix, notes: Notes) -> tuple[int, int] | None:
    first, last = limits.get("minfbar"), limits.get("maxfbar")
    if first is None or last is None or catch.ages is None:
        return None
    if first > last or first not in catch.ages or last not in catch.ages:
        message = Message(
            "{place}: its range takes mean F over ages {first:g} to {last:g}, which it does not have.",
            place=catch.source,
            first=first,
            last=last,
        )
        notes.warn(message, "fbar_ages")
        return None
    if (first, last) == (catch.ages[0], catch.ages[-1]):
        message = Message(
            "{place}: its range takes mean F over all ages, as FLR does until it is told otherwise. Check them.",
            place=catch.source,
        )
        notes.warn(message, "fbar_ages")
    return int(first), int(last)
