"""The tables of the advice sheet of a stock without ages."""

from collections.abc import Callable

import pandas as pd

from yearclass.messages import Message, joined, sentences
from yearclass.report.markdown import Markdown
from yearclass.report.pages.advice.merging import merge_equal_rows
from yearclass.report.pages.advice.summary import HIGH, LOW, data_and_method, limits_explained, with_limits
from yearclass.report.pages.advice.tables import linked_figures, rate, tonnes
from yearclass.report.pages.catch_effort import RELATIVE_BIOMASS, RELATIVE_F, in_any_unit, latest_effort
from yearclass.report.tables import number_column, table, text_column, with_notes, without_blanks
from yearclass.report.view import StockView
from yearclass.wording import decimals, rounded, whole

ABOVE_FMSY = Message("‡ F is above Fmsy: if it is kept up, the stock settles below Bmsy or is exhausted.")

_ROUNDING = 1e-9
_POINTS: dict[str, tuple[Message, Message, Callable[[float], str]]] = {
    "msy": (Message("MSY (t)"), Message("Maximum sustainable yield: the largest catch that can last"), whole),
    "bmsy": (Message("Bmsy (t)"), Message("The biomass that gives it"), whole),
    "fmsy": (Message("Fmsy"), Message("The fishing mortality that gives it"), rounded),
}


def headline_figures(view: StockView) -> Markdown:
    advice, biomass = view.headline, view.results.biomass
    last, end = biomass.summary.iloc[-2], biomass.summary.iloc[-1]
    figures = [(Message("Catch {year}", year=advice.year), tonnes(advice.catch), "advice")]
    if biomass.fit.is_sound:
        year = int(last["year"])
        figures += [
            (Message("MSY"), tonnes(biomass.fit.msy), "production"),
            (Message("Biomass / Bmsy at the end of {year}", year=year), rate(end["relative_biomass"]), "production"),
            (Message("F / Fmsy in {year}", year=year), rate(last["relative_f"]), "production"),
        ]
    return linked_figures(view, figures)


def above_fmsy(options: pd.DataFrame) -> "pd.Series[bool]":
    return options["relative_f"] > 1 + _ROUNDING


def scenarios(view: StockView) -> Markdown:
    rows, year = view.results.catch_effort_advice.scenarios, view.headline.year
    # Without its interval, a catch that an F decides equals the same catch given in tonnes.
    outcomes = [
        number_column(Message("Catch (t)"), rows["catch"], whole),
        number_column(RELATIVE_F, rows["relative_f"], rounded),
        number_column(RELATIVE_BIOMASS, rows["relative_biomass"], rounded),
    ]
    rows = merge_equal_rows(rows, outcomes, view.language)
    too_high, too_large = above_fmsy(rows), rows["relative_f"].isna()
    rows.loc[too_large, "basis"] += "\N{NO-BREAK SPACE}†"
    rows.loc[too_high, "basis"] += "\N{NO-BREAK SPACE}‡"
    columns = [
        text_column(Message("Basis"), rows["basis"]),
        *with_limits(Message("Catch (t)"), rows, "catch", whole),
        number_column(RELATIVE_F, rows["relative_f"], rounded),
        *with_limits(RELATIVE_BIOMASS, rows, "relative_biomass", rounded),
    ]
    caption = Message("Catch scenarios for {year}. The biomass is that at the end of the year.", year=year)
    body = table(
        "scenarios",
        sentences(caption, limits_explained(view)),
        *without_blanks(columns),
        language=view.language,
        bold_row=0,
    )
    notes = []
    if too_large.any():
        notes.append(Message("† The stock cannot give this catch."))
    if too_high.any():
        notes.append(ABOVE_FMSY)
    return with_notes(body, notes, view.language)


def reference_points(view: StockView) -> Markdown:
    """Of the fit that the advice follows."""
    biomass = view.results.biomass
    estimates = biomass.estimates[biomass.estimates["model"] == biomass.fit.model]
    labels, meanings, writers, rows = [], [], [], []
    for quantity, (label, meaning, write) in _POINTS.items():
        labels.append(label)
        meanings.append(meaning)
        writers.append(write)
        rows.append(estimates[estimates["quantity"] == quantity].iloc[0])
    for _, effort in estimates[estimates["quantity"] == "optimal_effort"].iterrows():
        latest = view.language.number(in_any_unit(latest_effort(view)[effort["fleet"]]))
        labels.append(Message("Optimal effort"))
        meanings.append(
            Message(
                "The effort that gives it, in the units of {fleet}. The latest was {effort}",
                fleet=effort["fleet"],
                effort=latest,
            )
        )
        writers.append(in_any_unit)
        rows.append(effort)

    def cells(end: str) -> list[str]:
        return [write(row[end]) for write, row in zip(writers, rows, strict=True)]

    columns = [
        text_column(Message("Point"), labels),
        text_column(Message("Meaning"), meanings),
        number_column(Message("Value"), cells("value")),
        number_column(LOW, cells("low")),
        number_column(HIGH, cells("high")),
    ]
    if biomass.fit.is_sound:
        caption = Message("Provisional reference points, estimated in this assessment.")
    else:
        caption = Message("Provisional reference points, which the data do not determine.")
    return table(
        "optimum", sentences(caption, limits_explained(view)), *without_blanks(columns), language=view.language
    )


def basis(view: StockView) -> Markdown:
    data = view.results.catch_and_effort
    rates = [
        Message("{fleet}, {years:spans}", fleet=fleet, years=rows["year"])
        for fleet, rows in data.indices.groupby("fleet", sort=False)
    ]
    descriptions: dict[Message, str] = {
        Message("Method"): Message("Model of the stock's growth in biomass, fitted to the catch rates"),
        Message("Catch data"): Message("Total weight, {years:spans}", years=data.catch["year"]),
        Message("Catch rate"): joined(rates),
    }
    return data_and_method(view, descriptions)


def by_year(view: StockView) -> Markdown:
    rows = view.results.biomass.summary
    columns = [
        text_column(Message("Year"), rows["year"]),
        number_column(Message("Catch (t)"), rows["catch"], whole),
        *with_limits(RELATIVE_BIOMASS, rows, "relative_biomass", decimals),
        *with_limits(RELATIVE_F, rows, "relative_f", decimals),
    ]
    caption = Message("The stock by year. The biomass is that of 1 January.")
    return table(
        "summary", sentences(caption, limits_explained(view)), *without_blanks(columns), language=view.language
    )
