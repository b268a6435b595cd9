"""The closed loop by year, and its trade-offs."""

from collections.abc import Iterable
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.result import file_of
from yearclass.analysis.risk.closed_loop.results import ClosedLoopTables
from yearclass.analysis.risk.results import ACCEPTED_RISK
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.pages.closed_loop.loop import Loop, scenario_name
from yearclass.report.style import BLUE, GREY, INK, SKY
from yearclass.settings.closed_loop import BASE, CLOSED

_PAST_YEARS = 25
_POINTS = {"ssb": ("blim", "msy_btrigger"), "fbar": ("fmsy",)}
_MARKERS = "osD^v"
_LONGEST_NAME = 28
_TRAJECTORIES = file_of(ClosedLoopTables, "trajectories")
_COURSE_FILES = (_TRAJECTORIES, file_of(ClosedLoopTables, "examples"))


@shows(*_COURSE_FILES)
def course(loop: Loop) -> Figure:
    return _course(loop, loop.facts.rule)


@shows(*_COURSE_FILES)
def best_course(loop: Loop) -> Figure:
    assert loop.facts.best_rule is not None
    return _course(loop, loop.facts.best_rule)


def _course(loop: Loop, rule: str) -> Figure:
    view, examples = loop.view, loop.tables.examples
    past = view.recent(view.results.assessment.summary, _PAST_YEARS)
    titles = ("Spawning-stock biomass", f"Fishing mortality, {view.fbar_ages}", "Catch", "Recruitment")
    figure, panels = style.panels(4, height=2.4)
    quantities = (style.SSB, style.FBAR, style.CATCH, style.RECRUITS)
    for axes, (column, label, units), title in zip(panels, quantities, titles, strict=True):
        future = _percentiles(loop, BASE, rule, column)
        marks.lead_in(axes, past, column, future["year"].iloc[0], future["p50"].iloc[0], linewidth=1.2)
        _fan(axes, future)
        marks.reference_lines(axes, view.results.risk.points, *_POINTS.get(column, ()))
        style.from_zero(axes, label, units)  # before the replicates, one of which could flatten all the rest
        for number, replicate in examples[examples["rule"] == rule].groupby("replicate"):
            name = "Single replicates" if number == 1 else None
            axes.plot(replicate["year"], replicate[column], color=INK, linewidth=0.5, alpha=0.6, label=name)
        style.title(axes, title)
        style.by_year(axes)
    handles, labels = panels[0].get_legend_handles_labels()
    labels = [f"{label}, and Fmsy" if label == "MSY Btrigger" else label for label in labels]
    figure.legend(handles, labels, loc="outside upper center", ncols=6, columnspacing=1.2)
    return figure


@shows(_TRAJECTORIES)
def assessment_error(loop: Loop) -> Figure:
    """One panel for each true stock on which the rule was assessed."""
    errors = {name: _percentiles(loop, name, error_rule(loop), "ssb_error") for name in loop.assessed_scenarios}
    errors = {name: error for name, error in errors.items() if not error.empty}
    figure, panels = style.panels(
        len(errors), columns=2 if len(errors) < 5 else 3, height=2.4 if len(errors) < 3 else 1.7
    )
    bottom = min(0.8, *(0.95 * error["p05"].min() for error in errors.values()))
    top = max(1.2, *(1.05 * error["p95"].max() for error in errors.values()))
    for axes, (name, error) in zip(panels, errors.items(), strict=True):
        _fan(axes, error)
        axes.axhline(1, color=INK, linestyle=":", linewidth=0.9, label="No error")
        axes.set(ylim=(bottom, top), ylabel="Estimated / true")
        style.title(axes, style.shortened(scenario_name(name), _LONGEST_NAME))
        style.by_year(axes)
    style.legend_above(figure, panels[0], 4)
    return figure


def error_rule(loop: Loop) -> str:
    """The one whose assessments are drawn."""
    return loop.stressed_rule if loop.stressed_rule in loop.assessed_rules else loop.assessed_rules[0]


def _percentiles(loop: Loop, scenario: str, rule: str, quantity: str) -> pd.DataFrame:
    rows = loop.tables.trajectories
    return rows[(rows["scenario"] == scenario) & (rows["rule"] == rule) & (rows["quantity"] == quantity)]


