"""The rows of the scenario table, and of Mesnil's three criteria."""

from collections.abc import Iterator
from dataclasses import dataclass

from yearclass.analysis.advice.rules import Rules
from yearclass.errors import SettingError
from yearclass.labels import POINT_LABELS
from yearclass.models.advice import Advice
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.forecast import Target
from yearclass.wording import rounded, whole


@dataclass(frozen=True)
class Scenario:
    name: str
    basis: str
    fbar: float
    met: bool = True

    @classmethod
    def of(cls, name: str, basis: str, target: Target) -> "Scenario":
        return cls(name, basis, float(target.fbar), bool(target.met))


def scenarios(rules: Rules, advised: dict[str, Advice], largest_catch: float | None) -> Iterator[Scenario]:
    forecast, points, year = rules.forecast, rules.points, rules.year
    for rule, advice in advised.items():
        met = advice.clause != "by_catch" and not (advice.clause == "limited_cut" and advice.fbar >= MAX_FBAR)
        yield Scenario("advice" if rule == rules.settings.rule else rule, rules.basis(rule, advice), advice.fbar, met)

    def at_point(name: str) -> Scenario:
        return Scenario.of(name, f"F = {POINT_LABELS[name]}", forecast.fbar_near(points[name]))

    yield from map(at_point, ("fmsy", "fmsy_lower", "fmsy_upper"))
    yield Scenario(
        "zero", "By-catch only" if forecast.future.by_catch_f.any() else "F = 0", forecast.future.lowest_fbar
    )
    yield from (at_point(name) for name in ("fpa", "flim") if name in points)
    for name in ("blim", "bpa", "msy_btrigger"):
        yield Scenario.of(name, f"SSB({year + 1}) = {POINT_LABELS[name]}", forecast.fbar_for_ssb(points[name]))
    if largest_catch is not None:
        yield Scenario.of(
            "safe", "Largest catch with risk \N{LESS-THAN OR EQUAL TO} 5%", forecast.fbar_for_catch(largest_catch)
        )
    yield Scenario.of("interim_f", f"F = F({year - 1})", forecast.fbar_near(float(forecast.interim_target.fbar)))
    change = rules.settings.tac_change
    if rules.tac != 0:
        yield from (_tac(rules, name, by) for name, by in (("same", 0), ("up", change), ("down", -change)))
    yield from _asked_for(rules)


def _tac(rules: Rules, name: str, change: float) -> Scenario:
    """Without a TAC, the interim year's catch stands in for it."""
    forecast = rules.forecast
    year = rules.year - 1
    by = f" {change:+g}%" * bool(change)
    if rules.tac is None:
        target = forecast.fbar_for_catch(float(forecast.interim.catch) * (1 + change / 100))
        return Scenario.of(f"catch_{name}", f"Catch = catch({year}){by}", target)
    part = rules.settings.tac_applies_to
    target = forecast.fbar_for_catch(rules.tac * (1 + change / 100), part)
    return Scenario.of(f"tac_{name}", f"{part.capitalize()} = TAC({year}){by}", target)


def _asked_for(rules: Rules) -> Iterator[Scenario]:
    forecast = rules.forecast
    for number, wanted in enumerate(rules.settings.scenarios, start=1):
        name = f"own_{number}"
        if wanted.f is not None:
            yield Scenario.of(name, f"F = {wanted.f:g}", forecast.fbar_near(wanted.f))
        elif wanted.catch is not None:
            yield Scenario.of(name, f"Catch = {whole(wanted.catch)} t", forecast.fbar_for_catch(wanted.catch))
        elif wanted.ssb is not None:
            yield Scenario.of(name, f"SSB({rules.year + 1}) = {whole(wanted.ssb)} t", forecast.fbar_for_ssb(wanted.ssb))
        elif rules.tac is None:
            raise SettingError(
                "advice.scenarios",
                f"holds a tac_change, which needs the TAC of {rules.year - 1}. Add it to advice.history.",
            )
        else:
            own = _tac(rules, name, wanted.tac_change or 0.0)
            yield Scenario(name, own.basis, own.fbar, own.met)


def criteria(rules: Rules, per_recruit: dict[str, float]) -> Iterator[Scenario]:
    """The most yield from each recruit, a spawning stock that is known to suffice, and no loss of biomass."""
    forecast = rules.forecast
    settings = rules.settings.criteria
    year = rules.year
    if peak := next((name for name in ("fmax", "f0.1") if name in per_recruit), None):
        basis = f"F = {POINT_LABELS[peak]}, {rounded(per_recruit[peak])}" + " (there is no Fmax)" * (peak != "fmax")
        yield Scenario.of("yield", basis, forecast.fbar_near(per_recruit[peak]))
    ssb = settings.ssb or rules.points["bpa"]
    yield Scenario.of(
        "ssb", f"SSB({year + 1}) = {'' if settings.ssb else 'Bpa, '}{whole(ssb)} t", forecast.fbar_for_ssb(ssb)
    )
    tsb = settings.tsb or float(forecast.project(forecast.future.fbar(1.0)).advice_year.tsb)
    same = "" if settings.tsb else f"that of {year}, "
    yield Scenario.of("tsb", f"Biomass({year + 1}) = {same}{whole(tsb)} t", forecast.fbar_for_ssb(tsb, "tsb"))
