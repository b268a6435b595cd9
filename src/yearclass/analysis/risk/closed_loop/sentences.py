"""The rules, the true stocks and the answer, in words."""

from yearclass.analysis.advice.sentences import the_rule
from yearclass.analysis.risk.closed_loop.evaluation import Evaluation
from yearclass.analysis.risk.closed_loop.results import is_precautionary
from yearclass.analysis.risk.closed_loop.rules import index_trigger, uses_assessment
from yearclass.analysis.risk.results import ACCEPTED_RISK
from yearclass.messages import Message, joined
from yearclass.models.closed_loop.world import World
from yearclass.settings.closed_loop import Rule, Scenario


def describe_rule(rule: Rule | str, world: World) -> Message:
    if isinstance(rule, str):
        return Message("A function of the analyst's")
    parts = [_kind_of_rule(rule, world)]
    if rule.below_blim == "rebuild":
        parts.append(Message("lowered as far as it takes to leave Blim"))
    elif rule.below_blim == "quarter":
        parts.append(Message("a quarter of the target F below Blim"))
    elif rule.below_blim == "at_least_quarter":
        parts.append(Message("at least a quarter of the target F below Blim"))
    if rule.max_cut:
        parts.append(Message("cuts of at most {limit:g}%", limit=rule.max_cut))
    if rule.max_rise:
        parts.append(Message("rises of at most {limit:g}%", limit=rule.max_rise))
    if rule.limit_below_trigger:
        parts.append(Message("those limits kept below the trigger"))
    if rule.banking:
        parts.append(Message("{share:g}% banked and borrowed in turn", share=rule.banking))
    if rule.every > 1:
        parts.append(Message("advice every {years} years", years=rule.every))
    return joined(parts, "semicolons")


def _kind_of_rule(rule: Rule, world: World) -> Message:
    if rule.target_f and rule.trigger:
        return Message("F = {f:.3g}, less in proportion below {trigger:whole} t", f=rule.target_f, trigger=rule.trigger)
    if rule.target_f:
        return Message("F = {f:.3g} at any SSB", f=rule.target_f)
    if rule.catch is not None:
        return Message("A TAC of {catch:whole} t", catch=rule.catch) if rule.catch else Message("No directed fishing")
    if rule.escapement:
        return Message("Leave {ssb:whole} t of SSB, with F at most {f:.3g}", ssb=rule.escapement, f=rule.max_f)
    if rule.kind == "index_trend":
        return Message("The last TAC times the trend of {fleet}", fleet=rule.index)
    trigger = index_trigger(rule, world)
    if rule.kind == "rb":
        return Message("ICES rb on {fleet}, with a trigger of {trigger:.4g}", fleet=rule.index, trigger=trigger)
    return Message(
        "ICES chr on {fleet}, with a harvest rate of {rate:.4g} and a trigger of {trigger:.4g}",
        fleet=rule.index,
        rate=rule.harvest_rate,
        trigger=trigger,
    )


def describe_scenario(scenario: Scenario, recruitment_years: list[int]) -> Message:
    parts = []
    if scenario.recruitment_years:
        parts.append(Message("recruitment as in {years:spans}", years=recruitment_years))
    if failure := scenario.recruitment_failure:
        parts.append(
            Message(
                "{share:percent}% of the usual recruits for {years} years", share=failure.factor, years=failure.years
            )
        )
    if scenario.natural_mortality != 1:
        parts.append(Message("natural mortality {factor:g} times that assumed", factor=scenario.natural_mortality))
    if scenario.catchability_trend:
        parts.append(Message("catchability changing by {trend:+g}% a year", trend=scenario.catchability_trend))
    if scenario.unreported_catch:
        parts.append(Message("{share:g}% more catch than is reported", share=scenario.unreported_catch))
    if scenario.survey_year_sd:
        parts.append(Message("year effects in each index (s.d. {sd:g})", sd=scenario.survey_year_sd))
    if scenario.blim:
        parts.append(Message("a true Blim of {blim:whole} t", blim=scenario.blim))
    if not parts:
        return Message("The stock as assessed")
    return Message("{differences:capital}", differences=joined(parts, "semicolons"))


def answer(evaluation: Evaluation, name: str, found: dict[str, float], years: range) -> Message:
    """One sentence on the rule of that `name`, whose statistics were `found` over the `years`."""
    simulator = evaluation.simulator
    if simulator.is_the_advice_rule(name):
        rule = the_rule(simulator.headline.rule, simulator.headline.basis)
    else:
        rule = Message("the rule “{name}”, which is not that of this advice,", name=name)
    simulation = {
        "full": Message("In simulations that repeat the assessment every year"),
        "shortcut": Message("In simulations that only imitate the assessment's error, and may understate the risk"),
        "perfect": Message("In simulations that know the stock exactly, and so understate the risk"),
    }[evaluation.settings.estimator]
    tried = simulator.rules[name]
    if not uses_assessment(tried):
        simulation = Message("In simulations that need no assessment")
    elif evaluation.settings.estimator == "full" and isinstance(tried, Rule) and tried.every > 1:
        simulation = Message("In simulations that repeat the assessment every {years} years", years=tried.every)
    values = {"simulation": simulation, "rule": rule, "years": years, "risk": found["prob3"], "catch": found["catch"]}
    if is_precautionary(found["prob3"]):
        return Message(
            "{simulation}, {rule} is precautionary in {years:spans}: the highest yearly risk of SSB below Blim is "
            "{risk:percent}%, and the median catch is {catch:whole} t.",
            **values,
        )
    return Message(
        "{simulation}, {rule} is not precautionary in {years:spans}: the highest yearly risk of SSB below Blim is "
        "{risk:percent}%, against a limit of {limit:g}%, and the median catch is {catch:whole} t.",
        limit=100 * ACCEPTED_RISK,
        **values,
    )
