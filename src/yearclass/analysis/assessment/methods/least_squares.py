"""Methods `cpue`, `survey` and `adapt`, which fit the survivors to indices by least squares."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import included, is_commercial, note_passed_over
from yearclass.analysis.assessment.methods.converged import (
    SHORTER_LAG,
    fit_on_converged_years,
    note_pattern,
    require_pattern,
    rules_of,
)
from yearclass.analysis.assessment.series import Series
from yearclass.analysis.caveats import ASSUMED_SIZE
from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages, sentences, verbatim
from yearclass.models.tuning import least_squares
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.indices import Observations
from yearclass.models.tuning.least_squares import Weighting
from yearclass.models.tuning.terminal import Rules
from yearclass.notes import Notes


def cpue(case: Case, notes: Notes) -> Tuned:
    """Each fleet's catch rate in weight, calibrated over the converged years."""
    settings = case.tuning.cpue
    series = Series(case, notes)
    for fleet in _choose_fleets(case, settings.fleets, notes, commercial=True):
        if fleet.ages is None:
            series.add_biomass(fleet)
        else:
            series.add_in_weight(fleet)
    return _calibrate(case, Message("Biomass against catch rates"), series, settings.min_se, notes)


def survey(case: Case, notes: Notes) -> Tuned:
    """Each survey's index at each age, calibrated over the converged years."""
    settings = case.tuning.survey
    series = _every_series(case, _choose_fleets(case, settings.fleets, notes, commercial=False), notes)
    return _calibrate(case, Message("Survey calibration"), series, settings.min_se, notes)


def set_up_adapt(case: Case, notes: Notes) -> tuple[Rules, Series, Weighting]:
    """All that the model is given besides the case's fishery."""
    fishery, settings = case.fishery, case.tuning.adapt
    rules = rules_of(case, notes)
    fleets_offered = included(case, case.stock.fleets)
    interim_year = bool(settings.interim_survey) and any(_has_interim_values(case.stock, one) for one in fleets_offered)
    series = _every_series(case, fleets_offered, notes, interim_year=interim_year)
    if not least_squares.adapt_observations(fishery, series.indices).indices:
        reason = f"no index has values in {MIN_CALIBRATION_YEARS} of the assessment's years"
        raise Unsuited(case, reason, "Add a tuning file.")
    require_pattern(case, rules)
    return rules, series, Weighting(by_variance=settings.weights == "variance", min_se=settings.min_se)


def adapt(case: Case, notes: Notes) -> Tuned:
    """Every fleet's index at each age, calibrated over all years."""
    fishery = case.fishery
    rules, series, weighting = set_up_adapt(case, notes)
    fit = least_squares.adapt(fishery, rules, series.indices, weighting)

    assert fit.calibration is not None
    needs = Message("{count} values in the years and ages that are tuned", count=MIN_CALIBRATION_YEARS)
    fleets, labels = series.used(fit.calibration.observations, needs)
    _note_fit(case, fit, rules, weighting, notes)
    _note_interim_year(case, series, fit.calibration.observations, fleets, notes)
    return Tuned(verbatim("ADAPT"), fit, fishery, fleets, labels, series.sources)


def _has_interim_values(stock: Stock, fleet: Fleet) -> bool:
    """Of the survivors, since the recruits are for the forecast."""
    survivors = slice(None) if fleet.ages is None else np.isin(fleet.ages, stock.true_ages[1:])
    return bool((fleet.index[fleet.years == stock.years[-1] + 1][:, survivors] > 0).any())


def _note_interim_year(
    case: Case, series: Series, observations: Observations, used: tuple[str, ...], notes: Notes
) -> None:
    stock, setting = case.stock, "tuning.adapt.interim_survey"
    year = stock.years[-1] + 1
    offered = [fleet.name for fleet in stock.fleets if fleet.name in used and _has_interim_values(stock, fleet)]
    fitted = [series.sources[number] for number in np.unique(observations.fleet[observations.year == len(stock.years)])]
    if fitted:
        message = Message(
            "The fit includes what {fleets:and} saw of the survivors in {year}, after the last catch. Until each was "
            "taken, F and M in that year are assumed to be those of the year before.",
            fleets=fitted,
            year=year,
        )
        notes.assume(message, setting)
    unused = [name for name in offered if name not in fitted]
    if not unused:
        return
    if case.tuning.adapt.interim_survey:
        message = Message(
            "The value of {fleets:and} in {year} is not used, since it depends on fish that no catch tells of yet.",
            fleets=unused,
            year=year,
        )
        notes.assume(message, setting)
        return
    message = Message(
        "ADAPT leaves out what {fleets:and} saw of the survivors in {year}, after the last catch. It can use that, "
        "which may move the advice.",
        fleets=unused,
        year=year,
    )
    if case.tuning.adapt.interim_survey is None:
        notes.warn(message, setting, plain=UNUSED_INDEX)
    else:
        notes.assume(message, setting)


