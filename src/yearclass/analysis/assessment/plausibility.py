"""Warnings about an assessment's numbers, whichever method gave them."""

import numpy as np

from yearclass.analysis.assessment.case import Tuned
from yearclass.analysis.assessment.pope import check_pope
from yearclass.analysis.assessment.series import named_series
from yearclass.analysis.caveats import ASSUMED_SIZE, sudden_change
from yearclass.errors import YearclassError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import mean_f, spawning_biomass, survivors
from yearclass.models.tuning.cross_checks import far_apart
from yearclass.models.tuning.fit import Calibration, Fit
from yearclass.models.tuning.indices import Observations
from yearclass.notes import Notes

_EXTREME_F = 3.0
_SUDDEN_CHANGE = 2.5  # times, in one year
_RECENT = 3  # years
_BEYOND_RANGE = 1.5  # times
_MOSTLY_INDICES = 0.5  # of the weight behind an estimate
POOR_FIT = 1.0  # standard error of log residuals
WEAK_CORRELATION = 0.5
_PLUS_GROUP_EXCESS = 0.1  # of SSB
_LARGE_PLUS_GROUP = 0.3  # of SSB


def check_population(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    fit, population = tuned.fit, tuned.fit.population
    _require_finite(population)
    _check_extreme_f(stock, population.f, notes)
    _check_last_change(stock, population, notes)
    _check_recruitment(stock, tuned, notes)
    _check_unsized(stock, fit, notes)
    if tuned.from_catches:
        _check_last_catches(stock, tuned, notes)
    if fit.calibration is not None:
        observations = fit.calibration.observations
        _check_last_index(stock, stock.years[0] + observations.year.max(), notes)
        _check_indexed_ages(stock, observations, notes)
        _check_index_fit(tuned, fit.calibration, notes)
    if tuned.sam is not None:
        _check_last_index(stock, tuned.sam.last_indexed_year, notes)
    if fit.support is not None:
        analysis = tuned.name if tuned.always_pope else Message("The tuning")
        check_pope(stock, tuned.fishery, population, analysis, notes, chosen=not tuned.always_pope)
    if tuned.fishery.to_extinction:
        _note_extinction(stock, notes)
    if tuned.from_catches and stock.plus_group:
        _check_plus_group_catch(stock, population, notes)
        _check_plus_group_size(stock, population, notes)


def _require_finite(population: Population) -> None:
    if not (np.isfinite(population.numbers).all() and np.isfinite(population.f).all()):
        raise YearclassError(
            "The assessment could not estimate every year class. Look for ages that are never caught, and lower "
            "the setting data.plus_group."
        )


def _check_extreme_f(stock: Stock, f: Array, notes: Notes) -> None:
    extreme = f > _EXTREME_F
    if extreme.any():
        warning = Message(
            "F is above {limit:g}, and up to {highest:rounded}, at {ages} in {years:spans}. Check the catches of those "
            "year classes.",
            limit=_EXTREME_F,
            highest=f.max(),
            ages=named_ages(stock.ages[extreme.any(axis=0)]),
            years=stock.years[extreme.any(axis=1)],
        )
        notes.warn(warning)


def _check_last_change(stock: Stock, population: Population, notes: Notes) -> None:
    year = stock.years[-1]
    before, last = mean_f(population.f, stock.fbar_positions)[-2:]
    if far_apart(before, last, _SUDDEN_CHANGE):
        warning = Message(
            "Mean F goes from {before:rounded} to {last:rounded} in {year}, the least certain year. Check that year's "
            "catches and indices.",
            before=before,
            last=last,
            year=year,
        )
        notes.warn(warning, severity="high", plain=sudden_change(year))
    before, last = spawning_biomass(population.numbers, population.f, stock.biology)[-2:]
    if far_apart(before, last, _SUDDEN_CHANGE):
        warning = Message(
            "SSB goes from {before:whole} to {last:whole} t in {year}. Check that year's data.",
            before=before,
            last=last,
            year=year,
        )
        notes.warn(warning, severity="high", plain=sudden_change(year))


def _check_recruitment(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    """In the last years of the catch, and in any later ones that the method estimates."""
    recruits = tuned.fit.population.numbers[:, 0]
    earlier, recent = recruits[:-_RECENT], recruits[-_RECENT:]
    if tuned.later_numbers is not None:
        recent = np.append(recent, tuned.later_numbers[:, 0])
    if len(earlier) < _RECENT:
        return
    lowest, highest = earlier.min(), earlier.max()
    for year, recruitment in enumerate(recent, start=stock.years[-_RECENT]):
        if year > stock.years[-1] and recruitment == 0:  # another model's table has no estimate
            continue
        if recruitment > _BEYOND_RANGE * highest or recruitment < lowest / _BEYOND_RANGE:
            warning = Message(
                "Recruitment in {year}, {recruitment:whole} thousand, is far outside the earlier range ({lowest:whole} "
                "to {highest:whole}). It rests on few data, and carries into the forecast.",
                year=year,
                recruitment=recruitment,
                lowest=lowest,
                highest=highest,
            )
            plain = Message(
                "Recruitment in {year} is estimated far outside its earlier range. It rests on few data, and carries "
                "into the advised catch.",
                year=year,
            )
            notes.warn(warning, "forecast.recruitment", plain=plain)


def _check_unsized(stock: Stock, fit: Fit, notes: Notes) -> None:
    if fit.unsized.any():
        warning = Message(
            "Neither an index nor a catch sizes the year classes of {years:spans}, so they are given the geometric "
            "mean numbers of the others.",
            years=stock.oldest_year_class + np.flatnonzero(fit.unsized),
        )
        notes.warn(warning)


def _check_last_catches(stock: Stock, tuned: Tuned, notes: Notes) -> None:
    fishery, support = tuned.fishery, tuned.fit.support
    ever_caught = fishery.caught[fishery.cohorts.of_cell[-1]]
    sized_earlier = ever_caught & (fishery.true_catch[-1] == 0)
    if support is not None:
        sized_by_indices = np.isfinite(support.internal_se) & (support.index_share > _MOSTLY_INDICES)
        sized_earlier &= ~sized_by_indices
    if sized_earlier.any():
        warning = Message(
            "Nothing was caught at {ages} in {year}, so those year classes are sized from their last earlier catch, "
            "and the F assumed for that age.",
            ages=named_ages(stock.true_ages[sized_earlier]),
            year=stock.years[-1],
        )
        notes.warn(warning)


def _check_last_index(stock: Stock, last_indexed: int, notes: Notes) -> None:
    if last_indexed < stock.years[-1]:
        warning = Message(
            "No index is used after {last_indexed}, though the catches run to {year}.",
            last_indexed=last_indexed,
            year=stock.years[-1],
        )
        plain = Message(
            "No survey or catch rate is used after {year}, so the stock's present size is poorly known.",
            year=last_indexed,
        )
        notes.warn(warning, plain=plain)


def _check_indexed_ages(stock: Stock, observations: Observations, notes: Notes) -> None:
    all_by_age = observations.age.min() >= 0
    if all_by_age and observations.age.max() < stock.fbar_positions.start:
        warning = Message(
            "No index reaches the ages of mean F, so the size of the fished stock is weakly determined and may be far "
            "out."
        )
        notes.warn(warning, severity="high", plain=ASSUMED_SIZE)


def _check_index_fit(tuned: Tuned, calibration: Calibration, notes: Notes) -> None:
    poor = calibration.standard_error > POOR_FIT
    if poor.any():
        warning = Message(
            "Some indices fit poorly, with a standard error of log residuals above {limit:g} (at worst "
            "{worst:rounded}): {series}.",
            limit=POOR_FIT,
            worst=calibration.standard_error.max(),
            series=named_series(tuned.labels, poor),
        )
        notes.warn(warning)
    best = np.nan_to_num(calibration.correlation, nan=1.0).max()
    if best < WEAK_CORRELATION:
        warning = Message(
            "No index follows the assessment well over the years that calibrate it: the best correlation is "
            "{best:.2f}. The terminal F rests on a relation that the data do little to confirm.",
            best=best,
        )
        notes.warn(warning, severity="high", plain=ASSUMED_SIZE)


def _note_extinction(stock: Stock, notes: Notes) -> None:
    warning = Message(
        "The catch at age {age} is taken as each year class's catches until it died out. The forecast counts only one "
        "year's catch of that age and no older fish, so its catches are too low for their F.",
        age=stock.ages[-1],
    )
    plain = Message(
        "The forecast leaves out the oldest fish, so the advised catch is too low for its fishing mortality."
    )
    notes.warn(warning, "cohort.oldest_catch", plain=plain)


def _check_plus_group_catch(stock: Stock, population: Population, notes: Notes) -> None:
    unfished = population.f[:, -1] == 0
    if unfished.any():
        warning = Message(
            "The plus group has no catch or no F in {years:spans}, so it holds the survivors of the year before (none, "
            "in the first year).",
            years=stock.years[unfished],
        )
        notes.warn(warning, "data.plus_group", severity="low")


def _check_plus_group_size(stock: Stock, population: Population, notes: Notes) -> None:
    z = population.f + stock.biology.natural_mortality
    survived = survivors(population.numbers[-2, -2:], z[-2, -2:]).sum()
    held = population.numbers[-1, -1]
    share = _plus_group_share_of_ssb(stock, population)
    if held > 2 * survived and share * (1 - survived / held) > _PLUS_GROUP_EXCESS:
        warning = Message(
            "The plus group holds {held:whole} thousand fish in {year}, though only {survived:whole} thousand survived "
            "into it, and makes up {share:percent}% of SSB. Its numbers follow from its catch and the F of age {age}: "
            "check both catches.",
            held=held,
            year=stock.years[-1],
            survived=survived,
            share=share,
            age=stock.true_ages[-1],
        )
        notes.warn(warning, "data.plus_group", severity="high", plain=_oldest_fish(share))
    elif share > _LARGE_PLUS_GROUP:
        warning = Message(
            "The plus group makes up {share:percent}% of SSB in {year}. Its numbers are not tuned: they follow from "
            "its catch and the F of age {age}.",
            share=share,
            year=stock.years[-1],
            age=stock.true_ages[-1],
        )
        notes.warn(warning, "data.plus_group", plain=_oldest_fish(share))


def _plus_group_share_of_ssb(stock: Stock, population: Population) -> float:
    """In the last year."""
    plus_group_only = np.where(stock.ages == stock.ages[-1], population.numbers, 0.0)
    plus_group_ssb = spawning_biomass(plus_group_only, population.f, stock.biology)
    ssb = spawning_biomass(population.numbers, population.f, stock.biology)
    return float(ratio(plus_group_ssb, ssb, 0.0)[-1])


def _oldest_fish(share_of_ssb: float) -> Message:
    return Message(
        "The oldest fish make up {share:percent}% of SSB, but their number is poorly known. SSB and the advice may be "
        "too high or too low.",
        share=share_of_ssb,
    )
