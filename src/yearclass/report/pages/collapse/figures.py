"""Figures of a trial of collapse."""

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.result import as_array, file_of
from yearclass.analysis.risk.results import CollapseTables, CurveFitTables
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.pages.collapse.trial import METHODS, Trial
from yearclass.report.style import BLUE, INK, RED, Quantity
from yearclass.wording import percent

_HORIZON_LINES = style.RUNS[::7] + style.RUNS[3:]  # the first three differ in both colour and dashes
_SHOWN_RISKS = (0.05, 0.35, 0.8)
_FEWEST_SURVIVORS = 50
_FEWEST_BINS = 4
_RUNS = {
    "deterministic": ("Without noise", INK, ":"),
    "surviving": ("Surviving", BLUE, "-"),
    "collapsing": ("Collapsing", RED, "--"),
}


@shows(file_of(CurveFitTables, "curves"))
def curve_fits(trial: Trial) -> Figure:
    assert trial.curve_fits is not None
    pairs, fits = trial.curve_fits.pairs, trial.curve_fits.fits
    used = fits.loc[fits["status"] == "used", "method"].iloc[0]
    figure, (axes,) = style.panels(1, columns=1, height=3.0)
    axes.plot(pairs["ssb"], pairs["recruits"], "o", color=INK, markersize=3, label="Pairs")
    for method, curve in trial.curve_fits.curves.groupby("method", sort=False):
        colour, dashes = (BLUE, "-") if method == used else (RED, "--")
        axes.plot(curve["ssb"], curve["recruits"], color=colour, linestyle=dashes, label=METHODS[str(method)])
        if method != used:
            axes.lines[-1].set_zorder(3)  # the two may be the same
        else:
            axes.fill_between(curve["ssb"], curve["low"], curve["high"], color=colour, alpha=0.15, linewidth=0)
    style.from_zero(axes, "Recruits", trial.fish_units)
    style.x_from_zero(axes, "SSB", trial.weight_units)
    style.legend(axes)
    return figure


@shows(file_of(CollapseTables, "collapse"))
def collapse(trial: Trial) -> Figure:
    cases = trial.tables.collapse.groupby("case", sort=False)
    critical_efforts = trial.tables.critical.drop_duplicates("case")["critical_effort"]
    figure, panels = style.panels(len(cases), columns=3, height=2.6 if len(cases) <= 3 else 2.1)
    key: dict[str, Artist] = {}
    for axes, (case, chances), critical in zip(panels, cases, critical_efforts, strict=True):
        horizons = chances.groupby("years", sort=False)
        for (years, by_effort), (colour, dashes) in zip(horizons, _HORIZON_LINES, strict=False):
            key[f"After {years!s} years"] = _risk_line(axes, by_effort, colour, dashes)
        if np.isfinite(critical):
            key["Critical effort without noise"] = axes.axvline(critical, color=INK, linestyle=":", linewidth=1.1)
        style.title(axes, style.readable(case, 26))
        axes.set(ylim=(0, 100), xlabel=trial.effort_label, ylabel="Collapsed (%)")
    figure.legend(key.values(), key, loc="outside upper center", ncols=3)
    return figure


def _risk_line(axes: Axes, chances: pd.DataFrame, colour: str, dashes: str) -> Artist:
    efforts = chances["effort"]
    axes.fill_between(efforts, 100 * chances["low"], 100 * chances["high"], color=colour, alpha=0.25, linewidth=0)
    (line,) = axes.plot(efforts, 100 * chances["probability"], color=colour, linestyle=dashes, linewidth=1.2)
    line.set(marker="o", markersize=2, clip_on=False)
    return line


@shows(file_of(CollapseTables, "histograms"))
def survivors(trial: Trial) -> Figure:
    """At the efforts whose last probability of collapse is nearest to 5, 35 and 80 %."""
    nearest = [(trial.final_risk - risk).abs().argmin() for risk in _SHOWN_RISKS]
    efforts = np.unique(trial.final_risk.index[np.array(nearest)])
    histograms, counts = trial.of_first_case(trial.tables.histograms), trial.of_first_case(trial.tables.survivors)
    surviving = histograms[histograms["ssb_from"] > 0]
    figure, panels = style.panels(len(efforts), columns=3, height=2.8)
    for axes, effort in zip(panels, efforts, strict=True):
        bins, left = surviving[surviving["effort"] == effort], counts[counts["effort"] == effort]
        highest_ssb = _histograms(axes, bins, left, trial.collapsed_ssb)
        if axes.patches:
            axes.legend(loc="upper right", handlelength=1.2)
        style.title(axes, f"Effort {effort:g}")
        style.from_zero(axes, "Share of survivors (%)")
        style.x_from_zero(axes, "SSB", trial.weight_units)
        axes.set(xlim=(0, highest_ssb), ylim=(0, 1.25 * axes.get_ylim()[1]))
    return figure


def _histograms(axes: Axes, bins: pd.DataFrame, counts: pd.DataFrame, collapsed_ssb: float) -> float:
    """One for each date that has enough survivors. Returns an SSB that holds 99% of each."""
    widths = bins["ssb_to"] - bins["ssb_from"]
    width = next(filter(np.isfinite, widths), collapsed_ssb)
    shown_bins = _FEWEST_BINS
    for years, count, (colour, dashes) in zip(counts["years"], counts["observations"], style.RUNS, strict=False):
        if count < _FEWEST_SURVIVORS:
            continue
        filled = bins[bins["years"] == years]
        places = np.rint((as_array(filled["ssb_from"]) - collapsed_ssb) / width).astype(int)
        shares = np.bincount(places, as_array(filled["share"]))
        edges = collapsed_ssb + width * np.arange(len(shares) + 1)
        label = f"{years} years, {percent(shares.sum())}%"
        axes.stairs(100 * shares / shares.sum(), edges, color=colour, linestyle=dashes, linewidth=1.1, label=label)
        shown_bins = max(shown_bins, int((shares.cumsum() < 0.99 * shares.sum()).sum()) + 1)
    return collapsed_ssb + shown_bins * width


@shows(file_of(CollapseTables, "runs"))
def runs(trial: Trial) -> Figure:
    quantities = (
        Quantity("effort", trial.effort_label),
        Quantity("ssb", "SSB", trial.weight_units),
        Quantity("recruits", "Recruits", trial.fish_units),
        Quantity("catch", "Catch", trial.weight_units),
        Quantity("catch_rate", "Catch / effort", trial.weight_units),
    )
    typical_runs = trial.of_first_case(trial.tables.runs).groupby("run", sort=False)
    figure, panels = style.panels(len(quantities), columns=3, height=2.1)
    for axes, (column, label, units) in zip(panels, quantities, strict=True):
        for fate, run in typical_runs:
            name, colour, dashes = _RUNS[str(fate)]
            axes.plot(run["year"], run[column], color=colour, linestyle=dashes, linewidth=1.1, label=name)
        style.by_year(axes, 5)
        style.from_zero(axes, label, units)
        axes.set_xlabel("Years of full effort")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="center", bbox_to_anchor=(0.85, 0.27))
    return figure
