"""`make figures`: one figure for each page of docs/methods, all from simulated data.

The argument is a project in which the bundled example has run, such as a checkout after `make report`.
"""

import sys
import tempfile
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

import yearclass as yc
from yearclass.models.catch_equation import analyse_cohort
from yearclass.models.correlated_ages import correlated
from yearclass.models.dynamics import catch_numbers
from yearclass.models.production_biomass import Dynamics, follow

HERE = Path(__file__).parent
DATA = HERE.parents[1] / "data"
BLUE, ORANGE, GREEN, GREY = "#0072b2", "#d55e00", "#009e73", "#666666"
SSB = "SSB (tonnes)"
GIVEN_FMSY = {"reference_points": {"fmsy": 0.32}, "long_term": None, "collapse": None}


def band(axes: Axes, table: pd.DataFrame, low: str, middle: str, high: str, label: str, colour: str = BLUE) -> None:
    axes.fill_between(table.index, table[low], table[high], color=colour, alpha=0.2, linewidth=0)
    axes.plot(table[middle], color=colour, label=label)


def mark(axes: Axes, position: float, name: str) -> None:
    axes.axvline(position, color=GREY, linestyle=":", linewidth=1)
    axes.text(position, 1.01, name, ha="center", color=GREY, transform=axes.get_xaxis_transform())


def by_year(axes: Axes, label: str) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.set(xlabel="Year", ylabel=label)


def true_ssb(axes: Axes, stock: str, since: int | None = None) -> None:
    truth = pd.read_csv(DATA / stock / "truth/summary.csv", index_col="year")
    axes.plot(truth["ssb"].loc[since:], "k.", label="True SSB")
    by_year(axes, SSB)


def cohort_analysis(axes: Axes, example: yc.Results) -> None:
    catch = np.array([100.0, 1020, 2000, 1450, 580, 170])
    for terminal_f in (1.4, 0.7, 0.35):
        _, f = analyse_cohort(catch, m=0.2, terminal_f=terminal_f)
        axes.plot(range(1, 7), f, "o-", label=f"Terminal F = {terminal_f}")
    axes.set(xlabel="Age", ylabel="Estimated F")


def seasons(axes: Axes, example: yc.Results) -> None:
    m, f = np.full(4, 0.3), np.array([0.8, 0, 0, 0])
    numbers = 1000 * np.exp(-np.cumsum([0, *(f + m)]))
    catch = catch_numbers(numbers[:-1], f, m)
    axes.plot(range(0, 13, 3), numbers, "o-", label="True numbers, fished in the first quarter")
    # A second year without natural deaths, in which nearly all are caught, fixes the survivors.
    yearly, yearly_f = analyse_cohort(np.array([catch.sum(), numbers[-1]]), np.array([1.2, 0]), terminal_f=30)
    months = np.arange(13)
    axes.plot(months, yearly[0] * np.exp(-(yearly_f[0] + 1.2) * months / 12), label="Yearly analysis of the same catch")
    axes.set(xlabel="Months from 1 January", ylabel="Numbers", xticks=range(0, 13, 3), ylim=0)


def tuning(axes: Axes, example: yc.Results) -> None:
    index = example.table("tuning", "residuals").query("fleet == 'Autumn survey' and age == 3").set_index("year")
    axes.plot(index["observed"], "o", color=ORANGE, markersize=4, label="Survey index")
    axes.plot(index["fitted"], color=BLUE, label="Catchability times estimated numbers")
    by_year(axes, "Index at age 3")
    axes.set_ylim(0, 1.3 * index["observed"].max())


def xsa(axes: Axes, example: yc.Results) -> None:
    estimates = example.table("tuning", "survivor_estimates").query("year_class == 2022")
    names = [
        f"{row.fleet}, age {row.age}" if row.source == "fleet" else "F shrinkage" for row in estimates.itertuples()
    ]
    axes.scatter(np.exp(estimates["log_survivors"]), names, s=15 * estimates["weight"])
    mark(axes, np.exp(np.average(estimates["log_survivors"], weights=estimates["weight"])), "Weighted mean")
    axes.set(xlabel="Survivors of the 2022 year class (thousands)")
    axes.margins(0.08)


def state_space(axes: Axes, example: yc.Results) -> None:
    fit = yc.assess(yc.read_stock(DATA / "pelagic"), method="sam", config=str(DATA / "pelagic/model.cfg"))
    ssb = fit.estimates.query("quantity == 'ssb'").set_index("year")
    ssb = ssb.assign(low=ssb["value"] * np.exp(-2 * ssb["sd_log"]), high=ssb["value"] * np.exp(2 * ssb["sd_log"]))
    band(axes, ssb, "low", "value", "high", "SAM, with 95% interval")
    true_ssb(axes, "pelagic")


