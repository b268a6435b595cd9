"""Rows of text, numbers and formulas, as the bytes of a workbook."""

import io
import math
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import TypeAlias
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

_NO_DATE = datetime(2000, 1, 1)


class Formula(str):
    """Any other text stays text, even if it starts with an equals sign."""


Row: TypeAlias = Sequence[str | float]


def age_column(position: int) -> str:
    """The letter of an age's column. Column A has the labels."""
    return get_column_letter(position + 2)


def year_row(position: int) -> int:
    """The number of a year's row. Row 1 has the headings."""
    return position + 2


def baranov(n: str, f: str, m: str, start: str, end: str) -> str:
    """The catch in numbers, from the addresses of cells."""
    z = f"({f}+{m}*({end}-{start}))"
    return f"IF({f}=0,0,{n}*EXP(-{m}*{start})*{f}/{z}*(1-EXP(-{z})))"


def fill(sheet: Worksheet, rows: Iterable[Row], *, width: int = 13, wrap: bool = True) -> None:
    bold, alignment = Font(bold=True), Alignment(wrap_text=wrap, vertical="top")
    for row, values in enumerate(rows, start=1):
        for column, value in enumerate(values, start=1):
            if isinstance(value, Formula):
                cell = sheet.cell(row, column, f"={value}")
            elif isinstance(value, str):
                cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value))
                cell.data_type, cell.alignment = "s", alignment
            else:
                cell = sheet.cell(row, column, None if math.isnan(value) else value)
            if row == 1:
                cell.font = bold
    for column in range(1, sheet.max_column + 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = "B2"


def undated_bytes(book: Workbook) -> bytes:
    """Without a clock time, so that the same results give the same bytes."""
    book.properties.created = book.properties.modified = _NO_DATE
    book.properties.creator = "yearclass"
    stamped, plain = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(stamped, "w")).save()
    with ZipFile(stamped) as source, ZipFile(plain, "w") as target:
        for name in source.namelist():
            member = ZipInfo(name)
            member.create_system = 3  # Unix, whichever system writes it
            target.writestr(member, source.read(name), ZIP_DEFLATED)
    return plain.getvalue()
