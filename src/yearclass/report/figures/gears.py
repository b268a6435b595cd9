"""Figures of the gear simulator."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from yearclass.legacy.store import Table, split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, INK, ORANGE, TONNES

_MOST_GEARS = 9


def _by_gear(table: Table) -> dict[str, Table]:
    return dict(list(split(table, "gear").items())[:_MOST_GEARS])


def history(catches: Table, lead: Table) -> Figure:
    gears = _by_gear(catches)
    gears |= (
        {lead["group"][0]: lead | {"simulated": lead["catch"], "equilibrium": lead["equilibrium_catch"]}}
        if len(gears) > 1
        else {}
    )
    figure, all_axes = style.panels(len(gears), columns=3, height=2.2)
    for axes, (gear, own) in zip(all_axes, gears.items(), strict=True):
        axes.plot(own["year"], own["observed"], "o", color=INK, markersize=3, label="Observed")
        axes.plot(own["year"], own["simulated"], color=BLUE, label="Simulated")
        axes.plot(own["year"], own["equilibrium"], "--", color=ORANGE, label="Equilibrium for that year's effort")
        style.title(axes, style.shortened(gear, 26))
        style.by_year(axes, 4)
        style.from_zero(axes, "Catch", TONNES)
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def patterns(catchability: Table, curves: Table, maxima: Table) -> Figure:
    figure, (by_age, alone) = style.panels(2, height=3.0)
    for (gear, own), (colour, dashes) in zip(_by_gear(catchability).items(), style.RUNS, strict=False):
        ages, place = np.unique(own["age"], return_inverse=True)
        look: dict[str, Any] = {"color": colour, "linestyle": dashes}
        by_age.plot(ages, np.bincount(place, own["f"]) / np.bincount(place), label=style.shortened(gear, 26), **look)
        curve = split(curves, "gear")[gear]
        today = split(maxima, "gear")[gear]["effort_today"][0]
        if today:
            alone.plot(curve["effort"] / today, curve["catch"], **look)
    style.title(by_age, "F at today's effort")
    style.title(alone, "Each gear on its own")
    by_age.set_xlabel("Age (years)")
    style.from_zero(by_age, "F (per year)")
    style.from_zero(alone, "Equilibrium catch", TONNES)
    style.x_from_zero(alone, "Multiple of its effort today")
    figure.legend(*by_age.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def scenarios(catches: Table) -> Figure:
    """One small graph a scenario, each against the base, since many lines in one could not be told apart."""
    runs = split(catches, "scenario")
    base = runs.pop(next(iter(runs)))
    figure, all_axes = style.panels(len(runs), columns=3, height=1.9 if len(runs) > 3 else 2.4)
    changed = np.any([own["catch"] != base["catch"] for own in runs.values()], axis=0)
    shown = base["year"] >= base["year"][changed.argmax()] - 3
    top = max(own["catch"][shown].max() for own in (base, *runs.values()))
    for axes, (name, own) in zip(all_axes, runs.items(), strict=True):
        axes.plot(base["year"][shown], base["catch"][shown], color=INK, linewidth=1, label="Base")
        axes.plot(own["year"][shown], own["catch"][shown], color=BLUE, label="Scenario")
        axes.plot(
            own["year"][shown],
            own["equilibrium_catch"][shown],
            "--",
            color=ORANGE,
            linewidth=1.1,
            label="Its equilibrium",
        )
        style.title(axes, style.shortened(name.replace("_", " "), 26))
        style.by_year(axes, 4)
        style.from_zero(axes, "Catch", TONNES)
        axes.set_ylim(0, 1.15 * top or 1)
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def fecundity(table: Table) -> Figure:
    indices = split(table, "measure")
    figure, all_axes = style.panels(len(indices), height=3.0)
    for axes, (index, runs) in zip(all_axes, indices.items(), strict=True):
        looks = [(INK, "-"), *style.RUNS]
        for (name, own), (colour, dashes) in zip(split(runs, "scenario").items(), looks, strict=False):
            label = style.shortened(name.replace("_", " "), 24)
            layer = 3 if colour == INK else 2
            axes.plot(
                own["year"], own["relative"], color=colour, linestyle=dashes, linewidth=1.1, label=label, zorder=layer
            )
        style.title(axes, style.shortened(index.replace("_", " "), 30))
        style.by_year(axes)
        style.from_zero(axes, "Share of the unfished stock's (%)")
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def ranking(table: Table) -> Figure:
    figure, (axes,) = style.panels(1, height=0.9 + 0.27 * len(table["parameter"]))
    places = np.arange(len(table["parameter"]))
    axes.barh(places - 0.2, table["equilibrium_catch"], 0.4, color=BLUE, label="Equilibrium catch")
    if np.isfinite(table["fecundity"]).any():
        axes.barh(places + 0.2, table["fecundity"], 0.4, color=ORANGE, label="Fecundity, relative to unfished")
    axes.set_yticks(places, [style.shortened(name, 40) for name in table["parameter"]])
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.invert_yaxis()
    axes.grid(False)
    axes.set_xlabel("Change (%)")
    figure.legend(loc="outside upper center", ncols=2)
    return figure
