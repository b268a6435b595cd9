"""A reference point with its basis, and the set of those chosen so far."""

from dataclasses import dataclass
from typing import Literal

from yearclass.labels import POINT_LABELS
from yearclass.messages import Message
from yearclass.settings.advice import ReferencePoints

BIOMASSES = ("blim", "bpa", "msy_btrigger")


@dataclass(frozen=True)
class Point:
    """`point` is its name, such as `blim`. `value` is in tonnes, or a mean F."""

    point: str
    value: float
    source: Literal["given", "estimated"]
    basis: Message

    @property
    def label(self) -> Message:
        """In a sentence. These reach the advice sheet, which does not speak of an estimated Flim."""
        if self.point == "flim" and self.source == "estimated":
            return Message("the F that holds SSB at Blim")
        return POINT_LABELS[self.point]


def provisional_points(settings: ReferencePoints) -> set[str]:
    """Blim and Fmsy if the settings give neither their value nor their basis, and the points that follow from them."""
    names = set()
    if settings.blim in (None, "auto"):
        names |= {"blim", "bpa", "fp05", "fpa", "flim"}
        if settings.bpa is None:
            names.add("msy_btrigger")
    if settings.fmsy is None:
        names |= {"fmsy", "fmsy_lower", "fmsy_upper"}
    return names - set(Points.given_in(settings))


@dataclass(frozen=True)
class TerminalErrors:
    """The standard errors of log SSB and log mean F in the last year of the catch, or 0 if they are not known.

    `fitted_year` is that year, if they are the fit's own and not the bootstrap's.
    """

    ssb: float = 0.0
    fbar: float = 0.0
    fitted_year: int | None = None


class Points(dict[str, Point]):
    """By name. The first value for a point stands, so one that the settings give is never replaced."""

    @classmethod
    def given_in(cls, settings: ReferencePoints) -> "Points":
        points = cls()
        for name, value in settings:
            if isinstance(value, float):
                points[name] = Point(name, value, "given", Message("Given in the settings"))
        return points

    def propose(self, name: str, value: float, basis: Message) -> None:
        self.setdefault(name, Point(name, float(value), "estimated", basis))
