"""Warnings about an assessment's numbers, whichever method gave them."""

import numpy as np

from yearclass.analysis.assessment.case import Tuned
from yearclass.analysis.assessment.cohort import check_pope
from yearclass.analysis.assessment.fleets import which
from yearclass.errors import YearclassError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import mean_f, spawning_biomass, survivors
from yearclass.models.tuning.fit import Calibration
from yearclass.notes import Notes
from yearclass.wording import named, percent, rounded, spans, whole

_RECENT = 3  # years
_BEYOND_RANGE = 1.5  # times
_PLUS_GROUP_EXCESS = 0.1  # of SSB
_EXTREME_F = 3.0
_POOR_FIT = 1.0  # standard error of log residuals
_WEAK_CORRELATION = 0.5
_LARGE_PLUS_GROUP = 0.3  # of SSB
_SUDDEN_CHANGE = 2.5  # times, in one year


def check_population(stock: Stock, tuned: Tuned, method: str, notes: Notes) -> None:
    numbers, f = tuned.fit.population.numbers, tuned.fit.population.f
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
    ssb = spawning_biomass(numbers, f, stock.biology)
    if max(ssb[-2:]) > _SUDDEN_CHANGE * min(ssb[-2:]):
        notes.warn(
            f"SSB goes from {whole(ssb[-2])} to {whole(ssb[-1])} t in {stock.years[-1]}. Check that year's data."
        )
    _check_recruitment(stock, numbers[:, 0], notes)
    if tuned.fit.unsized.any():
        notes.warn(
            "Neither an index nor a catch sizes the year classes of "
            f"{spans(stock.oldest_year_class + np.flatnonzero(tuned.fit.unsized))}, so they are given the geometric "
            "mean numbers of the others."
        )
    if method != "external":
        _check_last_catches(stock, tuned, notes)
    if tuned.fit.calibration:
        _check_indices(stock, tuned, tuned.fit.calibration, notes)
    if tuned.fit.support:
        check_pope(stock, tuned.fishery, tuned.fit.population, "XSA" if method == "xsa" else "The tuning", notes)
    if tuned.fishery.to_extinction:
        notes.warn(
            f"The catch at age {stock.ages[-1]} is taken as each year class's catches until it died out. The forecast "
            "counts only one year's catch of that age and no older fish, so its catches are too low for their F.",
            "cohort.oldest_catch",
        )
    if stock.plus_group and method != "external":
        _check_plus_group(stock, tuned, notes)


def _check_recruitment(stock: Stock, recruits: Array, notes: Notes) -> None:
    earlier, recent = recruits[:-_RECENT], recruits[-_RECENT:]
    if len(earlier) >= _RECENT:
        extreme = (recent > _BEYOND_RANGE * earlier.max()) | (recent < earlier.min() / _BEYOND_RANGE)
        for year, value in zip(stock.years[-_RECENT:][extreme], recent[extreme], strict=True):
            notes.warn(
                f"Recruitment in {year}, {whole(value)} thousand, is far outside the earlier range "
                f"({whole(earlier.min())} to {whole(earlier.max())}). It rests on few data, and carries into the "
                "forecast.",
                "forecast.recruitment",
            )


def _check_last_catches(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    alive, support = tuned.fishery.cohorts.of_cell[-1], tuned.fit.support
    indexed = (
        np.isfinite(support.internal_se) & (support.index_share > 0.5) if support else np.zeros(len(alive), dtype=bool)
    )
    if (moved := tuned.fishery.caught[alive] & (tuned.fishery.true_catch[-1] == 0) & ~indexed).any():
        notes.warn(
            f"Nothing was caught at {named('age', stock.true_ages[moved])} in {stock.years[-1]}, so those year "
            "classes are sized from their last earlier catch, and the F assumed for that age."
        )


def _check_indices(stock: Stock, tuned: Tuned, calibration: Calibration, notes: Notes) -> None:
    seen = calibration.observations
    if (last_indexed := stock.years[seen.year.max()]) < stock.years[-1]:
        notes.warn(f"No index is used after {last_indexed}, though the catches run to {stock.years[-1]}.")
    if seen.age.min() >= 0 and seen.age.max() < stock.fbar_positions.start:
        notes.warn(
            "No index reaches the ages of mean F, so the size of the fished stock is weakly determined and may be far "
            "out."
        )
    if (poor := calibration.standard_error > _POOR_FIT).any():
        notes.warn(
            f"Some indices fit poorly, with a standard error of log residuals above {_POOR_FIT:g} (at worst "
            f"{rounded(calibration.standard_error.max())}): {which(tuned.labels[one] for one in np.flatnonzero(poor))}."
        )
    if (best := np.nan_to_num(calibration.correlation, nan=1.0).max()) < _WEAK_CORRELATION:
        notes.warn(
            f"No index follows the assessment well over the years that calibrate it: the best correlation is "
            f"{best:.2f}. The terminal F rests on a relation that the data do little to confirm."
        )


def _check_plus_group(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    numbers, f = tuned.fit.population.numbers, tuned.fit.population.f
    if (unfished := f[:, -1] == 0).any():
        notes.warn(
            f"The plus group has no catch or no F in {spans(stock.years[unfished])}, so it holds the survivors of "
            "the year before (none, in the first year).",
            "data.plus_group",
        )
    only_plus = np.where(stock.ages == stock.ages[-1], numbers, 0.0)
    share = ratio(spawning_biomass(only_plus, f, stock.biology), spawning_biomass(numbers, f, stock.biology), 0.0)[-1]
    expected = survivors(numbers[-2, -2:], (f + stock.biology.natural_mortality)[-2, -2:]).sum()
    if numbers[-1, -1] > 2 * expected and share * (1 - expected / numbers[-1, -1]) > _PLUS_GROUP_EXCESS:
        notes.warn(
            f"The plus group holds {whole(numbers[-1, -1])} thousand fish in {stock.years[-1]}, though only "
            f"{whole(expected)} thousand survived into it, and makes up {percent(share)}% of SSB. Its numbers follow "
            f"from its catch and the F of age {stock.true_ages[-1]}: check both catches.",
            "data.plus_group",
        )
    elif share > _LARGE_PLUS_GROUP:
        notes.warn(
            f"The plus group makes up {percent(share)}% of SSB in {stock.years[-1]}. Its numbers are not tuned: "
            f"they follow from its catch and the F of age {stock.true_ages[-1]}.",
            "data.plus_group",
        )
