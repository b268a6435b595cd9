"""The tables of catch scenarios and of Mesnil's criteria, with their footnotes."""

from collections.abc import Iterable, Iterator

import pandas as pd

from yearclass.analysis.assessment.past_intervals import has_failed
from yearclass.labels import CATCH_PARTS
from yearclass.messages import Message, sentences
from yearclass.models.dynamics import MAX_FBAR
from yearclass.report.markdown import Markdown, escape
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import percent, rounded, signed, whole

_CRITERIA = {"yield": Message("Long-term yield"), "ssb": Message("Spawning biomass"), "tsb": Message("Total biomass")}


def catch_options(view: StockView) -> Markdown:
    """The advice is the first row."""
    options, year = _on_sheet(view), view.results.advice.headline.year
    caption = Message(
        "Catch scenarios for {year}. Weights are in tonnes, and F is the mean over {ages}.",
        year=year,
        ages=view.fbar_ages,
    )
    body = table("scenarios", caption, *_columns(view), language=view.language, bold_row=0)
    footnotes = [*_on_changes(view), *_on_risk(view), *_on_catches(view), *_on_bases(view, options)]
    footnotes += [*_out_of_reach(view, options), *_above_limit(view, options)]
    return _with_footnotes(view, body, footnotes)


def criteria(view: StockView) -> Markdown:
    options, year = view.results.advice.criteria, view.results.advice.headline.year
    body = table(
        "criteria",
        Message("What each of Mesnil's three management criteria would allow, taken alone. Weights are in tonnes."),
        text_column(Message("Criterion"), [_CRITERIA[name] for name in options["criterion"]]),
        text_column(Message("Target"), _bases(view, options)),
        number_column(Message("F"), options["fbar"], rounded),
        number_column(Message("Catch {year}", year=year), options["catch"], whole),
        number_column(Message("SSB {year}", year=year + 1), options["ssb"], whole),
        number_column(Message("Biomass {year}", year=year + 1), options["tsb"], whole),
        language=view.language,
    )
    return _with_footnotes(view, body, [*_out_of_reach(view, options), *_above_limit(view, options)])


def _on_sheet(view: StockView) -> pd.DataFrame:
    """The scenarios, without that of a Flim which the sheet does not show."""
    options = view.results.advice.scenarios
    if "flim" in view.results.risk.sheet_points:
        return options
    return options[options["scenario"] != "flim"]


def _columns(view: StockView) -> Iterator[Column]:
    options, advice = _on_sheet(view), view.results.advice.headline
    yield text_column(Message("Basis"), _bases(view, options))
    yield number_column(Message("Catch"), options["catch"], whole)
    yield number_column(Message("Landings"), options["landings"], whole)
    yield number_column(Message("Discards"), options["discards"], whole)
    if view.has_by_catch:
        yield number_column(Message("By-catch"), options["by_catch"], whole)
    yield number_column(Message("F total"), options["fbar"], rounded)
    yield number_column(Message("F landed"), options["f_landings"], rounded)
    yield number_column(Message("F disc."), options["f_discards"], rounded)
    if view.results.forecast.inputs["f_before_spawning"].any():
        yield number_column(Message("SSB {year}", year=advice.year), options["ssb_advice_year"], whole)
    yield number_column(Message("SSB {year}", year=advice.year + 1), options["ssb"], whole)
    yield number_column(Message("SSB (%)"), options["ssb_change"], _change)
    if advice.last_tac:
        yield number_column(Message("TAC (%)"), options["tac_change"], _change)
    if advice.last_advice:
        yield number_column(Message("Advice (%)"), options["advice_change"], _change)
    yield number_column(Message("Risk (%)"), options["probability_below_blim"], percent)


def _change(value: float) -> str:
    return signed(round(value, 6))  # a target of no change is met to within rounding error


def _bases(view: StockView, options: pd.DataFrame) -> Iterator[str]:
    """A dagger marks a target that is not met, and a double one an F above its limit."""
    for basis, status, limit in zip(options["basis"], options["status"], options["above_limit"], strict=True):
        marks = ("" if status == "met" else "\N{DAGGER}") + ("\N{DOUBLE DAGGER}" if limit else "")
        yield f"{view.language(basis)}\N{NO-BREAK SPACE}{marks}" if marks else basis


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
            "Figures are medians of {replicates:whole} replicates, and risk is the share of them whose SSB in {year} "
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
            "In up to {capped:whole} of the {futures:whole} futures, the stock cannot give a row's catch; F is then "
            "capped at {f:g}.",
            capped=capped,
            futures=futures.replicates,
            f=MAX_FBAR,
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
            yield Message("Every row takes status quo F in {year}, up to that year's spawning.", year=advice.year + 1)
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


def _above_limit(view: StockView, options: pd.DataFrame) -> Iterator[Message]:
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


def advised_intervals(view: StockView) -> Markdown:
    """Of a stochastic forecast, under the advice."""
    stochastic = view.results.advice.stochastic
    assert stochastic is not None
    advised = stochastic.intervals[stochastic.intervals["scenario"] == "advice"].set_index(["quantity", "year"])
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
        Message("The stochastic forecast under the advice, with 95% intervals. Weights are in tonnes."),
        text_column(Message("Variable"), rows.keys()),
        column(Message("Median"), "median"),
        column(Message("Low"), "low"),
        column(Message("High"), "high"),
        language=view.language,
    )


def _with_footnotes(view: StockView, body: Markdown, footnotes: Iterable[Message]) -> Markdown:
    text = view.language(sentences(*footnotes))
    if not text:
        return body
    return Markdown(f"{body}\n\n::: {{.table-notes}}\n{escape(text)}\n:::")
