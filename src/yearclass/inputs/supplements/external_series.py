"""Another model's results by year: its summary with intervals, and its retrospective peels."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from yearclass.errors import InputError, at
from yearclass.inputs.formats.tables.body import data_rows
from yearclass.inputs.formats.tables.grid import Row
from yearclass.inputs.formats.tables.labels import squeezed, without_unit, year_of
from yearclass.inputs.formats.tables.layout import find_layout
from yearclass.inputs.formats.tables.numbers import Mark, decimal_mark, is_missing, readings
from yearclass.inputs.sheets import open_sheet
from yearclass.notes import Notes
from yearclass.wording import listed

QUANTITIES = ("recruitment", "ssb", "fbar", "tsb")

# As SAM, FLR and ICES's Standard Graphs head them.
_QUANTITY_OF_WORD = {
    **dict.fromkeys(("recruitment", "recruits", "rec", "r", "recrutement"), "recruitment"),
    **dict.fromkeys(("ssb", "stocksize"), "ssb"),
    **dict.fromkeys(("fbar", "f", "meanf", "fishingpressure"), "fbar"),
    **dict.fromkeys(("tsb", "tbiomass", "totalbiomass"), "tsb"),
}
_PART_OF_WORD = {
    **dict.fromkeys(("low", "lower", "lo", "lwr"), "low"),
    **dict.fromkeys(("high", "upper", "hi", "upr"), "high"),
    **dict.fromkeys(("sdlog", "logsd", "selog", "logse"), "sd_log"),
}
_NOT_CONVERGED = ("false", "f", "no", "0", "notconverged")


def read_summary(file: str, notes: Notes, encoding: str | None) -> pd.DataFrame:
    """Indexed by year. Each quantity has a column, and others that end in `_low`, `_high` and `_sd_log`."""
    table = _read(file, "summary", notes, encoding)
    summary = table.figures
    _refuse_repeats(file, summary, ["year"])
    for quantity in QUANTITIES:
        value, low, high = (summary[f"{quantity}{part}"] for part in ("", "_low", "_high"))
        wrong = (low > value) | (high < value) | (low > high) | (low.isna() != high.isna())
        if wrong.any():
            raise InputError(
                f"{at(file, summary['line'][wrong].iloc[0])}: the limits of {quantity} do not lie either side of its "
                "estimate. Give both, and check the order of the columns."
            )
    return summary.set_index("year").drop(columns="line").sort_index()


def read_peels(file: str, notes: Notes, encoding: str | None) -> pd.DataFrame:
    """With the columns `peel`, `converged`, `year` and the quantities. Peel 0, if there is one, is the full run."""
    table = _read(file, "peels", notes, encoding)
    peels = table.figures
    peels["peel"] = [_peel(file, row, table.headings.index("peel")) for row in table.rows]
    peels["converged"] = True
    if "converged" in table.headings:
        column = table.headings.index("converged")
        peels["converged"] = [squeezed(row.text(column)) not in _NOT_CONVERGED for row in table.rows]
    _refuse_repeats(file, peels, ["peel", "year"])
    peels = peels[peels["ssb"].notna() | ~peels["converged"]]  # a table may be filled out to the last year with NA
    return peels.sort_values(["peel", "year"])[["peel", "converged", "year", *QUANTITIES]]


@dataclass(frozen=True)
class _Series:
    """`figures` has the `line` and `year` of each of `rows`, and every column of every quantity, given or not."""

    headings: list[str]
    rows: list[Row]
    figures: pd.DataFrame


def _read(file: str, kind: Literal["summary", "peels"], notes: Notes, encoding: str | None) -> _Series:
    sheet = open_sheet(Path(file), None, encoding)
    notes.include(sheet.doubts)
    layout = find_layout(sheet, "yearly")
    header = layout.header
    headings = [squeezed(without_unit(header.text(index))) for index in range(header.width)]
    columns = _columns(headings)
    needed = ["ssb"] if kind == "summary" else ["peel", "ssb", "fbar"]
    if layout.year_column is None or not set(needed) <= {*columns, *headings}:
        raise InputError(
            f"{at(file, header.line)}: this table needs the columns {listed(['year', *needed])}, with a row for each "
            "year. Rename or add them."
        )
    rows = data_rows(sheet, layout, notes)
    mark = decimal_mark((row.cell(index) for row in rows for index in columns.values()), layout.delimiter)
    figures = pd.DataFrame(
        {"line": [row.line for row in rows], "year": [_year(file, row, layout.year_column) for row in rows]}
    )
    for quantity in QUANTITIES:
        for name in (quantity, f"{quantity}_low", f"{quantity}_high", f"{quantity}_sd_log"):
            figures[name] = [_number(file, row, columns[name], mark) for row in rows] if name in columns else np.nan
    return _Series(headings, rows, figures)


def _columns(headings: list[str]) -> dict[str, int]:
    """The position of each, by our name for it. As in SAM's table, a bare `Low` belongs to the column before it."""
    names = dict(_QUANTITY_OF_WORD)
    for word, quantity in _QUANTITY_OF_WORD.items():
        for part_word, part in _PART_OF_WORD.items():
            names[word + part_word] = names[part_word + word] = f"{quantity}_{part}"
    columns: dict[str, int] = {}
    before = None
    for index, heading in enumerate(headings):
        bare = heading.rstrip("0123456789")  # R numbers a repeated heading, and writes R(age 1) as R.age.1.
        if bare in _PART_OF_WORD:
            name = f"{before}_{_PART_OF_WORD[bare]}" if before else None
        else:
            name = names.get(heading) or {"rage": "recruitment", "fbar": "fbar"}.get(bare)
            before = name if name in QUANTITIES else None
        if name:
            columns.setdefault(name, index)
    return columns


def _year(file: str, row: Row, column: int) -> int:
    if year := year_of(row.text(column)):
        return year
    raise InputError(
        f"{at(file, row.line)}: `{row.text(column)[:30]}` is not a year. Give each row its four-digit year."
    )


def _peel(file: str, row: Row, column: int) -> int:
    text = row.text(column).removeprefix("-")
    if not (text.isdecimal() and len(text) < 3):
        raise InputError(
            f"{at(file, row.line)}: `{row.text(column)[:30]}` is not a peel. Give the number of years left out, or 0 "
            "for the full run."
        )
    return int(text)


def _number(file: str, row: Row, column: int, mark: Mark | None) -> float:
    cell = row.cell(column)
    if is_missing(cell):
        return np.nan
    found = readings(cell)
    values = {found[mark]} if mark in found else set(found.values())
    if len(values) != 1 or min(values) < 0:
        raise InputError(
            f"{at(file, row.line)}: `{row.text(column)[:30]}` is not a plain number of 0 or more. Use one decimal "
            "mark and none for thousands, or leave the cell empty."
        )
    return values.pop()


def _refuse_repeats(file: str, table: pd.DataFrame, keys: list[str]) -> None:
    repeated = table[table.duplicated(keys)]
    if not repeated.empty:
        raise InputError(
            f"{at(file, repeated['line'].iloc[0])}: an earlier row has the same {listed(keys)}. Keep one of them."
        )
