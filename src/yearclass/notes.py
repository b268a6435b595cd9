"""What a step assumed, repaired or doubts. Every note reaches the report."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from yearclass.errors import YearclassError
from yearclass.messages import Message, sentences

Level: TypeAlias = Literal["warning", "assumption", "repair"]
# high: the advice or the stock's status may well be wrong. medium: it may be. low: hardly.
Severity: TypeAlias = Literal["high", "medium", "low"]
# A manager needs it to weigh the advice. The analyst is told everything, files and settings included.
Audience: TypeAlias = Literal["manager", "analyst"]

_HIGH_EFFECT, _MEDIUM_EFFECT = 0.25, 0.03
# A serious warning of unknown size, such as a wrong unit, comes before those that have been measured.
_UNKNOWN_EFFECTS = {"high": math.inf, "medium": 0.1, "low": 0.0}


@dataclass(frozen=True)
class Note:
    """`setting` is the key that controls what the note describes, if one does.

    `plain` is a warning as the advice sheet words it: what it means for the advice, with no file, setting or jargon.
    `effect` is the share by which SSB or the advice may be out, where that is known.
    """

    level: Level
    message: Message
    setting: str | None = None
    severity: Severity = "low"
    audience: Audience = "analyst"
    plain: Message | None = None
    effect: float | None = None

    @property
    def rank(self) -> tuple[int, int, float, bool]:
        """The worst has the lowest. Other things being equal, a warning that is worded for the manager leads."""
        effect = _UNKNOWN_EFFECTS[self.severity] if self.effect is None else self.effect
        return get_args(Level).index(self.level), get_args(Severity).index(self.severity), -effect, self.plain is None

    @property
    def text(self) -> str:
        """In English."""
        return str(self.message)

    @property
    def with_setting(self) -> Message:
        if self.setting is None:
            return self.message
        return sentences(self.message, Message("(Setting: {key}.)", key=self.setting))

    def __str__(self) -> str:
        return str(self.with_setting)


class Notes(list[Note]):
    """In the order in which they arose, each once."""

    def warn(
        self,
        message: Message,
        setting: str | None = None,
        *,
        severity: Severity = "medium",
        effect: float | None = None,
        plain: Message | None = None,
    ) -> None:
        """Something that may make the advice wrong. An `effect`, of either sign, decides the severity."""
        size = None
        if effect is not None and math.isfinite(effect):
            size = round(abs(float(effect)), 3)
            severity = _severity_of(size)
        audience: Audience = "manager" if plain else "analyst"
        self.include([Note("warning", message, setting, severity, audience, plain, size)])

    def assume(self, message: Message, setting: str | None = None, *, audience: Audience = "analyst") -> None:
        """A choice that the data did not make."""
        self.include([Note("assumption", message, setting, "low", audience)])

    def repair(self, message: Message) -> None:
        """A file was irregular, but its meaning is not in doubt."""
        self.include([Note("repair", message)])

    def include(self, notes: Iterable[Note]) -> None:
        for note in notes:
            if note not in self:
                self.append(note)

    def of(self, level: Level) -> list[Note]:
        return [note for note in self if note.level == level]

    def ranked(self) -> list[Note]:
        """The worst first."""
        return sorted(self, key=lambda note: note.rank)

    def ranked_warnings(self) -> list[Note]:
        return [note for note in self.ranked() if note.level == "warning"]


def _severity_of(effect: float) -> Severity:
    if effect >= _HIGH_EFFECT:
        return "high"
    return "medium" if effect >= _MEDIUM_EFFECT else "low"


@contextmanager
def gathering() -> Iterator[Notes]:
    """Notes that an error takes with it, since they often tell its cause."""
    notes = Notes()
    try:
        yield notes
    except YearclassError as error:
        error.notes = [*notes, *error.notes]
        raise
