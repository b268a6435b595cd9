"""A job's record: what it read and wrote, with which code and settings, and its notes. Nothing here imports pandas."""

import hashlib
import json
import math
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from yearclass.analysis.document import Document
from yearclass.files import write_bytes
from yearclass.messages import Message, verbatim
from yearclass.notes import Audience, Level, Note, Notes, Severity
from yearclass.results.documents import DamagedResult, document_bytes, parse_document


class PassedCheck(Document):
    check: str
    values: int
    tolerance: float


class RecordedNote(Document):
    """`text` is in English. A note of the first release has no other key but its level and setting."""

    level: Level
    text: str
    setting: str | None
    severity: Severity | None = None
    audience: Audience = "analyst"
    message: dict[str, Any] | None = None
    plain: dict[str, Any] | None = None
    effect: float | None = None

    @classmethod
    def of(cls, note: Note) -> Self:
        return cls(
            level=note.level,
            text=note.text,
            setting=note.setting,
            severity=note.severity,
            audience=note.audience,
            message=as_stored(note.message),
            plain=None if note.plain is None else as_stored(note.plain),
            effect=note.effect,
        )

    @property
    def note(self) -> Note:
        message = from_stored(self.message)
        if message is None or message != self.text:
            message = verbatim(self.text)
        severity = self.severity or ("medium" if self.level == "warning" else "low")
        return Note(self.level, message, self.setting, severity, self.audience, from_stored(self.plain), self.effect)


class Record(Document):
    """`inputs` and `outputs` give each file's hash by its path in the project."""

    step: str
    fingerprint: str
    code: str
    versions: dict[str, str]
    settings: dict[str, Any]
    defaults: list[str]
    seed: int | None
    inputs: dict[str, str]
    outputs: dict[str, str]
    checks: list[PassedCheck]
    notes: list[RecordedNote]
    messages: list[dict[str, Any]] = []
    """The templates and values of the sentences that the result's files give in English."""
    failed: list[str] = []
    """In the report's record, the stocks and studies that it shows as failed."""
    set_aside: list[str] = []
    """The problems for which a side step ran without its section of the settings."""
    seal: str | None = None
    """A hash of the rest of the record. The first release wrote none."""

    @property
    def is_sealed(self) -> bool:
        """Whether it is as its job wrote it."""
        return self.seal == _seal_of(self)

    @cached_property
    def worded_notes(self) -> Notes:
        return Notes(recorded.note for recorded in self.notes)

    @cached_property
    def messages_by_english(self) -> dict[str, Message]:
        messages = (from_stored(stored) for stored in self.messages)
        return {str(message): message for message in messages if message is not None}


def write_record(path: Path, record: Record) -> None:
    write_bytes(path, document_bytes(record.model_copy(update={"seal": _seal_of(record)})))


def _seal_of(record: Record) -> str:
    as_read = json.loads(document_bytes(record))
    as_read.pop("seal", None)
    return hashlib.sha256(json.dumps(as_read, sort_keys=True).encode()).hexdigest()


def read_record(path: Path) -> Record | None:
    """None if it is missing or damaged."""
    try:
        return parse_document(path.read_bytes(), path, Record, {})
    except (OSError, DamagedResult):
        return None


def require_record(path: Path) -> Record:
    record = read_record(path)
    if record is None:
        raise DamagedResult(path, "is missing or damaged")
    return record


def as_stored(message: Message) -> dict[str, Any]:
    stored: dict[str, Any] = {"template": message.template}
    if message.plural_template is not None:
        stored["plural"] = message.plural_template
    if message.context is not None:
        stored["context"] = message.context
    if message.values:
        stored["values"] = {name: _stored_value(value) for name, value in message.values.items()}
    return stored


def all_as_stored(messages: Iterable[Message]) -> list[dict[str, Any]]:
    distinct = {str(message): message for message in messages}
    return [as_stored(message) for message in distinct.values()]


def from_stored(stored: dict[str, Any] | None) -> Message | None:
    """None for one that this release cannot word. Its English is stored too, and then stands in."""
    try:
        return None if stored is None else _message(stored)
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        return None


def _stored_value(value: Any) -> Any:
    if isinstance(value, Message):
        return as_stored(value)
    if isinstance(value, list):
        return [_stored_value(item) for item in value]
    if isinstance(value, float) and math.isnan(value):
        return None  # JSON has no NaN
    return value


def _message(stored: dict[str, Any]) -> Message:
    values = {name: _value(value) for name, value in stored.get("values", {}).items()}
    return Message.build(stored["template"], values, stored.get("plural"), stored.get("context"))


def _value(stored: Any) -> Any:
    if isinstance(stored, dict):
        return _message(stored)
    if isinstance(stored, list):
        return [_value(item) for item in stored]
    return math.nan if stored is None else stored
