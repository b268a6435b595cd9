"""The stock that the forecast starts from: the assessment's own estimate of the interim year, or else its survivors."""

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, next_numbers
from yearclass.notes import Notes

# The biology that an assessment has in a year without a catch.
OF_THE_STOCK = ("natural_mortality", "maturity", "stock_weights", "f_before_spawning", "m_before_spawning")


def starting_numbers(
    stock: Stock, population: Population, later_numbers: Array | None, recruit_factors: Array | None = None
) -> Array:
    """On 1 January of the interim year, `(..., age)`. The first age is for the forecast's recruitment to fill.

    `later_numbers` are the assessment's in the years after the last catch, `(..., year, age)`, if it has any. Each
    year class is scaled by the factor of the year in which it recruited.
    """
    factors = np.ones(len(stock.ages))  # by age in the last year of the catch
    if recruit_factors is not None:
        year_classes = min(len(stock.true_ages), len(stock.years))
        factors[:year_classes] = recruit_factors[::-1][:year_classes]
    if later_numbers is not None:
        return later_numbers[..., 0, :] * np.append(0.0, factors[:-1])
    last_z = population.f[..., -1, :] + stock.biology.natural_mortality[-1]
    return next_numbers(population.numbers[..., -1, :] * factors, last_z, 0.0, plus_group=stock.plus_group)


def estimated_recruits(stock: Stock, later_numbers: Array | None) -> dict[int, float]:
    """By year, after the last catch."""
    if later_numbers is None:
        return {}
    return dict(enumerate(later_numbers[:, 0].tolist(), start=int(stock.years[-1]) + 1))


def unobserved_recruits(stock: Stock, fitted_indices: pd.DataFrame, years: list[int]) -> list[int]:
    """Those of the `years` whose recruits are in none of the fit's index values, each of a `year` and an `age`."""
    by_age = fitted_indices.dropna(subset="age")
    observed = set(by_age["year"] - (by_age["age"] - stock.ages[0]))
    return [year for year in years if year not in observed]


def interim_biology(stock: Stock, mean_biology: Biology) -> Biology:
    """That year's own in the stock, so that its SSB is the assessment's. The catch takes the means."""
    row = stock.model_years.tolist().index(stock.years[-1] + 1)
    return replace(mean_biology, **{name: getattr(stock.model_biology, name)[row] for name in OF_THE_STOCK})


def note_estimated_start(stock: Stock, later_numbers: Array, notes: Notes) -> None:
    interim_year = stock.years[-1] + 1
    start = Message(
        "The forecast starts from the assessment's own numbers for {year}. That year also keeps the assessment's "
        "stock weights, maturity and M.",
        year=interim_year,
    )
    notes.assume(start, audience="manager")
    if len(later_numbers) > 1:
        outrun = Message(
            "The surveys run to {last_year}, but the catches end in {catch_year}, so the advice is for {advice_year}. "
            "After {interim_year} the forecast takes only the recruits from the assessment. Check that no year of "
            "catches is missing.",
            last_year=stock.years[-1] + len(later_numbers),
            catch_year=stock.years[-1],
            advice_year=interim_year + 1,
            interim_year=interim_year,
        )
        notes.warn(outrun, audience="manager")
