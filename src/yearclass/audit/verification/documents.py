"""The differences between a recorded JSON file and the recomputed document."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from yearclass.analysis.document import Document
from yearclass.audit.verification.difference import Difference, relative_size
from yearclass.audit.verification.leeway import Excuse, excuse_for
from yearclass.messages import Message
from yearclass.results.documents import FORMAT_VERSION, parse_json

_Keys = tuple[str, ...]


def document_differences(file: Path, recorded: bytes, recomputed: Document) -> Iterator[Difference]:
    content = {"format_version": FORMAT_VERSION, **recomputed.model_dump(exclude_unset=True)}
    return _differences(file, (), parse_json(recorded, file), content)


def _differences(file: Path, keys: _Keys, recorded: Any, recomputed: Any) -> Iterator[Difference]:
    if isinstance(recorded, dict) and isinstance(recomputed, dict):
        yield from _by_key(file, keys, recorded, {str(key): value for key, value in recomputed.items()})
    elif isinstance(recorded, list) and isinstance(recomputed, list | tuple) and len(recorded) == len(recomputed):
        for position, item in enumerate(recorded):
            yield from _differences(file, (*keys, str(position)), item, recomputed[position])
    elif _is_number(recorded) and _is_number(recomputed):
        if repr(float(recorded)) != repr(float(recomputed)):  # so that NaN equals NaN
            size = relative_size(recorded, recomputed)
            yield Difference(file, ".".join(keys), recorded, recomputed, size, _excuse(file, keys, recomputed))
    elif recorded != recomputed:
        # That there is a caution or a reason at all is a result.
        reworded = bool(recorded) and isinstance(recorded, str) and isinstance(recomputed, str)
        excuse = _excuse(file, keys, recomputed) if reworded else None
        yield Difference(file, ".".join(keys), recorded, recomputed, excuse=excuse)


def _by_key(file: Path, keys: _Keys, recorded: dict[str, Any], recomputed: dict[str, Any]) -> Iterator[Difference]:
    for key in recomputed | recorded:
        if key in recorded:
            yield from _differences(file, (*keys, key), recorded[key], recomputed.get(key))
        else:
            yield Difference(file, ".".join((*keys, key)), None, recomputed[key], excuse=Excuse.ADDED)


def _excuse(file: Path, keys: _Keys, recomputed: Any) -> Excuse | None:
    listed = excuse_for(file, keys[0]) or excuse_for(file, keys[-1])
    return listed or (Excuse.WORDING if isinstance(recomputed, Message) else None)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
