"""Figures of the data."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, GREEN, GREY, ORANGE, RED
from yearclass.report.view import StockView


@style.shows("data/catch_numbers.csv")
def catch_at_age(view: StockView) -> Figure:
    stock = view.stock
    figure, (axes,) = style.panels(1, height=max(2.6, 0.2 * len(stock.ages) + 0.8))
    years, ages = np.meshgrid(stock.years, stock.ages, indexing="ij")
    caught = stock.catch_numbers > 0
    axes.set_xlim(stock.years[0] - 1, stock.years[-1] + 1)
    relative = ratio(stock.catch_numbers, stock.catch_numbers.max(axis=0), 0.0)
    style.bubbles(axes, years[caught], ages[caught], relative[caught], full=1.0)
    axes.plot(years[~caught], ages[~caught], "x", color=RED, markersize=3, markeredgewidth=0.7)
    axes.set_ylim(stock.ages[0] - 0.7, stock.ages[-1] + 0.7)
    return figure


@style.shows("data/catch_numbers.csv")
def cohort_curves(view: StockView) -> Figure:
    stock = view.stock
    catch = np.where(stock.catch_numbers > 0, stock.catch_numbers, np.nan)[:, : len(stock.true_ages)]
    figure, (axes,) = style.panels(1, height=3.0)
    for offset in range(1 - len(stock.years), catch.shape[1]):
        curve = catch.diagonal(offset)
        years = stock.years[max(-offset, 0) :][: len(curve)]
        axes.plot(years, curve, color=(BLUE, ORANGE, GREEN)[offset % 3], linewidth=0.9, marker="o", markersize=1.5)
    style.by_year(axes)
    style.logarithmic(axes, "Catch (thousands)")
    return figure


@style.shows("data/catch_weights.csv", "data/stock_weights.csv")
def weights(view: StockView) -> Figure:
    stock = view.stock
    figure, both = style.panels(2, height=3.0)
    caught = np.where(stock.catch_numbers > 0, stock.biology.catch_weights, np.nan)
    for axes, values, heading in zip(
        both, (caught, stock.biology.stock_weights), ("In the catch", "In the stock"), strict=True
    ):
        _lines_by_age(axes, stock.years, values, stock.ages, stock.ages)
        style.title(axes, heading)
        style.from_zero(axes, "Mean weight (kg)")
    style.age_key(figure, stock.ages)
    return figure


@style.shows("data/indices.csv", "data/gears.csv")
def effort(view: StockView) -> Figure:
    figure, all_axes = style.fleet_panels(len(view.with_effort), height=1.9)
    for axes, fleet in zip(all_axes, view.with_effort, strict=True):
        axes.plot(fleet.years, fleet.effort, color=BLUE, marker="o", markersize=2)
        style.title(axes, fleet.name)
        style.by_year(axes)
        style.from_zero(axes, "Effort (file's unit)")
    return figure


@style.shows("data/indices.csv")
def catch_rates(view: StockView) -> Figure:
    fleets = view.stock.fleets
    figure, all_axes = style.fleet_panels(len(fleets), height=2.1)
    every_age = np.unique(
        np.concatenate([view.stock.ages, *(fleet.ages for fleet in fleets if fleet.ages is not None)])
    )
    for axes, fleet in zip(all_axes, fleets, strict=True):
        index = np.where(fleet.index > 0, fleet.index, np.nan)
        if fleet.ages is None:
            axes.plot(fleet.years, index, color=BLUE, marker="o", markersize=2)
        else:
            _lines_by_age(axes, fleet.years, index, fleet.ages, every_age)
        style.title(axes, fleet.name)
        style.by_year(axes)
        if np.isfinite(index).any():
            style.logarithmic(axes, "Biomass index" if fleet.ages is None else "Catch / effort")
    style.age_key(figure, every_age)
    return figure


@style.shows("data/consistency.csv")
def consistency(view: StockView) -> Figure:
    table = view.consistency
    names = list(dict.fromkeys(table["fleet"].tolist()))
    figure, all_axes = style.fleet_panels(len(names), height=1.8)
    for axes, name in zip(all_axes, names, strict=True):
        ages, correlations = (table[column][table["fleet"] == name] for column in ("age", "correlation"))
        axes.bar(ages, correlations, color=[BLUE if value > 0 else RED for value in correlations], width=0.7)
        axes.axhline(0, color=GREY, linewidth=1)
        axes.xaxis.set_major_locator(MaxNLocator(10, integer=True, min_n_ticks=1))
        axes.set(xlabel="Age", ylabel="Correlation", ylim=(min(0, table["correlation"].min()) - 0.05, 1))
        axes.set_xlim(table["age"].min() - 0.6, table["age"].max() + 0.6)
        style.title(axes, name)
    return figure


@style.shows("data/sum_of_products.csv")
def sum_of_products(view: StockView) -> Figure:
    table = view.results.table("data/sum_of_products.csv")
    figure, (axes,) = style.panels(1)
    axes.axhline(1, color=GREY, linewidth=1)
    for part, colour, marker in (("catch", GREEN, "s"), ("landings", BLUE, "o"), ("discards", ORANGE, "^")):
        rows = table["part"] == part
        if np.isfinite(table["ratio"][rows]).any():
            axes.plot(
                table["year"][rows],
                table["ratio"][rows],
                marker=marker,
                markersize=3,
                linewidth=1,
                color=colour,
                label=part.capitalize(),
            )
    style.legend(axes)
    style.by_year(axes)
    style.from_zero(axes, "Computed / reported")
    return figure


def _lines_by_age(axes: Axes, years: IntArray, values: Array, ages: IntArray, every_age: IntArray) -> None:
    colours = style.age_colours(every_age[-1] - every_age[0] + 1)
    for age, series in zip(ages, values.T, strict=True):
        axes.plot(years, series, color=colours[age - every_age[0]], linewidth=1, marker="o", markersize=1.2)
    style.by_year(axes)
