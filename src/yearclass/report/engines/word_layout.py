"""What Pandoc leaves undone in a Word document: columns that fit their numbers, and numbers that stay whole.

Lengths are in twips, of which a point has 20.
"""

import itertools
import re
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 11906, 16838, 1020  # A4, and 18 mm
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
CELL_MARGIN = 45
INDENT = 170  # of a callout's text, and of every list's bullets
# A table takes the first of these paragraph styles, by their size in points, in which no word or number must break.
TABLE_TEXT = {"Table Text": 8.0, "Table Text Small": 7.0, "Table Text Smaller": 6.0, "Table Text Tiny": 4.5}

_ROWS_KEPT_WHOLE, _END_ROWS = 25, 3
_ROWS_IN_FULL_SIZE = 55  # more would not share a page with their heading and notes
_GAP = 120
_WIDEST_COLUMN = 30.0  # ems; longer text wraps
_TALLEST_PICTURE = 225 * 36_000  # 225 mm in the unit of drawings, which leaves room for a caption

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_MINUS = re.compile(r"(?<![^\s(\[=<>/:;,])-(?=[.,]?\d)")
_HYPHEN_IN_NUMBER = re.compile(r"(?:(?<=\d)|(?<=\d[eE]))-(?=\d)")


def lay_out(xml: bytes) -> bytes:
    """The document's body, or its footnotes."""
    for prefix, namespace in set(re.findall(rb' xmlns:(\w+)="(http://schemas\.[^"]+)"', xml)):
        ElementTree.register_namespace(prefix.decode(), namespace.decode())
    root = ElementTree.fromstring(xml)
    with_notes = _before_notes(root)
    for table in root.iter(f"{_W}tbl"):
        _fit_table(table, has_notes=table in with_notes)
    for note in filter(_is_note, with_notes):
        note[0].insert(1, _element("keepNext"))
    for paragraph in root.iter(f"{_W}p"):
        _set_numbers(paragraph)
    for drawing in root.iter(f"{_W}drawing"):
        _fit_picture(drawing)
    return b'<?xml version="1.0" encoding="UTF-8"?>' + ElementTree.tostring(root, encoding="unicode").encode()


