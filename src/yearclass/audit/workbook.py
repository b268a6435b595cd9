"""The audit workbook: the matrices, and live formulas for the catch, SSB and the forecast.

The formulas carry no stored values, so what a spreadsheet shows is its own calculation.
"""

import io
from collections.abc import Iterable
from datetime import datetime
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import numpy as np
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter as letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from yearclass.audit import by_hand
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored_forecast import read_forecast

_MATRICES = {
    "Catch": ("data/catch_numbers", "Catch in numbers, in thousands"),
    "CatchWeight": ("data/catch_weights", "Mean weight in the catch, in kg"),
    "StockWeight": ("data/stock_weights", "Mean weight in the stock, in kg"),
    "Maturity": ("data/maturity", "Share mature"),
    "Natural": ("data/natural_mortality", "Natural mortality M, per year"),
    "FBefore": ("data/f_before_spawning", "Share of F before spawning"),
    "MBefore": ("data/m_before_spawning", "Share of M before spawning"),
    "Start": ("data/season_start", "Start of the fishing season, as a share of the year"),
    "End": ("data/season_end", "End of the fishing season"),
    "Numbers": ("tuning/numbers", "Assessed numbers on 1 January, in thousands"),
    "Fishing": ("tuning/fishing_mortality", "Assessed fishing mortality F, per year"),
}
_NO_DATE = datetime(2000, 1, 1)


class Formula(str):
    """Any other text stays text, even if it starts with an equals sign."""


def audit_workbook(results: StockResults, name: str) -> bytes:
    book, extent = Workbook(), results.json("data/stock.json")
    years, ages = (range(first, last + 1) for first, last in (extent["years"], extent["ages"]))
    about = book.worksheets[0]
    about.title = "About"
    contents = {
        "Summary": "Each year's catch, SSB and mean F as formulas, beside yearclass's values",
        "Forecast": "The two-year forecast as formulas. Change the advised F to try another catch; recruitment stays "
        "as given.",
        "Recomputed": "The catch in numbers as formulas of Numbers, Fishing and Natural. It should equal Catch.",
        **{sheet: text for sheet, (_, text) in _MATRICES.items()},
    }
    _fill(about, [("Audit workbook", name), (), *contents.items()], width=18)
    _summary(book.create_sheet("Summary"), results, extent)
    _forecast(book.create_sheet("Forecast"), results, len(years) + 1)
    _fill(book.create_sheet("Recomputed"), [("Year", *ages), *_recomputed(results, years, len(ages))])
    for sheet, (file, _) in _MATRICES.items():
        rows = ((year, *row) for year, row in zip(years, results.matrix(f"{file}.csv").tolist(), strict=True))
        _fill(book.create_sheet(sheet), [("Year", *ages), *rows])
    return _without_dates(book)


def _fill(sheet: Worksheet, rows: Iterable[Iterable[Any]], width: int = 13) -> None:
    bold = Font(bold=True)
    wrapped = Alignment(wrap_text=sheet.title != "About", vertical="top")
    for row, values in enumerate(rows, start=1):
        for column, value in enumerate(values, start=1):
            if isinstance(value, str) and not isinstance(value, Formula):
                cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value))
                cell.data_type, cell.alignment = "s", wrapped
            else:
                cell = sheet.cell(
                    row, column, f"={value}" if isinstance(value, Formula) else None if np.isnan(value) else value
                )
            if row == 1:
                cell.font = bold
    for column in range(1, sheet.max_column + 1):
        sheet.column_dimensions[letter(column)].width = width
    sheet.freeze_panes = "B2"


def _baranov(n: str, f: str, m: str, start: str, end: str) -> str:
    z = f"({f}+{m}*({end}-{start}))"
    return f"IF({f}=0,0,{n}*EXP(-{m}*{start})*{f}/{z}*(1-EXP(-{z})))"


def _recomputed(results: StockResults, years: range, count: int) -> Iterable[list[Any]]:
    """Each cell by the equation that gave it: under Pope's form, a last catch may have been raised exactly."""
    numbers, f, catch = map(
        results.matrix, ("tuning/numbers.csv", "tuning/fishing_mortality.csv", "data/catch_numbers.csv")
    )
    biology = by_hand.past_biology(results)
    cohort = results.json("tuning/step.json")["settings"]["cohort"]
    equation = results.json("tuning/fit.json")["equation"]
    at_once = (equation == "pope") & np.isclose(by_hand.pope(numbers, f, biology), catch, rtol=1e-7, atol=0)
    for row, year in enumerate(years):
        cells: list[Any] = [year]
        for age in range(count):
            n, own, m, start, end = (
                f"{sheet}!{letter(age + 2)}{row + 2}" for sheet in ("Numbers", "Fishing", "Natural", "Start", "End")
            )
            summed = equation and cohort["oldest_catch"] == "to_extinction" and age == count - 1
            exact = _baranov(n, own, m, start, end) + f"/(1-EXP(-{own}-{m}))" * bool(summed)
            cells.append(Formula(f"{n}*EXP(-{m}*({start}+{end})/2)*(1-EXP(-{own}))" if at_once[row, age] else exact))
        yield cells


