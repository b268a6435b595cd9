"""The page of an assessed stock's production models."""

import math
from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.outlook.production.result import ProductionModels
from yearclass.analysis.result import file_of
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREY, INK, ORANGE, TONNES
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, capitalised, decimals, rounded, signed, whole

ESTIMATES = {
    "msy": "MSY",
    "optimal_effort": "Optimal effort",
    "optimal_biomass": "Optimal biomass",
    "optimal_f": "Optimal F",
}
_SHAPES = {"fox": "Fox", "schaefer": "Schaefer"}
_METHODS = {"equilibrium": ("Equilibrium fit", ORANGE, "--"), "dynamic": ("Dynamic fit", BLUE, "-")}


def with_errors(fits: pd.DataFrame, column: str) -> Iterator[str]:
    """A column of estimates, each with its standard error."""
    small = decimals if column.endswith("_f") else rounded
    for value, error in zip(fits[column], fits[f"{column}_error"], strict=True):
        if math.isnan(value):
            yield ABSENT
            continue
        estimate = whole(value) if value >= 100 else small(value)
        spread = f"{error:.0f}%" if error < 1000 else "?"
        yield f"{estimate}\N{NO-BREAK SPACE}±{spread}"


def estimates(view: StockView, fleet: str, number: int = 0) -> Markdown:
    """Without a `fleet`, those of biomass against F."""
    every_fit = view.results.production.fits
    fits = every_fit[every_fit["fleet"] == fleet]
    subject = f"{fleet}: catch rate against effort" if fleet else "Biomass against mean F"
    columns = ("msy", "optimal_effort") if fleet else ("msy", "optimal_biomass", "optimal_f")
    return table(
        f"production-{number}",
        f"{subject}, with standard errors (? is over 1 000%). Weights are in tonnes.",
        text_column("Fit", map(_name_of_fit, fits["method"], fits["model"], fits["shape"])),
        *(number_column(ESTIMATES[column], with_errors(fits, column)) for column in columns),
        text_column("Verdict", map(_verdict, fits["status"], fits["reason"])),
    )


def _name_of_fit(method: str, model: str, exponent: float) -> str:
    if model != "estimated":
        shape = _SHAPES.get(model, f"m = {model}")
    elif exponent > 0:
        shape = f"free m ({rounded(exponent)})"
    else:
        shape = "free m"
    return f"{capitalised(method)}, {shape}"


def _verdict(status: str, reason: str) -> str:
    return capitalised(f"{status}: {reason}" if reason else status)


def trends(view: StockView) -> Markdown:
    fleets = view.results.production.catchability_trends
    return table(
        "implied",
        "Trends in catchability. A constant one has 0 for both.",
        text_column("Fleet", fleets["fleet"]),
        text_column("Years", map("{}-{}".format, fleets["first_year"], fleets["last_year"])),
        number_column("Change a year (%)", fleets["change"], signed),
        number_column("p", fleets["p_value"], partial(decimals, places=3)),
        number_column("Power of effort", fleets["elasticity"], decimals),
        number_column("p", fleets["elasticity_p_value"], partial(decimals, places=3)),
        text_column("Verdict", map(capitalised, fleets["status"])),
    )


@shows(file_of(ProductionModels, "series"), file_of(ProductionModels, "curves"))
def production_fits(view: StockView) -> Figure:
    """Those of the first shape, one row a fleet."""
    production = view.results.production
    shape = production.fits["model"].iloc[0]
    curves = production.curves[production.curves["model"] == shape]
    fleets = production.series[production.series["model"] == shape].groupby("fleet", sort=False)
    figure, panels = style.panels(2 * len(fleets), height=2.3 if len(fleets) <= 4 else 1.7)
    key: dict[str, Artist] = {}
    for (fleet, series), by_year, by_effort in zip(fleets, panels[::2], panels[1::2], strict=True):
        by_method = {str(method): fit for method, fit in series.groupby("method", sort=False)}
        longest = max(by_method.values(), key=len)
        key |= _rates(by_year, longest, by_method)
        # The equilibrium fit's effort is a mean over years, so the dynamic fit's shows the catches taken.
        _yields(by_effort, by_method.get("dynamic", longest), curves[curves["fleet"] == fleet])
        _label(by_year, by_effort, str(fleet))
    figure.legend(key.values(), key, loc="outside upper center", ncols=3)
    return figure


def _rates(axes: Axes, observed: pd.DataFrame, by_method: dict[str, pd.DataFrame]) -> dict[str, Artist]:
    """Returns what it drew, by name."""
    drawn: dict[str, Artist] = {}
    drawn["Observed"] = axes.plot(observed["year"], observed["rate"], "o", color=INK, markersize=2.5)[0]
    for method, fit in by_method.items():
        name, colour, dashes = _METHODS[method]
        drawn[name] = axes.plot(fit["year"], fit["fitted"], color=colour, linestyle=dashes)[0]
    return drawn


def _yields(axes: Axes, observed: pd.DataFrame, curves: pd.DataFrame) -> None:
    catches = observed["effort"] * observed["rate"]
    axes.plot(observed["effort"], catches, "o-", color=GREY, markersize=2.5, linewidth=0.5)
    for method, curve in curves.groupby("method", sort=False):
        _, colour, dashes = _METHODS[str(method)]
        in_view = curve["yield"].where(curve["yield"] < 1.6 * catches.max())
        axes.plot(curve["effort"], in_view, color=colour, linestyle=dashes)


def _label(by_year: Axes, by_effort: Axes, fleet: str) -> None:
    style.by_year(by_year)
    style.from_zero(by_effort, "Catch", TONNES)
    if fleet:
        style.title(by_year, style.shortened(fleet, 36))
        style.from_zero(by_year, "Catch / effort")
        style.x_from_zero(by_effort, "Effort, raised to the whole catch")
    else:
        style.title(by_year, "Biomass and F")
        style.from_zero(by_year, "Biomass", TONNES)
        style.x_from_zero(by_effort, "Mean F (per year)")


@shows(file_of(ProductionModels, "catchability"))
def implied_catchability(view: StockView) -> Figure:
    fleets = view.results.production.catchability.groupby("fleet", sort=False)
    figure, (by_year, by_effort) = style.panels(2, height=2.8)
    for (fleet, yearly), (colour, _), marker in zip(fleets, style.RUNS, "os^vDP" * 3, strict=False):
        label, relative_effort = style.shortened(str(fleet), 30), yearly["effort"] / yearly["effort"].mean()
        by_year.plot(
            yearly["year"], yearly["value"], color=colour, marker=marker, markersize=2.5, linewidth=1, label=label
        )
        by_effort.plot(relative_effort, yearly["value"], color=colour, marker=marker, markersize=2.5, linewidth=0)
    style.by_year(by_year)
    for axes in (by_year, by_effort):
        axes.axhline(1, color=GREY, linewidth=0.8)
        style.logarithmic(axes, "Catchability / its mean")
    style.x_from_zero(by_effort, "Effort / its mean")
    style.legend_above(figure, by_year, 3)
    return figure
