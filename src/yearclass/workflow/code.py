"""A hash of the code that a step runs: its module, and every module of ours that it imports."""

import hashlib
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from yearclass.bundled import PACKAGE
from yearclass.files import MAX_FILE_BYTES

# Matching text is far quicker than parsing it. A test checks the result against what Python really imports.
_IMPORT = re.compile(r"^\s*(?:from (yearclass[\w.]*) import (\([^)]*\)|.*)|import (yearclass[\w.]*))", re.MULTILINE)
_NUMERICAL_LIBRARIES = ("numpy", "scipy")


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
def code_hash(step: str, *libraries: str) -> str:
    files = source_files(f"yearclass.steps.{step}", "yearclass.steps.__main__")
    parts = [f"{file.relative_to(PACKAGE).as_posix()} {file_hash(file)}" for file in files]
    parts += [f"{name} {_version(name)}" for name in (*_NUMERICAL_LIBRARIES, *libraries)]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def file_hash(path: Path) -> str | None:
    """None for a file that cannot be read, which its step will explain."""
    if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
        return None
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


_version = cache(version)


@cache
def _file(module: str) -> Path | None:
    if not module:
        return None
    stem = PACKAGE.parent.joinpath(*module.split("."))
    return next((file for file in (stem / "__init__.py", stem.with_suffix(".py")) if file.is_file()), None)


@cache
def _imports(file: Path) -> list[str]:
    modules = []
    for origin, names, plain in _IMPORT.findall(file.read_text(encoding="utf-8")):
        modules += [plain] if plain else [origin, *(f"{origin}.{name}" for name in re.findall(r"\w+", names))]
    return modules
