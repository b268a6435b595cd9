"""The tables and figures of a stock without ages: its data and its dynamic model."""

import math
from collections.abc import Callable, Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.data.catch_effort import CatchEffortData
from yearclass.analysis.outlook.production.result import ProductionModels
from yearclass.analysis.result import as_array, file_of
from yearclass.messages import Message
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.pages.advice.figures import kobe_plot
from yearclass.report.style import BLUE, INK, ORANGE, SKY, TONNES
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, capitalised, rounded, whole

RELATIVE_BIOMASS, RELATIVE_F = Message("Biomass / Bmsy"), Message("F / Fmsy")
_SHAPES = {"fox": Message("Fox"), "schaefer": Message("Schaefer"), "estimated": Message("free shape")}
_HIGHEST_BAND = 2.0  # times the highest estimate


def shape_name(model: str) -> Message:
    return _SHAPES.get(model) or Message("m = {shape:g}", shape=float(model))


def in_any_unit(value: float) -> str:
    """An effort or an index may be in any unit."""
    return whole(value) if value >= 100 or math.isnan(value) else f"{value:.3g}"


def _ranged(value: float, low: float, high: float, write: Callable[[float], str]) -> str:
    if math.isnan(value):
        return ABSENT
    return write(value) if math.isnan(low) else f"{write(value)} ({write(low)}\N{EN DASH}{write(high)})"


def _with_intervals(rows: pd.DataFrame, column: str, write: Callable[[float], str]) -> Iterator[str]:
    for value, low, high in rows[[column, f"{column}_low", f"{column}_high"]].itertuples(index=False):
        yield _ranged(value, low, high, write)


def latest_effort(view: StockView) -> "pd.Series[float]":
    """By fleet: the whole catch over its last catch rate."""
    data = view.results.catch_and_effort
    catches = data.indices["year"].map(data.catch.set_index("year")["catch"])
    return (catches / data.indices["value"]).groupby(data.indices["fleet"]).last()


def optimum(view: StockView) -> Markdown:
    """Under the first shape: by the dynamic model that the advice follows, and by each equilibrium fit."""
    results = view.results
    model, estimates, fits = results.biomass.fit.model, results.biomass.estimates, results.production.fits
    estimates = estimates[estimates["model"] == model]
    msy = estimates[estimates["quantity"] == "msy"].iloc[0]
    in_equilibrium = fits[(fits["model"] == model) & (fits["method"] == "equilibrium")].set_index("fleet")
    last_effort = latest_effort(view)
    rows = []
    for effort in estimates[estimates["quantity"] == "optimal_effort"].to_dict("records"):
        fleet = effort["fleet"]
        row = {"fleet": fleet, "last_effort": last_effort[fleet], "fit": Message("Dynamic")}
        for end, suffix in (("value", ""), ("low", "_low"), ("high", "_high")):
            row |= {f"msy{suffix}": msy[end], f"optimal_effort{suffix}": effort[end]}
        fit = Message("Equilibrium, k = {years}", years=results.production.facts.average_years)
        rows += [row, row | in_equilibrium.loc[fleet].to_dict() | {"fit": fit}]
    shown = pd.DataFrame(rows, dtype=object)
    return table(
        "optimum",
        Message(
            "MSY and optimal effort ({shape}), with {level}% intervals. Effort is the whole catch over the catch rate. "
            "The advice follows the dynamic fit.",
            level=view.interval_level,
            shape=shape_name(model),
        ),
        text_column(Message("Catch rate"), shown["fleet"]),
        text_column(Message("Fit"), shown["fit"]),
        number_column(Message("MSY (t)"), _with_intervals(shown, "msy", whole)),
        number_column(Message("Optimal effort"), _with_intervals(shown, "optimal_effort", in_any_unit)),
        number_column(Message("Latest effort"), shown["last_effort"], in_any_unit),
        language=view.language,
    )


def by_shape(view: StockView) -> Markdown:
    estimates = view.results.biomass.estimates
    models = estimates.drop_duplicates("model")

    def cells(quantity: str, write: Callable[[float], str]) -> list[str]:
        rows = estimates.loc[estimates["quantity"] == quantity, ["value", "low", "high"]]
        return [_ranged(value, low, high, write) for value, low, high in rows.itertuples(index=False)]

    return table(
        "shapes",
        f"The dynamic model under each shape, with {view.interval_level}% intervals. The advice follows the first.",
        text_column("Shape", [capitalised(shape_name(model)) for model in models["model"]]),
        number_column("MSY (t)", cells("msy", whole)),
        number_column("Fmsy", cells("fmsy", rounded)),
        number_column("Last biomass / Bmsy", cells("relative_biomass", rounded)),
        number_column("Last F / Fmsy", cells("relative_f", rounded)),
        text_column("Verdict", map(capitalised, models["status"])),
    )


