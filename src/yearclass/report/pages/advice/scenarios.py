"""The tables of the sheet's catch scenarios, and of Mesnil's criteria for the technical report."""

import math
from collections.abc import Iterator

import pandas as pd

from yearclass.analysis.assessment.past_intervals import has_failed
from yearclass.labels import CATCH_PARTS
from yearclass.messages import Message, sentences
from yearclass.report.markdown import Markdown
from yearclass.report.pages.advice.merging import merge_equal_rows
from yearclass.report.pages.advice.summary import LANDINGS
from yearclass.report.tables import Column, number_column, table, text_column, with_notes, without_blanks
from yearclass.report.view import StockView
from yearclass.wording import percent, rounded, signed, whole

_ROUNDING = 1e-9  # relative
_CRITERIA = {"yield": Message("Long-term yield"), "ssb": Message("Spawning biomass"), "tsb": Message("Total biomass")}


def catch_options(view: StockView) -> Markdown:
    """The advice is the first row."""
    options, year = _on_sheet(view), view.results.advice.headline.year
    marked = options.assign(basis=list(_bases(view, options)))
    rows = merge_equal_rows(marked, _outcomes(view, options), view.language)
    bases = [basis + mark for basis, mark in zip(rows["basis"], _limit_marks(view, rows), strict=True)]
    caption = Message(
        "Catch scenarios for {year}. Weights are in tonnes, and F is the mean over {ages}.",
        year=year,
        ages=view.fbar_ages,
    )
    columns = text_column(Message("Basis"), bases), *_outcomes(view, rows)
    body = table("scenarios", caption, *columns, language=view.language, bold_row=0, wrap=True)
    footnotes = [*_on_changes(view), *_on_risk(view), *_on_catches(view), *_on_bases(view, options)]
    on_marks = [*_out_of_reach(view, options), *above_limit(view, options)]
    return with_notes(body, [*on_marks, sentences(*footnotes)], view.language)


def criteria(view: StockView) -> Markdown:
    options, year = view.results.advice.criteria, view.results.advice.headline.year
    targets = [basis + mark for basis, mark in zip(_bases(view, options), _limit_marks(view, options), strict=True)]
    body = table(
        "criteria",
        Message("What each of Mesnil's three management criteria would allow, taken alone. Weights are in tonnes."),
        text_column(Message("Criterion"), [_CRITERIA[name] for name in options["criterion"]]),
        text_column(Message("Target"), targets),
        number_column(Message("F"), options["fbar"], rounded),
        number_column(Message("Catch {year}", year=year), options["catch"], whole),
        number_column(Message("SSB {year}", year=year + 1), options["ssb"], whole),
        number_column(Message("Biomass {year}", year=year + 1), options["tsb"], whole),
        language=view.language,
    )
    return with_notes(body, [*_out_of_reach(view, options), *above_limit(view, options)], view.language)


def _on_sheet(view: StockView) -> pd.DataFrame:
    """The scenarios, without that of a Flim which the sheet does not show."""
    options = view.results.advice.scenarios
    if "flim" in view.results.risk.sheet_points:
        return options
    return options[options["scenario"] != "flim"]


def _outcomes(view: StockView, options: pd.DataFrame) -> list[Column]:
    """A stock whose whole catch is landed has no columns for its parts."""
    advice = view.results.advice.headline
    columns = [number_column(Message("Catch"), options["catch"], whole)]
    if view.has_discards or view.has_by_catch:
        columns.append(number_column(LANDINGS, options["landings"], whole))
    if view.has_discards:
        columns.append(number_column(Message("Discards"), options["discards"], whole))
    if view.has_by_catch:
        columns.append(number_column(Message("By-catch"), options["by_catch"], whole))
    columns.append(number_column(Message("F total"), options["fbar"], rounded))
    if view.has_discards or view.has_by_catch:
        columns.append(number_column(Message("F landed"), options["f_landings"], rounded))
    if view.has_discards:
        columns.append(number_column(Message("F disc."), options["f_discards"], rounded))
    if view.results.forecast.inputs["f_before_spawning"].any():
        columns.append(number_column(Message("SSB {year}", year=advice.year), options["ssb_advice_year"], whole))
    columns += [
        number_column(Message("SSB {year}", year=advice.year + 1), options["ssb"], whole),
        number_column(Message("SSB (%)"), options["ssb_change"], _change),
        number_column(Message("TAC (%)"), options["tac_change"], _change),
        number_column(Message("Advice (%)"), options["advice_change"], _change),
        number_column(Message("Risk (%)"), options["probability_below_blim"], percent),
    ]
    return without_blanks(columns)


