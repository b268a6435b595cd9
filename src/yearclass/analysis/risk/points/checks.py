"""Whether a set of reference points holds together, and suits the stock."""

from yearclass.analysis.caveats import ODD_POINTS
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.points.point import BIOMASSES, Point, Points
from yearclass.errors import SettingError
from yearclass.labels import CURVES
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.stock_recruit import f_crash
from yearclass.notes import Notes
from yearclass.wording import rounded, whole

# Each pair is the lower point, then the higher.
_REQUIRED_ORDER = (("blim", "bpa"), ("blim", "msy_btrigger"), ("fmsy_lower", "fmsy"), ("fmsy", "fmsy_upper"))
_EXPECTED_ORDER = (("fmsy", "fp05"), ("fmsy", "fpa"), ("fmsy", "flim"), ("fpa", "flim"))
_UNLIKELY_FACTOR = 20  # between a given biomass and any SSB of the assessment


def check_points(points: Points, curves: PerRecruit, recruits: Recruits, notes: Notes) -> None:
    for low, high in _REQUIRED_ORDER:
        _require_order(points[low], points[high])
    for name in BIOMASSES:
        _warn_of_wrong_unit(points[name], recruits.past_ssb, notes)
    for low, high in _EXPECTED_ORDER:
        if low in points and high in points:
            _warn_of_wrong_order(points[low], points[high], notes)
    if points["fmsy_upper"].source == "given" and "fp05" in points:
        _warn_of_wrong_order(points["fmsy_upper"], points["fp05"], notes)
    _warn_of_crash(points, curves, recruits, notes)


def _require_order(low: Point, high: Point) -> None:
    if high.value < low.value:
        written = whole if low.point in BIOMASSES else rounded
        at_fault = high if high.source == "given" else low
        raise SettingError(
            f"reference_points.{at_fault.point}",
            f"leaves {high.label} ({written(high.value)}) below {low.label} ({written(low.value)}). "
            f"Give both reference_points.{low.point} and {high.point}, in that order of size.",
        )


def _warn_of_wrong_unit(biomass: Point, ssb: Array, notes: Notes) -> None:
    likely = ssb.min() / _UNLIKELY_FACTOR < biomass.value < ssb.max() * _UNLIKELY_FACTOR
    if biomass.source == "given" and not likely:
        message = Message(
            "A reference point of {value:whole} t is far from every SSB of the assessment ({lowest:whole} to "
            "{highest:whole} t). Check that it is in tonnes.",
            value=biomass.value,
            lowest=ssb.min(),
            highest=ssb.max(),
        )
        notes.warn(message, f"reference_points.{biomass.point}", severity="high", plain=ODD_POINTS)


def _warn_of_wrong_order(low: Point, high: Point, notes: Notes) -> None:
    """Fp05 holds under a rule that lowers F, so an Fpa that equals it may well exceed the estimated Flim."""
    both_estimated = low.source == high.source == "estimated"
    if high.value < low.value and not both_estimated:
        message = Message(
            "{point}, {f:rounded}, is above {limit}, {limit_f:rounded}.",
            point=low.label,
            f=low.value,
            limit=high.label,
            limit_f=high.value,
        )
        plain = Message(
            "{point}, {f:rounded}, is above the limit {limit}, {limit_f:rounded}, so fishing at it may not be "
            "precautionary.",
            **message.values,
        )
        if high.point == "fp05":  # which the sheet may not otherwise name
            plain = Message(
                "{point}, {f:rounded}, is above {limit_f:rounded}, the highest F that keeps the long-term risk to 5%. "
                "Fishing at {point} may therefore not be precautionary.",
                point=low.label,
                f=low.value,
                limit_f=high.value,
            )
        notes.warn(message, f"reference_points.{low.point}", plain=plain)


def _warn_of_crash(points: Points, curves: PerRecruit, recruits: Recruits, notes: Notes) -> None:
    """Only by a stock-recruit curve that the data determine, and that fits them better than a constant."""
    best = recruits.best
    if not (best and not best.degeneracy and best.aicc < recruits.fits["constant"].aicc):
        return
    crash = f_crash(best.curve, curves.ssb_at)
    if not crash:
        return
    too_high = [point for point in _advisable_fs(points) if point.value > crash]
    if too_high:
        values = [Message("{point} is {f:rounded}", point=point.label, f=point.value) for point in too_high]
        message = Message(
            "By the {curve} curve, the stock cannot replace itself above F = {crash:rounded}, yet {points:and}.",
            curve=CURVES[best.curve.model],
            crash=crash,
            points=values,
        )
        plain = Message(
            "The stock may be unable to replace itself above F = {crash:rounded}, yet the reference points allow a "
            "higher F.",
            crash=crash,
        )
        notes.warn(message, f"reference_points.{too_high[0].point}", severity="high", plain=plain)


def _advisable_fs(points: Points) -> list[Point]:
    """Fmsy and Fpa. An Fpa within Fp05 is left out, since the simulation has tried it on several curves."""
    fp05 = points["fp05"].value if "fp05" in points else 0.0
    if "fpa" in points and points["fpa"].value > fp05:
        return [points["fmsy"], points["fpa"]]
    return [points["fmsy"]]
