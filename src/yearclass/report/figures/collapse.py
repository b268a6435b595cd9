"""Figures of a trial of collapse."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from yearclass.legacy.store import Table, select, split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, INK, RED
from yearclass.wording import percent

_FEWEST_SURVIVORS = 50
_RUNS = {
    "deterministic": ("Without noise", INK, ":"),
    "surviving": ("Surviving", BLUE, "-"),
    "collapsing": ("Collapsing", RED, "--"),
}


@dataclass(frozen=True)
class Units:
    effort: str
    weight: tuple[str, ...] = ()
    fish: tuple[str, ...] = ()


def probabilities(cases: dict[str, Table], critical: dict[str, Table], units: Units) -> Figure:
    figure, all_axes = style.panels(len(cases), columns=3, height=2.6 if len(cases) <= 3 else 2.1)
    keys = {}
    for axes, (name, table) in zip(all_axes, cases.items(), strict=True):
        for (years, own), (colour, dashes) in zip(
            split(table, "years").items(), style.RUNS[::7] + style.RUNS[3:], strict=False
        ):
            axes.fill_between(own["effort"], 100 * own["low"], 100 * own["high"], color=colour, alpha=0.25, linewidth=0)
            (keys[f"After {years} years"],) = axes.plot(
                own["effort"],
                100 * own["probability"],
                color=colour,
                linestyle=dashes,
                linewidth=1.2,
                marker="o",
                markersize=2,
                clip_on=False,
            )
        if np.isfinite(effort := critical[name]["critical_effort"][0]):
            keys["Critical effort without noise"] = axes.axvline(effort, color=INK, linestyle=":", linewidth=1.1)
        style.title(axes, style.shortened(name.replace("_", " "), 26))
        axes.set(ylim=(0, 100), xlabel=units.effort, ylabel="Collapsed (%)")
    figure.legend(keys.values(), keys, loc="outside upper center", ncols=3)
    return figure


def survivors(collapses: Table, histograms: Table, counts: Table, collapsed: float, units: Units) -> Figure:
    """At the efforts whose last probability of collapse is nearest to 5, 35 and 80 %."""
    last = select(collapses, collapses["years"] == collapses["years"].max())
    efforts = np.unique(last["effort"][np.abs(last["probability"] - np.array([[0.05], [0.35], [0.8]])).argmin(axis=1)])
    figure, all_axes = style.panels(len(efforts), columns=3, height=2.8)
    for axes, effort in zip(all_axes, efforts, strict=True):
        own = select(histograms, (histograms["effort"] == effort) & (histograms["ssb_from"] > 0))
        left = select(counts, counts["effort"] == effort)
        width = next(filter(np.isfinite, own["ssb_to"] - own["ssb_from"]), collapsed)
        widest = 4
        for years, number, (colour, dashes) in zip(left["years"], left["observations"], style.RUNS, strict=False):
            if number < _FEWEST_SURVIVORS:
                continue
            then = select(own, own["years"] == years)
            shares = np.bincount(np.rint((then["ssb_from"] - collapsed) / width).astype(int), then["share"])
            widest = max(widest, int((shares.cumsum() < 0.99 * shares.sum()).sum()) + 1)
            edges = collapsed + width * np.arange(len(shares) + 1)
            label = f"{years} years, {percent(shares.sum())}%"
            axes.stairs(100 * shares / shares.sum(), edges, color=colour, linestyle=dashes, linewidth=1.1, label=label)
        if axes.patches:
            axes.legend(loc="upper right", handlelength=1.2)
        style.title(axes, f"Effort {effort:g}")
        style.from_zero(axes, "Share of survivors (%)")
        style.x_from_zero(axes, "SSB", units.weight)
        axes.set(xlim=(0, collapsed + widest * width), ylim=(0, 1.25 * axes.get_ylim()[1]))
    return figure


def typical_runs(runs: Table, units: Units) -> Figure:
    quantities = {
        "effort": (units.effort, ()),
        "ssb": ("SSB", units.weight),
        "recruits": ("Recruits", units.fish),
        "catch": ("Catch", units.weight),
        "catch_rate": ("Catch / effort", units.weight),
    }
    figure, all_axes = style.panels(len(quantities), columns=3, height=2.1)
    for axes, (column, (label, unit)) in zip(all_axes, quantities.items(), strict=True):
        for run, own in split(runs, "run").items():
            words, colour, dashes = _RUNS[run]
            axes.plot(own["year"], own[column], color=colour, linestyle=dashes, linewidth=1.1, label=words)
        style.by_year(axes, 5)
        style.from_zero(axes, label, unit)
        axes.set_xlabel("Years of full effort")
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="center", bbox_to_anchor=(0.85, 0.27))
    return figure
