"""The catch scenarios and Mesnil's three criteria: the F of each, and its basis in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

from yearclass.analysis.advice.other_gears import Fishery
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.advice.sentences import rule_name
from yearclass.analysis.outlook.gears import WHOLE_FISHERY, gear_label
from yearclass.errors import SettingError
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message, capital
from yearclass.models.advice import Advice
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.forecast import Target
from yearclass.settings import advice as advice_settings


@dataclass(frozen=True)
class Scenario:
    """If its aim is not `met`, `fbar` is the nearest that can be reached. It may have its own `fishery`."""

    name: str
    basis: Message
    fbar: float
    met: bool = True
    fishery: Fishery | None = None

    @classmethod
    def of(cls, name: str, basis: Message, target: Target) -> Self:
        return cls(name, basis, float(target.fbar), bool(target.met))


def scenarios(
    rules: Rules, advice_by_rule: dict[str, Advice], fishery: Fishery, f_greatest_profit: float | None
) -> Iterator[Scenario]:
    """In the order of the advice sheet."""
    forecast, largest_catch = rules.forecast, fishery.risk.facts.largest_catch
    for rule, advice in advice_by_rule.items():
        yield _of_rule(rules, rule, advice)
    for end, advice in rules.ends_of_range().items():
        yield _at_end_of_range(rules, end, advice)
    yield from _at_f_points(rules, "fmsy", "fmsy_lower", "fmsy_upper")
    if f_greatest_profit is not None:
        basis = Message("F of greatest long-term profit")
        yield Scenario.of("greatest_profit", basis, forecast.fbar_near(f_greatest_profit))
    yield Scenario("zero", capital(_no_fishing(rules)), forecast.future.lowest_fbar)
    yield from _at_f_points(rules, "fpa", "flim")
    for point in ("blim", "bpa", "msy_btrigger"):
        yield Scenario.of(point, _ssb_at_point(rules, point), forecast.fbar_guarding(rules.points[point]))
    if largest_catch is not None:
        basis = Message("Largest catch with risk \N{LESS-THAN OR EQUAL TO} 5%")
        yield Scenario.of("safe", basis, forecast.fbar_for_catch(largest_catch))
    basis = Message("F = F({year})", year=rules.year - 1)
    yield Scenario.of("interim_f", basis, forecast.fbar_near(float(forecast.interim_target.fbar)))
    yield from _around_last_year(rules)
    advised_ssb = float(forecast.project(advice_by_rule[rules.settings.rule].fbar).advice_year.ssb)
    for number, wanted in enumerate(rules.settings.scenarios, start=1):
        if wanted.gears:
            changed = fishery.with_gears(wanted.gears)
            scenario = _asked_for(replace(rules, forecast=changed.forecast), f"own_{number}", wanted, advised_ssb)
            basis = Message("{gears:commas}: {target}", gears=list(_gear_changes(wanted.gears)), target=scenario.basis)
            yield replace(scenario, basis=basis, fishery=changed)
        else:
            yield _asked_for(rules, f"own_{number}", wanted, advised_ssb)


def _gear_changes(changes: Mapping[str, advice_settings.GearChange]) -> Iterator[Message]:
    for name, change in changes.items():
        parts = []
        if change.mesh:
            parts.append(Message("mesh {mesh:g} mm", mesh=change.mesh))
        if change.minimum_size is not None:
            parts.append(Message("min. size {size:g} cm", size=change.minimum_size))
        if change.multiplier != 1:
            parts.append(Message("effort \N{MULTIPLICATION SIGN} {factor:g}", factor=change.multiplier))
        gear = Message("All gears") if name == WHOLE_FISHERY else gear_label(name)
        yield Message("{gear} ({changes:commas})", gear=gear, changes=parts or [Message("as today")])


def _of_rule(rules: Rules, rule: str, advice: Advice) -> Scenario:
    name = "advice" if rule == rules.settings.rule else rule
    cannot_take_the_tac = advice.clause == "limited_cut" and advice.fbar >= MAX_FBAR
    met = advice.clause != "by_catch" and not cannot_take_the_tac
    return Scenario(name, rule_basis(rules, rule, advice), advice.fbar, met)


def _at_end_of_range(rules: Rules, end: str, advice: Advice) -> Scenario:
    if end == "lower":
        basis = Message("{rule:capital}: lower end of the range", rule=rule_name(rules, "plan"))
    else:
        basis = Message("{rule:capital}: upper end of the range", rule=rule_name(rules, "plan"))
    return Scenario(f"plan_{end}", basis, advice.fbar, _of_rule(rules, "plan", advice).met)


def rule_basis(rules: Rules, rule: str, advice: Advice) -> Message:
    """The rule's name, and the clause that decided."""
    return Message("{rule:capital}: {clause}", rule=rule_name(rules, rule), clause=_clause(rules, rule, advice))


