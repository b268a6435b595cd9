"""Which files a stock's `data.path` can reach. Nothing here reads a table, so that it is quick."""

import re
from pathlib import Path, PureWindowsPath

from yearclass.errors import InputError
from yearclass.files import read_text
from yearclass.inputs.formats.lowestoft.heading import read_heading, read_index
from yearclass.settings.data import Choice, Data

# Where ICES TAF and SAM keep data, with the tables that the assessment used ahead of the raw ones.
DATA_FOLDERS = ("data", "boot/data", "bootstrap/data", "boot/initial/data", "bootstrap/initial/data")
_NOT_DATA = re.compile(r"[.~].*|.*~|.*\.(md|pdf|docx?|odt|png|jpg|svg|html|r|py|zip|bak|yaml|bib|log)", re.I)


def data_folders(top: Path) -> list[list[Path]]:
    """Where below `top` a stock's files may be. Each list is searched only if those before it hold no catches."""
    usual = [top / name for name in DATA_FOLDERS if (top / name).is_dir()]
    return [[folder] for folder in usual] + [subfolders(folder) for folder in usual if folder != top / "data"]


def subfolders(folder: Path) -> list[Path]:
    return [inner for inner in sorted(folder.iterdir()) if inner.is_dir() and not inner.name.startswith(".")]


def data_files(folder: Path) -> list[Path]:
    """The files directly in a folder, without documents, scripts, backups and editors' lock files."""
    return [file for file in sorted(folder.iterdir()) if file.is_file() and not _NOT_DATA.fullmatch(file.name)]


def find_member(folder: Path, name: str) -> Path | None:
    """An index file's member: the exact name, else its last part in any letter case; never outside `folder`."""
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


def chosen_files(data: Data) -> dict[str, list[tuple[Path, Choice]]]:
    """What the settings name, by quantity. A choice without a file refers to `data.path` itself."""
    chosen = {}
    for name, setting in data.files:
        if setting is not None:
            choices = [
                Choice(file=one) if isinstance(one, str) else one
                for one in (setting if isinstance(setting, list) else [setting])
            ]
            chosen[name] = [(Path(choice.file or data.path), choice) for choice in choices]
    return chosen


def reachable_files(data: Data) -> list[Path]:
    """Every file whose content could change what is read."""
    path = Path(data.path)
    top = path if path.is_dir() else path.parent
    folders = [top, *(folder for group in (data_folders(top) if path.is_dir() else []) for folder in group)]
    beside = [file for folder in folders if folder.is_dir() for file in data_files(folder)]
    members = [member for file in (path, *beside) for member in _listed_by(file)]
    return sorted({path, *beside, *members, *(file for files in chosen_files(data).values() for file, _ in files)})


def _listed_by(file: Path) -> list[Path]:
    try:
        text = read_text(file)
        heading = read_heading(text)
        names = read_index(text, file.as_posix()) if heading and heading.kind == "index" else []
    except InputError:
        return []
    return [member for line in names if (member := find_member(file.parent, line.text))]
