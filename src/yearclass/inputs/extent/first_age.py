"""The setting `data.first_age`, which leaves out the younger fish."""

from collections import Counter
from dataclasses import replace

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.assembly.alignment import align
from yearclass.inputs.extent.changing_plus_group import MIN_TRUE_AGES
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells, Matrix
from yearclass.messages import Message, named_ages
from yearclass.notes import Notes
from yearclass.settings.data import Data, Units
from yearclass.wording import named

_NOTICEABLE = 0.01  # of the catch numbers


def from_first_age(matrices: dict[str, Matrix], catch: Cells, data: Data, notes: Notes) -> dict[str, Matrix]:
    """Without the numbers of younger fish. Other tables may keep those ages, as they may any that the catch lacks."""
    first = data.first_age
    if first == "auto":
        return matrices
    lowest = 0 if data.for_sam else int(catch.ages[0])  # its surveys may see younger fish
    highest = int(catch.ages[-1]) - MIN_TRUE_AGES
    if not lowest <= first <= max(highest, catch.ages[0]):
        raise SettingError(
            "data.first_age",
            f"is {first}, but the catches cover {named('age', catch.ages)}. Choose an age from {lowest} to "
            f"{max(highest, catch.ages[0])}.",
        )
    _note_younger_catch(matrices, first, notes)
    kept = dict(matrices)
    for name, matrix in matrices.items():
        if QUANTITIES[name].kind == "numbers" and matrix.ages is not None and matrix.ages[-1] >= first:
            older = matrix.ages >= first
            values, lines = matrix.values[:, older], matrix.lines[:, older]
            kept[name] = replace(matrix, ages=matrix.ages[older], values=values, lines=lines)
    return kept


def _note_younger_catch(matrices: dict[str, Matrix], first: int, notes: Notes) -> None:
    parts = ["catch_numbers"] if "catch_numbers" in matrices else ["landings_numbers", "discards_numbers"]
    by_age: Counter[int] = Counter()
    for matrix in (matrices[name] for name in parts if name in matrices):
        if matrix.ages is not None:
            by_age.update(dict(zip(matrix.ages.tolist(), np.nansum(matrix.values, axis=0).tolist(), strict=True)))
    younger = sorted(age for age in by_age if age < first)
    if not younger:
        return
    share = sum(by_age[age] for age in younger) / (by_age.total() or 1.0)
    left_out = Message(
        "The catch at {ages} is left out of the assessment and the advice. It is {share:.1f}% of the fish caught.",
        ages=named_ages(younger),
        share=100 * share,
    )
    if share > _NOTICEABLE:
        notes.warn(left_out, "data.first_age", plain=left_out)
    else:
        notes.assume(left_out, "data.first_age")


def totals_from_first_age(given: dict[str, Cells], matrices: dict[str, Matrix], units: Units) -> dict[str, Cells]:
    """The totals less the younger fish that `matrices` count and weigh, which a correction would add to the rest."""
    given = dict(given)
    tonnes = {}
    for part in ("landings", "discards", "catch"):
        numbers = matrices.get(f"{part}_numbers")
        weights = matrices.get(f"{part}_weights") or matrices.get("catch_weights") or matrices.get("landings_weights")
        if numbers is None or numbers.ages is None or weights is None or f"{part}_numbers" not in given:
            continue
        kept = given[f"{part}_numbers"]
        counted = align(f"{part}_numbers", numbers, kept.years, numbers.ages, units).values
        weighed = align(f"{part}_weights", weights, kept.years, numbers.ages, units).values
        tonnes[part] = np.nansum((counted * weighed)[:, numbers.ages < kept.ages[0]], axis=1, keepdims=True)
    if "catch" not in tonnes and tonnes:
        tonnes["catch"] = np.sum(list(tonnes.values()), axis=0)
    elif tonnes.keys() == {"catch"} and "landed_share" not in given:
        tonnes["landings"] = tonnes["catch"]
    for part, younger in tonnes.items():
        if totals := given.get(f"{part}_totals"):
            given[f"{part}_totals"] = replace(totals, values=np.maximum(totals.values - younger, 0.0))
    return given
