"""Runs a step's checks. TO BE FILLED IN from audit/old_checks.py."""

from yearclass.analysis.result import Result
from yearclass.results.records import PassedCheck
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings
from yearclass.settings.studies import Study


def check_step(step: str, results: StockResults, settings: StockSettings) -> list[PassedCheck]:
    return []


def check_study(result: Result, study: Study) -> list[PassedCheck]:
    return []
