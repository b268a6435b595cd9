"""The forecast, to and from its files."""

import numpy as np

from yearclass.legacy.store import StockResults
from yearclass.models.arrays import IntArray
from yearclass.models.dynamics import Biology
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.projection import Recruitment
from yearclass.models.risk import Capacity
from yearclass.models.stock_recruit import Curve


def write_forecast(
    results: StockResults, forecast: Forecast, ages: IntArray, gears: list[str], **description: object
) -> None:
    now, recruitment = forecast.now, forecast.recruitment
    selectivity = now.f(forecast.status_quo) / forecast.status_quo
    results.write_table(
        "forecast/inputs.csv",
        {"age": ages, "numbers": forecast.interim.numbers, "selectivity": selectivity, **vars(forecast.biology)},
    )
    results.write_table(
        "forecast/gears.csv",
        {
            "gear": [name for name in gears for _ in ages],
            "age": np.tile(ages, len(gears)),
            "f": now.partial_f.ravel(),
            "planned_f": forecast.future.partial_f.ravel(),
        },
    )
    results.write_json(
        "forecast/assumptions.json",
        {
            "status_quo_fbar": forecast.status_quo,
            "fbar_ages": ages[now.fbar_ages][[0, -1]],
            "plus_group": forecast.plus_group,
            "interim_catch": forecast.interim_catch,
            "interim_fbar": forecast.interim_fbar,
            "gears": gears,
            "by_catch": now.by_catch,
            "recruitment": {
                "curve": {
                    name: value
                    for name, value in vars(recruitment.curve).items()
                    if name == "model" or np.isfinite(value)
                },
                "lag": recruitment.lag,
                "past_ssb": recruitment.past_ssb,
                "fixed": recruitment.fixed,
            },
            **description,
        },
    )


def read_forecast(results: StockResults) -> Forecast:
    at_age = results.table("forecast/inputs.csv")
    assumed = results.json("forecast/assumptions.json")
    by_gear = results.table("forecast/gears.csv")
    recruitment = assumed["recruitment"]
    first, last = np.array(assumed["fbar_ages"]) - at_age["age"][0]
    now, planned = (
        Exploitation(
            by_gear[name].reshape(len(assumed["gears"]), -1), np.array(assumed["by_catch"]), slice(first, last + 1)
        )
        for name in ("f", "planned_f")
    )
    fixed = {int(year): value for year, value in recruitment["fixed"].items()}
    return Forecast(
        numbers=at_age["numbers"],
        recruitment=Recruitment(Curve(**recruitment["curve"]), recruitment["lag"], recruitment["past_ssb"], fixed),
        now=now,
        biology=Biology(**{name: at_age[name] for name in Biology.names()}),
        plus_group=assumed["plus_group"],
        planned=planned,
        interim_catch=assumed["interim_catch"],
        interim_fbar=assumed["interim_fbar"],
    )


def read_capacity(results: StockResults) -> Capacity:
    table = results.table("risk/replicates.csv")
    return Capacity(table["safe_catch"], table["greatest_catch"])
