"""Figures of the equilibrium, the forecast and the risk."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, GREEN, INK, SKY, TONNES
from yearclass.report.view import StockView


def per_recruit(view: StockView) -> Figure:
    curve = view.results.table("equilibrium/curve.csv")
    figure, (yields, spawners) = style.panels(2, height=2.8)
    yields.plot(curve["fbar"], curve["ypr_landings"], color=BLUE, label="Landings")
    if view.has_discards:
        yields.plot(curve["fbar"], curve["ypr_catch"], color=GREEN, linestyle="-.", label="Catch")
    spawners.plot(curve["fbar"], curve["ssb_per_recruit"], color=BLUE)
    for axes, label in ((yields, "Yield per recruit (kg)"), (spawners, "SSB per recruit (kg)")):
        style.reference_lines(axes, view.per_recruit, "f0.1", "fmax", vertical=True)
        axes.axvline(
            view.per_recruit["current"], color=INK, linestyle=":", linewidth=1.1, label=f"F in {view.stock.years[-1]}"
        )
        _by_f(axes, view)
        style.from_zero(axes, label)
    figure.legend(*yields.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def options(view: StockView) -> Figure:
    table, advice = view.results.table("forecast/multipliers.csv"), view.advice
    figure, (catch, spawners) = style.panels(2, height=2.8)
    style.reference_lines(spawners, view.points, "msy_btrigger", "blim")
    for axes, column, label in (
        (catch, "catch", f"Catch in {advice['year']}"),
        (spawners, "ssb", f"SSB in {advice['year'] + 1}"),
    ):
        axes.plot(table["fbar"], table[column], color=BLUE)
        _mark_advice(axes, advice["fbar"], advice[column])
        style.legend(axes)
        _by_f(axes, view)
        style.from_zero(axes, label, TONNES)
    return figure


def risk(view: StockView) -> Figure:
    table, advice = view.results.table("risk/multipliers.csv"), view.advice
    figure, (spawners, chance) = style.panels(2, height=2.8)
    spawners.fill_between(table["fbar"], table["ssb_low"], table["ssb_high"], color=SKY, linewidth=0, label="5 to 95%")
    spawners.plot(table["fbar"], table["ssb_median"], color=BLUE, label="Median")
    style.reference_lines(spawners, view.points, "blim")
    style.legend(spawners)
    style.from_zero(spawners, f"SSB in {advice['year'] + 1}", TONNES)

    chance.plot(table["fbar"], 100 * table["probability_below_blim"], color=BLUE, clip_on=False)
    _mark_advice(chance, advice["fbar"], 100 * advice["probability_below_blim"])
    style.legend(chance)
    chance.set(ylim=(0, 115), yticks=range(0, 101, 20), ylabel="Probability of SSB below Blim (%)")
    for axes in figure.axes:
        _by_f(axes, view)
    return figure


def _by_f(axes: Axes, view: StockView) -> None:
    axes.set_xlim(left=0)
    axes.set_xlabel(f"F, {view.fbar_ages} (per year)")


def _mark_advice(axes: Axes, fbar: float, value: float) -> None:
    axes.plot(fbar, value, "o", color=INK, markersize=5, clip_on=False, label="Advice")
