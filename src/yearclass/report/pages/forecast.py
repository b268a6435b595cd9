"""The page of the forecast and the hindcast."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.advice.results import Advice
from yearclass.analysis.outlook.forecast.results import Hindcast
from yearclass.analysis.result import file_of
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREEN, INK, ORANGE, SKY, TONNES, Quantity
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import percent, rounded, signed, whole

_PATHS = {
    "unchanged": ("F unchanged", ORANGE, "--"),
    "at_once": ("At once", GREEN, "-."),
    "stepwise": ("In steps", BLUE, "-"),
}
_FORECAST_YEARS = ("Interim year", "Advice year", "Year after")
_INPUTS = {
    "selectivity": "Selectivity",
    "natural_mortality": "M",
    "maturity": "Maturity",
    "landed_share": "Landed share",
    "stock_weights": "Stock weight (kg)",
    "catch_weights": "Catch weight (kg)",
}
_YEARLY_INPUTS = {
    "natural_mortality": "M",
    "maturity": "Maturity",
    "landed_share": "Landed share",
    "stock_weights": "Stock weight",
    "catch_weights": "Catch weight",
}


def status_quo(view: StockView) -> "pd.Series[float]":
    """The option with a multiplier of 1."""
    by_multiplier = view.results.advice.options
    return by_multiplier[by_multiplier["multiplier"] == 1].iloc[0]


def slider_options(view: StockView) -> list[tuple[str, ...]]:
    """Each option's multiplier, F, catch, SSB and risk, as the tables write them."""
    by_multiplier = view.results.advice.options
    columns = (
        map("{:.1f}".format, by_multiplier["multiplier"]),
        map(rounded, by_multiplier["fbar"]),
        map(whole, by_multiplier["catch"]),
        map(whole, by_multiplier["ssb"]),
        map(percent, by_multiplier["probability_below_blim"]),
    )
    return list(zip(*columns, strict=True))


def multipliers(view: StockView) -> Markdown:
    by_multiplier, year = view.results.advice.options, view.results.advice.headline.year
    return table(
        "multipliers",
        f"Options for {year} as multiples of status quo F, in tonnes.",
        text_column("Multiplier", map("{:.1f}".format, by_multiplier["multiplier"])),
        *_f_and_catches(view, by_multiplier),
        number_column(f"SSB {year + 1}", by_multiplier["ssb"], whole),
    )


def gears(view: StockView) -> Markdown:
    advice = view.results.advice
    exception = ", but for the effect of their own changes" if view.results.forecast.unsorted else ""
    return table(
        "gears",
        f"The advised catch for {advice.headline.year} by gear, in tonnes. All gears have the stock's mean weights and "
        f"landed share at age{exception}.",
        text_column("Gear", advice.gears["gear"]),
        *_f_and_catches(view, advice.gears),
    )


def _f_and_catches(view: StockView, rows: pd.DataFrame) -> Iterator[Column]:
    yield number_column("F", rows["fbar"], rounded)
    yield number_column("Catch", rows["catch"], whole)
    yield number_column("Landings", rows["landings"], whole)
    yield number_column("Discards", rows["discards"], whole)
    if view.has_by_catch:
        yield number_column("By-catch", rows["by_catch"], whole)


def _path(view: StockView, name: str) -> pd.DataFrame:
    paths = view.results.advice.medium_term
    return paths[paths["path"] == name]


def stepwise_path(view: StockView) -> Markdown:
    stepwise, unchanged = _path(view, "stepwise"), _path(view, "unchanged")
    return table(
        "medium-term",
        "The path in steps, beside that with F unchanged. Weights are in tonnes.",
        text_column("Year", stepwise["year"]),
        number_column("F", stepwise["fbar"], rounded),
        number_column("Catch", stepwise["catch"], whole),
        number_column("SSB", stepwise["ssb"], whole),
        number_column("Catch, F unchanged", unchanged["catch"], whole),
        number_column("SSB, F unchanged", unchanged["ssb"], whole),
    )


