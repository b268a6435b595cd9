"""One look for every figure, and the same bytes on every run."""

import io
import math
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, Formatter, FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from yearclass.labels import POINT_LABELS
from yearclass.legacy.store import Table
from yearclass.models.arrays import Array, IntArray
from yearclass.report.language import Language
from yearclass.wording import THOUSANDS

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
SKY = "#A9D3EC"
ORANGE = "#E69F00"
RED = "#D55E00"
GREEN = "#009E73"
INK = "#22303A"
GREY = "#8A959C"
RUNS = [(colour, dashes) for dashes in ("-", "--", ":") for colour in (BLUE, ORANGE, GREEN, RED, "#CC79A7", "#56B4E9")]
WIDTH = 7.0  # inches
TONNES = ("tonnes", "thousand tonnes", "million tonnes")
FISH = ("thousands", "millions", "billions")

T = TypeVar("T")

_TALLEST = 9.0  # inches on a PDF's page
_LEVEL_SHARES = (0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97)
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
_STYLE: dict[str, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "text.parse_math": False,  # names are text, even with a $ in them
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # a fixed place spares measuring every tick label
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.formatter.useoffset": False,
    "grid.color": "#E6EAED",
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "lines.linewidth": 1.6,
    "svg.hashsalt": "yearclass",
    "svg.fonttype": "path",
}


@dataclass(frozen=True)
class Drawing(Generic[T]):
    """How a figure is drawn, and the result files that hold its numbers."""

    draw: Callable[[T], Figure]
    data: tuple[str, ...]


def shows(*data: str) -> Callable[[Callable[[T], Figure]], Drawing[T]]:
    return lambda draw: Drawing(draw, data)


def as_svg(draw: Callable[[], Figure], language: Language) -> bytes:
    svg = io.BytesIO()
    with mpl.style.context(["default", _STYLE]):
        figure = draw()
        if language.code != "en":
            _translate(figure, language)
        # Left to itself, savefig draws everything a second time to lay it out.
        ConstrainedLayoutEngine().execute(figure)
        figure.set_layout_engine(None)
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def _translate(figure: Figure, language: Language) -> None:
    """A drawing that names its own ticks translates them itself."""
    legends = [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]
    texts = [text for own in legends for text in own.get_texts()]
    for axes in figure.axes:
        texts += [child for child in axes.get_children() if isinstance(child, Text)] + [
            axes.xaxis.label,
            axes.yaxis.label,
        ]
        for axis in (axes.xaxis, axes.yaxis):
            if not isinstance(axis.get_major_locator(), FixedLocator):
                axis.set_major_formatter(_with_numbers_of(language, axis.get_major_formatter()))
    for text in texts:
        if text.get_text():
            text.set_text(language(text.get_text().replace("\n", " ")))


def _with_numbers_of(language: Language, own: Formatter) -> FuncFormatter:
    return FuncFormatter(
        lambda value, place: language.number(own(value, place) if isinstance(own, FuncFormatter) else f"{value:.9g}")
    )


def panels(count: int, columns: int = 2, height: float = 2.5) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def fleet_panels(count: int, height: float) -> tuple[Figure, list[Axes]]:
    """In three columns if two would be taller than a page, which would shrink their text."""
    if math.ceil(count / 2) * height <= _TALLEST:
        return panels(count, height=height)
    return panels(count, columns=3, height=min(height, 2.0))


def title(axes: Axes, text: str) -> None:
    axes.set_title(textwrap.fill(text, 36 if _columns(axes) < 3 else 26, max_lines=2))


def _columns(axes: Axes) -> int:
    place = axes.get_subplotspec()
    return place.get_geometry()[1] if place else 1


def by_year(axes: Axes, ticks: int | None = None) -> None:
    ticks = ticks or (6 if _columns(axes) < 3 else 4)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]))


def from_zero(axes: Axes, label: str, units: tuple[str, ...] = ()) -> None:
    """Start the y axis at zero, leave room for a legend, and label it in the handiest of `units`."""
    top = axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1.0
    axes.set_ylim(0, top * (1.25 if axes.get_legend() else 1.08))
    _label(axes.yaxis, top, label, units)


