"""The step `advice`: the headline catch, the catch scenarios and the stock's status."""

import math
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd

from yearclass.analysis.advice import breakdown, doubts, isopleths, sentences
from yearclass.analysis.advice.explorer import explore
from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.other_gears import Fishery
from yearclass.analysis.advice.results import Advice
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.advice.scenarios import Scenario, criteria, scenarios
from yearclass.analysis.advice.stochastic import note_simulation, stochastic_files
from yearclass.analysis.advice.typed_f import typed_mean_fs, warn_of_guessed_ages
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.equilibrium.result import Equilibrium, Mesh
from yearclass.analysis.outlook.fitted_catch import tonnes_as_assessed
from yearclass.analysis.outlook.forecast.options import (
    by_both_multipliers,
    by_multiplier,
    multipliers_past,
    option_columns,
    planned_changes,
)
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.market import market_of
from yearclass.analysis.result import as_array
from yearclass.analysis.risk.departures import Stochastic
from yearclass.analysis.risk.futures import Futures
from yearclass.analysis.risk.points.point import provisional_points
from yearclass.analysis.risk.results import Risk
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.history import History
from yearclass.labels import NOT_CONVERGED
from yearclass.messages import Message, verbatim
from yearclass.models import advice as model
from yearclass.models.arrays import Array, ratio
from yearclass.models.economics import Market
from yearclass.notes import Notes, gathering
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
    futures = partial(Futures, stock, assessment, bootstrap, forecast, settings.risk)
    fishery = Fishery(forecast, planned_changes(stock, forecast, settings), stochastic, risk, futures)
    rules = Rules(fishery.forecast, risk.points, settings.advice, year, interim.tac, interim.advice, reported_catch)
    advice_by_rule = {rule: rules.apply(rule) for rule in rules.available}
    advice = advice_by_rule[settings.advice.rule]

    with gathering() as notes:
        doubts.note_rebuilding(rules, notes)
        _check_gears(stock, fishery, equilibrium.facts.mesh, settings, notes)
        market = _market(stock, assessment, forecast, settings, notes)
        f_greatest_profit = equilibrium.profit.f_greatest_profit if equilibrium.profit else None
        options = list(scenarios(rules, advice_by_rule, fishery, f_greatest_profit))
        scenario_table = _outcomes("scenario", options, rules, advice, fishery, market)
    # That of the assessment's own SSB, which lies a little under the median of a stochastic forecast's draws.
    deterministic = replace(rules, forecast=forecast.future) if stochastic else rules
    last_fbar, provisional = assessment.summary["fbar"].iloc[-1], provisional_points(settings.reference_points)
    status = sentences.status(deterministic, last_fbar, risk.sheet_points, provisional)
    headline = _headline(rules, advice, scenario_table, assessment, risk, status)
    year_classes = breakdown.by_year_class(stock, forecast, advice.fbar, fishery.forecast if stochastic else None)
    simulation = None
    if stochastic:
        headline = headline.model_copy(update={"deterministic_catch": deterministic.advised_catch()})
        simulation = stochastic_files(stochastic, forecast, options, stock.ages)
        note_simulation(stochastic, simulation.facts, headline, settings, notes)

    warn_of_guessed_ages(stock, typed_mean_fs(settings), notes)
    doubts.check_risk(headline, notes)
    doubts.check_against_points(rules, advice.fbar, risk.sheet_points, notes)
    doubts.check_catch(headline, year_classes, _last_catch(stock, assessment), rules.last_catch_year, notes)
    doubts.check_interim_year(rules, history, settings.forecast.interim, notes)
    multipliers = multipliers_past(_highest_advised_multiplier(scenario_table))
    interim_multipliers = multipliers_past(forecast.assumptions.interim.multiplier)
    return Advice(
        options=_options(fishery, multipliers, market),
        explorer=explore(
            rules,
            scenario_table[[option.fishery is None for option in options]],
            partial(_unnamed_outcomes, rules, advice, fishery),
            risk.sheet_points,
            provisional,
        ),
        both_years=by_both_multipliers(forecast.future, interim_multipliers, multipliers),
        headline=headline,
        scenarios=scenario_table,
        criteria=_outcomes("criterion", list(criteria(rules, equilibrium.points)), rules, advice, fishery, market),
        year_classes=year_classes,
        gears=breakdown.by_gear(fishery, advice.fbar, market),
        medium_term=breakdown.medium_term(forecast, risk.points["fmsy"], settings.forecast.medium_term),
        history=breakdown.past_advice(history, assessment.summary, year, headline.catch),
        status=breakdown.relative_status(assessment.summary, risk.points),
        stochastic=simulation,
        mesh=isopleths.by_mesh(forecast.unchanged, fishery.changes, equilibrium.facts.mesh, market),
        two_gears=isopleths.by_two_gears(
            forecast.unchanged, forecast.assumptions.gears, equilibrium.facts.gears, market
        ),
        notes=notes,
        finding=f"{whole(headline.catch)} t in {year}",
    )


