"""The basic equations once more, straight from the results' tables.

They share no code with `yearclass.models`, since a check that called the model could not catch the model's faults.
"""

from dataclasses import dataclass, fields
from typing import Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from yearclass.analysis.assessment.results import Diagnostics, Estimates
from yearclass.analysis.data.result import Extent, StockData
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.result import as_array, values_by_name
from yearclass.results.stock import StockResults

Array: TypeAlias = NDArray[np.float64]

EQUATIONS = {"baranov": "Baranov's equation", "pope": "Pope's form"}


@dataclass(frozen=True)
class Biology:
    """What the equations need: by year and age, by age, or for one cell."""

    natural_mortality: Array
    maturity: Array
    stock_weights: Array
    catch_weights: Array
    f_before_spawning: Array
    m_before_spawning: Array
    season_start: Array
    season_end: Array

    @classmethod
    def past(cls, data: StockData, estimates: Estimates | None = None) -> Self:
        """By year and age. The weight of fish that were not caught may be missing, and is then 0.

        `estimates` by season have fishing seasons of their own.
        """
        tables = {field.name: getattr(data, field.name) for field in fields(cls)}
        if estimates is not None and (by_season := estimates.by_season) is not None:
            tables |= {"season_start": by_season.season_start, "season_end": by_season.season_end}
        return cls(**{name: np.nan_to_num(as_array(table)) for name, table in tables.items()})

    @classmethod
    def assessed(cls, results: StockResults) -> Self:
        """The same, with a model's estimates in place of any table that it models."""
        if results.assessment.state_space is None:
            return cls.past(results.data, results.assessment)
        biology = results.assessed_stock.biology
        return cls(*(np.nan_to_num(getattr(biology, field.name)) for field in fields(cls)))

    @classmethod
    def in_years(cls, results: StockResults, years: list[int]) -> Self:
        """As a state-space model has it. It fishes all year, and an unweighed catch has the stock's weights."""
        stock = results.assessed_stock
        rows, biology = np.isin(stock.model_years, years), stock.model_biology
        catch_weights = np.where(
            np.isnan(biology.catch_weights), results.stock.model_biology.stock_weights, biology.catch_weights
        )
        tables = {field.name: getattr(biology, field.name) for field in fields(cls)} | {"catch_weights": catch_weights}
        tables = {name: np.nan_to_num(table[rows]) for name, table in tables.items()}
        start = np.zeros_like(tables["maturity"])
        return cls(**tables | {"season_start": start, "season_end": start + 1})

    @classmethod
    def by_age(cls, inputs: pd.DataFrame) -> Self:
        return cls(*(as_array(inputs[field.name]) for field in fields(cls)))

    @classmethod
    def of_the_catch(cls, by_age: pd.DataFrame) -> Self:
        """From a table that has only what a catch needs. The rest is 0."""
        return cls.by_age(by_age.reindex(columns=[field.name for field in fields(cls)]).fillna(0.0))

    @classmethod
    def forecast_for(cls, forecast: Forecast, year: int) -> Self:
        """The year's own, or else the means."""
        own = forecast.biology[forecast.biology["year"] == year]
        return cls.by_age(forecast.inputs if own.empty else own)

    def at(self, *position: int) -> Self:
        return type(self)(*(values[position] for values in vars(self).values()))


def baranov(numbers: Array, f: Array, biology: Biology) -> Array:
    """The catch in numbers, with F confined to the fishing season."""
    m, start = biology.natural_mortality, biology.season_start
    z = np.maximum(f + m * (biology.season_end - start), 1e-300)
    return numbers * np.exp(-m * start) * f / z * -np.expm1(-z)


def pope(numbers: Array, f: Array, biology: Biology) -> Array:
    """The catch in numbers, taken at once in the middle of the season."""
    middle = (biology.season_start + biology.season_end) / 2
    return numbers * np.exp(-biology.natural_mortality * middle) * -np.expm1(-f)


def z_before_spawning(f: Array, biology: Biology) -> Array:
    return biology.f_before_spawning * f + biology.m_before_spawning * biology.natural_mortality


def spawners(numbers: Array, f: Array, biology: Biology) -> Array:
    """SSB by age."""
    mature_biomass = np.nan_to_num(numbers * biology.stock_weights * biology.maturity)
    return mature_biomass * np.exp(-z_before_spawning(f, biology))


def tonnes(numbers: Array, f: Array, biology: Biology) -> Array:
    """The catch by age."""
    return baranov(numbers, f, biology) * np.nan_to_num(biology.catch_weights)


def a_year_older(numbers: Array, z: Array, recruits: float, *, plus_group: bool) -> Array:
    survivors = numbers * np.exp(-z)
    oldest = survivors[-2] + survivors[-1] if plus_group else survivors[-2]
    return np.array([recruits, *survivors[:-2], oldest])


