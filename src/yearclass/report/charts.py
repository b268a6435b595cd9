"""The four standard graphs of a stock, from as much of a run as there is. Draw them within `style.house_style()`."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.inputs.stock import Stock
from yearclass.messages import ENGLISH, Language, Message, named_ages
from yearclass.report import marks, style
from yearclass.report.style import BLUE, INK, ORANGE, SKY


def stock_development(
    stock: Stock,
    summary: pd.DataFrame,
    *,
    intervals: pd.DataFrame | None = None,
    level: int | None = None,
    points: Mapping[str, float] | None = None,
    forecast: Forecast | None = None,
    language: Language = ENGLISH,
) -> Figure:
    """Catch, recruitment, F and SSB by year.

    `summary` is an assessment's, with the year as a column or as its index. `intervals` are at that `level`, and
    `points` the reference points by name. A `forecast` adds its recruits and the next year's SSB.
    """
    if "year" not in summary:
        summary = summary.reset_index()
    figure, (catch, recruits, fishing, spawners) = style.panels(4, height=2.7)

    _catches(catch, summary, language)
    _finish(catch, Message("Catch"), style.CATCH, language)

    _recruits(recruits, summary, forecast)
    _whiskers(recruits, _in_years(intervals, [*summary["year"], *_estimated_recruits(forecast)]), level, language)
    _later_recruits(recruits, forecast, language)
    _finish(recruits, Message("Recruitment, age {age}", age=stock.ages[0]), style.RECRUITS, language)

    marks.interval(fishing, _in_years(intervals, summary["year"].tolist()), "fbar")
    fishing.plot(summary["year"], summary["fbar"], color=BLUE)
    marks.reference_lines(fishing, points or {}, "fmsy", "fpa", "flim", language=language)
    fbar_ages = named_ages(stock.ages[stock.fbar_positions])
    _finish(fishing, Message("Fishing mortality, {ages}", ages=fbar_ages), style.FBAR, language)

    _spawners(spawners, summary, intervals, forecast)
    marks.reference_lines(spawners, points or {}, "msy_btrigger", "bpa", "blim", language=language)
    _finish(spawners, Message("Spawning-stock biomass"), style.SSB, language)

    years_ahead = 0 if forecast is None else 2
    for axes in figure.axes:
        axes.set_xlim(summary["year"].min() - 1, summary["year"].max() + years_ahead + 1)
        style.by_year(axes)
    return figure


def _catches(axes: Axes, summary: pd.DataFrame, language: Language) -> None:
    years, landings, discards = summary["year"], summary["landings"], summary["discards"]
    if discards.any():
        marks.bars(axes, years, landings, BLUE, language(Message("Landings")))
        marks.bars(axes, years, discards, ORANGE, language(Message("Discards")), bottom=landings)
    else:
        marks.bars(axes, years, landings, BLUE)


def _in_years(intervals: pd.DataFrame | None, years: list[int]) -> pd.DataFrame | None:
    """A state-space fit has intervals beyond the years that are drawn."""
    return None if intervals is None else intervals[intervals["year"].isin(years)]


def _estimated_recruits(forecast: Forecast | None) -> dict[int, float]:
    """Those after the last catch that the forecast takes from the assessment, by year."""
    if forecast is None:
        return {}
    assumed = forecast.assumptions
    return {year: assumed.estimated_recruits[year] for year in assumed.years_of_kept_estimates}


def _recruits(axes: Axes, summary: pd.DataFrame, forecast: Forecast | None) -> None:
    later = _estimated_recruits(forecast)
    marks.bars(axes, [*summary["year"], *later], [*summary["recruitment"], *later.values()], BLUE)


def _whiskers(axes: Axes, intervals: pd.DataFrame | None, level: int | None, language: Language) -> None:
    if intervals is not None and intervals["recruitment_low"].notna().any():
        low, high = intervals["recruitment_low"], intervals["recruitment_high"]
        label = language(Message("{level}% interval", level=level))
        axes.vlines(intervals["year"], low, high, color=INK, linewidth=0.7, label=label)


def _later_recruits(axes: Axes, forecast: Forecast | None, language: Language) -> None:
    if forecast is None:
        return
    assumed = forecast.assumptions
    if replaced := assumed.replaced_recruits:
        label = language(Message("Replacement"))
        axes.plot(list(replaced), list(replaced.values()), "_", color=ORANGE, markeredgewidth=2, label=label)
    forecast_years = range(assumed.first_year.year, assumed.interim_year + 2)
    years = [year for year in forecast_years if year not in _estimated_recruits(forecast)]
    if years:
        recruits = [assumed.recruits[year - assumed.interim_year] for year in years]
        marks.bars(axes, years, recruits, SKY, language(Message("Assumed")))


def _spawners(axes: Axes, summary: pd.DataFrame, intervals: pd.DataFrame | None, forecast: Forecast | None) -> None:
    years, ssb = summary["year"].tolist(), summary["ssb"].tolist()
    if forecast is not None:
        years.append(forecast.assumptions.first_year.year)
        ssb.append(forecast.assumptions.first_year.ssb)
    marks.interval(axes, _in_years(intervals, years), "ssb")
    axes.plot(years, ssb, color=BLUE)


def _finish(axes: Axes, title: Message, quantity: style.Quantity, language: Language) -> None:
    style.legend(axes)
    style.title(axes, language(title))
    style.from_zero(axes, quantity.label, quantity.units, language)