def _change(value: float) -> str:
    return signed(round(value, 6))  # a target of no change is met to within rounding error


def _bases(view: StockView, options: pd.DataFrame) -> Iterator[str]:
    """A dagger marks a target that is not met."""
    for basis, status in zip(options["basis"], options["status"], strict=True):
        yield view.language(basis) + ("" if status == "met" else "\N{NO-BREAK SPACE}†")


def _limit_marks(view: StockView, options: pd.DataFrame) -> Iterator[str]:
    for is_above_limit, is_above_fpa in zip(options["above_limit"] != "", above_fpa(view, options), strict=True):
        if is_above_limit:
            yield "\N{NO-BREAK SPACE}‡"
        else:
            yield "\N{NO-BREAK SPACE}§" if is_above_fpa else ""


def above_fpa(view: StockView, options: pd.DataFrame) -> "pd.Series[bool]":
    """The rows between Fpa and a higher limit."""
    fpa = view.results.risk.points.get("fpa", math.inf)
    return (options["fbar"] > fpa * (1 + _ROUNDING)) & (options["above_limit"] == "")


def _on_changes(view: StockView) -> Iterator[Message]:
    advice = view.results.advice.headline
    year = advice.year - 1
    yield Message(
        "SSB (%) is the change from {year}, when SSB under the advice is {ssb:whole} t.",
        year=advice.year,
        ssb=advice.ssb_advice_year,
    )
    if advice.last_tac:
        yield Message(
            "TAC (%) compares the {part} with the TAC for {year}, {tac:whole} t.",
            part=CATCH_PARTS[view.results.settings("advice").advice.tac_applies_to],
            year=year,
            tac=advice.last_tac,
        )
    elif advice.last_tac == 0:
        yield Message("The TAC for {year} was zero, so no change from it can be given.", year=year)

    if advice.last_advice:
        yield Message(
            "Advice (%) compares the catch with the advice for {year}, {catch:whole} t.",
            year=year,
            catch=advice.last_advice,
        )
    elif advice.last_advice == 0:
        yield Message("The advice for {year} was zero, so no change from it can be given.", year=year)

    if advice.last_tac is None and advice.last_advice is None:
        yield Message("No TAC or advice for {year} was given to compare with.", year=year)
    elif advice.last_tac is None:
        yield Message("No TAC for {year} was given to compare with.", year=year)
    elif advice.last_advice is None:
        yield Message("No advice for {year} was given to compare with.", year=year)


def _on_risk(view: StockView) -> Iterator[Message]:
    advice, futures = view.results.advice.headline, view.results.risk.facts
    if view.results.advice.stochastic is not None:
        yield Message(
            "Figures are medians of {replicates:whole} simulations, and risk is the share of them whose SSB in {year} "
            "is below Blim.",
            replicates=futures.replicates,
            year=advice.year + 1,
        )
    elif futures.bootstrap_stocks:
        yield Message(
            "Risk is the probability that the row's catch leaves SSB in {year} below Blim, from the error of the "
            "assessment and random recruitment.",
            year=advice.year + 1,
        )
    else:
        yield Message(
            "Risk is the probability that the row's catch leaves SSB in {year} below Blim, from random recruitment "
            "alone.",
            year=advice.year + 1,
        )
    if advice.largest_catch is None:
        yield Message("No catch has a risk of 5% or less.")
    else:
        yield Message("The risk is for one year only, so the largest catch within it may be far from sustainable.")
    past_intervals = view.results.diagnostics.past_intervals
    if has_failed(past_intervals):
        yield Message(
            "The risks rest on intervals that failed their check: {misses} of the last {count} miss today's estimate "
            "of SSB.",
            misses=int((past_intervals["position"] != "inside").sum()),
            count=len(past_intervals),
        )
    if capped := _on_sheet(view)["capped"].max():
        yield Message(
            "In up to {capped:whole} of the {futures:whole} simulations, the stock is too small to give a row's catch.",
            capped=capped,
            futures=futures.replicates,
        )


