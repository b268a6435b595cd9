"""The step `strategies`: the medium term under the advice rule, and fixed Fs and catches, on the same futures."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import pandas as pd

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.results import Advice
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.advice.sentences import the_rule
from yearclass.analysis.advice.typed_f import warn_of_guessed_ages
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.forecast.recruitment import FORECAST_YEARS
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.futures import Futures
from yearclass.analysis.risk.regimes import pair_to_start_from
from yearclass.analysis.risk.results import ACCEPTED_RISK, FAN_PERCENTILES, Risk, Strategies
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, sentences
from yearclass.models import risk as model
from yearclass.models.arrays import Array, IntArray
from yearclass.models.forecast import Forecast as Projection
from yearclass.models.noise import advice_errors, draw_curves
from yearclass.models.projection import Recruitment
from yearclass.notes import Notes
from yearclass.settings.risk import LongTerm, Strategy
from yearclass.settings.schema import StockSettings
from yearclass.wording import capitalised, percent, rounded, whole


def compare_strategies(
    stock: Stock,
    assessment: Assessment,
    bootstrap: Bootstrap,
    forecast: Forecast,
    risk: Risk,
    advice: Advice,
    settings: StockSettings,
) -> Strategies:
    headline = advice.headline
    futures = Futures(stock, assessment, bootstrap, forecast, settings.risk)
    recruits = Recruits(stock, assessment.population, settings.stock_recruit)
    last_pair = pair_to_start_from(recruits, settings.risk)
    medium_term = _MediumTerm(
        futures,
        recruits,
        settings.long_term or LongTerm(),
        settings.strategies.years,
        settings.advice.tac_applies_to,
        last_pair,
    )
    years = headline.year - 1 + np.arange(settings.strategies.years + 1)

    fans, summaries = [], []
    for name, strategy in _strategies(futures.forecast, risk.points, headline, settings).items():
        course = medium_term.follow(strategy)
        fans.append(_fan(course, years, risk.points["blim"]).assign(strategy=name))
        summaries.append(_summary(course, risk.points["blim"]) | {"strategy": name, "basis": _basis(strategy)})
    summary = pd.DataFrame(summaries)
    worst_risk = float(summary["prob3"].iloc[0])
    notes = _notes(recruits, last_pair is not None, headline, years, worst_risk)
    if settings.strategies.fixed != "auto" and any(strategy.f for strategy in settings.strategies.fixed):
        warn_of_guessed_ages(stock, ["strategies.fixed"], notes, severity="low")  # no advice follows from them
    return Strategies(
        fans=pd.concat(fans),
        summary=summary,
        notes=notes,
        finding=f"Prob3 under the advice rule is {percent(worst_risk)}%",
    )


@dataclass(frozen=True)
class _AdviceRule:
    """The `headline` catch is taken in the advice year, and the `rule` sets those after it."""

    rule: model.Rule
    headline: Headline


def _strategies(
    forecast: Projection, points: dict[str, float], headline: Headline, settings: StockSettings
) -> dict[str, Strategy | _AdviceRule]:
    """By name, the advice rule first."""
    rules = Rules(forecast, points, settings.advice, headline.year, headline.last_tac)
    strategies: dict[str, Strategy | _AdviceRule] = {"rule": _AdviceRule(rules.rule(settings.advice.rule), headline)}
    fixed = settings.strategies.fixed
    if fixed == "auto":
        fixed = (Strategy(f=float(forecast.interim_target.fbar)), Strategy(catch=headline.catch))
    for number, strategy in enumerate(fixed, start=1):
        strategies[f"fixed_{number}"] = strategy
    return strategies


@dataclass(frozen=True)
class _MediumTerm:
    """It lasts `years` after the interim year. `noise` gives its stock-recruit curves and its advice error.

    The residuals about those curves go on from that of any `last_pair`.
    """

    futures: Futures
    recruits: Recruits
    noise: LongTerm
    years: int
    tac_applies_to: str
    last_pair: tuple[float, float] | None = None

    def follow(self, strategy: Strategy | _AdviceRule) -> model.Course:
        """Every strategy meets the same random numbers."""
        courses = []
        for block, advice_shocks, later_recruitment in self._drawn_blocks:
            if isinstance(strategy, _AdviceRule):
                yearly = self._by_rule(block, strategy, advice_shocks)
            else:
                yearly = [_fixed(block, strategy)] * self.years
            courses.append(model.follow(block, yearly, later_recruitment, self.tac_applies_to))
        return _joined(courses)

    @cached_property
    def _drawn_blocks(self) -> list[tuple[Projection, Array, tuple[int, Recruitment] | None]]:
        """Each block's forecast, the shocks of its advice error, and its later recruitment."""
        drawn = []
        for block, random in self.futures.blocks():
            shocks = random.standard_normal((self.years + 2, 2, len(block.numbers)))
            drawn.append((block, shocks[:, 1], self._later_recruitment(block, shocks[:, 0], random)))
        return drawn

    def _by_rule(self, block: Projection, advised: _AdviceRule, shocks: Array) -> list[model.Strategy]:
        errors = advice_errors(shocks, self.noise.advice_cv, self.noise.advice_autocorrelation)
        closed = advised.headline.multiplier == 0
        advice_year = model.fixed_f(0.0) if closed else model.fixed_catch(block, advised.headline.catch)
        return [advice_year] + [model.by_rule(block, advised.rule, errors)] * (self.years - 1)

    def _later_recruitment(
        self, block: Projection, shocks: Array, random: np.random.Generator
    ) -> tuple[int, Recruitment] | None:
        """The first year beyond the forecast, and resampled stock-recruit curves to follow from then on."""
        recruits = self.recruits
        if not recruits.fits:
            return None
        draws = draw_curves(
            recruits.ssb, recruits.recruits, len(block.numbers), random, self.noise.curves, years=recruits.years
        )
        factors = draws.factors(shocks)
        if self.last_pair:
            factors[FORECAST_YEARS:] = draws.factors(shocks[FORECAST_YEARS:], self.last_pair)
        return FORECAST_YEARS, replace(block.recruitment, curve=draws.curves, noise=lambda year, _: factors[year])


