"""Finds which file holds which quantity."""

from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.files import read_text
from yearclass.inputs.lowestoft import Heading, read_heading, read_index
from yearclass.inputs.quantities import BY_CODE, BY_SAM_NAME, QUANTITIES, RESULT_CODES, TUNING
from yearclass.notes import Notes
from yearclass.settings.schema import Data
from yearclass.wording import listed


@dataclass
class Sources:
    """`files` maps each quantity, and `tuning`, to its file. `others` belong with them but are not read."""

    folder: Path
    title: str = ""
    files: dict[str, Path] = field(default_factory=dict)
    others: list[Path] = field(default_factory=list)


def find_sources(data: Data, notes: Notes) -> Sources:
    """An index file decides if there is one; then SAM's file names; then the files' own type codes."""
    path = Path(data.path)
    if not path.exists():
        raise SettingError("data.path", f"is {data.path}, which does not exist. Name a folder or an index file.")
    sources = Sources(path if path.is_dir() else path.parent)
    chosen = {name: Path(file) for name, file in data.files if file is not None}
    beside = {
        file: _heading(file)
        for file in sorted(sources.folder.iterdir())
        if file.is_file() and not file.name.startswith(".") and not file.name.endswith(("~", ".bak"))
    }
    candidates: dict[str, list[Path]] = {}
    if index := _find_index(path, beside):
        sources.others.append(index)
        members = _members(index, sources, notes)
        candidates = _by_code(members, sources, notes)
    elif any(file.name.lower() == "cn.dat" for file in beside):
        candidates = {BY_SAM_NAME[file.name.lower()]: [file] for file in beside if file.name.lower() in BY_SAM_NAME}
    else:
        candidates = _by_code({file: heading for file, heading in beside.items() if heading}, sources, notes)
    if TUNING not in candidates and TUNING not in chosen:
        unlisted = [file for file, heading in beside.items() if heading and heading.kind == "tuning"]
        candidates[TUNING] = unlisted
        if len(unlisted) == 1:
            notes.assume(
                f"{unlisted[0].as_posix()} is taken as the tuning file, being the only one in its folder.",
                "data.files.tuning",
            )

    problems = Problems()
    for name, files in candidates.items():
        files = [file for file in files if file not in chosen.values()]
        if name in chosen or not files:
            continue
        if len(files) > 1:
            label = "tuning data" if name == TUNING else QUANTITIES[name].label
            problems.add(
                f"{listed(at(file.as_posix(), 2) for file in files)}: each says that it holds {label}. Correct the "
                f"type code, remove the spare file, or name the right one in the setting data.files.{name}."
            )
        sources.files[name] = files[0]
    problems.raise_any()
    sources.files |= chosen
    if not sources.files.keys() & {"catch_numbers", "landings_numbers"}:
        raise InputError(
            f"{path.as_posix()}: no file of catch numbers at age was found. Add a Lowestoft file with type code 2 "
            "or 25 on its line 2 (and list it in the index file, if there is one), or SAM's cn.dat."
        )
    return sources


def _heading(file: Path) -> Heading | None:
    try:
        return read_heading(read_text(file))
    except InputError:
        return None


def _find_index(path: Path, beside: dict[Path, Heading | None]) -> Path | None:
    if not path.is_dir():
        heading = read_heading(read_text(path))
        if heading is None or heading.kind != "index":
            raise InputError(
                f"{at(path.as_posix(), 2)}: this is not a Lowestoft index file, which has a title, then 1, then one "
                "file name a line. Name the index file, or the folder that holds the stock's files."
            )
        return path
    indexes = [file for file, heading in beside.items() if heading and heading.kind == "index"]
    if len(indexes) > 1:
        raise InputError(
            f"{path.as_posix()} holds several index files: {listed(file.name for file in indexes)}. Name the one "
            "to use in place of the folder."
        )
    return indexes[0] if indexes else None


def find_member(folder: Path, name: str) -> Path | None:
    """The exact name, else its last part in any letter case; never a file outside `folder`."""
    written = PureWindowsPath(name)
    exact = [] if written.anchor or ".." in written.parts else [folder.joinpath(*written.parts)]
    files = sorted(folder.iterdir(), key=lambda file: (file.name != written.name, file.name))
    for file in exact + [file for file in files if file.name.casefold() == written.name.casefold()]:
        try:
            if file.is_file() and file.resolve().is_relative_to(folder.resolve()):
                return file
        except OSError:  # a name too long for the file system
            continue
    return None


def _members(index: Path, sources: Sources, notes: Notes) -> dict[Path, Heading]:
    text = read_text(index)
    heading = read_heading(text)
    sources.title = heading.title if heading else ""
    members: dict[Path, Heading] = {}
    problems = Problems()
    for line in read_index(text):
        place = at(index.as_posix(), line.number)
        file = find_member(index.parent, line.text)
        if file is None:
            problems.add(
                f"{place}: {line.text[:200]} is not beside or below the index file. Put it there, or replace the "
                "line with asterisks."
            )
            continue
        with problems.gather():
            heading = read_heading(read_text(file))
            if heading and heading.kind != "index":
                members[file] = heading
            else:
                sources.others.append(file)
                notes.warn(
                    f"{place}: {file.name} was skipped. A data file has two codes on line 2 and two years on "
                    "line 3; a tuning file has one number above 100 on line 2."
                )
    problems.raise_any()
    return members


def _by_code(members: dict[Path, Heading], sources: Sources, notes: Notes) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {}
    unused = []
    for file, heading in members.items():
        if name := TUNING if heading.kind == "tuning" else BY_CODE.get(heading.code or 0):
            found.setdefault(name, []).append(file)
            continue
        sources.others.append(file)
        if heading.code in RESULT_CODES:
            unused.append(file.name)
        else:
            notes.warn(f"{at(file.as_posix(), 2)}: type code {heading.code} is unknown, so the file was skipped.")
    if unused:
        notes.assume(f"{listed(unused)}: values of F or N from elsewhere are not used.")
    return found
