"""Figures of the risk: next year, over the medium term, and in the long run."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.legacy.store import select, split
from yearclass.legacy.stored_forecast import read_capacity
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, GREEN, INK, ORANGE, SKY, TONNES
from yearclass.report.view import StockView

_RUNS = {
    "rule": ("With trigger and error", BLUE, "-"),
    "no_rule": ("With error", GREEN, "-."),
    "no_error": ("With neither", ORANGE, "--"),
}


@style.shows("risk/multipliers.csv", "risk/replicates.csv")
def by_option(view: StockView) -> Figure:
    table = view.results.table("risk/multipliers.csv")
    advice = view.advice
    figure, (spawners, chance) = style.panels(2, height=2.8)
    spawners.fill_between(table["catch"], table["ssb_low"], table["ssb_high"], color=SKY, linewidth=0, label="5 to 95%")
    spawners.plot(table["catch"], table["ssb_median"], color=BLUE, label="Median")
    style.reference_lines(spawners, view.points, "blim")
    style.legend(spawners)
    style.from_zero(spawners, f"SSB in {advice['year'] + 1}", TONNES)

    catches = np.linspace(0, max(table["catch"].max(), 1.3 * (advice["largest_catch"] or 0), advice["catch"]), 200)
    chance.plot(catches, 100 * read_capacity(view.results).risk(catches), color=BLUE, clip_on=False)
    chance.plot(
        advice["catch"],
        100 * advice["probability_below_blim"],
        "o",
        color=INK,
        markersize=5,
        clip_on=False,
        label="Advice",
    )
    _as_risk(chance)
    style.legend(chance)
    for axes in figure.axes:
        style.x_from_zero(axes, f"Catch in {advice['year']}", TONNES)
    return figure


@style.shows("strategies/fans.csv")
def fans(view: StockView) -> Figure:
    courses = split(view.results.table("strategies/fans.csv"), "strategy")
    names = view.results.table("strategies/summary.csv")["basis"]
    figure, all_axes = style.panels(3 * len(courses), columns=3, height=2.0)
    past = select(view.summary, view.summary["year"] > view.stock.years[-1] - 8)
    quantities = (
        ("ssb", "SSB", TONNES, ("blim", "msy_btrigger")),
        ("catch", "Catch", TONNES, ()),
        ("fbar", "F", (), ("fmsy",)),
    )
    for position, (column, label, units, points) in enumerate(quantities):
        # A fixed catch may drive F to its cap, beside which the other strategies' F would be a flat line.
        top = 0 if column == "fbar" else max(own[f"{column}_p95"].max() for own in courses.values())
        for axes, own in zip(all_axes[position::3], courses.values(), strict=True):
            for low, high, colour, alpha, words in (
                ("p05", "p95", SKY, 0.7, "5 to 95%"),
                ("p25", "p75", BLUE, 0.35, "25 to 75%"),
            ):
                axes.fill_between(
                    own["year"],
                    own[f"{column}_{low}"],
                    own[f"{column}_{high}"],
                    color=colour,
                    alpha=alpha,
                    linewidth=0,
                    label=words,
                )
            median = own[f"{column}_p50"]
            axes.plot(own["year"], median, color=BLUE, linewidth=1.3, label="Median")
            axes.plot([*past["year"], own["year"][0]], [*past[column], median[0]], color=INK, linewidth=1.2)
            style.reference_lines(axes, view.points, *points)
            axes.update_datalim([(own["year"][0], top)])
            style.by_year(axes, 4)
            style.from_zero(axes, label, units)
    for axes, name in zip(all_axes[::3], names, strict=True):
        style.title(axes, style.shortened(name, 28))
    handles, labels = all_axes[0].get_legend_handles_labels()
    figure.legend(handles, [*labels[:-1], "MSY Btrigger, and Fmsy"], loc="outside upper center", ncols=5)
    return figure


@style.shows("simulation/long_term.csv")
def long_term(view: StockView) -> Figure:
    table = view.results.table("simulation/long_term.csv")
    points = view.results.points("simulation/reference_points.csv")
    figure, (gained, spawners, chance) = style.panels(3, columns=3, height=2.9)
    for axes, name, label, lines in (
        (gained, "yield", view.basis.capitalize(), ()),
        (spawners, "ssb", "SSB", ("blim",)),
    ):
        axes.fill_between(table["fbar"], table[f"{name}_low"], table[f"{name}_high"], color=SKY, linewidth=0)
        axes.plot(table["fbar"], table[f"{name}_median"], color=BLUE)
        style.reference_lines(axes, view.points, *lines)
        style.reference_lines(axes, points, *["fmsy"] * (not lines), vertical=True)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper right")
        style.from_zero(axes, label, TONNES)
    for run, (words, colour, dashes) in _RUNS.items():
        chance.plot(
            table["fbar"], 100 * table[f"{run}_below_blim"], color=colour, linestyle=dashes, linewidth=1.3, label=words
        )
    for name, level in (("fp05", 5), ("flim", 50)):
        if name in points:
            chance.plot(points[name], level, "o", color=INK, markersize=4)
            chance.annotate(name.capitalize(), (points[name], level), (6, 3), textcoords="offset points")
    figure.legend(*chance.get_legend_handles_labels(), loc="outside upper right", ncols=3)
    _as_risk(chance)
    for axes in figure.axes:
        axes.set(xlim=(0, table["fbar"][-1]), xlabel=f"Target F, {view.fbar_ages}")
    return figure


def _as_risk(axes: Axes) -> None:
    axes.axhline(5, color=INK, linestyle=":", linewidth=0.9, label="5%")
    axes.set(ylim=(0, 115), yticks=range(0, 101, 20), ylabel="Probability of SSB below Blim (%)")
