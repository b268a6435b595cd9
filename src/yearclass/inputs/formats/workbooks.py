"""The cells of xlsx, xls and ods workbooks. Formulas are never evaluated: only saved values are read."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element

from yearclass.errors import InputError
from yearclass.inputs.records import MAX_COLUMNS, MAX_LINES

Cell: TypeAlias = str | float
Rows: TypeAlias = list[list[Cell]]

MAX_UNPACKED_BYTES = 30_000_000
MAX_CELLS = 2_000_000
MAX_SHEETS = 200

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNSAVED = "a formula with no saved value"
_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)

_Sheets: TypeAlias = Iterator[tuple[str, Iterable[Iterable[Any]]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_workbook(content: bytes, source: str) -> dict[str, Rows]:
    """Each sheet's rows, from row 1, without the empty cells that end them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which are not data
            return _bounded(_xls(content) if content.startswith(_OLE) else _zipped(content, source), source)
    except InputError:
        raise
    except Exception as error:  # the libraries raise almost anything on a damaged file
        raise InputError(
            f"{source} cannot be read as a workbook ({type(error).__name__}). If it is damaged or has a password, "
            "save it again without one, as xlsx, xls, ods or CSV."
        ) from None


def _bounded(sheets: _Sheets, source: str) -> dict[str, Rows]:
    def too_large(what: str) -> InputError:
        return InputError(f"{source} is past the limit of {what}. Copy the stock's tables into a new workbook.")

    book: dict[str, Rows] = {}
    budget = MAX_CELLS
    for name, rows in sheets:
        if len(book) == MAX_SHEETS:
            raise too_large(f"{MAX_SHEETS} sheets")
        book[name] = []
        for row in rows:
            cells = [_cell(value) for value in row]
            budget -= len(cells) + 1
            while cells and cells[-1] == "":
                cells.pop()
            if budget < 0 or len(cells) > MAX_COLUMNS or len(book[name]) == MAX_LINES:
                raise too_large(f"{MAX_LINES} rows, {MAX_COLUMNS} columns or {MAX_CELLS} cells, in sheet {name}")
            book[name].append(cells)
    return book


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else str(value).strip()


def _zipped(content: bytes, source: str) -> _Sheets:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{source} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. Copy the stock's tables into "
            "a new workbook."
        )
    return _ods(archive.read("content.xml")) if "content.xml" in archive.namelist() else _xlsx(content)


def _xlsx(content: bytes) -> _Sheets:
    from openpyxl import load_workbook

    saved, typed = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
        for data_only in (True, False)
    )

    def rows(values: Any, formulas: Any) -> Iterator[list[Any]]:
        for sheet in (values, formulas):
            sheet.reset_dimensions()  # the stated size may be wrong, or vast
        for row, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
            yield [
                _UNSAVED if cell.value is None and cell.data_type != "str" and formula.data_type == "f" else cell.value
                for cell, formula in zip(row, written, strict=True)
            ]

    for values, formulas in zip(saved.worksheets, typed.worksheets, strict=True):
        yield values.title, rows(values, formulas)


def _xls(content: bytes) -> _Sheets:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return {xlrd.XL_CELL_DATE: "a date", xlrd.XL_CELL_BOOLEAN: "true or false"}.get(cell.ctype, cell.value)

    for sheet in xlrd.open_workbook(file_contents=content, on_demand=True, ragged_rows=True, logfile=io.StringIO()):
        yield sheet.name, (map(value, row) for row in sheet.get_rows())


def _ods(content: bytes) -> _Sheets:
    from defusedxml.ElementTree import fromstring

    for table in fromstring(content).iter(f"{_TABLE}table"):
        rows = [
            (_ods_row(row), int(row.get(f"{_TABLE}number-rows-repeated", 1)))
            for row in table.iter(f"{_TABLE}table-row")
        ]
        while rows and not rows[-1][0]:  # a sheet ends with a million repeats of an empty row
            rows.pop()
        yield table.get(f"{_TABLE}name", ""), (_expand(runs) for runs, count in rows for _ in range(count))


def _ods_row(row: Element) -> list[tuple[Cell, int]]:
    """Runs of equal cells, without the empty ones at the end."""
    runs: list[tuple[Cell, int]] = []
    for cell in row:
        shown = " ".join("".join(paragraph.itertext()) for paragraph in cell.findall(f"{_TEXT}p"))
        number = cell.get(f"{_OFFICE}value")
        if number is None and not shown and cell.get(f"{_TABLE}formula") and not cell.findall(f"{_TEXT}p"):
            shown = _UNSAVED
        failed = number is None or shown.startswith(("#", "Err:"))  # an error cell may also carry the value 0
        count = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        runs.append((shown if failed else float(number or 0), min(count, MAX_COLUMNS + 1)))
    while runs and runs[-1][0] == "":
        runs.pop()
    return runs


def _expand(runs: list[tuple[Cell, int]]) -> Iterator[Cell]:
    return islice(chain.from_iterable(repeat(value, count) for value, count in runs), MAX_CELLS + 1)
