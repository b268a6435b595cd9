"""Our quick way to SVG gives the picture that Matplotlib's own `savefig` does."""

import io

import numpy as np
import pytest
import typst
from matplotlib.colors import LogNorm
from PIL import Image, ImageFilter

from yearclass.messages import Language
from yearclass.notes import Notes
from yearclass.report import marks, style
from yearclass.report.drawing_warnings import draw_svg
from yearclass.report.svg import lettering

YEARS, AGES = np.arange(1990, 2020), np.arange(1, 7)
VALUES = np.sin(YEARS[:, None] * AGES)


def lines():
    figure, (left, right) = style.panels(2)
    left.plot(YEARS, 1234.5 * (1 + VALUES[:, 0]), label="A survey with a long name")
    style.legend(left)
    style.title(left, "Biomasse féconde")
    style.by_year(left)
    style.from_zero(left, "SSB", style.TONNES, Language("fr"), low=True)
    left.set_xlabel("Year")
    twin = left.twinx()
    twin.plot(YEARS, VALUES[:, 1], color=style.RED)
    twin.set_ylabel("On the right")
    right.plot(YEARS, 1e5 * np.exp(4 * VALUES[:, 2]))
    style.logarithmic(right, "Index")
    right.invert_xaxis()
    return figure


def unusual_ticks():
    figure, (named, huge, turned) = style.panels(3, columns=3)
    named.barh([0, 1], [1, -2])
    named.set_yticks([0, 1], ["A long name", "Two\nlines"])
    named.get_yticklabels()[1].set_color(style.RED)
    huge.plot([0, 3e7], [0, 4e-7])
    turned.plot([1000, 2000], [0, 1])
    turned.tick_params(axis="x", labelrotation=90, length=8)
    turned.yaxis.set_major_formatter("{x:.0%}")
    return figure


def cells():
    figure, (bubbles, mesh) = style.stacked_panels([1.8, 1.8])
    years, ages = np.meshgrid(YEARS, AGES, indexing="ij")
    bubbles.set_xlim(1989, 2020)
    marks.bubble_key(figure, marks.bubbles(bubbles, years.ravel(), ages.ravel(), 2 * VALUES.ravel()))
    marks.age_key(figure, AGES)
    with_gaps = np.where(VALUES > 0.95, np.nan, np.exp(3 * VALUES))
    shaded = mesh.pcolormesh(YEARS, AGES, with_gaps.T, norm=LogNorm(), edgecolors="face", linewidth=0.1)
    style.logarithmic(figure.colorbar(shaded, ax=mesh).ax, "Numbers")
    return figure


def by_savefig(draw):
    svg = io.BytesIO()
    with style.house_style():
        draw().savefig(svg, format="svg")
    return svg.getvalue()


def pixels(svg, folder):
    """Slightly blurred, so that a shift of a hair does not count."""
    (folder / "figure.svg").write_bytes(svg)
    (folder / "page.typ").write_text('#set page(width: auto, height: auto, margin: 0pt)\n#image("figure.svg")')
    png = typst.compile(str(folder / "page.typ"), format="png", ppi=100, ignore_system_fonts=True)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB").filter(ImageFilter.GaussianBlur(1)), dtype=float)


@pytest.mark.parametrize(("draw", "shades"), [(lines, 5), (unusual_ticks, 5), (cells, 40)])
def test_the_picture_is_that_of_savefig(draw, shades, tmp_path):
    """To so many `shades` of 255. A mesh's cells are painted in another order, which shows in the pixels they share."""
    ours, theirs = pixels(style.as_svg(draw), tmp_path), pixels(by_savefig(draw), tmp_path)
    assert np.abs(ours - theirs).max() < shades


def test_bars_are_those_of_matplotlib(tmp_path):
    heights = np.where(YEARS == 2000, np.nan, VALUES[:, 0])

    def drawn(add_bars):
        figure, (axes,) = style.panels(1)
        add_bars(axes)
        style.legend(axes)
        return figure

    ours = style.as_svg(lambda: drawn(lambda axes: marks.bars(axes, YEARS, heights, style.BLUE, "Catch")))
    theirs = by_savefig(lambda: drawn(lambda axes: axes.bar(YEARS, heights, color=style.BLUE, label="Catch")))
    assert np.abs(pixels(ours, tmp_path) - pixels(theirs, tmp_path)).max() < 5


def test_bubbles_of_centuries_keep_their_height_and_favour_neither_sign():
    _, (axes,) = style.panels(1)
    axes.set_xlim(1670, 2020)
    marks.bubbles(axes, np.array([1700, 1701]), np.array([1, 1]), np.array([1.0, -1.0]))
    for drawn in axes.collections:
        width, height = drawn.get_paths()[0].get_extents().size * np.sqrt(drawn.get_sizes())
        assert (width < 2, height, drawn.get_linewidths()[0]) == (True, pytest.approx(12), 0)


def test_plain_axes_take_the_quick_way():
    assert b"xtick" not in style.as_svg(lines)
    assert b"xtick" in by_savefig(lines)


def test_the_bytes_do_not_depend_on_the_figures_drawn_before():
    for remembered in (lettering.text_size, lettering._outline, lettering._advance):
        remembered.cache_clear()
    lettering._boxes.clear()
    first = style.as_svg(lines)
    style.as_svg(unusual_ticks)
    assert style.as_svg(lines) == first


def test_a_missing_character_is_noted_each_time_that_it_is_drawn():
    def draw():
        figure, (axes,) = style.panels(1)
        axes.set_ylabel("\N{CJK UNIFIED IDEOGRAPH-9C2F}")
        return figure

    for notes in (Notes(), Notes()):
        draw_svg(draw, "map.svg", notes)
        assert ["No font has all the characters" in note.text for note in notes] == [True]
