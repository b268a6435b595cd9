"""The library's figures. Matplotlib is slow to import, so this module is imported only by `plot`."""

import io
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from yearclass.models.dynamics import catch_in_weight
from yearclass.report import charts, marks, style
from yearclass.results.stock import StockResults


def catches(results: StockResults) -> Figure:
    stock = results.stock
    _, landings, discards = catch_in_weight(stock.catch_numbers, stock.biology)
    with style.house_style():
        figure, (in_weight, at_age) = style.panels(2, columns=1)
        in_weight.bar(stock.years, landings, color=style.BLUE, label="Landings")
        if discards.any():
            in_weight.bar(stock.years, discards, bottom=landings, color=style.ORANGE, label="Discards")
            style.legend(in_weight)
        style.title(in_weight, "Catch")
        style.from_zero(in_weight, "Catch", style.TONNES)
        style.by_year(in_weight)

        at_age.set_xlim(in_weight.get_xlim())
        ages, years = np.meshgrid(stock.ages, stock.years)
        caught = stock.catch_numbers > 0
        sizes = stock.catch_numbers / stock.catch_numbers.max()
        marks.bubbles(at_age, years[caught], ages[caught], sizes[caught])
        style.title(at_age, "Catch in numbers at age")
    return _for_notebooks(figure)


def assessment(results: StockResults) -> Figure:
    with style.house_style():
        return _for_notebooks(charts.stock_development(results.stock, results.assessment.summary))


def advice(results: StockResults) -> Figure:
    bootstrap = results.bootstrap
    with style.house_style():
        figure = charts.stock_development(
            results.stock,
            results.assessment.summary,
            intervals=bootstrap.intervals if bootstrap.facts.reason is None else None,
            points=results.risk.points,
            forecast=results.forecast,
        )
    return _for_notebooks(figure)


def _for_notebooks(figure: Figure) -> Figure:
    """A notebook shows only pyplot's figures unaided, and pyplot would keep every one alive."""
    figure._repr_png_ = partial(_as_png, figure)  # type: ignore[attr-defined]
    return figure


def _as_png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    with style.house_style():
        figure.savefig(picture, format="png", dpi=120)
    return picture.getvalue()
