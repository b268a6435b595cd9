"""Whether a set of reference points holds together, and suits the stock."""

from dataclasses import dataclass

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.errors import SettingError
from yearclass.labels import CURVES, POINT_LABELS
from yearclass.models.stock_recruit import f_crash
from yearclass.notes import Notes
from yearclass.wording import listed, rounded, whole

BIOMASSES = ("blim", "bpa", "msy_btrigger")
_UNLIKELY_FACTOR = 20  # between a given biomass and any SSB of the assessment


@dataclass(frozen=True)
class Point:
    point: str
    value: float
    source: str
    basis: str


def check_points(points: dict[str, Point], curves: PerRecruit, recruits: Recruits, notes: Notes) -> None:
    values = {name: point.value for name, point in points.items()}
    ssb = recruits.past_ssb
    for low, high, write in (
        ("blim", "bpa", whole),
        ("blim", "msy_btrigger", whole),
        ("fmsy_lower", "fmsy", rounded),
        ("fmsy", "fmsy_upper", rounded),
    ):
        if values[high] < values[low]:
            raise SettingError(
                f"reference_points.{high if points[high].source == 'given' else low}",
                f"leaves {POINT_LABELS[high]} ({write(values[high])}) below {POINT_LABELS[low]} "
                f"({write(values[low])}). Give both reference_points.{low} and {high}, in that order of size.",
            )
    for name in BIOMASSES:
        if (
            points[name].source == "given"
            and not ssb.min() / _UNLIKELY_FACTOR < values[name] < ssb.max() * _UNLIKELY_FACTOR
        ):
            notes.warn(
                f"A reference point of {whole(values[name])} t is far from every SSB of the assessment "
                f"({whole(ssb.min())} to {whole(ssb.max())} t). Check that it is in tonnes.",
                f"reference_points.{name}",
            )
    for low, high in (("fmsy", "fp05"), ("fmsy", "fpa"), ("fmsy", "flim"), ("fpa", "flim")):
        if low in values and high in values and values[high] < values[low]:
            notes.warn(
                f"{POINT_LABELS[low]}, {rounded(values[low])}, is above {POINT_LABELS[high]}, {rounded(values[high])}.",
                f"reference_points.{low}",
            )
    best = recruits.best
    if best and not best.degeneracy and best.aicc < recruits.fits["constant"].aicc:
        crash = f_crash(best.curve, curves.ssb_at)
        # An Fpa from the simulation has met that curve among others.
        untried = ("fmsy", "fpa") if values.get("fpa", 0.0) > values.get("fp05", 0.0) else ("fmsy",)
        if crash and (beyond := [name for name in untried if values[name] > crash]):
            notes.warn(
                f"By the {CURVES[best.curve.model]} curve, the stock cannot replace itself above F = {rounded(crash)}, "
                f"yet {listed(f'{POINT_LABELS[name]} is {rounded(values[name])}' for name in beyond)}.",
                f"reference_points.{beyond[0]}",
            )
