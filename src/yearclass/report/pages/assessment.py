"""The page of the assessment."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis, Diagnostics
from yearclass.analysis.result import as_array, file_of
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Mask
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown, escape
from yearclass.report.style import BLUE, GREEN, INK, ORANGE, RED, Quantity
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, decimals, rounded, whole

_SOURCES = {
    "f_shrinkage": "Shrinkage to mean F",
    "population_shrinkage": "Shrinkage to mean numbers",
    "pattern": "Exploitation pattern",
    "oldest_f": "Rule for the oldest age",
    "mean_numbers": "Mean of other year classes",
}


def converged_cells(view: StockView) -> Mask:
    """Those that the terminal F hardly affects. Another model's results have no such zone."""
    assessment = view.results.assessment
    if assessment.fit.method == "external":
        return np.zeros(assessment.numbers.shape, dtype=bool)
    return as_array(assessment.cumulative_f) >= view.results.settings("tuning").cohort.converged_f


def f_at_age(view: StockView) -> Markdown:
    return _at_age(view, "f", "Fishing mortality, per year.", view.results.assessment.fishing_mortality, rounded)


def numbers_at_age(view: StockView) -> Markdown:
    return _at_age(view, "numbers", "Thousands of fish on 1 January.", view.results.assessment.numbers, whole)


def _at_age(view: StockView, label: str, caption: str, matrix: pd.DataFrame, write: Callable[[float], str]) -> Markdown:
    def cell(value: float, is_converged: bool) -> str:
        return Markdown(f"[**{escape(write(value))}**]{{.converged}}") if is_converged else write(value)

    converged = converged_cells(view)
    if converged.any():
        caption += " The converged zone is in bold."
    by_age = zip(view.age_labels, as_array(matrix).T, converged.T, strict=True)
    columns = [number_column(age, map(cell, values, zone)) for age, values, zone in by_age]
    return table(label, caption, text_column("Year", matrix.index), *columns)


def survivors(view: StockView) -> Markdown:
    assessment = view.results.assessment
    estimates = assessment.survivors
    caption = f"Survivors on 1 January {view.last_year + 1}, in thousands."
    columns = [text_column("Age", estimates["age"]), number_column("Survivors", estimates["value"], whole)]
    if assessment.fit.method in ("xsa", "survey", "adapt"):
        caption += " The internal standard error of their logs follows from the variances of the indices."
        columns.append(number_column("Internal s.e.", estimates["internal_se"], decimals))
    if assessment.fit.method == "xsa":
        caption += " The external one measures how far the estimates disagree; a much larger one shows a conflict."
        columns.append(number_column("External s.e.", estimates["external_se"], decimals))
    return table("survivors", caption, *columns)


def survivor_weights(view: StockView) -> Markdown:
    def per_cent(share: float) -> str:
        return decimals(100 * share, 0) if share else ABSENT

    shares = view.results.assessment.survivor_weights
    sources = shares.drop_duplicates(["source", "fleet"])
    names = [
        fleet or _SOURCES.get(source, source) for source, fleet in zip(sources["source"], sources["fleet"], strict=True)
    ]
    return table(
        "weights",
        f"What the survivors rest on: each source's weight in per cent, by their age in {view.last_year + 1}.",
        text_column("Source", names),
        *(number_column(str(age), at_age["share"], per_cent) for age, at_age in shares.groupby("age")),
    )


@shows(file_of(Assessment, "summary"), file_of(CohortAnalysis, "summary"), file_of(Bootstrap, "levels"))
def tuned_and_untuned(view: StockView) -> Figure:
    tuned, untuned = view.results.assessment.summary, view.results.cohort.summary
    quantities = (style.SSB, Quantity("fbar", f"F, {view.fbar_ages}"))
    figure, panels = style.panels(2)
    for axes, (column, label, units) in zip(panels, quantities, strict=True):
        marks.interval(axes, view.intervals, column)
        axes.plot(tuned["year"], tuned[column], color=BLUE, label="Assessment")
        if view.results.cohort.was_made:
            axes.plot(untuned["year"], untuned[column], color=ORANGE, linestyle="--", label="Untuned")
        style.legend(axes)
        style.by_year(axes)
        style.from_zero(axes, label, units)
    return figure


