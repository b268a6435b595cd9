"""A stock's advice sheet, its audit page and its Standard Graphs XML."""

from yearclass.layout import QUARTO
from yearclass.notes import Notes
from yearclass.report.pages import write_pages
from yearclass.report.standard_graphs import write_standard_graphs
from yearclass.report.view import StockView
from yearclass.results.store import StockResults


def run(
    results: StockResults, notes: Notes, *, name: str | None, simulated: bool, language: str, contact: str | None
) -> str:
    view = StockView(results, name, simulated, language)
    write_standard_graphs(view, contact, QUARTO / results.stock)
    return write_pages(view, QUARTO / results.stock, "pages")
