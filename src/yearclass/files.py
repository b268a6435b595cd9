"""Reading and writing text files, safely and in one way."""

import codecs
import hashlib
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from yearclass.errors import InputError

MAX_FILE_BYTES = 10_000_000

_PARTIAL = ".partial"
_PAUSES = (0.01, 0.05, 0.2, 0.5, 1.0, 2.0)  # seconds
_MOST_HASHED = 2_000_000_000

_created: ContextVar[list[Path] | None] = ContextVar("created", default=None)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    if not path.is_file():
        what = "is a folder, not a file" if path.is_dir() else "does not exist"
        raise InputError(f"{path.as_posix()} {what}. Check the name.")
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path.as_posix()} cannot be read: {error.strerror}. Check its permissions.") from None
    if len(content) > limit:
        raise InputError(
            f"{path.as_posix()} is larger than the limit of {limit / 1e6:g} MB. Keep only what this stock needs."
        )
    return content


def read_text(path: Path, limit: int = MAX_FILE_BYTES, encoding: str | None = None) -> str:
    return as_text(read_bytes(path, limit), path, encoding)


def as_text(content: bytes, path: Path, encoding: str | None = None) -> str:
    """A user's file as text, whatever its encoding, with every line ending as a line feed."""
    text = decoded(content, encoding)
    if "\0" in text:
        raise InputError(f"{path.as_posix()} is not a text file. Save it as plain text in UTF-8.")
    text = text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a")  # DOS ended files with Ctrl-Z
    return re.sub(r"\r*\n|\r", "\n", text)


def decoded(content: bytes, encoding: str | None = None) -> str:
    """`encoding` is for content that is not Unicode, so that one folder can hold files of both kinds."""
    if wide := _wide_encoding(content):
        return content.decode(wide, errors="replace")
    if encoding and not is_unicode(content):
        return content.decode(encoding, errors="replace")
    # Whatever is not UTF-8 is taken as Windows-1252, byte by byte, since edited files come to hold both.
    text = content.decode("utf-8", errors="surrogateescape")
    return text.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)})


def is_unicode(content: bytes) -> bool:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return _wide_encoding(content) is not None
    return True


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[0::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 3:
            return encoding
    return None


def file_hash(path: Path) -> str | None:
    """None for a file that cannot be read, which its step will explain."""
    try:
        if not path.is_file() or path.stat().st_size > _MOST_HASHED:
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which then takes the place of `path` at once. So that is either whole or unchanged."""
    _note_creation(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}{_PARTIAL}")
    try:
        yield partial
        _replace(partial, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path.as_posix()) from None
    finally:
        partial.unlink(missing_ok=True)


def _replace(new: Path, path: Path) -> None:
    """Windows refuses while any program has either file open, as a virus scanner briefly does with each new one."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            new.replace(path)
            return
        time.sleep(pause)
    new.replace(path)


def in_order(paths: Iterable[Path]) -> list[Path]:
    """The same on every system. `sorted` alone would ignore case on Windows, and might reorder the fleets."""
    return sorted(paths, key=lambda path: path.parts)


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(content)


def copy_file(source: Path, target: Path) -> None:
    """Not its mode, since the source may be read-only. An error names the file that is at fault."""
    write_bytes(target, source.read_bytes())


def write_text(path: Path, text: str) -> None:
    """In UTF-8, with line feeds."""
    write_bytes(path, text.encode())


def remove_partial_files(folder: Path) -> None:
    """Those that `replacing` was writing when its process was killed."""
    for file in folder.rglob(f".*{_PARTIAL}"):
        if re.fullmatch(rf"\..+\.\d+\{_PARTIAL}", file.name) and file.is_file():
            file.unlink()


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """If the disk fails or the user interrupts, removes the files and folders that were made meanwhile."""
    created: list[Path] = []
    token = _created.set(created)
    try:
        yield
    except (OSError, KeyboardInterrupt):
        for path in reversed(created):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        raise
    finally:
        _created.reset(token)


def make_folder(folder: Path) -> None:
    _note_creation(folder)
    folder.mkdir(parents=True, exist_ok=True)


def _note_creation(path: Path) -> None:
    if (created := _created.get()) is not None:
        created.extend(part.absolute() for part in (*reversed(path.parents), path) if not part.exists())


def check_names(paths: Iterable[Path]) -> None:
    """No record, report or archive can hold a name that is not Unicode, as unzipping on another system may leave."""
    problems = []
    for path in paths:
        name = path.as_posix().encode(errors="replace").decode()
        if name != path.as_posix():
            problems.append(f"{name}: the name is not UTF-8 where it shows `?`. Rename the file, or move it away.")
    if problems:
        raise InputError(*problems)
