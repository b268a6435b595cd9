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
        return POINT_LABELS[self.point]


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
