"""Pandoc's tree of a document, as its JSON gives it. A node has a type, `t`, and most have contents, `c`.

https://hackage.haskell.org/package/pandoc-types lists the contents of each type.
"""

import json
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import typst

from yearclass.bundled import find_pandoc

Node: TypeAlias = dict[str, Any]

SPACE: Node = {"t": "Space"}
_LONGEST_WAIT = 60  # seconds; Pandoc's time doubles with each bracket that is left open
_API_VERSION = [1, 23]


class Unreadable(Exception):
    """Pandoc failed on a text, or did not finish."""


def parse(text: str, dialect: str) -> tuple[Node, list[dict[str, Any]]]:
    """The document, and Pandoc's log."""
    output, log = _pandoc(text, f"--from={dialect}", "--to=json")
    return json.loads(output), log


def write(blocks: list[Node], dialect: str, *options: str) -> tuple[str, list[dict[str, Any]]]:
    """The text, and Pandoc's log."""
    document = json.dumps({"pandoc-api-version": _API_VERSION, "meta": {}, "blocks": blocks})
    return _pandoc(document, "--from=json", f"--to={dialect}", "--wrap=none", *options)


def _pandoc(text: str, *options: str) -> tuple[str, list[dict[str, Any]]]:
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "log.json")
        command = [find_pandoc(), "--sandbox", "--eol=lf", f"--log={log}", *options]
        try:
            done = subprocess.run(command, input=text.encode(), capture_output=True, check=True, timeout=_LONGEST_WAIT)
        except subprocess.SubprocessError:
            raise Unreadable from None
        entries = json.loads(log.read_text(encoding="utf-8"))
    return done.stdout.decode(), [entry for entry in entries if entry["verbosity"] != "INFO"]


def typesets(source: str, files: Mapping[str, bytes]) -> bool:
    """Whether Typst can make a PDF of it."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in {"trial.typ": source.encode(), **files}.items():
            Path(scratch, name).write_bytes(content)
        try:
            typst.compile(str(Path(scratch, "trial.typ")), ignore_system_fonts=True)
        except typst.TypstError:
            return False
    return True


def nodes(tree: Any, *types: str) -> Iterator[Node]:
    """All those within it of these `types`, or of any, in reading order."""
    if isinstance(tree, list):
        for item in tree:
            yield from nodes(item, *types)
    elif isinstance(tree, dict) and "t" in tree:
        if not types or tree["t"] in types:
            yield tree
        yield from nodes(tree.get("c"), *types)


def node(kind: str, contents: Any) -> Node:
    return {"t": kind, "c": contents}


def attributes(label: str = "", *classes: str, values: Mapping[str, str] | None = None) -> list[Any]:
    return [label, list(classes), [list(pair) for pair in (values or {}).items()]]


def label_of(element: Node) -> str:
    if element["t"] == "Header":
        return element["c"][1][0]
    return element["c"][0][0] if element["t"] in ("Table", "Figure", "Div", "Span") else ""


def words_as_nodes(text: str) -> list[Node]:
    inlines: list[Node] = []
    for word in text.split():
        inlines += [SPACE, node("Str", word)]
    return inlines[1:]


def plain_text(tree: Any) -> str:
    """Its text without any markup."""
    pieces = []
    for element in nodes(tree):
        if element["t"] == "Str":
            pieces.append(element["c"])
        elif element["t"] in ("Code", "CodeBlock", "Math"):
            pieces.append(element["c"][1])
        elif element["t"] in ("Space", "SoftBreak", "LineBreak", "Para", "Plain"):
            pieces.append(" ")
    return "".join(pieces).strip()
