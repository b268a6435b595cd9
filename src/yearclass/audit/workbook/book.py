"""The workbook's sheets, in their order."""

from collections.abc import Iterable

import pandas as pd
from openpyxl import Workbook

from yearclass.analysis.assessment.levels import shown_intervals
from yearclass.audit.states import States
from yearclass.audit.workbook.assessment import baranov_rows, matrix_rows, recomputed_rows, summary_rows
from yearclass.audit.workbook.forecast import ForecastSheet
from yearclass.audit.workbook.intervals import interval_rows
from yearclass.audit.workbook.replicates import replicate_rows
from yearclass.audit.workbook.sheets import Row, fill, undated_bytes
from yearclass.audit.workbook.state_space import fitted_catch, index_rows, labelled
from yearclass.results.stock import StockResults

_Sheet = tuple[str, str, Iterable[Row]]  # its name, by which the formulas know it, its meaning and its rows

_FORECAST = "The two-year forecast as formulas. Change the advised F to try another catch; recruitment stays as given."
_REPLICATES = "The stochastic forecast under the advice, which is their median. Forecast has that F without noise."
_RECOMPUTED = "The catch in numbers as formulas of Numbers, Fishing and Natural."
_CATCH = "Catch in numbers, in thousands"
_NUMBERS = "Assessed numbers on 1 January, in thousands"
_FISHING = "Assessed fishing mortality F, per year"
_BIOLOGY = {
    "catch_weights": ("CatchWeight", "Mean weight in the catch, in kg"),
    "stock_weights": ("StockWeight", "Mean weight in the stock, in kg"),
    "maturity": ("Maturity", "Share mature"),
    "natural_mortality": ("Natural", "Natural mortality M, per year"),
    "f_before_spawning": ("FBefore", "Share of F before spawning"),
    "m_before_spawning": ("MBefore", "Share of M before spawning"),
    "season_start": ("Start", "Start of the fishing season, as a share of the year"),
    "season_end": ("End", "End of the fishing season"),
}


def audit_workbook(results: StockResults, title: str, level: int | None = None) -> bytes:
    fit = results.assessment.state_space
    sheets = _sheets(results) if fit is None else _state_space_sheets(results, States(results, fit))
    if results.advice.stochastic is not None:
        replicates = replicate_rows(results.advice.stochastic, results.advice.headline, results.risk.points["blim"])
        sheets.insert(2, ("Replicates", _REPLICATES, replicates))
    intervals = shown_intervals(results.assessment, results.bootstrap, level)
    if intervals.limits.notna().any(axis=None):
        sheets.append(("Intervals", f"The {intervals.level}% intervals, as in the report", interval_rows(intervals)))
    contents: list[Row] = [("Audit workbook", title), (), *((name, meaning) for name, meaning, _ in sheets)]

    book = Workbook()
    book.worksheets[0].title = "About"
    fill(book["About"], contents, width=18, wrap=False)
    for name, _, rows in sheets:
        fill(book.create_sheet(name), rows)
    book["Forecast"].column_dimensions["A"].width = 50
    return undated_bytes(book)


def _sheets(results: StockResults) -> list[_Sheet]:
    data, assessment = results.data, results.assessment
    summary = summary_rows(data.extent, assessment.summary)
    biology = {table: getattr(data, table) for table in _BIOLOGY}
    if assessment.by_season is not None:
        biology |= {"season_start": assessment.by_season.season_start, "season_end": assessment.by_season.season_end}
    return [
        ("Summary", "Each year's catch, SSB and mean F as formulas, beside yearclass's values", summary),
        ("Forecast", _FORECAST, ForecastSheet(results, data.extent.years[0]).rows()),
        ("Recomputed", f"{_RECOMPUTED} It should equal Catch.", recomputed_rows(results)),
        ("Catch", _CATCH, matrix_rows(data.catch_numbers)),
        *((name, meaning, matrix_rows(biology[table])) for table, (name, meaning) in _BIOLOGY.items()),
        ("Numbers", _NUMBERS, matrix_rows(assessment.numbers)),
        ("Fishing", _FISHING, matrix_rows(assessment.fishing_mortality)),
    ]


def _state_space_sheets(results: StockResults, states: States) -> list[_Sheet]:
    yearly: pd.DataFrame = states.fit.bands.pivot(index="year", columns="quantity", values="value").reset_index()
    summary = summary_rows(results.data.extent, yearly)
    sheets: list[_Sheet] = [
        ("Summary", "Each year's fitted catch, SSB and mean F as formulas, beside yearclass's values", summary),
        ("Forecast", _FORECAST, ForecastSheet(results, states.years[0]).rows()),
        ("Recomputed", f"{_RECOMPUTED} It should equal Fitted.", baranov_rows(states.years, states.ages)),
        ("Indices", "Each fitted index value as a formula of q, N and Z, beside yearclass's value", index_rows(states)),
        ("Fitted", "The fitted catch in thousands, with any estimated multiplier", matrix_rows(fitted_catch(states))),
        ("Catch", f"{_CATCH}, as observed", matrix_rows(results.data.catch_numbers.reindex(states.years))),
    ]
    modelled = set(states.fit.biology["quantity"])
    for table, (name, meaning) in _BIOLOGY.items():
        values = matrix_rows(labelled(states, getattr(states.biology, table)))
        sheets.append((name, f"{meaning}, as the model estimates it" if table in modelled else meaning, values))
    landed = matrix_rows(labelled(states, states.landed_weights))
    return [
        *sheets,
        ("LandedWeight", "The landed share times the mean weight in the landings, in kg", landed),
        ("Numbers", _NUMBERS, matrix_rows(labelled(states, states.numbers))),
        ("Fishing", _FISHING, matrix_rows(labelled(states, states.f))),
    ]
