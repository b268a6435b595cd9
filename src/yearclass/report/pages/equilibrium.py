"""The page of yield per recruit."""

from collections.abc import Iterable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.outlook.equilibrium.result import Equilibrium
from yearclass.analysis.result import file_of
from yearclass.labels import POINT_LABELS, YIELD_MODELS
from yearclass.report import marks, style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import BLUE, GREEN, INK, ORANGE
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import percent, rounded

_HIGHEST_MULTIPLIER = 3.0  # that is shown, unless a marked point lies beyond


def per_recruit_points(view: StockView) -> Markdown:
    points = view.results.equilibrium.reference_points
    labels: dict[str, str] = {**POINT_LABELS, "current": f"F in {view.last_year}"}
    return table(
        "per-recruit",
        f"Per-recruit reference points, in kg per recruit at age {view.results.stock.ages[0]}. A dash means that the "
        "point does not exist.",
        text_column("Point", [labels[name] for name in points["point"]]),
        number_column("F", points["value"], rounded),
        number_column("Multiplier", points["multiplier"], rounded),
        number_column("Landings", points["ypr_landings"], rounded),
        number_column("Catch", points["ypr_catch"], rounded),
        number_column("SSB", points["ssb_per_recruit"], rounded),
        number_column("SSB (% of unfished)", points["spr"], percent),
    )


def model_points(view: StockView) -> Markdown:
    points = view.results.equilibrium.model_points
    names = [YIELD_MODELS[model] for model in points["model"]]
    return _yield_points("models", "Each model's points, for the whole catch.", "Model", names, points)


def component_points(view: StockView) -> Markdown:
    points = view.results.equilibrium.component_points
    caption = "Each component's points, as the whole stock's mean F at that effort."
    return _yield_points("components", caption, "Component", points["component"], points)


def _yield_points(label: str, caption: str, heading: str, names: Iterable[str], points: pd.DataFrame) -> Markdown:
    return table(
        label,
        f"{caption} A dash means that the point does not exist.",
        text_column(heading, names),
        number_column("F0.1", points["f0.1"], rounded),
        number_column("Fmax", points["fmax"], rounded),
        number_column("Yield at a multiplier of 1 (kg)", points["yield"], rounded),
    )


@shows(file_of(Equilibrium, "curve"))
def per_recruit(view: StockView) -> Figure:
    curve = _in_range(view, view.results.equilibrium.curve)
    multipliers = curve["multiplier"]
    figure, (yields, rates, biomass, spawning) = style.panels(4, height=2.5)

    yields.plot(multipliers, curve["ypr_landings"], color=BLUE, label="Landings")
    if view.has_discards:
        yields.plot(multipliers, curve["ypr_catch"], color=GREEN, linestyle="-.", label="Catch")
    _finish(yields, view, "Yield", "kg per recruit")

    rates.plot(multipliers, curve["yield_per_effort"], color=BLUE)
    _finish(rates, view, f"{_basis(view)} per unit of effort", "kg per recruit and multiplier")

    biomass.plot(multipliers, curve["tsb_per_recruit"], color=GREEN, linestyle="-.", label="Total")
    biomass.plot(multipliers, curve["exploited_per_recruit"], color=ORANGE, linestyle="--", label="Exploited")
    biomass.plot(multipliers, curve["ssb_per_recruit"], color=BLUE, label="Spawning")
    _finish(biomass, view, "Biomass", "kg per recruit")

    if curve["eggs_per_recruit"].notna().any():
        spawning.plot(multipliers, curve["eggs_per_recruit"], color=BLUE)
        _finish(spawning, view, "Eggs", "Eggs per recruit")
    else:
        spawning.plot(multipliers, 100 * curve["spr"], color=BLUE)
        _finish(spawning, view, "Spawning biomass", "% of unfished")
    style.legend_above(figure, rates, 3)
    return figure


def _finish(axes: Axes, view: StockView, title: str, unit: str) -> None:
    style.legend(axes)
    style.title(axes, title)
    style.from_zero(axes, unit)
    _by_multiplier(axes, view, "f0.1", "fmax")


@shows(file_of(Equilibrium, "models"))
def models(view: StockView) -> Figure:
    curves = _in_range(view, view.results.equilibrium.models).groupby("model", sort=False)
    figure, (axes,) = style.panels(1, height=3.0)
    for (model, curve), colour, dashes in zip(curves, style.COLOURS, ("-", "--", ":", "-."), strict=False):
        axes.plot(curve["multiplier"], curve["yield"], color=colour, linestyle=dashes, label=YIELD_MODELS[str(model)])
    style.legend(axes)
    style.from_zero(axes, "Catch per recruit (kg)")
    _by_multiplier(axes, view)
    return figure


