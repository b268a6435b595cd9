"""A table that the library hands out is a copy, so an edit to it would change no later result."""

from dataclasses import fields
from typing import Any

import pandas as pd

from yearclass.errors import InputError


def refuse_edits(given: Any, as_made: Any, name: str, remedy: str) -> None:
    """`given` and `as_made` are two of the library's objects, from the same work."""
    for field in fields(given):
        value, original = getattr(given, field.name), getattr(as_made, field.name)
        if isinstance(original, pd.DataFrame):
            edited = not original.equals(value)
        else:
            edited = isinstance(original, bool | tuple) and value != original
        if edited:
            raise InputError(f"`{name}.{field.name}` was edited, and the edit would have no effect. {remedy}")
