"""Printing that survives any terminal's encoding."""

import io
import re
import shlex
import sys
from pathlib import PurePath, PureWindowsPath

from yearclass.notes import Note
from yearclass.wording import THOUSANDS

_IN_ASCII = {
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "x",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
    "\N{PLUS-MINUS SIGN}": "+/-",
    "\N{RIGHTWARDS ARROW}": "->",
    "\N{NARROW NO-BREAK SPACE}": " ",
}


def say(text: str = "", *, error: bool = False, utf8: bool = False) -> None:
    """With `utf8` the text is data, for a pipe or a file, and no character may be lost."""
    stream = sys.stderr if error else sys.stdout
    if utf8 and isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8")
    stream.write(printable(text, stream.encoding or "utf-8") + "\n")
    stream.flush()


def printable(text: str, encoding: str) -> str:
    """A sign that the encoding lacks is written in ASCII, since a `?` before a number would hide its meaning."""
    text = text.replace(THOUSANDS, " ")
    for sign, plain in _IN_ASCII.items():
        if sign in text and not sign.encode(encoding, "ignore"):
            text = text.replace(sign, plain)
    return text.encode(encoding, "replace").decode(encoding)


def as_typed(path: PurePath) -> str:
    """For a command that the user may copy. Windows's prompt knows only double quotes."""
    if isinstance(path, PureWindowsPath):
        return str(path) if re.fullmatch(r"[\w.:\\-]+", str(path)) else f'"{path}"'
    return shlex.quote(str(path))


def say_notes(heading: str, notes: list[Note]) -> None:
    if notes:
        say("\n".join([f"  {heading}:", *(f"  - {note}" for note in notes)]))
