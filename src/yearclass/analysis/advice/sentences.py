"""The advice, its reasoning and the stock's status, in words."""

import re
from dataclasses import dataclass

from yearclass.analysis.advice.rules import Rules
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message, plural, sentences, verbatim
from yearclass.models.advice import Clause

_DEFAULT_PLAN = Message("management plan")
_AT_A_POINT = 1e-9  # relative
_F_POINTS, _SSB_POINTS = ("fmsy", "fpa", "flim"), ("msy_btrigger", "bpa", "blim")


@dataclass(frozen=True)
class Advised:
    """What the rule of the headline leads to, in tonnes. `ssb` is that of the year after."""

    clause: Clause
    fbar: float
    catch: float
    by_catch: float
    ssb_advice_year: float
    ssb: float
    catch_range: tuple[float, float] | None = None


def rule_name(rules: Rules, rule: str) -> Message:
    """Without an article. A name that the user gave to a plan is never translated."""
    if rule == "msy":
        return Message("MSY approach")
    if rule == "precautionary":
        return Message("precautionary approach")
    name = re.sub(r"^the ", "", rules.plan.name, flags=re.IGNORECASE)
    return _DEFAULT_PLAN if name == _DEFAULT_PLAN else verbatim(name)


def the_rule(rule: str, name: Message) -> Message:
    """Its `name` with an article, which in other languages depends on the name."""
    if rule == "msy":
        return Message("the MSY approach")
    if rule == "precautionary":
        return Message("the precautionary approach")
    return Message("the management plan") if name == _DEFAULT_PLAN else Message("the {plan}", plan=name)


def _the_rule(rules: Rules) -> Message:
    return the_rule(rules.settings.rule, rule_name(rules, rules.settings.rule))


def headline(rules: Rules, advised: Advised) -> Message:
    if advised.clause == "zero_catch":
        return _closed_to_rebuild(rules, advised)
    values = {"rule": _the_rule(rules), "year": rules.year}
    if advised.clause == "by_catch":
        return Message(
            "Under {rule}, {closure} in {year}: the by-catch alone, {by_catch:whole} tonnes, exceeds the rule.",
            closure=_closure(advised),
            by_catch=advised.by_catch,
            **values,
        )
    if advised.catch_range and round(advised.catch_range[0]) < round(advised.catch_range[1]):
        return _range_of_catches(rules, advised, *advised.catch_range)
    if advised.by_catch > 0:
        return Message(
            "Under {rule}, the catch in {year} should not exceed {catch:whole} tonnes, industrial by-catch of "
            "{by_catch:whole} tonnes included.",
            catch=advised.catch,
            by_catch=advised.by_catch,
            **values,
        )
    return Message(
        "Under {rule}, the catch in {year} should not exceed {catch:whole} tonnes.", catch=advised.catch, **values
    )


def _range_of_catches(rules: Rules, advised: Advised, lower: float, upper: float) -> Message:
    parts = [
        Message(
            "Under {rule}, catches in {year} that correspond to its range of F are between {lower:whole} and "
            "{upper:whole} tonnes.",
            rule=_the_rule(rules),
            year=rules.year,
            lower=lower,
            upper=upper,
        )
    ]
    if round(upper) > round(advised.catch):
        conditional = Message(
            "Catches above {catch:whole} tonnes, that of its target, may be taken only under the plan's conditions.",
            catch=advised.catch,
        )
        parts.append(conditional)
    if advised.by_catch > 0:
        parts.append(
            Message("Industrial by-catch of about {tonnes:whole} tonnes is included.", tonnes=advised.by_catch)
        )
    return sentences(*parts)


