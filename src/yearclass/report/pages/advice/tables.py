"""The advice sheet's headline figures, its assumptions, and why the advice changed."""

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.results import Advice
from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.forecast.results import Forecast, InterimYear
from yearclass.analysis.risk.results import Risk
from yearclass.labels import POINT_LABELS, STAGES
from yearclass.messages import Message, sentences
from yearclass.report.markdown import Markdown, escape
from yearclass.report.pages.advice.plain import in_plain_words
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import rounded, whole

_Assumption = tuple[Message, str, Message]  # the variable, its value, and where that comes from

_CAUSES = STAGES | {
    "software": Message("newer software"),
    "assessment_settings": Message("choices made in the assessment"),
    "simulation": Message("the forecast's allowance for chance"),
}


def headline_figures(view: StockView) -> Markdown:
    results = view.results
    advice, assumed, points = results.advice.headline, results.forecast.assumptions, results.risk.points
    last_fbar = results.assessment.summary["fbar"].iloc[-1]
    figures = [
        (Message("Catch {year}", year=advice.year), _advised_tonnes(advice), Advice.folder),
        (Message("F {year}", year=advice.year), rate(advice.fbar), Advice.folder),
        (Message("F {year}", year=view.last_year), rate(last_fbar), Assessment.folder),
        (Message("SSB {year}", year=assumed.first_year.year), tonnes(assumed.first_year.ssb), Forecast.folder),
        (POINT_LABELS["fmsy"], rate(points["fmsy"]), Risk.folder),
        (POINT_LABELS["blim"], tonnes(points["blim"]), Risk.folder),
    ]
    return linked_figures(view, figures)


def linked_figures(view: StockView, figures: list[tuple[Message, Message, str]]) -> Markdown:
    """Each is a name, a value, and the step that made it, to which it links."""
    language = view.language
    lines = [
        f"- {escape(language(name))} [{escape(language(value))}](audit.qmd#step-{step})"
        for name, value, step in figures
    ]
    return Markdown("\n".join(lines))


def tonnes(weight: float) -> Message:
    return Message("{weight:whole} t", weight=weight)


def _advised_tonnes(advice: Headline) -> Message:
    if advice.catch_lower is None or advice.catch_upper is None or advice.catch_upper - advice.catch_lower < 1:
        return tonnes(advice.catch)
    return Message("{lower:whole} to {upper:whole} t", lower=advice.catch_lower, upper=advice.catch_upper)


def rate(f: float) -> Message:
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
        return Message("Assumed by the analyst")
    years = _years_of(assumed.average_years)
    if view.results.settings("forecast").forecast.status_quo == "mean":
        return Message("Mean of {years:spans}", years=years)
    return Message("As in {year}, spread over the ages as in {years:spans}", years=years, year=view.last_year)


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
        basis = in_plain_words(assumed.recruit_bases[ahead])
        origin = Message("Thousands; from {basis}", basis=basis)
        if stochastic is not None:
            origin = Message("Thousands; simulated median, based on {basis}", basis=basis)
        rows.append(row(assumed.interim_year + ahead, recruits, origin))
    return rows


def _interim_catches(view: StockView) -> list[_Assumption]:
    assumed = view.results.forecast.assumptions
    year, taken = assumed.interim_year, _interim_year(view)
    if assumed.interim_is_assessed:
        origin = (
            Message("Tonnes; from the assessment") if assumed.reported_catch is None else Message("Tonnes; in the data")
        )
        return [(Message("Catch ({year})", year=year), whole(assumed.interim_tonnes), origin)]

    catch = Message("Tonnes; forecast")
    landings = Message(
        "Tonnes; landed share of {years:spans}", years=_years_of(assumed.biology_years or assumed.average_years)
    )
    if assumed.interim_catch is not None:
        is_tac = view.results.settings("forecast").forecast.interim.basis == "tac"
        given = Message("Tonnes; the TAC") if is_tac else Message("Tonnes; assumed by the analyst")
        catch, landings = (given, landings) if assumed.interim_part == "catch" else (catch, given)
    if not view.has_discards and not view.has_by_catch:
        origin = landings if assumed.interim_catch is not None and assumed.interim_part == "landings" else catch
        return [(Message("Catch ({year})", year=year), whole(taken.catch), origin)]

    rows = [
        (Message("Catch ({year})", year=year), whole(taken.catch), catch),
        (Message("Landings ({year})", year=year), whole(taken.landings), landings),
    ]
    if view.has_discards:
        discards = Message("Tonnes; the fish not landed")
        rows.append((Message("Discards ({year})", year=year), whole(taken.discards), discards))
    if assumed.discard_survival:
        surviving = whole(taken.discards * assumed.discard_survival)
        rows.append((Message("Surviving discards ({year})", year=year), surviving, Message("Tonnes; part of those")))
    if view.has_by_catch:
        by_catch = Message("Tonnes; at its recent F")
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
        stage=_CAUSES[largest["stage"]],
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