def _clause(rules: Rules, rule: str, advice: Advice) -> Message:
    max_change = rules.max_change(rule) or 0.0
    match advice.clause:
        case "target":
            return _target_f(rules, rule)
        case "below_trigger" if rule == "msy":
            return Message("Fmsy \N{MULTIPLICATION SIGN} SSB({year}) / MSY Btrigger", year=rules.year)
        case "below_trigger":
            target = _target_f(rules, rule)
            return Message("{target} \N{MULTIPLICATION SIGN} SSB({year}) / trigger", target=target, year=rules.year)
        case "keep_bpa":
            return _ssb_at_point(rules, "bpa")
        case "limited_rise":
            return _changed(_last_tac(rules), max_change)
        case "limited_cut":
            return _changed(_last_tac(rules), -max_change)
        case "rebuild_to_blim":
            return _ssb_at_point(rules, "blim")
        case "by_catch":
            return Message("by-catch only")
        case "zero_catch":
            return _no_fishing(rules)


def _target_f(rules: Rules, rule: str) -> Message:
    if rule == "plan":
        return Message("F = {f:rounded}", f=rules.plan.target_f)
    return POINT_LABELS["fmsy" if rule == "msy" else "fpa"]


def _no_fishing(rules: Rules) -> Message:
    return Message("by-catch only") if rules.forecast.future.by_catch_f.any() else Message("F = 0")


def _ssb_at_point(rules: Rules, point: str) -> Message:
    return Message("SSB({year}) = {point}", year=rules.target_year, point=POINT_LABELS[point])


def _last_tac(rules: Rules) -> Message:
    return Message("TAC({year})", year=rules.year - 1)


def _changed(amount: Message, change: float) -> Message:
    """`change` is in per cent."""
    return Message("{amount} {change:+g}%", amount=amount, change=change) if change else amount


def _at_f_points(rules: Rules, *points: str) -> Iterator[Scenario]:
    """Those of them that exist."""
    for point in points:
        if point in rules.points:
            basis = Message("F = {point}", point=POINT_LABELS[point])
            yield Scenario.of(point, basis, rules.forecast.fbar_near(rules.points[point]))


def _around_last_year(rules: Rules) -> Iterator[Scenario]:
    """The interim year's TAC: the same, raised and cut. Without a TAC, that year's catch stands in for it."""
    step = rules.settings.tac_change
    for direction, change in (("same", 0.0), ("up", step), ("down", -step)):
        if rules.tac is None:
            yield _from_interim_catch(rules, f"catch_{direction}", change)
        elif rules.tac > 0:
            yield _from_tac(rules, f"tac_{direction}", rules.tac, change)


def _from_interim_catch(rules: Rules, name: str, change: float) -> Scenario:
    basis = Message("Catch = catch({year})", year=rules.year - 1)
    tonnes = rules.interim_catch * (1 + change / 100)
    return Scenario.of(name, _changed(basis, change), rules.forecast.fbar_for_catch(tonnes))


def _from_tac(rules: Rules, name: str, tac: float, change: float) -> Scenario:
    part = rules.settings.tac_applies_to
    if part == "catch":
        basis = Message("Catch = TAC({year})", year=rules.year - 1)
    else:
        basis = Message("Landings = TAC({year})", year=rules.year - 1)
    return Scenario.of(name, _changed(basis, change), rules.forecast.fbar_for_catch(tac * (1 + change / 100), part))