def _closed_to_rebuild(rules: Rules, advised: Advised) -> Message:
    values = {
        "rule": _the_rule(rules),
        "closure": _closure(advised),
        "year": rules.year,
        "point": POINT_LABELS[_point_out_of_reach(rules, advised)],
        "year_after": rules.target_year,
    }
    forecast = rules.forecast
    if forecast.biology.f_before_spawning.any() and not (forecast.keeps_f or forecast.guards_advice_year):
        closed = Message(
            "Under {rule}, {closure} in {year}: even then, the spawning stock stays below {point} in {year_after} if "
            "fishing then resumes at the recent rate.",
            **values,
        )
    else:
        closed = Message(
            "Under {rule}, {closure} in {year}: even then, the spawning stock stays below {point} in {year_after}.",
            **values,
        )
    if advised.by_catch > 0:
        by_catch = Message("By-catch at its recent rate would take {tonnes:whole} tonnes.", tonnes=advised.by_catch)
        return sentences(closed, by_catch)
    return closed


def _closure(advised: Advised) -> Message:
    if advised.by_catch > 0:
        return Message("there should be no directed fishing")
    return Message("there should be zero catch")


def _point_out_of_reach(rules: Rules, advised: Advised) -> str:
    ssb = advised.ssb_advice_year if rules.forecast.guards_advice_year else advised.ssb
    return "blim" if ssb <= rules.points["blim"] else "bpa"


def reasoning(rules: Rules, advised: Advised) -> Message:
    ssb = Message("SSB in {year} is forecast at {ssb:whole} tonnes.", year=rules.year, ssb=advised.ssb_advice_year)
    return sentences(
        _what_the_rule_says(rules), *_range_of_f(rules), *_limit_on_change(rules), ssb, _outcome(rules, advised)
    )


def _what_the_rule_says(rules: Rules) -> Message:
    rule = rules.settings.rule
    target_f, guarded_ssb = rules.target(rule)
    if rule == "precautionary":
        return Message(
            "The rule takes the highest F, up to Fpa ({f:rounded}), that leaves SSB in {year} at or above Bpa "
            "({ssb:whole} tonnes).",
            f=target_f,
            year=rules.target_year,
            ssb=guarded_ssb,
        )
    return Message(
        "The rule fishes at {target} ({f:rounded}) while SSB is at or above {trigger} ({ssb:whole} tonnes), and in "
        "proportion to SSB below that.",
        target=POINT_LABELS["fmsy"] if rule == "msy" else Message("the target"),
        f=target_f,
        trigger=POINT_LABELS["msy_btrigger"] if rule == "msy" else Message("the trigger"),
        ssb=guarded_ssb,
    )


def _range_of_f(rules: Rules) -> list[Message]:
    if rules.settings.rule != "plan" or rules.f_range is None:
        return []
    lower, upper = rules.f_range
    statement = Message(
        "Its range of F is {lower:rounded} to {upper:rounded}; below the trigger, no F above the rule's is allowed.",
        lower=lower,
        upper=upper,
    )
    return [statement]


def _limit_on_change(rules: Rules) -> list[Message]:
    limit = rules.max_change(rules.settings.rule)
    if not limit:
        return []
    if rules.plan.limit_below_trigger:
        statement = Message("The TAC changes by at most {limit:g}%.", limit=limit)
    else:
        statement = Message("The TAC changes by at most {limit:g}%, unless SSB is below the trigger.", limit=limit)
    if rules.tac == 0:
        return [statement, Message("That limit does not apply after a TAC of zero.")]
    return [statement]


def _outcome(rules: Rules, advised: Advised) -> Message:
    f = advised.fbar
    limit = rules.max_change(rules.settings.rule)
    match advised.clause:
        case "target":
            return Message("F is therefore {f:rounded}.", f=f)
        case "below_trigger":
            return Message("F is therefore lowered to {f:rounded}.", f=f)
        case "keep_bpa":
            return Message("Fpa would leave too little, so F is lowered to {f:rounded}.", f=f)
        case "limited_rise":
            return Message(
                "The TAC would rise by more than {limit:g}%, so F is lowered to {f:rounded}.", limit=limit, f=f
            )
        case "limited_cut":
            return Message(
                "The TAC would fall by more than {limit:g}%, so F is raised to {f:rounded}.", limit=limit, f=f
            )
        case "by_catch":
            return Message("The by-catch alone has an F of {f:rounded}, which is more than the rule allows.", f=f)
        case "rebuild_to_blim":
            return _lowered_to_rebuild(rules, f)
        case "zero_catch":
            point = _point_out_of_reach(rules, advised)
            return Message(
                "No F brings SSB up to {point} ({ssb:whole} tonnes) by {year}.",
                point=POINT_LABELS[point],
                ssb=rules.points[point],
                year=rules.target_year,
            )