def x_from_zero(axes: Axes, label: str, units: tuple[str, ...] = ()) -> None:
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator(12 // _columns(axes), steps=[1, 2, 5, 10]))
    _label(axes.xaxis, max(axes.dataLim.x1, 1e-9), label, units)


def handiest(largest: float, units: tuple[str, ...]) -> tuple[float, str]:
    """What to divide by, and the unit that results. Each of `units` is 1000 times the one before."""
    power = int(np.clip(np.log10(max(largest, 1e-9) / 5) // 3, 0, len(units) - 1))
    return 1000.0**power, units[power]


def _label(axis: Axis, largest: float, label: str, units: tuple[str, ...]) -> None:
    scale, unit = handiest(largest, units) if units else (1.0, "")
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / scale:,.9g}".replace(",", THOUSANDS)))
    axis.set_label_text(f"{label} ({unit})" if unit else label)


def isopleths(axes: Axes, x: Array, y: Array, values: Array, marked: tuple[float, float]) -> None:
    """Contours of a table that runs through `x` for each `y`, with one point marked."""
    grid = [column.reshape(len(np.unique(y)), -1) for column in (x, y, values)]
    axes.grid(False)
    if np.nanmax(values) > np.nanmin(values):
        # Levels at even shares of the area, so that a steep corner does not take them all.
        levels = np.unique([float(f"{level:.2g}") for level in np.nanquantile(values, _LEVEL_SHARES)])
        levels = (
            levels if len(levels) > 3 else np.array(MaxNLocator(8).tick_values(np.nanmin(values), np.nanmax(values)))
        )
        lines = axes.contour(*grid, levels=levels[levels > 0], colors=BLUE, linewidths=0.9)
        axes.clabel(lines, fmt=lambda level: f"{level:,g}".replace(",", THOUSANDS), fontsize=7)
    limits = {"xlim": (x.min(), x.max()), "ylim": (y.min(), y.max())}
    axes.plot(*marked, "o", color=RED, markersize=6)
    axes.set(**limits)


def legend(axes: Axes, columns: int = 4) -> None:
    axes.legend(loc="upper left", ncols=columns, borderaxespad=0.1, handlelength=1.6, columnspacing=1.0)


def reference_lines(axes: Axes, points: Mapping[str, float], *names: str, vertical: bool = False) -> None:
    for name in names:
        if name in points:
            colour, dashes = _LINES[name]
            draw = axes.axvline if vertical else axes.axhline
            draw(points[name], color=colour, linestyle=dashes, linewidth=1.1, label=POINT_LABELS[name])


def bubbles(axes: Axes, years: IntArray, ages: IntArray, values: Array, full: float) -> float:
    """Areas in proportion to `values`, `full` filling a cell: blue if positive, red rings if negative.

    Returns the area of `full`, in square points.
    """
    width = WIDTH * 72 * 0.85 / _columns(axes)
    first, last = axes.get_xlim()
    full_area = min(12.0, 1.5 * width / (last - first)) ** 2
    area = np.abs(values) / full * full_area
    above = values > 0
    axes.scatter(years[above], ages[above], area[above], color=BLUE, alpha=0.75, linewidths=0)
    axes.scatter(years[~above], ages[~above], area[~above], facecolors="none", edgecolors=RED, linewidths=0.8)
    axes.set_ylim(ages.min() - 0.7, ages.max() + 0.7)
    axes.yaxis.set_major_locator(MaxNLocator(10, integer=True, min_n_ticks=1))
    axes.set_ylabel("Age")
    by_year(axes)
    return full_area


def age_colours(count: int) -> list[tuple[float, float, float, float]]:
    return [mpl.colormaps["viridis"](share) for share in np.linspace(0, 0.9, count)]


def logarithmic(axes: Axes, label: str) -> None:
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    if high < 100 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(5))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}".replace(",", THOUSANDS)))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set_ylabel(label)


def age_key(figure: Figure, ages: IntArray) -> None:
    edges = np.arange(ages[0], ages[-1] + 2) - 0.5
    colours = ListedColormap(age_colours(len(edges) - 1))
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


def interval(axes: Axes, intervals: Table, name: str, label: str | None = None) -> None:
    """The band of a bootstrap's `intervals`, if it has any."""
    low, high = intervals[f"{name}_low"], intervals[f"{name}_high"]
    if np.isfinite(low).any():
        axes.fill_between(intervals["year"], low, high, color=SKY, linewidth=0, label=label)


def shade_predicted(axes: Axes, last_converged_year: int | None) -> None:
    if last_converged_year and (end := axes.get_xlim()[1]) > last_converged_year:
        axes.axvspan(last_converged_year + 0.5, end, color=GREY, alpha=0.15, linewidth=0)
        axes.set_xlim(right=end)


def shortened(name: str, longest: int = 55) -> str:
    return name if len(name) <= longest else f"{name[: longest - 11]}\N{HORIZONTAL ELLIPSIS}{name[-10:]}"