def _fan(axes: Axes, rows: pd.DataFrame) -> None:
    years = rows["year"].to_numpy(float)
    if len(rows) == 1:  # a band needs some width
        rows, years = pd.concat([rows, rows]), years + np.array([-0.3, 0.3])
        axes.set_xlim(years[0] - 1, years[1] + 1)
    axes.fill_between(years, rows["p05"], rows["p95"], color=SKY, alpha=0.7, linewidth=0, label="5 to 95%")
    axes.fill_between(years, rows["p25"], rows["p75"], color=BLUE, alpha=0.35, linewidth=0, label="25 to 75%")
    axes.plot(years, rows["p50"], color=BLUE, label="Median")


@shows(file_of(ClosedLoopTables, "yearly_risk"))
def yearly_risk(loop: Loop) -> Figure:
    risks = loop.tables.yearly_risk
    by_rule = {rule: risks[(risks["scenario"] == BASE) & (risks["rule"] == rule)] for rule in loop.rules}
    return _risk_by_year(loop, by_rule, banded=loop.facts.rule, grey=CLOSED)


@shows(file_of(ClosedLoopTables, "yearly_risk"))
def scenario_risk(loop: Loop) -> Figure:
    risks = loop.tables.yearly_risk[loop.tables.yearly_risk["rule"] == loop.stressed_rule]
    by_stock = {scenario_name(name): risks[risks["scenario"] == name] for name in loop.scenarios}
    return _risk_by_year(loop, by_stock, banded=scenario_name(BASE))


def _risk_by_year(loop: Loop, risks: dict[str, pd.DataFrame], banded: str, grey: str | None = None) -> Figure:
    figure, (axes,) = style.panels(1, height=2.9)
    lines: list[Artist] = []
    for (name, risk), (colour, dashes) in zip(risks.items(), style.RUNS, strict=False):
        ink, line = (GREY, "-") if name == grey else (colour, dashes)
        order = 4 if name == banded else 2 if name == grey else 3
        percentages = 100 * risk["probability_below_blim"]
        lines += axes.plot(risk["year"], percentages, line, color=ink, clip_on=False, zorder=order)
        if name == banded:
            axes.fill_between(risk["year"], 100 * risk["low"], 100 * risk["high"], color=colour, alpha=0.15, lw=0)
    first, last = loop.facts.periods[loop.facts.period]
    axes.axvspan(first - 0.5, last + 0.5, color="#F0F3F5", zorder=0)
    lines.append(axes.axhline(100 * ACCEPTED_RISK, color=INK, linestyle=":", linewidth=1.1))
    axes.set_ylim(0, min(1.15 * max(axes.dataLim.y1, 100 * ACCEPTED_RISK), 100))
    axes.set(xlim=(loop.facts.interim_year, last + 0.5), ylabel="Risk of SSB below Blim (%)")
    style.by_year(axes)
    _key(figure, lines, [*risks, "The limit of 5%"])
    return figure


@shows(file_of(ClosedLoopTables, "performance"), file_of(ClosedLoopTables, "details"))
def trade_offs(loop: Loop) -> Figure:
    """Without the closed fishery, whose catch of 0 would crowd the others together."""
    figure, (risk, change) = style.panels(2, height=2.9)
    rows = loop.judged[loop.judged["rule"] != CLOSED]
    scale, unit = style.handiest(rows["catch"].max(), style.TONNES)
    points: list[Artist] = []
    for (_, row), colour, marker in zip(rows.iterrows(), cycle(style.COLOURS), cycle(_MARKERS)):
        fill = colour if row["precautionary"] else "white"
        catch = row["catch"] / scale
        risk.hlines(catch, 100 * row["prob3_low"], 100 * row["prob3_high"], color=colour, linewidth=0.8)
        points += risk.plot(100 * row["prob3"], catch, marker, color=colour, markerfacecolor=fill, clip_on=False)
        change.plot(100 * row["change"], catch, marker, color=colour, markerfacecolor=fill, clip_on=False)
    points.append(risk.axvline(100 * ACCEPTED_RISK, color=INK, linestyle=":", linewidth=1.1))

    lowest, highest = rows["catch"].min() / scale, rows["catch"].max() / scale
    margin = 0.05 * highest or 1.0  # so that a trifling difference does not fill the panel
    for axes, label in ((risk, "Prob3 (%)"), (change, "Change in catch between years (%)")):
        axes.set(xlim=(0, 1.1 * max(axes.dataLim.x1, 100 * ACCEPTED_RISK)), xlabel=label)
        axes.set_ylim(max(lowest - margin, 0), highest + margin)
    risk.set_ylabel(f"Median catch ({unit})")
    _key(figure, points, [*rows["rule"], "The limit of 5%"])
    return figure


def _key(figure: Figure, handles: list[Artist], names: Iterable[str]) -> None:
    figure.legend(handles, [style.shortened(name, _LONGEST_NAME) for name in names], loc="outside right upper")
