"""Lays a figure out and draws it, once each and with the same renderer."""

# Matplotlib's backends have no types.
# mypy: disable-error-code="no-untyped-call"

import io
from typing import Any

from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure

from yearclass.report.svg.renderer import Renderer
from yearclass.report.svg.ruler import use_rulers

_POINTS = 72  # in an inch


class _Canvas(FigureCanvasSVG):
    """Without `get_renderer`, the layout would measure with a renderer of its own."""

    def __init__(self, figure: Figure, renderer: RendererSVG) -> None:
        super().__init__(figure)
        self._renderer = renderer

    def get_renderer(self) -> RendererSVG:
        return self._renderer


def svg_of(figure: Figure) -> bytes:
    """The figure is used up."""
    svg, image_dpi = io.StringIO(), figure.dpi
    width, height = figure.get_size_inches()
    renderer = Renderer(
        width * _POINTS, height * _POINTS, svg, image_dpi=image_dpi, metadata={"Date": None, "Creator": None}
    )
    _Canvas(figure, renderer)
    figure.dpi = _POINTS
    for axes in figure.axes:
        use_rulers(axes)
    with_images: Any = MixedModeRenderer(figure, width, height, image_dpi, renderer)  # a colour bar is one
    figure.draw(with_images)
    renderer.finalize()
    return svg.getvalue().encode()
