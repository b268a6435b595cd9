"""The step `advice`: the headline catch, the catch scenarios and the stock's status."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice import breakdown, doubts, sentences
from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.results import Advice
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.advice.scenarios import Scenario, criteria, scenarios
from yearclass.analysis.advice.stochastic import note_simulation, stochastic_files
from yearclass.analysis.advice.typed_f import typed_mean_fs, warn_of_guessed_ages
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.equilibrium.result import Equilibrium
from yearclass.analysis.outlook.fitted_catch import tonnes_as_assessed
from yearclass.analysis.outlook.forecast.options import (
    by_both_multipliers,
    by_multiplier,
    multipliers_past,
    option_columns,
)
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.risk.departures import Stochastic
from yearclass.analysis.risk.results import Risk
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.history import History
from yearclass.labels import NOT_CONVERGED
from yearclass.models import advice as model
from yearclass.models.arrays import Array, ratio
from yearclass.models.stochastic import MedianForecast
from yearclass.notes import gathering
from yearclass.settings.schema import StockSettings
from yearclass.wording import whole

_ROUNDING = 1e-9  # relative


def advise(
    stock: Stock,
    assessment: Assessment,
    bootstrap: Bootstrap,
    equilibrium: Equilibrium,
    forecast: Forecast,
    risk: Risk,
    history: History,
    settings: StockSettings,
) -> Advice:
    """The headline catch under the chosen rule, and the scenarios beside it."""
    year = forecast.assumptions.interim_year + 1
    interim = history.of(year - 1)
    reported_catch = forecast.assumptions.reported_catch
    stochastic = Stochastic.of(stock, assessment, bootstrap, forecast, settings)
    medians = stochastic.medians(forecast.future) if stochastic else None
    rules = Rules(
        medians or forecast.future, risk.points, settings.advice, year, interim.tac, interim.advice, reported_catch
    )
    advice_by_rule = {rule: rules.apply(rule) for rule in rules.available}
    advice = advice_by_rule[settings.advice.rule]

    with gathering() as notes:
        doubts.note_rebuilding(rules, notes)
        options = scenarios(rules, advice_by_rule, risk.facts.largest_catch)
        scenario_table = _outcomes("scenario", options, rules, advice, risk, interim.advice)
    headline = _headline(rules, advice, scenario_table, assessment, risk, interim.advice)
    year_classes = breakdown.by_year_class(stock, forecast, advice.fbar, medians)
    simulation = None
    if stochastic:
        headline = _with_deterministic(headline, replace(rules, forecast=forecast.future), assessment, risk)
        simulation = stochastic_files(stochastic, forecast, scenario_table, stock.ages)
        note_simulation(stochastic, simulation.facts, headline, settings, notes)

    warn_of_guessed_ages(stock, typed_mean_fs(settings), notes)
    doubts.check_risk(headline, notes)
    doubts.check_against_points(rules, advice.fbar, risk.sheet_points, notes)
    doubts.check_catch(headline, year_classes, _last_catch(stock, assessment), rules.last_catch_year, notes)
    doubts.check_interim_year(rules, history, settings.forecast.interim, notes)
    multipliers = multipliers_past(_highest_advised_multiplier(scenario_table))
    interim_multipliers = multipliers_past(forecast.assumptions.interim.multiplier)
    return Advice(
        options=_options(rules, multipliers, risk),
        both_years=by_both_multipliers(forecast.future, interim_multipliers, multipliers),
        headline=headline,
        scenarios=scenario_table,
        criteria=_outcomes("criterion", criteria(rules, equilibrium.points), rules, advice, risk, interim.advice),
        year_classes=year_classes,
        gears=breakdown.by_gear(forecast, advice.fbar, medians),
        medium_term=breakdown.medium_term(forecast, risk.points["fmsy"], settings.forecast.medium_term),
        history=breakdown.past_advice(history, assessment.summary, year, headline.catch),
        status=breakdown.relative_status(assessment.summary, risk.points),
        stochastic=simulation,
        notes=notes,
        finding=f"{whole(headline.catch)} t in {year}",
    )


def _with_deterministic(headline: Headline, rules: Rules, assessment: Assessment, risk: Risk) -> Headline:
    """The status is that of the assessment's own SSB, which lies a little under the median of its draws."""
    status = sentences.status(rules, assessment.summary["fbar"].iloc[-1], risk.sheet_points)
    return headline.model_copy(update={"deterministic_catch": rules.advised_catch(), "status": status})


