"""The library's figures. Matplotlib is slow to import, so this module is imported only by `plot`."""

import io
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from yearclass.analysis.assessment.levels import SAM_LEVEL, shown_intervals
from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.errors import InputError
from yearclass.library.work import Work
from yearclass.models.dynamics import catch_in_weight
from yearclass.report import charts, marks, state_space_charts, style
from yearclass.report.pages import catch_effort, diagnostics, sam_diagnostics
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.wording import listed

_OF_THE_FIT = {
    "selectivity": state_space_charts.selectivity,
    "observation_sds": state_space_charts.observation_sds,
    "age_correlations": state_space_charts.age_correlations,
    "parameter_correlations": state_space_charts.parameter_correlations,
    "biology": state_space_charts.biology,
}
_DIAGNOSTICS = {
    "residuals": sam_diagnostics.one_step_residuals,
    "process_residuals": sam_diagnostics.process_residuals,
    "retrospective": diagnostics.retrospective,
}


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


def assessment(work: Work, kind: str, fleet: str | None) -> Figure:
    results, tuned = work.results, work.results.assessment
    kinds = _kinds(work)
    if kind not in kinds:
        only_sam = "" if tuned.state_space is not None else " The other kinds need the method sam."
        raise InputError(f"This fit has no plot `{kind}`. Choose {listed(kinds, 'or')}.{only_sam}")
    if fleet is not None and kind != "fitted":
        raise InputError("Only the plot `fitted` takes a fleet.")
    with style.house_style():
        if tuned.state_space is None:
            figure = charts.stock_development(results.stock, tuned.summary)
        elif kind == "summary":
            figure = state_space_charts.bands(
                results.stock,
                tuned.summary,
                tuned.state_space,
                with_intervals=tuned.fit.converged,
                level=work.interval or SAM_LEVEL,
            )
        elif kind == "fitted":
            figure = state_space_charts.fitted(tuned.state_space, _known_fleet(tuned.state_space, fleet))
        elif kind in _OF_THE_FIT:
            figure = _OF_THE_FIT[kind](tuned.state_space)
        else:
            figure = _diagnostic(work, kind)
        if not tuned.fit.converged:
            figure.text(0.5, 0.5, "Not converged", color=style.RED, alpha=0.5, fontsize=36, ha="center", va="center")
    return _for_notebooks(figure)


def _kinds(work: Work) -> list[str]:
    fit = work.results.assessment.state_space
    if fit is None:
        return ["summary"]
    kinds = ["summary", "fitted", *_OF_THE_FIT]
    if fit.age_correlations.empty:
        kinds.remove("age_correlations")
    if fit.biology.empty:
        kinds.remove("biology")
    if work.results.assessment.fit.converged:
        kinds += _DIAGNOSTICS
    return kinds


def _known_fleet(fit: StateSpaceFiles, fleet: str | None) -> str:
    """By default the catch."""
    fleets = fit.series["fleet"].unique().tolist()
    if fleet is not None and fleet not in fleets:
        raise InputError(f"The fit has no fleet `{fleet}`. Choose {listed(fleets, 'or')}.")
    return fleet or fleets[0]


def _diagnostic(work: Work, kind: str) -> Figure:
    """It runs the step `diagnostics`, without the refits that the figure does not show."""
    options = {**(work.settings.get("diagnostics") or {}), "jitters": 0, "self_tests": 0}
    if kind != "retrospective":
        options["peels"] = 0
    results = work.carried_to("diagnostics", {**work.settings, "diagnostics": options}).results
    view = StockView(results, None, False, (), interval=work.interval)
    if kind == "retrospective" and view.refits(kind, "converged").empty:
        raise InputError("This fit has no retrospective, since no peel gave a result.")
    return _DIAGNOSTICS[kind].draw(view)


def advice(results: StockResults, level: int) -> Figure:
    tuned = results.assessment
    intervals = shown_intervals(tuned, results.bootstrap, level)
    with style.house_style():
        figure = charts.stock_development(
            results.stock,
            tuned.summary,
            intervals=intervals.limits.reset_index(),
            level=intervals.level,
            points=results.risk.sheet_points,
            forecast=results.forecast,
        )
    return _for_notebooks(figure)


def without_ages(results: StockResults, kind: str) -> Figure:
    drawings = {"data": catch_effort.catch_and_rates, "summary": catch_effort.development, "fitted": catch_effort.fits}
    if kind not in drawings:
        raise InputError(f"There is no plot `{kind}`. Choose {listed(drawings, 'or')}.")
    with style.house_style():
        return _for_notebooks(drawings[kind].draw(StockView(results, None, False, ())))


def _for_notebooks(figure: Figure) -> Figure:
    """A notebook shows only pyplot's figures unaided, and pyplot would keep every one alive."""
    figure._repr_png_ = partial(_as_png, figure)  # type: ignore[attr-defined]
    return figure


def _as_png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    with style.house_style():
        figure.savefig(picture, format="png", dpi=120)
    return picture.getvalue()