def _fixed(block: Projection, strategy: Strategy) -> model.Strategy:
    if strategy.f is not None:
        return model.fixed_f(strategy.f)
    return model.fixed_catch(block, strategy.catch or 0.0)


def _joined(courses: list[model.Course]) -> model.Course:
    """The blocks' replicates side by side."""
    quantities = {}
    for field in fields(model.Course):
        quantities[field.name] = np.concatenate([getattr(course, field.name) for course in courses], axis=1)
    return model.Course(**quantities)


def _basis(strategy: Strategy | _AdviceRule) -> str:
    if isinstance(strategy, _AdviceRule):
        return capitalised(strategy.headline.basis)
    if strategy.f is not None:
        return f"F = {rounded(strategy.f)}"
    return f"Catch = {whole(strategy.catch)} t"


def _fan(course: model.Course, years: IntArray, blim: float) -> pd.DataFrame:
    columns = {
        "year": years,
        "probability_below_blim": (course.ssb < blim).mean(axis=1),
        "capped": course.capped.sum(axis=1),
    }
    quantities = {"ssb": course.ssb, "catch": course.catch, "fbar": course.fbar, "recruitment": course.recruitment}
    for quantity, values in quantities.items():
        for rank in FAN_PERCENTILES:
            columns[f"{quantity}_p{rank:02}"] = np.quantile(values, rank / 100, axis=1)
    return pd.DataFrame(columns)


def _summary(course: model.Course, blim: float) -> dict[str, float]:
    """It leaves out the interim year, which no strategy can change."""
    catch = course.catch[1:]
    return {
        **model.risk_measures(course.ssb[1:] < blim),
        "mean_catch": catch.mean(),
        "catch_variability": model.catch_variability(catch),
        "last_ssb": float(np.median(course.ssb[-1])),
        "capped": course.capped[1:].any(axis=0).sum(),
    }


def _notes(
    recruits: Recruits, from_last_residual: bool, headline: Headline, years: IntArray, worst_risk: float
) -> Notes:
    notes = Notes()
    at_first = Message("In the medium-term simulation, recruitment starts as in the forecast.")
    if recruits.fits:
        later = Message("From {year} on it follows resampled stock-recruit curves.", year=years[0] + FORECAST_YEARS)
    else:
        later = Message("It never falls with SSB.")
    notes.assume(sentences(at_first, later), "strategies")
    if recruits.fits and from_last_residual:
        message = Message("The residuals about those curves go on from the last one that was observed.")
        notes.assume(message, "risk.first_residual")

    # The advice has its own warning if the risk is too high from the start.
    if worst_risk > ACCEPTED_RISK >= headline.probability_below_blim:
        message = Message(
            "Under {rule}, the risk of SSB below Blim reaches {risk:percent}% in the worst year of {years:spans}; "
            "the usual limit is {limit:g}%.",
            rule=the_rule(headline.rule, headline.basis),
            risk=worst_risk,
            years=years[1:],
            limit=100 * ACCEPTED_RISK,
        )
        notes.warn(message, plain=message)
    return notes
