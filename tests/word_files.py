"""Reads Word documents, as XML and as LibreOffice lays them out."""

import re
import subprocess
import sys
import zipfile
from collections import Counter
from xml.etree import ElementTree

from pypdf import PdfReader
from support import needs

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SAME = {
    "\N{MINUS SIGN}": "-",
    "\N{NON-BREAKING HYPHEN}": "-",
    "\N{WORD JOINER}": "",
    "\N{HORIZONTAL ELLIPSIS}": "...",
    "\N{LATIN SMALL LIGATURE FI}": "fi",
    "\N{LATIN SMALL LIGATURE FL}": "fl",
}


def part(docx, name="document"):
    with zipfile.ZipFile(docx) as archive:
        return ElementTree.fromstring(archive.read(f"word/{name}.xml"))


def words_in(element):
    """With a hyphen that cannot break as U+2011."""
    marks = {f"{W}noBreakHyphen": "\N{NON-BREAKING HYPHEN}", f"{W}br": " "}
    return "".join(inner.text or "" if inner.tag == f"{W}t" else marks.get(inner.tag, "") for inner in element.iter())


def paragraphs(docx):
    """The style and the words of each."""
    found = []
    for paragraph in part(docx).iter(f"{W}p"):
        style = paragraph.find(f"{W}pPr/{W}pStyle")
        found.append(("Normal" if style is None else style.get(f"{W}val"), words_in(paragraph)))
    return found


def through_libreoffice(docx, tmp_path_factory):
    """Its PDF."""
    if sys.platform == "linux":  # where its parts are installed one by one
        needs("lowriter")
        needs("lomath")
    folder = tmp_path_factory.mktemp("converted")
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'libreoffice').as_uri()}"
    command = [needs("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", folder, docx]
    subprocess.run(command, check=True, capture_output=True)
    return folder / docx.with_suffix(".pdf").name


def body_text(pdf):
    """Without each page's header and footer, which lie in its top and bottom 18 mm."""
    pieces = []

    def keep(text, matrix, text_matrix, *_):
        height = text_matrix[4] * matrix[1] + text_matrix[5] * matrix[3] + matrix[5]
        if not text.strip() or 51 < height < 791:
            pieces.append(text)

    for page in PdfReader(pdf).pages:
        page.extract_text(visitor_text=keep)
        pieces.append("\n")
    return plain("".join(pieces))


def plain(text):
    return text.translate(str.maketrans(_SAME))


def squeezed(text):
    return "".join(plain(text).split())


def numbers(text):
    """Each with its sign. One that is broken across lines counts as two."""
    return Counter(re.findall(r"(?:(?<![\w%)])[-+])?\d+(?:\.\d+)?", text))
