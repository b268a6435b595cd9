"""Labels that are measured once, and numbers that are stamped digit by digit. All lengths are in points."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, IdentityTransform

from yearclass.wording import THOUSANDS

# DejaVu Sans has all of these, and sets them side by side without kerning.
_FIGURES = frozenset(f"0123456789.,-+\N{MINUS SIGN}{THOUSANDS}")


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def moved(self, x: float, y: float) -> "Box":
        return Box(self.left + x, self.bottom + y, self.right + x, self.top + y)


def box_around(boxes: Iterable[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return Box(min(lefts), min(bottoms), max(rights), max(tops))


@lru_cache(maxsize=10_000)
def text_size(words: str, font: FontProperties) -> tuple[float, float, float]:
    """Its width, height and descent. `font` must not be changed afterwards."""
    return text_to_path.get_text_width_height_descent(words, font, ismath=False)


_boxes: dict[tuple[object, ...], Box] = {}


def box_of(words: str, like: Text, renderer: RendererBase, *, on_baseline: bool = False) -> Box:
    """That of `words`, set `like` that label, around the point that it is aligned to."""
    font = like.get_fontproperties()
    setting: dict[str, Any] = {
        "rotation": like.get_rotation(),
        "rotation_mode": like.get_rotation_mode(),
        "horizontalalignment": like.get_horizontalalignment(),
        "verticalalignment": "baseline" if on_baseline else like.get_verticalalignment(),
    }
    key = (words, hash(font), *setting.values())
    if key not in _boxes:
        # At the origin, so that no rounding depends on which figure came first.
        sample = Text(0, 0, words, fontproperties=font, transform=IdentityTransform(), figure=like.figure, **setting)
        _boxes[key] = Box(*map(float, sample.get_window_extent(renderer).extents))
    return _boxes[key]


def is_number(words: str) -> bool:
    return _FIGURES.issuperset(words)


def stamp_numbers(numbers: Iterable[tuple[str, Box]], like: Text, renderer: RendererBase) -> None:
    """Each upright in its box. All the places of one digit are drawn at once, as a line's markers are."""
    font = like.get_fontproperties().copy()
    places = defaultdict(list)
    for number, box in numbers:
        baseline = box.bottom - box_of(number, like, renderer, on_baseline=True).bottom
        x = box.left
        for digit in number:
            places[digit].append((x, baseline))
            x += _advance(digit, font)
    pen = renderer.new_gc()
    pen.set_linewidth(0)
    colour = to_rgba(like.get_color(), like.get_alpha())
    for digit, points in places.items():
        if not digit.isspace():
            renderer.draw_markers(pen, _outline(digit, font), Affine2D(), Path(points), Affine2D(), colour)
    pen.restore()


@lru_cache(maxsize=1000)
def _outline(digit: str, font: FontProperties) -> Path:
    vertices, codes = text_to_path.get_text_path(font, digit)
    scale = font.get_size_in_points() / text_to_path.FONT_SCALE
    return Path(vertices, codes).transformed(Affine2D().scale(scale))


@lru_cache(maxsize=1000)
def _advance(digit: str, font: FontProperties) -> float:
    """How far it moves the next one on."""
    return text_size(f"0{digit}0", font)[0] - text_size("00", font)[0]
