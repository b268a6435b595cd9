"""The tables of catch scenarios and of Mesnil's criteria, with their footnotes."""

from collections.abc import Iterable, Iterator

import pandas as pd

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
    footnotes = [*_on_changes(view), *_on_risk(view), *_on_catches(view), *_out_of_reach(view, options)]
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
    return _with_footnotes(view, body, _out_of_reach(view, options))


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
    """A dagger marks a target that is not met."""
    for basis, status in zip(options["basis"], options["status"], strict=True):
        yield basis if status == "met" else f"{view.language(basis)}\N{NO-BREAK SPACE}\N{DAGGER}"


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
    if futures.bootstrap_stocks:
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
    if view.results.forecast.inputs["f_before_spawning"].any():
        yield Message("Every row takes status quo F in {year}, up to that year's spawning.", year=advice.year + 1)
    unaccounted = options["catch"] - options["landings"] - options["discards"] - options["by_catch"]
    if (unaccounted.abs() > 0.5).any():
        yield Message("Catch, landings and discards each use their own mean weights, so they do not add up exactly.")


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


def _with_footnotes(view: StockView, body: Markdown, footnotes: Iterable[Message]) -> Markdown:
    text = view.language(sentences(*footnotes))
    if not text:
        return body
    return Markdown(f"{body}\n\n::: {{.table-notes}}\n{escape(text)}\n:::")