def true_ages(extent: Extent) -> int:
    """How many ages there are, without a plus group."""
    ages = extent.ages[1] - extent.ages[0] + 1
    return ages - 1 if extent.plus_group else ages


def fbar_positions(extent: Extent) -> slice:
    return slice(extent.fbar_ages[0] - extent.ages[0], extent.fbar_ages[1] - extent.ages[0] + 1)


def mohn_rho_of_ssb(diagnostics: Diagnostics) -> float | None:
    return values_by_name(diagnostics.mohn_rho, "quantity", "rho").get("ssb")


def peels_last_ssb(diagnostics: Diagnostics) -> list[tuple[float, float]]:
    """Each peel's last SSB, with today's estimate for that year."""
    today, *peels = (ssb for _, ssb in diagnostics.retrospective.set_index("year").groupby("peel", sort=False)["ssb"])
    return [(peel.iloc[-1], today[peel.index[-1]]) for peel in peels]


@dataclass(frozen=True)
class LastYear:
    """The last assessed year, by age. The forecast multiplies its numbers by `factors`, where it replaces recruits."""

    numbers: Array
    f: Array
    m: Array
    factors: Array

    @classmethod
    def of(cls, results: StockResults) -> Self:
        data, assessment, forecast = results.data, results.assessment, results.forecast
        numbers = as_array(assessment.numbers)[-1]
        assessed_recruits = as_array(assessment.summary["recruitment"])
        factors = np.ones(len(numbers))
        for year, recruits in forecast.assumptions.replaced_recruits.items():
            years_since = data.extent.years[1] - year
            factors[years_since] = recruits / assessed_recruits[-1 - years_since]
        m = Biology.assessed(results).natural_mortality[-1]
        return cls(numbers, as_array(assessment.fishing_mortality)[-1], m, factors)


@dataclass(frozen=True)
class Fishing:
    """F by age at a multiplier of 1. No multiplier applies to the by-catch."""

    directed: Array
    by_catch: Array

    @classmethod
    def of(cls, forecast: Forecast, column: str) -> Self:
        is_by_catch = np.array(forecast.assumptions.by_catch)
        partial_f = as_array(forecast.gears[column]).reshape(len(is_by_catch), -1)
        return cls(partial_f[~is_by_catch].sum(axis=0), partial_f[is_by_catch].sum(axis=0))

    def f(self, multiplier: float) -> Array:
        return self.directed * multiplier + self.by_catch


class TwoYears:
    """The forecast's interim year, and the start of its advice year. Arrays are by age.

    `first_numbers` are those of the year after the last catch, and `biology` is that of the advice year.
    """

    def __init__(self, forecast: Forecast) -> None:
        assumed, inputs = forecast.assumptions, forecast.inputs
        self.ages: list[int] = inputs["age"].tolist()
        self.plus_group = assumed.plus_group
        self.interim_is_assessed = assumed.interim_is_assessed
        self.interim_biology = Biology.forecast_for(forecast, assumed.interim_year)
        self.biology = Biology.forecast_for(forecast, assumed.interim_year + 1)
        self.biology_after = Biology.forecast_for(forecast, assumed.interim_year + 2)
        self.today = Fishing.of(forecast, "f")
        self.planned = Fishing.of(forecast, "planned_f")
        self.first_numbers = as_array(inputs["numbers"])
        if self.interim_is_assessed:
            self.interim_numbers, self.interim_f = as_array(inputs["assessed_numbers"]), as_array(inputs["assessed_f"])
        else:
            self.interim_numbers, self.interim_f = self.first_numbers, self.today.f(assumed.interim.multiplier)

    def advice_year_numbers(self, recruits: float) -> Array:
        if self.interim_is_assessed:
            return np.append(recruits, self.first_numbers[1:])
        z = self.interim_f + self.interim_biology.natural_mortality
        return a_year_older(self.interim_numbers, z, recruits, plus_group=self.plus_group)

    def ssb_after(self, numbers: Array, multipliers: tuple[float, float], recruits: float) -> float:
        """From the advice year's `numbers`, the `multipliers` of that year and the next, and the next recruits."""
        z = self.planned.f(multipliers[0]) + self.biology.natural_mortality
        left = a_year_older(numbers, z, recruits, plus_group=self.plus_group)
        return float(spawners(left, self.planned.f(multipliers[1]), self.biology_after).sum())


def catch_and_ssb(numbers: Array, f: Array, biology: Biology) -> list[float]:
    return [tonnes(numbers, f, biology).sum(), spawners(numbers, f, biology).sum()]
