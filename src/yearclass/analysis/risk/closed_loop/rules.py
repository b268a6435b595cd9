"""From the settings of a rule to the function that the loop calls."""

import numpy as np

from yearclass.analysis.advice.rules import Rules
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.closed_loop import rules as model
from yearclass.models.closed_loop.loop import Management
from yearclass.models.closed_loop.world import World
from yearclass.settings.closed_loop import Rule

_INDEX_TRIGGER = 1.4  # times the lowest index
_MULTIPLIER = 0.5
_USUAL_LIMITS = {"index_trend": (20.0, 20.0), "rb": (30.0, 20.0), "chr": (30.0, 20.0)}  # cut and rise, in per cent


def spelt_out(rule: Rule, advice: Rules) -> Rule:
    """With its kind, and with all that it takes from the stock's advice. So equal rules compare equal."""
    kind = rule.settled_kind
    if kind == "advice":
        return _of_the_advice(advice).model_copy(update={"every": rule.every, "banking": rule.banking})
    changes: dict[str, object] = {"kind": kind}
    if kind == "hockey_stick":
        changes |= {"below_blim": rule.below_blim or advice.settings.below_blim, "trigger": rule.trigger or None}
    if kind in _USUAL_LIMITS:
        cut, rise = _USUAL_LIMITS[kind]
        changes |= {"max_cut": rule.max_cut or cut, "max_rise": rule.max_rise or rise}
    return rule.model_copy(update=changes)


def _of_the_advice(advice: Rules) -> Rule:
    name = advice.settings.rule
    target_f, guarded_ssb = advice.target(name)
    if name == "precautionary":
        return Rule(kind="escapement", escapement=guarded_ssb, max_f=target_f)
    max_change = advice.max_change(name)
    return Rule(
        kind="hockey_stick",
        target_f=target_f,
        trigger=guarded_ssb,
        below_blim=advice.settings.below_blim,
        max_cut=max_change,
        max_rise=max_change,
        limit_below_trigger=bool(max_change) and advice.plan.limit_below_trigger,
    )


def uses_assessment(rule: Rule | str) -> bool:
    """`rule` is `spelt_out`, or names a user's function, which may."""
    return isinstance(rule, str) or rule.kind in ("hockey_stick", "escapement")


def management(rule: Rule, blim: float, world: World) -> Management:
    """`rule` is `spelt_out`."""
    return Management(_function(rule, blim, world), rule.every, (rule.banking or 0.0) / 100)


def _function(rule: Rule, blim: float, world: World) -> model.Rule:
    limit = None
    if rule.max_cut or rule.max_rise:
        limit = model.ChangeLimit(
            (rule.max_cut or 100) / 100, (rule.max_rise or np.inf) / 100, rule.limit_below_trigger
        )
    if rule.target_f:
        return model.hockey_stick(rule.target_f, rule.trigger, blim, rule.below_blim or "ignore", limit)
    if rule.catch is not None:
        return model.constant_catch(rule.catch)
    if rule.escapement and rule.max_f:
        return model.escapement(rule.escapement, rule.max_f, limit)

    assert rule.index is not None
    assert limit is not None
    if rule.kind == "index_trend":
        return model.index_trend(rule.index, limit)
    trigger, multiplier = index_trigger(rule, world), rule.multiplier or _MULTIPLIER
    if rule.harvest_rate:
        return model.ices_chr(rule.index, rule.harvest_rate, trigger, multiplier, limit)
    return model.ices_rb(rule.index, trigger, multiplier, limit)


def index_trigger(rule: Rule, world: World) -> float:
    assert rule.index is not None
    return rule.index_trigger or _INDEX_TRIGGER * float(real_index(rule.index, world).min())


def real_index(fleet: str, world: World) -> Array:
    """Its biomass in the real years that have one."""
    survey = world.surveys[fleet]
    counted = survey.weights > 0
    biomass = np.append(survey.past_biomass, survey.known[:, counted] @ survey.weights[counted])
    return biomass[biomass > 0]


def check_index(name: str, rule: Rule, world: World) -> None:
    if rule.index is None:
        return
    key = f"closed_loop.rules.{name}.index"
    if rule.index not in world.surveys:
        raise SettingError(
            key,
            f"is {rule.index}, but the fleets that the assessment fits, and that go on, are: "
            f"{'; '.join(world.surveys) or 'none'}. Name one, or restart a fleet that has ended in closed_loop.lags.",
        )
    years, needed = len(real_index(rule.index, world)), 1 if rule.kind == "chr" else model.TREND_YEARS
    if years < needed:
        raise SettingError(
            key, f"is {rule.index}, which has every age in only {years} years. The rule needs {needed}. Name another."
        )
