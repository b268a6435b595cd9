"""A YAML file as plain values, with the line of each key.

Scalars are read by the rules of YAML 1.2, which PyYAML's loaders do not follow: there `010` is 8 and a
fleet called `NO` is false.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import yaml

from yearclass.errors import InputError, at
from yearclass.files import read_text
from yearclass.settings.types import TypedDecimal, TypedWhole

MAX_BYTES = 100_000
MAX_DEPTH = 20
MAX_VALUES = 20_000  # with aliases expanded

Location: TypeAlias = tuple[str | int, ...]

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class Document:
    value: Any
    lines: dict[Location, int]
    text: str


def read_yaml(path: Path) -> Document:
    text = read_text(path, MAX_BYTES)
    source = path.as_posix()
    try:
        _check_events(text, source)
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
        raise InputError(
            f"{at(source, mark and mark.line + 1)}: this is not valid YAML ({problem}). "
            "Indent with spaces, close every bracket, and put quotes around text that holds a colon."
        ) from None
    lines: dict[Location, int] = {}
    return Document(_plain(root, (), lines, source) if root else None, lines, text)


def _check_events(text: str, source: str) -> None:
    depth = 0
    for event in yaml.parse(text, yaml.BaseLoader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        line = event.start_mark.line + 1 if event.start_mark else None
        if depth > MAX_DEPTH:
            raise InputError(f"{at(source, line)}: nested deeper than the limit of {MAX_DEPTH}. Flatten it.")
        if getattr(event, "tag", None):
            raise InputError(f"{at(source, line)}: YAML tags are not used. Remove the word that starts with `!`.")


def _plain(node: yaml.Node, location: Location, lines: dict[Location, int], source: str) -> Any:
    line = lines.setdefault(location, node.start_mark.line + 1)
    if len(lines) > MAX_VALUES or len(location) > MAX_DEPTH:
        raise InputError(
            f"{at(source, line)}: the file expands past the limit of {MAX_VALUES} values or {MAX_DEPTH} levels. "
            "Write the values out, without aliases."
        )
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else scalar(node.value)
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, (*location, index), lines, source) for index, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        place = at(source, key.start_mark.line + 1)
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(f"{place}: a key must be a plain word. Check the brackets and colons.")
        inner = (*location, key.value)
        if key.value in mapping:
            raise InputError(f"{place}: `{key.value}` is already set on line {lines[inner]}. Keep one of them.")
        lines[inner] = key.start_mark.line + 1
        mapping[key.value] = _plain(value, inner, lines, source)
    return mapping


def scalar(text: str) -> Any:
    """What a value without quotes means."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return TypedWhole(text)
    return TypedDecimal(text) if _DECIMAL.fullmatch(text) else text