def _from_last_advice(rules: Rules, name: str, change: float) -> Scenario:
    if rules.last_advice is None:
        raise SettingError(
            "advice.scenarios",
            f"holds an advice_change, which needs the advice for {rules.year - 1}. Add it to advice.history.",
        )
    basis = Message("Catch = advice({year})", year=rules.year - 1)
    tonnes = rules.last_advice * (1 + change / 100)
    return Scenario.of(name, _changed(basis, change), rules.forecast.fbar_for_catch(tonnes))


def _asked_for(rules: Rules, name: str, wanted: advice_settings.Scenario, advised_ssb: float) -> Scenario:
    forecast = rules.forecast
    if wanted.f is not None:
        return Scenario.of(name, Message("F = {f:g}", f=wanted.f), forecast.fbar_near(wanted.f))
    if wanted.catch is not None:
        basis = Message("Catch = {catch:whole} t", catch=wanted.catch)
        return Scenario.of(name, basis, forecast.fbar_for_catch(wanted.catch))
    if wanted.ssb is not None:
        basis = Message("SSB({year}) = {ssb:whole} t", year=rules.target_year, ssb=wanted.ssb)
        return Scenario.of(name, basis, forecast.fbar_guarding(wanted.ssb))
    if wanted.ssb_change is not None:
        basis = Message("SSB({year}) = SSB({before})", year=rules.year + 1, before=rules.year)
        ssb = advised_ssb * (1 + wanted.ssb_change / 100)
        return Scenario.of(name, _changed(basis, wanted.ssb_change), forecast.fbar_for_ssb(ssb))
    if wanted.catch_change is not None:
        return _from_interim_catch(rules, name, wanted.catch_change)
    if wanted.advice_change is not None:
        return _from_last_advice(rules, name, wanted.advice_change)
    if wanted.tac_change is None:
        return Scenario(name, Message("no other change"), float(forecast.future.fbar(1.0)))
    if rules.tac is None:
        raise SettingError(
            "advice.scenarios",
            f"holds a tac_change, which needs the TAC of {rules.year - 1}. Add it to advice.history.",
        )
    return _from_tac(rules, name, rules.tac, wanted.tac_change)


def criteria(rules: Rules, per_recruit_points: dict[str, float]) -> Iterator[Scenario]:
    """The most yield from each recruit, a spawning stock that is known to suffice, and no loss of biomass."""
    forecast = rules.forecast
    if (fmax := per_recruit_points.get("fmax")) is not None:
        yield Scenario.of("yield", Message("F = Fmax, {f:rounded}", f=fmax), forecast.fbar_near(fmax))
    elif (f01 := per_recruit_points.get("f0.1")) is not None:
        yield Scenario.of("yield", Message("F = F0.1, {f:rounded} (there is no Fmax)", f=f01), forecast.fbar_near(f01))
    yield _ssb_criterion(rules)
    yield _biomass_criterion(rules)


def _ssb_criterion(rules: Rules) -> Scenario:
    if given := rules.settings.criteria.ssb:
        basis = Message("SSB({year}) = {ssb:whole} t", year=rules.year + 1, ssb=given)
        return Scenario.of("ssb", basis, rules.forecast.fbar_for_ssb(given))
    bpa = rules.points["bpa"]
    basis = Message("SSB({year}) = Bpa, {ssb:whole} t", year=rules.year + 1, ssb=bpa)
    return Scenario.of("ssb", basis, rules.forecast.fbar_for_ssb(bpa))


def _biomass_criterion(rules: Rules) -> Scenario:
    forecast, year = rules.forecast, rules.year
    if tsb := rules.settings.criteria.tsb:
        basis = Message("Biomass({year}) = {tsb:whole} t", year=year + 1, tsb=tsb)
    else:
        tsb = float(forecast.project(forecast.future.fbar(1.0)).advice_year.tsb)
        basis = Message("Biomass({year}) = that of {before}, {tsb:whole} t", year=year + 1, before=year, tsb=tsb)
    return Scenario.of("tsb", basis, forecast.fbar_for_ssb(tsb, "tsb"))
