"""Numbers and F as the tables that the cohort analysis and the assessment both hold."""

from typing import TypedDict

import pandas as pd

from yearclass.analysis.assessment.results import SeasonalEstimates
from yearclass.analysis.assessment.seasons import seasonal_tables
from yearclass.analysis.result import by_year_and_age
from yearclass.inputs.stock import Stock
from yearclass.models.cohort import Fishery, Population
from yearclass.models.convergence import cumulative_f
from yearclass.models.dynamics import catch_in_weight, weighted_mean_f


class EstimateTables(TypedDict):
    """The fields of `results.Estimates`."""

    numbers: pd.DataFrame
    fishing_mortality: pd.DataFrame
    summary: pd.DataFrame
    cumulative_f: pd.DataFrame
    by_season: SeasonalEstimates | None


def estimate_tables(stock: Stock, fishery: Fishery, population: Population) -> EstimateTables:
    return EstimateTables(
        numbers=by_year_and_age(stock.years, stock.ages, population.numbers),
        fishing_mortality=by_year_and_age(stock.years, stock.ages, population.f),
        summary=yearly_summary(stock, population),
        cumulative_f=by_year_and_age(stock.years, stock.ages, cumulative_f(fishery, population.f)),
        by_season=seasonal_tables(stock, fishery, population),
    )


def yearly_summary(stock: Stock, population: Population) -> pd.DataFrame:
    catch, landings, discards = catch_in_weight(stock.catch_numbers, stock.biology)
    return pd.DataFrame(
        {
            "year": stock.years,
            **stock.summarise(population),
            "catch": catch,
            "landings": landings,
            "discards": discards,
            "fbar_weighted": weighted_mean_f(population.f, population.numbers, stock.fbar_positions),
        }
    )
