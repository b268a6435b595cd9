"""Figures of the diagnostics and the sensitivity runs."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.labels import FACTORS
from yearclass.legacy.store import Table, select, split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, FISH, GREY, INK, ORANGE, RED, TONNES
from yearclass.report.view import StockView
from yearclass.wording import TIMES, signed


@style.shows("tuning/residuals.csv")
def residuals(view: StockView) -> Figure:
    table = view.results.table("tuning/residuals.csv")
    fleets = split(table, "fleet")
    figure, all_axes = style.fleet_panels(len(fleets), height=2.1)
    area = None
    for axes, (fleet, own) in zip(all_axes, fleets.items(), strict=True):
        axes.set_xlim(table["year"].min() - 1, table["year"].max() + 1)
        style.title(axes, fleet)
        if np.isnan(own["age"][0]):
            axes.bar(own["year"], own["value"], color=[BLUE if value > 0 else RED for value in own["value"]])
            axes.set_ylabel("Log residual")
            style.by_year(axes)
        else:
            area = style.bubbles(axes, own["year"], own["age"], own["value"], full=1.0)
    if area:
        key = [
            axes.scatter([], [], area, color=BLUE, alpha=0.75, linewidths=0, label="+1"),
            axes.scatter([], [], area, facecolors="none", edgecolors=RED, label="-1"),
        ]
        figure.legend(handles=key, loc="outside upper right", ncols=2)
    return figure


@style.shows("tuning/residuals.csv")
def fitted(view: StockView) -> Figure:
    table = view.results.table("tuning/residuals.csv")
    fleets = split(table, "fleet")
    aged = table["age"][np.isfinite(table["age"])].astype(int)
    every_age = np.arange(aged.min(), aged.max() + 1) if aged.size else aged
    colours = dict(zip(every_age.tolist(), style.age_colours(len(every_age)), strict=True))
    figure, all_axes = style.fleet_panels(len(fleets), height=2.6)
    for axes, (fleet, own) in zip(all_axes, fleets.items(), strict=True):
        for age, series in ({None: own} if np.isnan(own["age"][0]) else split(own, "age")).items():
            colour = colours.get(age, BLUE)
            axes.plot(series["year"], series["fitted"], color=colour, linewidth=0.9)
            axes.plot(series["year"], series["observed"], "o", color=colour, markersize=2, markeredgewidth=0)
        style.title(axes, fleet)
        style.by_year(axes)
        if view.fit["method"] == "effort":
            style.from_zero(axes, "Effort")
        else:
            style.logarithmic(axes, "Index")
        style.shade_predicted(axes, view.fit["last_converged_year"])
    if aged.size:
        style.age_key(figure, every_age)
    return figure


@style.shows("diagnostics/catchability.csv")
def catchability(view: StockView) -> Figure:
    table = view.results.table("diagnostics/catchability.csv")
    fleets = split(table, "fleet")
    figure, all_axes = style.fleet_panels(len(fleets), height=1.8)
    for axes, (fleet, own) in zip(all_axes, fleets.items(), strict=True):
        axes.axhline(1, color=GREY, linewidth=1)
        axes.plot(own["year"], own["value"], color=BLUE, marker="o", markersize=2, linewidth=0.9)
        axes.plot(own["year"], own["trend"], color=ORANGE, linestyle="--")
        axes.set_xlim(table["year"].min() - 1, table["year"].max() + 1)
        style.title(axes, fleet)
        style.by_year(axes)
        style.from_zero(axes, "Relative q")
    return figure


@style.shows("diagnostics/retrospective.csv", "diagnostics/mohn_rho.csv")
def retrospective(view: StockView) -> Figure:
    peels = split(view.results.table("diagnostics/retrospective.csv"), "peel")
    del peels[0]
    figure = _compare(view, {str(own["year"][-1]): own for own in peels.values()}, years=15 + max(peels), ends=True)
    for axes, name in zip(figure.axes, ("ssb", "fbar", "recruitment"), strict=True):
        axes.set_title(f"rho {signed(view.rho[name])}", loc="right", fontweight="normal", fontsize=8)
    return figure


@style.shows("diagnostics/leave_one_out.csv")
def leave_one_out(view: StockView) -> Figure:
    runs = split(view.results.table("diagnostics/leave_one_out.csv"), "fleet")
    return _compare(view, {f"Without {fleet}": own for fleet, own in runs.items()}, years=20)


@style.shows("diagnostics/methods.csv")
def methods(view: StockView) -> Figure:
    runs = split(view.results.table("diagnostics/methods.csv"), "method")
    del runs[view.fit["method"]]
    return _compare(view, runs, years=30, own_label=f"{view.fit['method']} (used)")


def _compare(
    view: StockView, runs: Mapping[str, Table], years: int, own_label: str = "Assessment", *, ends: bool = False
) -> Figure:
    """The last `years` of the assessment and its interval, with other runs over it."""
    longest = max(map(len, [own_label, *runs]))
    columns = 7 if longest < 12 else 4 if longest < 24 else 2
    figure, all_axes = style.panels(3, columns=3, height=2.3 + 0.17 * (len(runs) // columns + 1))
    first = view.stock.years[-1] - years
    quantities = (("ssb", "SSB", TONNES), ("fbar", "F (per year)", ()), ("recruitment", "Recruits", FISH))
    for axes, (name, label, units) in zip(all_axes, quantities, strict=True):
        style.interval(axes, select(view.intervals, view.intervals["year"] > first), name)
        own = select(view.summary, view.summary["year"] > first)
        axes.plot(own["year"], own[name], color=INK, label=own_label, zorder=3, linewidth=1.3)
        for (run, series), (colour, dashes) in zip(runs.items(), cycle(style.RUNS), strict=False):
            own = select(series, series["year"] > first)
            end = {"marker": "o", "markersize": 3, "markevery": [-1]} if ends else {}
            axes.plot(own["year"], own[name], color=colour, linestyle=dashes, linewidth=1, label=run, **end)  # type: ignore[arg-type]
        style.title(axes, {"ssb": "SSB", "fbar": f"F, {view.fbar_ages}", "recruitment": "Recruitment"}[name])
        style.by_year(axes, 4)
        style.from_zero(axes, label, units)
    lines = all_axes[0].lines
    figure.legend(
        lines, [style.shortened(str(line.get_label())) for line in lines], loc="outside lower center", ncols=columns
    )
    return figure


@style.shows("sensitivity/cases.csv")
def advice_by_case(view: StockView) -> Figure:
    cases = view.results.table("sensitivity/cases.csv")
    figure, both = style.panels(2, height=3.0)
    labels = (f"SSB in {view.stock.years[-1]}", f"Advised catch in {view.advice['year']}")
    for axes, column, label in zip(both, ("ssb", "catch"), labels, strict=True):
        for factor, (colour, _), marker in zip(FACTORS, style.RUNS, "os^D", strict=False):
            own = select(cases, np.isin(cases["factor"], ("none", factor)))
            order = own["multiplier"].argsort()
            if len(order) > 1:
                axes.plot(
                    own["multiplier"][order],
                    own[column][order],
                    color=colour,
                    marker=marker,
                    markersize=3.5,
                    linewidth=1.1,
                    label=view.factor_label(factor),
                )
        axes.set_xlabel("Multiplier")
        style.from_zero(axes, label, TONNES)
    figure.legend(*both[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


@style.shows("sensitivity/summary.csv")
def ssb_by_case(view: StockView) -> Figure:
    factors = split(view.results.table("sensitivity/summary.csv"), "factor")
    del factors["none"]
    figure, all_axes = style.panels(len(factors), height=2.3)
    for axes, (factor, own) in zip(all_axes, factors.items(), strict=True):
        _one_factor(axes, view, split(own, "multiplier"))
        style.title(axes, view.factor_label(factor))
    return figure


def _one_factor(axes: Axes, view: StockView, runs: Mapping[float, Table]) -> None:
    axes.plot(view.summary["year"], view.summary["ssb"], color=INK, linewidth=1.3, zorder=3)
    for (multiplier, run), (colour, dashes) in zip(runs.items(), style.RUNS, strict=False):
        label = f"{TIMES}{multiplier:g}"
        axes.plot(run["year"], run["ssb"], color=colour, linestyle=dashes, linewidth=1, label=label)
    style.legend(axes)
    style.by_year(axes)
    style.from_zero(axes, "SSB", TONNES)
