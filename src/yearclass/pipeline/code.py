"""A hash of the code that a step runs: its module, and every module of ours that it imports."""

import hashlib
import re
from functools import cache
from pathlib import Path

from yearclass.bundled import PACKAGE

# Matching text is far quicker than parsing it. A test checks the result against what Python really imports.
_IMPORT = re.compile(r"\n *(?:from (yearclass[\w.]*) import (\([^)]*\)|.*)|import (yearclass[\w.]*))")
_FOR_TYPES_ONLY = re.compile(r"\nif TYPE_CHECKING:(?:\n    .*|\n(?=\n))*")


def read_sources() -> None:
    """Every later hash in this process is of the code as it is now."""
    for module in _all_modules():
        _source(module)


def source_files(*modules: str) -> list[Path]:
    return [_all_modules()[module] for module in _reached_from(modules)]


@cache
def source_hash(*modules: str) -> str:
    lines = [f"{module} {_module_hash(module)}" for module in _reached_from(modules)]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def _reached_from(modules: tuple[str, ...]) -> list[str]:
    reached: set[str] = set()
    pending = list(modules)
    while pending:
        module = pending.pop()
        if module not in reached:
            reached.add(module)
            pending += _imports(module)
    return sorted(reached)


@cache
def _imports(module: str) -> set[str]:
    """Its package among them."""
    names = {module.rpartition(".")[0]}
    for origin, imported, plain in _IMPORT.findall(_FOR_TYPES_ONLY.sub("", "\n" + _source(module))):
        if plain:
            names.add(plain)
        else:
            names.update([origin, *(f"{origin}.{name}" for name in re.findall(r"\w+", imported))])
    return {name for name in names if name in _all_modules()}


@cache
def _module_hash(module: str) -> str:
    return hashlib.sha256(_source(module).encode()).hexdigest()


@cache
def _source(module: str) -> str:
    return _all_modules()[module].read_text(encoding="utf-8")


@cache
def _all_modules() -> dict[str, Path]:
    modules = {}
    for file in PACKAGE.rglob("*.py"):
        parts = (PACKAGE.name, *file.parts[len(PACKAGE.parts) : -1], file.stem)
        modules[".".join(parts).removesuffix(".__init__")] = file
    return modules
