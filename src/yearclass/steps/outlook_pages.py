"""The pages of a stock's forecast, risk and gears."""

from yearclass.layout import QUARTO
from yearclass.notes import Notes
from yearclass.report.pages import write_pages
from yearclass.report.view import StockView
from yearclass.results.store import StockResults


def run(results: StockResults, notes: Notes, *, name: str | None, simulated: bool) -> str:
    return write_pages(StockView(results, name, simulated), QUARTO / results.stock, "outlook_pages")
