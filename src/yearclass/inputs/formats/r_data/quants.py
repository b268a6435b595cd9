"""What FLR's classes share: the FLQuant, its units, and the slot `range`."""

import math
import re

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.caveats import DOUBTFUL_UNIT
from yearclass.inputs.formats.r_data.grids import matrix_of
from yearclass.inputs.formats.r_data.values import Value
from yearclass.inputs.records import Matrix
from yearclass.inputs.units.words import TO_STANDARD, unit_in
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
_UNSTATED = re.compile(r"^$|\bN[AC]\b")  # FLR multiplies units, and so writes `NA * kg` too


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
    text = quant.attribute("units").text
    if kind not in TO_STANDARD or _UNSTATED.search(text):
        return None
    if unit := unit_in(text, kind):
        return unit
    message = Message(
        "{place} gives its unit as “{unit}”, which is not one that yearclass has for it. The unit in the settings is "
        "used. Check that it is right.",
        place=source,
        unit=text,
    )
    notes.warn(message, f"data.units.{kind}", plain=DOUBTFUL_UNIT)
    return None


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
