"""The font of the setting `report.font`, and the characters that neither it nor DejaVu Sans has."""

import dataclasses
import re
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from yearclass.errors import InputError, at
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.document import read_yaml
from yearclass.settings.project import PROJECT_FILE
from yearclass.settings.report import is_font_file

SETTING = "report.font"
_HOUSE_FAMILY = "DejaVu Sans"
_MATPLOTLIB = Path(matplotlib.get_data_path(), "fonts", "ttf")
_MOST_NAMED = 5


@dataclasses.dataclass(frozen=True)
class Font:
    """`alias` is its family in Matplotlib, which may know another font by its real name."""

    files: tuple[Path, ...]
    alias: str


_in_use: ContextVar[Font | None] = ContextVar("font", default=None)


@contextmanager
def using(setting: str | None) -> Iterator[None]:
    """Within it, figures take from that font the characters that DejaVu Sans lacks."""
    earlier = _in_use.set(find_font(setting) if setting else None)
    try:
        yield
    finally:
        _in_use.reset(earlier)


def families() -> list[str]:
    """In the order in which Matplotlib tries them."""
    font = _in_use.get()
    return [_HOUSE_FAMILY, font.alias] if font else [_HOUSE_FAMILY]


def copy_font(setting: str | None, folder: Path) -> None:
    """For Typst, which tries every font that it is given on a character that its own lacks.

    Matplotlib's are copied too, but not its font of boxes, which has every character and might be tried first.
    """
    shutil.rmtree(folder, ignore_errors=True)
    if not setting:
        return
    folder.mkdir(parents=True)
    house_fonts = sorted([*_MATPLOTLIB.glob("DejaVu*.ttf"), *_MATPLOTLIB.glob("STIXGeneral*.ttf")])
    for number, file in enumerate([*house_fonts, *find_font(setting).files]):
        shutil.copyfile(file, folder / f"{number:02}{file.suffix.lower()}")


def find_font(setting: str) -> Font:
    """A file, or an installed family."""
    faces = _faces_of_file(Path(setting)) if is_font_file(setting) else _faces_of_family(setting)
    upright = [face for face in faces if face.style == "normal" and face.stretch == "normal"] or faces
    chosen = {weight: min(upright, key=lambda face: abs(_weight(face) - weight)) for weight in (400, 700)}
    alias = f"yearclass {Path(chosen[400].fname).resolve()} {chosen[400].name}"
    known = font_manager.fontManager.ttflist
    if not any(face.name == alias for face in known):
        known += [dataclasses.replace(face, name=alias, weight=weight) for weight, face in chosen.items()]
    return Font(tuple(dict.fromkeys(Path(face.fname) for face in chosen.values())), alias)


def _weight(face: font_manager.FontEntry) -> int:
    return face.weight if isinstance(face.weight, int) else font_manager.weight_dict.get(face.weight, 400)


def _faces_of_file(path: Path) -> list[font_manager.FontEntry]:
    if not path.is_file():
        raise _refusal(f"names {path.as_posix()}, which does not exist. Give its path from the project's folder.")
    faces = _faces(path.resolve())
    if not faces:
        raise _refusal(
            f"names {path.as_posix()}, which is damaged or has no outlines. Name a TrueType or OpenType font."
        )
    return faces[:1]


def _faces_of_family(family: str) -> list[font_manager.FontEntry]:
    """Matplotlib's own list is not renewed when a font is installed, so the system is asked if that lacks it."""
    faces = [face for face in font_manager.fontManager.ttflist if Path(face.fname).is_file()]
    if not any(face.name.lower() == family.lower() for face in faces):
        faces = [face for file in font_manager.findSystemFonts() for face in _faces(Path(file))]
    if found := [face for face in faces if face.name.lower() == family.lower()]:
        return sorted(found, key=lambda face: face.fname)
    close = get_close_matches(family, sorted({face.name for face in faces}), n=1)
    hint = f" Did you mean `{close[0]}`?" if close else ""
    raise _refusal(
        f"is `{family}`, but no font of that family is installed.{hint} Install it, or name a .ttf or .otf file in "
        "the project."
    )


def _faces(path: Path) -> list[font_manager.FontEntry]:
    """A collection holds several."""
    known = font_manager.fontManager.ttflist
    before = len(known)
    try:
        font_manager.fontManager.addfont(path)
    except (OSError, RuntimeError, ValueError):
        return []
    faces = known[before:]
    del known[before:]  # lest it take the place of a font of the same name
    return faces


def _refusal(problem: str) -> InputError:
    line = read_yaml(PROJECT_FILE).lines.get(("report", "font")) if PROJECT_FILE.exists() else None
    return InputError(f"{at(PROJECT_FILE.as_posix(), line)}: `{SETTING}` {problem}")


def unprintable(text: str) -> list[str]:
    """Each stretch of the text whose characters a PDF would show as boxes."""
    font = _in_use.get()
    files = (_MATPLOTLIB / "DejaVuSans.ttf", _MATPLOTLIB / "STIXGeneral.ttf", *(font.files if font else ()))
    unusual = {character for character in set(text) if not (character.isascii() or _is_invisible(character))}
    missing = {character for character in unusual if not any(ord(character) in _codes(file) for file in files)}
    return stretches(text, missing)


def stretches(text: str, characters: set[str]) -> list[str]:
    """Each run of words from one of those characters to another."""
    if not characters:
        return []
    box = f"[{re.escape(''.join(characters))}]"
    return list(dict.fromkeys(re.findall(rf"{box}(?:[ \w]*{box})?", text)))


def _is_invisible(character: str) -> bool:
    is_variation = "\ufe00" <= character <= "\ufe0f"
    return is_variation or unicodedata.category(character) in ("Cf", "Zs")


@cache
def _codes(file: Path) -> frozenset[int]:
    return frozenset(FT2Font(str(file)).get_charmap())


def lacking(text: str) -> Message:
    return Message(
        "No font has all the characters of `{text}`, so PDFs and figures show boxes in their place. Name a font that "
        "has them.",
        text=text if len(text) <= 40 else f"{text[:39]}\N{HORIZONTAL ELLIPSIS}",
    )


def warn_of_boxes(texts: list[str], notes: Notes) -> None:
    for text in texts[:_MOST_NAMED]:
        notes.warn(lacking(text), SETTING, severity="low")
