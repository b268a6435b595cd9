"""What the page of the diagnostics shows only for a state-space fit."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.assessment.results import Assessment, Diagnostics
from yearclass.analysis.assessment.sam.results import StateSpaceDiagnostics
from yearclass.analysis.result import as_array, file_of
from yearclass.labels import QUANTITY_LABELS
from yearclass.report import marks, state_space_charts, style
from yearclass.report.folder import Drawing, shows
from yearclass.report.markdown import Markdown, escape
from yearclass.report.pages.diagnostics import beside_assessment, p_value, status_column
from yearclass.report.style import ORANGE
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import capitalised, decimals, signed

_PROCESSES = {"numbers": "Log numbers", "fishing_mortality": "Log F"}
_FULL_BUBBLE = 2.0  # a standardised residual that fills its cell
_SIGNIFICANT = 0.05


def _tables(view: StockView) -> StateSpaceDiagnostics:
    tables = view.results.diagnostics.state_space
    assert tables is not None, "the assessment is not by sam"
    return tables


def residual_tests(view: StockView) -> Markdown:
    tests = _tables(view).residual_tests
    caption = (
        "Tests of the one-step-ahead residuals. Their mean should be 0 and their SD 1, with no correlation from one "
        "year or age to the next. A p under 0.05 is in bold; one test in twenty gives that by chance."
    )
    return _tests("residual-tests", caption, text_column("Fleet", tests["fleet"]), tests)


def process_tests(view: StockView) -> Markdown:
    tests = _tables(view).process_tests
    processes = text_column("Process", tests["process"].map(_PROCESSES))
    return _tests("process-tests", "The same tests of the process residuals.", processes, tests)


def _tests(label: str, caption: str, subjects: Column, tests: pd.DataFrame) -> Markdown:
    def marked(p: float) -> str:
        return Markdown(f"**{escape(p_value(p))}**") if p < _SIGNIFICANT else p_value(p)

    return table(
        label,
        caption,
        subjects,
        number_column("Residuals", tests["observations"]),
        number_column("SD", tests["sd"], decimals),
        number_column("Mean", tests["mean"], decimals),
        number_column("p", tests["mean_p_value"], marked),
        number_column("Year to year", tests["year_correlation"], decimals),
        number_column("p", tests["year_p_value"], marked),
        number_column("Age to age", tests["age_correlation"], decimals),
        number_column("p", tests["age_p_value"], marked),
        wrap=True,
    )


def mohn_rho(view: StockView) -> Markdown:
    rho = view.results.diagnostics.mohn_rho
    write = partial(decimals, places=3)
    return table(
        "rho",
        "Mohn's rho. Where a peel's last year has no catch, some groups take the year before it for F and recruitment.",
        text_column("Quantity", _quantities(rho)),
        number_column("In each peel's last year", rho["rho"], write),
        number_column("In the year before", rho["rho_lag1"], write),
    )


def jitter(view: StockView) -> Markdown:
    runs = _tables(view).jitter
    return table(
        "jitter",
        "Refits from other start values: the change in the negative log likelihood, and the largest difference from "
        "the assessment in any year.",
        text_column("Run", runs["run"]),
        number_column("Likelihood", runs["likelihood_change"], partial(decimals, places=4)),
        number_column("SSB (%)", runs["ssb_change"], partial(decimals, places=3)),
        number_column("F (%)", runs["fbar_change"], partial(decimals, places=3)),
        number_column("Recruitment (%)", runs["recruitment_change"], partial(decimals, places=3)),
        status_column(runs.assign(reason="")),
    )


def self_test_bias(view: StockView) -> Markdown:
    bias = _tables(view).self_test_bias
    return table(
        "self-test",
        "The refits' geometric mean against the stock that their data were drawn from, with a 95% interval.",
        text_column("Quantity", _quantities(bias)),
        number_column("Year", bias["year"]),
        number_column("Bias (%)", bias["bias"], signed),
        number_column("Low", bias["low"], signed),
        number_column("High", bias["high"], signed),
    )


def _quantities(rows: pd.DataFrame) -> list[str]:
    return [capitalised(QUANTITY_LABELS[quantity]) for quantity in rows["quantity"]]


def fitted(fleet: str) -> Drawing[StockView]:
    """The figure of one fleet, which needs a name of its own."""
    mark = shows(file_of(Assessment, "state_space.observations"))
    return mark(lambda view: state_space_charts.fitted(view.state_space, fleet))


@shows(file_of(Diagnostics, "state_space.one_step_residuals"))
def one_step_residuals(view: StockView) -> Figure:
    fleets = _tables(view).one_step_residuals.groupby("fleet", sort=False)
    figure = _standardised(view, {str(fleet): cells for fleet, cells in fleets})
    figure.axes[0].set_title("One step ahead (Kalman form)", loc="right", fontweight="normal", fontsize=8, pad=3)
    return figure


@shows(file_of(Diagnostics, "state_space.process_residuals"))
def process_residuals(view: StockView) -> Figure:
    processes = _tables(view).process_residuals.groupby("process", sort=False)
    return _standardised(view, {_PROCESSES[str(process)]: cells for process, cells in processes})


def _standardised(view: StockView, residuals: Mapping[str, pd.DataFrame]) -> Figure:
    """One row of bubbles for each age, and the panels one below another, so that their years line up."""
    years = view.model_years
    heights = [0.42 + 0.16 * cells["age"].nunique(dropna=False) for cells in residuals.values()]
    figure, panels = style.stacked_panels(heights)
    for axes, (title, cells) in zip(panels, residuals.items(), strict=True):
        axes.set_xlim(years[0] - 1, years[-1] + 1)
        ages = cells["age"].fillna(0).to_numpy(dtype=np.int64)
        full_area = marks.bubbles(axes, cells["year"].to_numpy(), ages, as_array(cells["value"]) / _FULL_BUBBLE)
        if cells["age"].isna().all():
            axes.set_yticks([0], ["all"])
        axes.set_title(style.shortened(title), pad=3)
        style.by_year(axes, 10)
    marks.bubble_key(figure, full_area, _FULL_BUBBLE)
    return figure


@shows(file_of(Diagnostics, "state_space.self_test"))
def self_test(view: StockView) -> Figure:
    runs = _tables(view).self_test
    figure = beside_assessment(view, {}, "Assessment, from which the data were drawn", years=30)
    for axes, quantity in zip(figure.axes, ("ssb", "fbar", "recruitment"), strict=True):
        by_run = view.recent(runs, 30).pivot(index="year", columns="run", values=quantity)
        axes.plot(by_run.index, by_run, color=ORANGE, linewidth=0.5)
        axes.set_ylim(top=max(axes.get_ylim()[1], 1.05 * as_array(by_run).max()))
    return figure
