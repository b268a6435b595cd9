"""The sum-of-products check: numbers times mean weights against the reported yearly totals."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, SettingError, at
from yearclass.inputs.catches import Catches
from yearclass.inputs.records import Cells
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import biomass
from yearclass.notes import Notes
from yearclass.wording import spans, whole

_TOLERANCE = 0.1
_DRIFT = 0.05
_NEGLIGIBLE = 0.05  # of the whole catch; small discards are sampled too poorly to match
_UNIT_FACTOR = 100  # a typical mismatch beyond this is one of units


@dataclass(frozen=True)
class SumOfProducts:
    """Tonnes by year of the catch, the landings or the discards. `reported` is NaN where no total is given."""

    computed: Array
    reported: Array

    @property
    def ratio(self) -> Array:
        return ratio(self.computed, self.reported)


def check_totals(catches: Catches, given: dict[str, Cells], correcting: bool, notes: Notes) -> dict[str, SumOfProducts]:
    checks, given = {}, _comparable(catches, given, notes)
    for part, computed in catches.tonnes().items():
        totals = given.get(f"{part}_totals")
        checks[part] = SumOfProducts(computed, totals.values[:, 0] if totals else np.full(len(computed), np.nan))
        if totals:
            outcome = "" if correcting else " The numbers are used as given."
            _compare(part, checks[part], totals, checks["catch"].computed, outcome, notes)
    if all(np.isnan(check.reported).all() for check in checks.values()):
        if correcting:
            raise SettingError(
                "data.correct_sum_of_products", "is true, but no yearly totals are given. Add them, or set it to false."
            )
        notes.assume("No yearly totals are given, so numbers times weights could not be checked against them.")
    return checks


def _comparable(catches: Catches, given: dict[str, Cells], notes: Notes) -> dict[str, Cells]:
    """A whole catch that is not split at age must be compared with landings and discards together."""
    landings = given.get("landings_totals")
    discards = given.get("discards_totals")
    if (
        "catch_numbers" not in given
        or catches.counts_by_weights()["discards_weights"].any()
        or not (discards and (discards.values > 0).any())
    ):
        return given
    notes.warn(
        f"{discards.source} reports discards, but nothing gives them at age, so the results count them as landed."
    )
    whole_catch = given.get("catch_totals") or (
        landings and replace(landings, values=landings.values + discards.values)
    )
    return {"catch_totals": whole_catch} if whole_catch else {}


def corrected(catches: Catches, checks: dict[str, SumOfProducts], years: IntArray, notes: Notes) -> Catches:
    """Scale the landings and the discards to their own totals, and then both to that of the whole catch."""
    counts = catches.counts_by_weights()

    def factor(part: str, computed: Array) -> Array:
        return np.where(checks[part].reported > 0, ratio(checks[part].reported, computed, 1.0), 1.0)[:, None]

    landed, discarded = (
        counts[f"{part}_weights"] * factor(part, checks[part].computed) for part in ("landings", "discards")
    )
    numbers = landed + discarded

    def mean_weight(share: Array) -> Array:
        return np.nan_to_num(share * catches.landings_weights) + np.nan_to_num((1 - share) * catches.discards_weights)

    share = ratio(landed, numbers)
    weights = catches.catch_weights * ratio(mean_weight(share), mean_weight(catches.landed_share), 1.0)
    numbers = numbers * factor("catch", biomass(numbers, weights))
    scale = ratio(numbers.sum(axis=1), catches.numbers.sum(axis=1), 1.0)
    without = np.all([~(check.reported > 0) for check in checks.values()], axis=0)
    notes.assume(
        f"The catch numbers are scaled to the reported totals, by factors of {scale.min():.3f} to {scale.max():.3f}."
        + (f" There is no total for {spans(years[without])}." if without.any() else ""),
        "data.correct_sum_of_products",
    )
    return replace(catches, numbers=numbers, landed_share=share, catch_weights=weights)


def _compare(part: str, check: SumOfProducts, totals: Cells, whole_catch: Array, outcome: str, notes: Notes) -> None:
    ratios = check.ratio[check.ratio > 0]
    if ratios.size and not 1 / _UNIT_FACTOR < (typical := np.median(ratios)) < _UNIT_FACTOR:
        size = f"{whole(typical)} times" if typical > 1 else f"1/{whole(1 / typical)} of"
        raise InputError(
            f"{at(totals.source, totals.lines.max(axis=1)[check.ratio > 0][0])}: numbers times weights come to about "
            f"{size} these totals, so the units disagree. State them in the settings data.units.numbers, "
            "data.units.weights and data.units.totals."
        )
    allowed = np.maximum(_TOLERANCE * check.reported, _NEGLIGIBLE * whole_catch) + 0.5  # totals are often rounded
    off = np.abs(check.computed - check.reported) > allowed
    if off.any():
        found = sorted(check.ratio[off & (check.reported > 0)])
        extremes = " to ".join(dict.fromkeys(f"{value:.2f}" for value in found[:1] + found[-1:]))
        notes.warn(
            f"Sum-of-products mismatch in {spans(totals.years[off])}: numbers times weights "
            + (f"are {extremes} times" if found else "are not zero, unlike")
            + f" the {part} reported in {totals.source}.{outcome}",
            "data.correct_sum_of_products",
        )
    elif part != "discards" and (third := len(ratios) // 3) >= 3:
        early, late = np.median(ratios[:third]), np.median(ratios[-third:])
        if abs(late - early) > _DRIFT:
            notes.warn(
                f"Sum-of-products drift: numbers times weights go from {early:.2f} times the {part} of {totals.source} "
                f"in the first {third} years to {late:.2f} times in the last {third}.{outcome}",
                "data.correct_sum_of_products",
            )