def hindcast_summary(view: StockView) -> Markdown:
    errors = view.results.hindcast.summary
    names = _FORECAST_YEARS[view.results.forecast.future.first_year :]
    return table(
        "hindcast",
        "Errors in per cent of today's estimates: their mean, and their mean size whatever the sign.",
        text_column("Forecast for", [names[years - 1] for years in errors["years_ahead"]]),
        number_column("Runs", errors["observations"]),
        number_column("SSB: mean error", errors["ssb_bias"], signed),
        number_column("SSB: mean size", errors["ssb_spread"], rounded),
        number_column("F: mean error", errors["fbar_bias"], signed),
        number_column("F: mean size", errors["fbar_spread"], rounded),
    )


def hindcast_errors(view: StockView) -> Markdown:
    def forecast_f(fbar: float, status: str) -> str:
        return rounded(fbar) if status == "met" else f"{rounded(fbar)} (limit)"

    errors = view.results.hindcast.errors
    return table(
        "hindcast-errors",
        "Each run's forecast. Weights are in tonnes.",
        number_column("Data to", errors["last_year"]),
        number_column("Year", errors["year"]),
        number_column("Catch", errors["catch"], whole),
        number_column("SSB forecast", errors["ssb"], whole),
        number_column("SSB today", errors["estimated_ssb"], whole),
        number_column("Error (%)", errors["ssb_error"], signed),
        number_column("F forecast", map(forecast_f, errors["fbar"], errors["status"])),
        number_column("F today", errors["estimated_fbar"], rounded),
        number_column("Error (%)", errors["fbar_error"], signed),
    )


def inputs(view: StockView) -> Markdown:
    at_age, year = view.results.forecast.inputs, view.results.forecast.assumptions.first_year.year
    return table(
        "inputs",
        f"Inputs of the forecast. Numbers are thousands on 1 January {year}; selectivity is F over mean F.",
        text_column("Age", view.age_labels),
        number_column("Numbers", at_age["numbers"], whole),
        *(number_column(heading, at_age[name], "{:.3f}".format) for name, heading in _INPUTS.items()),
    )


def yearly_inputs(view: StockView) -> Markdown:
    """A row for each year and quantity that is not the mean. Empty if there is none."""
    forecast = view.results.forecast
    rows = {}
    for name, heading in _YEARLY_INPUTS.items():
        for year, own in forecast.biology.groupby("year"):
            if not np.allclose(own[name], forecast.inputs[name], rtol=1e-9, atol=0):
                rows[f"{heading}, {year}"] = own[name].tolist()
    if not rows:
        return Markdown("")
    by_age = zip(view.age_labels, zip(*rows.values(), strict=True), strict=True)
    return table(
        "yearly-inputs",
        "Values by age that single years have in place of those above. Weights are in kg.",
        text_column("Age", rows.keys()),
        *(number_column(age, values, "{:.3f}".format) for age, values in by_age),
    )


@shows(file_of(Advice, "options"))
def options(view: StockView) -> Figure:
    outcomes, advice = view.results.advice.options, view.results.advice.headline
    tried = outcomes["multiplier"]
    figure, (catch,) = style.panels(1, height=3.4)
    spawners = catch.twinx()
    catch.plot(tried, outcomes["catch"], color=BLUE, label=f"Catch in {advice.year} (left)")
    spawners.plot(tried, outcomes["ssb"], color=GREEN, linestyle="-.", label=f"SSB in {advice.year + 1} (right)")
    marks.reference_lines(spawners, view.results.risk.points, "msy_btrigger", "blim")
    catch.axvline(advice.multiplier, color=INK, linestyle=":", linewidth=1.1, label="Advice")
    style.from_zero(catch, "Catch", TONNES)
    style.from_zero(spawners, "SSB", TONNES)
    spawners.grid(False)
    spawners.spines["right"].set_visible(True)
    style.x_from_zero(catch, f"Multiplier in {advice.year} (1 is F = {rounded(status_quo(view)['fbar'])})")
    figure.legend(loc="outside upper center", ncols=5)
    return figure


