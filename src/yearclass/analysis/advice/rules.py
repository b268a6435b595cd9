"""The advice rules, as the settings and reference points fill them in, and the catch that they advise."""

from collections.abc import Callable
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
    medians: Callable[[Forecast], Forecast] | None = None,
) -> float:
    """From an assessment and its reference points to the headline catch, in tonnes.

    `tac` is the interim year's. The forecast is deterministic, unless `medians` makes it stochastic.
    """
    options = replace(options, files=replace(options.files, tac=tac))
    basis = set_up(stock, population, options, Notes(), later_numbers)
    forecast = medians(basis.forecast) if medians else basis.forecast
    return Rules(forecast, points, settings, basis.interim_year + 1, tac).advised_catch()


@dataclass(frozen=True)
class Rules:
    """A rule is `msy`, `precautionary` or `plan`.

    `year` is the advice year, and `tac` that of the year before, if it is known. So are `last_advice`, and the
    `reported_catch` of an interim year that is in the data.
    """

    forecast: Forecast
    points: dict[str, float]
    settings: advice_settings.Advice
    year: int
    tac: float | None
    last_advice: float | None = None
    reported_catch: float | None = None

    @property
    def target_year(self) -> int:
        """That of the SSB which targets and limits refer to."""
        return self.year if self.forecast.guards_advice_year else self.year + 1

    @property
    def last_catch_year(self) -> int:
        return self.year - 2 + self.forecast.first_year

    @property
    def interim_catch(self) -> float:
        return float(self.forecast.interim.catch) if self.reported_catch is None else self.reported_catch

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
        return self._at(rule, *self.target(rule))

    @property
    def f_range(self) -> tuple[float, float] | None:
        """That of the plan, if there is one and it has one."""
        f_range = self.settings.plan and self.settings.plan.f_range
        if not f_range:
            return None
        key = "advice.plan.f_range"
        if f_range == "fmsy":
            if not {"fmsy_lower", "fmsy_upper"} <= self.points.keys():
                raise SettingError(key, "is fmsy, but that has no range. Give the two Fs, as in [0.2, 0.4].")
            f_range = self.points["fmsy_lower"], self.points["fmsy_upper"]
        lower, upper = f_range
        if not lower <= self.plan.target_f <= upper:
            raise SettingError(
                key, f"is {lower:.3g} to {upper:.3g}, which leaves out target_f, {self.plan.target_f:g}. Change either."
            )
        return lower, upper

    def ends_of_range(self) -> dict[str, Advice]:
        """The plan at its `lower` and `upper` F, if it has them. Below the trigger the range ends at the target."""
        if self.f_range is None:
            return {}
        lower, upper = self.f_range
        target_f, trigger = self.target("plan")
        if harvest_rule(self.forecast, upper, trigger).clause == "below_trigger":
            upper = target_f
        return {"lower": self._at("plan", lower, trigger), "upper": self._at("plan", upper, trigger)}

    def _at(self, rule: str, target_f: float, guarded_ssb: float) -> Advice:
        if rule == "precautionary":
            advice = precautionary_rule(self.forecast, target_f, guarded_ssb)
        else:
            advice = harvest_rule(self.forecast, target_f, guarded_ssb)
        if max_change := self.max_change(rule):
            advice = self._within_limit(advice, max_change, guarded_ssb)
        if self.settings.below_blim == "rebuild":
            advice = keeping_ssb(self.forecast, advice, self.points["blim"])
        return advice

    def advised_catch(self) -> float:
        return float(self.forecast.project(self.apply(self.settings.rule).fbar).advice_year.catch)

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