def _highest_advised_multiplier(scenario_table: pd.DataFrame) -> float:
    advised = scenario_table[scenario_table["scenario"].isin(["advice", "plan_upper"])]
    return float(advised["multiplier"].max())


def _options(rules: Rules, multipliers: Array, risk: Risk) -> pd.DataFrame:
    options = by_multiplier(rules.forecast, multipliers)
    quota = np.where(multipliers > 0, options["catch"], 0.0)
    return options.assign(probability_below_blim=_risk(rules, options["fbar"].to_numpy(), quota, risk))


def _last_catch(stock: Stock, assessment: Assessment) -> float:
    """In tonnes: the reported catch, or the fitted one if that has gaps."""
    reported = assessment.summary["catch"].iloc[-1]
    return float(reported if reported > 0 else tonnes_as_assessed(stock, assessment)[-1])


def _outcomes(
    key: str, options: Iterable[Scenario], rules: Rules, advice: model.Advice, risk: Risk, last_advice: float | None
) -> pd.DataFrame:
    """One row for each of `options`, whose names go in the column `key`."""
    options = list(options)
    outcomes = option_columns(rules.forecast, np.array([option.fbar for option in options]))
    quota = np.where(outcomes["multiplier"] > 0, outcomes["catch"], 0.0)  # a by-catch alone is under no quota
    # One base for all rows: a row's own SSB falls with its F where fishing comes before spawning.
    ssb_before = rules.forecast.project(advice.fbar).advice_year.ssb
    return pd.DataFrame(
        {
            key: [option.name for option in options],
            "basis": pd.Series([option.basis for option in options], dtype=object),
            **outcomes,
            "ssb_change": _per_cent_change(outcomes["ssb"], ssb_before),
            "tac_change": _per_cent_change(outcomes[rules.settings.tac_applies_to], rules.tac),
            "advice_change": _per_cent_change(outcomes["catch"], last_advice),
            "probability_below_blim": _risk(rules, outcomes["fbar"], quota, risk),
            "capped": risk.capacity.undelivered(quota).astype(int),
            "status": ["met" if option.met else "out_of_reach" for option in options],
            "above_limit": _above_limit(outcomes["fbar"], risk.points),
        }
    )


def _risk(rules: Rules, fbars: Array, quotas: Array, risk: Risk) -> Array:
    if isinstance(rules.forecast, MedianForecast):
        return rules.forecast.risk(fbars, risk.points["blim"])
    return risk.capacity.risk(quotas)


def _above_limit(fbars: Array, points: dict[str, float]) -> list[str]:
    """One year's risk can be low at an F that the stock cannot bear for long."""
    limit = "flim" if "flim" in points else "fpa"
    return [limit if fbar > points.get(limit, np.inf) * (1 + _ROUNDING) else "" for fbar in fbars]


def _per_cent_change(values: Array, base: Array | float | None) -> Array:
    """Missing if the base is unknown or zero."""
    return 100 * (ratio(values, np.asarray(base or 0.0)) - 1)


def _headline(
    rules: Rules,
    advice: model.Advice,
    scenario_table: pd.DataFrame,
    assessment: Assessment,
    risk: Risk,
    last_advice: float | None,
) -> Headline:
    row = scenario_table.select_dtypes("number").iloc[0]
    catch_range = None
    if rules.settings.rule == "plan" and rules.f_range:
        lower, upper = scenario_table.set_index("scenario")["catch"][["plan_lower", "plan_upper"]]
        catch_range = lower, upper
    advised = sentences.Advised(
        advice.clause, advice.fbar, row["catch"], row["by_catch"], row["ssb_advice_year"], row["ssb"], catch_range
    )
    figures = {str(name): None if math.isnan(value) else value for name, value in row.items()}
    if catch_range:
        figures["catch_lower"], figures["catch_upper"] = catch_range
    converged = assessment.fit.converged
    return Headline(
        year=rules.year,
        basis=sentences.rule_name(rules, rules.settings.rule),
        rule=rules.settings.rule,
        clause=advice.clause,
        **figures,  # type: ignore[arg-type]
        recruitment=rules.forecast.project(advice.fbar).advice_year.numbers[0],
        largest_catch=risk.facts.largest_catch,
        last_tac=rules.tac,
        last_advice=last_advice,
        converged=converged,
        sentence=sentences.headline(rules, advised),
        reasoning=sentences.reasoning(rules, advised),
        status=sentences.status(rules, assessment.summary["fbar"].iloc[-1], risk.sheet_points),
        caution=None if converged else NOT_CONVERGED,
    )
