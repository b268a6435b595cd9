"""Past advice, TACs and official catches."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import DOUBTFUL_UNIT
from yearclass.inputs.formats.tables.labels import squeezed, without_unit
from yearclass.inputs.formats.tables.numbers import is_missing
from yearclass.inputs.formats.tables.table import DECIMAL_REMEDY, Table
from yearclass.inputs.places import on_lines
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, in_context
from yearclass.models.dynamics import biomass
from yearclass.notes import Notes
from yearclass.settings.advice import PastYear
from yearclass.settings.data import Choice
from yearclass.settings.schema import StockSettings

_SETTING = "advice.history"
_QUANTITY_OF_HEADING = {
    **dict.fromkeys(("advice", "advisedcatch", "catchadvice", "avis"), "advice"),
    **dict.fromkeys(("tac", "agreedtac", "pma"), "tac"),
    **dict.fromkeys(("catch", "catches", "officialcatch", "officiallandings", "captures"), "catch"),
}
_TONNES = ("", "t", "tonne", "tonnes", "ton", "tons", "intonnes", "entonnes")
_UNLIKELY = 20.0  # times off the stock's catches


@dataclass(frozen=True)
class History:
    """The years of which anything is known, in tonnes."""

    years: dict[int, PastYear] = field(default_factory=dict)

    def of(self, year: int) -> PastYear:
        """Whatever is not known is None."""
        return self.years.get(year, PastYear())


def read_history(stock: Stock, settings: StockSettings, notes: Notes) -> History:
    if settings.advice.history is None:
        return History()
    history = past_years(settings.advice.history, notes, stock.encoding)
    interim_year = settings.forecast.interim.year_for(stock.years[-1])
    _check_years(history, interim_year, notes)
    _check_tonnes(history, stock, interim_year, notes)
    return history


def past_years(given: str | dict[int, PastYear] | None, notes: Notes, encoding: str | None) -> History:
    """From the value of `advice.history`, without checks."""
    years = _from_file(Path(given), notes, encoding) if isinstance(given, str) else given or {}
    return History({year: past for year, past in years.items() if _figures(past)})


def _figures(past: PastYear) -> list[float]:
    return [tonnes for tonnes in (past.advice, past.tac, past.catch) if tonnes is not None]


def _check_years(history: History, interim_year: int, notes: Notes) -> None:
    if lacking := _lacking(history.of(interim_year)):
        message = Message(
            "The history has no {lacking} for {year}, so the scenarios are not compared with it.",
            lacking=lacking,
            year=interim_year,
        )
        notes.warn(message, _SETTING, severity="low")
    if later := [year for year in history.years if year > interim_year]:
        message = Message(
            "The history's figures for {years:spans} are not used, since this advice is for {year}.",
            years=later,
            year=interim_year + 1,
        )
        notes.assume(message, _SETTING)


def _lacking(interim: PastYear) -> Message | None:
    if interim.tac is None and interim.advice is None:
        return in_context("has no", "TAC or advice")
    if interim.tac is None:
        return in_context("has no", "TAC")
    if interim.advice is None:
        return in_context("has no", "advice")
    return None


def _check_tonnes(history: History, stock: Stock, interim_year: int, notes: Notes) -> None:
    """The interim year's figures are checked one by one, since the advice may rest on them."""
    figures = []
    for past in history.years.values():
        figures += [tonnes for tonnes in _figures(past) if tonnes > 0]
    if not figures:
        return
    catches = biomass(stock.catch_numbers, stock.biology.catch_weights)
    if not stock.has_every_catch:
        catches = catches[catches > 0]
    mean_catch = catches.mean()
    most = mean_catch * _UNLIKELY
    least_in_interim = min(mean_catch, catches[-1]) / _UNLIKELY
    interim = [tonnes for tonnes in _figures(history.of(interim_year)) if tonnes > 0]
    likely_overall = mean_catch / _UNLIKELY < np.median(figures) < most
    likely_in_interim = all(least_in_interim < tonnes < most for tonnes in interim)
    if not (likely_overall and likely_in_interim):
        message = Message(
            "The history's figures are far from the stock's mean catch of {catch:whole} t. Check that they are in "
            "tonnes.",
            catch=mean_catch,
        )
        notes.warn(message, _SETTING, plain=DOUBTFUL_UNIT)


def _from_file(path: Path, notes: Notes, encoding: str | None) -> dict[int, PastYear]:
    table = Source.open(path, Choice(), encoding).table(notes, ages_expected=False)
    columns = table.by_column()
    by_year: dict[int, dict[str, float]] = {}
    for heading, quantity in _quantities(table, notes).items():
        for year, tonnes in _read_column(columns[heading], heading, notes).items():
            by_year.setdefault(year, {})[quantity] = tonnes
    return {year: PastYear(**figures) for year, figures in by_year.items()}


def _quantities(table: Table, notes: Notes) -> dict[str, str]:
    """What each column that is read holds, by its heading."""
    quantities, unread = {}, []
    for heading in table.by_column():
        if quantity := _QUANTITY_OF_HEADING.get(squeezed(without_unit(heading))):
            quantities[heading] = quantity
        else:
            unread.append(heading)
    repeated = len(set(quantities.values())) < len(quantities)
    if table.has_ages or not quantities or repeated:
        raise InputError(
            f"{at(table.source, 1)}: a history needs a `year` column, and one each of `advice`, `tac` or `catch`. "
            f"Rename its columns."
        )
    if unread:
        notes.assume(_unread_columns(table.source, unread))
    return quantities


def _unread_columns(file: str, headings: list[str]) -> Message:
    if len(headings) == 1:
        return Message("{file}: only advice, TAC and catch are read, and not {column}.", file=file, column=headings[0])
    return Message(
        "{file}: only advice, TAC and catch are read, and not {columns:commas} or {last}.",
        file=file,
        columns=headings[:-1],
        last=headings[-1],
    )


def _read_column(column: Table, heading: str, notes: Notes) -> dict[int, float]:
    """Its tonnes, in the years that have any."""
    unit = heading.removeprefix(without_unit(heading))
    if squeezed(unit) not in _TONNES:
        raise InputError(
            f"{at(column.source, 1)}: `{heading}` does not seem to be in tonnes. Give tonnes, and mark them `(t)`."
        )
    try:
        matrix = column.matrix(Notes())  # a history may well have gaps
    except InputError as error:
        raise InputError(*(problem.replace(DECIMAL_REMEDY, "") for problem in error.problems)) from None
    _warn_of_negatives(column, heading, notes)
    if matrix.years is None:
        raise InputError(f"{at(column.source, 1)}: the history has no years. Add a `year` column.")
    by_year = zip(matrix.years.tolist(), matrix.values[:, 0].tolist(), strict=True)
    return {year: tonnes for year, tonnes in by_year if tonnes >= 0}


def _warn_of_negatives(column: Table, heading: str, notes: Notes) -> None:
    lines = [entry.line for entry in column.entries if not is_missing(entry.cell) and np.isnan(column.number(entry))]
    if lines:
        place = on_lines(column.source, lines)
        message = Message("{place}: a negative {column} is read as not known.", place=place, column=heading)
        notes.warn(message, _SETTING, severity="low")
