"""Small line charts written straight as SVG, for the front page and the catch explorer. site.css colours them."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape

from yearclass.report.markdown import Markdown

_WIDTH, _HEIGHT = 320, 150
_LEFT, _RIGHT, _TOP, _BOTTOM = 6, 236, 22, 128  # of the plot; the lines' names stand to its right
_LINE_OF_TEXT = 12


@dataclass(frozen=True)
class SmallChart:
    """`levels` are horizontal lines, by name. `x_label` writes the ends of the axis, and `y_label` its top."""

    title: str
    x: Sequence[float]
    y: Sequence[float]
    x_label: Callable[[float], str]
    y_label: Callable[[float], str]
    levels: dict[str, float] = field(default_factory=dict)
    shaded_from: float | None = None

    @property
    def points(self) -> list[tuple[float, float]]:
        return [(x, y) for x, y in zip(self.x, self.y, strict=True) if math.isfinite(y)]

    @property
    def top(self) -> float:
        return max([*(y for _, y in self.points), *self.levels.values(), 0.0]) or 1.0

    def positions(self, points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        """In the picture's own units."""
        first, span, top = min(self.x), (max(self.x) - min(self.x)) or 1.0, self.top
        return [
            (round(_LEFT + (_RIGHT - _LEFT) * (x - first) / span, 1), round(_BOTTOM - (_BOTTOM - _TOP) * y / top, 1))
            for x, y in points
        ]

    def svg(self, description: str, marked: tuple[float, float] | None = None) -> Markdown:
        """The `marked` point has a dot. It is the last, unless another is given."""
        line = " ".join(f"{x:g},{y:g}" for x, y in self.positions(self.points))
        ((dot_x, dot_y),) = self.positions([marked or self.points[-1]])
        parts = [
            f'<svg class="small-chart" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(description)}">',
            *self._shade(),
            f'<path class="axis" d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}"/>',
            *self._levels(),
            f'<polyline class="series" points="{line}"/>',
            f'<circle class="dot" cx="{dot_x:g}" cy="{dot_y:g}" r="4"/>',
            _text(_LEFT, _TOP - 9, self.title, "title"),
            _text(_LEFT, _HEIGHT - 8, self.x_label(min(self.x))),
            _text(_RIGHT, _HEIGHT - 8, self.x_label(max(self.x)), "end"),
            "</svg>",
        ]
        return Markdown("".join(parts))

    def _shade(self) -> Iterator[str]:
        if self.shaded_from is not None:
            ((left, _),) = self.positions([(self.shaded_from, 0.0)])
            yield f'<path class="beyond" d="M{left:g} {_TOP}H{_RIGHT}V{_BOTTOM}H{left:g}z"/>'

    def _levels(self) -> Iterator[str]:
        """With the scale's top. Names that would overlap are moved apart."""
        named = sorted(self.levels.items(), key=lambda level: level[1])
        if self.top not in self.levels.values():
            named.append(("", self.top))
        heights = [y for _, y in self.positions([(min(self.x), value) for _, value in named])]
        text_height = float(_BOTTOM + _LINE_OF_TEXT)
        for (name, value), height in zip(named, heights, strict=True):
            text_height = min(height + 4, text_height - _LINE_OF_TEXT)
            if name:
                yield f'<path class="level" d="M{_LEFT} {height:g}H{_RIGHT}"/>'
                yield _text(_RIGHT + 7, max(text_height, _LINE_OF_TEXT), name, "level-name")
            elif text_height == height + 4:
                yield f'<path class="grid" d="M{_LEFT} {height:g}H{_RIGHT}"/>'
                yield _text(_RIGHT + 7, text_height, self.y_label(value))


def _text(x: float, y: float, words: str, kind: str = "tick") -> str:
    return f'<text class="{kind}" x="{x:g}" y="{y:g}">{escape(words)}</text>'
