"""The figures of the advice sheet."""

import textwrap
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yearclass.analysis.advice.results import Advice, Comparison
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.result import as_array, file_of
from yearclass.analysis.risk.results import Risk
from yearclass.messages import Language, Message, in_context
from yearclass.models.arrays import Array
from yearclass.report import charts, style
from yearclass.report.folder import shows
from yearclass.report.pages import diagnostics
from yearclass.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, signed_whole, whole

_STAGES = {
    "software": in_context("under a bar", "Newer software"),
    "revised_data": in_context("under a bar", "Revised data"),
    "new_year": in_context("under a bar", "The new year"),
    "new_data": in_context("under a bar", "Added data"),
    "fleets": in_context("under a bar", "Change of fleets"),
    "tac": in_context("under a bar", "The TAC"),
    "assessment_settings": in_context("under a bar", "Assessment choices"),
    "forecast_assumptions": in_context("under a bar", "Forecast assumptions"),
    "reference_points": in_context("under a bar", "Reference points"),
    "advice_rule": in_context("under a bar", "The advice rule"),
    "simulation": in_context("under a bar", "Allowance for chance"),
    "unexplained": in_context("under a bar", "Other causes"),
}
_COMPARED_YEARS = 15
_DEVELOPMENT_HEIGHT = 5.0  # inches: it shares the first page with the advice


@shows(file_of(Assessment, "summary"), file_of(Bootstrap, "levels"), file_of(Risk, "reference_points"))
def stock_development(view: StockView) -> Figure:
    results = view.results
    figure = charts.stock_development(
        results.stock,
        results.assessment.summary,
        intervals=view.intervals,
        level=view.interval_level,
        points=results.risk.sheet_points,
        forecast=results.forecast,
        language=view.language,
    )
    figure.set_figheight(_DEVELOPMENT_HEIGHT)
    return figure


state_space_development = replace(
    stock_development,
    files=(file_of(Assessment, "summary"), file_of(Assessment, "state_space.bands"), file_of(Risk, "reference_points")),
)


@shows(file_of(Comparison, "steps"), file_of(Comparison, "previous"), file_of(Assessment, "summary"))
def change(view: StockView) -> Figure:
    language = view.language
    current = view.recent(view.results.assessment.summary, _COMPARED_YEARS)
    previous = view.recent(view.results.comparison.previous, _COMPARED_YEARS)
    figure = Figure(figsize=(style.WIDTH, 3.0), layout="constrained")
    grid = figure.add_gridspec(2, 3)
    _waterfall(figure.add_subplot(grid[0, :]), view)
    for place, (column, label, units) in enumerate((style.SSB, style.FBAR, style.RECRUITS)):
        axes = figure.add_subplot(grid[1, place])
        for summary, name, colour, dashes in (
            (current, Message("This assessment"), BLUE, "-"),
            (previous, Message("The previous one"), ORANGE, "--"),
        ):
            axes.plot(
                summary["year"], summary[column], color=colour, linestyle=dashes, linewidth=1.3, label=language(name)
            )
        style.by_year(axes, 4)
        style.from_zero(axes, label, units, language, low=True)
    style.legend_below(figure, axes, 2)
    return figure


def _waterfall(axes: Axes, view: StockView) -> None:
    """The previous advice, a floating bar for each change, and this advice."""
    facts, steps, language = view.results.comparison.facts, view.results.comparison.steps, view.language
    changes = steps["change"].tolist()
    heights = np.array([facts.old_catch, *changes, facts.new_catch])
    bottoms = np.array([0, *heights[:-2].cumsum(), 0])
    tops = bottoms + heights
    places = np.arange(len(heights))
    colours = [GREEN if change > 0 else RED for change in changes]
    axes.bar(places, heights, 0.6, bottoms, color=[BLUE, *colours, BLUE])
    axes.hlines(tops[:-1], places[:-1] - 0.3, places[1:] + 0.3, color=GREY, linewidth=0.6)

    effects = [ABSENT if reason else signed_whole(size) for size, reason in zip(changes, steps["reason"], strict=True)]
    for place, amount in enumerate((whole(facts.old_catch), *effects, whole(facts.new_catch))):
        above_bar = (place, max(bottoms[place], tops[place]))
        axes.annotate(language.number(amount), above_bar, (0, 2), textcoords="offset points", ha="center")

    names = [
        in_context("under a bar", "Advice for {year}", year=facts.old_year),
        *(_STAGES[stage] for stage in steps["stage"]),
        in_context("under a bar", "Advice for {year}", year=facts.new_year),
    ]
    axes.set_xticks(places, [textwrap.fill(language(name), 14) for name in names])
    style.from_zero(axes, Message("Catch"), style.TONNES, language, low=True)
    axes.set_ylim(0, 1.2 * tops.max() or 1)


@shows(*diagnostics.retrospective.files)
def earlier_assessments(view: StockView) -> Figure:
    """The retrospective, with Mohn's rho as a bias in per cent."""
    figure, rho = diagnostics.retrospective.draw(view), diagnostics.mohn_rho(view)
    for axes, quantity in zip(figure.axes, ("ssb", "fbar", "recruitment"), strict=True):
        bias = view.language(Message("bias {bias:signed}%", bias=100 * rho[quantity]))
        axes.set_title("", loc="right")
        axes.set_xlabel(bias)
    return figure


@shows(file_of(Advice, "status"))
def kobe(view: StockView) -> Figure:
    status, language = view.results.advice.status, view.language
    ssb, f = as_array(status["relative_ssb"]), as_array(status["relative_f"])
    return kobe_plot(status["year"].tolist(), ssb, f, Message("SSB / MSY Btrigger"), language)


def kobe_plot(years: list[int], ssb: Array, f: Array, label: Message, language: Language) -> Figure:
    """`ssb` and `f` are over their reference points, and `label` is that of the first."""
    right, top = max(2.0, 1.08 * ssb.max()), max(2.0, 1.12 * f.max())
    figure, (axes,) = style.panels(1, height=2.8)
    _quadrants(axes, right, top)
    axes.plot(ssb, f, color=BLUE, linewidth=0.8, marker="o", markersize=2)
    for end, face in ((0, "white"), (-1, INK)):
        axes.plot(ssb[end], f[end], "o", color=INK, markerfacecolor=face, markersize=5)
        axes.annotate(str(years[end]), (ssb[end], f[end]), (5, 4), textcoords="offset points", fontweight="bold")
    axes.set(xlim=(0, right), xlabel=language(label))
    axes.set(ylim=(0, top), ylabel=language(Message("F / Fmsy")))
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    style.plain_ticks(axes, language)
    axes.grid(False)
    return figure


def _quadrants(axes: Axes, right: float, top: float) -> None:
    axes.fill_between((0, 1), 1, top, color=RED, alpha=0.25, linewidth=0)
    axes.fill_between((1, right), 0, 1, color=GREEN, alpha=0.25, linewidth=0)
    axes.fill_between((0, 1), 0, 1, color=ORANGE, alpha=0.14, linewidth=0)
    axes.fill_between((1, right), 1, top, color=ORANGE, alpha=0.14, linewidth=0)
    axes.axhline(1, color=INK, linewidth=0.7)
    axes.axvline(1, color=INK, linewidth=0.7)
