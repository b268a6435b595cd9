"""The pictures that the analyst's text shows: found in the project, checked, and copied beside the page."""

import base64
import hashlib
import io
import os
import re
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree
from PIL import Image, ImageOps

from yearclass.errors import InputError
from yearclass.files import read_bytes
from yearclass.layout import RESULTS
from yearclass.messages import Message
from yearclass.report.analyst.source import Source
from yearclass.report.analyst.tree import typesets
from yearclass.report.folder import PageFolder

_MOST_BYTES = 20_000_000
_MOST_PIXELS = 50_000_000
_LONGEST_NAME = 250
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_ORIENTATION = 0x0112  # in a camera's EXIF data
_SAVE_AGAIN = "is damaged, or is no PNG, JPEG or SVG file. Save it again in one of those formats."


class _Refused(Exception):
    """Says what is wrong with a picture, and what to do."""


def copy_picture(address: str, source: Source, folder: PageFolder) -> str:
    """Returns its address from the page."""
    name = unquote(address)
    place = source.place_of(name, address, re.split(r"[/\\]", name)[-1]) if name else source.place_of("]()")
    try:
        content, suffix = _showable(_content(address, source, folder))
    except _Refused as problem:
        raise InputError(f"{place}: the picture `{name[:100]}` {problem}") from None
    if suffix == "svg" and b"<foreignObject" in content:
        source.warn(
            Message(
                "{place}: the picture has text in HTML, which the PDF and Word cannot show. Save it as PNG.",
                place=place,
            )
        )
    return folder.picture(f"text-{hashlib.sha256(content).hexdigest()[:12]}.{suffix}", content)


def _content(address: str, source: Source, folder: PageFolder) -> bytes:
    if embedded := re.fullmatch(r"data:image/[\w+]+;base64,(.*)", unquote(address)):
        try:
            return base64.b64decode(embedded[1])
        except ValueError:
            raise _Refused(_SAVE_AGAIN) from None
    path = _path(address, source.path.parent)
    try:
        content = read_bytes(path, _MOST_BYTES)
    except InputError:
        raise _Refused(f"cannot be read, or is over {_MOST_BYTES / 1e6:g} MB. Save a smaller copy.") from None
    # As an input in the job's record, it is archived, and a change to it draws the page again.
    folder.results.inputs[path.as_posix()] = hashlib.sha256(content).hexdigest()
    return content


def _path(address: str, beside: Path) -> Path:
    remedy = f"Put a copy in {beside.as_posix()}/, and give its name alone, as in ![Caption](map.png)."
    if re.match(r"(?!file:)[A-Za-z][\w+.-]+://|//", address):
        raise _Refused(f"is on the web, and the report loads nothing from there. {remedy}")
    name = unquote(address).replace("\\", "/")
    if name.startswith(("file:", "~/")) or PureWindowsPath(name).anchor:
        raise _Refused(f"has a full path, which would hold neither on another computer nor in an archive. {remedy}")
    path = Path(os.path.normpath(beside / name))
    if ".." in path.parts:
        raise _Refused(f"is outside the project, so it could not be archived. {remedy}")
    if path.is_relative_to(RESULTS):
        raise _Refused(f"is in {RESULTS}/, which a run rewrites. {remedy}")
    if len(name) > _LONGEST_NAME or not path.is_file():
        raise _Refused(f"is missing: there is no file {path.as_posix()}. Correct its name, or put it there.")
    return path


def _showable(content: bytes) -> tuple[bytes, str]:
    """In a form that browsers, Typst and Word all show alike, with its suffix."""
    if content.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<"):
        _check_svg(content)
        suffix = "svg"
    else:
        content, suffix = _png_or_jpeg(content)
    if not typesets(f'#image("picture.{suffix}")', {f"picture.{suffix}": content}):
        raise _Refused(_SAVE_AGAIN)
    return content, suffix


def _check_svg(content: bytes) -> None:
    try:
        root: Element = ElementTree.fromstring(content)
    except (ParseError, ValueError, LookupError):
        raise _Refused(_SAVE_AGAIN) from None
    if root.tag != "{http://www.w3.org/2000/svg}svg":
        raise _Refused(_SAVE_AGAIN)
    for element in root.iter():
        for key, value in element.attrib.items():
            if key.endswith("href") and not element.tag.endswith("}a") and not value.startswith(("#", "data:")):
                raise _Refused(f"takes a part from `{value[:100]}`. Save it with its parts embedded, or as PNG.")


def _png_or_jpeg(content: bytes) -> tuple[bytes, str]:
    too_large = f"has over {_MOST_PIXELS / 1e6:g} million pixels. Save a smaller copy."
    try:
        with Image.open(io.BytesIO(content), formats=_FORMATS) as picture:
            if picture.width * picture.height > _MOST_PIXELS:
                raise _Refused(too_large)
            picture.load()
            is_photograph = picture.format in ("JPEG", "MPO")
            is_upright = picture.getexif().get(_ORIENTATION, 1) == 1
            if picture.format in ("PNG", "JPEG") and is_upright and picture.mode != "CMYK":
                return content, "jpg" if is_photograph else "png"
            upright, converted = ImageOps.exif_transpose(picture), io.BytesIO()
            if is_photograph:
                upright.convert("RGB").save(converted, "JPEG", quality=92)
            else:
                upright.convert("RGBA").save(converted, "PNG")
            return converted.getvalue(), "jpg" if is_photograph else "png"
    except Image.DecompressionBombError:
        raise _Refused(too_large) from None
    except (OSError, ValueError, SyntaxError):
        raise _Refused(_SAVE_AGAIN) from None
