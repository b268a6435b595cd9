"""The tables of the advice sheet, but for the catch scenarios."""

from math import nan

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.results import Advice
from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.forecast.results import Forecast, InterimYear
from yearclass.analysis.risk.results import Risk
from yearclass.labels import POINT_LABELS, STAGES
from yearclass.messages import Message, sentences
from yearclass.report.markdown import Markdown, escape
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import rounded, whole

_Assumption = tuple[Message, str, Message]  # the variable, its value, and where that comes from

_HISTORY = {
    "advice": Message("Advised catch"),
    "tac": Message("TAC"),
    "official_catch": Message("Official catch"),
    "catch": Message("Assessed catch"),
}
_PARTS_OF_CATCH = {"landings": Message("Landings"), "discards": Message("Discards")}


def headline_figures(view: StockView) -> Markdown:
    """Each is a link to the step that made it."""
    results, language = view.results, view.language
    advice, assumed, points = results.advice.headline, results.forecast.assumptions, results.risk.points
    last_fbar = results.assessment.summary["fbar"].iloc[-1]
    figures = [
        (Message("Catch {year}", year=advice.year), _advised_tonnes(advice), Advice.folder),
        (Message("F {year}", year=advice.year), _rate(advice.fbar), Advice.folder),
        (Message("F {year}", year=view.last_year), _rate(last_fbar), Assessment.folder),
        (Message("SSB {year}", year=assumed.first_year.year), _tonnes(assumed.first_year.ssb), Forecast.folder),
        (POINT_LABELS["fmsy"], _rate(points["fmsy"]), Risk.folder),
        (POINT_LABELS["blim"], _tonnes(points["blim"]), Risk.folder),
    ]
    lines = [
        f"- {escape(language(name))} [{escape(language(value))}](audit.qmd#step-{step})"
        for name, value, step in figures
    ]
    return Markdown("\n".join(lines))


def _tonnes(weight: float) -> Message:
    return Message("{weight:whole} t", weight=weight)


def _advised_tonnes(advice: Headline) -> Message:
    if advice.catch_lower is None or advice.catch_upper is None or advice.catch_upper - advice.catch_lower < 1:
        return _tonnes(advice.catch)
    return Message("{lower:whole} to {upper:whole} t", lower=advice.catch_lower, upper=advice.catch_upper)


def _rate(f: float) -> Message:
    return Message("{f:rounded}", f=f)


def interim(view: StockView) -> Markdown:
    assumed = view.results.forecast.assumptions
    year = assumed.interim_year
    fishing = (
        Message("F, {ages} ({year})", ages=view.fbar_ages, year=year),
        rounded(_interim_year(view).fbar),
        _origin_of_f(view),
    )
    spawners = (
        Message("SSB ({year})", year=year + 1),
        whole(view.results.advice.headline.ssb_advice_year),
        Message("Tonnes; forecast, at spawning time under the advice"),
    )
    variables, values, origins = zip(fishing, spawners, *_assumed_recruits(view), *_interim_catches(view), strict=True)
    return table(
        "interim",
        Message("Assumptions for the interim year and the forecast."),
        text_column(Message("Variable"), variables),
        number_column(Message("Value"), values),
        text_column(Message("Notes"), origins),
        language=view.language,
    )


def _interim_year(view: StockView) -> InterimYear:
    stochastic = view.results.advice.stochastic
    return view.results.forecast.assumptions.interim if stochastic is None else stochastic.facts.interim


def _origin_of_f(view: StockView) -> Message:
    assumed = view.results.forecast.assumptions
    if assumed.interim_is_assessed:
        return Message("From the assessment")
    if assumed.interim_catch is not None and assumed.interim_part == "landings":
        return Message("Takes the assumed landings")
    if assumed.interim_catch is not None:
        return Message("Takes the assumed catch")
    if assumed.interim_fbar is not None:
        return Message("Given in the settings")
    years = _years_of(assumed.average_years)
    if view.results.settings("forecast").forecast.status_quo == "mean":
        return Message("Status quo: mean of {years:spans}", years=years)
    return Message("Status quo: mean of {years:spans}, scaled to F in {year}", years=years, year=view.last_year)


