"""Settles the unit of each file, and converts those that differ from the rest."""

from dataclasses import dataclass, field, replace
from itertools import product
from typing import get_args

import numpy as np

from yearclass.inputs.caveats import DOUBTFUL_UNIT
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.reading import Contents
from yearclass.inputs.records import Cells, Fleet, Matrix
from yearclass.inputs.units.evidence import Comparison, comparisons
from yearclass.inputs.units.words import TO_STANDARD, UNIT_NAMES, states_plainly, unit_in
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Data, Units

_GEARS = "gear_catch"
_MOST_CANDIDATES = 2  # a file; more would make the readings too many to try


@dataclass(frozen=True)
class _File:
    """`stated` are the units that it states, the nearest to its values first. `candidates` start with the likeliest.

    Unless it `is_plain`, they are only mentioned. A unit `by_convention` is that of the file's format.
    """

    source: str
    kind: str
    stated: list[str]
    is_plain: bool
    by_convention: bool = False
    candidates: list[str] = field(default_factory=list)


def stated_units(data: Matrix | Fleet, kind: str) -> list[str]:
    units = [data.unit, *(unit_in(caption, kind) for caption in data.captions)]
    return list(dict.fromkeys(unit for unit in units if unit and unit in TO_STANDARD.get(kind, {})))


def _file(data: Matrix | Fleet, kind: str) -> _File:
    """What it states plainly wins over what a remark mentions."""
    stated = stated_units(data, kind)
    plain = [
        unit for unit in stated if unit == data.unit or any(states_plainly(text, kind, unit) for text in data.captions)
    ]
    return _File(data.source, kind, plain or stated, bool(plain), isinstance(data, Matrix) and data.unit_by_convention)


def settle_units(contents: Contents, data: Data, notes: Notes) -> Units:
    """Brings all the files of a kind to one unit, and returns these units, which stand in for `data.units`.

    Every way of reading the files is tried. The one that the values contradict least is taken, and of equals the one
    that departs least from what the files and the settings say.
    """
    overridden = {name for name, value in data.overrides if value is not None}
    matrices = {
        name: matrix
        for name, matrix in contents.matrices.items()
        if QUANTITIES[name].kind in TO_STANDARD and name not in overridden
    }
    gears = _in_unit_of_first(contents.fleets.get(_GEARS, []))
    files = _files(matrices, gears, data.units)
    if gears:
        contents.fleets[_GEARS] = gears
    if all(set(file.stated) <= {getattr(data.units, file.kind)} for file in files.values()):
        return data.units

    evidence = comparisons(_on_one_grid(matrices, gears), {name for name, file in files.items() if not file.stated})
    readings = [dict(zip(files, units, strict=True)) for units in product(*(f.candidates for f in files.values()))]
    reading = min(readings, key=lambda one: (len(_failed(evidence, files, one)), _departure(files, one)))
    failed = _failed(evidence, files, reading)
    confirmed = {name for check in evidence if check.confirms and check not in failed for name in check.powers}
    for name, file in files.items():
        _note(file, reading[name], data.units, name in confirmed, notes)

    units = _common_units(files, reading, data.units)
    for name, file in files.items():
        to_standard = TO_STANDARD[file.kind]
        factor = to_standard[reading[name]] / to_standard[getattr(units, file.kind)]
        if name == _GEARS:
            contents.fleets[name] = [replace(gear, catch=gear.catch * factor) for gear in gears]
        else:
            contents.matrices[name] = replace(matrices[name], values=matrices[name].values * factor)
    return units


def in_unit_like(matrix: Matrix, kind: str, unit: str, like: Array, notes: Notes, setting: str) -> Matrix:
    """A further table, which is expected in `unit`, converted to that unit if it states another.

    `like` are values of about its size, in standard units. They decide between the file's word and the setting's.
    """
    to_standard = TO_STANDARD[kind]
    stated = stated_units(matrix, kind)
    if not (matrix.values > 0).any() or not (like > 0).any() or set(stated) <= {unit}:
        return matrix
    size = matrix.values[matrix.values > 0].mean() / like[like > 0].mean()
    chosen = min([*stated, unit], key=lambda one: abs(np.log(size * to_standard[one])))
    if chosen == unit:
        notes.warn(
            _not_followed(matrix.source, next(one for one in stated if one != unit), unit), setting, plain=DOUBTFUL_UNIT
        )
    else:
        notes.warn(_followed(matrix.source, chosen, unit), setting, plain=DOUBTFUL_UNIT)
    return replace(matrix, values=matrix.values * to_standard[chosen] / to_standard[unit])


def _files(matrices: dict[str, Matrix], gears: list[Fleet], units: Units) -> dict[str, _File]:
    files = {}
    for name in QUANTITIES:
        if name in matrices:
            files[name] = _file(matrices[name], QUANTITIES[name].kind)
    if gears:
        files[_GEARS] = _file(gears[0], "numbers")
    return {name: replace(file, candidates=_candidates(file, files, units)) for name, file in files.items()}


