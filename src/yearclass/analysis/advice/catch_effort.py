"""The step `advice` of a stock without ages: next year's catch from the dynamic production model."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from yearclass.analysis.advice.explorer import explore_production
from yearclass.analysis.advice.explorer_results import EXPLORER_FILE, SCENARIO, SOURCE, STANDING
from yearclass.analysis.advice.gist import CatchEffortHeadline
from yearclass.analysis.advice.headline import HEADLINE_FILE
from yearclass.analysis.columns import CATCH, TONNES
from yearclass.analysis.outlook.production.biomass import saved_fit, with_intervals
from yearclass.analysis.outlook.production.result import BiomassFiles, ProductionModels
from yearclass.analysis.result import Result, as_array, document, message, number, table, text
from yearclass.errors import SettingError
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array
from yearclass.models.production_biomass import BiomassFit, Dynamics, follow, next_year
from yearclass.settings.schema import StockSettings
from yearclass.wording import whole

TRIGGER = 0.5  # of Bmsy
RECENT_YEARS = 3
_LARGE_RISE = 1.5  # times the recent catch


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CatchEffortAdvice(Result):
    folder = "advice"

    headline: CatchEffortHeadline = document(HEADLINE_FILE, "The advice", CatchEffortHeadline)
    scenarios: pd.DataFrame = table(
        "scenarios.csv",
        "The advice, and other catches beside it",
        text("scenario", "`advice`, `fmsy`, `last_f`, `last_catch` or `zero`"),
        message("basis", "In words"),
        CATCH,
        number("catch_low", "Lower end of its interval, where an F decides it", TONNES),
        number("catch_high", "Upper end", TONNES),
        number("relative_f", "F over Fmsy"),
        number("relative_biomass", "The biomass that it leaves, over Bmsy"),
        number("relative_biomass_low", "Lower end of its interval"),
        number("relative_biomass_high", "Upper end"),
    )
    explorer: pd.DataFrame = table(
        EXPLORER_FILE,
        "The scenarios, and round Fs and catches, for the site. It is empty unless the fit is sound.",
        SOURCE,
        SCENARIO,
        message("basis", "In words"),
        CATCH,
        number("relative_f", "F over Fmsy"),
        number("relative_biomass", "The biomass that it leaves, over Bmsy"),
        STANDING,
    )


@dataclass(frozen=True)
class _Outlook:
    """The catches and the setting `interim`. It is followed anew for each stock, to give intervals of that `level`."""

    catches: Array
    interim: float | str
    level: int

    def last_f(self, dynamics: Dynamics) -> float:
        last_biomass = follow(dynamics, self.catches).mean[-1]
        return float(self.catches[-1] / last_biomass) if last_biomass else 0.0

    def interim_year(self, dynamics: Dynamics) -> tuple[float, float]:
        """Its catch, and the biomass at the start of the advice year."""
        biomass = float(follow(dynamics, self.catches).january[-1])
        if self.interim == "none":
            return 0.0, biomass
        if isinstance(self.interim, str):
            return next_year(dynamics, biomass, f=self.last_f(dynamics))
        return next_year(dynamics, biomass, catch=self.interim)

    def at_f(self, f_of: Callable[[Dynamics], float], dynamics: Dynamics) -> Array:
        """The catch of the advice year, and the biomass that it leaves over Bmsy."""
        catch, left = next_year(dynamics, self.interim_year(dynamics)[1], f=f_of(dynamics))
        return np.array([catch, left / dynamics.bmsy])

    def at_catch(self, catch: float, dynamics: Dynamics) -> Array:
        _, left = next_year(dynamics, self.interim_year(dynamics)[1], catch=catch)
        return np.array([catch, left / dynamics.bmsy])


def advise_from_production(production: ProductionModels, settings: StockSettings) -> CatchEffortAdvice:
    biomass = production.biomass
    assert biomass is not None
    fit, interim = saved_fit(biomass.fit), settings.production.dynamic.interim
    dynamics, catches = fit.dynamics, as_array(biomass.summary["catch"])[:-1]
    outlook = _Outlook(catches, interim, biomass.fit.interval)
    interim_catch, start = outlook.interim_year(dynamics)
    if start == 0:
        problem = "is a catch that the stock cannot give, by the model. Give a lower one, or `none`."
        raise SettingError("production.dynamic.interim", problem)

    share_of_fmsy = min(1.0, start / dynamics.bmsy / TRIGGER)

    def rule_f(trial: Dynamics) -> float:
        return share_of_fmsy * trial.fmsy

    by_rule = _at_f(fit, outlook, rule_f)
    by_rule_catch, by_rule_low, by_rule_high = by_rule["catch"], by_rule["catch_low"], by_rule["catch_high"]
    limits = {"fmsy" if share_of_fmsy == 1 else "reduced_f": by_rule_catch, "msy": dynamics.msy}
    recent_catch = float(catches[-RECENT_YEARS:].mean())
    if not biomass.fit.is_sound:
        limits["recent_catch"] = recent_catch
    clause = min(limits, key=lambda name: limits[name])
    catch = limits[clause]

    advised = _at_f(fit, outlook, rule_f) if catch == by_rule_catch else _at_catch(fit, outlook, catch)
    last_year = int(biomass.summary["year"].iloc[-2])
    same_f, same_catch = Message("F as in {year}", year=last_year), Message("Catch as in {year}", year=last_year)
    rows = [
        {"scenario": "advice", "basis": Message("The advice"), **advised},
        {"scenario": "fmsy", "basis": Message("F at Fmsy"), **_at_f(fit, outlook, lambda trial: trial.fmsy)},
        {"scenario": "last_f", "basis": same_f, **_at_f(fit, outlook, outlook.last_f)},
        {"scenario": "last_catch", "basis": same_catch, **_at_catch(fit, outlook, catches[-1])},
        {"scenario": "zero", "basis": Message("No fishing"), **_at_catch(fit, outlook, 0.0)},
    ]

    year = int(biomass.summary["year"].iloc[-1]) + (interim != "none")
    headline = CatchEffortHeadline(
        year=year,
        catch=catch,
        clause=clause,
        sentence=Message(
            "By a production model, catches in {year} should be no more than {catch:whole} tonnes.",
            year=year,
            catch=catch,
        ),
        status=_status(biomass),
        caution=_caution(biomass, catch, recent_catch),
        reasoning=_reasoning(clause, by_rule_catch, by_rule_low, by_rule_high, outlook.level),
        rule_catch=by_rule_catch,
        rule_catch_low=by_rule_low,
        rule_catch_high=by_rule_high,
        rule_f=share_of_fmsy * dynamics.fmsy,
        biomass=start,
        interim_catch=None if interim == "none" else interim_catch,
    )
    scenarios = pd.DataFrame(rows)
    explorer = explore_production(dynamics, start, scenarios, year) if biomass.fit.is_sound else pd.DataFrame()
    finding = f"{whole(catch)} t in {year}"
    return CatchEffortAdvice(headline=headline, scenarios=scenarios, explorer=explorer, finding=finding)


def _at_f(fit: BiomassFit, outlook: _Outlook, f_of: Callable[[Dynamics], float]) -> dict[str, float]:
    """A scenario's figures."""
    figures = with_intervals(fit, partial(outlook.at_f, f_of), outlook.level)
    (catch, left), (catch_low, left_low), (catch_high, left_high) = figures
    return {
        "catch": float(catch),
        "catch_low": float(catch_low),
        "catch_high": float(catch_high),
        "relative_f": f_of(fit.dynamics) / fit.dynamics.fmsy,
        "relative_biomass": left,
        "relative_biomass_low": left_low,
        "relative_biomass_high": left_high,
    }


