"""The results of one stock or study: in memory, and in its folder if it has one."""

import hashlib
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from yearclass.analysis.result import (
    BinaryFile,
    DocumentFile,
    File,
    Files,
    MatrixFile,
    OptionalFiles,
    Result,
    TableFile,
    by_year_and_age,
)
from yearclass.files import write_bytes
from yearclass.layout import RECORD, RESULTS
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.results.documents import DamagedResult, document_bytes, parse_document
from yearclass.results.records import Record
from yearclass.results.tables import matrix_bytes, parse_matrix, parse_table, table_bytes

AnyResult = TypeVar("AnyResult", bound=Result)


class Results:
    """`subject` is a stock's ID, or `studies/<study>`. Without a `root`, only what is kept can be loaded.

    A job names the `steps` that it waits for, since any other's files may be from an earlier run. `inputs` has the hash
    of each file that was read, by its path.
    """

    def __init__(self, subject: str, root: Path | None = RESULTS, steps: Container[str] | None = None) -> None:
        self.subject = subject
        self.root = root
        self._steps = steps
        self.inputs: dict[str, str] = {}
        self._kept: dict[type[Result], Result] = {}
        self._records: dict[str, Record] = {}

    @property
    def folder(self) -> Path:
        if self.root is None:
            raise LookupError(f"The results of {self.subject} are only in memory.")
        return self.root / self.subject

    def keep(self, result: Result) -> None:
        self._kept[type(result)] = result

    def load(self, kind: type[AnyResult]) -> AnyResult:
        if kind not in self._kept:
            record = self.record(kind.folder)
            contents = self._read_files(kind, kind.folder, record)
            self._kept[kind] = kind(notes=record.worded_notes, **contents)
        return cast(AnyResult, self._kept[kind])

    def save(self, result: Result) -> list[Path]:
        """Returns its files. It can be loaded once its job has written the record."""
        self.keep(result)
        for name, declared in result.declared():
            if isinstance(declared, type) and getattr(result, name) is None:
                for stale in declared.files():  # from a run with other settings
                    (self.folder / result.folder / stale.name).unlink(missing_ok=True)
        written = []
        for file, content in contents_of(result):
            written.append(self.folder / result.folder / file.name)
            write_bytes(written[-1], _as_bytes(file, content))
        return written

    def has(self, step: str) -> bool:
        return (self.folder / step / RECORD).is_file()

    def record(self, step: str = "") -> Record:
        """A study's step has no name."""
        if self._steps is not None and step not in self._steps:
            raise LookupError(f"This job reads the step {step}, but by pipeline/steps.py it does not wait for it")
        if step not in self._records:
            path = self.folder / step / RECORD
            self._records[step] = parse_document(self.read(path), path, Record, {})
        return self._records[step]

    def notes(self, *steps: str) -> Notes:
        """As recorded, each once."""
        notes = Notes()
        for step in steps:
            notes.include(self.record(step).worded_notes)
        return notes

    def files(self, step: str = "") -> list[Path]:
        """Those that the step wrote, and its record."""
        names = [Path(output).name for output in self.record(step).outputs]
        return [self.folder / step / name for name in (*names, RECORD)]

    def read(self, path: Path) -> bytes:
        """One of `files`, as it is."""
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            raise DamagedResult(path, "is missing") from None
        self.inputs[path.as_posix()] = hashlib.sha256(content).hexdigest()
        return content

    def _read_files(self, kind: type[Files], step: str, record: Record) -> dict[str, Any]:
        """A table that the record does not list was added by a later release, and is empty."""
        listed = {Path(output).name for output in record.outputs}
        contents: dict[str, Any] = {}
        for name, declared in kind.declared():
            if isinstance(declared, type):
                was_written = any(file.name in listed for file in declared.files())
                if was_written or not issubclass(declared, OptionalFiles):
                    contents[name] = declared(**self._read_files(declared, step, record))
            elif isinstance(declared, TableFile) and declared.name not in listed:
                contents[name] = pd.DataFrame()
            elif isinstance(declared, MatrixFile) and declared.name not in listed:
                contents[name] = by_year_and_age(np.zeros(0, int), np.zeros(0, int), None)
            else:
                path = self.folder / step / declared.name
                contents[name] = _parsed(declared, self.read(path), path, record)
        return contents


def contents_of(result: Files) -> Iterator[tuple[File, Any]]:
    """Each file of a result, with its table, document or bytes."""
    for name, declared in result.declared():
        content = getattr(result, name)
        if not isinstance(declared, type):
            yield declared, content
        elif content is not None:
            yield from contents_of(content)


def messages_of(result: Result) -> Iterator[Message]:
    """Those in its files, which hold only their English."""
    for file, content in contents_of(result):
        if isinstance(file, DocumentFile):
            yield from _messages_within(content.model_dump())
        elif isinstance(file, TableFile):
            for column in file.columns:
                if column.kind == "message":
                    yield from _messages_within(content[column.name].tolist())


def _messages_within(value: Any) -> Iterator[Message]:
    if isinstance(value, Message):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _messages_within(item)


def _as_bytes(file: File, content: Any) -> bytes:
    match file:
        case TableFile():
            return table_bytes(content, file)
        case MatrixFile():
            return matrix_bytes(content)
        case DocumentFile():
            return document_bytes(content)
        case BinaryFile():
            return content


def _parsed(file: File, content: bytes, path: Path, record: Record) -> Any:
    match file:
        case TableFile():
            return parse_table(content, path, file, record.messages_by_english)
        case MatrixFile():
            return parse_matrix(content, path)
        case DocumentFile():
            return parse_document(content, path, file.kind, record.messages_by_english)
        case BinaryFile():
            return content