def external(axes: Axes, example: yc.Results) -> None:
    random = np.random.default_rng(1)
    ages = range(1, 9)
    deviates = correlated(random.standard_normal(15), random.standard_normal((15, len(ages))), correlation=0.7)
    lines = axes.plot(ages, np.exp(0.2 * deviates).T, color=BLUE, alpha=0.5, linewidth=1)
    lines[0].set_label("One draw, with a correlation of 0.7 between ages")
    axes.axhline(1, color=ORANGE, label="The model's estimate")
    axes.set(xlabel="Age", ylabel="Drawn numbers / estimated numbers")


def diagnostics(axes: Axes, example: yc.Results) -> None:
    for peel, run in example.table("diagnostics", "retrospective").query("year >= 2016").groupby("peel"):
        label = {0: "All years", 1: "Peels, each ending in a dot"}.get(peel)
        axes.plot(run["year"], run["ssb"], "o-", markevery=[-1], color=ORANGE if peel else BLUE, label=label)
    by_year(axes, SSB)


def bootstrap(axes: Axes, example: yc.Results) -> None:
    intervals = example.table("bootstrap", "intervals").set_index("year").loc[2012:]
    band(axes, intervals, "ssb_low", "ssb_median", "ssb_high", "Median of the refits, with 90% interval")
    true_ssb(axes, "example", since=2012)


def per_recruit(axes: Axes, example: yc.Results) -> None:
    curve = example.table("equilibrium", "curve").set_index("fbar").loc[:1]
    axes.plot(100 * curve["ypr_landings"] / curve["ypr_landings"].max(), label="Landings per recruit")
    axes.plot(100 * curve["spr"], label="SSB per recruit")
    points = example.table("equilibrium", "reference_points").set_index("point")["value"]
    mark(axes, points["f0.1"], "F0.1")
    mark(axes, points["fmax"], "Fmax")
    axes.set(xlabel="Fbar", ylabel="Per cent of the maximum")


def stock_recruit(axes: Axes, example: yc.Results) -> None:
    pairs = example.table("equilibrium", "stock_recruit_pairs")
    curves = example.table("equilibrium", "stock_recruit_curves").set_index(["model", "ssb"])["recruits"]
    for model, name in {"segreg": "Segmented regression", "ricker": "Ricker", "bevholt": "Beverton-Holt"}.items():
        axes.plot(curves[model], label=name)
    axes.plot(pairs["ssb"], pairs["recruits"], "k.")
    axes.set(xlabel=SSB, ylabel="Recruits (thousands)")


def forecast(axes: Axes, example: yc.Results) -> None:
    options = example.table("advice", "options").set_index("fbar")
    axes.plot(options["catch"], label="Catch in 2027")
    axes.plot(options["ssb"], label="SSB in 2028")
    mark(axes, example.advice.fbar, "Advice")
    axes.set(xlabel="Fbar in 2027", ylabel="Tonnes")


def stochastic_forecast(axes: Axes, example: yc.Results) -> None:
    simulated = yc.advise(example.assessment, forecast={"stochastic": True}, **GIVEN_FMSY)
    ssb = simulated.scenario_intervals.xs("ssb", level="quantity")
    band(axes, ssb.loc["zero"], "low", "median", "high", "No catch in 2027, 95% interval", ORANGE)
    band(axes, ssb.loc["advice"], "low", "median", "high", "Advised F, 95% interval")
    by_year(axes, SSB)


def reference_points(axes: Axes, example: yc.Results) -> None:
    runs = example.table("simulation", "long_term").set_index("fbar").loc[:0.8]
    axes.plot(100 * runs["yield_median"] / runs["yield_median"].max(), label="Median yield at constant F, % of MSY")
    axes.plot(100 * runs["rule_below_blim"], label="Risk of SSB < Blim under the MSY rule")
    points = example.advice.reference_points["value"]
    mark(axes, points["fmsy"], "Fmsy")
    mark(axes, points["fp05"], "Fp05")
    axes.set(xlabel="Target Fbar", ylabel="Per cent")


def advice(axes: Axes, example: yc.Results) -> None:
    points = example.advice.reference_points["value"]
    axes.plot([0, points["msy_btrigger"], 100_000], [0, points["fmsy"], points["fmsy"]], label="MSY rule")
    advised = example.advice.scenarios.loc["advice"]
    axes.plot(advised["ssb_advice_year"], advised["fbar"], "o", label="Advice for 2027")
    mark(axes, points["blim"], "Blim")
    mark(axes, points["msy_btrigger"], "Btrigger")
    axes.set(xlabel="SSB in the advice year (tonnes)", ylabel="Advised Fbar")


def risk(axes: Axes, example: yc.Results) -> None:
    safe_catches = example.table("risk", "replicates")["safe_catch"].sort_values()
    axes.plot([0, *safe_catches], np.linspace(0, 100, len(safe_catches) + 1))
    axes.axhline(5, color=ORANGE, linewidth=1, label="5% risk")
    mark(axes, example.advice.catch, "Advice")
    mark(axes, example.advice.scenarios.loc["safe", "catch"], "Scenario 'safe'")
    axes.set(xlabel="Catch in 2027 (tonnes)", ylabel="Risk of SSB < Blim in 2028 (%)")