@shows(file_of(Equilibrium, "components"))
def components(view: StockView) -> Figure:
    *parts, (_, combined) = _in_range(view, view.results.equilibrium.components).groupby("component", sort=False)
    figure, panels = style.panels(2, height=2.9)
    for axes, column, label in zip(panels, ("yield", "ssb"), (_basis(view), "SSB"), strict=True):
        axes.plot(combined["multiplier"], combined[column], color=INK, label="Combined")
        for (name, curve), (colour, _) in zip(parts, style.RUNS, strict=False):
            axes.plot(curve["multiplier"], curve[column], color=colour, linestyle="--", linewidth=1.2, label=name)
        style.from_zero(axes, f"{label} per recruit (kg)")
        _by_multiplier(axes, view)
    lines = panels[0].lines
    names = [style.shortened(str(line.get_label())) for line in lines]
    figure.legend(lines, names, loc="outside upper center", ncols=4)
    return figure


@shows(file_of(Equilibrium, "first_capture"))
def first_capture(view: StockView) -> Figure:
    grid, today = view.results.equilibrium.first_capture, view.results.equilibrium.facts.first_capture
    return _isopleths(view, grid, "first_capture", "Age at first capture", today, "Catch")


@shows(file_of(Equilibrium, "mesh"))
def mesh(view: StockView) -> Figure:
    grid, today = view.results.equilibrium.mesh, view.results.equilibrium.facts.mesh
    assert today is not None
    return _isopleths(view, grid, "mesh", "Mesh size (mm)", today.size, _basis(view))


def _isopleths(view: StockView, grid: pd.DataFrame, column: str, label: str, today: float, basis: str) -> Figure:
    """Of the multiplier against `column`, whose value in today's fishery is marked."""
    figure, panels = style.panels(2, height=3.2)
    for axes, outcome, heading in zip(panels, ("yield", "ssb"), (basis, "SSB"), strict=True):
        marks.isopleths(axes, grid["multiplier"], grid[column], grid[outcome], (1, today))
        style.title(axes, f"{heading} per recruit (kg)")
        axes.set(xlabel=_multiplier_label(view), ylabel=label)
    return figure


@shows(file_of(Equilibrium, "gears"))
def two_gears(view: StockView) -> Figure:
    grid, gears, basis = view.results.equilibrium.gears, view.results.equilibrium.facts.gears, _basis(view)
    assert gears is not None
    first, second = gears
    headings = {
        "yield": f"{basis}, all gears",
        "ssb": "SSB",
        "first_yield": f"{basis}, {first}",
        "second_yield": f"{basis}, {second}",
        "first_yield_per_effort": f"{basis} per effort, {first}",
        "second_yield_per_effort": f"{basis} per effort, {second}",
    }
    figure, panels = style.panels(6, height=2.8)
    for axes, (column, heading) in zip(panels, headings.items(), strict=True):
        marks.isopleths(axes, grid["first_multiplier"], grid["second_multiplier"], grid[column], (1, 1))
        style.title(axes, heading)
        axes.set_xlabel(f"Multiplier of {style.shortened(first, 30)}")
        axes.set_ylabel(f"Multiplier of {style.shortened(second, 25)}")
    return figure


def _basis(view: StockView) -> str:
    return view.results.equilibrium.facts.basis.capitalize()


def _in_range(view: StockView, curve: pd.DataFrame) -> pd.DataFrame:
    equilibrium = view.results.equilibrium
    highest_mark = max(equilibrium.points.get(name, 0) for name in ("f0.1", "fmax", "current"))
    highest_f = max(_HIGHEST_MULTIPLIER * equilibrium.facts.recent_fbar, 1.2 * highest_mark, 0.2)
    return curve[curve["fbar"] <= highest_f]


def _multiplier_label(view: StockView) -> str:
    return f"Multiplier (1 is F = {rounded(view.results.equilibrium.facts.recent_fbar)})"


def _by_multiplier(axes: Axes, view: StockView, *points: str) -> None:
    """Labels the x axis, and marks the `points` and the last year's F on it."""
    equilibrium = view.results.equilibrium
    multipliers = {name: f / equilibrium.facts.recent_fbar for name, f in equilibrium.points.items()}
    lines = marks.reference_lines(axes, multipliers, *points, vertical=True)
    label = f"F in {view.last_year}"
    lines.append(axes.axvline(multipliers["current"], color=INK, linestyle=":", linewidth=1.1, label=label))
    if axes.get_legend():
        for line in lines:
            line.set_ydata([0, 0.86])  # clear of the legend
    axes.set_xlim(left=0)
    axes.set_xlabel(_multiplier_label(view))
