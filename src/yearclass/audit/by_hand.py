"""The basic equations once more, straight from the result files.

They share no code with `yearclass.models`, since a check that called the model could not catch the model's faults.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array

BIOLOGY = (
    *("natural_mortality", "maturity", "stock_weights", "catch_weights"),
    *("f_before_spawning", "m_before_spawning", "season_start", "season_end"),
)


def past_biology(results: StockResults) -> dict[str, Array]:
    return {name: np.nan_to_num(results.matrix(f"data/{name}.csv")) for name in BIOLOGY}


def baranov(numbers: Array, f: Array, biology: Mapping[str, Any]) -> Array:
    m, start = biology["natural_mortality"], biology["season_start"]
    z = np.maximum(f + m * (biology["season_end"] - start), 1e-300)
    return numbers * np.exp(-m * start) * f / z * -np.expm1(-z)


def pope(numbers: Array, f: Array, biology: Mapping[str, Any]) -> Array:
    middle = (biology["season_start"] + biology["season_end"]) / 2
    return numbers * np.exp(-biology["natural_mortality"] * middle) * -np.expm1(-f)


def spawners(numbers: Array, f: Array, biology: Mapping[str, Any]) -> Array:
    """SSB by age."""
    before = biology["f_before_spawning"] * f + biology["m_before_spawning"] * biology["natural_mortality"]
    return np.nan_to_num(numbers * biology["stock_weights"] * biology["maturity"]) * np.exp(-before)


def tonnes(numbers: Array, f: Array, biology: Mapping[str, Any]) -> Array:
    """The catch by age."""
    return baranov(numbers, f, biology) * np.nan_to_num(biology["catch_weights"])


def a_year_older(numbers: Array, z: Array, recruits: float, *, plus_group: bool) -> Array:
    left = numbers * np.exp(-z)
    return np.array([recruits, *left[:-2], left[-2] + left[-1] * plus_group])


class TwoYears:
    """The forecast's interim year, and the start of its advice year."""

    def __init__(self, results: StockResults) -> None:
        self.assumed = results.json("forecast/assumptions.json")
        self.biology = results.table("forecast/inputs.csv")
        gears = results.table("forecast/gears.csv")
        by_catch = np.array(self.assumed["by_catch"])
        now, planned = (gears[name].reshape(len(by_catch), -1) for name in ("f", "planned_f"))
        self.now = now[~by_catch].sum(axis=0), now[by_catch].sum(axis=0)
        self.planned = planned[~by_catch].sum(axis=0), planned[by_catch].sum(axis=0)
        self.numbers: Array = self.biology["numbers"]
        self.f: Array = self.now[0] * self.assumed["interim"]["multiplier"] + self.now[1]

    def planned_f(self, multiplier: float) -> Array:
        return self.planned[0] * multiplier + self.planned[1]

    def following(self, numbers: Array, f: Array, recruits: float) -> Array:
        return a_year_older(
            numbers, f + self.biology["natural_mortality"], recruits, plus_group=self.assumed["plus_group"]
        )


def last_year(results: StockResults) -> list[Array]:
    """Numbers, F and M by age, in the last assessed year."""
    names = ("tuning/numbers", "tuning/fishing_mortality", "data/natural_mortality")
    return [results.matrix(f"{name}.csv")[-1] for name in names]


def replacement_factors(results: StockResults) -> Array:
    """By age in the last assessed year: what the forecast multiplies the numbers by."""
    summary = results.table("tuning/summary.csv")
    factors = np.ones(len(results.table("forecast/inputs.csv")["age"]))
    for year, recruits in results.json("forecast/assumptions.json")["replaced_recruits"].items():
        back = summary["year"][-1] - int(year)
        factors[back] = recruits / summary["recruitment"][-1 - back]
    return factors
