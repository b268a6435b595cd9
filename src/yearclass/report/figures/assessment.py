"""Figures of the assessment."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, FISH, GREEN, INK, ORANGE, SKY, TONNES
from yearclass.report.view import StockView


@style.shows("tuning/summary.csv", "bootstrap/intervals.csv", "risk/reference_points.csv")
def stock_development(view: StockView) -> Figure:
    summary = view.summary
    years = view.summary["year"]
    forecast = view.forecast
    figure, (catch, recruits, fishing, spawners) = style.panels(4, height=2.7)

    catch.bar(years, summary["landings"], color=BLUE, label="Landings")
    if view.has_discards:
        catch.bar(years, summary["discards"], bottom=summary["landings"], color=ORANGE, label="Discards")
        style.legend(catch)
    style.title(catch, "Catch")
    style.from_zero(catch, "Catch", TONNES)

    recruits.bar(years, summary["recruitment"], color=BLUE)
    if view.has_intervals:
        low, high = (view.intervals[f"recruitment_{side}"] for side in ("low", "high"))
        recruits.vlines(years, low, high, color=INK, linewidth=0.7, label="90% interval")
    if replaced := forecast["replaced_recruits"]:
        recruits.plot(
            list(map(int, replaced)), list(replaced.values()), "_", color=ORANGE, markeredgewidth=2, label="Replacement"
        )
    recruits.bar(forecast["interim_year"] + np.arange(2), forecast["recruits"][:2], color=SKY, label="Assumed")
    style.legend(recruits)
    style.title(recruits, f"Recruitment, age {view.stock.ages[0]}")
    style.from_zero(recruits, "Recruits", FISH)

    style.interval(fishing, view.intervals, "fbar")
    fishing.plot(years, summary["fbar"], color=BLUE)
    style.reference_lines(fishing, view.points, "fmsy", "fpa", "flim")
    style.legend(fishing)
    style.title(fishing, f"Fishing mortality, {view.fbar_ages}")
    style.from_zero(fishing, "F (per year)")

    style.interval(spawners, view.intervals, "ssb")
    spawners.plot([*years, forecast["interim_year"]], [*summary["ssb"], forecast["interim"]["ssb"]], color=BLUE)
    style.reference_lines(spawners, view.points, "msy_btrigger", "bpa", "blim")
    style.legend(spawners)
    style.title(spawners, "Spawning-stock biomass")
    style.from_zero(spawners, "SSB", TONNES)
    for axes in figure.axes:
        axes.set_xlim(years[0] - 1, years[-1] + 3)
        style.by_year(axes)
    return figure


@style.shows("tuning/summary.csv", "cohort/summary.csv", "bootstrap/intervals.csv")
def tuned_and_untuned(view: StockView) -> Figure:
    untuned = view.results.table("cohort/summary.csv")
    figure, both = style.panels(2)
    for axes, column, label, units in zip(
        both, ("ssb", "fbar"), ("SSB", f"F, {view.fbar_ages}"), (TONNES, ()), strict=True
    ):
        style.interval(axes, view.intervals, column)
        axes.plot(view.summary["year"], view.summary[column], color=BLUE, label="Assessment")
        axes.plot(untuned["year"], untuned[column], color=ORANGE, linestyle="--", label="Untuned")
        style.legend(axes)
        style.by_year(axes)
        style.from_zero(axes, label, units)
    return figure


@style.shows("tuning/iterations.csv")
def iterations(view: StockView) -> Figure:
    table = view.results.table("tuning/iterations.csv")
    figure, (fishing, change) = style.panels(2, height=2.2)
    fishing.plot(table["iteration"], table["fbar"], color=BLUE, marker="o", markersize=2)
    style.from_zero(fishing, f"F in {view.stock.years[-1]}, {view.fbar_ages}")
    change.plot(table["iteration"], table["change"].clip(1e-16), color=BLUE, marker="o", markersize=2)
    change.set(yscale="log", ylabel="Largest change in log survivors")
    change.yaxis.set_major_formatter("{x:.0e}")
    change.minorticks_off()
    for axes in figure.axes:
        axes.set_xlabel("Iteration")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    return figure


@style.shows("tuning/residuals.csv", "tuning/summary.csv")
def effort_line(view: StockView) -> Figure:
    table = view.results.table("tuning/residuals.csv")
    (line,) = view.results.rows("tuning/catchability.csv")
    effort = table["observed"]
    fbar = view.summary["fbar"][np.isin(view.summary["year"], table["year"])]
    fitted = table["weight"] > 0
    figure, (axes,) = style.panels(1, height=3.0)
    ends = np.array([0, 1.05 * effort.max()])
    axes.plot(ends, line["intercept"] + line["slope"] * ends, color=INK, linewidth=1, label="Fitted line")
    axes.plot(effort[fitted], fbar[fitted], "o", color=BLUE, markersize=4, label="Converged years")
    axes.plot(effort[~fitted], fbar[~fitted], "s", color=ORANGE, markersize=4, fillstyle="none", label="Later years")
    axes.annotate(str(table["year"][-1]), (effort[-1], fbar[-1]), (4, -10), textcoords="offset points")
    axes.set(xlim=ends, xlabel=f"{style.shortened(line['fleet'])} (effort)")
    style.legend(axes)
    style.from_zero(axes, f"F, {view.fbar_ages}")
    return figure


@style.shows("tuning/cumulative_f.csv", "tuning/fishing_mortality.csv", "tuning/numbers.csv")
def converged_zone(view: StockView) -> Figure:
    stock, results = view.stock, view.results
    figure, all_axes = style.panels(3, columns=1, height=max(1.6, 0.11 * len(stock.ages) + 0.6))
    edges = [np.append(labels, labels[-1] + 1) - 0.5 for labels in (stock.years, stock.ages)]
    for axes, (file, heading, scale) in zip(
        all_axes,
        (
            ("cumulative_f", "Cumulative F", Normalize(0)),
            ("fishing_mortality", "Fishing mortality (per year)", Normalize(0)),
            ("numbers", "Numbers (thousands)", LogNorm()),
        ),
        strict=True,
    ):
        cells = axes.pcolormesh(
            *edges, results.matrix(f"tuning/{file}.csv").T, cmap="YlGnBu", norm=scale, linewidth=0.1, edgecolors="face"
        )
        key = figure.colorbar(cells, ax=axes, aspect=10, pad=0.015)
        if isinstance(scale, LogNorm):
            style.logarithmic(key.ax, "")
        _outline(axes, view)
        axes.set(ylabel="Age", title=heading)
        axes.grid(False)
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        style.by_year(axes, 10)
    return figure


def _outline(axes: Axes, view: StockView) -> None:
    zone = np.pad(view.converged, 1)
    corner = np.array([view.stock.years[0], view.stock.ages[0]]) - 0.5
    sides = [
        [corner + start, corner + start + along]
        for changes, along in ((zone[1:, 1:] != zone[:-1, 1:], (0, 1)), (zone[1:, 1:] != zone[1:, :-1], (1, 0)))
        for start in np.argwhere(changes)
    ]
    for colour, width in (("white", 2.8), (style.RED, 1.4)):
        axes.add_collection(
            LineCollection(sides, colors=colour, linewidths=width, capstyle="projecting", clip_on=False), autolim=False
        )


@style.shows("tuning/summary.csv", "diagnostics/total_mortality.csv")
def mortality(view: StockView) -> Figure:
    summary = view.summary
    table = view.results.table("diagnostics/total_mortality.csv")
    figure, all_axes = style.panels(2 if table["year_class"].size else 1, height=2.8)
    all_axes[0].plot(summary["year"], summary["fbar"], color=BLUE, label="Plain")
    all_axes[0].plot(
        summary["year"], summary["fbar_weighted"], color=ORANGE, linestyle="--", label="Weighted by numbers"
    )
    style.title(all_axes[0], f"Mean F, {view.fbar_ages}")
    for axes in all_axes[1:]:
        axes.plot(table["year_class"], table["assessment"], color=BLUE, label="Assessment")
        for column, label, marker, colour in (
            ("catch_curve", "Catch curve", "o", ORANGE),
            ("virtual_population", "Virtual population", "x", GREEN),
        ):
            axes.plot(table["year_class"], table[column], marker, color=colour, markersize=3, label=label)
        style.title(axes, f"Z from age {table['first_age'][0]}")
        axes.set_xlabel("Year class")
    for axes in all_axes:
        style.legend(axes, 2)
        style.by_year(axes)
        style.from_zero(axes, "Per year")
    return figure
