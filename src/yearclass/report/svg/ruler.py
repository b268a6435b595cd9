"""An axis drawn as one artist.

Matplotlib makes five artists for each tick, and places and measures them all about ten times for one picture. That was
over half the time of our figures.
"""

from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis, Tick, XAxis, YAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, Formatter, ScalarFormatter
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from yearclass.models.arrays import Array
from yearclass.report.svg.lettering import Box, box_around, box_of, is_number, stamp_numbers

_TICKS_AT_FIRST = 2  # a new axis has one or two, by Matplotlib's version; it makes the rest when they are asked for


def use_rulers(axes: Axes) -> None:
    """In place of each plain axis. The figure is then fit only for drawing."""
    for axis in (axes.xaxis, axes.yaxis):
        if axes.axison and axis.get_visible() and _is_plain(axis):
            axis.set_visible(False)
            axes.add_artist(Ruler(axes, axis))
    for spine in axes.spines.values():
        if not (spine.axis and spine.axis.get_visible()):
            spine.set_in_layout(False)  # without ticks it adds nothing to the panel, and it is slow to measure


def _is_plain(axis: Axis) -> bool:
    """Its ticks are all alike, since no one has listed them or asked for them, and it has no factor such as 1e6."""
    may_differ = isinstance(axis.get_major_locator(), FixedLocator) or len(axis.majorTicks) > _TICKS_AT_FIRST
    largest = np.abs(axis.get_view_interval()).max()
    may_have_factor = isinstance(axis.get_major_formatter(), ScalarFormatter) and not 1e-3 < largest < 1e6
    return not (may_differ or may_have_factor)


class _Ticks(NamedTuple):
    """The major or the minor ones that are in view. All are drawn with the parts of the `first`."""

    first: Tick
    values: Array
    labels: list[str]


class Ruler(Artist):
    """The ticks, grid and label of a hidden `axis`, which still chooses and words the ticks."""

    def __init__(self, axes: Axes, axis: XAxis | YAxis) -> None:
        super().__init__()
        self.set_zorder(axis.get_zorder())
        self.set_clip_on(False)
        self._panel = axes
        self._axis = axis
        self._is_across = axis is axes.xaxis
        self._chosen: dict[tuple[float, ...], list[_Ticks]] = {}

    def get_tightbbox(self, renderer: RendererBase | None = None) -> Bbox:
        """For the layout. The label's length is left out, as by Matplotlib, since no margin would make it fit."""
        assert renderer is not None
        box, label = self._box(renderer), self._axis.label
        if label.get_text():
            x, y = self._place_label(box)
            depth = box_of(label.get_text(), label, renderer).moved(x, y)
            depth = depth._replace(left=x, right=x) if self._is_across else depth._replace(bottom=y, top=y)
            box = box_around([box, depth])
        return Bbox.from_extents(*box)

    def draw(self, renderer: RendererBase) -> None:
        for ticks in self._ticks():
            first, count = ticks.first, len(ticks.values)
            self._draw_line(first.gridline, np.repeat(ticks.values, 3), np.tile([0, 1, np.nan], count), renderer)
            self._draw_line(first.tick1line, ticks.values, np.zeros(count), renderer)
            self._draw_line(first.tick2line, ticks.values, np.ones(count), renderer)
            for label in (first.label1, first.label2):
                self._draw_labels(ticks, label, renderer)
        if self._axis.label.get_text():
            self._place_label(self._box(renderer))
            self._axis.label.draw(renderer)

    def _ticks(self) -> list[_Ticks]:
        """They depend on the axis's range and length, which the layout may change."""
        axis = self._axis
        key = (*axis.get_view_interval(), axis.get_tick_space())
        if key not in self._chosen:
            kinds = [self._in_view(axis.majorTicks[0], axis.get_majorticklocs(), axis.get_major_formatter())]
            if len(axis.get_minor_locator()()):
                kinds.append(self._in_view(axis.minorTicks[0], axis.get_minorticklocs(), axis.get_minor_formatter()))
            self._chosen[key] = [ticks for ticks in kinds if ticks.labels]
        return self._chosen[key]

    def _in_view(self, first: Tick, values: ArrayLike, formatter: Formatter) -> _Ticks:
        values = np.asarray(values, dtype=float)
        labels = formatter.format_ticks(list(values))
        scale = self._axis.get_transform()
        low, high = sorted(scale.transform(self._axis.get_view_interval()))
        places, rounding = scale.transform(values), 1e-10 * (high - low)
        shown = np.flatnonzero((places >= low - rounding) & (places <= high + rounding))
        return _Ticks(first, values[shown], [labels[index] for index in shown])

    def _box(self, renderer: RendererBase) -> Box:
        """That of the panel with the marks and labels of these ticks."""
        panel = Box(*self._panel.bbox.extents)
        boxes = [panel]
        for ticks in self._ticks():
            for mark, outwards in ((ticks.first.tick1line, -1), (ticks.first.tick2line, 1)):
                if mark.get_visible():
                    length = outwards * ticks.first.get_tick_padding()
                    boxes.append(panel.moved(0, length) if self._is_across else panel.moved(length, 0))
            for label in (ticks.first.label1, ticks.first.label2):
                boxes += [box for _, _, box in self._labels(ticks, label, renderer)]
        return box_around(boxes)

    def _labels(self, ticks: _Ticks, label: Text, renderer: RendererBase) -> list[tuple[float, str, Box]]:
        """The value, words and box of each tick, on the side of the panel that `label` is on."""
        if not label.get_visible():
            return []
        anchors = np.tile(np.array(label.get_position(), dtype=float), (len(ticks.values), 1))
        anchors[:, 0 if self._is_across else 1] = ticks.values
        points = label.get_transform().transform(anchors).tolist()
        return [
            (value, words, box_of(words, label, renderer).moved(x, y))
            for value, words, (x, y) in zip(ticks.values, ticks.labels, points, strict=True)
            if words
        ]

    def _place_label(self, ticks: Box) -> tuple[float, float]:
        """Puts the axis's label beyond its `ticks`, and returns that point."""
        label, gap = self._axis.label, self._axis.labelpad
        match self._axis.get_label_position():
            case "bottom":
                label.set_y(ticks.bottom - gap)
            case "top":
                label.set_y(ticks.top + gap)
            case "left":
                label.set_x(ticks.left - gap)
            case "right":
                label.set_x(ticks.right + gap)
        x, y = label.get_transform().transform(label.get_position())
        return x, y

    def _draw_line(self, line: Line2D, along: ArrayLike, across: ArrayLike, renderer: RendererBase) -> None:
        if line.get_visible():
            line.set_data(*((along, across) if self._is_across else (across, along)))
            line.draw(renderer)

    def _draw_labels(self, ticks: _Ticks, label: Text, renderer: RendererBase) -> None:
        numbers = []
        for value, words, box in self._labels(ticks, label, renderer):
            if is_number(words) and label.get_rotation() == 0:
                numbers.append((words, box))
            else:
                label.set(text=words, **{"x" if self._is_across else "y": value})
                label.draw(renderer)
        if numbers:
            stamp_numbers(numbers, label, renderer)
