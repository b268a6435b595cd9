"""The page of stock and recruitment."""

import math
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from yearclass.analysis.outlook.equilibrium.result import Equilibrium
from yearclass.analysis.result import file_of
from yearclass.labels import CURVES
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, FISH, GREEN, GREY, INK, ORANGE, RED, TONNES
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, capitalised, decimals, rounded, whole

_LINES = {
    "ricker": (BLUE, "-"),
    "bevholt": (ORANGE, "--"),
    "segreg": (GREEN, "-."),
    "depensatory": (RED, (0, (5, 1, 1, 1, 1, 1))),
    "constant": (GREY, ":"),
}
_RINGED_YEARS = 3


def fits_by_curve(view: StockView) -> pd.DataFrame:
    """Each with its MSY, unless it is degenerate."""
    equilibrium = view.results.equilibrium
    return equilibrium.stock_recruit.merge(equilibrium.msy, on="model", how="left").set_index("model")


def _name(model: str) -> str:
    return capitalised(CURVES[model])


def _parameter(value: float) -> str:
    if math.isnan(value):
        return ABSENT
    return whole(value) if 1000 <= value < 1e10 else f"{value:.4g}"


def fits(view: StockView) -> Markdown:
    curves = view.results.equilibrium.stock_recruit
    return table(
        "curves",
        "The fits, for SSB in tonnes and recruits in thousands. The s.d. and the autocorrelation r are those of the "
        "log residuals. A lower AICc is better, and a difference under 2 means little.",
        text_column("Curve", map(_name, curves["model"])),
        *(number_column(parameter, curves[parameter], _parameter) for parameter in ("a", "b", "c")),
        number_column("s.d.", curves["log_sd"], decimals),
        number_column("r", curves["autocorrelation"], decimals),
        number_column("AICc", curves["aicc"], partial(decimals, places=1)),
        number_column("Excess", curves["aicc_difference"], partial(decimals, places=1)),
        text_column("Fit", [f"Degenerate: {reason}" if reason else "Determined" for reason in curves["reason"]]),
        wrap=True,
    )


def msy(view: StockView) -> Markdown:
    peaks, basis = view.results.equilibrium.msy, view.results.equilibrium.facts.basis
    return table(
        "msy",
        f"The highest equilibrium {basis} by each curve, in tonnes. A dash means that the point does not exist for F "
        "up to 5.",
        text_column("Curve", map(_name, peaks["model"])),
        number_column("F at MSY", peaks["fmsy"], rounded),
        number_column("MSY", peaks["msy"], whole),
        number_column("Bmsy", peaks["bmsy"], whole),
        number_column("F that crashes the stock", peaks["fcrash"], rounded),
        number_column("Unfished SSB", peaks["unfished_ssb"], whole),
    )


@shows(file_of(Equilibrium, "stock_recruit_pairs"), file_of(Equilibrium, "stock_recruit_curves"))
def stock_recruit(view: StockView) -> Figure:
    equilibrium, status = view.results.equilibrium, fits_by_curve(view)["status"]
    pairs, latest = equilibrium.stock_recruit_pairs, equilibrium.stock_recruit_pairs.tail(_RINGED_YEARS)
    figure, (axes,) = style.panels(1, height=3.6)
    axes.plot(pairs["ssb"], pairs["recruits"], "o", color=INK, markersize=3.5, markeredgewidth=0, zorder=3)
    axes.plot(latest["ssb"], latest["recruits"], "o", color=INK, markersize=7, fillstyle="none")
    if equilibrium.left_out:
        left_out = equilibrium.left_out.pairs
        axes.plot(left_out["ssb"], left_out["recruits"], "x", color=GREY, markersize=5, label="Left out of the fit")
    style.from_zero(axes, f"Recruits at age {view.results.stock.ages[0]}", FISH)
    for model, curve in equilibrium.stock_recruit_curves.groupby("model", sort=False):
        line = _draw_curve(axes, str(model), curve["ssb"], curve["recruits"])
        if status[str(model)] == "degenerate":
            line.set(linewidth=0.8, label=f"{line.get_label()} (degenerate)")
    style.x_from_zero(axes, "SSB", TONNES)
    if not status.empty:
        style.legend_above(figure, axes, 3)
    return figure


@shows(file_of(Equilibrium, "stock_recruit_residuals"))
def recruit_residuals(view: StockView) -> Figure:
    every_curve, chosen = view.results.equilibrium.stock_recruit_residuals, view.results.equilibrium.facts.curve
    residuals = every_curve[every_curve["model"] == (chosen or "constant")]
    figure, (by_year, by_ssb) = style.panels(2, height=2.6)
    marks.bars(by_year, residuals["year"], residuals["value"], marks.by_sign(residuals["value"]))
    by_ssb.plot(residuals["ssb"], residuals["value"], "o", color=BLUE, markersize=3)
    style.by_year(by_year)
    by_year.set_xlabel("Year of recruitment")
    style.x_from_zero(by_ssb, "SSB", TONNES)
    for axes in figure.axes:
        axes.axhline(0, color=GREY, linewidth=1)
        axes.set_ylabel("Log residual")
    return figure


@shows(file_of(Equilibrium, "production"))
def production(view: StockView) -> Figure:
    equilibrium = view.results.equilibrium
    labels = {"yield": equilibrium.facts.basis.capitalize(), "ssb": "SSB"}
    figure, panels = style.panels(2, height=3.0)
    for axes, (column, label) in zip(panels, labels.items(), strict=True):
        for model, curve in equilibrium.production.groupby("model", sort=False):
            _draw_curve(axes, str(model), curve["fbar"], curve[column])
        axes.axvline(equilibrium.points["current"], color=INK, linewidth=0.7, label=f"F in {view.last_year}")
        style.from_zero(axes, label, TONNES)
        style.x_from_zero(axes, f"F, {view.fbar_ages} (per year)")
    style.legend_above(figure, panels[0], 6)
    return figure


def _draw_curve(axes: Axes, model: str, x: "pd.Series[float]", y: "pd.Series[float]") -> Line2D:
    colour, dashes = _LINES[model]
    return axes.plot(x, y, color=colour, linestyle=dashes, label=_name(model))[0]
