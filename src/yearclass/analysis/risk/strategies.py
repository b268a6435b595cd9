"""The medium term under the advice rule, and under fixed Fs and catches, on the same random futures."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.outlook.forecast.recruitment import FORECAST_YEARS
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.futures import Futures
from yearclass.analysis.risk.short_term import ACCEPTED_RISK
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.models import risk as model
from yearclass.models.arrays import Array
from yearclass.models.forecast import Forecast
from yearclass.models.noise import advice_errors, draw_curves
from yearclass.models.projection import Recruitment
from yearclass.notes import Notes
from yearclass.settings.advice import Advice
from yearclass.settings.outlook import StockRecruit
from yearclass.settings.risk import LongTerm, Risk, Strategies, Strategy
from yearclass.wording import capitalised, percent, rounded, spans, whole

_QUANTITIES = ("ssb", "catch", "fbar", "recruitment")
_QUANTILES = {"p05": 0.05, "p25": 0.25, "p50": 0.5, "p75": 0.75, "p95": 0.95}
_SUMMARY = ("strategy", "basis", "prob1", "prob2", "prob3", "mean_catch", "catch_variability", "last_ssb", "capped")


def run(
    results: StockResults,
    notes: Notes,
    *,
    stock_recruit: StockRecruit,
    risk: Risk,
    long_term: LongTerm | None,
    advice: Advice,
    strategies: Strategies,
) -> str:
    futures = Futures(results, risk)
    headline = results.json("advice/advice.json")
    points = results.points("risk/reference_points.csv")
    recruits = Recruits(read_stock(results), read_population(results, "tuning"), stock_recruit)
    rules = Rules(futures.forecast, points, advice, headline["year"], headline["last_tac"])
    errors = long_term or LongTerm()
    years = headline["year"] - 1 + np.arange(strategies.years + 1)
    fixed = strategies.fixed
    if fixed == "auto":
        fixed = (Strategy(f=float(futures.forecast.interim_target.fbar)), Strategy(catch=headline["catch"]))

    def courses(own: Strategy | None) -> Iterator[model.Course]:
        for block, random in futures.blocks():
            shocks = random.standard_normal((len(years) + 1, 2, len(block.numbers)))
            later = _later_recruitment(block, recruits, errors, shocks[:, 0], random)
            if own is None:
                by_rule = model.by_rule(
                    block,
                    rules.rule(advice.rule),
                    advice_errors(shocks[:, 1], errors.advice_cv, errors.advice_autocorrelation),
                )
                first = model.fixed_catch(block, headline["catch"]) if headline["multiplier"] else model.fixed_f(0.0)
                steps = [first, *[by_rule] * (strategies.years - 1)]
            else:
                steps = [
                    model.fixed_catch(block, own.catch or 0.0) if own.f is None else model.fixed_f(own.f)
                ] * strategies.years
            yield model.follow(block, steps, later, advice.tac_applies_to)

    fans, summary = [], []
    for number, own in enumerate((None, *fixed)):
        parts = list(courses(own))
        course = model.Course(
            **{name: np.concatenate([getattr(part, name) for part in parts], axis=1) for name in vars(parts[0])}
        )
        name = f"fixed_{number}" if own else "rule"
        below = course.ssb < points["blim"]
        for i, year in enumerate(years):
            spread = {
                f"{one}_{side}": np.quantile(getattr(course, one)[i], share)
                for one in _QUANTITIES
                for side, share in _QUANTILES.items()
            }
            fans.append(
                {
                    "strategy": name,
                    "year": year,
                    "probability_below_blim": below[i].mean(),
                    "capped": course.capped[i].sum(),
                    **spread,
                }
            )
        summary.append(
            {
                "strategy": name,
                "basis": _basis(own) if own else capitalised(headline["basis"]),
                **model.risk_measures(below[1:]),
                "mean_catch": course.catch[1:].mean(),
                "catch_variability": model.catch_variability(course.catch[1:]),
                "last_ssb": np.median(course.ssb[-1]),
                "capped": course.capped[1:].any(axis=0).sum(),
            }
        )
    results.write_rows("strategies/fans.csv", list(fans[0]), fans)
    results.write_rows("strategies/summary.csv", _SUMMARY, summary)

    later = (
        f"From {years[0] + FORECAST_YEARS} on it follows resampled stock-recruit curves."
        if recruits.fits
        else "It never falls with SSB."
    )
    notes.assume(f"In the medium-term simulation, recruitment starts as in the forecast. {later}", "strategies")
    if (worst := summary[0]["prob3"]) > ACCEPTED_RISK and headline["probability_below_blim"] <= ACCEPTED_RISK:
        notes.warn(
            f"Under the {headline['basis']}, the risk of SSB below Blim reaches {percent(worst)}% in the worst year "
            f"of {spans(years[1:])}; the usual limit is {100 * ACCEPTED_RISK:g}%."
        )
    return f"Prob3 under the advice rule is {percent(worst)}%"


def _basis(strategy: Strategy) -> str:
    return f"Catch = {whole(strategy.catch)} t" if strategy.f is None else f"F = {rounded(strategy.f)}"


def _later_recruitment(
    block: Forecast, recruits: Recruits, settings: LongTerm, shocks: Array, random: np.random.Generator
) -> tuple[int, Recruitment] | None:
    if not recruits.fits:
        return None
    draws = draw_curves(recruits.ssb, recruits.recruits, len(block.numbers), random, settings.curves)
    factors = draws.factors(shocks)
    return FORECAST_YEARS, replace(block.recruitment, curve=draws.curves, noise=lambda year, _: factors[year])
