"""Figures of the forecast and the advice."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yearclass.legacy.store import select, split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, GREEN, INK, ORANGE, RED, SKY, TONNES
from yearclass.report.view import StockView
from yearclass.wording import rounded

_PATHS = {
    "unchanged": ("F unchanged", ORANGE, "--"),
    "at_once": ("At once", GREEN, "-."),
    "stepwise": ("In steps", BLUE, "-"),
}


@style.shows("forecast/multipliers.csv")
def options(view: StockView) -> Figure:
    table = view.results.table("forecast/multipliers.csv")
    advice = view.advice
    figure, (catch,) = style.panels(1, height=3.4)
    spawners, x = catch.twinx(), table["multiplier"]
    catch.plot(x, table["catch"], color=BLUE, label=f"Catch in {advice['year']} (left)")
    spawners.plot(x, table["ssb"], color=GREEN, linestyle="-.", label=f"SSB in {advice['year'] + 1} (right)")
    style.reference_lines(spawners, view.points, "msy_btrigger", "blim")
    catch.axvline(advice["multiplier"], color=INK, linestyle=":", linewidth=1.1, label="Advice")
    if advice["multiplier"] > x[-1]:
        for axes, name, colour in ((catch, "catch", BLUE), (spawners, "ssb", GREEN)):
            axes.plot(advice["multiplier"], advice[name], "o", color=colour, markersize=5)
    style.from_zero(catch, "Catch", TONNES)
    style.from_zero(spawners, "SSB", TONNES)
    spawners.grid(False)
    spawners.spines["right"].set_visible(True)
    style.x_from_zero(catch, f"Multiplier in {advice['year']} (1 is F = {rounded(table['fbar'][x == 1][0])})")
    figure.legend(loc="outside upper center", ncols=5)
    return figure


@style.shows("forecast/both_years.csv")
def both_years(view: StockView) -> Figure:
    table = view.results.table("forecast/both_years.csv")
    year = view.advice["year"]
    figure, both = style.panels(2, height=3.2)
    advised = (view.forecast["interim"]["multiplier"], view.advice["multiplier"])
    for axes, column, label in zip(both, ("catch", "ssb"), (f"Catch in {year}", f"SSB in {year + 1}"), strict=True):
        scale, unit = style.handiest(table[column].max(), TONNES)
        style.isopleths(axes, table["interim_multiplier"], table["multiplier"], table[column] / scale, advised)
        style.title(axes, f"{label} ({unit})")
        axes.set(xlabel=f"Multiplier in {year - 1}", ylabel=f"Multiplier in {year}")
    return figure


@style.shows("advice/year_classes.csv")
def year_classes(view: StockView) -> Figure:
    table = view.results.table("advice/year_classes.csv")
    year = view.advice["year"]
    shown = {"catch": f"Advised catch in {year}"} if view.advice["catch"] else {}
    figure, all_axes = style.panels(len(shown) + 1, height=2.6)
    for axes, (column, heading) in zip(all_axes, (shown | {"ssb": f"SSB in {year + 1}"}).items(), strict=True):
        for source, colour in (("assessed", BLUE), ("assumed", SKY)):
            own = select(table, table["source"] == source)
            axes.bar(own["year_class"], 100 * own[f"{column}_share"], color=colour, label=source.capitalize())
        style.legend(axes)
        style.title(axes, heading)
        style.by_year(axes)
        style.from_zero(axes, "Share (%)")
        axes.set_xlabel("Year class")
    return figure


@style.shows("advice/medium_term.csv")
def medium_term(view: StockView) -> Figure:
    paths = split(view.results.table("advice/medium_term.csv"), "path")
    figure, all_axes = style.panels(3, columns=3, height=2.7)
    past = select(view.summary, view.summary["year"] > view.stock.years[-1] - 8)
    quantities = (("fbar", "F", (), ()), ("catch", "Catch", TONNES, ()), ("ssb", "SSB", TONNES, ("blim",)))
    for axes, (column, label, units, points) in zip(all_axes, quantities, strict=True):
        for path, (words, colour, dashes) in _PATHS.items():
            axes.plot(
                paths[path]["year"], paths[path][column], color=colour, linestyle=dashes, linewidth=1.3, label=words
            )
        axes.plot(
            [*past["year"], paths[path]["year"][0]], [*past[column], paths[path][column][0]], color=INK, linewidth=1.3
        )
        style.reference_lines(axes, view.points, *points)
        style.title(axes, label)
        style.by_year(axes, 4)
        style.from_zero(axes, label, units)
    figure.legend(*all_axes[-1].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


@style.shows("hindcast/errors.csv")
def hindcast(view: StockView) -> Figure:
    runs = split(view.results.table("hindcast/errors.csv"), "last_year")
    figure, both = style.panels(2, height=3.0)
    today = select(view.summary, view.summary["year"] > min(runs) - 4)
    for axes, column, label, units in zip(
        both, ("ssb", "fbar"), ("SSB", "F for the catch taken"), (TONNES, ()), strict=True
    ):
        axes.plot(today["year"], today[column], color=INK, label="Today's estimate", zorder=3)
        for (last_year, own), (colour, dashes) in zip(runs.items(), style.RUNS * 2, strict=False):
            axes.plot(
                own["year"],
                own[column],
                color=colour,
                linestyle=dashes,
                linewidth=1,
                marker="o",
                markersize=3,
                label=f"Data to {last_year}",
            )
        style.by_year(axes)
        style.from_zero(axes, label, units)
    figure.legend(*both[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


@style.shows("advice/status.csv")
def kobe(view: StockView) -> Figure:
    table = view.results.table("advice/status.csv")
    x, y = table["relative_ssb"], table["relative_f"]
    figure, (axes,) = style.panels(1, height=2.8)
    right, top = max(2.0, 1.08 * x.max()), max(2.0, 1.12 * y.max())
    for across, up, colour in (
        ((0, 1), (1, top), RED),
        ((1, right), (0, 1), GREEN),
        ((0, 1), (0, 1), ORANGE),
        ((1, right), (1, top), ORANGE),
    ):
        axes.fill_between(across, *up, color=colour, alpha=0.14 if colour == ORANGE else 0.25, linewidth=0)
    axes.axhline(1, color=INK, linewidth=0.7)
    axes.axvline(1, color=INK, linewidth=0.7)
    axes.plot(x, y, color=BLUE, linewidth=0.8, marker="o", markersize=2)
    for end, face in ((0, "white"), (-1, INK)):
        axes.plot(x[end], y[end], "o", color=INK, markerfacecolor=face, markersize=5)
        axes.annotate(str(table["year"][end]), (x[end], y[end]), (5, 4), textcoords="offset points", fontweight="bold")
    axes.set(xlim=(0, right), ylim=(0, top), xlabel="SSB / MSY Btrigger", ylabel="F / Fmsy")
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.grid(False)
    return figure
