"""Keeps what was rendered, under a hash of all that went into it, so that a rerun renders only what has changed."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from yearclass.files import write_bytes


class Rendered(NamedTuple):
    """Its warnings are kept with it, so that each run repeats them."""

    content: bytes
    warnings: tuple[str, ...] = ()


class Cache:
    """`tools` is whatever bears on every entry: code, templates, fonts and versions."""

    def __init__(self, folder: Path, *tools: str | bytes) -> None:
        self._folder = folder
        self._tools = _digest(*tools)
        self._wanted: set[str] = set()

    def key(self, *inputs: str | bytes) -> str:
        key = _digest(self._tools, *inputs)
        self._wanted.add(key)
        return key

    def get(self, key: str) -> Rendered | None:
        """None also for an entry that was damaged or edited."""
        if not (self._folder / key).is_file():
            return None
        seal, _, entry = (self._folder / key).read_bytes().partition(b"\n")
        if seal != _digest(key, entry).encode():
            return None
        warnings, _, content = entry.partition(b"\n")
        return Rendered(content, tuple(json.loads(warnings)))

    def put(self, key: str, rendered: Rendered) -> Rendered:
        entry = json.dumps(rendered.warnings).encode() + b"\n" + rendered.content
        write_bytes(self._folder / key, _digest(key, entry).encode() + b"\n" + entry)
        return rendered

    def once(self, render: Callable[[], Rendered], *inputs: str | bytes) -> Rendered:
        key = self.key(*inputs)
        return self.get(key) or self.put(key, render())

    def drop_unused(self) -> None:
        for file in self._folder.glob("*"):
            if file.is_file() and file.name not in self._wanted:
                file.unlink()


def _digest(*parts: str | bytes) -> str:
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return whole.hexdigest()
