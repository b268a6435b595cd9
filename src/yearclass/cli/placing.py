"""Copies a stock's files into a project, for `yearclass init`."""

import re
from pathlib import Path
from typing import Any

from yearclass.errors import InputError
from yearclass.files import check_names, copy_file, file_hash, remove_partial_files, write_text
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.source import Source

_PROVENANCE = re.compile(r"(readme|source|licen[cs]e)(\.md|\.txt)?", re.IGNORECASE)


def place_data(project: Path, source: Path, sources: Sources, stock: str) -> dict[str, Any]:
    """Copies the stock's files, unless they are in the project already. Returns the settings that find them.

    The folder of the catches becomes the stock's own. What is taken from other folders is named in the settings.
    """
    folder = _in_project(project, sources.folder)
    if folder:
        path = folder if source.is_dir() else folder / source.name
    else:
        folder = Path("data", stock)
        path = folder / sources.entry.name if sources.entry else folder
        own = [file for file in sources.paths if file.is_relative_to(sources.folder)]
        copy_files([*own, *provenance_files(sources.folder)], sources.folder, project / folder)

    placed = {}
    for file in sorted(sources.paths):
        if file.is_relative_to(sources.folder):
            placed[file] = (folder / file.relative_to(sources.folder)).as_posix()
        else:
            placed[file] = place_file(project, file, folder / file.resolve().parent.name)
    files: dict[str, Any] = {}
    for name in sorted(sources.borrowed):
        choices = [_as_setting(found, placed[found.sheet.path]) for found in sources.found.get(name, [])]
        if choices:
            files[name] = choices if name == "tuning" else choices[0]
    return {"path": path.as_posix(), "files": files} if files else {"path": path.as_posix()}


def place_file(project: Path, file: Path, destination: Path) -> str:
    """Its name in the project. It is copied to `destination` unless it is among the project's data already."""
    if name := _in_project(project, file):
        return name.as_posix()
    target = project / destination / file.name
    if target.exists() and target.read_bytes() != file.read_bytes():
        raise InputError(f"{target} is in use. Move it away, or remove {file}.")
    copy_file(file, target)
    return (destination / file.name).as_posix()


def place_text(project: Path, text: str, name: Path) -> str:
    target = project / name
    if target.exists() and target.read_bytes() != text.encode():
        raise InputError(f"{target} is in use. Move it away.")
    write_text(target, text)
    return name.as_posix()


def copy_files(files: list[Path], origin: Path, destination: Path) -> None:
    """`destination` may hold some of them already, from an `init` that was killed, but nothing else."""
    sources = {destination / file.relative_to(origin): file for file in files}
    check_names(files)
    remove_partial_files(destination)
    present = [path for path in (destination, *destination.rglob("*")) if path.is_file()]
    if any(path not in sources or file_hash(path) != file_hash(sources[path]) for path in present):
        raise InputError(f"{destination} is in use. Move it away, or choose another ID with --stock.")
    for target, file in sources.items():
        copy_file(file, target)


def provenance_files(folder: Path) -> list[Path]:
    """The data's README, source note and licence."""
    return sorted(file for file in folder.glob("*") if _PROVENANCE.fullmatch(file.name) and file.is_file())


def _in_project(project: Path, path: Path) -> Path | None:
    data = (project / "data").resolve()
    return Path("data", path.resolve().relative_to(data)) if path.resolve().is_relative_to(data) else None


def _as_setting(source: Source, file: str) -> str | dict[str, Any]:
    choice = source.choice.model_dump(exclude_defaults=True)
    if source.sheet.rows is not None:
        choice["sheet"] = source.sheet.name
    return {"file": file, **choice} if choice else file
