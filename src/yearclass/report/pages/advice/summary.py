"""The last tables of the advice sheet: the data and method, past advice, and the stock by year."""

from collections.abc import Callable, Iterator

import pandas as pd

from yearclass.messages import Message, in_context, sentences
from yearclass.report.markdown import Markdown, escape
from yearclass.report.tables import Column, number_column, table, text_column, with_notes, without_blanks
from yearclass.report.view import StockView
from yearclass.wording import rounded, whole

LOW, HIGH = in_context("narrow column", "Low"), in_context("narrow column", "High")
LANDINGS = in_context("narrow column", "Landings")

_METHODS = {
    "sam": Message("Statistical model of the catches and indices by age (SAM)"),
    "xsa": Message("Analysis of the catches by year class, fitted to indices of abundance (XSA)"),
    "adapt": Message("Analysis of the catches by year class, fitted to indices of abundance (ADAPT)"),
    "survey": Message("Analysis of the catches by year class, fitted to surveys"),
    "cpue": Message("Analysis of the catches by year class, fitted to catch rates"),
    "effort": Message("Analysis of the catches by year class, fitted to fishing effort"),
    "pattern": Message("Analysis of the catches by year class, with recent fishing taken to be steady"),
    "none": Message("Analysis of the catches by year class, with an assumed F in the last year"),
}
_HISTORY = {
    "advice": Message("Advised catch"),
    "tac": Message("TAC"),
    "official_catch": Message("Official catch"),
    "catch": Message("Assessed catch"),
}
_PARTS_OF_CATCH = {"landings": LANDINGS, "discards": Message("Discards")}
_NO_DISCARDS = Message("None in the data, so the landings are taken as the whole catch")


def basis(view: StockView) -> Markdown:
    fit, ages = view.results.assessment.fit, view.age_labels
    descriptions: dict[Message, str] = {
        Message("Method"): _METHODS.get(fit.method, fit.description),
        Message("Catch data"): Message(
            "Numbers at age, {years:spans}, ages {first} to {last}",
            years=view.results.stock.years,
            first=ages[0],
            last=ages[-1],
        ),
        Message("Discards"): Message("Included") if view.has_discards else _NO_DISCARDS,
    }
    if fit.fleets:
        descriptions[Message("Indices")] = Markdown(escape("; ".join(fit.fleets)))
    return data_and_method(view, descriptions)


def data_and_method(view: StockView, descriptions: dict[Message, str]) -> Markdown:
    return table(
        "basis",
        Message("Data and method."),
        text_column(Message("Item"), descriptions.keys()),
        text_column(Message("Description"), descriptions.values()),
        language=view.language,
    )


def history(view: StockView) -> Markdown:
    past = view.results.advice.history
    headings = _HISTORY | _PARTS_OF_CATCH if view.has_discards else _HISTORY
    return table(
        "history",
        Message("Past advice, TACs and catches, in tonnes, and this advice."),
        text_column(Message("Year"), past["year"]),
        *without_blanks(number_column(heading, past[name], whole) for name, heading in headings.items()),
        language=view.language,
    )


def by_year(view: StockView) -> Markdown:
    """The assessed years, and then what is known of the next."""
    rows = view.summary_years
    *assessed_years, next_year = rows.index
    parts_of_catch = _PARTS_OF_CATCH if view.has_discards else {}
    columns = [
        text_column(Message("Year"), [*assessed_years, f"{next_year}*"]),
        *with_limits(Message("Recruits"), rows, "recruitment", whole),
        *with_limits(Message("SSB"), rows, "ssb", whole),
        number_column(Message("Catch"), rows["catch"], whole),
        *(number_column(heading, rows[part], whole) for part, heading in parts_of_catch.items()),
        *with_limits(Message("F"), rows, "fbar", rounded),
    ]
    caption = Message(
        "Summary of the assessment. Recruits (age {age}) are in thousands and weights in tonnes; F is the mean over "
        "{ages}.",
        age=view.results.stock.ages[0],
        ages=view.fbar_ages,
    )
    if view.has_intervals:
        caption = sentences(caption, limits_explained(view))
    body = table("summary", caption, *without_blanks(columns), language=view.language)
    return with_notes(body, [sentences(*_notes_on_summary(view))], view.language)


def with_limits(heading: Message, rows: pd.DataFrame, name: str, write: Callable[[float], str]) -> list[Column]:
    """The column `name`, and then the ends of its interval."""
    return [
        number_column(heading, rows[name], write),
        number_column(LOW, rows[f"{name}_low"], write),
        number_column(HIGH, rows[f"{name}_high"], write),
    ]


def limits_explained(view: StockView) -> Message:
    return Message("Low and High bound the {level}% interval of the value before them.", level=view.interval_level)


def has_years_without_intervals(view: StockView) -> bool:
    """Those that a cohort analysis gives whatever the indices say."""
    if not view.has_intervals or view.has_model_intervals:
        return False
    return bool(view.results.bootstrap.facts.last_converged_year)


def _notes_on_summary(view: StockView) -> Iterator[Message]:
    assumed = view.results.forecast.assumptions
    yield Message("* {year} rests on the forecast's assumptions.", year=assumed.first_year.year)
    if assumed.starts_from_estimates:
        yield Message("It starts from the model's own estimate of that year's numbers.")
    if has_years_without_intervals(view):
        yield Message("The years that the catches alone determine have no interval.")
    if view.results.assessment.summary["catch"].isna().any():
        yield Message("A year whose catch at age is incomplete has no total.")
