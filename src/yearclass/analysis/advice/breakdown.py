"""The advised catch by year class and by gear, and the paths beyond it."""

import numpy as np

from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import ratio
from yearclass.models.dynamics import mean_f, spawning_biomass, weights_of_part
from yearclass.models.forecast import Forecast, stepwise
from yearclass.settings.outlook import MediumTerm


def write_year_classes(results: StockResults, stock: Stock, forecast: Forecast, fbar: float) -> None:
    """Each one's share of the advised catch and of the SSB that it leaves. A plus group's year classes share a row."""
    projection = forecast.project(fbar)
    year = stock.years[-1] + 2
    one_age = np.eye(len(stock.ages))
    now, after = projection.advice_year, projection.year_after
    catch = np.append(0.0, now.catch_numbers * np.nan_to_num(forecast.biology.catch_weights))
    ssb = np.append(spawning_biomass(after.numbers * one_age, after.f, forecast.biology), 0.0)
    if stock.plus_group:
        left = (now.numbers * np.exp(-now.f - forecast.biology.natural_mortality))[-2:]
        ssb[-2:] = ssb[-2] * ratio(left, left.sum(), 0.0)
    ages = np.append(stock.ages[0] - 1, stock.ages)
    recruited = year - ages + stock.ages[0]
    replaced = np.isin(recruited, [int(one) for one in results.json("forecast/assumptions.json")["replaced_recruits"]])
    results.write_table(
        "advice/year_classes.csv",
        {
            "year_class": year - ages,
            "source": np.where((recruited > stock.years[-1]) | replaced, "assumed", "assessed"),
            "catch": catch,
            "catch_share": ratio(catch, catch.sum()),
            "ssb": ssb,
            "ssb_share": ratio(ssb, ssb.sum()),
        },
    )


def write_gears(results: StockResults, forecast: Forecast, fbar: float) -> None:
    outcome, fishing = forecast.project(fbar).advice_year, forecast.future
    f = fishing.f_by_gear(fbar)
    weights = weights_of_part(outcome, f, forecast.biology)
    results.write_table(
        "advice/gears.csv",
        {
            "gear": results.json("forecast/assumptions.json")["gears"],
            "fbar": mean_f(f, fishing.fbar_ages),
            "catch": weights["catch"],
            **{name: weights[name] * ~fishing.by_catch for name in ("landings", "discards")},
            "by_catch": weights["catch"] * fishing.by_catch,
        },
    )


def write_medium_term(
    results: StockResults, forecast: Forecast, settings: MediumTerm, fmsy: float, interim_year: int
) -> None:
    start = float(forecast.interim_target.fbar)
    target = fmsy if settings.target == "fmsy" else settings.target
    paths = {
        "unchanged": stepwise(start, start, 1, settings.years),
        "at_once": stepwise(start, target, 1, settings.years),
        "stepwise": stepwise(start, target, settings.steps, settings.years),
    }
    rows = [
        {
            "path": path,
            "year": year,
            "fbar": mean_f(outcome.f, forecast.now.fbar_ages),
            "recruitment": outcome.numbers[0],
            **{name: getattr(outcome, name) for name in ("catch", "landings", "ssb", "tsb")},
        }
        for path, fbars in paths.items()
        for year, outcome in enumerate(forecast.follow(fbars), start=interim_year)
    ]
    results.write_rows("advice/medium_term.csv", list(rows[0]), rows)
