"""What goes into a job's record: versions, hashes and settings. Paths are relative to the project."""

import platform
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from yearclass.files import file_hash, in_order
from yearclass.layout import RESULTS

LIBRARIES = ("yearclass", "numpy", "scipy", "pandas", "pydantic", "pyyaml", "openpyxl", "xlrd", "rdata")
REPORT_LIBRARIES = ("babel", "jinja2", "matplotlib", "pypandoc-binary", "typst")

installed_version = cache(version)


def versions(*libraries: str) -> dict[str, str]:
    return {"python": platform.python_version(), **{name: installed_version(name) for name in (*LIBRARIES, *libraries)}}


def hashes(paths: Iterable[Path]) -> dict[str, str]:
    """Of those that can be read."""
    digests = {path.as_posix(): file_hash(path) for path in in_order(paths)}
    return {name: digest for name, digest in digests.items() if digest is not None}


def altered(files: Mapping[str, str]) -> list[str]:
    """Those that no longer have their recorded hash."""
    return [name for name, recorded in files.items() if file_hash(Path(name)) != recorded]


def is_raw(name: str) -> bool:
    return not Path(name).is_relative_to(RESULTS)


def flattened(value: Any, key: str = "") -> dict[str, Any]:
    """Nested mappings, by dotted keys."""
    if not (isinstance(value, dict) and value):
        return {key: value}
    leaves: dict[str, Any] = {}
    for name, inner in value.items():
        leaves |= flattened(inner, f"{key}.{name}" if key else name)
    return leaves


def defaulted(settings: BaseModel, keys: Iterable[str] | None = None, prefix: str = "") -> Iterator[str]:
    """The dotted keys that have their default value, whether or not the file spells it out."""
    written = settings.model_dump(mode="json")
    for name in type(settings).model_fields if keys is None else keys:
        value = getattr(settings, name)
        field = type(settings).model_fields[name]
        if isinstance(value, BaseModel):
            yield from defaulted(value, None, f"{prefix}{name}.")
        elif not field.is_required() and value == field.default:
            yield from flattened(written[name], prefix + name)
        elif isinstance(value, dict):
            for key, section in value.items():
                if isinstance(section, BaseModel):
                    yield from defaulted(section, None, f"{prefix}{name}.{key}.")