def _choose_fleets(case: Case, named: tuple[str, ...], notes: Notes, *, commercial: bool) -> list[Fleet]:
    """Those that are `named`. By default those of the method's kind, or all if there are none such."""
    offered = included(case, case.stock.fleets)
    if named:
        chosen = [fleet for fleet in offered if fleet.name in named]
    else:
        chosen = [fleet for fleet in offered if is_commercial(case.stock, fleet) == commercial] or offered
    if not chosen:
        raise Unsuited(case, "there is no index to use", "Add a tuning file (data.files.tuning).")
    note_passed_over(case, chosen, notes, f"tuning.{case.tuning.method}.fleets")
    return chosen


def _every_series(case: Case, fleets: list[Fleet], notes: Notes, *, interim_year: bool = False) -> Series:
    series = Series(case, notes, interim_year=interim_year)
    for fleet in fleets:
        if fleet.ages is None:
            series.add_biomass(fleet)
        else:
            series.add_at_age(fleet, pre_recruits=True)
    return series


def _calibrate(case: Case, name: Message, series: Series, min_se: float, notes: Notes) -> Tuned:
    fishery, weighting = case.fishery, Weighting(min_se=min_se)
    needs = Message("values in {count} converged years and a later one", count=MIN_CALIBRATION_YEARS)

    def fit_with(rules: Rules) -> Fit:
        if not least_squares.calibrated_observations(fishery, rules, series.indices).indices:
            last_converged = case.stock.years[-1 - rules.unconverged]
            raise Unsuited(case, f"no index has {needs} (the years up to {last_converged} have converged)", SHORTER_LAG)
        return least_squares.calibrated(fishery, rules, series.indices, weighting)

    fit, rules = fit_on_converged_years(case, fit_with, notes)
    assert fit.calibration is not None
    fleets, labels = series.used(fit.calibration.observations, needs)
    _note_fit(case, fit, rules, weighting, notes)
    return Tuned(name, fit, fishery, fleets, labels, series.sources, rules.unconverged)


def _note_fit(case: Case, fit: Fit, rules: Rules, weighting: Weighting, notes: Notes) -> None:
    notes.assume(_index_model(weighting), f"tuning.{case.tuning.method}")
    note_pattern(case, fit, rules, notes)
    _note_collapsing(case.stock, fit, notes)
    _note_assumed_level(case.stock, fit, notes)


def _index_model(weighting: Weighting) -> Message:
    if weighting.by_variance:
        weights = Message(
            "It is weighted by the inverse of its variance, and counts as no more precise than a standard error of "
            "{min_se:g}.",
            min_se=weighting.min_se,
        )
    else:
        weights = Message("All have the same weight.")
    proportion = Message(
        "Each index is in proportion to what it measures, with a catchability that is constant over the years."
    )
    return sentences(proportion, weights)


def _note_collapsing(stock: Stock, fit: Fit, notes: Notes) -> None:
    if fit.collapsing.any():
        warning = Message(
            "The indices ask for fewer fish than were caught of the year classes of {years:spans}, so their index "
            "values are set aside, and their last F follows the exploitation pattern. Check their catches and indices.",
            years=stock.oldest_year_class + np.flatnonzero(fit.collapsing),
        )
        notes.warn(warning)


def _note_assumed_level(stock: Stock, fit: Fit, notes: Notes) -> None:
    """For when the pattern alone decides F from the first age of mean F on."""
    assert fit.support is not None
    by_pattern = fit.support.weights["pattern"][:-1] > 0
    at_fished_ages = by_pattern[stock.fbar_positions.start :]
    if at_fished_ages.size and at_fished_ages.all():
        warning = Message(
            "No index tells of {ages} in {year}, so the level of F there is assumed to be that of earlier years.",
            ages=named_ages(stock.true_ages[:-1][by_pattern]),
            year=stock.years[-1],
        )
        notes.warn(warning, severity="high", plain=ASSUMED_SIZE)
