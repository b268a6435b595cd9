"""The files that a Lowestoft index file lists."""

from pathlib import Path, PureWindowsPath

from yearclass.errors import InputError
from yearclass.files import read_text
from yearclass.inputs.formats.lowestoft.heading import read_heading, read_index
from yearclass.inputs.formats.lowestoft.lines import Line, title_and_body

_USUAL_ORDER = (
    "landings_totals",
    "landings_numbers",
    "landings_weights",
    "stock_weights",
    "natural_mortality",
    "maturity",
    "f_before_spawning",
    "m_before_spawning",
    "oldest_f",
    "last_year_f",
)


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


def usual_quantity(text: str, line: Line) -> str | None:
    """What that line of an index file names by tradition."""
    numbers = [listed.number for listed in title_and_body(text)[1][1:]]
    return dict(zip(numbers, _USUAL_ORDER, strict=False)).get(line.number)


def members_of(file: Path, encoding: str | None) -> list[Path]:
    """Empty unless it is an index file."""
    try:
        text = read_text(file, encoding=encoding)
        heading = read_heading(text)
        names = read_index(text, file.as_posix()) if heading and heading.kind == "index" else []
    except InputError:
        return []
    return [member for line in names if (member := find_member(file.parent, line.text))]
