"""JSON files. Nothing here imports pandas, so that a run with nothing to do is quick."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from yearclass.errors import YearclassError
from yearclass.messages import Message

FORMAT_VERSION = 1

Model = TypeVar("Model", bound=BaseModel)


class DamagedResult(YearclassError):
    def __init__(self, path: Path, fault: str = "is damaged") -> None:
        super().__init__(f"{path.as_posix()} {fault}. Make it again with `yearclass run`.")


def document_bytes(document: BaseModel) -> bytes:
    content = {"format_version": FORMAT_VERSION, **document.model_dump(exclude_unset=True)}
    return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode()


def parse_document(content: bytes, path: Path, kind: type[Model], messages: Mapping[str, Message]) -> Model:
    """`messages` are those of the step's record, by their English."""
    try:
        return kind.model_validate(parse_json(content, path), context=dict(messages))
    except ValidationError:
        raise DamagedResult(path) from None


def parse_json(content: bytes, path: Path) -> dict[str, Any]:
    try:
        parsed = json.loads(content)
        newer = parsed["format_version"] > FORMAT_VERSION
    except (ValueError, KeyError, TypeError):
        raise DamagedResult(path) from None
    if newer:
        raise YearclassError(f"{path.as_posix()} is from a newer yearclass. Upgrade yearclass.")
    return parsed
