"""The workbook's sheets, in their order."""

import pandas as pd
from openpyxl import Workbook

from yearclass.audit.workbook.assessment import matrix_rows, recomputed_rows, summary_rows
from yearclass.audit.workbook.forecast import ForecastSheet
from yearclass.audit.workbook.sheets import Row, fill, undated_bytes
from yearclass.results.stock import StockResults

_CALCULATIONS = {
    "Summary": "Each year's catch, SSB and mean F as formulas, beside yearclass's values",
    "Forecast": "The two-year forecast as formulas. Change the advised F to try another catch; recruitment stays as "
    "given.",
    "Recomputed": "The catch in numbers as formulas of Numbers, Fishing and Natural. It should equal Catch.",
}


def audit_workbook(results: StockResults, title: str) -> bytes:
    matrices = _matrices(results)
    contents: list[Row] = [("Audit workbook", title), (), *_CALCULATIONS.items()]
    contents += [(name, meaning) for name, meaning, _ in matrices]

    book = Workbook()
    book.worksheets[0].title = "About"
    fill(book["About"], contents, width=18, wrap=False)
    fill(book.create_sheet("Summary"), summary_rows(results))
    fill(book.create_sheet("Forecast"), ForecastSheet(results).rows())
    book["Forecast"].column_dimensions["A"].width = 50
    fill(book.create_sheet("Recomputed"), recomputed_rows(results))
    for name, _, matrix in matrices:
        fill(book.create_sheet(name), matrix_rows(matrix))
    return undated_bytes(book)


def _matrices(results: StockResults) -> list[tuple[str, str, pd.DataFrame]]:
    """Each sheet's name, by which the formulas know it, with its meaning and its values."""
    data, assessment = results.data, results.assessment
    return [
        ("Catch", "Catch in numbers, in thousands", data.catch_numbers),
        ("CatchWeight", "Mean weight in the catch, in kg", data.catch_weights),
        ("StockWeight", "Mean weight in the stock, in kg", data.stock_weights),
        ("Maturity", "Share mature", data.maturity),
        ("Natural", "Natural mortality M, per year", data.natural_mortality),
        ("FBefore", "Share of F before spawning", data.f_before_spawning),
        ("MBefore", "Share of M before spawning", data.m_before_spawning),
        ("Start", "Start of the fishing season, as a share of the year", data.season_start),
        ("End", "End of the fishing season", data.season_end),
        ("Numbers", "Assessed numbers on 1 January, in thousands", assessment.numbers),
        ("Fishing", "Assessed fishing mortality F, per year", assessment.fishing_mortality),
    ]
