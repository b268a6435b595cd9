"""Figures of stock and recruitment."""

from matplotlib.figure import Figure

from yearclass.labels import CURVES
from yearclass.legacy.store import split
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, FISH, GREY, INK, RED, TONNES
from yearclass.report.view import StockView
from yearclass.wording import capitalised

_COLOURS = dict(zip(CURVES, (*(colour for colour, _ in style.RUNS[:4]), GREY), strict=True))
_DASHES = dict(zip(CURVES, ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), ":"), strict=True))
_RECENT = 3  # years


@style.shows("equilibrium/stock_recruit_pairs.csv", "equilibrium/stock_recruit_curves.csv")
def stock_recruit(view: StockView) -> Figure:
    pairs = view.results.table("equilibrium/stock_recruit_pairs.csv")
    figure, (axes,) = style.panels(1, height=3.6)
    axes.plot(pairs["ssb"], pairs["recruits"], "o", color=INK, markersize=3.5, markeredgewidth=0, zorder=3)
    axes.plot(pairs["ssb"][-_RECENT:], pairs["recruits"][-_RECENT:], "o", color=INK, markersize=7, fillstyle="none")
    style.from_zero(axes, f"Recruits at age {view.stock.ages[0]}", FISH)
    for model, own in split(view.results.table("equilibrium/stock_recruit_curves.csv"), "model").items():
        degenerate = view.curves[model]["status"] == "degenerate"
        label = capitalised(CURVES[model]) + " (degenerate)" * degenerate
        axes.plot(
            own["ssb"],
            own["recruits"],
            color=_COLOURS[model],
            linestyle=_DASHES[model],
            linewidth=0.8 if degenerate else 1.6,
            label=label,
        )
    style.x_from_zero(axes, "SSB", TONNES)
    if view.curves:
        figure.legend(loc="outside upper center", ncols=3)
    return figure


@style.shows("equilibrium/stock_recruit_residuals.csv")
def recruit_residuals(view: StockView) -> Figure:
    models = split(view.results.table("equilibrium/stock_recruit_residuals.csv"), "model")
    figure, (by_year, by_ssb) = style.panels(2, height=2.6)
    own = models[view.equilibrium["curve"] or "constant"]
    by_year.bar(own["year"], own["value"], color=[BLUE if value > 0 else RED for value in own["value"]])
    by_ssb.plot(own["ssb"], own["value"], "o", color=BLUE, markersize=3)
    style.by_year(by_year)
    by_year.set_xlabel("Year of recruitment")
    style.x_from_zero(by_ssb, "SSB", TONNES)
    for axes in figure.axes:
        axes.axhline(0, color=GREY, linewidth=1)
        axes.set_ylabel("Log residual")
    return figure


@style.shows("equilibrium/production.csv")
def production(view: StockView) -> Figure:
    figure, (yields, spawners) = style.panels(2, height=3.0)
    for model, own in split(view.results.table("equilibrium/production.csv"), "model").items():
        for axes, column in ((yields, "yield"), (spawners, "ssb")):
            axes.plot(
                own["fbar"],
                own[column],
                color=_COLOURS[model],
                linestyle=_DASHES[model],
                label=capitalised(CURVES[model]),
            )
    for axes, label in ((yields, view.basis.capitalize()), (spawners, "SSB")):
        axes.axvline(view.per_recruit["current"], color=INK, linewidth=0.7, label=f"F in {view.stock.years[-1]}")
        style.from_zero(axes, label, TONNES)
        style.x_from_zero(axes, f"F, {view.fbar_ages} (per year)")
    figure.legend(*yields.get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure
