"""What a step assumed, repaired or doubts. Every note reaches the report."""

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


@dataclass(frozen=True)
class Note:
    """`setting` is the key that controls what the note describes, if one does.

    `plain` is a warning as the advice sheet words it: what it means for the advice, with no file, setting or jargon.
    """

    level: Level
    message: Message
    setting: str | None = None
    severity: Severity = "low"
    audience: Audience = "analyst"
    plain: Message | None = None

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
        audience: Audience = "analyst",
        plain: Message | None = None,
    ) -> None:
        """Something that may make the advice wrong."""
        self.include([Note("warning", message, setting, severity, "manager" if plain else audience, plain)])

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
        levels, severities = get_args(Level), get_args(Severity)
        return sorted(self, key=lambda note: (levels.index(note.level), severities.index(note.severity)))


@contextmanager
def gathering() -> Iterator[Notes]:
    """Notes that an error takes with it, since they often tell its cause."""
    notes = Notes()
    try:
        yield notes
    except YearclassError as error:
        error.notes = [*notes, *error.notes]
        raise
