"""Figures of the assessment."""

import numpy as np
from matplotlib.figure import Figure

from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, FISH, ORANGE, RED, SKY, TONNES
from yearclass.report.view import StockView


def stock_development(view: StockView) -> Figure:
    summary, years, forecast = view.summary, view.summary["year"], view.forecast
    figure, (catch, recruits, fishing, spawners) = style.panels(4, height=2.7)

    catch.bar(years, summary["landings"], color=BLUE, label="Landings")
    if view.has_discards:
        catch.bar(years, summary["discards"], bottom=summary["landings"], color=ORANGE, label="Discards")
        style.legend(catch)
    style.title(catch, "Catch")
    style.from_zero(catch, "Catch", TONNES)

    recruits.bar(years, summary["recruitment"], color=BLUE)
    recruits.bar(forecast["interim_year"] + np.arange(2), forecast["recruits"][:2], color=SKY, label="Assumed")
    style.legend(recruits)
    style.title(recruits, f"Recruitment, age {view.stock.ages[0]}")
    style.from_zero(recruits, "Recruits", FISH)

    fishing.plot(years, summary["fbar"], color=BLUE)
    style.reference_lines(fishing, view.points, "fmsy", "fpa", "flim")
    style.legend(fishing)
    style.title(fishing, f"Fishing mortality, {view.fbar_ages}")
    style.from_zero(fishing, "F (per year)")

    spawners.plot([*years, forecast["interim_year"]], [*summary["ssb"], forecast["interim"]["ssb"]], color=BLUE)
    style.reference_lines(spawners, view.points, "msy_btrigger", "bpa", "blim")
    style.legend(spawners)
    style.title(spawners, "Spawning-stock biomass")
    style.from_zero(spawners, "SSB", TONNES)
    for axes in figure.axes:
        axes.set_xlim(years[0] - 1, years[-1] + 3)
        style.by_year(axes)
    return figure


def residuals(view: StockView) -> Figure:
    table = view.results.table("tuning/residuals.csv")
    figure, all_axes = style.panels(len(view.fit["fleets"]), height=2.1)
    for axes, fleet in zip(all_axes, view.fit["fleets"], strict=True):
        rows = table["fleet"] == fleet
        axes.set_xlim(table["year"].min() - 1, table["year"].max() + 1)
        area = style.bubbles(axes, table["year"][rows], table["age"][rows], table["value"][rows], full=1.0)
        style.title(axes, fleet)
    key = [
        axes.scatter([], [], area, color=BLUE, alpha=0.75, linewidths=0, label="+1"),
        axes.scatter([], [], area, facecolors="none", edgecolors=RED, label="-1"),
    ]
    figure.legend(handles=key, loc="outside upper right", ncols=2)
    return figure


def tuned_and_untuned(view: StockView) -> Figure:
    untuned = view.results.table("cohort/summary.csv")
    figure, both = style.panels(2)
    for axes, column, label, units in zip(
        both, ("ssb", "fbar"), ("SSB", f"F, {view.fbar_ages}"), (TONNES, ()), strict=True
    ):
        axes.plot(view.summary["year"], view.summary[column], color=BLUE, label="Tuned")
        axes.plot(untuned["year"], untuned[column], color=ORANGE, linestyle="--", label="Untuned")
        style.legend(axes)
        style.by_year(axes)
        style.from_zero(axes, label, units)
    return figure