@shows(file_of(Assessment, "iterations"))
def iterations(view: StockView) -> Figure:
    course = view.results.assessment.iterations
    figure, (fishing, change) = style.panels(2, height=2.2)
    fishing.plot(course["iteration"], course["fbar"], color=BLUE, marker="o", markersize=2)
    style.from_zero(fishing, f"F in {view.last_year}, {view.fbar_ages}")
    change.plot(course["iteration"], course["change"].clip(lower=1e-16), color=BLUE, marker="o", markersize=2)
    change.set(yscale="log", ylabel="Largest change in log survivors")
    change.yaxis.set_major_formatter("{x:.0e}")
    change.minorticks_off()
    for axes in figure.axes:
        axes.set_xlabel("Iteration")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    return figure


@shows(file_of(Assessment, "residuals"), file_of(Assessment, "catchability"))
def effort_line(view: StockView) -> Figure:
    """A year's `fitted` effort is the one at which the line has that year's F, with the last year's mesh."""
    assessment = view.results.assessment
    line = assessment.catchability.iloc[0]
    years = assessment.residuals
    effort, fbar = as_array(years["observed"]), line["intercept"] + line["slope"] * as_array(years["fitted"])
    fitted = as_array(years["weight"]) > 0
    ends = np.array([0, 1.05 * effort.max()])
    figure, (axes,) = style.panels(1, height=3.0)
    axes.plot(ends, line["intercept"] + line["slope"] * ends, color=INK, linewidth=1, label="Fitted line")
    axes.plot(effort[fitted], fbar[fitted], "o", color=BLUE, markersize=4, label="Converged years")
    axes.plot(effort[~fitted], fbar[~fitted], "s", color=ORANGE, markersize=4, fillstyle="none", label="Later years")
    axes.annotate(str(years["year"].iloc[-1]), (effort[-1], fbar[-1]), (4, -10), textcoords="offset points")
    axes.set(xlim=ends, xlabel=f"{style.shortened(line['fleet'])} (effort)")
    style.legend(axes)
    style.from_zero(axes, f"F, {view.fbar_ages}" if pd.isna(line["age"]) else f"F, age {int(line['age'])}")
    return figure


@shows(file_of(Assessment, "by_season.summary"))
def f_by_season(view: StockView) -> Figure:
    by_season = view.results.assessment.by_season
    assert by_season is not None
    seasons = by_season.summary.groupby("season", sort=False)
    colours = colormaps["cividis"](np.linspace(0, 0.9, seasons.ngroups))
    figure, (axes,) = style.panels(1, height=2.8)
    earlier_seasons = np.zeros(len(view.results.stock.years))
    for (name, rows), colour in zip(seasons, colours, strict=True):
        label = f"Season {name}" if str(name).isdecimal() else style.shortened(str(name))
        axes.bar(rows["year"], rows["fbar"], bottom=earlier_seasons, color=colour, label=label)
        earlier_seasons = earlier_seasons + as_array(rows["fbar"])
    style.legend(axes)
    style.by_year(axes)
    style.from_zero(axes, f"F, {view.fbar_ages}")
    return figure


def last_year_by_season(view: StockView) -> Markdown:
    by_season = view.results.assessment.by_season
    assert by_season is not None
    names, rows = [], []
    for symbol, cells, write in (("N", by_season.numbers, whole), ("F", by_season.fishing_mortality, rounded)):
        for name, at_age in cells[cells["year"] == view.last_year].groupby("season", sort=False):
            names.append(f"{symbol}, season {name}")
            rows.append([write(value) for value in at_age["value"]])
    columns = [number_column(age, cells) for age, cells in zip(view.age_labels, zip(*rows, strict=True), strict=True)]
    caption = f"Thousands of fish at the start of each season of {view.last_year} (N), and that season's F, by age."
    return table("seasons", caption, text_column("Quantity", names), *columns)


