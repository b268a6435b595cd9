"""One look for every figure, and the same bytes on every run: colours, panels and axes."""

import math
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeAlias

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from yearclass.messages import ENGLISH, Language, Message, in_context
from yearclass.report import fonts
from yearclass.report.svg.canvas import svg_of
from yearclass.wording import THOUSANDS

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
SKY = "#A9D3EC"
ORANGE = "#E69F00"
RED = "#D55E00"
GREEN = "#009E73"
INK = "#22303A"
GREY = "#8A959C"
COLOURS = (BLUE, ORANGE, GREEN, RED, "#CC79A7", "#56B4E9")
RUNS = [(colour, dashes) for dashes in ("-", "--", ":") for colour in COLOURS]
WIDTH = 7.0  # inches

Units: TypeAlias = tuple[Message, ...]  # each is 1000 times the one before
TONNES = (in_context("unit", "tonnes"), in_context("unit", "thousand tonnes"), in_context("unit", "million tonnes"))
FISH = (in_context("unit", "thousands"), in_context("unit", "millions"), in_context("unit", "billions"))
PER_YEAR = (in_context("unit", "per year"),)


class Quantity(NamedTuple):
    """A column of a table, and how its axis is labelled."""

    column: str
    label: str
    units: Units = ()


SSB = Quantity("ssb", Message("SSB"), TONNES)
FBAR = Quantity("fbar", Message("F"), PER_YEAR)
RECRUITS = Quantity("recruitment", Message("Recruits"), FISH)
CATCH = Quantity("catch", Message("Catch"), TONNES)

_TALLEST = 9.0  # inches on a PDF's page
_STYLE: dict[str, Any] = {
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


@contextmanager
def house_style() -> Iterator[None]:
    """Matplotlib's settings for our figures, whatever the user's own are."""
    with mpl.style.context(["default", _STYLE, {"font.family": fonts.families()}]):
        yield


def as_svg(draw: Callable[[], Figure]) -> bytes:
    with house_style():
        return svg_of(draw())


def panels(count: int, columns: int = 2, height: float = 2.5) -> tuple[Figure, list[Axes]]:
    """`height` is that of one row, in inches."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def fleet_panels(count: int, height: float) -> tuple[Figure, list[Axes]]:
    """In three columns if two would be taller than a page, which would shrink their text."""
    if math.ceil(count / 2) * height <= _TALLEST:
        return panels(count, height=height)
    return panels(count, columns=3, height=min(height, 2.0))


def stacked_panels(heights: list[float]) -> tuple[Figure, list[Axes]]:
    """One below another, with one axis of years. `heights` are in inches, and shrink to fit a page."""
    figure = Figure(figsize=(WIDTH, min(sum(heights) + 0.4, _TALLEST - 0.7)), layout="constrained")
    panels = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
    return figure, list(panels[:, 0])


def small_panels(count: int) -> tuple[Figure, list[Axes]]:
    """Many with short labels. Their margins are fixed, since measuring them would take longer than drawing them."""
    columns = count if count <= 5 else 3 if count in (6, 9) else 5 if count in (10, 15) or count > 16 else 4
    rows = math.ceil(count / columns)
    row_height = 1.35 if rows > 1 else 1.6
    height, panel_width, panel_height = rows * row_height, (WIDTH - 0.25) / columns - 0.4, row_height - 0.48
    figure = Figure(figsize=(WIDTH, height))
    grid = figure.add_gridspec(
        rows,
        columns,
        left=0.55 / WIDTH,
        right=1 - 0.1 / WIDTH,
        bottom=0.26 / height,
        top=1 - 0.22 / height,
        wspace=0.4 / panel_width,
        hspace=0.48 / panel_height,
    )
    panels = [figure.add_subplot(grid[index]) for index in range(count)]
    for axes in panels:
        axes.tick_params(labelsize=7, length=2, pad=2)
    return figure, panels


def columns_beside(axes: Axes) -> int:
    """How many panels share the figure's width."""
    place = axes.get_subplotspec()
    return place.get_geometry()[1] if place else 1


def title(axes: Axes, text: str) -> None:
    axes.set_title(textwrap.fill(text, 36 if columns_beside(axes) < 3 else 26, max_lines=2))


def shortened(name: str, longest: int = 55) -> str:
    return name if len(name) <= longest else f"{name[: longest - 11]}\N{HORIZONTAL ELLIPSIS}{name[-10:]}"


def readable(key: object, longest: int) -> str:
    """A name from the settings, such as `closed_season`, as a label."""
    return shortened(str(key).replace("_", " "), longest)


def legend(axes: Axes, columns: int = 4) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", ncols=columns, borderaxespad=0.1, handlelength=1.6, columnspacing=1.0)


def legend_above(figure: Figure, axes: Axes, columns: int) -> None:
    """The key of one panel, for the whole figure."""
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def legend_below(figure: Figure, axes: Axes, columns: int) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


def by_year(axes: Axes, ticks: int | None = None) -> None:
    ticks = ticks or (6 if columns_beside(axes) < 3 else 4)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]))


def from_zero(axes: Axes, label: str, units: Units = (), language: Language = ENGLISH, *, low: bool = False) -> None:
    """Start the y axis at zero, leave room for a legend, and label it in the handiest of `units`.

    A `low` panel has the unit on a line of its own.
    """
    top = axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1.0
    axes.set_ylim(0, top * (1.25 if axes.get_legend() else 1.08))
    _label(axes.yaxis, top, label, units, language, low=low)


def x_from_zero(axes: Axes, label: str, units: Units = ()) -> None:
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator(12 // columns_beside(axes), steps=[1, 2, 5, 10]))
    _label(axes.xaxis, max(axes.dataLim.x1, 1e-9), label, units, ENGLISH, low=False)


def handiest(largest: float, units: Units) -> tuple[float, Message]:
    """What to divide by, and the unit that results."""
    power = int(np.clip(np.log10(max(largest, 1e-9) / 5) // 3, 0, len(units) - 1))
    return 1000.0**power, units[power]


def _label(axis: Axis, largest: float, label: str, units: Units, language: Language, *, low: bool) -> None:
    scale = 1.0
    if units:
        scale, unit = handiest(largest, units)
        if low:
            label = in_context("axis of a low panel", "{label}\n({unit})", label=label, unit=unit)
        else:
            label = in_context("axis", "{label} ({unit})", label=label, unit=unit)
    axis.set_major_formatter(FuncFormatter(lambda value, _: language.number(spaced(value / scale, ".9g"))))
    axis.set_label_text(language(label))


def plain_ticks(axes: Axes, language: Language) -> None:
    """For axes without a unit. Matplotlib's own ticks always have a decimal point."""
    if language.number(".") != ".":
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: language.number(f"{value:.9g}")))


def logarithmic(axes: Axes, label: str) -> None:
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    if high < 100 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(5))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: spaced(value, ".10g")))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set_ylabel(label)


def spaced(value: float, form: str) -> str:
    """In one of Python's formats, with its thousands spaced."""
    return format(value, f",{form}").replace(",", THOUSANDS)
