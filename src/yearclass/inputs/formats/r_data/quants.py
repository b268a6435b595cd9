"""What FLR's classes share: the FLQuant, its units, and the slot `range`."""

import math
import re

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.formats.r_data.grids import matrix_of
from yearclass.inputs.formats.r_data.values import Value
from yearclass.inputs.records import Matrix
from yearclass.messages import Message
from yearclass.notes import Notes

_DIMENSIONS = 6
# The dimensions after age and year, each with what R can do about it.
_REMEDIES = {
    "units": "Sum them in R, as with FLCore's simplify(x), or take one with x[, , 1]",
    "seasons": "Sum them in R, as with FLCore's simplify(x), or take one with x[, , , 1]",
    "areas": "Sum them in R, as with FLCore's simplify(x), or take one with x[, , , , 1]",
    "iterations": "Take one in R, with iter(x, 1)",
}
_UNSTATED = re.compile(r"(NA|NC|[ *])*", re.IGNORECASE)
_COUNTS = {"one": 1.0, "number": 1.0, "individual": 1.0, "fish": 1.0, "thousand": 1e3, "000": 1e3, "million": 1e6}
_KILOGRAMS = {"g": 1e-3, "gr": 1e-3, "gram": 1e-3, "kg": 1.0, "kilogram": 1.0, "kt": 1e6}
_KILOGRAMS |= dict.fromkeys(("t", "mt", "ton", "tonne", "tone"), 1e3)
# By kind of quantity, in fish or in kg.
_SIZES = {
    "numbers": {"ones": 1.0, "thousands": 1e3, "millions": 1e6},
    "weights": {"g": 1e-3, "kg": 1.0},
    "totals": {"kg": 1.0, "tonnes": 1e3, "thousand_tonnes": 1e6},
}


def is_empty(quant: Value) -> bool:
    """FLR fills a slot that was never given with NA."""
    return quant.kind in ("REAL", "INT", "LGL", "NILVALUE") and bool(np.isnan(quant.numbers).all())


def read_quant(quant: Value, source: str, notes: Notes) -> Matrix:
    values, labels = quant.array, quant.labels
    if values is None or values.ndim != _DIMENSIONS or len(labels) != _DIMENSIONS:
        raise InputError(f"{source} is not an FLQuant of six dimensions. Check it in R with validObject.")
    first_dimension = "".join(quant.attribute("dimnames").names[:1])
    if first_dimension.lower().startswith("len"):
        raise InputError(f"{source} is by length, and yearclass needs ages. Convert the lengths to ages first.")
    iterations = values.shape[-1]
    if iterations > 1 and np.array_equal(values, np.broadcast_to(values[..., :1], values.shape), equal_nan=True):
        notes.repair(Message("{place}: its iterations are all the same, so the first is read.", place=source))
        values = values[..., :1]
    for (dimension, remedy), length, names in zip(_REMEDIES.items(), values.shape[2:], labels[2:], strict=True):
        if length > 1:
            shown = ", ".join(names[:4]) + (", ..." if length > 4 else "")
            raise InputError(
                f"{source} has {length} {dimension} ({shown}), and yearclass takes one. {remedy}, and save it again."
            )
    return matrix_of(values[:, :, 0, 0, 0, 0].T, labels[1], labels[0], source, notes)


def stated_unit(quant: Value, kind: str, source: str, notes: Notes) -> str | None:
    """By its name under `data.units`."""
    text = quant.attribute("units").text
    if kind not in _SIZES or _UNSTATED.fullmatch(text):
        return None
    size = _size_of(text, is_mass=kind != "numbers")
    for name, known in _SIZES[kind].items():
        if math.isclose(size, known):
            return name
    message = Message(
        "{place} gives its unit as “{unit}”, which is not one that yearclass has for it. The unit in the settings is "
        "used. Check that it is right.",
        place=source,
        unit=text,
    )
    notes.warn(message, f"data.units.{kind}")
    return None


def _size_of(unit: str, *, is_mass: bool) -> float:
    """In fish or kg; NaN if unknown. FLR multiplies units, as in `thousands * kg`."""
    size, masses = 1.0, 0
    for word in re.findall(r"[^\s*']+", unit.lower().replace("**", "^")):
        word = word.removesuffix("s")
        if word in _KILOGRAMS:
            size, masses = size * _KILOGRAMS[word], masses + 1
        elif word in _COUNTS:
            size *= _COUNTS[word]
        elif re.fullmatch(r"1(0{0,9}|0\^[0-9]|e\+?0?[0-9])", word):
            size *= float(word.replace("0^", "e"))
        else:
            return math.nan
    return size if masses == int(is_mass) else math.nan


def range_of(flr_object: Value) -> dict[str, float]:
    """Without the entries that are NA."""
    entries = flr_object.attribute("range")
    by_name = zip(entries.names, entries.numbers.tolist(), strict=False)
    return {name: value for name, value in by_name if math.isfinite(value)}


def check_range(limits: dict[str, float], matrix: Matrix, notes: Notes) -> None:
    """Some of FLR's methods keep to `range` and others do not, so the file does not say which data were used."""
    for labels, first, last in ((matrix.ages, "min", "max"), (matrix.years, "minyear", "maxyear")):
        if labels is None:
            continue
        outside = labels[(labels < limits.get(first, -math.inf)) | (labels > limits.get(last, math.inf))]
        if outside.size:
            message = Message(
                "{place} has data for {labels:spans}, outside the {first} and {last} of its range. All are read.",
                place=matrix.source,
                labels=outside,
                first=first,
                last=last,
            )
            notes.warn(message)
