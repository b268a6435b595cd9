"""Printing that survives any terminal's encoding."""

import sys

from yearclass.notes import Note
from yearclass.wording import THOUSANDS


def say(text: str = "", *, error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    stream.write(text.replace(THOUSANDS, " ").encode(encoding, "replace").decode(encoding) + "\n")
    stream.flush()


def say_notes(heading: str, notes: list[Note]) -> None:
    if notes:
        say("\n".join([f"  {heading}:", *(f"  - {note}" for note in notes)]))
