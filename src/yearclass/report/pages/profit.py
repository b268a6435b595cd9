"""Value, cost and profit, on the pages of the equilibrium and the forecast."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.outlook.equilibrium.result import Equilibrium, Profit
from yearclass.analysis.result import file_of
from yearclass.labels import CURVES
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREEN, INK, ORANGE
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import rounded, whole

_POINTS = {
    "status_quo": "Status quo",
    "greatest_value": "Greatest value",
    "greatest_profit": "Greatest profit",
    "break_even": "Break-even",
}
_LINES = {"value": (BLUE, "-"), "cost": (ORANGE, "--"), "profit": (GREEN, "-.")}
_MULTIPLES = ("", "thousand ", "million ")


def _unit(view: StockView, step: str, rows: pd.DataFrame, digits: int) -> tuple[float, str]:
    """What to divide by, so that the largest value keeps at least `digits` whole digits, and the unit that results."""
    economics = view.results.settings(step).economics
    assert economics is not None
    power = int(np.clip((np.log10(max(rows["value"].max(), 1)) + 1 - digits) // 3, 0, len(_MULTIPLES) - 1))
    return 1000.0**power, _MULTIPLES[power] + economics.currency


def _accounts(rows: pd.DataFrame) -> list[str]:
    """Without costs, profit would only repeat the value."""
    return list(_LINES) if "cost" in rows and rows["cost"].any() else ["value"]


def _money(rows: pd.DataFrame, scale: float) -> Iterator[Column]:
    for column in _accounts(rows):
        yield number_column(column.capitalize(), (rows[column] / scale).round(1) + 0.0, whole)


def _long_term(view: StockView) -> Profit:
    profit = view.results.equilibrium.profit
    assert profit is not None
    return profit


def _recruitment(name: object) -> str:
    return CURVES[str(name)]


def long_term_points(view: StockView) -> Markdown:
    points = _long_term(view).points
    scale, unit = _unit(view, "equilibrium", points, 4)
    return table(
        "profit",
        f"A year at equilibrium, in tonnes and {unit}. A point that does not exist is left out.",
        text_column("Recruitment", map(_recruitment, points["recruitment"])),
        text_column("Point", [_POINTS[name] for name in points["point"]]),
        number_column("F", points["fbar"], rounded),
        number_column("Landings", points["landings"], whole),
        number_column("SSB", points["ssb"], whole),
        *_money(points, scale),
    )


@shows(file_of(Equilibrium, "profit.curve"))
def long_term_profit(view: StockView) -> Figure:
    profit = _long_term(view)
    shown = profit.curve[profit.curve["fbar"] <= 1.5 * profit.points["fbar"].max()]
    scale, unit = _unit(view, "equilibrium", shown, 1)
    curves = shown.groupby("recruitment", sort=False)
    figure, panels = style.panels(len(curves), height=3.0)
    for axes, (name, curve) in zip(panels, curves, strict=True):
        for column in _accounts(curve):
            colour, dashes = _LINES[column]
            axes.plot(curve["fbar"], curve[column] / scale, color=colour, linestyle=dashes, label=column.capitalize())
        status_quo = view.results.equilibrium.facts.recent_fbar
        axes.axvline(status_quo, color=INK, linestyle=":", linewidth=1.1, label="Status quo")
        axes.axhline(0, color=INK, linewidth=0.6)
        axes.set(xlabel="F", ylabel=f"{unit} a year", xlim=(0, None))
        style.title(axes, f"Recruitment: {_recruitment(name)}")
    style.legend_above(figure, panels[0], 4)
    return figure


def scenarios(view: StockView) -> Markdown:
    advice = view.results.advice
    rows = advice.scenarios
    scale, unit = _unit(view, "advice", rows, 4)
    return table(
        "scenario-values",
        f"The catch scenarios of {advice.headline.year}, in tonnes and {unit}. The first is the advice.",
        text_column("Basis", rows["basis"]),
        number_column("F", rows["fbar"], rounded),
        number_column("Landings", rows["landings"], whole),
        *_money(rows, scale),
        bold_row=0,
    )


def gears(view: StockView) -> Markdown:
    rows = view.results.advice.gears
    scale, unit = _unit(view, "advice", rows, 4)
    return table(
        "gear-values", f"The advice by gear, in {unit}.", text_column("Gear", rows["gear"]), *_money(rows, scale)
    )
