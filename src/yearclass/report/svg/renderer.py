"""Matplotlib's SVG renderer, with shorter ways to write bubbles and meshes, and a memory for the size of each text."""

# Matplotlib's backends have no types.
# mypy: disable-error-code="no-untyped-call"

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, IdentityTransform

from yearclass.models.arrays import Array
from yearclass.report.svg.lettering import text_size

_SIZE_STEP = 0.2  # points. A bubble's diameter is rounded to this, which is finer than a screen shows.
_LEAST_SIZES = 40  # small bubbles are rounded more finely, so as to have this many


class Renderer(RendererSVG):
    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        """Matplotlib warns of a missing character as it measures, so text that may have one is measured afresh."""
        if ismath or not (s.isascii() and s.isprintable()):
            return super().get_text_width_height_descent(s, prop, ismath)
        return text_size(s, prop.copy())

    def draw_path_collection(self, *parts: Any, **more: Any) -> None:
        """Bubbles of one size share an outline, where Matplotlib would write out each one's."""
        gc, master, shapes, scalings, offsets, to_page, faces, edges, widths, dashes = parts[:10]
        is_scatter = len(shapes) == 1 and len(scalings) == len(offsets) > 1 and _only_resize(scalings)
        are_alike = max(len(faces), len(edges), len(widths)) == 1 and all(pattern is None for _, pattern in dashes)
        if not (is_scatter and are_alike):
            super().draw_path_collection(*parts, **more)
            return
        sizes, centres = scalings[:, 0, 0], to_page.transform(offsets)
        step = min(_SIZE_STEP, sizes.max() / _LEAST_SIZES)
        rounded = np.maximum(np.round(sizes / step), 0.25) * step
        pen = self._pen(gc, edges[0] if len(edges) else None, widths[0])
        fill = tuple(faces[0]) if len(faces) else None
        for size in np.unique(rounded[sizes > 0]):
            of_size = Path(centres[(rounded == size) & (sizes > 0)])
            self.draw_markers(pen, shapes[0], Affine2D().scale(size) + master, of_size, IdentityTransform(), fill)

    def draw_quad_mesh(self, *parts: Any, **more: Any) -> None:
        """All the cells of one colour are one path."""
        gc, to_page, _, _, corners, offsets, _, faces, _, edges = parts
        cells = np.stack([corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]], axis=2)
        cells = np.asarray(cells).reshape(-1, 4, 2)
        if np.any(offsets) or edges is None or len(faces) != len(cells) or len(edges) not in (1, len(cells)):
            super().draw_quad_mesh(*parts, **more)
            return
        by_colours = defaultdict(list)
        for cell, (face, edge) in enumerate(zip(faces.tolist(), np.resize(edges, faces.shape).tolist(), strict=True)):
            by_colours[tuple(face), tuple(edge)].append(cell)
        for (face, edge), alike in by_colours.items():
            outlines = Path.make_compound_path_from_polys(cells[alike])
            self.draw_path(self._pen(gc, edge, gc.get_linewidth()), outlines, to_page, face if face[3] else None)

    def _pen(self, like: GraphicsContextBase, colour: Any, width: float) -> GraphicsContextBase:
        """Without a `colour`, or with a clear one, it draws no edge."""
        pen = self.new_gc()
        pen.copy_properties(like)
        if colour is None or colour[3] == 0:
            pen.set_linewidth(0)
        else:
            pen.set_foreground(tuple(colour))
            pen.set_linewidth(width)
        return pen


def _only_resize(scalings: Array) -> bool:
    """Each of these affine matrices scales both ways alike and does nothing else, and not all are zero."""
    sizes = scalings[:, 0, 0]
    plain = sizes[:, None, None] * np.eye(2, 3)
    return bool(np.array_equal(scalings[:, :2], plain) and sizes.max() > 0)
