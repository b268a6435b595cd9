"""The page of the data."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yearclass.analysis.data.result import StockData
from yearclass.analysis.result import file_of
from yearclass.inputs.fleets.follows import in_words
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Fleet
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREEN, GREY, ORANGE, RED
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import capitalised, spans, whole


def fleets_with_effort(view: StockView) -> list[Fleet]:
    """A gear that is also a tuning fleet counts once."""
    stock = view.results.stock
    by_name = {fleet.name: fleet for fleet in (*stock.fleets, *stock.gears)}
    return [fleet for fleet in by_name.values() if fleet.has_effort]


def correlations(view: StockView) -> pd.DataFrame:
    """The indices' consistency, without the ages that have too few pairs."""
    return view.results.data.consistency.dropna(subset="correlation")


def sources(view: StockView) -> Markdown:
    files = view.results.data.sources
    return table(
        "sources",
        "Where each quantity comes from.",
        text_column("Quantity", [capitalised(QUANTITIES[quantity].label) for quantity in files["quantity"]]),
        text_column("Source", files["file"]),
    )


def tuning_fleets(view: StockView) -> Markdown:
    fleets, used = view.results.stock.fleets, view.results.assessment.fit.fleets
    return table(
        "fleets",
        "Tuning fleets. The season is in fractions of the year.",
        text_column("Fleet", [fleet.name for fleet in fleets]),
        text_column("Years", [spans(fleet.years) for fleet in fleets]),
        text_column("Ages", [_ages_of(fleet) for fleet in fleets]),
        text_column("Season", [f"{fleet.start:.2f}-{fleet.end:.2f}" for fleet in fleets]),
        text_column("Used", ["yes" if fleet.name in used else "no" for fleet in fleets]),
    )


def _ages_of(fleet: Fleet) -> str:
    if fleet.ages is not None:
        return spans(fleet.ages) + ("+" if fleet.plus_group else "")
    return "biomass" if fleet.follows is None else in_words(fleet.follows)


def catch_numbers(view: StockView) -> Markdown:
    stock = view.results.stock
    caption = "Catch in thousands of fish, discards included."
    if stock.filled_catches:
        caption += " A figure in brackets is an estimate that fills a gap in the files."
    columns = []
    for label, age, catches in zip(view.age_labels, stock.ages, stock.catch_numbers.T, strict=True):
        cells = [
            f"({whole(catch)})" if (year, age) in stock.filled_catches else whole(catch)
            for year, catch in zip(stock.years, catches, strict=True)
        ]
        columns.append(number_column(label, cells))
    return table("catch", caption, text_column("Year", stock.years), *columns)


@shows(file_of(StockData, "catch_numbers"))
def catch_at_age(view: StockView) -> Figure:
    stock = view.results.stock
    years, ages = np.meshgrid(stock.years, stock.ages, indexing="ij")
    caught = stock.catch_numbers > 0
    relative = ratio(stock.catch_numbers, np.nan_to_num(stock.catch_numbers).max(axis=0), 0.0)
    figure, (axes,) = style.panels(1, height=max(2.6, 0.2 * len(stock.ages) + 0.8))
    axes.set_xlim(stock.years[0] - 1, stock.years[-1] + 1)
    marks.bubbles(axes, years[caught], ages[caught], relative[caught])
    axes.plot(years[~caught], ages[~caught], "x", color=RED, markersize=3, markeredgewidth=0.7)
    if stock.filled_catches:
        filled_years, filled_ages = np.transpose(stock.filled_catches)
        axes.plot(filled_years, filled_ages, "s", color=ORANGE, markersize=12, fillstyle="none", markeredgewidth=0.9)
    axes.set_ylim(stock.ages[0] - 0.7, stock.ages[-1] + 0.7)
    return figure


@shows(file_of(StockData, "catch_numbers"))
def cohort_curves(view: StockView) -> Figure:
    stock = view.results.stock
    catch = np.where(stock.catch_numbers > 0, stock.catch_numbers, np.nan)[:, : len(stock.true_ages)]
    figure, (axes,) = style.panels(1, height=3.0)
    for offset in range(1 - len(stock.years), catch.shape[1]):
        curve = catch.diagonal(offset)
        first = max(-offset, 0)
        years = stock.years[first : first + len(curve)]
        axes.plot(years, curve, color=(BLUE, ORANGE, GREEN)[offset % 3], linewidth=0.9, marker="o", markersize=1.5)
    style.by_year(axes)
    style.logarithmic(axes, "Catch (thousands)")
    return figure