def _highest_advised_multiplier(scenario_table: pd.DataFrame) -> float:
    advised = scenario_table[scenario_table["scenario"].isin(["advice", "plan_upper"])]
    return float(advised["multiplier"].max())


def _options(fishery: Fishery, multipliers: Array, market: Market | None) -> pd.DataFrame:
    options = by_multiplier(fishery.forecast, multipliers)
    fbars, quota = options["fbar"].to_numpy(), np.where(multipliers > 0, options["catch"], 0.0)
    accounts = fishery.accounts(market, fbars) if market else {}
    return options.assign(probability_below_blim=fishery.risks(fbars, quota), **accounts)


def _last_catch(stock: Stock, assessment: Assessment) -> float:
    """In tonnes: the reported catch, or the fitted one if that has gaps."""
    reported = assessment.summary["catch"].iloc[-1]
    return float(reported if reported > 0 else tonnes_as_assessed(stock, assessment)[-1])


def _outcomes(
    key: str, options: list[Scenario], rules: Rules, advice: model.Advice, fishery: Fishery, market: Market | None
) -> pd.DataFrame:
    """One row for each of `options`, whose names go in the column `key`."""
    tables = []
    for own_fishery, run in groupby(options, key=lambda option: option.fishery):
        fbars = np.array([option.fbar for option in run])
        tables.append(pd.DataFrame(_fished(own_fishery or fishery, fbars, market)))
    outcomes = {str(name): as_array(cells) for name, cells in pd.concat(tables).items()}
    # One base for all rows: a row's own SSB falls with its F where fishing comes before spawning.
    ssb_before = rules.forecast.project(advice.fbar).advice_year.ssb
    return pd.DataFrame(
        {
            key: [option.name for option in options],
            "basis": pd.Series([option.basis for option in options], dtype=object),
            **outcomes,
            "ssb_change": _per_cent_change(outcomes["ssb"], ssb_before),
            "tac_change": _per_cent_change(outcomes[rules.settings.tac_applies_to], rules.tac),
            "advice_change": _per_cent_change(outcomes["catch"], rules.last_advice),
            "status": ["met" if option.met else "out_of_reach" for option in options],
            "above_limit": _above_limit(outcomes["fbar"], rules.points),
        }
    )


def _unnamed_outcomes(rules: Rules, advice: model.Advice, fishery: Fishery, fbars: Array) -> pd.DataFrame:
    options = [Scenario("", verbatim(""), fbar) for fbar in fbars]
    return _outcomes("scenario", options, rules, advice, fishery, None).drop(columns="basis")


def _fished(fishery: Fishery, fbars: Array, market: Market | None) -> dict[str, Array]:
    outcomes = option_columns(fishery.forecast, fbars)
    quota = np.where(outcomes["multiplier"] > 0, outcomes["catch"], 0.0)  # a by-catch alone is under no quota
    outcomes |= {"probability_below_blim": fishery.risks(fbars, quota), "capped": fishery.undelivered(quota)}
    if market:
        outcomes |= fishery.accounts(market, fbars)
    return outcomes


def _market(
    stock: Stock, assessment: Assessment, forecast: Forecast, settings: StockSettings, notes: Notes
) -> Market | None:
    if settings.economics is None:
        return None
    assumed = forecast.assumptions
    years = np.arange(assumed.average_years[0], assumed.average_years[1] + 1)
    past_f, today = assessment.population.f, forecast.future.now
    return market_of(stock, past_f, years, assumed.gears, today, settings.economics, notes)


def _check_gears(stock: Stock, fishery: Fishery, mesh: Mesh | None, settings: StockSettings, notes: Notes) -> None:
    """Those of the scenarios, and the one whose `mesh` the isopleths vary."""
    for scenario in settings.advice.scenarios:
        if scenario.gears:
            fishery.with_gears(scenario.gears).changes.check("advice.scenarios", stock.ages, notes)
    gears = fishery.changes.gears
    if mesh and mesh.gear in gears.names and gears.of(mesh.gear).minimum_size:
        fishery.changes.note_sorting(mesh.gear, stock.ages, notes)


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
    status: Message,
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
        last_advice=rules.last_advice,
        converged=converged,
        sentence=sentences.headline(rules, advised),
        reasoning=sentences.reasoning(rules, advised),
        status=status,
        caution=None if converged else NOT_CONVERGED,
    )
