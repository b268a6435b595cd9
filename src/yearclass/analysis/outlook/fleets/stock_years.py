"""An assessed stock in each year of the simulation: the assessment's in the past, and then the forecast's."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.outlook.fleets.fishery import FecundityIndex
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, spawning_biomass
from yearclass.models.replay import survivor_corrections
from yearclass.models.seasonal import FishedYear


@dataclass(frozen=True)
class StockYear:
    biology: Biology
    recruits: float
    correction: Array  # by age: takes last year's survivors to the numbers that were assessed or forecast


def stock_years(
    stock: Stock, population: Population, forecast: Forecast, past_years: int, future_years: int
) -> list[StockYear]:
    corrections = _corrections(stock, population, forecast.future.numbers, past_years, future_years)
    biologies = [_biology_in(stock.biology, position) for position in range(-past_years, 0)]
    first_year = forecast.future.first_year
    for year in range(first_year, first_year + future_years):
        biologies.append(_of_the_dead(forecast.unchanged.biology_in(year), forecast.assumptions.discard_survival))

    recruits = population.numbers[-past_years:, 0].tolist() + forecast.assumptions.recruits[first_year:][:future_years]
    while len(recruits) < past_years + future_years:
        recruits.append(recruits[-1])
    return [StockYear(*year) for year in zip(biologies, recruits, corrections, strict=True)]


def ssb_index(years: list[StockYear]) -> FecundityIndex:
    """SSB as the assessment has it, from the numbers on 1 January and the whole year's F."""

    def ssb(year: FishedYear, position: int) -> Array:
        # All fish recruit in the first season, so in season s they fill only the classes s, s + seasons, and so on.
        seasons = year.stock.seasons
        f = sum(year.f[:, season, season::seasons].sum(axis=0) for season in range(seasons))
        return spawning_biomass(year.numbers[0, ::seasons], np.asarray(f), years[position].biology)

    return ssb


def _biology_in(biology: Biology, position: int) -> Biology:
    return Biology(**{name: by_year[position] for name, by_year in vars(biology).items()})


def _of_the_dead(biology: Biology, survival: float) -> Biology:
    """The forecast's weights add the discards that survive. The simulator's catch, like the data's, leaves them out."""
    if not survival:
        return biology
    surviving = biology.discards_weights * survival
    return replace(
        biology,
        discards_weights=biology.discards_weights - surviving,
        catch_weights=biology.catch_weights - (1 - biology.landed_share) * surviving,
    )


def _corrections(
    stock: Stock, population: Population, forecast_start: Array, past_years: int, future_years: int
) -> Array:
    """`(year, age)`. The first year has no survivors to correct, and after the forecast's first nothing is assessed."""
    z = population.f + stock.biology.natural_mortality
    corrections = np.ones((past_years + future_years, len(stock.ages)))
    corrections[1 : past_years + 1] = survivor_corrections(
        population.numbers[-past_years:], z[-past_years:], forecast_start, plus_group=stock.plus_group
    )
    return corrections