def series_read(view: StockView) -> Markdown:
    data = view.results.catch_and_effort
    columns = []
    for fleet, rows in data.indices.groupby("fleet", sort=False):
        by_year = rows.set_index("year").reindex(data.catch["year"])
        if by_year["effort"].notna().any():
            columns.append(number_column(f"{fleet}: effort", by_year["effort"], in_any_unit))
            columns.append(number_column(f"{fleet}: catch rate", by_year["value"], in_any_unit))
        else:
            columns.append(number_column(str(fleet), by_year["value"], in_any_unit))
    return table(
        "series",
        "The series as they are used. A catch rate is in tonnes per unit of effort.",
        number_column("Year", data.catch["year"]),
        number_column("Catch (t)", data.catch["catch"], whole),
        *columns,
    )


def _catch(axes: Axes, view: StockView, msy: float | None = None) -> None:
    catch = view.results.catch_and_effort.catch
    axes.bar(catch["year"], catch["catch"], color=BLUE)
    if msy:
        axes.axhline(msy, color=ORANGE, linestyle="--", label=view.language(Message("MSY")))
        style.legend(axes)
    style.title(axes, view.language(Message("Catch")))
    style.from_zero(axes, Message("Catch"), TONNES, view.language)
    style.by_year(axes)


def _relative_rates(axes: Axes, view: StockView) -> None:
    fleets = view.results.catch_and_effort.indices.groupby("fleet", sort=False)
    for (fleet, rows), (colour, dashes) in zip(fleets, style.RUNS, strict=False):
        relative, name = rows["value"] / rows["value"].mean(), style.shortened(str(fleet), 18)
        axes.plot(rows["year"], relative, marker="o", markersize=2.5, lw=1, color=colour, linestyle=dashes, label=name)
    style.legend(axes, 3)
    style.title(axes, view.language(Message("Catch rate")))
    style.from_zero(axes, Message("Over its mean"), language=view.language)
    style.by_year(axes)


@shows(file_of(CatchEffortData, "catch"), file_of(CatchEffortData, "indices"))
def catch_and_rates(view: StockView) -> Figure:
    figure, (catch, rates) = style.panels(2)
    _catch(catch, view)
    _relative_rates(rates, view)
    return figure


@shows(file_of(ProductionModels, "biomass.summary"), file_of(CatchEffortData, "indices"))
def development(view: StockView) -> Figure:
    biomass, language = view.results.biomass, view.language
    figure, (catch, rates, of_f, of_biomass) = style.panels(4, height=2.0)
    _catch(catch, view, biomass.fit.msy if biomass.fit.is_sound else None)
    _relative_rates(rates, view)
    for axes, column, label in ((of_f, "relative_f", RELATIVE_F), (of_biomass, "relative_biomass", RELATIVE_BIOMASS)):
        rows = biomass.summary.dropna(subset=column)
        upper = rows[f"{column}_high"].clip(upper=_HIGHEST_BAND * max(rows[column].max(), 1))
        axes.fill_between(rows["year"], rows[f"{column}_low"], rows[f"{column}_high"], color=SKY, linewidth=0)
        axes.plot(rows["year"], rows[column], color=BLUE)
        axes.axhline(1, color=ORANGE, linestyle="--")
        style.title(axes, language(label))
        style.from_zero(axes, label, language=language)
        axes.set_ylim(0, 1.08 * max(upper.max(), 1))
        style.by_year(axes)
    return figure


@shows(file_of(ProductionModels, "biomass.summary"))
def kobe(view: StockView) -> Figure:
    rows = view.results.biomass.summary.iloc[:-1]
    biomass, f = as_array(rows["relative_biomass"]), as_array(rows["relative_f"])
    return kobe_plot(rows["year"].tolist(), biomass, f, RELATIVE_BIOMASS, view.language)


@shows(file_of(ProductionModels, "biomass.fitted"))
def fits(view: StockView) -> Figure:
    fleets = view.results.biomass.fitted.groupby("fleet", sort=False)
    figure, panels = style.panels(2 * len(fleets), height=2.1 if len(fleets) <= 4 else 1.5)
    for (fleet, rows), of_rate, of_residual in zip(fleets, panels[::2], panels[1::2], strict=True):
        of_rate.plot(rows["year"], rows["fitted"], color=BLUE)
        of_rate.plot(rows["year"], rows["observed"], "o", color=INK, markersize=2.5)
        style.title(of_rate, style.shortened(str(fleet), 36))
        style.from_zero(of_rate, "Catch rate")
        of_residual.bar(rows["year"], rows["residual"], color=BLUE)
        of_residual.axhline(0, color=INK, linewidth=0.7)
        of_residual.set(xlim=of_rate.get_xlim(), ylabel="Log residual")
        style.by_year(of_rate)
        style.by_year(of_residual)
    return figure
