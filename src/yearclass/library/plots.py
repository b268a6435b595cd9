"""The library's figures. Matplotlib is slow to import, so this module is imported only by `plot`."""

import io
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.errors import InputError
from yearclass.models.dynamics import catch_in_weight
from yearclass.report import charts, marks, state_space_charts, style
from yearclass.results.stock import StockResults
from yearclass.wording import listed


def catches(results: StockResults) -> Figure:
    stock = results.stock
    _, landings, discards = catch_in_weight(stock.catch_numbers, stock.biology)
    with style.house_style():
        figure, (in_weight, at_age) = style.panels(2, columns=1)
        in_weight.bar(stock.years, landings, color=style.BLUE, label="Landings")
        if np.nan_to_num(discards).any():
            in_weight.bar(stock.years, discards, bottom=landings, color=style.ORANGE, label="Discards")
            style.legend(in_weight)
        style.title(in_weight, "Catch")
        style.from_zero(in_weight, "Catch", style.TONNES)
        style.by_year(in_weight)

        at_age.set_xlim(in_weight.get_xlim())
        ages, years = np.meshgrid(stock.ages, stock.years)
        caught = stock.catch_numbers > 0
        sizes = stock.catch_numbers / np.nanmax(stock.catch_numbers)
        marks.bubbles(at_age, years[caught], ages[caught], sizes[caught])
        style.title(at_age, "Catch in numbers at age")
    return _for_notebooks(figure)


def assessment(results: StockResults, kind: str = "summary", fleet: str | None = None) -> Figure:
    tuned = results.assessment
    with style.house_style():
        if tuned.state_space is not None:
            figure = _of_state_space(results, tuned.state_space, kind, fleet)
        elif kind == "summary" and fleet is None:
            figure = charts.stock_development(results.stock, tuned.summary)
        else:
            raise InputError(
                f"A fit by {tuned.fit.method} has only the plot `summary`. The others need the method sam."
            )
    if not tuned.fit.converged:
        figure.suptitle("The fit did not converge", color=style.RED, fontweight="bold")
    return _for_notebooks(figure)


def _of_state_space(results: StockResults, fit: StateSpaceFiles, kind: str, fleet: str | None) -> Figure:
    fleets = fit.series["fleet"].unique().tolist()
    if fleet is not None and kind != "fitted":
        raise InputError(f'Only the plot `fitted` takes a fleet, as in `plot("fitted", fleet="{fleets[-1]}")`.')
    if fleet is not None and fleet not in fleets:
        raise InputError(f"The fit has no fleet `{fleet}`. Choose {listed(fleets, 'or')}.")
    summary, converged = results.assessment.summary, results.assessment.fit.converged
    drawings: dict[str, Callable[[StateSpaceFiles], Figure]] = {
        "summary": partial(state_space_charts.bands, results.stock, summary, with_intervals=converged),
        "fitted": partial(state_space_charts.fitted, fleet=fleet or fleets[0]),
        "selectivity": state_space_charts.selectivity,
        "observation_sds": state_space_charts.observation_sds,
        "parameter_correlations": state_space_charts.parameter_correlations,
    }
    if not fit.age_correlations.empty:
        drawings["age_correlations"] = state_space_charts.age_correlations
    if not fit.biology.empty:
        drawings["biology"] = state_space_charts.biology
    if kind not in drawings:
        raise InputError(f"This fit has no plot `{kind}`. Choose {listed(drawings, 'or')}.")
    return drawings[kind](fit)


def advice(results: StockResults) -> Figure:
    tuned = results.assessment
    with style.house_style():
        figure = charts.stock_development(
            results.stock,
            tuned.summary,
            intervals=results.bootstrap.intervals if tuned.state_space is None else charts.bands_as_intervals(tuned),
            level=charts.interval_level(tuned),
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