def _on_catches(view: StockView) -> Iterator[Message]:
    options, advice = _on_sheet(view), view.results.advice.headline
    if view.has_by_catch:
        yield Message("F total includes {f:rounded} of industrial by-catch.", f=advice.f_by_catch)
    assumed = view.results.forecast.assumptions
    if view.results.forecast.inputs["f_before_spawning"].any():
        if assumed.keeps_f:
            yield Message("Every row keeps its F in {year}, up to that year's spawning.", year=advice.year + 1)
        else:
            yield Message("Every row takes the recent F in {year}, up to that year's spawning.", year=advice.year + 1)
    if assumed.discard_survival:
        yield Message(
            "Catch and discards include the {share:percent}% of discards that survive; F counts only fish that die.",
            share=assumed.discard_survival,
        )
    unaccounted = options["catch"] - options["landings"] - options["discards"] - options["by_catch"]
    if (unaccounted.abs() > 0.5).any():
        yield Message("Catch, landings and discards each use their own mean weights, so they do not add up exactly.")


def _on_bases(view: StockView, options: pd.DataFrame) -> Iterator[Message]:
    if any(scenario.gears for scenario in view.results.settings("advice").advice.scenarios):
        yield Message(
            "A row that names a gear holds only if that change is made. The F reference points refer to today's gears."
        )
    if (options["scenario"] == "greatest_profit").any():
        yield Message("Long-term profit is at constant recruitment, prices and costs.")


def _out_of_reach(view: StockView, options: pd.DataFrame) -> Iterator[Message]:
    missed = options[options["status"] != "met"]
    closed, capped = missed[missed["multiplier"] == 0], missed[missed["multiplier"] > 0]
    if not closed.empty:
        if view.has_by_catch:
            yield Message("† Out of reach even with no directed fishing: {bases:and}.", bases=closed["basis"])
        else:
            yield Message("† Out of reach even with no catch: {bases:and}.", bases=closed["basis"])
    if not capped.empty:
        yield Message(
            "† Not reached even at F = {f:rounded}: {bases:and}.", f=capped["fbar"].iloc[0], bases=capped["basis"]
        )


def above_limit(view: StockView, options: pd.DataFrame) -> Iterator[Message]:
    """The sheet does not name a Flim that was estimated."""
    risk, limits = view.results.risk, set(options["above_limit"])
    if "fpa" in limits:
        yield Message(
            "‡ F is above Fpa, {f:rounded}: not precautionary, whatever one year's risk.", f=risk.points["fpa"]
        )
    elif "flim" in limits and "flim" in risk.sheet_points:
        yield Message(
            "‡ F is above Flim, {f:rounded}: not sustainable, whatever one year's risk.", f=risk.points["flim"]
        )
    elif "flim" in limits:
        yield Message(
            "‡ F is above {f:rounded}, which in the long run takes SSB to Blim: not sustainable, whatever one year's "
            "risk.",
            f=risk.points["flim"],
        )
    if above_fpa(view, options).any():
        yield Message(
            "§ F is above Fpa, {f:rounded}: not precautionary, whatever one year's risk.", f=risk.points["fpa"]
        )


def advised_intervals(view: StockView) -> Markdown:
    """Of a stochastic forecast, under the advice."""
    intervals = view.scenario_intervals
    advised = intervals[intervals["scenario"] == "advice"].set_index(["quantity", "year"])
    year = view.results.advice.headline.year
    rows = {
        Message("F {year}", year=year): ("fbar", year),
        Message("Catch {year}", year=year): ("catch", year),
        **{Message("SSB {year}", year=each): ("ssb", each) for each in (year - 1, year, year + 1)},
    }

    def column(heading: Message, side: str) -> Column:
        cells = [(rounded if row[0] == "fbar" else whole)(advised[side][row]) for row in rows.values()]
        return number_column(heading, cells)

    return table(
        "advised-intervals",
        Message(
            "The forecast under the advice, with {level}% intervals. Weights are in tonnes.", level=view.scenario_level
        ),
        text_column(Message("Variable"), rows.keys()),
        column(Message("Median"), "median"),
        column(Message("Low"), "low"),
        column(Message("High"), "high"),
        language=view.language,
    )
