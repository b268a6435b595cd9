"""FLR's FLIndex and FLIndexBiomass, alone or in a list."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.caveats import DOUBTFUL_READING, UNUSED_INDEX
from yearclass.inputs.formats.bundle import Bundle, Part
from yearclass.inputs.formats.r_data.grids import place_of
from yearclass.inputs.formats.r_data.quants import check_range, is_empty, range_of, read_quant
from yearclass.inputs.formats.r_data.values import Value
from yearclass.inputs.places import quoted_problem
from yearclass.inputs.records import MAX_AGE, MAX_FLEETS, Fleet, Follows, Matrix
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.notes import Notes

_UNUSED_SLOTS = ("index.var", "index.q", "sel.pattern", "catch.wt")


def is_index(value: Value) -> bool:
    return {"index", "effort", "range"} <= value.attributes.keys()


def read_indices(value: Value, name: str, file: str) -> Bundle:
    """An index that cannot be read is left out with a warning, unless it is the only one."""
    indices = [value] if is_index(value) else value.items
    if len(indices) > MAX_FLEETS:
        raise InputError(f"{file}: {name} is past the limit of {MAX_FLEETS} fleets. Remove some in R.")
    notes, fleets, problems, marked = Notes(), [], [], []
    for position, index in enumerate(indices):
        in_list = "".join(value.names[position : position + 1])
        fleet_name = in_list or index.attribute("name").text or (name if index is value else f"{name} {position + 1}")
        source = place_of(file, name if index is value else f"{name}${fleet_name}")
        try:
            fleet = _fleet(index, fleet_name, source, notes)
        except InputError as error:
            problems.append(error.problems[0])
            continue
        fleets.append(fleet)
        if fleet.ages is not None and range_of(index).get("plusgroup") == int(fleet.ages[-1]):
            marked.append(fleet_name)
    if not fleets:
        raise InputError(*problems)
    for problem in problems:
        notes.warn(
            Message("An index is left out. {problem}", problem=quoted_problem(problem)),
            severity="high",
            plain=UNUSED_INDEX,
        )
    if marked:
        message = Message(
            "{place} marks the last age of {fleets:and} as a plus group, which FLR often does unasked. The mark is "
            "not followed. Give a plus group to each fleet that has one.",
            place=place_of(file, name),
            fleets=marked,
        )
        notes.warn(message, "data.fleets", severity="low")

    filled = [slot for slot in _UNUSED_SLOTS if not all(is_empty(index.attribute(slot)) for index in indices)]
    unused = (Message("the slots {slots:commas} of {name}", slots=filled, name=name),) if filled else ()
    summary = f"{value.class_name or 'list'}: {', '.join(fleet.name for fleet in fleets)}"
    return Bundle((Part(name, "tuning", tuple(fleets), notes),), unused=unused, name=name, summary=summary)


def _fleet(index: Value, name: str, source: str, notes: Notes) -> Fleet:
    if not is_index(index):
        raise InputError(f"{source} is not an FLIndex. Remove it in R.")
    kind, limits = index.attribute("type").text.lower(), range_of(index)
    if kind == "partial":
        raise InputError(f"{source} is by spawning component, which yearclass does not fit. Remove it in R.")
    catch, effort = _catch_and_effort(index, source, notes)
    if index.class_name == "FLIndexBiomass" or kind in ("biomass", "ssb"):
        if catch.values.shape[1] > 1:
            raise InputError(f"{source} is a biomass at each age. Sum it in R, with quantSums, or give numbers.")
        catch = replace(catch, ages=None)
    check_range(limits, catch, notes)
    season = _season(limits, source, notes)
    start, end = season or (0.0, 1.0)
    follows = _follows(index, kind, limits, source, notes) if catch.ages is None else None
    assert catch.years is not None
    return Fleet(
        name, catch.years, catch.ages, start, end, effort, catch.values, source, timed=bool(season), follows=follows
    )


def _catch_and_effort(index: Value, source: str, notes: Notes) -> tuple[Matrix, Array]:
    """The slot `index` is what FLR's methods fit. The catch and effort are kept only where they give just that."""
    rates = None if is_empty(index.attribute("index")) else read_quant(index.attribute("index"), source, notes)
    try:
        catch = read_quant(index.attribute("catch.n"), source, Notes())
        effort = read_quant(index.attribute("effort"), source, Notes())
    except InputError:
        pass
    else:
        if np.array_equal(catch.years, effort.years) and effort.values.shape[1] == 1:  # type: ignore[arg-type]
            with np.errstate(over="ignore"):
                per_effort = ratio(catch.values, effort.values)
            if rates is None and np.isfinite(per_effort).any():
                notes.assume(Message("{place} has no index, so its catch.n is divided by its effort.", place=source))
                return catch, effort.values[:, 0]
            if rates and _is_same(rates, replace(catch, values=per_effort)):
                return replace(rates, values=catch.values), effort.values[:, 0]
    if rates is None:
        raise InputError(f"{source} has no values in its slot index. Fill it in R, or remove it.")
    return rates, np.ones(len(rates.values))


def _is_same(first: Matrix, second: Matrix) -> bool:
    if first.values.shape != second.values.shape:
        return False
    return np.allclose(first.values, second.values, rtol=1e-12, atol=0, equal_nan=True)


def _season(limits: dict[str, float], source: str, notes: Notes) -> tuple[float, float] | None:
    times = [limits[key] for key in ("startf", "endf") if key in limits]
    if not times:
        return None
    if not 0 <= times[0] <= times[-1] <= 1:
        message = Message(
            "{place}: its startf and endf, {start:g} and {end:g}, are not fractions of the year in order, and are not "
            "used. Give its season.",
            place=source,
            start=times[0],
            end=times[-1],
        )
        notes.warn(message, "data.seasons", severity="high", plain=DOUBTFUL_READING)
        return None
    return times[0], times[-1]


def _follows(index: Value, kind: str, limits: dict[str, float], source: str, notes: Notes) -> Follows | None:
    """None for a plain FLIndex of the type `biomass`, which FLSAM takes for SSB and other packages do not."""
    first, last = (int(limits[key]) if 0 <= limits.get(key, -1) <= MAX_AGE else None for key in ("min", "max"))
    if first is not None and last is not None and first > last:
        raise InputError(f"{source}: its range gives the ages {first} to {last}. Put the younger first, in R.")
    if kind == "ssb":
        return Follows("ssb")
    if index.class_name == "FLIndexBiomass":
        if not is_empty(index.attribute("sel.pattern")):
            notes.warn(Message("{place}: its sel.pattern is not used, so its ages count in full.", place=source))
        return Follows("biomass", (first, last))
    if kind.startswith("number"):
        return Follows("numbers", (first, last))
    return None
