"""The stock that the forecast starts from: the assessment's estimate after the last catch, or else its survivors."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from yearclass.inputs.caveats import unused_years
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import next_numbers
from yearclass.notes import Notes


def starting_numbers(
    stock: Stock, population: Population, later_numbers: Array | None, recruit_factors: Array | None = None
) -> Array:
    """On 1 January after the last catch, `(..., age)`. The first age is for the forecast's recruitment to fill.

    `later_numbers` are the assessment's in the years after the last catch, `(..., year, age)`, if it has any. Each
    year class is scaled by the factor of the year in which it recruited.
    """
    factors = np.ones(len(stock.ages))  # by age in the last year of the catch
    if recruit_factors is not None:
        year_classes = min(len(stock.true_ages), len(stock.years))
        factors = np.ones((*recruit_factors.shape[:-1], len(stock.ages)))
        factors[..., :year_classes] = np.flip(recruit_factors, axis=-1)[..., :year_classes]
    if later_numbers is not None:
        return later_numbers[..., 0, :] * np.insert(factors[..., :-1], 0, 0.0, axis=-1)
    last_z = population.f[..., -1, :] + stock.biology.natural_mortality[-1]
    return next_numbers(population.numbers[..., -1, :] * factors, last_z, 0.0, plus_group=stock.plus_group)


def estimated_recruits(stock: Stock, later_numbers: Array | None) -> dict[int, float]:
    """By year, after the last catch. Another model's table may have none."""
    if later_numbers is None:
        return {}
    by_year = enumerate(later_numbers[:, 0].tolist(), start=int(stock.years[-1]) + 1)
    return {year: recruits for year, recruits in by_year if recruits > 0}


def unobserved_recruits(stock: Stock, fitted_indices: pd.DataFrame, years: list[int]) -> list[int]:
    """Those of the `years` whose recruits are in none of the fit's index values, each of a `year` and an `age`."""
    by_age = fitted_indices.dropna(subset="age")
    observed = set(by_age["year"] - (by_age["age"] - stock.ages[0]))
    return [year for year in years if year not in observed]


def surveyed_recruits(stock: Stock, years: list[int]) -> list[int]:
    """Those of the `years` whose recruits a fleet has an index of, at any age."""
    surveyed = set()
    for fleet in stock.fleets:
        if fleet.ages is not None:
            recruited_in = fleet.years[:, None] - (fleet.ages - stock.ages[0])
            surveyed |= set(recruited_in[fleet.index > 0].tolist())
    return [year for year in years if year in surveyed]


def warn_of_later_surveys(stock: Stock, notes: Notes, in_adapt: Collection[str] = ()) -> None:
    """For an assessment that ends with the catch. The recruits among those fish have a warning of their own.

    So has the interim year of the fleets `in_adapt`, unless it was fitted.
    """
    fleets = []
    for fleet in stock.fleets:
        older = slice(None) if fleet.ages is None else fleet.ages > stock.ages[0]
        later = fleet.years > stock.years[-1] + (fleet.name in in_adapt)
        if (fleet.index[later][:, older] > 0).any():
            fleets.append(fleet.name)
    if fleets:
        unused = Message(
            "The forecast starts from the survivors of {year}, and does not use what {fleets:and} saw of them later. "
            "The method `sam` would, and `adapt` can use the first year after the catches.",
            year=stock.years[-1],
            fleets=fleets,
        )
        notes.warn(unused, "tuning.method", severity="low")


def note_estimated_start(stock: Stock, later_numbers: Array, interim_year: int, notes: Notes) -> None:
    first_year = stock.years[-1] + 1
    start = Message("The forecast starts from the assessment's own numbers for {year}.", year=first_year)
    notes.assume(start, audience="manager")
    if len(later_numbers) > 1:
        outrun = Message(
            "The surveys run to {last_year}, but the catches end in {catch_year}, so the advice is for {advice_year}. "
            "After {interim_year} the forecast takes only the recruits from the assessment. Check that no year of "
            "catches is missing.",
            last_year=stock.years[-1] + len(later_numbers),
            catch_year=stock.years[-1],
            advice_year=interim_year + 1,
            interim_year=first_year,
        )
        notes.warn(outrun, plain=unused_years(stock.years[-1]))
