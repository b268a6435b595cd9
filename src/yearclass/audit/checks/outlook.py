"""The checks of the steps `equilibrium`, `forecast`, `hindcast`, `fleets` and `production`, and of like studies."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.fleets.result import GearTables
from yearclass.analysis.result import as_array
from yearclass.audit import by_hand
from yearclass.audit.by_hand import Array, Biology, LastYear, TwoYears
from yearclass.audit.checks.check import Check, at_most
from yearclass.results.stock import StockResults
from yearclass.settings.fleets import GearTrial
from yearclass.settings.schema import StockSettings


def check_equilibrium(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    equilibrium = results.equilibrium
    biology = Biology.by_age(equilibrium.inputs)
    f = np.outer(as_array(equilibrium.curve["fbar"]), as_array(equilibrium.inputs["selectivity"]))
    z = f + biology.natural_mortality
    per_recruit = np.exp(z - z.cumsum(axis=1))
    if equilibrium.facts.last_age != "annual":
        per_recruit[:, -1] /= -np.expm1(-z[:, -1])
    yields = by_hand.tonnes(per_recruit, f, biology).sum(axis=1)
    yield Check("The ages' catches sum to the yield per recruit.", yields, equilibrium.curve["ypr_catch"])

    points = equilibrium.reference_points
    spr_points = points[points["point"].str.startswith("spr.") & (points["value"] > 0)]
    named_shares = [float(point.removeprefix("spr.")) for point in spr_points["point"]]
    yield Check("Each F%SPR leaves its share of the spawners.", 100 * spr_points["spr"], named_shares)
    if equilibrium.profit is not None:
        curve, peaks = equilibrium.profit.curve, equilibrium.profit.points
        for _, peak in peaks[peaks["point"] == "greatest_profit"].iterrows():
            profits = curve.loc[curve["recruitment"] == peak["recruitment"], "profit"]
            yield at_most(
                f"No F pays more than that of greatest profit ({peak['recruitment']}).", profits, peak["profit"]
            )


def check_forecast(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    forecast = results.forecast
    assumed, interim = forecast.assumptions, forecast.assumptions.interim
    future, last = TwoYears(forecast), LastYear.of(results)

    if results.assessment.later_numbers is None:
        survivors = by_hand.a_year_older(last.numbers * last.factors, last.f + last.m, 0, plus_group=assumed.plus_group)
        yield Check("The forecast starts from the assessment's survivors.", survivors[1:], future.first_numbers[1:])
    else:
        yield from _start_from_estimates(results, future, last, results.assessment.later_numbers[0], settings)
    yield Check(
        "The interim year's catch and SSB follow from N and F.",
        by_hand.catch_and_ssb(future.interim_numbers, future.interim_f, future.interim_biology),
        [interim.catch, interim.ssb],
    )
    if assumed.interim_is_assessed:
        assessed = [last.numbers, last.f]
        yield Check("The interim year is the last assessed year.", [future.interim_numbers, future.interim_f], assessed)
    taken = interim.catch if assumed.interim_part == "catch" else interim.landings
    for outcome, target in ((taken, assumed.interim_catch), (interim.fbar, assumed.interim_fbar)):
        if target is not None:
            yield Check("The interim year meets its target.", outcome, target, floor=1e-3)

    numbers = future.advice_year_numbers(assumed.recruits[1])
    catch, _ = by_hand.catch_and_ssb(numbers, future.planned.f(1), future.biology)
    status_quo = forecast.multipliers[forecast.multipliers["multiplier"] == 1]
    yield Check("The catch at status quo follows from N and F.", catch, status_quo["catch"])
    ssb = future.ssb_after(numbers, (1, 1), assumed.recruits[2])
    yield Check("So does the SSB that it leaves.", ssb, status_quo["ssb"])


def _start_from_estimates(
    results: StockResults, future: TwoYears, last: LastYear, estimates: Array, settings: StockSettings
) -> Iterator[Check]:
    assumed = results.forecast.assumptions
    start = np.append(estimates[0], estimates[1:] * last.factors[:-1])
    year = assumed.first_year.year
    first_kept = 0 if year in assumed.years_of_kept_estimates else 1
    yield Check(
        "The forecast starts from the model's numbers in the year after the last catch.",
        start[first_kept:],
        future.first_numbers[first_kept:],
    )
    if results.assessment.state_space is None or settings.forecast.latest_biology == "ignore":
        return
    assessed, used = Biology.in_years(results, [year]).at(0), Biology.forecast_for(results.forecast, year)
    tables = ["natural_mortality", "maturity", "f_before_spawning", "m_before_spawning"]
    if settings.forecast.weights.stock is None:
        tables.append("stock_weights")
    yield Check(
        "That year has the model's M, maturity and stock weights.",
        [getattr(used, table) for table in tables],
        [getattr(assessed, table) for table in tables],
    )


def check_hindcast(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    today = results.assessment.summary.set_index("year")["ssb"]
    errors = results.hindcast.errors
    assessed = errors[errors["year"].isin(today.index)]
    yield Check("Each forecast is set against its own year.", assessed["estimated_ssb"], today.loc[assessed["year"]])


def check_fleets(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    return check_gears(results.fleets.gears, settings.fleets)


def check_gears(gears: GearTables, trial: GearTrial) -> Iterator[Check]:
    by_year = gears.scenarios.groupby(["scenario", "year"], sort=False)["catch"]
    sums = [as_array(catches).sum() for _, catches in by_year]
    yield Check("The gears sum to the total.", sums, gears.groups.loc[gears.groups["group"] == "total", "catch"])
    for name, scenario in trial.scenarios.items():
        yield from _quotas(gears, name, scenario.start, "catch", scenario.catch_quota)
    for name, scenario in trial.scenarios.items():
        yield from _quotas(gears, name, scenario.start, "effort", scenario.effort_quota)


def _quotas(
    gears: GearTables, scenario: str, start: int | None, measure: str, quotas: dict[str, float]
) -> Iterator[Check]:
    """Without a `start`, quotas bind from the first year that is projected."""
    if gears.facts.past_years is None:
        return
    runs = gears.scenarios
    bound = runs[(runs["scenario"] == scenario) & (runs["year"] >= (start or gears.facts.past_years[1] + 1))]
    for gear, quota in quotas.items():
        used = bound[bound["gear"] == gear][measure]
        yield at_most(f"In {scenario}, {gear} keeps to its {measure} quota.", used, quota)


def check_production(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    return check_production_fits(results.production.fits)


def check_production_fits(fits: pd.DataFrame) -> Iterator[Check]:
    of_biomass = fits[fits["optimal_f"] > 0]
    yield Check(
        "Each MSY is its optimal F times its optimal biomass.",
        of_biomass["optimal_f"] * of_biomass["optimal_biomass"],
        of_biomass["msy"],
    )
