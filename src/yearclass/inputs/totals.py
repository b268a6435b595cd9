"""The sum-of-products check: numbers times mean weights against the reported yearly totals."""

from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.records import Matrix
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import catch_in_weight
from yearclass.notes import Notes
from yearclass.wording import spans, whole

PARTS = ("catch", "landings", "discards")
TOLERANCE = 0.1
_NEGLIGIBLE = 0.05  # of the whole catch; small discards are sampled too poorly to match
_UNIT_FACTOR = 100  # a typical mismatch beyond this is one of units


@dataclass(frozen=True)
class SumOfProducts:
    """Tonnes by year for one of PARTS. `reported` is NaN where no total is given."""

    computed: Array
    reported: Array

    @property
    def ratio(self) -> Array:
        return ratio(self.computed, self.reported)


def check_totals(stock: Stock, given: dict[str, Matrix], notes: Notes) -> dict[str, SumOfProducts]:
    checks = {}
    for part, computed in zip(PARTS, catch_in_weight(stock.catch_numbers, stock.biology), strict=True):
        totals = given.get(f"{part}_totals")
        checks[part] = SumOfProducts(computed, totals.values[:, 0] if totals else np.full(len(computed), np.nan))
        if totals:
            _compare(part, checks[part], totals, checks["catch"].computed, notes)
    if all(np.isnan(check.reported).all() for check in checks.values()):
        notes.assume("No yearly totals are given, so numbers times weights could not be checked against them.")
    return checks


def _compare(part: str, check: SumOfProducts, totals: Matrix, whole_catch: Array, notes: Notes) -> None:
    ratios = check.ratio[check.ratio > 0]
    if ratios.size and not 1 / _UNIT_FACTOR < (typical := np.median(ratios)) < _UNIT_FACTOR:
        size = f"{whole(typical)} times" if typical > 1 else f"1/{whole(1 / typical)} of"
        raise InputError(
            f"{at(totals.source, totals.lines.max(axis=1)[check.ratio > 0][0])}: numbers times weights come to about "
            f"{size} these totals, so the units disagree. State them in the settings data.units.numbers, "
            "data.units.weights and data.units.totals."
        )
    allowed = np.maximum(TOLERANCE * check.reported, _NEGLIGIBLE * whole_catch) + 0.5  # totals are often rounded
    off = np.abs(check.computed - check.reported) > allowed
    if off.any():
        found = sorted(check.ratio[off & (check.reported > 0)])
        extremes = " to ".join(dict.fromkeys(f"{value:.2f}" for value in found[:1] + found[-1:]))
        notes.warn(
            f"Sum-of-products mismatch in {spans(totals.years[off])}: numbers times weights "
            + (f"are {extremes} times" if found else "are not zero, unlike")
            + f" the {part} reported in {totals.source}. The numbers are used as given."
        )
