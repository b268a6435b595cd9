"""The page of the assessment, when that is a state-space fit."""

import math
from collections.abc import Callable

from matplotlib.figure import Figure

from yearclass.analysis.assessment.levels import at_level
from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.result import file_of
from yearclass.models.state_space.fit import LARGEST_GRADIENT
from yearclass.report import state_space_charts
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown, escape
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, decimals, listed, rounded, significant, whole

_STATUS = {"estimated": "", "fixed": " (fixed)", "at_bound": " (at its bound)"}


def facts(view: StockView) -> Markdown:
    fit = view.results.assessment.fit
    gradient = fit.largest_gradient
    rows = {
        "Converged": "Yes" if fit.converged else Markdown("**No**"),
        f"Largest gradient, which must be under {LARGEST_GRADIENT:g}": ABSENT
        if gradient is None
        else f"{gradient:.1e}",
        "Hessian is positive definite": "Yes" if fit.hessian_is_positive else Markdown("**No**"),
        "Fleets fitted with no error at all": listed(fit.exact_fleets) or "None",
        "Parameters at a bound": listed(fit.at_bound) or "None",
        "Negative log likelihood": _if_any(fit.negative_log_likelihood, 4),
        "Estimated parameters": str(fit.parameters),
        "AIC": _if_any(fit.aic, 2),
        "Iterations": str(fit.iterations),
    }
    return table("fit", "How the fit ended.", text_column("Item", rows), text_column("Value", rows.values()))


def _if_any(value: float | None, places: int) -> str:
    return ABSENT if value is None else decimals(value, places)


def parameters(view: StockView) -> Markdown:
    """The errors of a failed fit mean nothing, and are left out."""
    fit = view.state_space
    rows = fit.parameter_meanings.merge(fit.parameters, "left", on=["name", "index"], suffixes=("", "_as_in_sam"))
    caption = (
        "The parameters. The value is that of the meaning, such as an SD and not its log. The estimate is on the scale "
        "that SAM uses."
    )
    names = text_column("Parameter", map(_parameter, rows["name"], rows["index"], rows["meaning"], rows["status"]))
    values = number_column("Value", rows["value"], significant)
    as_in_sam = number_column("Estimate", rows["value_as_in_sam"], lambda value: decimals(value, 3))
    if not view.has_intervals:
        return table("parameters", caption, names, values, as_in_sam)
    intervals = number_column("95% interval", map(_interval, rows["low"], rows["high"]))
    return table(
        "parameters", caption, names, values, intervals, as_in_sam, number_column("s.e.", rows["sd"], significant)
    )


def _interval(low: float, high: float) -> str:
    return ABSENT if math.isnan(low) else f"{significant(low)} to {significant(high)}"


def _parameter(name: str, index: int, meaning: str, status: str) -> Markdown:
    return Markdown(f"**{escape(f'{name}[{index}]')}** {escape(meaning)}{_STATUS[status]}")


def estimates(view: StockView) -> Markdown:
    caption = f"The estimates. Recruits are in thousands and SSB in tonnes; F is the mean over {view.fbar_ages}."
    sides = {"value": ""}
    if view.has_intervals:
        caption += f" Low and High bound the {view.interval_level}% intervals."
        sides |= {"low": "Low", "high": "High"}
    columns = []
    for quantity, heading, write in (("recruitment", "Recruits", whole), ("ssb", "SSB", whole), ("fbar", "F", rounded)):
        band = at_level(view.state_space.bands[view.state_space.bands["quantity"] == quantity], view.interval_level)
        columns += [number_column(side_heading or heading, band[side], write) for side, side_heading in sides.items()]
    return table("estimates", caption + _starred(view), text_column("Year", _years(view)), *columns)


def f_at_age(view: StockView) -> Markdown:
    return _at_age(view, "f", "Fishing mortality, per year.", rounded)


def numbers_at_age(view: StockView) -> Markdown:
    return _at_age(view, "numbers", "Thousands of fish on 1 January.", whole)


def _at_age(view: StockView, column: str, caption: str, write: Callable[[float], str]) -> Markdown:
    by_age = zip(view.age_labels, view.state_space.states.groupby("age"), strict=True)
    columns = [number_column(age, yearly[column], write) for age, (_, yearly) in by_age]
    return table(column, caption + _starred(view), text_column("Year", _years(view)), *columns)


def _years(view: StockView) -> list[str]:
    return [str(year) if year in view.results.stock.years else f"{year}*" for year in view.model_years]


def _starred(view: StockView) -> str:
    return "" if len(view.model_years) == len(view.results.stock.years) else " *Outside the years of the catch."


@shows(file_of(Assessment, "state_space.bands"), file_of(Assessment, "summary"))
def bands(view: StockView) -> Figure:
    stock, summary = view.results.stock, view.results.assessment.summary
    return state_space_charts.bands(
        stock, summary, view.state_space, with_intervals=view.has_intervals, level=view.interval_level
    )


@shows(file_of(Assessment, "state_space.series"))
def observation_sds(view: StockView) -> Figure:
    return state_space_charts.observation_sds(view.state_space)


@shows(file_of(Assessment, "state_space.age_correlations"))
def age_correlations(view: StockView) -> Figure:
    return state_space_charts.age_correlations(view.state_space)


@shows(file_of(Assessment, "state_space.parameter_correlations"))
def parameter_correlations(view: StockView) -> Figure:
    return state_space_charts.parameter_correlations(view.state_space)


@shows(file_of(Assessment, "state_space.states"))
def selectivity(view: StockView) -> Figure:
    return state_space_charts.selectivity(view.state_space)


@shows(file_of(Assessment, "state_space.biology"))
def biology(view: StockView) -> Figure:
    return state_space_charts.biology(view.state_space)
