"""The page of the risk: next year, over the medium term, and in the long run."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.assessment.past_intervals import has_failed
from yearclass.analysis.result import file_of
from yearclass.analysis.risk.results import Risk, Simulation, Strategies
from yearclass.labels import POINT_LABELS
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREEN, INK, ORANGE, SKY, TONNES, Quantity
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, decimals, percent, rounded, whole

_LONG_RUNS = {
    "rule_below_blim": ("With trigger and error", BLUE, "-"),
    "no_rule_below_blim": ("With error", GREEN, "-."),
    "no_error_below_blim": ("With neither", ORANGE, "--"),
}
_FAN_POINTS = {"ssb": ("blim", "msy_btrigger"), "catch": (), "fbar": ("fmsy",)}


def options(view: StockView) -> Markdown:
    risks, year = view.results.risk.multipliers, view.results.advice.headline.year
    return table(
        "risk",
        f"Catch in {year}, percentiles of SSB in {year + 1} (tonnes), and the probability that it is below Blim. "
        "Capped counts the futures that cannot give the catch.",
        text_column("Multiplier", map("{:.1f}".format, risks["multiplier"])),
        number_column("F", risks["fbar"], rounded),
        number_column("Catch", risks["catch"], whole),
        number_column("SSB 5%", risks["ssb_low"], whole),
        number_column("SSB 50%", risks["ssb_median"], whole),
        number_column("SSB 95%", risks["ssb_high"], whole),
        number_column("Risk (%)", risks["probability_below_blim"], percent),
        number_column("Capped", risks["capped"], whole),
    )


def largest_catch_against_limit(view: StockView) -> str:
    """Empty unless its F is above the limit."""
    safe = view.results.advice.scenarios.set_index("scenario").loc["safe"].to_dict()
    if not (limit := safe["above_limit"]):
        return ""
    value = view.results.risk.points[limit]
    return f"It takes F = {rounded(safe['fbar'])}, above {POINT_LABELS[limit]} ({rounded(value)})."


def scenario_intervals(view: StockView) -> Markdown:
    advice = view.results.advice
    year, intervals = advice.headline.year, view.scenario_intervals

    def bounds(quantity: str, year: int, written: Callable[[float], str]) -> list[str]:
        rows = intervals[(intervals["quantity"] == quantity) & (intervals["year"] == year)]
        return [f"{written(low)} to {written(high)}" for low, high in zip(rows["low"], rows["high"], strict=True)]

    return table(
        "scenario-intervals",
        f"The {view.scenario_level}% intervals of each catch scenario. Weights are in tonnes, and the medians are on "
        "the advice sheet.",
        text_column("Basis", advice.scenarios["basis"]),
        number_column(f"F {year}", bounds("fbar", year, rounded)),
        number_column(f"Catch {year}", bounds("catch", year, whole)),
        number_column(f"SSB {year + 1}", bounds("ssb", year + 1, whole)),
        number_column("Risk (%)", advice.scenarios["probability_below_blim"], percent),
    )


def intervals_failed(view: StockView) -> bool:
    return has_failed(view.results.diagnostics.past_intervals)


def past_intervals(view: StockView) -> Markdown:
    intervals = view.results.diagnostics.past_intervals.sort_values("year")
    return table(
        "earlier-intervals",
        f"The {intervals['level'].iloc[0]}% interval of SSB in each earlier assessment's last year, and today's "
        "estimate for that year, in tonnes.",
        text_column("Last year", map(str, intervals["year"])),
        number_column("Low", intervals["ssb_low"], whole),
        number_column("High", intervals["ssb_high"], whole),
        number_column("Today", intervals["ssb"], whole),
        text_column("Today's is", intervals["position"]),
    )


def strategies(view: StockView) -> Markdown:
    summary = view.results.strategies.summary
    first, last = view.results.advice.headline.year, view.results.strategies.fans["year"].max()
    return table(
        "strategies",
        f"The years {first}-{last}; weights are in tonnes. Prob1 is the mean yearly risk of SSB below Blim, Prob2 the "
        "risk of that in at least one year, and Prob3 the risk in the worst year. Variability is the mean change in "
        "catch between years, over the mean catch. Capped counts the futures that in some year cannot give the catch.",
        text_column("Strategy", summary["basis"]),
        number_column("Prob1 (%)", summary["prob1"], percent),
        number_column("Prob2 (%)", summary["prob2"], percent),
        number_column("Prob3 (%)", summary["prob3"], percent),
        number_column("Mean catch", summary["mean_catch"], whole),
        number_column("Variability (%)", summary["catch_variability"], lambda share: decimals(100 * share, 1)),
        number_column(f"Median SSB {last}", summary["last_ssb"], whole),
        number_column("Capped", summary["capped"], whole),
    )


def simulated_points(view: StockView) -> Markdown:
    simulated, in_force = view.results.simulation.points, view.results.risk.points
    errors = view.results.simulation.standard_errors
    labels: dict[str, str] = {**POINT_LABELS, "msy": "MSY", "bmsy": "SSB at Fmsy"}
    return table(
        "simulated",
        "What the simulation gives, beside what the advice uses. The standard error is that of the random numbers "
        "alone: another seed may move a point by twice as much.",
        text_column("Point", [labels[name] for name in simulated]),
        number_column("Simulated", [_point(name, value) for name, value in simulated.items()]),
        number_column("Standard error", [_error(name, errors.get(name)) for name in simulated]),
        number_column("In force", [_point(name, in_force.get(name)) for name in simulated]),
    )


def _error(name: str, error: float | None) -> str:
    return decimals(error, 4) if error is not None and name.startswith("f") else _point(name, error)


def _point(name: str, value: float | None) -> str:
    if name.startswith("f"):
        return rounded(value)
    return f"{whole(value)} t" if value else ABSENT


@shows(file_of(Risk, "multipliers"), file_of(Risk, "replicates"))
def by_option(view: StockView) -> Figure:
    risk, advice = view.results.risk, view.results.advice.headline
    outcomes = risk.multipliers
    figure, (spawners, chance) = style.panels(2, height=2.8)
    low, high = outcomes["ssb_low"], outcomes["ssb_high"]
    spawners.fill_between(outcomes["catch"], low, high, color=SKY, linewidth=0, label="5 to 95%")
    spawners.plot(outcomes["catch"], outcomes["ssb_median"], color=BLUE, label="Median")
    marks.reference_lines(spawners, risk.points, "blim")
    style.legend(spawners)
    style.from_zero(spawners, f"SSB in {advice.year + 1}", TONNES)

    catches = np.linspace(0, max(outcomes["catch"].max(), 1.3 * (advice.largest_catch or 0), advice.catch), 200)
    chance.plot(catches, 100 * risk.capacity.risk(catches), color=BLUE, clip_on=False)
    advised_risk = 100 * advice.probability_below_blim
    chance.plot(advice.catch, advised_risk, "o", color=INK, markersize=5, clip_on=False, label="Advice")
    _as_risk(chance)
    style.legend(chance)
    for axes in figure.axes:
        style.x_from_zero(axes, f"Catch in {advice.year}", TONNES)
    return figure


@shows(file_of(Strategies, "fans"))
def fans(view: StockView) -> Figure:
    """One row a strategy."""
    every_strategy, names = view.results.strategies.fans, view.results.strategies.summary["basis"]
    courses = [course for _, course in every_strategy.groupby("strategy", sort=False)]
    past = view.recent(view.results.assessment.summary, 8)
    figure, panels = style.panels(3 * len(courses), columns=3, height=2.0)
    for position, (column, label, units) in enumerate((style.SSB, style.CATCH, Quantity("fbar", "F"))):
        # A fixed catch may drive F to its cap, beside which the other strategies' F would be a flat line.
        shared_top = 0 if column == "fbar" else every_strategy[f"{column}_p95"].max()
        for axes, course in zip(panels[position::3], courses, strict=True):
            _fan(axes, course, past, column)
            marks.reference_lines(axes, view.results.risk.points, *_FAN_POINTS[column])
            axes.update_datalim([(course["year"].iloc[0], shared_top)])
            style.by_year(axes, 4)
            style.from_zero(axes, label, units)
    for axes, name in zip(panels[::3], names, strict=True):
        style.title(axes, style.shortened(name, 28))
    handles, labels = panels[0].get_legend_handles_labels()
    figure.legend(handles, [*labels[:-1], "MSY Btrigger, and Fmsy"], loc="outside upper center", ncols=5)
    return figure


def _fan(axes: Axes, course: pd.DataFrame, past: pd.DataFrame, column: str) -> None:
    years = course["year"]
    p05, p25, median, p75, p95 = (course[f"{column}_p{rank:02}"] for rank in (5, 25, 50, 75, 95))
    axes.fill_between(years, p05, p95, color=SKY, alpha=0.7, linewidth=0, label="5 to 95%")
    axes.fill_between(years, p25, p75, color=BLUE, alpha=0.35, linewidth=0, label="25 to 75%")
    axes.plot(years, median, color=BLUE, linewidth=1.3, label="Median")
    marks.lead_in(axes, past, column, years.iloc[0], median.iloc[0], linewidth=1.2)


@shows(file_of(Simulation, "long_term"))
def long_term(view: StockView) -> Figure:
    results = view.results
    by_f, basis = results.simulation.long_term, results.settings("simulation").equilibrium.basis
    figure, (yields, spawners, chance) = style.panels(3, columns=3, height=2.9)
    _spread(yields, by_f, "yield")
    marks.reference_lines(yields, results.simulation.points, "fmsy", vertical=True)
    _spread(spawners, by_f, "ssb")
    marks.reference_lines(spawners, results.risk.points, "blim")
    for axes, label in ((yields, basis.capitalize()), (spawners, "SSB")):
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper right")
        style.from_zero(axes, label, TONNES)

    _long_term_risks(chance, results.simulation)
    figure.legend(*chance.get_legend_handles_labels(), loc="outside upper right", ncols=3)
    _as_risk(chance)
    for axes in figure.axes:
        axes.set(xlim=(0, by_f["fbar"].max()), xlabel=f"Target F, {view.fbar_ages}")
    return figure


@shows(file_of(Simulation, "realised_f"))
def realised_f(view: StockView) -> Figure:
    by_f = view.results.simulation.realised_f
    figure, panels = style.panels(2, height=2.7)
    for axes, run, title in zip(panels, ("no_rule", "rule"), ("Without the trigger", "With the trigger"), strict=True):
        _spread(axes, by_f, run)
        axes.plot(by_f["fbar"], by_f["fbar"], color=INK, linestyle=":", linewidth=0.9)
        style.title(axes, title)
        style.from_zero(axes, "Realised F")
        axes.set(xlim=(0, by_f["fbar"].max()), xlabel=f"Target F, {view.fbar_ages}")
    return figure


@shows(file_of(Simulation, "trajectories"))
def trajectories(view: StockView) -> Figure:
    every_run = view.results.simulation.trajectories
    by_point = every_run.groupby("point", sort=False)
    figure, panels = style.panels(len(by_point), columns=1, height=1.7)
    for axes, (point, runs) in zip(panels, by_point, strict=True):
        by_replicate = runs.pivot(index="year", columns="replicate", values="ssb")
        axes.plot(by_replicate.index.to_numpy(), by_replicate.to_numpy(), color=BLUE, linewidth=0.6, alpha=0.7)
        marks.reference_lines(axes, view.results.risk.points, "blim")
        style.title(axes, f"At {POINT_LABELS[str(point)]}, {rounded(runs['target_f'].iloc[0])}")
        style.from_zero(axes, "SSB", TONNES)
        axes.set_xlim(1, runs["year"].max())
    panels[-1].set_xlabel("Year of the simulation")
    return figure


def _spread(axes: Axes, by_f: pd.DataFrame, quantity: str) -> None:
    axes.fill_between(by_f["fbar"], by_f[f"{quantity}_low"], by_f[f"{quantity}_high"], color=SKY, linewidth=0)
    axes.plot(by_f["fbar"], by_f[f"{quantity}_median"], color=BLUE)


def _long_term_risks(axes: Axes, simulation: Simulation) -> None:
    by_f = simulation.long_term
    for column, (label, colour, dashes) in _LONG_RUNS.items():
        axes.plot(by_f["fbar"], 100 * by_f[column], color=colour, linestyle=dashes, linewidth=1.3, label=label)
    for name, risk in (("fp05", 5), ("flim", 50)):
        if name in simulation.points:
            f = simulation.points[name]
            axes.plot(f, risk, "o", color=INK, markersize=4)
            axes.annotate(POINT_LABELS[name], (f, risk), (6, 3), textcoords="offset points")


def _as_risk(axes: Axes) -> None:
    axes.axhline(5, color=INK, linestyle=":", linewidth=0.9, label="5%")
    axes.set(ylim=(0, 115), yticks=range(0, 101, 20), ylabel="Probability of SSB below Blim (%)")
