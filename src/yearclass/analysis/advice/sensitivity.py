"""What an error in the terminal F, in M or in the catches would do to the assessment and the advice.

These are the experiments of Mesnil's Tables 1, 2 and 5, on the stock's own data.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import (
    CONVERGED,
    NOT_APPLICABLE,
    NOT_CONVERGED,
    Attempt,
    attempt,
    tune,
)
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.reference_points import Simulated, choose_reference_points, terminal_errors
from yearclass.errors import InputError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.labels import FACTORS
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population
from yearclass.models.arrays import ratio
from yearclass.models.catch_equation import f_from_exploitation_rate
from yearclass.models.cohort import Population, with_terminal_f_scaled
from yearclass.notes import Notes
from yearclass.settings.advice import Advice, ReferencePoints
from yearclass.settings.assessment import Cohort, Sensitivity, Tuning
from yearclass.settings.outlook import Equilibrium, Forecast, Gear, Growth, StockRecruit
from yearclass.wording import counted, whole

_CASE = ("factor", "multiplier")
_SUMMARY = ("recruitment", "ssb", "fbar")
_ADVICE = ("fmsy", "blim", "catch", "catch_change")


def run(
    results: StockResults,
    notes: Notes,
    *,
    cohort: Cohort,
    tuning: Tuning,
    growth: Growth,
    gears: dict[str, Gear],
    stock_recruit: StockRecruit,
    equilibrium: Equilibrium,
    forecast: Forecast,
    reference_points: ReferencePoints,
    advice: Advice,
    sensitivity: Sensitivity,
) -> str:
    case = Case.read(results, cohort, tuning)
    headline = results.json("advice/advice.json")
    errors = terminal_errors(results)
    advised, simulated = headline["catch"], Simulated.read(results)

    def advice_from(stock: Stock, population: Population) -> dict[str, Any]:
        curves = PerRecruit(stock, population.f, equilibrium, Notes())
        recruits = Recruits(stock, population, stock_recruit)
        chosen = choose_reference_points(curves, recruits, errors, simulated, reference_points, Notes())
        points = {name: point.value for name, point in chosen.items()}
        fleets = (
            _keeping_its_share(fleet, case.stock, stock) if fleet.name in gears else fleet for fleet in stock.fleets
        )
        stock = replace(stock, fleets=tuple(fleets))
        future = set_up(stock, population, Options(forecast, stock_recruit, gears, growth), Notes()).forecast
        rules = Rules(future, points, advice, headline["year"], headline["last_tac"])
        return {**points, "catch": future.project(rules.apply(rules.available[0]).fbar).advice_year.catch}

    rows, yearly, by_age = [], [], []
    for factor, multiplier, stock, tried in _cases(case, results, sensitivity):
        name = {"factor": factor, "multiplier": multiplier}
        row: dict[str, Any] = name | tried.row
        if tried.population:
            summary = {"year": stock.years, **stock.summarise(tried.population)}
            yearly += [name | dict(zip(summary, values, strict=True)) for values in zip(*summary.values(), strict=True)]
            by_age += [name | cell for cell in _latest_whole_cohort(stock, tried.population)]
            row |= {column: summary[column][-1] for column in _SUMMARY}
            try:
                row |= advice_from(stock, tried.population)
                row["catch_change"] = 100 * (ratio(row["catch"], np.asarray(advised)) - 1)
            except InputError as error:
                row["reason"] = error.problems[0].replace("`", "")
        rows.append(row)
    results.write_rows("sensitivity/cases.csv", (*_CASE, "status", "iterations", *_SUMMARY, *_ADVICE, "reason"), rows)
    results.write_rows("sensitivity/summary.csv", (*_CASE, "year", *_SUMMARY, "tsb"), yearly)
    results.write_rows("sensitivity/cohort.csv", (*_CASE, "year", "age", "f", "numbers"), by_age)

    if failed := sum(row["status"] == NOT_CONVERGED for row in rows[1:]):
        notes.warn(f"Of {counted(len(rows) - 1, 'sensitivity run')}, {failed} did not converge.")
    catches = [row["catch"] for row in rows if "catch" in row]
    return f"advice from {whole(min(catches))} to {whole(max(catches))} t over {counted(len(catches), 'case')}"


def _cases(case: Case, results: StockResults, settings: Sensitivity) -> Iterator[tuple[str, float, Stock, Attempt]]:
    stock = case.stock
    population = read_population(results, "tuning")
    fit = results.json("tuning/fit.json")
    status = CONVERGED if fit["converged"] else NOT_CONVERGED
    yield ("none", 1.0, stock, Attempt(status, fit["iterations"], "", population))
    fishery = None if case.tuning.method == "external" else tune(case, Notes()).fishery
    for factor in FACTORS:
        for multiplier in sorted(set(getattr(settings, factor)) - {1.0}):
            if fishery is None:
                yield (
                    factor,
                    multiplier,
                    stock,
                    Attempt(NOT_APPLICABLE, reason="another model's fit cannot be rerun here"),
                )
            elif factor == "terminal_f":
                yield (
                    factor,
                    multiplier,
                    stock,
                    Attempt(status, 0, "", with_terminal_f_scaled(fishery, population, multiplier)),
                )
            else:
                changed = _changed(case, factor, multiplier, settings.recent_years)
                yield factor, multiplier, changed.stock, attempt(changed)


def _changed(case: Case, factor: str, multiplier: float, recent_years: int) -> Case:
    stock, terminal_f = case.stock, case.terminal_f
    if factor == "natural_mortality":
        m = multiplier * stock.biology.natural_mortality
        stock = replace(stock, biology=replace(stock.biology, natural_mortality=m))
        if rate := case.cohort.exploitation_rate:
            terminal_f = f_from_exploitation_rate(rate, m)
    else:
        affected = (stock.years > stock.years[-1] - recent_years) | (factor == "catch")
        stock = replace(stock, catch_numbers=stock.catch_numbers * np.where(affected, multiplier, 1.0)[:, None])
        stock = replace(stock, gears=tuple(_keeping_its_share(gear, case.stock, stock) for gear in stock.gears))
    return replace(case, stock=stock, terminal_f=terminal_f)


def _keeping_its_share(fleet: Fleet, before: Stock, after: Stock) -> Fleet:
    factors = ratio(after.catch_numbers.sum(axis=1), before.catch_numbers.sum(axis=1), 1.0)
    return replace(fleet, catch=fleet.catch * np.interp(fleet.years, after.years, factors)[:, None])


def _latest_whole_cohort(stock: Stock, population: Population) -> Iterator[dict[str, Any]]:
    """The year class that reaches the oldest true age in the last year."""
    for age in range(len(stock.true_ages)):
        if (year := len(stock.years) - len(stock.true_ages) + age) >= 0:
            cell = {"f": population.f[year, age], "numbers": population.numbers[year, age]}
            yield {"year": stock.years[year], "age": stock.ages[age], **cell}
