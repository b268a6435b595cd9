"""The closed loop's two shaded figures: the grid, and the table of rules."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from yearclass.analysis.result import file_of
from yearclass.analysis.risk.closed_loop.results import ClosedLoopTables
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.pages.closed_loop.loop import ESTIMATORS, Loop, scenario_name
from yearclass.report.pages.closed_loop.tables import share
from yearclass.report.style import INK, RED
from yearclass.settings.closed_loop import CLOSED
from yearclass.wording import rounded, whole

_BLUES = ListedColormap(mpl.colormaps["Blues"](np.linspace(0.04, 0.5, 128)))  # pale enough to write on
_UNSAFE = "#F6C5A5"
# For each verdict: its key, marker and colour.
_VERDICTS = {
    "not_precautionary": ("Not precautionary", "x", RED),
    "near_best": ("Within 1% of the best", "o", INK),
    "best": ("Best", "*", INK),
}
_MOST_WRITTEN_FS, _MOST_WRITTEN_TRIGGERS = 10, 8

# For each statistic: its heading, how it is written, and whether more is better.
_STATISTICS: dict[str, tuple[str, Callable[[float], str], bool]] = {
    "prob1": ("Prob1 (%)", share, False),
    "prob3": ("Prob3 (%)", share, False),
    "catch": ("Catch (t)", whole, True),
    "ssb": ("SSB (t)", whole, True),
    "fbar": ("F", rounded, False),
    "change": ("Change (%)", share, False),
    "closed": ("Closed (%)", share, False),
}
_MOST_ROWS = 40  # on a page
_ROW_HEIGHT, _NAME_WIDTH = 0.2, 2.4  # in inches, and in columns


@shows(file_of(ClosedLoopTables, "grid"))
def grid(loop: Loop) -> Figure:
    """The scan, and below it the cells that the full assessment ran."""
    cells, estimators = loop.tables.grid, loop.grid_estimators
    fs, triggers = sorted(cells["target_f"].unique()), sorted(cells["trigger"].unique())
    figure, panels = style.panels(len(estimators), columns=1, height=min(1.15 + 0.3 * len(triggers), 3.6))
    catch_scale, catch_unit = style.handiest(cells["catch"].max(), style.TONNES)
    trigger_scale, trigger_unit = style.handiest(triggers[-1], style.TONNES)
    catches = cells["catch"] / catch_scale
    shades = Normalize(min(catches.min(), 0.99 * catches.max()), catches.max() or 1.0)
    for axes, estimator in zip(panels, estimators, strict=True):
        own = loop.cells(estimator).assign(catch=catches)
        _grid_cells(axes, own, fs, triggers, shades)
        _ticks(axes.xaxis, [f"{f:g}" for f in fs], 14)
        _ticks(axes.yaxis, [style.spaced(trigger / trigger_scale, "g") for trigger in triggers], 12)
        axes.set(xlabel=f"Target F, {loop.view.fbar_ages}", ylabel=f"Trigger\n({trigger_unit})")
        axes.set_title(ESTIMATORS[estimator])
    figure.colorbar(ScalarMappable(shades, _BLUES), ax=panels, label=f"Median catch\n({catch_unit})", pad=0.02)
    keys = [_mark(panels[0], [], [], verdict, 6) for verdict in _VERDICTS]
    figure.legend(keys, [name for name, _, _ in _VERDICTS.values()], loc="outside upper center", ncols=3)
    return figure


def _grid_cells(axes: Axes, cells: pd.DataFrame, fs: list[float], triggers: list[float], shades: Normalize) -> None:
    catches = cells.pivot(index="trigger", columns="target_f", values="catch").reindex(index=triggers, columns=fs)
    edges = np.arange(len(fs) + 1) - 0.5, np.arange(len(triggers) + 1) - 0.5
    axes.pcolormesh(*edges, catches.to_numpy(), cmap=_BLUES, norm=shades, edgecolors="white", linewidth=0.4)
    axes.grid(False)
    cells = cells.assign(x=cells["target_f"].map(fs.index), y=cells["trigger"].map(triggers.index))
    if len(fs) <= _MOST_WRITTEN_FS and len(triggers) <= _MOST_WRITTEN_TRIGGERS:
        for x, y, catch in zip(cells["x"], cells["y"], cells["catch"], strict=True):
            axes.text(x + 0.08, y, style.spaced(float(f"{catch:.3g}"), "g"), ha="center", va="center", color=INK)
        cells["x"] -= 0.35
    size = min(6.0, 240 / len(fs), 120 / len(triggers))
    for verdict in _VERDICTS:
        marked = cells[cells["verdict"] == verdict]
        _mark(axes, marked["x"].tolist(), marked["y"].tolist(), verdict, size)


def _mark(axes: Axes, x: list[float], y: list[float], verdict: str, size: float) -> mpl.lines.Line2D:
    _, marker, colour = _VERDICTS[verdict]
    if verdict == "best":
        return axes.plot(x, y, marker, color=colour, markersize=1.7 * size)[0]
    return axes.plot(x, y, marker, color=colour, markersize=0.8 * size, markerfacecolor="none")[0]


def _ticks(axis: Axis, labels: list[str], most: int) -> None:
    step = math.ceil(len(labels) / most)
    axis.set_ticks(range(0, len(labels), step), labels[::step])


@dataclass(frozen=True)
class Scorecard:
    """As many true stocks as fit on a page."""

    loop: Loop
    scenarios: list[str]


def scorecards(loop: Loop) -> list[Scorecard]:
    cards, rows = [Scorecard(loop, [])], 0
    for scenario in loop.scenarios:
        needed = 1 + int((loop.last_period["scenario"] == scenario).sum())
        if rows + needed > _MOST_ROWS:
            cards.append(Scorecard(loop, []))
            rows = 0
        cards[-1].scenarios.append(scenario)
        rows += needed
    return cards


@shows(file_of(ClosedLoopTables, "performance"), file_of(ClosedLoopTables, "details"))
def scorecard(card: Scorecard) -> Figure:
    every_row = card.loop.last_period
    height = 1 + len(card.scenarios) + int(every_row["scenario"].isin(card.scenarios).sum())
    figure = Figure(figsize=(style.WIDTH, _ROW_HEIGHT * height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-_NAME_WIDTH, len(_STATISTICS)), ylim=(height - 0.5, -0.5))
    axes.axis("off")
    for column, (heading, _, _) in enumerate(_STATISTICS.values()):
        axes.text(column + 0.92, 0, heading, ha="right", va="center", fontsize=7.5, fontweight="bold", color=INK)
    line = 1
    for scenario in card.scenarios:
        title = style.shortened(f"True stock: {scenario_name(scenario)}", 90)
        axes.text(-_NAME_WIDTH, line, title, va="center", fontweight="bold", color=INK)
        for _, row in every_row[every_row["scenario"] == scenario].iterrows():
            line += 1
            _scores(axes, line, row, every_row[every_row["rule"] != CLOSED])
        line += 1
    return figure


def _scores(axes: Axes, line: int, row: pd.Series, fishing: pd.DataFrame) -> None:
    """A closed fishery is left plain, or its extremes would leave all the rules one shade."""
    axes.text(0.15 - _NAME_WIDTH, line, style.shortened(row["rule"], 26), va="center", color=INK)
    for column, (name, (_, written, more_is_better)) in enumerate(_STATISTICS.items()):
        fill = "white" if row["rule"] == CLOSED else _shade(row[name], fishing[name], more_is_better)
        if name == "prob3" and not row["precautionary"]:
            fill = _UNSAFE
        axes.add_artist(Rectangle((column, line - 0.5), 1, 1, facecolor=fill, edgecolor="white"))
        axes.text(column + 0.92, line, written(row[name]), ha="right", va="center", color=INK)


def _shade(value: float, among: "pd.Series[float]", more_is_better: bool) -> str:
    """The better, the darker. Differences of under a tenth do not use the whole scale."""
    if math.isnan(value):
        return "white"
    best = among.max() if more_is_better else among.min()
    span = max(among.max() - among.min(), 0.1 * among.max())
    return mpl.colors.to_hex(_BLUES(1 - abs(value - best) / span if span else 1.0))
