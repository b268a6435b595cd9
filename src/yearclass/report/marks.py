"""What several figures draw: reference lines, intervals, bubbles, isopleths and the key to ages."""

from collections.abc import Iterable, Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from yearclass.labels import POINT_LABELS
from yearclass.messages import ENGLISH, Language
from yearclass.models.arrays import Array, IntArray
from yearclass.report import style
from yearclass.report.style import BLUE, INK, ORANGE, RED, SKY

_LEVEL_SHARES = (0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97)
_NARROWEST_CIRCLE, _TALLEST_BUBBLE = 4.0, 12.0  # points
_LINES = {
    "blim": (RED, "--"),
    "flim": (RED, "--"),
    "bpa": (INK, ":"),
    "fpa": (INK, ":"),
    "msy_btrigger": (ORANGE, "-"),
    "fmsy": (ORANGE, "-"),
    "f0.1": (ORANGE, "-"),
    "fmax": (RED, "--"),
}


def reference_lines(
    axes: Axes, points: Mapping[str, float], *names: str, vertical: bool = False, language: Language = ENGLISH
) -> list[Line2D]:
    """A line for each of `names` that is among the `points`."""
    draw = axes.axvline if vertical else axes.axhline
    lines = []
    for name in names:
        if name in points:
            colour, dashes = _LINES[name]
            label = language(POINT_LABELS[name])
            lines.append(draw(points[name], color=colour, linestyle=dashes, linewidth=1.1, label=label))
    return lines


def interval(axes: Axes, intervals: pd.DataFrame | None, quantity: str) -> None:
    """The band of `intervals`, if they have any."""
    if intervals is not None and intervals[f"{quantity}_low"].notna().any():
        low, high = intervals[f"{quantity}_low"], intervals[f"{quantity}_high"]
        axes.fill_between(intervals["year"], low, high, color=SKY, linewidth=0)


def lead_in(axes: Axes, past: pd.DataFrame, column: str, year: int, value: float, linewidth: float) -> None:
    """The last assessed years, joined to the first `value` of a projection."""
    axes.plot([*past["year"], year], [*past[column], value], color=INK, linewidth=linewidth)


def bars(
    axes: Axes, years: ArrayLike, heights: ArrayLike, colour: str | list[str], label: str = "", bottom: ArrayLike = 0
) -> None:
    """As `Axes.bar` draws them, but as one artist, which is far quicker."""
    middle, height, low = np.broadcast_arrays(*(np.asarray(column, dtype=float) for column in (years, heights, bottom)))
    left, right, high = middle - 0.4, middle + 0.4, low + np.nan_to_num(height)
    corners = np.transpose([(left, low), (left, high), (right, high), (right, low)], (2, 0, 1))
    drawn = PolyCollection(list(corners), facecolors=colour, linewidths=0, label=label)
    drawn.sticky_edges.y.append(0)
    axes.add_collection(drawn)
    axes.autoscale_view()


def by_sign(values: Iterable[float]) -> list[str]:
    return [BLUE if value > 0 else RED for value in values]


def bubbles(axes: Axes, years: IntArray, ages: IntArray, values: Array) -> float:
    """Areas in proportion to `values`, 1 filling a cell: blue if positive, red rings if negative.

    Returns the area of 1, in square points.
    """
    full_area, blue, red = _bubble_style(axes)
    area = np.abs(values) * full_area
    above = values > 0
    axes.scatter(years[above], ages[above], area[above], **blue)
    axes.scatter(years[~above], ages[~above], area[~above], **red)
    axes.set_ylim(ages.min() - 0.7, ages.max() + 0.7)
    axes.yaxis.set_major_locator(MaxNLocator(10, integer=True, min_n_ticks=1))
    axes.set_ylabel("Age")
    style.by_year(axes)
    return full_area


def _bubble_style(axes: Axes) -> tuple[float, dict[str, Any], dict[str, Any]]:
    """Where years are so close that circles would be specks, bubbles keep their height and are narrow and filled."""
    first, last = axes.get_xlim()
    width = 1.5 * style.WIDTH * 72 * 0.85 / style.columns_beside(axes) / (last - first)
    blue = {"color": BLUE, "alpha": 0.75, "linewidths": 0}
    if width >= _NARROWEST_CIRCLE:
        return min(width, _TALLEST_BUBBLE) ** 2, blue, {"facecolors": "none", "edgecolors": RED, "linewidths": 0.8}
    oval = Path.unit_circle().transformed(Affine2D().scale(width / _TALLEST_BUBBLE, 1))
    return _TALLEST_BUBBLE**2, blue | {"marker": oval}, blue | {"marker": oval, "color": RED}


def bubble_key(figure: Figure, area: float, value: float = 1) -> None:
    """`area` is that of a bubble of that `value`."""
    axes = figure.axes[-1]
    _, blue, red = _bubble_style(axes)
    above = axes.scatter([], [], area, label=f"+{value:g}", **blue)
    below = axes.scatter([], [], area, label=f"-{value:g}", **red)
    figure.legend(handles=[above, below], loc="outside upper right", ncols=2)


def isopleths(axes: Axes, x: ArrayLike, y: ArrayLike, values: ArrayLike, marked: tuple[float, float]) -> None:
    """Contours of a table that runs through `x` for each `y`, with one point marked."""
    rows = len(np.unique(y))
    across, up, heights = (np.asarray(column, dtype=float).reshape(rows, -1) for column in (x, y, values))
    axes.grid(False)
    if np.nanmax(heights) > np.nanmin(heights):
        lines = axes.contour(across, up, heights, levels=_levels(heights), colors=BLUE, linewidths=0.9)
        axes.clabel(lines, fmt=lambda level: style.spaced(level, "g"), fontsize=7)
    axes.plot(*marked, "o", color=RED, markersize=6)
    axes.set(xlim=(across.min(), across.max()), ylim=(up.min(), up.max()))


def _levels(heights: Array) -> Array:
    """At even shares of the area, so that a steep corner does not take them all."""
    levels = np.unique([float(f"{level:.2g}") for level in np.nanquantile(heights, _LEVEL_SHARES)])
    if len(levels) <= 3:
        levels = np.array(MaxNLocator(8).tick_values(np.nanmin(heights), np.nanmax(heights)))
    return levels[levels > 0]


def age_colours(ages: IntArray) -> dict[int, tuple[float, float, float, float]]:
    """For every age from the first of `ages` to the last."""
    every_age = range(ages[0], ages[-1] + 1)
    shares = np.linspace(0, 0.9, len(every_age))
    viridis = mpl.colormaps["viridis"]
    return {age: viridis(share) for age, share in zip(every_age, shares, strict=True)}


def age_key(figure: Figure, ages: IntArray) -> None:
    edges = np.arange(ages[0], ages[-1] + 2) - 0.5
    colours = ListedColormap(list(age_colours(ages).values()))
    key = figure.colorbar(
        ScalarMappable(BoundaryNorm(edges, colours.N), colours),
        ax=figure.axes,
        location="top",
        label="Age",
        ticks=MaxNLocator(15, integer=True),
        shrink=0.6,
        aspect=45,
        pad=0.02,
    )
    key.minorticks_off()