@shows(file_of(Assessment, "cumulative_f"), file_of(Assessment, "fishing_mortality"), file_of(Assessment, "numbers"))
def converged_zone(view: StockView) -> Figure:
    stock, assessment, converged = view.results.stock, view.results.assessment, converged_cells(view)
    maps = (
        ("Cumulative F", assessment.cumulative_f, Normalize(0)),
        ("Fishing mortality (per year)", assessment.fishing_mortality, Normalize(0)),
        ("Numbers (thousands)", assessment.numbers, LogNorm()),
    )
    edges = [np.append(labels, labels[-1] + 1) - 0.5 for labels in (stock.years, stock.ages)]
    figure, panels = style.panels(3, columns=1, height=max(1.6, 0.11 * len(stock.ages) + 0.6))
    for axes, (heading, matrix, scale) in zip(panels, maps, strict=True):
        cells = axes.pcolormesh(*edges, as_array(matrix).T, cmap="YlGnBu", norm=scale, linewidth=0.1, edgecolors="face")
        key = figure.colorbar(cells, ax=axes, aspect=10, pad=0.015)
        if isinstance(scale, LogNorm):
            style.logarithmic(key.ax, "")
        _outline(axes, stock, converged)
        axes.set(ylabel="Age", title=heading)
        axes.grid(False)
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        style.by_year(axes, 10)
    return figure


def _outline(axes: Axes, stock: Stock, cells: Mask) -> None:
    """Draws each side that parts one of the `cells` from a cell that is not among them."""
    zone = np.pad(cells, 1)
    origin = np.array([stock.years[0], stock.ages[0]]) - 0.5
    between_years = origin + np.argwhere(zone[1:, 1:] != zone[:-1, 1:])
    between_ages = origin + np.argwhere(zone[1:, 1:] != zone[1:, :-1])
    sides = [[(year, age), (year, age + 1)] for year, age in between_years]
    sides += [[(year, age), (year + 1, age)] for year, age in between_ages]
    for colour, width in (("white", 2.8), (RED, 1.4)):
        lines = LineCollection(sides, colors=colour, linewidths=width, capstyle="projecting", clip_on=False)
        axes.add_collection(lines, autolim=False)


@shows(file_of(Assessment, "summary"), file_of(Diagnostics, "total_mortality"))
def mortality(view: StockView) -> Figure:
    summary, year_classes = view.results.assessment.summary, view.results.diagnostics.total_mortality
    figure, panels = style.panels(1 if year_classes.empty else 2, height=2.8)
    fishing = panels[0]
    fishing.plot(summary["year"], summary["fbar"], color=BLUE, label="Plain")
    fishing.plot(summary["year"], summary["fbar_weighted"], color=ORANGE, linestyle="--", label="Weighted by numbers")
    style.title(fishing, f"Mean F, {view.fbar_ages}")
    if not year_classes.empty:
        _total_mortality(panels[1], year_classes)
    for axes in panels:
        style.legend(axes, 2)
        style.by_year(axes)
        style.from_zero(axes, "Per year")
    return figure


def _total_mortality(axes: Axes, estimates: pd.DataFrame) -> None:
    born = estimates["year_class"]
    axes.plot(born, estimates["assessment"], color=BLUE, label="Assessment")
    axes.plot(born, estimates["catch_curve"], "o", color=ORANGE, markersize=3, label="Catch curve")
    axes.plot(born, estimates["virtual_population"], "x", color=GREEN, markersize=3, label="Virtual population")
    style.title(axes, f"Z from age {estimates['first_age'].iloc[0]}")
    axes.set_xlabel("Year class")
