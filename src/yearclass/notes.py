"""What a step assumed, repaired or doubts. Every note reaches the report."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Level: TypeAlias = Literal["warning", "assumption", "repair"]


@dataclass(frozen=True)
class Note:
    """`setting` is the key that controls what the note describes, if one does."""

    level: Level
    text: str
    setting: str | None = None

    def __str__(self) -> str:
        return f"{self.text} (Setting: {self.setting}.)" if self.setting else self.text


class Notes(list[Note]):
    def warn(self, text: str, setting: str | None = None) -> None:
        """Something that may make the advice wrong."""
        self._add(Note("warning", text, setting))

    def assume(self, text: str, setting: str | None = None) -> None:
        """A choice that the data did not make."""
        self._add(Note("assumption", text, setting))

    def repair(self, text: str) -> None:
        """A file was irregular, but its meaning is not in doubt."""
        self._add(Note("repair", text))

    def of(self, level: Level) -> list[Note]:
        return [note for note in self if note.level == level]

    def _add(self, note: Note) -> None:
        if note not in self:
            self.append(note)