def _summary(sheet: Worksheet, results: StockResults, extent: dict[str, Any]) -> None:
    first, last = (letter(age - extent["ages"][0] + 2) for age in extent["fbar_ages"])
    rows: list[Any] = [
        ("Year", "Catch (t)", "SSB (t)", "Mean F", "yearclass catch", "yearclass SSB", "yearclass mean F")
    ]
    for row, own in enumerate(results.rows("tuning/summary.csv"), start=2):
        cells = f"!B{row}:{letter(extent['ages'][1] - extent['ages'][0] + 2)}{row}"
        spawning = f"EXP(-FBefore{cells}*Fishing{cells}-MBefore{cells}*Natural{cells})"
        formulas = (
            f"SUMPRODUCT(Recomputed{cells},CatchWeight{cells})",
            f"SUMPRODUCT(Numbers{cells}*StockWeight{cells}*Maturity{cells}*{spawning})",
            f"AVERAGE(Fishing!{first}{row}:{last}{row})",
        )
        rows.append((own["year"], *map(Formula, formulas), own["catch"], own["ssb"], own["fbar"]))
    _fill(sheet, rows)


def _forecast(sheet: Worksheet, results: StockResults, last_row: int) -> None:
    """One row a quantity and one column an age, under a block of totals."""
    future = by_hand.TwoYears(results)
    advice = results.json("advice/advice.json")
    year = advice["year"]
    interim = future.assumed["interim"]
    ages = future.biology["age"].tolist()
    recruits = (
        future.numbers[0],
        advice["recruitment"],
        read_forecast(results).project(advice["fbar"]).year_after.numbers[0],
    )
    given = {
        "m": ("M", future.biology["natural_mortality"]),
        "maturity": ("Maturity", future.biology["maturity"]),
        "stock": ("Weight in the stock (kg)", future.biology["stock_weights"]),
        "weight": ("Weight in the catch (kg)", future.biology["catch_weights"]),
        "pf": ("Share of F before spawning", future.biology["f_before_spawning"]),
        "pm": ("Share of M before spawning", future.biology["m_before_spawning"]),
        "start": ("Start of the season", future.biology["season_start"]),
        "end": ("End of the season", future.biology["season_end"]),
        "now": ("Status quo F, directed", future.now[0]),
        "now_by": ("Status quo F, by-catch", future.now[1]),
        "plan": (f"F from {year} at a multiplier of 1, directed", future.planned[0]),
        "plan_by": (f"F from {year}, by-catch", future.planned[1]),
        "factor": (f"Factor on the numbers of {year - 2}, for replaced recruits", by_hand.replacement_factors(results)),
    }
    headings = {"n": "Numbers (thousands)", "f": "F", "c": "Catch (t)", "s": "SSB (t)"}
    top = 11
    at = {
        key: top + 1 + number
        for number, key in enumerate([*given, *(f"{name}{i}" for i in range(3) for name in headings)])
    }

    def cell(key: str, age: int) -> str:
        return f"{letter(age + 2)}{at[key]}"

    def span(key: str, first: int = 0, last: int = len(ages) - 1) -> str:
        return f"{cell(key, first)}:{cell(key, last)}"

    def left(i: int, age: int) -> str:
        if i:
            return f"{cell(f'n{i - 1}', age)}*EXP(-{cell(f'f{i - 1}', age)}-{cell('m', age)})"
        past = f"!{letter(age + 2)}{last_row}"
        return f"Numbers{past}*{cell('factor', age)}*EXP(-Fishing{past}-Natural{past})"

    def formulas(i: int, age: int) -> list[Any]:
        n, f, m, start, end = (cell(key, age) for key in (f"n{i}", f"f{i}", "m", "start", "end"))
        kept = f"+{left(i, age)}" * (future.assumed["plus_group"] and age == len(ages) - 1)
        pattern, multiplier = (("now", "$B$3"), ("plan", "$B$4"), ("plan", "1"))[i]
        return [
            Formula(left(i, age - 1) + kept) if age else float(recruits[i]),
            Formula(f"{cell(pattern, age)}*{multiplier}+{cell(f'{pattern}_by', age)}"),
            Formula(f"{_baranov(n, f, m, start, end)}*{cell('weight', age)}"),
            Formula(
                f"{n}*{cell('stock', age)}*{cell('maturity', age)}*EXP(-{cell('pf', age)}*{f}-{cell('pm', age)}*{m})"
            ),
        ]

    directed, by_catch = (
        f"AVERAGE({span(key, *map(ages.index, future.assumed['fbar_ages']))})" for key in ("plan", "plan_by")
    )
    rows: list[Any] = [
        ("Quantity", "Here", "yearclass"),
        (f"Advised mean F in {year}", advice["fbar"], advice["fbar"]),
        (f"Multiplier in {year - 1}", interim["multiplier"], interim["multiplier"]),
        (f"Multiplier in {year}", Formula(f"MAX(B2-{by_catch},0)/{directed}"), advice["multiplier"]),
        (f"Catch in {year - 1} (t)", Formula(f"SUM({span('c0')})"), interim["catch"]),
        (f"SSB in {year - 1} (t)", Formula(f"SUM({span('s0')})"), interim["ssb"]),
        (f"Advised catch in {year} (t)", Formula(f"SUM({span('c1')})"), advice["catch"]),
        (f"SSB in {year} (t)", Formula(f"SUM({span('s1')})"), advice["ssb_advice_year"]),
        (f"SSB in {year + 1} (t)", Formula(f"SUM({span('s2')})"), advice["ssb"]),
        (),
        ("Age", *ages),
        *((text, *values.tolist()) for text, values in given.values()),
    ]
    for i in range(3):
        by_age = zip(*(formulas(i, age) for age in range(len(ages))), strict=True)
        rows += [(f"{year - 1 + i}: {text}", *own) for text, own in zip(headings.values(), by_age, strict=True)]
    _fill(sheet, rows)
    sheet.column_dimensions["A"].width = 50


def _without_dates(book: Workbook) -> bytes:
    book.properties.created = book.properties.modified = _NO_DATE
    book.properties.creator = "yearclass"
    stamped, plain = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(stamped, "w")).save()
    with ZipFile(stamped) as source, ZipFile(plain, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return plain.getvalue()
