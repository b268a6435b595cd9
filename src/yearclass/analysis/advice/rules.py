"""The advice rules, as the settings and reference points fill them in."""

import re
from dataclasses import dataclass, replace

from yearclass.errors import SettingError
from yearclass.models.advice import Advice, harvest_rule, keeping_ssb, limiting_change, precautionary_rule
from yearclass.models.forecast import Forecast
from yearclass.models.risk import Rule
from yearclass.settings import advice as settings
from yearclass.wording import TIMES, capitalised, rounded


@dataclass(frozen=True)
class Rules:
    """`year` is the advice year, and `tac` that of the year before, if it is known."""

    forecast: Forecast
    points: dict[str, float]
    settings: settings.Advice
    year: int
    tac: float | None

    @property
    def available(self) -> list[str]:
        """The rule of the headline comes first."""
        rules = ["msy", *["precautionary"] * ("fpa" in self.points), *["plan"] * bool(self.settings.plan)]
        if self.settings.rule not in rules:
            raise SettingError(
                "advice.rule", "is precautionary, but no Fpa could be derived. Give reference_points.fpa."
            )
        return sorted(rules, key=lambda rule: rule != self.settings.rule)

    def name(self, rule: str) -> str:
        plan = self.settings.plan
        return (
            re.sub(r"^the ", "", plan.name, flags=re.IGNORECASE)
            if rule == "plan" and plan
            else {"msy": "MSY approach", "precautionary": "precautionary approach"}[rule]
        )

    def target(self, rule: str) -> tuple[float, float]:
        """The rule's F, and the SSB that it guards."""
        points, plan = self.points, self.settings.plan
        if rule == "plan" and plan:
            return plan.target_f, plan.trigger or points["msy_btrigger"]
        return (points["fmsy"], points["msy_btrigger"]) if rule == "msy" else (points["fpa"], points["bpa"])

    def apply(self, rule: str) -> Advice:
        forecast, plan = self.forecast, self.settings.plan
        advice = (precautionary_rule if rule == "precautionary" else harvest_rule)(forecast, *self.target(rule))
        if rule == "plan" and plan and plan.max_change:
            if self.tac is None:
                raise SettingError(
                    "advice.plan.max_change",
                    f"needs the TAC of {self.year - 1}. Add it to advice.history, as in "
                    f"{{{self.year - 1}: {{tac: TONNES}}}}.",
                )
            above = forecast.project(advice.fbar).advice_year.ssb >= self.target(rule)[1]
            if self.tac > 0 and (above or plan.limit_below_trigger):  # a closed fishery could otherwise never reopen
                advice = limiting_change(
                    forecast, advice, self.tac, plan.max_change / 100, self.settings.tac_applies_to
                )
        return keeping_ssb(forecast, advice, self.points["blim"]) if self.settings.below_blim == "rebuild" else advice

    def rule(self, name: str) -> Rule:
        """As the medium-term simulation follows it."""
        (target, guarded), plan = self.target(name), self.settings.plan
        if name == "precautionary":
            return Rule(target, floor=guarded)
        rule = Rule(target, guarded, self.points["blim"] if self.settings.below_blim == "rebuild" else None)
        if name == "plan" and plan and plan.max_change:
            return replace(
                rule,
                max_change=plan.max_change / 100,
                limit_below_trigger=plan.limit_below_trigger,
                part=self.settings.tac_applies_to,
            )
        return rule

    def basis(self, rule: str, advice: Advice) -> str:
        """As in the scenario table."""
        plan, name = self.settings.plan, self.name(rule)
        target = {"msy": "Fmsy", "precautionary": "Fpa"}.get(rule) or f"F = {rounded(self.target(rule)[0])}"
        trigger = "MSY Btrigger" if rule == "msy" else "trigger"
        change = plan.max_change or 0 if plan else 0
        clause = {
            "target": target,
            "below_trigger": f"{target} {TIMES} SSB({self.year}) / {trigger}",
            "keep_bpa": f"SSB({self.year + 1}) = Bpa",
            "limited_rise": f"TAC({self.year - 1}) +{change:g}%",
            "limited_cut": f"TAC({self.year - 1}) -{change:g}%",
            "rebuild_to_blim": f"SSB({self.year + 1}) = Blim",
            "by_catch": "by-catch only",
            "zero_catch": "by-catch only" if self.forecast.future.by_catch_f.any() else "F = 0",
        }[advice.clause]
        return f"{capitalised(name)}: {clause}"