def _years_of(span: tuple[int, int]) -> range:
    first, last = span
    return range(first, last + 1)


def _assumed_recruits(view: StockView) -> list[_Assumption]:
    assumed = view.results.forecast.assumptions

    def row(year: int, recruits: float, origin: Message) -> _Assumption:
        variable = Message("Recruitment, age {age} ({year})", age=view.results.stock.ages[0], year=year)
        return variable, whole(recruits), origin

    replaced = Message("Thousands; replaces the assessment's estimate")
    rows = [row(year, recruits, replaced) for year, recruits in assumed.replaced_recruits.items()]
    stochastic = view.results.advice.stochastic
    interim_recruits = assumed.recruits[0] if stochastic is None else stochastic.facts.interim_recruits
    for ahead, recruits in enumerate((interim_recruits, view.results.advice.headline.recruitment)):
        if assumed.interim_year + ahead in assumed.replaced_recruits:
            continue
        origin = Message("Thousands; from {basis}", basis=assumed.recruit_bases[ahead])
        if stochastic is not None:
            origin = Message("Thousands; simulated median, based on {basis}", basis=assumed.recruit_bases[ahead])
        rows.append(row(assumed.interim_year + ahead, recruits, origin))
    return rows


def _interim_catches(view: StockView) -> list[_Assumption]:
    assumed = view.results.forecast.assumptions
    year, taken = assumed.interim_year, _interim_year(view)
    if assumed.interim_is_assessed:
        origin = Message("Tonnes; from N and F") if assumed.reported_catch is None else Message("Tonnes; in the data")
        return [(Message("Catch ({year})", year=year), whole(assumed.interim_tonnes), origin)]

    catch = Message("Tonnes; forecast")
    landings = Message(
        "Tonnes; landed share of {years:spans}", years=_years_of(assumed.biology_years or assumed.average_years)
    )
    if assumed.interim_catch is not None:
        is_tac = view.results.settings("forecast").forecast.interim.basis == "tac"
        given = Message("Tonnes; the TAC") if is_tac else Message("Tonnes; given in the settings")
        catch, landings = (given, landings) if assumed.interim_part == "catch" else (catch, given)
    discards = Message("Tonnes; the fish not landed") if view.has_discards else Message("Tonnes; none in the data")
    rows = [
        (Message("Catch ({year})", year=year), whole(taken.catch), catch),
        (Message("Landings ({year})", year=year), whole(taken.landings), landings),
        (Message("Discards ({year})", year=year), whole(taken.discards), discards),
    ]
    if assumed.discard_survival:
        surviving = whole(taken.discards * assumed.discard_survival)
        rows.append((Message("Surviving discards ({year})", year=year), surviving, Message("Tonnes; part of those")))
    if view.has_by_catch:
        by_catch = Message("Tonnes; at its status quo F")
        rows.append((Message("Industrial by-catch ({year})", year=year), whole(taken.by_catch), by_catch))
    return rows


def causes(view: StockView) -> Message:
    """Why the advice changed, in words."""
    steps = view.results.comparison.steps
    largest = steps.iloc[int(steps["change"].abs().argmax())]
    if abs(largest["change"]) < 0.5:
        return _change_of_advice(view)
    cause = Message(
        "The largest cause is {stage}, at {change:signed_whole} tonnes.",
        stage=STAGES[largest["stage"]],
        change=largest["change"],
    )
    return sentences(_change_of_advice(view), cause)


