"""A closed loop's simulator from a stock's settings, with no project on disk."""

from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.library.work import Work
from yearclass.results.stock import StockResults
from yearclass.settings.project import validate_stock_settings


def advised(settings):
    return Work(StockResults("stock", None), {}).carried_to("advice", settings).results


def simulator_of(settings, found=None):
    """`found` is `advised` on settings that differ at most in what only the loop reads."""
    found = found or advised(settings)
    needs = (found.stock, found.cohort, found.assessment, found.bootstrap, found.forecast, found.risk, found.advice)
    return Simulator(*needs, validate_stock_settings(settings))
