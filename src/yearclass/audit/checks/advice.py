"""The checks of the steps `advice`, `sensitivity` and `comparison`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yearclass.analysis.result import as_array
from yearclass.audit.by_hand import Array, TwoYears, baranov, catch_and_ssb
from yearclass.audit.checks.check import Check
from yearclass.audit.checks.stochastic import check_medians
from yearclass.results.stock import StockResults
from yearclass.settings.advice import Advice
from yearclass.settings.schema import StockSettings


class _Target(NamedTuple):
    """The `value` that a scenario should have in a `column` of its row."""

    column: str
    value: float | None


def check_advice(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    advice, headline = results.advice, results.advice.headline
    future = TwoYears(results.forecast)
    projected = advice.without_noise
    numbers = future.advice_year_numbers(projected.recruitment)
    yield Check(
        "The advised catch and that year's SSB follow from N and F."
        if advice.stochastic is None
        else "Without noise, the catch at the advised F and that year's SSB follow from N and F.",
        catch_and_ssb(numbers, future.planned.f(headline.multiplier), future.biology),
        [projected.catch, projected.ssb_advice_year],
    )
    multipliers = headline.multiplier, headline.multiplier if results.forecast.assumptions.keeps_f else 1.0
    recruits = float(results.forecast.future.project(headline.fbar).year_after.numbers[0])
    yield Check("So does the SSB of the year after.", future.ssb_after(numbers, multipliers, recruits), projected.ssb)
    if advice.stochastic is not None:
        yield from check_medians(advice.stochastic, headline, results.risk.points["blim"])
    for parts, table in (("year classes", advice.year_classes), ("gears", advice.gears)):
        yield Check(f"The {parts} sum to the advised catch.", as_array(table["catch"]).sum(), headline.catch)
    if headline.rule == "msy" and headline.clause in ("target", "below_trigger"):
        points = results.risk.points
        fbar = points["fmsy"] * min(1, headline.ssb_advice_year / points["msy_btrigger"])
        yield Check("The advice follows the MSY rule.", headline.fbar, fbar)
    yield _scenarios_meet_their_targets(results, settings.advice)
    if settings.economics is not None and advice.stochastic is None:
        yield _value_of_landings(results, future, numbers, settings.economics.prices)
    if advice.stochastic is None and not settings.forecast.gears:
        yield from _isopleths_pass_through_today(results)


def _value_of_landings(results: StockResults, future: TwoYears, numbers: Array, prices: float | list[float]) -> Check:
    headline, forecast = results.advice.headline, results.forecast
    own_year = forecast.biology[forecast.biology["year"] == headline.year]
    by_age = forecast.inputs if own_year.empty else own_year
    f = future.planned.f(headline.multiplier)
    directed = baranov(numbers, f, future.biology) * (f - future.planned.by_catch) / np.where(f > 0, f, 1.0)
    value = 1000 * (directed * as_array(by_age["landed_share"] * by_age["landings_weights"]) * prices).sum()
    return Check("The value is the landings at age times their prices.", value, headline.value or 0.0, floor=1.0)


def _isopleths_pass_through_today(results: StockResults) -> Iterator[Check]:
    advice, mesh = results.advice, results.equilibrium.facts.mesh
    status_quo = as_array(advice.options.loc[advice.options["multiplier"] == 1, ["catch", "ssb"]])
    if advice.mesh and mesh:
        grid = advice.mesh.grid
        today = grid[(grid["multiplier"] == 1) & (grid["mesh"] == mesh.size)]
        yield Check("The isopleths of mesh pass through status quo.", as_array(today[["catch", "ssb"]]), status_quo)
    if advice.two_gears:
        grid = advice.two_gears.grid
        today = grid[(grid["first_multiplier"] == 1) & (grid["second_multiplier"] == 1)]
        yield Check(
            "The isopleths of two gears pass through status quo.", as_array(today[["catch", "ssb"]]), status_quo
        )


def _scenarios_meet_their_targets(results: StockResults, settings: Advice) -> Check:
    targets = _targets(results, settings)
    outcomes, wanted = [], []
    for _, scenario in results.advice.scenarios.iterrows():
        if scenario["status"] == "met" and scenario["scenario"] in targets:
            target = targets[scenario["scenario"]]
            outcomes.append(scenario[target.column])
            wanted.append(float("nan") if target.value is None else target.value)
    return Check("Each scenario that is marked as met meets its target.", outcomes, wanted, floor=1e-3)


def _targets(results: StockResults, settings: Advice) -> dict[str, _Target]:
    """By the scenario's name."""
    headline = results.advice.headline
    assumed = results.forecast.assumptions
    guarded_ssb = "ssb_advice_year" if assumed.guards_advice_year else "ssb"
    interim_catch = assumed.interim_tonnes
    if results.advice.stochastic is not None and assumed.reported_catch is None:
        interim_catch = results.advice.stochastic.facts.interim.catch
    targets = {"safe": _Target("catch", headline.largest_catch)}
    for point, value in results.risk.points.items():
        targets[point] = _Target("fbar" if point.startswith("f") else guarded_ssb, value)

    # Without a TAC, a change is taken from the interim year's catch.
    if headline.last_tac is None:
        prefix, column, base = "catch", "catch", interim_catch
    else:
        prefix, column, base = "tac", settings.tac_applies_to, headline.last_tac
    for name, change in (("same", 0), ("up", settings.tac_change), ("down", -settings.tac_change)):
        targets[f"{prefix}_{name}"] = _Target(column, base * (1 + change / 100))

    for number, scenario in enumerate(settings.scenarios, start=1):
        if scenario.tac_change is not None:
            target = _Target(column, base * (1 + scenario.tac_change / 100))
        elif scenario.f is not None:
            target = _Target("fbar", scenario.f)
        elif scenario.catch is not None:
            target = _Target("catch", scenario.catch)
        elif scenario.catch_change is not None:
            target = _Target("catch", interim_catch * (1 + scenario.catch_change / 100))
        elif scenario.advice_change is not None:
            target = _Target("catch", (headline.last_advice or 0.0) * (1 + scenario.advice_change / 100))
        elif scenario.ssb_change is not None:
            target = _Target("ssb", headline.ssb_advice_year * (1 + scenario.ssb_change / 100))
        elif scenario.ssb is not None:
            target = _Target(guarded_ssb, scenario.ssb)
        else:
            target = _Target("multiplier", 1.0)
        targets[f"own_{number}"] = target
    return targets


def check_sensitivity(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    unchanged = results.sensitivity.cases["catch"].iloc[0]
    yield Check(
        "With nothing changed, the whole calculation gives the advice again.", unchanged, results.advice.headline.catch
    )


def check_comparison(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    comparison = results.comparison
    if comparison.facts.reason is None:
        reached = as_array(comparison.steps["change"]).sum() + (comparison.facts.old_catch or 0.0)
        advised = results.advice.headline.catch
        yield Check("The steps lead from the previous advice to this one.", reached, advised, floor=1.0)
