"""The graphs of a state-space fit, for the pages and the library. Draw them within `style.house_style()`."""

import math
from itertools import combinations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from yearclass.analysis.assessment.levels import SAM_LEVEL, at_level
from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.analysis.result import as_array
from yearclass.inputs.stock import Stock
from yearclass.messages import named_ages
from yearclass.models.arrays import Array
from yearclass.report import marks, style
from yearclass.report.style import BLUE, GREY, INK, SKY

BIOLOGY = {
    "stock_weights": "Weight in the stock (kg)",
    "catch_weights": "Weight in the catch (kg)",
    "maturity": "Share mature",
    "natural_mortality": "M (per year)",
}
_MOST_LABELLED_AGES = 10  # beyond which a correlation's cell is too small for its figure


def bands(
    stock: Stock, summary: pd.DataFrame, fit: StateSpaceFiles, *, with_intervals: bool, level: int = SAM_LEVEL
) -> Figure:
    """SSB, mean F, recruitment and the fitted catch, in every model year. `summary` has the reported catch."""
    titles = {
        style.SSB: "Spawning-stock biomass",
        style.FBAR: f"Fishing mortality, {named_ages(stock.ages[stock.fbar_positions])}",
        style.RECRUITS: f"Recruitment, age {stock.ages[0]}",
        style.CATCH: "Catch",
    }
    first_year, last_year = fit.states["year"].min(), fit.states["year"].max()
    figure, panels = style.panels(4, height=2.5)
    for axes, ((column, label, units), title) in zip(panels, titles.items(), strict=True):
        band = at_level(fit.bands[fit.bands["quantity"] == column], level)
        if with_intervals:
            axes.fill_between(band["year"], band["low"], band["high"], color=SKY, linewidth=0)
        (line,) = axes.plot(band["year"], band["value"], color=BLUE)
        if column == "catch":
            line.set_label("Fitted")
            axes.plot(summary["year"], summary["catch"], "x", color=INK, markersize=3.5, label="Reported")
            style.legend(axes)
        if last_year > stock.years[-1]:
            axes.axvspan(stock.years[-1] + 0.5, last_year + 0.5, color=GREY, alpha=0.2, linewidth=0)
        axes.set_xlim(first_year - 0.5, last_year + 0.5)
        style.title(axes, title)
        style.by_year(axes)
        style.from_zero(axes, label, units)
    return figure


def fitted(fit: StateSpaceFiles, fleet: str) -> Figure:
    """One panel for each of the fleet's ages."""
    cells = fit.observations[fit.observations["fleet"] == fleet]
    series = fit.series[fit.series["fleet"] == fleet]
    figure, panels = style.small_panels(len(series))
    by_age = cells.groupby("age", dropna=False)
    for axes, (_, yearly), plus_group in zip(panels, by_age, series["plus_group"], strict=True):
        with np.errstate(divide="ignore"):
            predicted, observed = np.log(as_array(yearly[["fitted", "observed"]])).T
        axes.plot(yearly["year"], predicted, color=BLUE, linewidth=1.1)
        axes.plot(yearly["year"], observed, "o", color=INK, markersize=2.6, markeredgewidth=0)
        age = yearly["age"].iloc[0]
        axes.set_title("All ages" if pd.isna(age) else f"Age {age}{'+' if plus_group else ''}", fontsize=8, pad=3)
        axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        style.by_year(axes, 3 if len(series) > 1 else 8)
    figure.supylabel("Log catch" if series["measure"].iloc[0] == "catch_at_age" else "Log index", x=0.005, fontsize=8)
    return figure


def observation_sds(fit: StateSpaceFiles) -> Figure:
    series = fit.series.dropna(subset="sd")
    figure, (axes,) = style.panels(1, height=2.7)
    places: list[float] = []
    for number, (fleet, by_age) in enumerate(series.groupby("fleet", sort=False)):
        bars = len(places) + 0.7 * number + np.arange(len(by_age))
        colour = style.COLOURS[number % len(style.COLOURS)]
        hatch = "//" if number >= len(style.COLOURS) else None
        axes.bar(bars, by_age["sd"], color=colour, hatch=hatch, label=style.shortened(str(fleet), 32))
        places += bars.tolist()
    axes.set_xticks(places, ["all" if pd.isna(age) else str(age) for age in series["age"]])
    axes.tick_params(axis="x", length=0, labelsize=8 if len(places) < 35 else 6)
    axes.set_xlabel("Age")
    style.from_zero(axes, "SD of log observations")
    style.legend_above(figure, axes, 3 if series["fleet"].str.len().max() > 18 else 5)
    return figure


