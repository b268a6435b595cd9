"""The pages of a stock that rest on its forecast, its advice among them."""

from yearclass.layout import PAGE_JOBS, QUARTO
from yearclass.notes import Notes
from yearclass.report.pages import write_pages
from yearclass.report.standard_graphs import write_standard_graphs
from yearclass.report.view import StockView
from yearclass.results.store import StockResults


def run(
    results: StockResults, notes: Notes, *, name: str | None, simulated: bool, language: str, contact: str | None
) -> str:
    write_pages(StockView(results, name, simulated, language), QUARTO / results.stock, "pages")
    write_standard_graphs(StockView(results, name, simulated), contact, QUARTO / results.stock)
    return f"{len(PAGE_JOBS['pages'][0])} pages and their figures"