def _candidates(file: _File, files: dict[str, _File], units: Units) -> list[str]:
    """A setting that has its default value counts as not given, since `init` writes the defaults out."""
    setting = getattr(units, file.kind)
    if units.stated == "ignore":
        return [setting]
    if not file.stated:
        of_others = [other.stated[0] for other in files.values() if other.kind == file.kind and other.stated]
        candidates = [setting, *of_others]
    elif units.stated == "use":
        candidates = file.stated[:1]
    elif file.is_plain and setting == getattr(Units(), file.kind):
        candidates = [*file.stated, setting]
    else:
        candidates = [setting, *file.stated]
    return list(dict.fromkeys(candidates))[:_MOST_CANDIDATES]


def _on_one_grid(matrices: dict[str, Matrix], gears: list[Fleet]) -> dict[str, Cells]:
    """The gears are summed, in the unit of the first."""
    every = [*matrices.values(), *(gear.matrix for gear in gears)]
    years, ages = _all_labels([matrix.years for matrix in every]), _all_labels([matrix.ages for matrix in every])
    cells = {name: matrix.on(years, ages) for name, matrix in matrices.items()}
    if gears:
        by_gear = [gear.matrix.on(years, ages) for gear in gears]
        cells[_GEARS] = replace(by_gear[0], values=np.nansum([one.values for one in by_gear], axis=0))
    return cells


def _all_labels(of_each: list[IntArray | None]) -> IntArray:
    known = [labels for labels in of_each if labels is not None]
    return np.unique(np.concatenate(known)) if known else np.zeros(1, dtype=np.int64)


def _failed(evidence: list[Comparison], files: dict[str, _File], reading: dict[str, str]) -> list[Comparison]:
    factors = {name: TO_STANDARD[files[name].kind][unit] for name, unit in reading.items()}
    return [check for check in evidence if not check.holds(factors)]


def _departure(files: dict[str, _File], reading: dict[str, str]) -> tuple[int, int]:
    """To overrule what is said of a file is worse than to give a silent file the unit of the others."""
    departing = [file for name, file in files.items() if reading[name] != file.candidates[0]]
    return sum(bool(file.stated) for file in departing), len(departing)


def _common_units(files: dict[str, _File], reading: dict[str, str], units: Units) -> Units:
    """Those of the catch's own files, if the settings have a name for them."""
    common: dict[str, str] = {}
    for name, file in files.items():
        if reading[name] in get_args(Units.model_fields[file.kind].annotation):
            common.setdefault(file.kind, reading[name])
    return units.model_copy(update=common)


def _in_unit_of_first(gears: list[Fleet]) -> list[Fleet]:
    """A column of units may give each gear its own."""
    stated = [stated_units(gear, "numbers") for gear in gears]
    if not all(stated):
        return gears
    factors = [TO_STANDARD["numbers"][units[0]] for units in stated]
    return [
        replace(gear, catch=gear.catch * (factor / factors[0])) for gear, factor in zip(gears, factors, strict=True)
    ]


def _note(file: _File, unit: str, units: Units, confirmed: bool, notes: Notes) -> None:
    """A unit that the totals confirm is no doubt, unless the file says otherwise."""
    setting = getattr(units, file.kind)
    overruled = [stated for stated in file.stated if stated != unit]
    if overruled and not file.is_plain:
        message = Message(
            "{file} has words that may mean {stated}, but is read in {unit}.",
            file=file.source,
            stated=UNIT_NAMES[overruled[0]],
            unit=UNIT_NAMES[unit],
        )
    elif overruled:
        message = _not_followed(file.source, overruled[0], unit)
    elif unit == setting:
        return
    elif file.by_convention:
        notes.assume(
            Message("{file} is read in {unit}, as its format has it.", file=file.source, unit=UNIT_NAMES[unit])
        )
        return
    elif file.stated:
        message = _followed(file.source, unit, setting)
    else:
        message = Message(
            "{file} states no unit, and is read in {unit} like the other files, which fits the size of its values.",
            file=file.source,
            unit=UNIT_NAMES[unit],
        )
    if units.stated == "ignore" or (units.stated == "use" and file.stated):
        notes.assume(message, "data.units.stated")
    elif confirmed:
        message = sentences(message, Message("The yearly totals agree."))
        if overruled and file.is_plain:
            notes.warn(message, "data.units", severity="low")
        else:
            notes.assume(message, "data.units")
    else:
        remedy = Message(
            "No yearly totals confirm this, so check the size of the catch. Then set data.units.stated to `use` for "
            "the units that the files state, or to `ignore` for those of the settings."
        )
        reason = (
            Message("That fits the size of its values better.") if overruled and unit != file.candidates[0] else None
        )
        is_contradicted = overruled and file.is_plain
        notes.warn(
            sentences(message, reason, remedy),
            "data.units",
            severity="high" if is_contradicted else "medium",
            plain=DOUBTFUL_UNIT,
        )


def _followed(source: str, unit: str, setting: str) -> Message:
    return Message(
        "{file} says that it is in {unit}, and is read so, though the settings have {setting}.",
        file=source,
        unit=UNIT_NAMES[unit],
        setting=UNIT_NAMES[setting],
    )


def _not_followed(source: str, stated: str, unit: str) -> Message:
    return Message(
        "{file} says that it is in {stated}, but is read in {unit}.",
        file=source,
        stated=UNIT_NAMES[stated],
        unit=UNIT_NAMES[unit],
    )
