"""`python -m yearclass.report.catalogue` brings each language's catalogue up to date with the source's messages."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from yearclass.bundled import PACKAGE, TEMPLATES
from yearclass.messages import LANGUAGES
from yearclass.report.markdown import TEMPLATE_COMMENT

_Literals = tuple[str | None, ...]

# The calls that make a message, and which of their arguments are its context and its templates.
CALLS: dict[str, Any] = {"Message": (1,), "plural": (1, 2), "in_context": ((1, "c"), 2), "_": (1,)}
_JINJA = {"comment_start_string": TEMPLATE_COMMENT, "silent": "false"}


def source_messages() -> Catalog:
    """Every message of the package and of the report's templates, with the files that hold it."""
    messages = Catalog()
    sources: tuple[tuple[Path, str, Any], ...] = (
        (PACKAGE, "*.py", _extract_python),
        (TEMPLATES, "*.j2", "jinja2.ext:babel_extract"),
    )
    for folder, pattern, extractor in sources:
        for file in sorted(folder.rglob(pattern)):
            location = (file.relative_to(folder).as_posix(), 0)
            for _, template, _, context in extract_from_file(extractor, file, CALLS, options=_JINJA):
                messages.add(template, locations=[location], context=context)
    return messages


def message_calls(source: bytes) -> Iterator[tuple[int, str, _Literals]]:
    """The line, function and positional arguments of each. An argument that is not a literal is None."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if isinstance(call.func, ast.Name) and call.func.id in CALLS:
            literals = [str(argument.value) if isinstance(argument, ast.Constant) else None for argument in call.args]
            yield call.lineno, call.func.id, tuple(literals)


def _extract_python(file: BinaryIO, *_: object, **options: object) -> Iterator[tuple[int, str, _Literals, list[str]]]:
    """Babel's own extractor loses a message that has another among its values."""
    for line, function, literals in message_calls(file.read()):
        yield line, function, literals, []


def update(path: Path) -> None:
    """A reworded message keeps its old translation, marked as fuzzy. That is not used until it has been checked."""
    with path.open("rb") as source:
        catalogue = read_po(source)
    catalogue.update(source_messages(), update_creation_date=False)
    with path.open("wb") as target:
        write_po(target, catalogue, width=120, ignore_obsolete=True, include_lineno=False, sort_by_file=True)


if __name__ == "__main__":
    for language in sorted(LANGUAGES.glob("*.po")):
        update(language)
