"""Past advice, TACs and official catches."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.source import Source
from yearclass.inputs.stock import Stock
from yearclass.inputs.tables.labels import squeezed, without_unit
from yearclass.inputs.tables.numbers import is_missing
from yearclass.inputs.tables.table import DECIMAL_REMEDY
from yearclass.models.dynamics import biomass
from yearclass.notes import Notes
from yearclass.settings.advice import PastYear
from yearclass.settings.data import Choice
from yearclass.wording import listed, named, spans, whole

_HEADINGS = {
    "advice": "advice advisedcatch catchadvice avis",
    "tac": "tac agreedtac pma",
    "catch": "catch catches officialcatch officiallandings captures",
}
_QUANTITY_OF = {heading: name for name, headings in _HEADINGS.items() for heading in headings.split()}
_TONNES = ("", "t", "tonne", "tonnes", "ton", "tons", "intonnes", "entonnes")
_UNLIKELY = 20.0  # times off the stock's catches


@dataclass(frozen=True)
class History:
    """Tonnes by year and quantity."""

    values: dict[int, dict[str, float]]
    COLUMNS: ClassVar = ("year", "advice", "tac", "official_catch", "catch", "landings", "discards")

    def of(self, year: int, quantity: str) -> float | None:
        return self.values.get(year, {}).get(quantity)

    def rows(self, summary: Mapping[str, Any], advice_year: int, advised: float) -> Iterator[dict[str, object]]:
        """Each year of the history beside the assessment's catches, and then this advice."""
        for year in sorted(year for year in self.values if year < advice_year):
            assessed = {
                name: summary[name][own] for own in np.flatnonzero(summary["year"] == year) for name in self.COLUMNS[4:]
            }
            yield {
                "year": year,
                **self.values[year],
                "catch": None,
                "official_catch": self.of(year, "catch"),
                **assessed,
            }
        if self.values:
            yield {"year": advice_year, "advice": advised}


def read_history(setting: str | dict[int, PastYear] | None, stock: Stock, notes: Notes) -> History:
    if isinstance(setting, str):
        values = _from_file(Path(setting), notes)
    else:
        values = {year: own.model_dump(exclude_none=True) for year, own in (setting or {}).items()}
    history = History({year: own for year, own in values.items() if own})
    interim = int(stock.years[-1]) + 1
    if setting is not None and (
        lacking := [name for name in ("TAC", "advice") if history.of(interim, name.lower()) is None]
    ):
        notes.warn(
            f"The history has no {listed(lacking, 'or')} for {interim}, so the scenarios are not compared with it.",
            "advice.history",
        )
    if later := [year for year in history.values if year > interim]:
        notes.assume(
            f"The history's figures for {spans(later)} are not used, since this advice is for {interim + 1}.",
            "advice.history",
        )
    catches = biomass(stock.catch_numbers, stock.biology.catch_weights)
    usual = catches.mean()
    figures = [value for own in history.values.values() for value in own.values() if value > 0]
    last = [value for value in history.values.get(interim, {}).values() if value > 0]
    if figures and (
        not usual / _UNLIKELY < np.median(figures) < usual * _UNLIKELY
        or not all(min(usual, catches[-1]) / _UNLIKELY < value < usual * _UNLIKELY for value in last)
    ):
        notes.warn(
            f"The history's figures are far from the stock's mean catch of {whole(usual)} t. Check that they are in "
            f"tonnes.",
            "advice.history",
        )
    return history


def _from_file(path: Path, notes: Notes) -> dict[int, dict[str, float]]:
    table = Source.open(path, Choice()).table(notes, ages_expected=False)
    columns = {heading: _QUANTITY_OF.get(squeezed(without_unit(heading))) for heading in table.by_column()}
    known = [name for name in columns.values() if name]
    if table.has_ages or not known or len(set(known)) < len(known):
        raise InputError(
            f"{at(table.source, 1)}: a history needs a `year` column, and one each of `advice`, `tac` or `catch`. "
            f"Rename its columns."
        )
    if others := [heading for heading, name in columns.items() if not name]:
        notes.assume(f"{table.source}: only advice, TAC and catch are read, and not {listed(others, 'or')}.")
    values: dict[int, dict[str, float]] = {}
    for heading, column in table.by_column().items():
        if name := columns[heading]:
            if squeezed(heading.removeprefix(without_unit(heading))) not in _TONNES:
                raise InputError(
                    f"{at(table.source, 1)}: `{heading}` does not seem to be in tonnes. Give tonnes, and mark them "
                    f"`(t)`."
                )
            try:
                matrix = column.matrix(Notes())  # a history may well have gaps
            except InputError as error:
                raise InputError(*(problem.replace(DECIMAL_REMEDY, "") for problem in error.problems)) from None
            if negative := [
                entry.line for entry in column.entries if not is_missing(entry.cell) and np.isnan(column.number(entry))
            ]:
                notes.warn(
                    f"{table.source}, {named('line', negative)}: a negative {heading} is read as not known.",
                    "advice.history",
                )
            if matrix.years is None:
                raise InputError(f"{at(table.source, 1)}: the history has no years. Add a `year` column.")
            for year, value in zip(matrix.years.tolist(), matrix.values[:, 0].tolist(), strict=True):
                values.setdefault(year, {}).update({name: value} if value >= 0 else {})
    return values
