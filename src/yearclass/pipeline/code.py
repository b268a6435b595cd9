"""A hash of the code that a step runs: its module, and every module of ours that it imports."""

import hashlib
import re
from functools import cache
from pathlib import Path

from yearclass.bundled import PACKAGE
from yearclass.files import file_hash

# Matching text is far quicker than parsing it. A test checks the result against what Python really imports.
_IMPORT = re.compile(r"^\s*(?:from (yearclass[\w.]*) import (\([^)]*\)|.*)|import (yearclass[\w.]*))", re.MULTILINE)
_FOR_TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(?:    .*\n|\n)*", re.MULTILINE)


def source_files(*modules: str) -> list[Path]:
    found: set[Path] = set()
    pending = list(modules)
    while pending:
        module = pending.pop()
        if (file := _file(module)) and file not in found:
            found.add(file)
            pending += [module.rpartition(".")[0], *_imports(file)]
    return sorted(found)


@cache
def source_hash(*modules: str) -> str:
    files = source_files(*modules)
    parts = [f"{file.relative_to(PACKAGE).as_posix()} {own_file_hash(file)}" for file in files]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


own_file_hash = cache(file_hash)


@cache
def _file(module: str) -> Path | None:
    if not module:
        return None
    stem = PACKAGE.parent.joinpath(*module.split("."))
    return next((file for file in (stem / "__init__.py", stem.with_suffix(".py")) if file.is_file()), None)


@cache
def _imports(file: Path) -> list[str]:
    modules = []
    source = _FOR_TYPES_ONLY.sub("", file.read_text(encoding="utf-8"))
    for origin, names, plain in _IMPORT.findall(source):
        modules += [plain] if plain else [origin, *(f"{origin}.{name}" for name in re.findall(r"\w+", names))]
    return modules