def _change_of_advice(view: StockView) -> Message:
    facts = view.results.comparison.facts
    year, catch = facts.old_year, facts.old_catch
    if facts.change is None or catch is None:
        return Message("The advice for {year} was zero catch.", year=year)
    if abs(view.results.advice.headline.catch - catch) < 0.5:
        return Message("The advice is the same as the {catch:whole} tonnes for {year}.", catch=catch, year=year)
    values = {"change": abs(facts.change), "catch": catch, "year": year}
    if facts.change > 0:
        return Message("The advice is {change:rounded}% higher than the {catch:whole} tonnes for {year}.", **values)
    return Message("The advice is {change:rounded}% lower than the {catch:whole} tonnes for {year}.", **values)


def reference_points(view: StockView, *, on_sheet: bool = True) -> Markdown:
    points = view.results.risk.reference_points
    if on_sheet:
        points = points[points["point"].isin(view.results.risk.sheet_points)]
    values = [
        _rate(value) if name.startswith("f") else _tonnes(value)
        for name, value in zip(points["point"], points["value"], strict=True)
    ]
    return table(
        "points",
        Message("Reference points. F is the mean over {ages}.", ages=view.fbar_ages),
        text_column(Message("Point"), [POINT_LABELS[name] for name in points["point"]]),
        number_column(Message("Value"), values),
        text_column(Message("Technical basis"), points["basis"]),
        language=view.language,
    )


def basis(view: StockView) -> Markdown:
    fit, ages = view.results.assessment.fit, view.age_labels
    descriptions = {
        Message("Method"): fit.description,
        Message("Catch data"): Message(
            "Numbers at age, {years:spans}, ages {first} to {last}",
            years=view.results.stock.years,
            first=ages[0],
            last=ages[-1],
        ),
        Message("Discards"): Message("Included") if view.has_discards else Message("None in the data"),
        Message("Indices"): Markdown(escape("; ".join(fit.fleets))) if fit.fleets else Message("None"),
    }
    return table(
        "basis",
        Message("Data and method."),
        text_column(Message("Item"), descriptions.keys()),
        text_column(Message("Description"), descriptions.values()),
        language=view.language,
    )


def history(view: StockView) -> Markdown:
    """Without the columns that would be empty."""
    past = view.results.advice.history
    headings = _HISTORY | _PARTS_OF_CATCH if view.has_discards else _HISTORY
    return table(
        "history",
        Message("Past advice, TACs and catches, in tonnes, and this advice."),
        text_column(Message("Year"), past["year"]),
        *(number_column(heading, past[name], whole) for name, heading in headings.items() if past[name].notna().any()),
        language=view.language,
    )


def summary(view: StockView) -> Markdown:
    """The assessed years, and then what is known of the next."""
    assessed, assumed = view.results.assessment.summary, view.results.forecast.assumptions
    next_year = assumed.first_year
    caption = Message(
        "Summary of the assessment. Recruits (age {age}) are in thousands and weights in tonnes; F is the mean over "
        "{ages}. *{year} rests on the forecast's assumptions.",
        age=view.results.stock.ages[0],
        ages=view.fbar_ages,
        year=next_year.year,
    )
    if assumed.starts_from_estimates:
        caption = sentences(caption, Message("It starts from the model's own estimate of that year's numbers."))
    if assessed["catch"].isna().any():
        caption = sentences(caption, Message("A year whose catch at age is incomplete has no total."))
    return table(
        "summary",
        caption,
        text_column(Message("Year"), [*assessed["year"], f"{next_year.year}*"]),
        number_column(Message("Recruits"), [*assessed["recruitment"], next_year.recruitment], whole),
        number_column(Message("SSB"), [*assessed["ssb"], next_year.ssb], whole),
        number_column(Message("Total biomass"), [*assessed["tsb"], next_year.tsb], whole),
        number_column(Message("Catch"), [*assessed["catch"], nan], whole),
        number_column(Message("Landings"), [*assessed["landings"], nan], whole),
        number_column(Message("Discards"), [*assessed["discards"], nan], whole),
        number_column(Message("F"), [*assessed["fbar"], nan], rounded),
        language=view.language,
    )
