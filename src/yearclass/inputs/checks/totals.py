"""The sum-of-products check: numbers times mean weights against the reported yearly totals."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, SettingError, at
from yearclass.inputs.assembly.catches import Catches
from yearclass.inputs.records import Cells
from yearclass.labels import CATCH_PARTS
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import biomass, split_catch
from yearclass.notes import Notes
from yearclass.wording import whole

_TOLERANCE = 0.1
_RECENT_YEARS = 3
_MOVES_THE_QUOTA = 0.03
_DRIFT = 0.05
_FEWEST_DRIFT_YEARS = 3  # at each end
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
    given = _comparable(catches, given, notes)
    checks = {}
    for part, computed in catches.tonnes().items():
        totals = given.get(f"{part}_totals")
        checks[part] = SumOfProducts(computed, totals.values[:, 0] if totals else np.full(len(computed), np.nan))
        if totals:
            _check_units(checks[part], totals)
            doubt = _mismatch(part, checks[part], totals, checks["catch"].computed) or _drift(
                part, checks[part], totals
            )
            if doubt:
                outcome = None if correcting else Message("The numbers are used as given.")
                notes.warn(sentences(doubt, outcome), "data.correct_sum_of_products")
    if all(np.isnan(check.reported).all() for check in checks.values()):
        if correcting:
            raise SettingError(
                "data.correct_sum_of_products", "is true, but no yearly totals are given. Add them, or set it to false."
            )
        notes.assume(Message("No yearly totals are given, so numbers times weights could not be checked against them."))
    elif not correcting:
        _note_recent_ratio(checks, next(iter(given.values())).years, notes)
    return checks


def _note_recent_ratio(checks: dict[str, SumOfProducts], years: IntArray, notes: Notes) -> None:
    """The advice is in computed tonnes and a TAC in reported ones, so even a small, steady gap moves the quota."""
    catch, landings = checks["catch"], checks["landings"]
    reported = np.where(catch.reported > 0, catch.reported, landings.reported + checks["discards"].reported)
    of_catch = SumOfProducts(catch.computed, reported)
    catch_years, landings_years = years[of_catch.ratio > 0], years[landings.ratio > 0]
    catch_is_latest = catch_years.max(initial=0) >= landings_years.max(initial=0)
    part, check = ("catch", of_catch) if catch_is_latest else ("landings", landings)
    recent = np.flatnonzero(check.ratio > 0)[-_RECENT_YEARS:]
    if recent.size == 0:
        return
    factor = check.computed[recent].sum() / check.reported[recent].sum()
    stated = Message(
        "In {years:spans}, numbers times weights come to {factor:.2f} times the reported {part}.",
        years=years[recent],
        factor=factor,
        part=CATCH_PARTS[part],
    )
    if abs(factor - 1) < _MOVES_THE_QUOTA:
        notes.assume(stated, "data.correct_sum_of_products")
        return
    change = 1 / factor - 1
    effect = Message(
        "The advice rests on those numbers, while a TAC is counted in reported tonnes. In those tonnes it would "
        "differ by about {change:signed}%.",
        change=100 * change,
    )
    plain = Message(
        "In {years:spans} the assessment counts {factor:.2f} times the reported {part}. In reported tonnes, as a TAC "
        "is counted, the advice would differ by about {change:signed}%.",
        years=years[recent],
        factor=factor,
        part=CATCH_PARTS[part],
        change=100 * change,
    )
    notes.warn(
        sentences(stated, effect),
        "data.correct_sum_of_products",
        effect=max(abs(change), _MOVES_THE_QUOTA),
        plain=plain,
    )


def _comparable(catches: Catches, given: dict[str, Cells], notes: Notes) -> dict[str, Cells]:
    """A whole catch that is not split at age must be compared with landings and discards together."""
    landings = given.get("landings_totals")
    discards = given.get("discards_totals")
    unsplit = "catch_numbers" in given and not catches.counts_by_weights()["discards_weights"].any()
    if not (unsplit and discards and (discards.values > 0).any()):
        return given
    plain = Message("Discards are counted as landed, so the landings in the advice are too high.")
    notes.warn(
        Message(
            "{file} reports discards, but nothing gives them at age, so the results count them as landed.",
            file=discards.source,
        ),
        plain=plain,
    )
    if "catch_totals" in given:
        return {"catch_totals": given["catch_totals"]}
    if landings:
        return {"catch_totals": replace(landings, values=landings.values + discards.values)}
    return {}


def corrected(catches: Catches, checks: dict[str, SumOfProducts], years: IntArray, notes: Notes) -> Catches:
    """Scale the landings and the discards to their own totals, and then both to that of the whole catch."""
    landed, discarded = split_catch(catches.numbers, catches.landed_share)
    landed = landed * _factor(checks["landings"].reported, checks["landings"].computed)
    discarded = discarded * _factor(checks["discards"].reported, checks["discards"].computed)
    numbers = landed + discarded
    share = ratio(landed, numbers)
    weight_change = ratio(_mean_weight(catches, share), _mean_weight(catches, catches.landed_share), 1.0)
    weights = catches.catch_weights * weight_change
    numbers = numbers * _factor(checks["catch"].reported, biomass(numbers, weights))

    scale = ratio(numbers.sum(axis=1), catches.numbers.sum(axis=1), 1.0)
    has_total = np.any([check.reported > 0 for check in checks.values()], axis=0)
    notes.assume(_correction_note(scale, years[~has_total]), "data.correct_sum_of_products")
    return replace(catches, numbers=numbers, landed_share=share, catch_weights=weights)


def _factor(reported: Array, computed: Array) -> Array:
    """`(year, 1)`. A year without a total is left as it is."""
    return np.where(reported > 0, ratio(reported, computed, 1.0), 1.0)[:, None]


def _mean_weight(catches: Catches, landed_share: Array) -> Array:
    landed = np.nan_to_num(landed_share * catches.landings_weights)
    discarded = np.nan_to_num((1 - landed_share) * catches.discards_weights)
    return landed + discarded


def _correction_note(scale: Array, years_without_total: IntArray) -> Message:
    scaled = Message(
        "The catch numbers are scaled to the reported totals, by factors of {lowest:.3f} to {highest:.3f}.",
        lowest=scale.min(),
        highest=scale.max(),
    )
    if f"{scale.min():.3f}" == f"{scale.max():.3f}":
        scaled = Message(
            "The catch numbers are scaled to the reported totals, by a factor of {factor:.3f}.", factor=scale.min()
        )
    if years_without_total.size == 0:
        return scaled
    return sentences(scaled, Message("There is no total for {years:spans}.", years=years_without_total))


def _check_units(check: SumOfProducts, totals: Cells) -> None:
    comparable = check.ratio > 0
    if not comparable.any():
        return
    typical = np.median(check.ratio[comparable])
    if not 1 / _UNIT_FACTOR < typical < _UNIT_FACTOR:
        size = f"{whole(typical)} times" if typical > 1 else f"1/{whole(1 / typical)} of"
        raise InputError(
            f"{at(totals.source, totals.lines.max(axis=1)[comparable][0])}: numbers times weights come to about "
            f"{size} these totals, so the units disagree. State them in the settings data.units.numbers, "
            "data.units.weights and data.units.totals."
        )


def _mismatch(part: str, check: SumOfProducts, totals: Cells, whole_catch: Array) -> Message | None:
    allowed = np.maximum(_TOLERANCE * check.reported, _NEGLIGIBLE * whole_catch) + 0.5  # totals are often rounded
    off = np.abs(check.computed - check.reported) > allowed
    if not off.any():
        return None
    ratios = check.ratio[off & (check.reported > 0)]
    if ratios.size == 0:
        return Message(
            "Sum-of-products mismatch in {years:spans}: numbers times weights are not zero, unlike the {part} reported "
            "in {file}.",
            years=totals.years[off],
            part=CATCH_PARTS[part],
            file=totals.source,
        )
    return Message(
        "Sum-of-products mismatch in {years:spans}: numbers times weights are {ratios} times the {part} reported in "
        "{file}.",
        years=totals.years[off],
        ratios=extremes(ratios),
        part=CATCH_PARTS[part],
        file=totals.source,
    )


def extremes(ratios: Array) -> Message:
    """`1.25 to 1.33`, or one figure if they are the same."""
    lowest, highest = ratios.min(), ratios.max()
    if f"{lowest:.2f}" == f"{highest:.2f}":
        return Message("{ratio:.2f}", ratio=lowest)
    return Message("{lowest:.2f} to {highest:.2f}", lowest=lowest, highest=highest)


def _drift(part: str, check: SumOfProducts, totals: Cells) -> Message | None:
    """Between the first and the last third of the years."""
    ratios = check.ratio[check.ratio > 0]
    third = len(ratios) // 3
    if part == "discards" or third < _FEWEST_DRIFT_YEARS:
        return None
    early, late = np.median(ratios[:third]), np.median(ratios[-third:])
    if abs(late - early) > _DRIFT:
        return Message(
            "Sum-of-products drift: numbers times weights go from {early:.2f} times the {part} of {file} in the first "
            "{count} years to {late:.2f} times in the last {count}.",
            early=early,
            late=late,
            part=CATCH_PARTS[part],
            file=totals.source,
            count=third,
        )
    return None