def age_correlations(fit: StateSpaceFiles) -> Figure:
    """One panel for each fleet whose errors are correlated."""
    fleets = fit.age_correlations.groupby("fleet", sort=False)
    figure, panels = style.panels(len(fleets), columns=2 if len(fleets) in (2, 4) else 3, height=2.5)
    for axes, (fleet, cells) in zip(panels, fleets, strict=True):
        matrix = cells.pivot(index="age", columns="other_age", values="value")
        image = _correlations(axes, as_array(matrix), [str(age) for age in matrix.index])
        if len(matrix) <= _MOST_LABELLED_AGES:
            for row, column in combinations(range(len(matrix)), 2):
                value = as_array(matrix)[row, column]
                ink = "white" if abs(value) > 0.6 else INK
                axes.text(
                    column,
                    row,
                    f"{value:z.2f}",
                    color=ink,
                    fontsize=6 if len(matrix) < 8 else 5,
                    ha="center",
                    va="center",
                )
        axes.set(xlabel="Age", ylabel="Age")
        style.title(axes, str(fleet))
    _correlation_key(figure, axes, image)
    return figure


def parameter_correlations(fit: StateSpaceFiles) -> Figure:
    """In the order of the table of parameters. Each vector is named once, at its first element."""
    count = len(fit.parameters)
    vectors = fit.parameters["name"].drop_duplicates()
    figure, (axes,) = style.panels(1, height=4.4)
    image = _correlations(axes, as_array(fit.parameter_correlations["value"]).reshape(count, count), [])
    middles = (vectors.index + np.append(vectors.index[1:], count) - 1) / 2
    size = min(7.5, max(4.0, 230 / count))
    axes.set_xticks(middles, vectors, rotation=90, fontsize=size)
    axes.set_yticks(middles, vectors, fontsize=size)
    borders = vectors.index[1:] - 0.5
    axes.hlines(borders, -0.5, count - 0.5, color=GREY, linewidth=0.4)
    axes.vlines(borders, -0.5, count - 0.5, color=GREY, linewidth=0.4)
    _correlation_key(figure, axes, image)
    return figure


def _correlations(axes: Axes, matrix: Array, labels: list[str]) -> AxesImage:
    image = axes.imshow(matrix, cmap="RdBu", vmin=-1, vmax=1, interpolation="none")
    every = math.ceil(len(labels) / 12) or 1
    axes.set_xticks(range(0, len(labels), every), labels[::every])
    axes.set_yticks(range(0, len(labels), every), labels[::every])
    axes.tick_params(length=0)
    axes.grid(False)
    axes.spines[:].set_visible(False)
    return image


def _correlation_key(figure: Figure, beside: Axes, image: AxesImage) -> None:
    figure.colorbar(image, cax=beside.inset_axes((1.05, 0, 0.04, 1)), ticks=[-1, 0, 1], label="Correlation")


def selectivity(fit: StateSpaceFiles) -> Figure:
    ages = np.unique(fit.states["age"])
    colours = marks.age_colours(ages)
    quantities = {"f": ("F at age", "F (per year)"), "selectivity": ("Selectivity", "F at age over mean F")}
    figure, panels = style.panels(2, height=3.0)
    for axes, (column, (title, label)) in zip(panels, quantities.items(), strict=True):
        for age in ages:
            yearly = fit.states[fit.states["age"] == age]
            axes.plot(yearly["year"], yearly[column], color=colours[age], linewidth=1.1)
        style.title(axes, title)
        style.by_year(axes)
        style.from_zero(axes, label)
    marks.age_key(figure, ages)
    return figure


def biology(fit: StateSpaceFiles) -> Figure:
    """One panel for each modelled table, in the model's years."""
    cells = fit.biology[fit.biology["year"] <= fit.states["year"].max()]
    ages = np.unique(cells["age"])
    colours = marks.age_colours(ages)
    tables = cells.groupby("quantity", sort=False)
    figure, panels = style.panels(len(tables), height=3.0)
    for axes, (quantity, table) in zip(panels, tables, strict=True):
        for age in ages:
            yearly = table[table["age"] == age]
            axes.plot(yearly["year"], yearly["value"], color=colours[age], linewidth=1.1)
            axes.plot(yearly["year"], yearly["observed"], "o", color=colours[age], markersize=2.2, markeredgewidth=0)
        style.by_year(axes)
        style.from_zero(axes, BIOLOGY[str(quantity)])
    marks.age_key(figure, ages)
    return figure
