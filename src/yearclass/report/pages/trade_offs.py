"""The forecast's isopleths beside the equilibrium's, as changes from today's fishery."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.advice.results import Advice
from yearclass.analysis.result import as_array, file_of
from yearclass.models.arrays import Array, ratio
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, INK, ORANGE, RED
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import signed

_LEVELS = np.array([-75, -50, -25, -10, 0, 10, 25, 50, 100, 200, 400])  # per cent, the same in every panel
_FINE_LEVELS = np.array([-5, 5])  # where a quantity hardly changes
_MESH_CHANGES = (0.9, 1.1, 1.2, 1.3, 1.5)


def _quantities(grid: pd.DataFrame, with_discards: tuple[str, str]) -> dict[str, str]:
    """`with_discards` are the two parts of the catch to show, if it has any."""
    parts = with_discards if grid["discards"].any() else ("catch",)
    quantities = {part: part.capitalize() for part in parts}
    if "value" in grid:
        quantities["value"] = "Value"
    return quantities | {"ssb": "SSB"}


def _changes(grid: pd.DataFrame, column: str, is_today: "pd.Series[bool]") -> Array:
    """In per cent. Missing if there is none today."""
    return 100 * (ratio(as_array(grid[column]), as_array(grid.loc[is_today, column])) - 1)


def _year_of(view: StockView, column: str) -> int:
    return view.results.advice.headline.year + (column == "ssb")


def _mesh_grid(view: StockView) -> tuple[pd.DataFrame, float]:
    """And today's mesh."""
    isopleths, mesh = view.results.advice.mesh, view.results.equilibrium.facts.mesh
    assert isopleths is not None
    assert mesh is not None
    return isopleths.grid, mesh.size


def mesh_changes(view: StockView) -> Markdown:
    grid, today = _mesh_grid(view)
    grid = grid[(grid["multiplier"] == 1) & np.isin((grid["mesh"] / today).round(6), (1, *_MESH_CHANGES))]
    is_today = grid["mesh"] == today
    columns = []
    for column, heading in _quantities(grid, ("landings", "discards")).items():
        for name, when in ((column, f" {_year_of(view, column)}"), (f"{column}_per_recruit", ", long term")):
            columns.append(number_column(heading + when, _changes(grid, name, is_today).round(1), signed))
    return table(
        "mesh-changes",
        "What each mesh would change at status quo effort, in per cent.",
        text_column("Mesh (mm)", map("{:.4g}".format, grid["mesh"])),
        *columns,
    )


@shows(file_of(Advice, "mesh.grid"))
def mesh(view: StockView) -> Figure:
    grid, today = _mesh_grid(view)
    return _side_by_side(view, grid, {"multiplier": "Multiplier", "mesh": "Mesh size (mm)"}, (1, today))


@shows(file_of(Advice, "two_gears.grid"))
def two_gears(view: StockView) -> Figure:
    isopleths, gears = view.results.advice.two_gears, view.results.equilibrium.facts.gears
    assert isopleths is not None
    assert gears is not None
    first, second = (f"Multiplier of {style.shortened(gear, 20)}" for gear in gears)
    return _side_by_side(view, isopleths.grid, {"first_multiplier": first, "second_multiplier": second}, (1, 1))


def _side_by_side(view: StockView, grid: pd.DataFrame, labels: dict[str, str], today: tuple[float, float]) -> Figure:
    """A row for each quantity: the forecast, then the equilibrium. `labels` are those of the x and y columns."""
    (x, x_label), (y, y_label) = labels.items()
    is_today = (grid[x] == today[0]) & (grid[y] == today[1])
    shape = (grid[y].nunique(), -1)
    across, up = as_array(grid[x]).reshape(shape), as_array(grid[y]).reshape(shape)
    headings = {}
    for column, heading in _quantities(grid, ("catch", "landings")).items():
        headings[column] = f"{heading} in {_year_of(view, column)} (%)"
        headings[f"{column}_per_recruit"] = f"{heading} in the long term (%)"
    figure, panels = style.panels(len(headings), height=2.7 if len(headings) <= 4 else 2.2)
    for axes, (column, heading) in zip(panels, headings.items(), strict=True):
        _contours(axes, across, up, _changes(grid, column, is_today).reshape(shape))
        axes.plot(*today, "o", color=RED, markersize=6)
        axes.set(xlabel=x_label, ylabel=y_label, xlim=(across.min(), across.max()), ylim=(up.min(), up.max()))
        style.title(axes, heading)
    return figure


def _contours(axes: Axes, across: Array, up: Array, changes: Array) -> None:
    axes.grid(False)
    if not np.isfinite(changes).all():
        axes.text(0.5, 0.5, "There are none today", ha="center", transform=axes.transAxes)
        return
    levels = _LEVELS if changes.max() > 25 else np.union1d(_LEVELS, _FINE_LEVELS)
    levels = levels[(levels > changes.min()) & (levels < changes.max())]
    if not levels.size:
        return
    colours = np.select([levels < 0, levels > 0], [ORANGE, BLUE], INK).tolist()
    dashes = ["dashed" if level < 0 else "solid" for level in levels]
    widths = np.where(levels == 0, 1.6, 0.9)
    lines = axes.contour(across, up, changes, levels=levels, colors=colours, linestyles=dashes, linewidths=widths)
    for label in axes.clabel(lines, fmt=lambda level: f"{level:+g}" if level else "0", fontsize=7, colors=INK):
        label.set(clip_on=False, in_layout=False)  # cut at the edge, +100 would read as +1