@shows(file_of(StockData, "catch_weights"), file_of(StockData, "stock_weights"))
def weights(view: StockView) -> Figure:
    stock = view.results.stock
    by_place = {
        "In the catch": np.where(stock.catch_numbers > 0, stock.biology.catch_weights, np.nan),
        "In the stock": stock.biology.stock_weights,
    }
    figure, panels = style.panels(2, height=3.0)
    for axes, (place, mean_weights) in zip(panels, by_place.items(), strict=True):
        _lines_by_age(axes, stock.years, mean_weights, stock.ages, stock.ages)
        style.title(axes, place)
        style.from_zero(axes, "Mean weight (kg)")
    marks.age_key(figure, stock.ages)
    return figure


@shows(file_of(StockData, "indices"), file_of(StockData, "gears"))
def effort(view: StockView) -> Figure:
    fleets = fleets_with_effort(view)
    figure, panels = style.fleet_panels(len(fleets), height=1.9)
    for axes, fleet in zip(panels, fleets, strict=True):
        axes.plot(fleet.years, fleet.effort, color=BLUE, marker="o", markersize=2)
        style.title(axes, fleet.name)
        style.by_year(axes)
        style.from_zero(axes, "Effort (file's unit)")
    return figure


@shows(file_of(StockData, "indices"))
def catch_rates(view: StockView) -> Figure:
    stock = view.results.stock
    index_ages = [fleet.ages for fleet in stock.fleets if fleet.ages is not None]
    every_age = np.unique(np.concatenate([stock.ages, *index_ages]))
    figure, panels = style.fleet_panels(len(stock.fleets), height=2.1)
    for axes, fleet in zip(panels, stock.fleets, strict=True):
        index = np.where(fleet.index > 0, fleet.index, np.nan)
        if fleet.ages is None:
            axes.plot(fleet.years, index, color=BLUE, marker="o", markersize=2)
        else:
            _lines_by_age(axes, fleet.years, index, fleet.ages, every_age)
        style.title(axes, fleet.name)
        style.by_year(axes)
        if np.isfinite(index).any():
            in_numbers = fleet.ages is not None or (fleet.follows is not None and fleet.follows.measure == "numbers")
            style.logarithmic(axes, "Catch / effort" if in_numbers else "Biomass index")
    marks.age_key(figure, every_age)
    return figure


@shows(file_of(StockData, "consistency"))
def consistency(view: StockView) -> Figure:
    known = correlations(view)
    fleets = known.groupby("fleet", sort=False)
    figure, panels = style.fleet_panels(len(fleets), height=1.8)
    for axes, (fleet, by_age) in zip(panels, fleets, strict=True):
        axes.bar(by_age["age"], by_age["correlation"], color=marks.by_sign(by_age["correlation"]), width=0.7)
        axes.axhline(0, color=GREY, linewidth=1)
        axes.xaxis.set_major_locator(MaxNLocator(10, integer=True, min_n_ticks=1))
        axes.set(xlabel="Age", ylabel="Correlation", ylim=(min(0, known["correlation"].min()) - 0.05, 1))
        axes.set_xlim(known["age"].min() - 0.6, known["age"].max() + 0.6)
        style.title(axes, str(fleet))
    return figure


@shows(file_of(StockData, "sum_of_products"))
def sum_of_products(view: StockView) -> Figure:
    totals = view.results.data.sum_of_products
    figure, (axes,) = style.panels(1)
    axes.axhline(1, color=GREY, linewidth=1)
    for part, colour, marker in (("catch", GREEN, "s"), ("landings", BLUE, "o"), ("discards", ORANGE, "^")):
        yearly = totals[totals["part"] == part]
        if yearly["ratio"].notna().any():
            label = part.capitalize()
            axes.plot(
                yearly["year"], yearly["ratio"], marker=marker, markersize=3, linewidth=1, color=colour, label=label
            )
    style.legend(axes)
    style.by_year(axes)
    style.from_zero(axes, "Computed / reported")
    return figure


def _lines_by_age(axes: Axes, years: IntArray, values: Array, ages: IntArray, every_age: IntArray) -> None:
    colours = marks.age_colours(every_age)
    for age, series in zip(ages, values.T, strict=True):
        axes.plot(years, series, color=colours[age], linewidth=1, marker="o", markersize=1.2)
    style.by_year(axes)
