"""Which files a stock's `data.path` can reach. Nothing here reads a table, so that it is quick."""

import re
from pathlib import Path

from yearclass.files import in_order
from yearclass.inputs.formats.lowestoft.index import members_of
from yearclass.settings.data import Choice, Data

# Where ICES TAF and SAM keep data, with the tables that the assessment used ahead of the raw ones.
DATA_FOLDERS = ("data", "boot/data", "bootstrap/data", "boot/initial/data", "bootstrap/initial/data")
CONFIG_FOLDER = re.compile(r"(sam[_-]?)?(conf|config|configuration|cfg)s?", re.IGNORECASE)
_MAY_HOLD_DATA = re.compile(
    r"data|input|lowestoft|vpa|^boot|assessment|catch|landings|biolog|survey|index|indices|tuning|donn.es|datos", re.I
)
_NEVER_SEARCHED = re.compile(
    r"[._].*|library|software|renv|attic|truth|(old|archived?|backup|results?|outputs?|reports?|retro)([\W_].*)?", re.I
)
_NOT_DATA = re.compile(
    r"[.~].*|.*~|thumbs\.db|desktop\.ini|.*\.(md|pdf|docx?|odt|png|jpg|svg|html|r|py|zip|bak|yaml|bib|log)", re.I
)
_COMPANION = re.compile(r"\.([cp][0-9]+|ctl|par)", re.I)  # VPA-2BOX's control and parameter files
_DEPTH = 4
_MOST_FOLDERS = 200  # at one depth


def data_folders(top: Path) -> list[list[Path]]:
    """Where below `top` a stock's files may be. Each list is searched only if those before it hold no catches."""
    usual = [top / name for name in DATA_FOLDERS if _has_folder(top, name)]
    others = [folder for folder in _searched_in([top]) if _MAY_HOLD_DATA.search(folder.name)]
    groups = [[folder] for folder in usual]
    for folder in usual:
        groups += _levels(_searched_in([folder]))
    known = {folder for group in groups for folder in group}
    groups += [[folder for folder in level if folder not in known] for level in _levels(others)]
    return [group for group in groups if group]


def _has_folder(top: Path, name: str) -> bool:
    """In just that case. Windows and macOS would also find `Data` as `data`, and its files would have two names."""
    folder = top
    for part in name.split("/"):
        if part not in [entry.name for entry in _entries(folder)]:
            return False
        folder /= part
    return folder.is_dir()


def _levels(folders: list[Path]) -> list[list[Path]]:
    """These, then the folders in them, and so on."""
    levels = [folders]
    while levels[-1] and len(levels) < _DEPTH:
        levels.append(_searched_in(levels[-1]))
    return levels


def _searched_in(folders: list[Path]) -> list[Path]:
    inner = [inner for folder in folders for inner in subfolders(folder) if not _NEVER_SEARCHED.fullmatch(inner.name)]
    return inner[:_MOST_FOLDERS]


def subfolders(folder: Path) -> list[Path]:
    return [inner for inner in _entries(folder) if inner.is_dir() and not inner.name.startswith(".")]


def data_files(folder: Path) -> list[Path]:
    """The files directly in a folder, without documents, scripts, backups and editors' lock files."""
    return [file for file in _entries(folder) if file.is_file() and not _NOT_DATA.fullmatch(file.name)]


def _entries(folder: Path) -> list[Path]:
    try:
        return in_order(folder.iterdir())
    except OSError:  # it is absent, or closed to this user
        return []


def searched_folders(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path.parent]
    return [path, *(folder for group in data_folders(path) for folder in group)]


def configurations(path: Path) -> list[Path]:
    """The files that may be SAM's, with the stock's files or in a folder of their own. `model.cfg` comes first."""
    folders = searched_folders(path)
    folders += [inner for folder in folders for inner in subfolders(folder) if CONFIG_FOLDER.fullmatch(inner.name)]
    files = {file for folder in folders for file in data_files(folder) if file.suffix.lower() == ".cfg"}
    return sorted(files, key=lambda file: (file.name.lower() != "model.cfg", file.parts))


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
    beside = [file for folder in searched_folders(path) for file in data_files(folder)]
    members = [member for file in (path, *beside) for member in members_of(file, data.encoding)]
    chosen = [file for files in chosen_files(data).values() for file, _ in files]
    companions = [other for file in chosen for other in data_files(file.parent) if _COMPANION.fullmatch(other.suffix)]
    return in_order({path, *beside, *members, *chosen, *companions, *configurations(path)})
