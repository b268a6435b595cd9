"""Warnings about an assessment's numbers, whichever method gave them."""

import numpy as np

from yearclass.errors import YearclassError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import ratio
from yearclass.models.cohort import POPE_MAX_F, POPE_MAX_M
from yearclass.models.dynamics import catch_numbers, mean_f, spawning_biomass
from yearclass.notes import Notes
from yearclass.steps.tuning.tuned import Tuned
from yearclass.wording import named, percent, rounded, spans

_EXTREME_F = 3.0
_POPE_CATCH_ERROR = 0.04
_LARGE_PLUS_GROUP = 0.3  # of SSB
_SUDDEN_CHANGE = 2.5  # times, in one year


def check_population(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    numbers, f = tuned.population.numbers, tuned.population.f
    if not (np.isfinite(numbers).all() and np.isfinite(f).all()):
        raise YearclassError(
            "The assessment could not estimate every year class. Look for ages that are never caught, and lower "
            "the setting data.plus_group."
        )
    if (extreme := f > _EXTREME_F).any():
        notes.warn(
            f"F is above {_EXTREME_F:g}, and up to {rounded(f.max())}, at "
            f"{named('age', stock.ages[extreme.any(axis=0)])} "
            f"in {spans(stock.years[extreme.any(axis=1)])}. Check the catches of those year classes."
        )
    before, last = mean_f(f, stock.fbar_positions)[-2:]
    if max(before, last) > _SUDDEN_CHANGE * min(before, last):
        notes.warn(
            f"Mean F goes from {rounded(before)} to {rounded(last)} in {stock.years[-1]}, the least certain year. "
            "Check that year's catches and indices."
        )
    if tuned.equation == "pope":
        _check_pope(stock, tuned, notes)
    if stock.plus_group:
        _check_plus_group(stock, tuned, notes)


def _check_pope(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    numbers, f, m = tuned.population.numbers, tuned.population.f, stock.biology.natural_mortality
    outside = ((f > POPE_MAX_F) | (m > POPE_MAX_M)) & (stock.catch_numbers > 0)
    outside[:, len(stock.true_ages) :] = False
    if outside.any():
        error = np.abs(ratio(catch_numbers(numbers, f, m), stock.catch_numbers, 1.0) - 1).max()
        tell = notes.warn if error > _POPE_CATCH_ERROR else notes.assume
        tell(
            f"Pope's approximation is used beyond its range (F up to {POPE_MAX_F}, M up to {POPE_MAX_M}) at "
            f"{named('age', stock.ages[outside.any(axis=0)])}. Catches recomputed with the exact equation differ "
            f"from the data by up to {percent(error)}%."
        )


def _check_plus_group(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    numbers, f = tuned.population.numbers, tuned.population.f
    if (unfished := f[:, -1] == 0).any():
        notes.warn(
            f"The plus group has no catch or no F in {spans(stock.years[unfished])}, so it holds the survivors of "
            "the year before (none, in the first year).",
            "data.plus_group",
        )
    only_plus = np.where(stock.ages == stock.ages[-1], numbers, 0.0)
    share = ratio(spawning_biomass(only_plus, f, stock.biology), spawning_biomass(numbers, f, stock.biology), 0.0)[-1]
    if share > _LARGE_PLUS_GROUP:
        notes.warn(
            f"The plus group makes up {percent(share)}% of SSB in {stock.years[-1]}. Its numbers are not tuned: "
            f"they follow from its catch and the F of age {stock.true_ages[-1]}.",
            "data.plus_group",
        )
