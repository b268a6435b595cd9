"""Methods `cpue`, `survey` and `adapt`."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import Series, included, is_commercial, note_passed_over
from yearclass.analysis.assessment.methods.converged import (
    SHORTER_LAG,
    fit_on_converged_years,
    note_pattern,
    require_pattern,
    rules_of,
)
from yearclass.inputs.records import Fleet
from yearclass.models.tuning import least_squares
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.least_squares import Weighting
from yearclass.models.tuning.terminal import Rules
from yearclass.notes import Notes
from yearclass.wording import named, spans


def cpue(case: Case, notes: Notes) -> Tuned:
    series = Series(case, notes)
    for fleet in _chosen(case, "cpue", lambda fleet: is_commercial(case.stock, fleet), notes):
        series.add_biomass(fleet) if fleet.ages is None else series.add_in_weight(fleet)
    return _calibrated("Biomass against catch rates", series, case.tuning.cpue.min_se)


def survey(case: Case, notes: Notes) -> Tuned:
    fleets = _chosen(case, "survey", lambda fleet: not is_commercial(case.stock, fleet), notes)
    return _calibrated("Survey calibration", _every_series(case, fleets, notes), case.tuning.survey.min_se)


def adapt(case: Case, notes: Notes) -> Tuned:
    fishery = case.fishery
    settings = case.tuning.adapt
    rules = rules_of(case, notes)
    series = _every_series(case, included(case, case.stock.fleets), notes)
    seen = least_squares.adapt_observations(fishery, series.indices)
    if not seen.indices:
        raise Unsuited(
            case, f"no index has values in {MIN_CALIBRATION_YEARS} of the assessment's years", "Add a tuning file."
        )
    require_pattern(case, rules)
    weighting = Weighting(settings.weights == "variance", settings.min_se)
    fit = least_squares.adapt(fishery, rules, series.indices, weighting)
    assert fit.calibration is not None
    fleets, labels = series.used(
        fit.calibration.observations, f"{MIN_CALIBRATION_YEARS} values in the years and ages that are tuned"
    )
    _note_fit(case, fit, rules, weighting, notes)
    return Tuned("ADAPT", fit, fishery, fleets, labels, series.sources)


def _chosen(case: Case, method: Literal["cpue", "survey"], usual: Callable[[Fleet], bool], notes: Notes) -> list[Fleet]:
    wanted = getattr(case.tuning, method).fleets
    fleets = included(case, case.stock.fleets)
    chosen = [one for one in fleets if one.name in wanted] if wanted else list(filter(usual, fleets)) or fleets
    if not chosen:
        raise Unsuited(case, "there is no index to use", "Add a tuning file (data.files.tuning).")
    note_passed_over(case, chosen, notes, f"tuning.{method}.fleets")
    return chosen


def _every_series(case: Case, fleets: list[Fleet], notes: Notes) -> Series:
    series = Series(case, notes)
    for fleet in fleets:
        series.add_biomass(fleet) if fleet.ages is None else series.add_at_age(fleet, pre_recruits=True)
    return series


def _calibrated(name: str, series: Series, min_se: float) -> Tuned:
    case = series.case
    notes = series.notes
    fishery = series.case.fishery
    weighting = Weighting(min_se=min_se)
    needed = f"values in {MIN_CALIBRATION_YEARS} converged years and a later one"

    def fit_with(rules: Rules) -> Fit:
        if not least_squares.calibrated_observations(fishery, rules, series.indices).indices:
            last = case.stock.years[-1 - rules.unconverged]
            raise Unsuited(case, f"no index has {needed} (the years up to {last} have converged)", SHORTER_LAG)
        return least_squares.calibrated(fishery, rules, series.indices, weighting)

    fit, rules = fit_on_converged_years(case, fit_with, notes)
    assert fit.calibration is not None
    fleets, labels = series.used(fit.calibration.observations, needed)
    _note_fit(case, fit, rules, weighting, notes)
    return Tuned(name, fit, fishery, fleets, labels, series.sources, rules.unconverged)


def _note_fit(case: Case, fit: Fit, rules: Rules, weighting: Weighting, notes: Notes) -> None:
    notes.assume(
        "Each index is in proportion to what it measures, with a catchability that is constant over the years. "
        + (
            f"It is weighted by the inverse of its variance, and counts as no more precise than a standard error of "
            f"{weighting.min_se:g}."
            if weighting.by_variance
            else "All have the same weight."
        ),
        f"tuning.{case.tuning.method}",
    )
    note_pattern(case, fit, rules, notes)
    assert fit.support is not None
    if fit.collapsing.any():
        notes.warn(
            "The indices ask for fewer fish than were caught of the year classes of "
            f"{spans(case.stock.oldest_year_class + np.flatnonzero(fit.collapsing))}, so their index values are set "
            f"aside, and their last F follows the exploitation pattern. Check their catches and indices."
        )
    untold = fit.support.weights["pattern"][:-1] > 0
    fished = case.stock.fbar_positions.start
    if untold[fished:].all() and untold[fished:].size:
        notes.warn(
            f"No index tells of {named('age', case.stock.true_ages[:-1][untold])} in {case.stock.years[-1]}, so the "
            "level of F there is assumed to be that of earlier years."
        )
