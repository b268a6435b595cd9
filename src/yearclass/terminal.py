"""Printing that survives any terminal's encoding."""

import io
import sys

from yearclass.notes import Note
from yearclass.wording import THOUSANDS


def say(text: str = "", *, error: bool = False, utf8: bool = False) -> None:
    """With `utf8` the text is data, for a pipe or a file, and no character may be lost."""
    stream = sys.stderr if error else sys.stdout
    if utf8 and isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8")
    encoding = stream.encoding or "utf-8"
    stream.write(text.replace(THOUSANDS, " ").encode(encoding, "replace").decode(encoding) + "\n")
    stream.flush()


def say_notes(heading: str, notes: list[Note]) -> None:
    if notes:
        say("\n".join([f"  {heading}:", *(f"  - {note}" for note in notes)]))
