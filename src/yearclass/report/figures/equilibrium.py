"""Figures of the equilibrium."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.labels import YIELD_MODELS
from yearclass.legacy.store import Table, select, split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, GREEN, INK, ORANGE
from yearclass.report.view import StockView
from yearclass.wording import rounded

_SHOWN = 3.0  # multiplier, unless a marked point lies beyond


@style.shows("equilibrium/curve.csv")
def per_recruit(view: StockView) -> Figure:
    curve = _shown(view, view.results.table("equilibrium/curve.csv"))
    has_eggs = bool(np.isfinite(curve["eggs_per_recruit"]).any())
    figure, (yields, rates, biomass, last) = style.panels(4, height=2.5)
    x = curve["multiplier"]
    yields.plot(x, curve["ypr_landings"], color=BLUE, label="Landings")
    if view.has_discards:
        yields.plot(x, curve["ypr_catch"], color=GREEN, linestyle="-.", label="Catch")
    rates.plot(x, curve["yield_per_effort"], color=BLUE)
    for name, label, colour, dashes in (
        ("tsb", "Total", GREEN, "-."),
        ("exploited", "Exploited", ORANGE, "--"),
        ("ssb", "Spawning", BLUE, "-"),
    ):
        biomass.plot(x, curve[f"{name}_per_recruit"], color=colour, linestyle=dashes, label=label)
    last.plot(x, curve["eggs_per_recruit"] if has_eggs else 100 * curve["spr"], color=BLUE)
    for axes, heading, unit in (
        (yields, "Yield", "kg per recruit"),
        (rates, f"{view.basis.capitalize()} per unit of effort", "kg per recruit and multiplier"),
        (biomass, "Biomass", "kg per recruit"),
        (last, *(("Eggs", "Eggs per recruit") if has_eggs else ("Spawning biomass", "% of unfished"))),
    ):
        if axes in (yields, biomass):
            style.legend(axes)
        style.title(axes, heading)
        style.from_zero(axes, unit)
        _by_multiplier(axes, view)
    figure.legend(*rates.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


@style.shows("equilibrium/models.csv")
def models(view: StockView) -> Figure:
    figure, (axes,) = style.panels(1, height=3.0)
    table = _shown(view, view.results.table("equilibrium/models.csv"))
    for (model, own), (colour, _), dashes in zip(
        split(table, "model").items(), style.RUNS, ("-", "--", ":", "-."), strict=False
    ):
        axes.plot(own["multiplier"], own["yield"], color=colour, linestyle=dashes, label=YIELD_MODELS[model])
    style.legend(axes)
    style.from_zero(axes, "Catch per recruit (kg)")
    _by_multiplier(axes, view, points=False)
    return figure


@style.shows("equilibrium/components.csv")
def components(view: StockView) -> Figure:
    *parts, combined = split(_shown(view, view.results.table("equilibrium/components.csv")), "component").values()
    figure, both = style.panels(2, height=2.9)
    for axes, column, label in zip(both, ("yield", "ssb"), (view.basis.capitalize(), "SSB"), strict=True):
        axes.plot(combined["multiplier"], combined[column], color=INK, label="Combined")
        for own, (colour, _) in zip(parts, style.RUNS, strict=False):
            axes.plot(
                own["multiplier"], own[column], color=colour, linestyle="--", linewidth=1.2, label=own["component"][0]
            )
        style.from_zero(axes, f"{label} per recruit (kg)")
        _by_multiplier(axes, view, points=False)
    lines = both[0].lines
    figure.legend(
        lines, [style.shortened(str(line.get_label())) for line in lines], loc="outside upper center", ncols=4
    )
    return figure


@style.shows("equilibrium/first_capture.csv")
def first_capture(view: StockView) -> Figure:
    table = view.results.table("equilibrium/first_capture.csv")
    today = view.equilibrium["first_capture"]
    return _isopleths(view, table, "first_capture", "Age at first capture", today, "Catch")


@style.shows("equilibrium/mesh.csv")
def mesh(view: StockView) -> Figure:
    table = view.results.table("equilibrium/mesh.csv")
    today = view.equilibrium["mesh"]["size"]
    return _isopleths(view, table, "mesh", "Mesh size (mm)", today, view.basis.capitalize())


def _isopleths(view: StockView, table: Table, column: str, label: str, today: float, basis: str) -> Figure:
    figure, both = style.panels(2, height=3.2)
    for axes, value, heading in zip(both, ("yield", "ssb"), (basis, "SSB"), strict=True):
        style.isopleths(axes, table["multiplier"], table[column], table[value], (1, today))
        style.title(axes, f"{heading} per recruit (kg)")
        axes.set(xlabel=_multiplier_label(view), ylabel=label)
    return figure


@style.shows("equilibrium/gears.csv")
def two_gears(view: StockView) -> Figure:
    table = view.results.table("equilibrium/gears.csv")
    first, second = view.equilibrium["gears"]
    figure, all_axes = style.panels(6, height=2.8)
    basis = view.basis.capitalize()
    headings = {"yield": f"{basis}, all gears", "ssb": "SSB"}
    for name, words in (("yield", basis), ("yield_per_effort", f"{basis} per effort")):
        headings |= {f"first_{name}": f"{words}, {first}", f"second_{name}": f"{words}, {second}"}
    for axes, (column, heading) in zip(all_axes, headings.items(), strict=True):
        style.isopleths(axes, table["first_multiplier"], table["second_multiplier"], table[column], (1, 1))
        style.title(axes, heading)
        axes.set(
            xlabel=f"Multiplier of {style.shortened(first, 30)}", ylabel=f"Multiplier of {style.shortened(second, 25)}"
        )
    return figure


def _shown(view: StockView, curve: Table) -> Table:
    marked = max(view.per_recruit.get(name, 0) for name in ("f0.1", "fmax", "current"))
    return select(curve, curve["fbar"] <= max(_SHOWN * view.equilibrium["recent_fbar"], 1.2 * marked, 0.2))


def _multiplier_label(view: StockView) -> str:
    return f"Multiplier (1 is F = {rounded(view.equilibrium['recent_fbar'])})"


def _by_multiplier(axes: Axes, view: StockView, *, points: bool = True) -> None:
    marks = {name: value / view.equilibrium["recent_fbar"] for name, value in view.per_recruit.items()}
    style.reference_lines(axes, marks, *("f0.1", "fmax") * points, vertical=True)
    axes.axvline(marks["current"], color=INK, linestyle=":", linewidth=1.1, label=f"F in {view.stock.years[-1]}")
    if axes.get_legend():
        for line in axes.lines[-1 - sum(name in marks for name in ("f0.1", "fmax")) * points :]:
            line.set_ydata([0, 0.86])  # clear of the legend
    axes.set_xlim(left=0)
    axes.set_xlabel(_multiplier_label(view))
