"""The workbook of a stock without ages: its dynamic model as formulas."""

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from yearclass.audit.workbook.sheets import Formula, Row, fill, undated_bytes, year_row
from yearclass.models.production_biomass import MONTHS
from yearclass.results.stock import StockResults

_FMSY, _SHAPE, _UNFISHED = "Model!$B$3", "Model!$B$4", "Model!$B$6"
_FIRST_MONTH = 4  # its column


def biomass_workbook(results: StockResults, title: str) -> bytes:
    fit = results.biomass.fit
    about: list[Row] = [
        ("Audit workbook", title),
        (),
        ("Model", "The dynamic model's estimates. Change one to see the biomass follow."),
        ("Biomass", "The biomass in tonnes at the start of each month as formulas, beside yearclass's on 1 January"),
    ]
    model: list[Row] = [
        ("Parameter", "Value"),
        ("MSY (t)", fit.msy),
        ("Fmsy", fit.fmsy),
        ("Shape m", fit.shape),
        ("First biomass / unfished", fit.start),
        ("Unfished biomass (t)", Formula("B2/B3*IF(B4=1,EXP(1),B4^(1/(B4-1)))")),
    ]
    book = Workbook()
    book.worksheets[0].title = "About"
    fill(book["About"], about, width=18, wrap=False)
    fill(book.create_sheet("Model"), model, width=26)
    fill(book.create_sheet("Biomass"), _biomass_rows(results))
    return undated_bytes(book)


def _biomass_rows(results: StockResults) -> list[Row]:
    rows: list[Row] = [("Year", "Catch", "yearclass", *(f"Month {month + 1}" for month in range(MONTHS)), "End")]
    start = f"Model!$B$5*{_UNFISHED}"
    for position, year in enumerate(results.biomass.summary.iloc[:-1].to_dict("records")):
        row, formulas = year_row(position), [Formula(start)]
        for month in range(MONTHS):
            biomass = f"{get_column_letter(_FIRST_MONTH + month)}{row}"
            share = f"({biomass}/{_UNFISHED})"
            room = f"IF({_SHAPE}=1,-LN({share}),{_SHAPE}/({_SHAPE}-1)*(1-{share}^({_SHAPE}-1)))"
            formulas.append(Formula(f"{biomass}+({_FMSY}*{biomass}*{room}-$B{row})/{MONTHS}"))
        rows.append((year["year"], year["catch"], year["biomass"], *formulas))
        start = f"{get_column_letter(_FIRST_MONTH + MONTHS)}{row}"
    return rows