def _lowered_to_rebuild(rules: Rules, fbar: float) -> Message:
    values = {"year": rules.target_year, "f": fbar}
    if rules.max_change(rules.settings.rule):
        return Message(
            "The F of the rule with that limit would leave SSB below Blim in {year}, so it is lowered to {f:rounded}.",
            **values,
        )
    return Message("The F of the rule would leave SSB below Blim in {year}, so it is lowered to {f:rounded}.", **values)


def status(rules: Rules, last_fbar: float, points: dict[str, float], provisional: set[str]) -> Message:
    """`points` are those that the sheet shows."""
    forecast = rules.forecast
    ssb = float(forecast.follow([forecast.future.fbar(1.0)])[forecast.first_year].ssb)
    fishing = Message(
        "Fishing mortality in {year} ({f:rounded}) was {sides}.",
        year=rules.last_catch_year,
        f=last_fbar,
        sides=_sides(last_fbar, points, _F_POINTS),
    )
    spawners = Message(
        "Spawning biomass in {year} ({ssb:whole} t) is {sides}.",
        year=rules.last_catch_year + 1,
        ssb=ssb,
        sides=_sides(ssb, points, _SSB_POINTS),
    )
    return sentences(fishing, spawners, _provisional(points, provisional))


def _provisional(points: dict[str, float], provisional: set[str]) -> Message | None:
    named = [name for name in (*_F_POINTS, *_SSB_POINTS) if name in points]
    labels = [POINT_LABELS[name] for name in named if name in provisional]
    if not labels:
        return None
    if len(labels) == len(named):
        return Message("All these reference points are provisional.")
    return plural("{points:and} is provisional.", "{points:and} are provisional.", count=len(labels), points=labels)


def standing(
    rules: Rules, fbar: float, ssb_advice_year: float, ssb: float, points: dict[str, float], provisional: set[str]
) -> Message:
    """Of one option for the advice year. `ssb` is that of the year after."""
    parts = [Message("F is {sides}.", sides=_sides(fbar, points, _F_POINTS))]
    for year, tonnes in ((rules.year, ssb_advice_year), (rules.year + 1, ssb)):
        if year >= rules.target_year:
            sides = _sides(tonnes, points, _SSB_POINTS)
            parts.append(Message("SSB in {year} is {sides}.", year=year, sides=sides))
    return sentences(*parts, _provisional(points, provisional))


def against(value: float, point: float, label: Message) -> Message:
    """As in `above Bmsy`."""
    return _on_side(side_of(value, point), [label])


def _sides(value: float, points: dict[str, float], names: tuple[str, ...]) -> Message:
    """As in `above Fmsy, but below Fpa and Flim`."""
    labels_by_side: dict[str, list[Message]] = {}
    for name in names:
        if name in points:
            labels_by_side.setdefault(side_of(value, points[name]), []).append(POINT_LABELS[name])
    phrase, *contrasts = (_on_side(side, labels) for side, labels in labels_by_side.items())
    for contrast in contrasts:
        phrase = Message("{phrase}, but {contrast}", phrase=phrase, contrast=contrast)
    return phrase


def side_of(value: float, point: float) -> str:
    if abs(value / point - 1) < _AT_A_POINT:
        return "at"
    return "above" if value > point else "below"


def _on_side(side: str, labels: list[Message]) -> Message:
    if side == "at":
        return Message("at {points:and}", points=labels)
    if side == "above":
        return Message("above {points:and}", points=labels)
    return Message("below {points:and}", points=labels)
