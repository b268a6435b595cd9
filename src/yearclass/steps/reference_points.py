"""The reference points in force: those in the settings, and defaults for the rest."""

from dataclasses import dataclass

from yearclass.errors import SettingError
from yearclass.models.advice import MIN_SSB_LOG_SD, precautionary_biomass
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes
from yearclass.settings.schema import ReferencePoints
from yearclass.wording import POINT_LABELS, listed, rounded, whole

_RECENT = 3  # years
_UNLIKELY_FACTOR = 20  # between a given biomass and any SSB of the assessment


@dataclass(frozen=True)
class Point:
    point: str
    value: float
    source: str
    basis: str


def choose_reference_points(
    years: IntArray, ssb: Array, f01: float | None, settings: ReferencePoints, notes: Notes
) -> dict[str, Point]:
    points = {
        name: Point(name, value, "given", "Given in the settings") for name, value in settings if value is not None
    }

    def default(name: str, value: float, basis: str) -> float:
        return points.setdefault(name, Point(name, float(value), "estimated", basis)).value

    lowest_year = years[ssb.argmin()]
    blim = default("blim", ssb.min(), f"Lowest SSB of the assessment ({lowest_year})")
    bpa = default(
        "bpa",
        precautionary_biomass(blim),
        f"Blim \N{MULTIPLICATION SIGN} exp(1.645 \N{MULTIPLICATION SIGN} {MIN_SSB_LOG_SD})",
    )
    default("msy_btrigger", bpa, "Bpa")
    if settings.fmsy is None:
        if f01 is None:
            raise SettingError(
                "reference_points.fmsy", "is needed, since the yield-per-recruit curve has no F0.1. Set it."
            )
        limits = [
            (points[name].value, f"{POINT_LABELS[name]}, since F0.1 is higher")
            for name in ("fpa", "flim")
            if name in points
        ]
        default("fmsy", *min([(f01, "F0.1, as a proxy"), *limits]))

    for name in ("bpa", "msy_btrigger"):
        if points[name].value < blim:
            raise SettingError(
                f"reference_points.{name}",
                f"is {whole(points[name].value)} t, which is below Blim ({whole(blim)} t). Raise it, or set a lower "
                "reference_points.blim.",
            )
    for name in ("blim", "bpa", "msy_btrigger"):
        value = getattr(settings, name)
        if value and not ssb.min() / _UNLIKELY_FACTOR < value < ssb.max() * _UNLIKELY_FACTOR:
            notes.warn(
                f"A reference point of {whole(value)} t is far from every SSB of the assessment ({whole(ssb.min())} to "
                f"{whole(ssb.max())} t). Check that it is in tonnes.",
                f"reference_points.{name}",
            )
    for name in ("fpa", "flim"):
        if name in points and points[name].value < points["fmsy"].value:
            notes.warn(f"Fmsy, {rounded(points['fmsy'].value)}, is above {name.capitalize()}.", "reference_points.fmsy")

    stand_ins = ["Blim is the lowest SSB of the assessment"] * (settings.blim is None)
    stand_ins += ["F0.1 stands in for Fmsy"] * (settings.fmsy is None)
    if stand_ins:
        notes.warn(
            f"The reference points are provisional: {listed(stand_ins)}. Give the agreed values.", "reference_points"
        )
    if settings.blim is None and lowest_year in years[-_RECENT:]:
        notes.warn(
            f"SSB was at its lowest in {lowest_year}, so this Blim falls with the stock and does not protect it.",
            "reference_points.blim",
        )
    return {name: points[name] for name in ReferencePoints.model_fields if name in points}
