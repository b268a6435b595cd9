"""The catch explorer of the advice page. Every figure is worded here, so its script only looks rows up."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from yearclass.labels import POINT_LABELS
from yearclass.messages import Message, sentences
from yearclass.report.pages.advice.scenarios import above_fpa, above_limit
from yearclass.report.pages.advice.without_ages import ABOVE_FMSY, above_fmsy
from yearclass.report.small_charts import SmallChart
from yearclass.report.view import StockView
from yearclass.wording import percent, rounded, signed, whole

_RISK = "probability_below_blim"
_TABLE_ROWS = 12  # about so many round catches, in the table that stands in for the script


@dataclass(frozen=True)
class Explorer:
    """`rows` are those of explorer.csv, the advice first. `figures` has each row's written figures, by heading.

    The first two figures are the catch and `f`, which the reader moves. `charts` are by the column that they draw.
    """

    view: StockView
    rows: pd.DataFrame
    f: str
    figures: dict[str, list[str]]
    charts: dict[str, SmallChart]
    warnings: list[str]

    def written(self, row: int) -> list[str]:
        return [cells[row] for cells in self.figures.values()]

    @property
    def table_warnings(self) -> list[str]:
        """Each begins with its mark."""
        return list(dict.fromkeys(self.warnings[row] for row in self.table_rows if self.warnings[row]))

    @property
    def is_shaded(self) -> bool:
        return any(chart.shaded_from is not None for chart in self.charts.values())

    def chart(self, column: str) -> str:
        """With its dot on the advice."""
        chart = self.charts[column]
        description = Message("{quantity} against the catch. The dot is the option shown.", quantity=chart.title)
        return chart.svg(self.view.language(description), self._points(column)[0])

    @property
    def table_rows(self) -> list[int]:
        """The advice among evenly spaced catches."""
        round_catches = self.rows.index[self.rows["source"] == "catch"].tolist()
        every = max(len(round_catches) // _TABLE_ROWS, 1)
        return self._distinct([0, *round_catches[every - 1 :: every]], "catch")

    @property
    def data(self) -> dict[str, Any]:
        """What the script looks up. A slider stops at the scenarios, and at its own round values."""
        language = self.view.language
        dots = [chart.positions(self._points(column)) for column, chart in self.charts.items()]
        rows = []
        for row, cells in enumerate(self.rows.to_dict("records")):
            rows.append(
                {
                    "catch": cells["catch"],
                    "f": cells[self.f],
                    "figures": self.written(row),
                    "basis": language(cells["basis"]),
                    "standing": language(cells["standing"]),
                    "warning": self.warnings[row],
                    "dots": [of_chart[row] for of_chart in dots],
                }
            )
        stops = {}
        for source, column in (("catch", "catch"), ("f", self.f)):
            stops[source] = self._distinct(self.rows.index[self.rows["source"].isin(["scenario", source])], column)
        return {"rows": rows, "stops": stops, "decimal": language.number(".")}

    def _distinct(self, rows: Any, column: str) -> list[int]:
        """In order of `column`. Of rows that are the same option, the first."""
        values = self.rows.loc[rows, column]
        return values[~values.map("{:.7g}".format).duplicated()].sort_values().index.tolist()

    def _points(self, column: str) -> list[tuple[float, float]]:
        return list(zip(self.rows["catch"], self.rows[column], strict=True))


def of(view: StockView) -> Explorer | None:
    """None if the results have no table for it."""
    results = view.results
    rows = results.advice.explorer if results.has_ages else results.catch_effort_advice.explorer
    if rows.empty:
        return None
    return _with_ages(view, rows) if results.has_ages else _without_ages(view, rows)


def _with_ages(view: StockView, rows: pd.DataFrame) -> Explorer:
    language, year, points = view.language, view.headline.year, view.results.risk.sheet_points
    figures = {language(heading): _written(view, rows[name], write) for heading, name, write in _columns(view, rows)}
    levels = {language(POINT_LABELS[name]): points[name] for name in ("blim", "msy_btrigger")}
    beyond = rows["above_limit"] != ""
    charts = {"ssb": _chart(view, rows, Message("SSB {year} (t)", year=year + 1), "ssb", whole, levels, beyond)}
    if rows[_RISK].notna().all():
        accepted = {language(Message("{level}%", level=5)): 0.05}
        charts[_RISK] = _chart(view, rows, Message("Risk (%)"), _RISK, percent, accepted, beyond)
    return Explorer(view, rows, "fbar", figures, charts, _warnings(view, rows))


def _warnings(view: StockView, rows: pd.DataFrame) -> list[str]:
    """One for each row. Those above the same limits share it."""
    warnings = pd.Series("", index=rows.index, dtype=object)
    for _, alike in rows.groupby([rows["above_limit"], above_fpa(view, rows)]):
        warnings[alike.index] = view.language(sentences(*above_limit(view, alike)))
    return warnings.tolist()


def _columns(view: StockView, rows: pd.DataFrame) -> Iterator[tuple[Message, str, Callable[[float], str]]]:
    advice = view.results.advice.headline
    yield Message("Catch {year} (t)", year=advice.year), "catch", whole
    yield Message("F {year}", year=advice.year), "fbar", rounded
    if view.results.forecast.inputs["f_before_spawning"].any():
        yield Message("SSB {year} (t)", year=advice.year), "ssb_advice_year", whole
    yield Message("SSB {year} (t)", year=advice.year + 1), "ssb", whole
    if rows[_RISK].notna().all():
        yield Message("Risk of SSB below Blim (%)"), _RISK, percent
    yield Message("SSB change (%)"), "ssb_change", _change
    if advice.last_tac:
        yield Message("Change from the {year} TAC (%)", year=advice.year - 1), "tac_change", _change
    if advice.last_advice:
        yield Message("Change from the {year} advice (%)", year=advice.year - 1), "advice_change", _change
    if view.has_discards or view.has_by_catch:
        yield Message("Landings (t)"), "landings", whole
    if view.has_by_catch:
        yield Message("By-catch (t)"), "by_catch", whole


def _without_ages(view: StockView, rows: pd.DataFrame) -> Explorer:
    language, year = view.language, view.headline.year
    biomass = Message("Biomass / Bmsy at the end of {year}", year=year)
    figures = {
        language(Message("Catch {year} (t)", year=year)): _written(view, rows["catch"], whole),
        language(Message("F / Fmsy")): _written(view, rows["relative_f"], rounded),
        language(biomass): _written(view, rows["relative_biomass"], rounded),
    }
    # A steady F and a steady catch spread the year's fishing differently, so a line through both would be ragged.
    at_steady_f, bmsy = rows[rows["source"] == "f"], {language(Message("Bmsy")): 1.0}
    chart = _chart(view, at_steady_f, biomass, "relative_biomass", rounded, bmsy, above_fmsy(at_steady_f))
    warnings = [language(ABOVE_FMSY) if is_above else "" for is_above in above_fmsy(rows)]
    return Explorer(view, rows, "relative_f", figures, {"relative_biomass": chart}, warnings)


def _written(view: StockView, values: "pd.Series[float]", write: Callable[[float], str]) -> list[str]:
    return [view.language.number(write(value)) for value in values]


def _change(value: float) -> str:
    return signed(round(value, 6))  # a target of no change is met to within rounding error


def _chart(
    view: StockView,
    rows: pd.DataFrame,
    title: Message,
    column: str,
    write: Callable[[float], str],
    levels: dict[str, float],
    beyond_limit: "pd.Series[bool]",
) -> SmallChart:
    language, in_order = view.language, rows.sort_values("catch", kind="stable")
    return SmallChart(
        language(title),
        in_order["catch"].tolist(),
        in_order[column].tolist(),
        x_label=lambda catch: language(Message("{weight:whole} t", weight=catch)),
        y_label=lambda value: language.number(write(value)),
        levels=levels,
        shaded_from=rows.loc[beyond_limit, "catch"].min() if beyond_limit.any() else None,
    )
