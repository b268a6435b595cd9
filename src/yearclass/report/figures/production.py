"""Figures of the production model: an assessed stock's, then a study's."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from yearclass.legacy.store import Table, select, split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, GREY, INK, ORANGE, RED, TONNES
from yearclass.report.view import StockView

_METHODS = {"equilibrium": ("Equilibrium fit", ORANGE, "--"), "dynamic": ("Dynamic fit", BLUE, "-")}
_BASES = {"catch_rate": ("Effort", "Catch rate (t per unit)"), "biomass": ("F (per year)", "Mean biomass (t)")}


def _of_first_shape(view: StockView, name: str) -> dict[str, Table]:
    table = view.results.table(f"production/{name}.csv")
    return split(select(table, table["model"] == view.results.table("production/fits.csv")["model"][0]), "fleet")


@style.shows("production/series.csv", "production/curves.csv")
def production_fits(view: StockView) -> Figure:
    series = _of_first_shape(view, "series")
    curves = _of_first_shape(view, "curves")
    figure, all_axes = style.panels(2 * len(series), height=2.3 if len(series) <= 4 else 1.7)
    keys = {}
    for (fleet, own), by_year, by_effort in zip(series.items(), all_axes[::2], all_axes[1::2], strict=True):
        methods = split(own, "method")
        seen = max(methods.values(), key=lambda one: len(one["year"]))
        (keys["Observed"],) = by_year.plot(seen["year"], seen["rate"], "o", color=INK, markersize=2.5)
        raw = methods.get("dynamic", seen)
        by_effort.plot(raw["effort"], raw["effort"] * raw["rate"], "o-", color=GREY, markersize=2.5, linewidth=0.5)
        top = 1.6 * (raw["effort"] * raw["rate"]).max()
        for method, fitted in methods.items():
            label, colour, dashes = _METHODS[method]
            (keys[label],) = by_year.plot(fitted["year"], fitted["fitted"], color=colour, linestyle=dashes)
            if curve := split(curves[fleet], "method").get(method) if fleet in curves else None:
                by_effort.plot(
                    curve["effort"],
                    np.where(curve["yield"] < top, curve["yield"], np.nan),
                    color=colour,
                    linestyle=dashes,
                )
        style.title(by_year, style.shortened(fleet, 36) or "Biomass and F")
        style.by_year(by_year)
        style.from_zero(by_year, *(("Catch / effort",) if fleet else ("Biomass", TONNES)))
        style.from_zero(by_effort, "Catch", TONNES)
        style.x_from_zero(by_effort, "Effort, raised to the whole catch" if fleet else "Mean F (per year)")
    figure.legend(keys.values(), keys, loc="outside upper center", ncols=3)
    return figure


@style.shows("production/catchability.csv")
def implied_catchability(view: StockView) -> Figure:
    fleets = split(view.results.table("production/catchability.csv"), "fleet")
    figure, (by_year, by_effort) = style.panels(2, height=2.8)
    for (fleet, own), (colour, _), marker in zip(fleets.items(), style.RUNS, "os^vDP" * 3, strict=False):
        look: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 2.5}
        by_year.plot(own["year"], own["value"], linewidth=1, label=style.shortened(fleet, 30), **look)
        by_effort.plot(own["effort"] / own["effort"].mean(), own["value"], linewidth=0, **look)
    style.by_year(by_year)
    for axes in (by_year, by_effort):
        axes.axhline(1, color=GREY, linewidth=0.8)
        style.logarithmic(axes, "Catchability / its mean")
    style.x_from_zero(by_effort, "Effort / its mean")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def cases(series: Table, curves: Table) -> Figure:
    runs, lines = split(series, "case"), split(curves, "case")
    figure, all_axes = style.panels(2 * len(runs), height=1.75)
    for (name, own), *pair in zip(runs.items(), all_axes[::2], all_axes[1::2], strict=True):
        for axes, x, (basis, (across, up)) in zip(pair, ("effort", "f"), _BASES.items(), strict=True):
            curve = split(lines[name], "basis")[basis]
            axes.plot(own[x], own[basis], "o", color=INK, markersize=2.5)
            axes.plot(curve["effort"], curve["rate"], color=BLUE)
            style.from_zero(axes, up)
            style.x_from_zero(axes, across)
        style.title(pair[0], style.shortened(name.replace("_", " "), 36))
    return figure


def biases(table: Table) -> Figure:
    last = select(table, table["years"] == table["years"].max())
    names = list(split(last, "case"))
    figure, all_axes = style.panels(2, height=1.1 + 0.4 * len(names))
    for axes, of_msy in zip(all_axes, (True, False), strict=True):
        bases = split(select(last, (last["quantity"] == "msy") == of_msy), "basis").values()
        for own, shift, colour, label in zip(
            bases, (-0.17, 0.17), (BLUE, ORANGE), ("Catch rate against effort", "Biomass against F"), strict=True
        ):
            places = np.arange(len(names)) + shift
            axes.hlines(places, own["low"], own["high"], color=colour, linewidth=1)
            axes.hlines(places, own["lower"], own["upper"], color=colour, linewidth=5, label=label)
            axes.plot(own["median"], places, "|", color=INK, markersize=7)
        axes.axvline(0, color=RED, linewidth=1)
        axes.set_yticks(range(len(names)), [style.shortened(name.replace("_", " "), 24) * of_msy for name in names])
        axes.invert_yaxis()
        axes.grid(False)
        axes.set_xlabel("Error (% of the true value)")
        style.title(axes, "MSY" if of_msy else "Optimal effort or F")
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure
