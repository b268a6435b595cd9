"""Figures of the gear simulator."""

from itertools import islice

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.outlook.fleets.result import GearTables
from yearclass.analysis.result import as_array, file_of
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.pages.gears.trial import GearTrial
from yearclass.report.style import BLUE, INK, ORANGE, TONNES
from yearclass.settings.fleets import BASE

_MOST_GEARS = 9
_YEARS_BEFORE_CHANGE = 3


def _first_gears(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {str(gear): part for gear, part in islice(rows.groupby("gear", sort=False), _MOST_GEARS)}


@shows(file_of(GearTables, "catch"), file_of(GearTables, "groups"))
def gear_history(trial: GearTrial) -> Figure:
    gears = _first_gears(trial.tables.catch)
    if len(gears) > 1:
        as_for_a_gear = {"catch": "simulated", "equilibrium_catch": "equilibrium"}
        gears[trial.group] = trial.past_catches.rename(columns=as_for_a_gear)
    figure, panels = style.panels(len(gears), columns=3, height=2.2)
    for axes, (gear, catches) in zip(panels, gears.items(), strict=True):
        years = catches["year"]
        axes.plot(years, catches["observed"], "o", color=INK, markersize=3, label="Observed")
        axes.plot(years, catches["simulated"], color=BLUE, label="Simulated")
        axes.plot(years, catches["equilibrium"], "--", color=ORANGE, label="Equilibrium for that year's effort")
        style.title(axes, style.shortened(gear, 26))
        style.by_year(axes, 4)
        style.from_zero(axes, "Catch", TONNES)
    style.legend_above(figure, panels[0], 3)
    return figure


@shows(file_of(GearTables, "catchability"), file_of(GearTables, "alone"))
def gear_patterns(trial: GearTrial) -> Figure:
    gears, curves = _first_gears(trial.tables.catchability), _first_gears(trial.tables.alone)
    efforts_today = trial.tables.maxima.set_index("gear")["effort_today"]
    figure, (by_age, alone) = style.panels(2, height=3.0)
    for (gear, by_season), (colour, dashes) in zip(gears.items(), style.RUNS, strict=False):
        mean_f = by_season.groupby("age")["f"].mean()
        by_age.plot(mean_f.index, mean_f, color=colour, linestyle=dashes, label=style.shortened(gear, 26))
        if efforts_today[gear]:
            curve = curves[gear]
            alone.plot(curve["effort"] / efforts_today[gear], curve["catch"], color=colour, linestyle=dashes)
    style.title(by_age, "F at today's effort")
    style.title(alone, "Each gear on its own")
    by_age.set_xlabel("Age (years)")
    style.from_zero(by_age, "F (per year)")
    style.from_zero(alone, "Equilibrium catch", TONNES)
    style.x_from_zero(alone, "Multiple of its effort today")
    style.legend_above(figure, by_age, 3)
    return figure


@shows(file_of(GearTables, "groups"))
def gear_scenarios(trial: GearTrial) -> Figure:
    """One small graph a scenario, each against the base, since many lines in one could not be told apart."""
    measure = trial.measure
    shown = trial.catches[trial.catches["year"] >= _first_change(trial.catches, measure) - _YEARS_BEFORE_CHANGE]
    (_, base), *scenarios = shown.groupby("scenario", sort=False)
    figure, panels = style.panels(len(scenarios), columns=3, height=1.9 if len(scenarios) > 3 else 2.4)
    for axes, (name, run) in zip(panels, scenarios, strict=True):
        axes.plot(base["year"], base[measure], color=INK, linewidth=1, label="Base")
        axes.plot(run["year"], run[measure], color=BLUE, label="Scenario")
        axes.plot(
            run["year"], run[f"equilibrium_{measure}"], "--", color=ORANGE, linewidth=1.1, label="Its equilibrium"
        )
        style.title(axes, style.readable(name, 26))
        style.by_year(axes, 4)
        style.from_zero(axes, measure.capitalize(), TONNES)
        axes.set_ylim(0, 1.15 * shown[measure].max() or 1)
    style.legend_above(figure, panels[0], 3)
    return figure


def _first_change(catches: pd.DataFrame, measure: str) -> int:
    """The first year in which the scenarios' catches differ, or else the first of all."""
    differ = catches.groupby("year")[measure].nunique() > 1
    return differ.index[int(differ.argmax())]


@shows(file_of(GearTables, "scenarios"))
def gear_catchability(trial: GearTrial) -> Figure:
    """One graph for each gear whose catchability changes, with the base and the scenarios that change any."""
    runs = trial.tables.scenarios
    changed = runs[(runs["catchability_factor"] - 1).abs() > 1e-9]
    shown = {BASE, *changed["scenario"]}
    gears = _first_gears(runs if changed.empty else runs[runs["gear"].isin(changed["gear"])])
    figure, panels = style.panels(len(gears), height=2.8)
    for axes, (gear, rows) in zip(panels, gears.items(), strict=True):
        for name, (colour, dashes) in zip(runs["scenario"].unique(), [(INK, "-"), *style.RUNS], strict=False):
            if name not in shown:
                continue
            run, label = rows[rows["scenario"] == name], style.readable(name, 24)
            axes.plot(run["year"], run["catchability_factor"], color=colour, linestyle=dashes, label=label)
        style.title(axes, style.shortened(gear, 26))
        style.by_year(axes)
        axes.set_ylabel("Factor on catchability")
    style.legend_below(figure, panels[0], 4)
    return figure


@shows(file_of(GearTables, "fecundity"))
def gear_fecundity(trial: GearTrial) -> Figure:
    measures = trial.tables.fecundity.groupby("measure", sort=False)
    figure, panels = style.panels(len(measures), height=3.0)
    for axes, (measure, runs) in zip(panels, measures, strict=True):
        scenarios = runs.groupby("scenario", sort=False)
        for (name, run), (colour, dashes) in zip(scenarios, [(INK, "-"), *style.RUNS], strict=False):
            label = style.readable(name, 24)
            axes.plot(run["year"], run["relative"], color=colour, linestyle=dashes, linewidth=1.1, label=label)
        axes.lines[0].set_zorder(3)  # the base, over the others
        style.title(axes, style.readable(measure, 30))
        style.by_year(axes)
        style.from_zero(axes, "Share of the unfished stock's (%)")
    style.legend_below(figure, panels[0], 4)
    return figure


@shows(file_of(GearTables, "ranking"))
def gear_ranking(trial: GearTrial) -> Figure:
    changes = trial.tables.ranking
    places = np.arange(len(changes))
    figure, (axes,) = style.panels(1, height=0.9 + 0.27 * len(changes))
    axes.barh(places - 0.2, as_array(changes["equilibrium_catch"]), 0.4, color=BLUE, label="Equilibrium catch")
    if changes["fecundity"].notna().any():
        label = "Fecundity, relative to unfished"
        axes.barh(places + 0.2, as_array(changes["fecundity"]), 0.4, color=ORANGE, label=label)
    axes.set_yticks(places, [style.shortened(name, 40) for name in changes["parameter"]])
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.invert_yaxis()
    axes.grid(False)
    axes.set_xlabel("Change (%)")
    style.legend_above(figure, axes, 2)
    return figure