def indent_lists(numbering: bytes) -> bytes:
    """Pandoc indents each level by half an inch, whatever the styles say."""

    def indent(match: re.Match[bytes]) -> bytes:
        return b'<w:ind w:left="%d" w:hanging="280"' % (INDENT + 280 * (int(match[1]) // 720))

    return re.sub(rb'<w:ind w:left="(\d+)" w:hanging="\d+"', indent, numbering)


def _set_numbers(paragraph: Element) -> None:
    """A true minus sign, and no break within 1957-2017 or 1e-05. Code stays as it was typed."""
    before = " "
    for run in paragraph.iter(f"{_W}r"):
        text = run.find(f"{_W}t")
        if text is None or not text.text:
            continue
        typed = text.text
        if "-" in typed and run.find(f"{_W}rPr/{_W}rStyle[@{_W}val='VerbatimChar']") is None:
            signed = _MINUS.sub("\N{MINUS SIGN}", before + typed)[1:]
            text.text, *rest = _HYPHEN_IN_NUMBER.split(signed)
            for piece in rest:
                ElementTree.SubElement(run, f"{_W}noBreakHyphen")
                ElementTree.SubElement(run, f"{_W}t", text.attrib).text = piece
        before = typed[-1]


def _fit_picture(drawing: Element) -> None:
    drawing[0].attrib.update(distT="0", distB="0", distL="0", distR="0")  # or LibreOffice shifts it into the margin
    for size in drawing.iterfind(".//*[@cy]"):
        width, height = int(size.attrib["cx"]), int(size.attrib["cy"])
        if height > _TALLEST_PICTURE:
            size.attrib.update(cx=str(width * _TALLEST_PICTURE // height), cy=str(_TALLEST_PICTURE))


def _before_notes(root: Element) -> list[Element]:
    """The tables and paragraphs that a table's note follows. It must not start a page without them."""
    blocks = [block for block in root.iterfind(f"{_W}body/*") if block.tag in (f"{_W}p", f"{_W}tbl")]
    return [block for block, following in itertools.pairwise(blocks) if _is_note(following)]


def _is_note(block: Element) -> bool:
    return block.find(f"{_W}pPr/{_W}pStyle[@{_W}val='TableNote']") is not None


def _fit_table(table: Element, *, has_notes: bool) -> None:
    grid, rows = table.findall(f"{_W}tblGrid/{_W}gridCol"), table.findall(f"{_W}tr")
    least, wanted = _column_ems(rows, len(grid))
    indented = _text_columns(rows[-1]) if rows else []
    room = TEXT_WIDTH - 2 * CELL_MARGIN * len(grid) - _GAP * len(indented)
    fitting = [style for style, points in TABLE_TEXT.items() if sum(least) * points * 20 <= room]
    if len(rows) > _ROWS_IN_FULL_SIZE:
        fitting = [style for style in fitting if style != "Table Text"]
    style = fitting[0] if fitting else list(TABLE_TEXT)[-1]
    em = TABLE_TEXT[style] * 20
    for column, ems in enumerate(_shared_out(room / em, least, wanted)):
        margins = 2 * CELL_MARGIN + (_GAP if column in indented else 0)
        grid[column].set(f"{_W}w", str(round(ems * em) + margins))

    properties = table.find(f"{_W}tblPr")
    assert properties is not None
    for replaced in (*properties.findall(f"{_W}tblW"), *properties.findall(f"{_W}tblLayout")):
        properties.remove(replaced)
    properties.insert(1, _element("tblW", w=str(TEXT_WIDTH), type="dxa"))
    after_alignment = 2 + len(properties.findall(f"{_W}jc"))  # Word insists on the order
    properties.insert(after_alignment, _element("tblLayout", type="fixed"))

    for number, row in enumerate(rows, 1):
        # A short table stays on one page. A long one keeps its first rows with its caption, and its last together.
        is_near_an_end = number <= _END_ROWS or number > len(rows) - _END_ROWS
        stays_with_next = (len(rows) <= _ROWS_KEPT_WHOLE or is_near_an_end) and (number < len(rows) or has_notes)
        _style_row(row, style.replace(" ", ""), stays_with_next)
        cells = row.findall(f"{_W}tc")
        if len(cells) == len(grid):
            for column in indented:
                _indent(cells[column])


def _text_columns(row: Element) -> list[int]:
    """Those after the first, whose text would touch the column on their left."""
    is_number = [cell.find(f".//{_W}jc[@{_W}val='right']") is not None for cell in row.findall(f"{_W}tc")]
    return [column for column in range(1, len(is_number)) if not is_number[column]]


def _indent(cell: Element) -> None:
    for paragraph in cell.iter(f"{_W}pPr"):
        before_alignment = len(paragraph) - len(paragraph.findall(f"{_W}jc"))
        paragraph.insert(before_alignment, _element("ind", left=str(_GAP)))


def _column_ems(rows: list[Element], columns: int) -> tuple[list[float], list[float]]:
    """The width of each column's longest word, and of its longest line. A heading may always wrap."""
    least, wanted = [1.0] * columns, [1.0] * columns
    for row in rows:
        cells = row.findall(f"{_W}tc")
        if len(cells) != columns:  # some are merged
            continue
        for column, cell in enumerate(cells):
            text = "".join(part.text or "" for part in cell.iter(f"{_W}t"))
            longest_word = max(map(_ems, text.split(" ")))
            if not re.fullmatch(r"[\W\de]*", text):  # a long name may break sooner than shrink the whole table
                longest_word = min(longest_word, 12.0)
            least[column] = max(least[column], longest_word)
            wanted[column] = max(wanted[column], longest_word)
            if not _is_heading(row):
                wanted[column] = max(wanted[column], min(_ems(text), _WIDEST_COLUMN))
    return least, wanted


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    """A little more than its width in bold Arial."""
    width = 0.15
    for character in text:
        if character in " \N{NO-BREAK SPACE}.,:;'()/ijlftrI":
            width += 0.34
        elif character in "mwMW%" or ord(character) > 0x2E7F:  # or Chinese and the like
            width += 0.95
        elif character.isupper():
            width += 0.74
        else:
            width += 0.57 if character.isdigit() else 0.6
    return width


def _shared_out(room: float, least: list[float], wanted: list[float]) -> list[float]:
    """Each column gets the least that it needs, and what is left goes to those whose text would wrap."""
    if sum(wanted) <= room:
        return [ems * room / sum(wanted) for ems in wanted]
    if sum(least) >= room:
        return [ems * room / sum(least) for ems in least]
    share = (room - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]


def _style_row(row: Element, style: str, stays_with_next: bool) -> None:
    if _is_heading(row):
        style += "Heading"
    else:
        row.insert(0, _element("trPr"))
        row[0].append(_element("cantSplit"))
    for paragraph in row.iter(f"{_W}pPr"):
        for earlier in paragraph.findall(f"{_W}pStyle"):
            paragraph.remove(earlier)
        paragraph.insert(0, _element("pStyle", val=style))
        if stays_with_next:
            paragraph.insert(1, _element("keepNext"))


def _is_heading(row: Element) -> bool:
    return row[0].tag == f"{_W}trPr"  # Pandoc gives no other row any properties


def _element(tag: str, **attributes: str) -> Element:
    return Element(f"{_W}{tag}", {f"{_W}{name}": value for name, value in attributes.items()})
