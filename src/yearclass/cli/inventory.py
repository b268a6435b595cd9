"""The table with which `yearclass init` ends: each file that it found, and what became of it."""

import os
import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path

from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.quantities import QUANTITIES
from yearclass.wording import counted, listed

_KINDS = {
    "script": r".*\.(r|rmd|qmd|rproj|py|sh|bat|tpl|[ch]pp|h|exe|dll|so|o)|makefile",
    "document": r".*\.(md|pdf|docx?|odt|pptx?|html|css|tex|bib|log|ya?ml|png|jpe?g|svg|wmf|tiff?|eps)"
    r"|(readme|source|licen[cs]e)(\.txt)?",
    "backup": r"~.*|.*~|.*\.bak",
}
_MOST_FILES = 20_000
_MOST_NAMED = 20  # on one row
_MOST_FOLDERS = 8  # with a row each
_NAME_WIDTH, _FATE_WIDTH = 44, 72
_ELSEWHERE = "Not used: in another folder than the catches"


def inventory(source: Path, sources: Sources | None, others: Mapping[Path, str], problems: Sequence[str] = ()) -> str:
    """`others` says what became of the files that are no data. Without `sources`, the search stopped short."""
    top = source if source.is_dir() else source.parent
    fates = (_fates(sources) if sources else {}) | dict(others)
    for file, fate in fates.items():
        if fate.startswith("Read") and any(f"/{file.name}, " in f"/{problem}" for problem in problems):
            fates[file] = f"{fate}, with a problem"
    is_alone = sources is not None and sources.entry is not None and sources.index is None
    found = _files_below(top, deep=source.is_dir())
    kinds = {file: kind for file in found if file not in fates and (kind := _kind(file))}

    by_fate: dict[tuple[Path, str], list[Path]] = {}
    elsewhere = []
    for file in dict.fromkeys([*fates, *found]):
        if file in kinds:
            continue
        if file in fates:
            fate = fates[file]
        elif file.parent != (sources.folder if sources else top):
            elsewhere.append(file)
            continue
        elif sources is None:
            fate = "Not read, since init stopped first"
        elif is_alone:
            fate = f"Not used: only {source.name} was asked for"
        else:
            fate = "Not used: not recognised as a stock's data"
        by_fate.setdefault((file.parent, fate), []).append(file)

    rows = [(_names(files, folder, top), fate) for (folder, fate), files in by_fate.items()]
    outside = _ELSEWHERE if sources and sources.catches else "Not used. If the stock is there, name that folder."
    rows += [(names, outside) for names in _by_folder(elsewhere, top)]
    if kinds:
        counts = [counted(count, kind) for kind in _KINDS if (count := list(kinds.values()).count(kind))]
        rows.append((listed(counts), "Not data. No script is run."))
    return "\n".join([f"Files in {top.as_posix()}:", *_aligned(rows)])


def _fates(sources: Sources) -> dict[Path, str]:
    labels: dict[Path, list[str]] = {}
    for name, found in sources.found.items():
        for source in found:
            labels.setdefault(source.sheet.path, []).append(QUANTITIES[name].label)
    fates = {sources.index.path: "Read as the index file"} if sources.index else {}
    fates |= {file: f"Read as {listed(dict.fromkeys(held))}" for file, held in labels.items()}
    for file in sources.bundle.companions if sources.bundle else ():
        fates.setdefault(file, "Read with the data file")
    for file, reason in sources.left_out.items():
        fates.setdefault(file, f"Not used: {reason}")
    return fates


def _files_below(top: Path, *, deep: bool) -> list[Path]:
    """Without hidden ones, such as Git's."""
    files: list[Path] = []
    for folder, inner, names in os.walk(top):
        inner[:] = sorted(name for name in inner if deep and not name.startswith("."))
        files += [Path(folder, name) for name in sorted(names) if not name.startswith(".")]
        if len(files) > _MOST_FILES:
            break
    return files


def _kind(file: Path) -> str | None:
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, file.name.lower())), None)


def _names(files: list[Path], folder: Path, top: Path) -> str:
    place = "" if folder == top else f"{Path(os.path.relpath(folder, top)).as_posix()}/"
    if len(files) == 1:
        return place + files[0].name
    names = [file.name for file in files[:_MOST_NAMED]]
    if len(files) > _MOST_NAMED:
        names = [*names[:3], f"and {len(files) - 3} more"]
    return f"{place}: {', '.join(names)}" if place else ", ".join(names)


def _by_folder(files: list[Path], top: Path) -> list[str]:
    """The deepest folders are merged into those above them, until the rest are few."""
    depth = max((len(file.parent.relative_to(top).parts) for file in files), default=1)
    while True:
        folders: dict[Path, list[Path]] = {}
        for file in files:
            folders.setdefault(top.joinpath(*file.parent.relative_to(top).parts[:depth]), []).append(file)
        if len(folders) <= _MOST_FOLDERS or depth <= 1:
            break
        depth -= 1
    if len(folders) > 2 * _MOST_FOLDERS:
        return [f"{counted(len(files), 'file')} in {counted(len(folders), 'other folder')}"]
    rows = []
    for folder, inside in folders.items():
        if all(file.parent == folder for file in inside):
            rows.append(_names(inside, folder, top))
        else:
            rows.append(f"{folder.relative_to(top).as_posix()}/: {counted(len(inside), 'file')}")
    return rows


def _aligned(rows: list[tuple[str, str]]) -> list[str]:
    wrapped = [
        textwrap.wrap(names, _NAME_WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
        or [names]
        for names, _ in rows
    ]
    width = min(max((len(lines[0]) for lines in wrapped), default=0), _NAME_WIDTH)
    table = []
    for names, (_, fate) in zip(wrapped, rows, strict=True):
        for left, right in zip_longest(names, textwrap.wrap(fate, _FATE_WIDTH), fillvalue=""):
            table.append(f"  {left.ljust(width)}  {right}".rstrip())
    return table
