"""The advice rules, as the settings and reference points fill them in, and the catch that they advise."""

from dataclasses import dataclass, replace

from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.models.advice import Advice, harvest_rule, keeping_ssb, limiting_change, precautionary_rule
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.forecast import Forecast
from yearclass.models.risk import Rule
from yearclass.notes import Notes
from yearclass.settings import advice as advice_settings


def advised_catch(
    stock: Stock,
    population: Population,
    points: dict[str, float],
    options: Options,
    settings: advice_settings.Advice,
    tac: float | None,
    later_numbers: Array | None = None,
) -> float:
    """From an assessment and its reference points to the headline catch, in tonnes. `tac` is the interim year's."""
    options = replace(options, files=replace(options.files, tac=tac))
    basis = set_up(stock, population, options, Notes(), later_numbers)
    advice = Rules(basis.forecast, points, settings, basis.interim_year + 1, tac).apply(settings.rule)
    return float(basis.forecast.project(advice.fbar).advice_year.catch)


@dataclass(frozen=True)
class Rules:
    """A rule is `msy`, `precautionary` or `plan`.

    `year` is the advice year, and `tac` that of the year before, if it is known.
    """

    forecast: Forecast
    points: dict[str, float]
    settings: advice_settings.Advice
    year: int
    tac: float | None

    @property
    def available(self) -> list[str]:
        """The rule of the headline, and then each other rule that can be applied."""
        rules = ["msy"]
        if "fpa" in self.points:
            rules.append("precautionary")
        if self.settings.plan:
            rules.append("plan")
        return [self.settings.rule, *(rule for rule in rules if rule != self.settings.rule)]

    @property
    def plan(self) -> advice_settings.Plan:
        assert self.settings.plan is not None, "only the rule `plan` asks for it"
        return self.settings.plan

    def target(self, rule: str) -> tuple[float, float]:
        """The rule's F, and the SSB that it guards."""
        points = self.points
        if rule == "msy":
            return points["fmsy"], points["msy_btrigger"]
        if rule == "plan":
            return self.plan.target_f, self.plan.trigger or points["msy_btrigger"]
        if "fpa" not in points:
            raise SettingError(
                "advice.rule", "is precautionary, but no Fpa could be derived. Give reference_points.fpa."
            )
        return points["fpa"], points["bpa"]

    def max_change(self, rule: str) -> float | None:
        """The rule's limit on a change in TAC, in per cent, if it has one."""
        return self.plan.max_change if rule == "plan" else None

    def apply(self, rule: str) -> Advice:
        target_f, guarded_ssb = self.target(rule)
        if rule == "precautionary":
            advice = precautionary_rule(self.forecast, target_f, guarded_ssb)
        else:
            advice = harvest_rule(self.forecast, target_f, guarded_ssb)
        if max_change := self.max_change(rule):
            advice = self._within_limit(advice, max_change, guarded_ssb)
        if self.settings.below_blim == "rebuild":
            advice = keeping_ssb(self.forecast, advice, self.points["blim"])
        return advice

    def rule(self, name: str) -> Rule:
        """As the medium-term simulation follows it."""
        target_f, guarded_ssb = self.target(name)
        if name == "precautionary":
            return Rule(target_f, floor=guarded_ssb)
        floor = self.points["blim"] if self.settings.below_blim == "rebuild" else None
        rule = Rule(target_f, guarded_ssb, floor)
        if max_change := self.max_change(name):
            return replace(
                rule,
                max_change=max_change / 100,
                limit_below_trigger=self.plan.limit_below_trigger,
                part=self.settings.tac_applies_to,
            )
        return rule

    def _within_limit(self, advice: Advice, max_change: float, trigger: float) -> Advice:
        if self.tac is None:
            raise SettingError(
                "advice.plan.max_change",
                f"needs the TAC of {self.year - 1}. Add it to advice.history, as in "
                f"{{{self.year - 1}: {{tac: TONNES}}}}.",
            )
        if self.tac == 0:  # a closed fishery could otherwise never reopen
            return advice
        above_trigger = self.forecast.project(advice.fbar).advice_year.ssb >= trigger
        if above_trigger or self.plan.limit_below_trigger:
            return limiting_change(self.forecast, advice, self.tac, max_change / 100, self.settings.tac_applies_to)
        return advice
