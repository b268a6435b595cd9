"""One stock's pages of the Quarto project."""

from yearclass.layout import PAGES, QUARTO
from yearclass.notes import Notes
from yearclass.report.pages import write_pages
from yearclass.report.view import StockView
from yearclass.results.store import StockResults


def run(results: StockResults, notes: Notes, *, name: str | None, simulated: bool) -> str:
    write_pages(StockView(results, name, simulated), QUARTO / results.stock)
    return f"{len(PAGES)} pages and their figures"
