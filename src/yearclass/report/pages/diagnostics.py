"""The page of the diagnostics and the bootstrap."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.assessment.results import Assessment, Diagnostics
from yearclass.analysis.result import as_array, file_of
from yearclass.inputs.fleets.follows import in_words
from yearclass.labels import MEASURES
from yearclass.messages import Message
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREY, INK, ORANGE
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, decimals, rounded, signed, whole


def mohn_rho(view: StockView) -> dict[str, float]:
    """By quantity."""
    rho = view.results.diagnostics.mohn_rho
    return dict(zip(rho["quantity"], rho["rho"], strict=True))


def statuses(view: StockView) -> list[str]:
    """How every refit on the page ended."""
    diagnostics = view.results.diagnostics
    runs = [diagnostics.refits]
    if diagnostics.state_space is not None:
        runs += [diagnostics.state_space.jitter, diagnostics.state_space.self_test_runs]
    return pd.concat([fits["status"] for fits in runs]).tolist()


def status_column(fits: pd.DataFrame) -> Column:
    """How each of several refits ended."""
    return text_column("Status (iterations)", map(_status, fits["status"], fits["reason"], fits["iterations"]))


def _status(status: str, reason: str, iterations: int | None) -> str:
    if status == "not_converged":
        return "Did not converge"
    if reason:
        verdict = "Not applicable" if status == "not_applicable" else "No advice"
        return f"{verdict}: {reason.rstrip('.')}"
    if pd.isna(iterations):  # another model's run
        return "Converged"
    return f"Converged ({iterations})" if iterations else "Not fitted"


def p_value(p: float) -> str:
    return "<0.001" if p < 0.001 else decimals(p, 3)


def calibration(view: StockView) -> Markdown:
    series = view.results.assessment.catchability
    stated = {fleet.name: in_words(fleet.follows) for fleet in view.results.stock.fleets if fleet.follows}
    measures = []
    for fleet, measure, age in zip(series["fleet"], series["measure"], series["age"], strict=True):
        if measure.endswith("_of_ages"):
            measures.append(str(stated[fleet]))
        else:
            measures.append(MEASURES[measure] if pd.isna(age) else f"age {age}")
    parameters = "its catchability q"
    columns = [number_column("ln q", series["log_q"], decimals)]
    if series["slope"].notna().any():
        parameters += " or else its slope"
        columns.append(number_column("Slope", series["slope"], rounded))
    return table(
        "catchability",
        f"Calibration of each series: the years that it rests on, {parameters}, the standard error of its log "
        "residuals, and its correlation with the assessment.",
        text_column("Fleet", series["fleet"]),
        text_column("Measures", measures),
        number_column("Years", series["observations"]),
        *columns,
        number_column("s.e.", series["standard_error"], decimals),
        number_column("Correlation", series["correlation"], decimals),
    )


def trends(view: StockView) -> Markdown:
    fleets = view.results.diagnostics.catchability_trends
    return table(
        "trends",
        "Trends in catchability. The test takes years as independent, so it overstates the evidence for a trend.",
        text_column("Fleet", fleets["fleet"]),
        text_column("Years", map("{}-{}".format, fleets["first_year"], fleets["last_year"])),
        number_column("Change (% a year)", fleets["change"], signed),
        number_column("s.e.", fleets["standard_error"], rounded),
        number_column("p", fleets["p_value"], p_value),
    )


def refits(view: StockView, analysis: str, heading: str, caption: str) -> Markdown:
    fits = view.refits(analysis)
    return table(
        analysis.replace("_", "-"),
        caption,
        text_column(heading, fits["case"]),
        number_column("Year", fits["year"], lambda year: ABSENT if pd.isna(year) else str(year)),
        number_column("SSB (t)", fits["ssb"], whole),
        number_column("Change (%)", fits["ssb_change"], signed),
        number_column("F", fits["fbar"], rounded),
        number_column("Change (%)", fits["fbar_change"], signed),
        status_column(fits),
    )


def intervals(view: StockView) -> Markdown:
    estimates, percentiles = view.results.assessment.summary.iloc[-1], view.last_interval
    tail = (100 - view.interval_level) / 2

    def column(heading: str, values: "pd.Series[float]", side: str = "") -> Column:
        cells = whole(values[f"ssb{side}"]), rounded(values[f"fbar{side}"]), whole(values[f"recruitment{side}"])
        return number_column(heading, cells)

    return table(
        "intervals",
        f"Estimates for {view.last_year}, and percentiles of the bootstrap refits.",
        text_column("Quantity", ["SSB (t)", f"Mean F, {view.fbar_ages}", "Recruitment (thousands)"]),
        column("Estimate", estimates),
        column(f"{tail:g}%", percentiles, "_low"),
        column("50%", percentiles, "_median"),
        column(f"{100 - tail:g}%", percentiles, "_high"),
    )


@shows(file_of(Assessment, "residuals"))
def residuals(view: StockView) -> Figure:
    every_fleet = view.results.assessment.residuals
    fleets = every_fleet.groupby("fleet", sort=False)
    figure, panels = style.fleet_panels(len(fleets), height=2.1)
    unit_area = None
    for axes, (fleet, cells) in zip(panels, fleets, strict=True):
        axes.set_xlim(every_fleet["year"].min() - 1, every_fleet["year"].max() + 1)
        style.title(axes, str(fleet))
        if cells["age"].isna().all():
            marks.bars(axes, cells["year"], cells["value"], marks.by_sign(cells["value"]))
            axes.set_ylabel("Log residual")
            style.by_year(axes)
        else:
            years, ages = cells["year"].to_numpy(), cells["age"].to_numpy(dtype=np.int64)
            unit_area = marks.bubbles(axes, years, ages, as_array(cells["value"]))
    if unit_area:
        marks.bubble_key(figure, unit_area)
    return figure


@shows(file_of(Assessment, "residuals"))
def fitted(view: StockView) -> Figure:
    every_fleet, fit = view.results.assessment.residuals, view.results.assessment.fit
    ages = np.unique(every_fleet["age"].dropna().to_numpy(dtype=np.int64))
    colours = marks.age_colours(ages) if ages.size else {}
    fleets = every_fleet.groupby("fleet", sort=False)
    figure, panels = style.fleet_panels(len(fleets), height=2.6)
    for axes, (fleet, cells) in zip(panels, fleets, strict=True):
        years, predicted, observed = (as_array(cells[column]) for column in ("year", "fitted", "observed"))
        for rows in cells.groupby("age", sort=False, dropna=False).indices.values():
            age = cells["age"].iloc[rows[0]]
            colour = BLUE if pd.isna(age) else colours[age]
            axes.plot(years[rows], predicted[rows], color=colour, linewidth=0.9)
            axes.plot(years[rows], observed[rows], "o", color=colour, markersize=2, markeredgewidth=0)
        style.title(axes, str(fleet))
        style.by_year(axes)
        if fit.method == "effort":
            style.from_zero(axes, "Effort")
        else:
            style.logarithmic(axes, "Index")
        _shade_predicted(axes, fit.last_converged_year)
    if ages.size:
        marks.age_key(figure, ages)
    return figure


def _shade_predicted(axes: Axes, last_converged_year: int | None) -> None:
    end = axes.get_xlim()[1]
    if last_converged_year and end > last_converged_year:
        axes.axvspan(last_converged_year + 0.5, end, color=GREY, alpha=0.15, linewidth=0)
        axes.set_xlim(right=end)


@shows(file_of(Diagnostics, "catchability"))
def catchability(view: StockView) -> Figure:
    every_fleet = view.results.diagnostics.catchability
    fleets = every_fleet.groupby("fleet", sort=False)
    figure, panels = style.fleet_panels(len(fleets), height=1.8)
    for axes, (fleet, yearly) in zip(panels, fleets, strict=True):
        axes.axhline(1, color=GREY, linewidth=1)
        axes.plot(yearly["year"], yearly["value"], color=BLUE, marker="o", markersize=2, linewidth=0.9)
        axes.plot(yearly["year"], yearly["trend"], color=ORANGE, linestyle="--")
        axes.set_xlim(every_fleet["year"].min() - 1, every_fleet["year"].max() + 1)
        style.title(axes, str(fleet))
        style.by_year(axes)
        style.from_zero(axes, "Relative q")
    return figure


@shows(file_of(Diagnostics, "retrospective"), file_of(Diagnostics, "mohn_rho"))
def retrospective(view: StockView) -> Figure:
    """It is on the advice sheet too."""
    peels = view.results.diagnostics.retrospective
    peels = peels[peels["peel"] > 0]
    runs = {str(peel["year"].max()): peel for _, peel in peels.groupby("peel", sort=False)}
    figure = beside_assessment(view, runs, Message("Assessment"), years=15 + peels["peel"].max(), mark_ends=True)
    rho = mohn_rho(view)
    for axes, quantity in zip(figure.axes, ("ssb", "fbar", "recruitment"), strict=True):
        title = view.language(Message("rho {rho:signed}", rho=rho[quantity]))
        axes.set_title(title, loc="right", fontweight="normal", fontsize=8)
    return figure


@shows(file_of(Diagnostics, "leave_one_out"))
def leave_one_out(view: StockView) -> Figure:
    fleets = view.results.diagnostics.leave_one_out.groupby("fleet", sort=False)
    return beside_assessment(view, {f"Without {fleet!s}": run for fleet, run in fleets}, "Assessment", years=20)


@shows(file_of(Diagnostics, "methods"))
def methods(view: StockView) -> Figure:
    used = view.results.assessment.fit.method
    every_method = view.results.diagnostics.methods.groupby("method", sort=False)
    runs = {str(method): run for method, run in every_method if method != used}
    return beside_assessment(view, runs, f"{used} (used)", years=30)


def beside_assessment(
    view: StockView, runs: Mapping[str, pd.DataFrame], name: str, years: int, *, mark_ends: bool = False
) -> Figure:
    """The last `years` of the assessment, which the key calls `name`, with its interval and other runs over it."""
    language = view.language
    assessed = view.recent(view.estimates, years)
    bounds = view.recent(view.intervals, years)
    recent_runs = [view.recent(run, years) for run in runs.values()]
    names = [language(name), *runs]
    key_columns = _key_columns(names)
    titles = (Message("SSB"), Message("F, {ages}", ages=view.fbar_ages), Message("Recruitment"))
    figure, panels = style.panels(3, columns=3, height=2.3 + 0.17 * (len(runs) // key_columns + 1))
    for axes, title, (column, label, units) in zip(
        panels, titles, (style.SSB, style.FBAR, style.RECRUITS), strict=True
    ):
        marks.interval(axes, bounds, column)
        axes.plot(assessed["year"], assessed[column], color=INK, zorder=3, linewidth=1.3)
        for run, (colour, dashes) in zip(recent_runs, cycle(style.RUNS), strict=False):
            (line,) = axes.plot(run["year"], run[column], color=colour, linestyle=dashes, linewidth=1)
            if mark_ends:
                line.set(marker="o", markersize=3, markevery=[-1])
        style.title(axes, language(title))
        style.by_year(axes, 4)
        style.from_zero(axes, label, units, language)
    figure.legend(panels[0].lines, list(map(style.shortened, names)), loc="outside lower center", ncols=key_columns)
    return figure


def _key_columns(names: list[str]) -> int:
    longest = max(map(len, names))
    if longest < 12:
        return 7
    return 4 if longest < 24 else 2
