"""Reading and writing text files, safely and in one way."""

import codecs
import os
import re
from pathlib import Path

from yearclass.errors import InputError

MAX_FILE_BYTES = 10_000_000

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


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    return as_text(read_bytes(path, limit), path)


def as_text(content: bytes, path: Path) -> str:
    """A user's file as text, whatever its encoding, with every line ending as a line feed."""
    text = _decode(content)
    if "\0" in text:
        raise InputError(f"{path.as_posix()} is not a text file. Save it as plain text in UTF-8.")
    text = text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a")  # DOS ended files with Ctrl-Z
    return re.sub(r"\r*\n|\r", "\n", text)


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    start = content[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[0::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 3:
            return content.decode(encoding, errors="replace")
    # Whatever is not UTF-8 is taken as Windows-1252, byte by byte, since edited files come to hold both.
    text = content.decode("utf-8", errors="surrogateescape")
    return text.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)})


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with line feeds, so that the file is either whole or unchanged."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_text(text, encoding="utf-8", newline="\n")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