def collapse(axes: Axes, example: yc.Results) -> None:
    for years, runs in example.table("simulation", "collapse").query("case == 'both'").groupby("years"):
        axes.plot(runs["effort"], 100 * runs["probability"], "o-", label=f"After {years} years")
    mark(axes, example.table("simulation", "critical")["critical_effort"].iloc[0], "Critical effort")
    axes.set(xlabel="Effort, as a multiple of recent effort", ylabel="Probability of collapse (%)")


def closed_loop(axes: Axes, example: yc.Results) -> None:
    ssb = example.table("closed_loop", "trajectories").query("scenario == 'base' and quantity == 'ssb'")
    ssb = ssb.set_index(["rule", "year"])
    band(axes, ssb.loc["fixed_tac"], "p05", "p50", "p95", "Constant catch, 90% interval", ORANGE)
    band(axes, ssb.loc["advice"], "p05", "p50", "p95", "MSY rule, 90% interval")
    axes.axhline(example.advice.reference_points.loc["blim", "value"], color=GREY, linestyle=":", label="Blim")
    by_year(axes, "True SSB (tonnes)")


def mesh(axes: Axes, example: yc.Results) -> None:
    grid = example.table("advice", "mesh")
    grid = grid[np.isclose(grid["multiplier"], 1)].set_index("mesh").loc[:160]
    for column, label in {"landings": "Landings in 2027", "landings_per_recruit": "Landings at equilibrium"}.items():
        axes.plot(100 * (grid[column] / np.interp(100, grid.index, grid[column]) - 1), label=label)
    mark(axes, 100, "Today")
    axes.set(xlabel="Trawl mesh (mm)", ylabel="Change from today's mesh (%)")


def economics(axes: Axes, example: yc.Results) -> None:
    market = {"prices": 2.0, "costs": 40_000_000, "effort": 1}
    points = yc.advise(example.assessment, economics=market, **GIVEN_FMSY).profit_points.loc["constant"]
    curve = example.table("equilibrium", "curve").set_index("fbar").loc[:0.8]
    value = curve["ypr_landings"] * points["value"].max() / curve["ypr_landings"].max()
    axes.plot(value / 1e6, label="Value of the landings")
    axes.plot(curve["multiplier"] * market["costs"] / 1e6, label="Cost")
    mark(axes, points.loc["greatest_profit", "fbar"], "Greatest profit")
    mark(axes, points.loc["break_even", "fbar"], "Break-even")
    axes.set(xlabel="Fbar", ylabel="Million euros a year")


def gears(axes: Axes, example: yc.Results) -> None:
    catch = example.table("fleets", "groups").query("group == 'total' and year >= 2025").set_index(["scenario", "year"])
    for scenario in ("base", "Less trawling", "Minimum age"):
        axes.plot(catch.loc[scenario, "catch"], label=scenario.replace("base", "Status quo"))
    by_year(axes, "Catch (tonnes)")


def catch_and_effort(axes: Axes, example: yc.Results) -> None:
    catch = np.concatenate([np.linspace(300, 1400, 12), np.linspace(1400, 500, 8), np.full(10, 650)])
    biomass = follow(Dynamics(msy=1000, fmsy=0.25, shape=2, start=1), catch).mean
    catch_rate = biomass / 100 * np.random.default_rng(1).lognormal(0, 0.15, len(catch))
    series = pd.DataFrame({"year": range(1996, 2026), "catch": catch, "effort": catch / catch_rate}).set_index("year")
    with tempfile.TemporaryDirectory() as folder:
        series.to_csv(Path(folder) / "series.csv")
        fit = yc.assess(yc.read_stock(folder), shapes=["schaefer"])
    band(axes, fit.summary, "relative_biomass_low", "relative_biomass", "relative_biomass_high", "Fit, 90% interval")
    scale = np.exp(np.log(fit.summary["relative_biomass"].loc[series.index] / catch_rate).mean())
    axes.plot(series.index, catch_rate * scale, "k.", label="Catch rate, rescaled")
    by_year(axes, "B / Bmsy")


FIGURES = (
    *(cohort_analysis, seasons, tuning, xsa, state_space, external, diagnostics, bootstrap, catch_and_effort),
    *(per_recruit, stock_recruit, forecast, stochastic_forecast, reference_points, advice),
    *(risk, collapse, closed_loop, mesh, economics, gears),
)


def main(project: str) -> None:
    example = yc.open_results(project, "example")
    mpl.rcParams["axes.prop_cycle"] = f"cycler(color={[BLUE, ORANGE, GREEN]})"
    mpl.rcParams["svg.fonttype"], mpl.rcParams["svg.hashsalt"] = "none", "yearclass"
    for draw in FIGURES:
        figure = Figure(figsize=(6.4, 3.4), layout="constrained")
        axes = figure.subplots()
        draw(axes, example)
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_title("Simulated data", loc="right", fontsize=9, color=GREY, style="italic")
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
        figure.savefig(HERE / f"{draw.__name__.replace('_', '-')}.svg", metadata={"Date": None})


if __name__ == "__main__":
    main(sys.argv[1])
