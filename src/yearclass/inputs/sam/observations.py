"""The catch or a survey as the state-space assessment sees it."""

from dataclasses import dataclass

import numpy as np

from yearclass.inputs.sam.set_up import FleetSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray, Mask


@dataclass(frozen=True)
class Observations:
    """`values` is `(year, age)`, with a column for each age of the fleet's set-up, and NaN where there is none."""

    years: IntArray
    values: Array
    time: float = 0.0

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.values)


def observations(stock: Stock, fleet: FleetSetUp) -> Observations:
    if fleet.measures == "catch_at_age":
        return Observations(stock.years, _positive(stock.catch_numbers))
    survey = next(survey for survey in stock.fleets if survey.name == fleet.name)
    index = survey.index
    if survey.ages is not None:
        index = index[:, np.isin(survey.ages, fleet.ages)]
        if fleet.plus_group:
            index[:, -1] = survey.index[:, survey.ages >= fleet.ages[-1]].sum(axis=1)
    first, last = fleet.years
    used = np.isin(survey.years, stock.model_years)
    used &= (survey.years >= (first or survey.years[0])) & (survey.years <= (last or survey.years[-1]))
    return Observations(survey.years[used], _positive(index[used]), (survey.start + survey.end) / 2)


def _positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)