@shows(file_of(Advice, "both_years"))
def both_years(view: StockView) -> Figure:
    grid, advice = view.results.advice.both_years, view.results.advice.headline
    advised = (view.results.forecast.assumptions.interim.multiplier, advice.multiplier)
    labels = {"catch": f"Catch in {advice.year}", "ssb": f"SSB in {advice.year + 1}"}
    figure, panels = style.panels(2, height=3.2)
    for axes, (column, label) in zip(panels, labels.items(), strict=True):
        scale, unit = style.handiest(grid[column].max(), TONNES)
        marks.isopleths(axes, grid["interim_multiplier"], grid["multiplier"], grid[column] / scale, advised)
        style.title(axes, f"{label} ({unit})")
        axes.set(xlabel=f"Multiplier in {advice.year - 1}", ylabel=f"Multiplier in {advice.year}")
    return figure


@shows(file_of(Advice, "year_classes"))
def year_classes(view: StockView) -> Figure:
    shares, advice = view.results.advice.year_classes, view.results.advice.headline
    headings = {"catch_share": f"Advised catch in {advice.year}", "ssb_share": f"SSB in {advice.year + 1}"}
    if not advice.catch:
        del headings["catch_share"]
    figure, panels = style.panels(len(headings), height=2.6)
    for axes, (column, heading) in zip(panels, headings.items(), strict=True):
        for source, colour in (("assessed", BLUE), ("assumed", SKY)):
            cohorts = shares[shares["source"] == source]
            axes.bar(cohorts["year_class"], 100 * cohorts[column], color=colour, label=source.capitalize())
        style.legend(axes)
        style.title(axes, heading)
        style.by_year(axes)
        style.from_zero(axes, "Share (%)")
        axes.set_xlabel("Year class")
    return figure


@shows(file_of(Advice, "medium_term"))
def medium_term(view: StockView) -> Figure:
    past = view.recent(view.results.assessment.summary, 8)
    interim = _path(view, "stepwise").iloc[0]
    figure, panels = style.panels(3, columns=3, height=2.7)
    for axes, (column, label, units) in zip(panels, (Quantity("fbar", "F"), style.CATCH, style.SSB), strict=True):
        for name, (words, colour, dashes) in _PATHS.items():
            path = _path(view, name)
            axes.plot(path["year"], path[column], color=colour, linestyle=dashes, linewidth=1.3, label=words)
        marks.lead_in(axes, past, column, interim["year"], interim[column], linewidth=1.3)
        if column == "ssb":
            marks.reference_lines(axes, view.results.risk.points, "blim")
        style.title(axes, label)
        style.by_year(axes, 4)
        style.from_zero(axes, label, units)
    style.legend_above(figure, panels[-1], 4)
    return figure


@shows(file_of(Hindcast, "errors"))
def hindcast(view: StockView) -> Figure:
    errors, summary = view.results.hindcast.errors, view.results.assessment.summary
    today = summary[summary["year"] > errors["last_year"].min() - 4]
    runs = errors.groupby("last_year", sort=False)
    quantities = (style.SSB, Quantity("fbar", "F for the catch taken"))
    figure, panels = style.panels(2, height=3.0)
    for axes, (column, label, units) in zip(panels, quantities, strict=True):
        axes.plot(today["year"], today[column], color=INK, label="Today's estimate", zorder=3)
        for (last_year, run), (colour, dashes) in zip(runs, cycle(style.RUNS), strict=False):
            (line,) = axes.plot(run["year"], run[column], color=colour, linestyle=dashes, linewidth=1)
            line.set(marker="o", markersize=3, label=f"Data to {last_year!s}")
        style.by_year(axes)
        style.from_zero(axes, label, units)
    style.legend_above(figure, panels[0], 4)
    return figure