def _at_catch(fit: BiomassFit, outlook: _Outlook, catch: float) -> dict[str, float]:
    """A catch that the stock cannot give has no F."""
    dynamics = fit.dynamics
    course = follow(replace(dynamics, start=outlook.interim_year(dynamics)[1] / dynamics.unfished), np.array([catch]))
    (_, left), (_, left_low), (_, left_high) = with_intervals(fit, partial(outlook.at_catch, catch), outlook.level)
    return {
        "catch": catch,
        "relative_f": np.nan if course.is_gone else catch / course.mean[0] / dynamics.fmsy,
        "relative_biomass": left,
        "relative_biomass_low": left_low,
        "relative_biomass_high": left_high,
    }


def _caution(biomass: BiomassFiles, catch: float, recent_catch: float) -> Message:
    caution = Message("This advice rests on catch and effort alone, and is less certain than one from ages.")
    unknown = change = None
    if not biomass.fit.is_sound:
        unknown = Message("The data do not determine MSY or the stock's status.")
        if catch < recent_catch:
            change = Message(
                "The best fit calls for less than the recent catch of {catch:whole} tonnes, but is a poor guide to how "
                "much less.",
                catch=recent_catch,
            )
    elif catch > _LARGE_RISE * recent_catch:
        change = Message(
            "It is far above the recent catch of {catch:whole} tonnes, so a rise in steps would be safer.",
            catch=recent_catch,
        )
    return sentences(caution, unknown, change)


def _status(biomass: BiomassFiles) -> Message:
    last_fished, end = biomass.summary.iloc[-2], biomass.summary.iloc[-1]
    if not biomass.fit.is_sound:
        return Message("The stock's status is unknown.")
    figures = Message(
        "The biomass at the end of {year} was {biomass:rounded} times Bmsy ({level}% interval {biomass_low:rounded} to "
        "{biomass_high:rounded}), and that year's F was {f:rounded} times Fmsy ({f_low:rounded} to {f_high:rounded}).",
        year=int(last_fished["year"]),
        level=biomass.fit.interval,
        biomass=end["relative_biomass"],
        biomass_low=end["relative_biomass_low"],
        biomass_high=end["relative_biomass_high"],
        f=last_fished["relative_f"],
        f_low=last_fished["relative_f_low"],
        f_high=last_fished["relative_f_high"],
    )
    if end["relative_biomass_high"] < 1:
        size = Message("The stock is below the size that gives MSY.")
    elif end["relative_biomass_low"] > 1:
        size = Message("The stock is above the size that gives MSY.")
    else:
        size = Message("The stock may be on either side of the size that gives MSY.")
    if last_fished["relative_f_low"] > 1:
        fishing = Message("It is fished too hard.")
    elif last_fished["relative_f_high"] < 1:
        fishing = Message("It is not fished too hard.")
    else:
        fishing = Message("It may be fished too hard.")
    return sentences(size, fishing, figures)


def _reasoning(clause: str, catch: float, low: float, high: float, level: int) -> Message:
    rule = Message(
        "The rule is to fish at Fmsy, and less in proportion once the biomass is under half of Bmsy. That gives "
        "{catch:whole} tonnes, with a {level}% interval of {low:whole} to {high:whole}.",
        level=level,
        catch=catch,
        low=low,
        high=high,
    )
    if clause == "msy":
        return sentences(rule, Message("The advice is held to MSY, since a larger catch could not last."))
    if clause == "recent_catch":
        held = Message(
            "Since the fit is too uncertain to justify more, the advice is the mean catch of the last three years."
        )
        return sentences(rule, held)
    return rule
