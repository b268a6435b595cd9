"""Method `effort`: mean F, or one age's, regressed on the effort of a reference fleet or on Daan's index of several."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Label, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import (
    all_fleets,
    effort_by_year,
    included,
    is_commercial,
    note_passed_over,
    on_stock,
)
from yearclass.analysis.assessment.methods.converged import SHORTER_LAG, fit_on_converged_years, note_pattern
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.dynamics import biomass
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS, combined_effort, effort, effort_observations
from yearclass.models.tuning.fit import Calibration, Fit
from yearclass.models.tuning.terminal import Rules
from yearclass.notes import Notes
from yearclass.wording import listed, spans

COMBINED = "Combined effort"

_FLEETS_SETTING = "tuning.effort.fleets"
_LATELY = 3  # years
_SMALL_SHARE = 0.2  # of the catch
_FAR_OUTSIDE = 1.25  # times the range of the calibration


def tune(case: Case, notes: Notes) -> Tuned:
    age = case.tuning.effort.age
    _check_age(case)
    fleets, efforts = _effort_series(case, notes)
    fit, rules = fit_on_converged_years(case, lambda rules: _regress(case, rules, efforts), notes)
    note_pattern(case, fit, rules, notes)

    assert fit.calibration is not None
    observations = fit.calibration.observations
    calibrated = observations.year[observations.weight > 0]
    _check_line(case, fit.calibration, case.stock.years[calibrated], notes)
    _check_extrapolation(case.stock, efforts, calibrated, notes)
    series_name = fleets[0] if len(fleets) == 1 else COMBINED
    return Tuned(
        Message("F regressed on effort"),
        fit,
        case.fishery,
        fleets=fleets,
        labels=(Label(series_name, "fbar" if age is None else "f", age),),
        sources={0: series_name},
        unconverged=rules.unconverged,
    )


def _check_age(case: Case) -> None:
    """F at the oldest true age, and in a plus group, only follows a rule."""
    stock, age = case.stock, case.tuning.effort.age
    if age is None:
        return
    if age not in stock.true_ages[:-1]:
        raise SettingError(
            "tuning.effort.age",
            f"is {age}, but the catches give F only at ages {spans(stock.true_ages[:-1])}. Choose one of those.",
        )
    if not stock.catch_numbers[-1, stock.position(age)] > 0:
        raise Unsuited(case, f"nothing was caught at age {age} in {stock.years[-1]}", "Change tuning.effort.age.")


def _regress(case: Case, rules: Rules, efforts: Array) -> Fit:
    intercept, age = case.tuning.effort.intercept, case.tuning.effort.age
    position = None if age is None else case.stock.position(age)
    observations = effort_observations(case.fishery, rules, efforts, position)
    if not observations.indices:
        raise Unsuited(case, f"effort is known in fewer than {MIN_CALIBRATION_YEARS} converged years", SHORTER_LAG)
    if intercept and len(set(observations.log_index[observations.weight > 0])) == 1:
        raise SettingError(
            "tuning.effort.intercept", "is true, but effort is the same in all converged years. Set it to false."
        )
    return effort(case.fishery, rules, efforts, intercept=intercept, age=position)


def _effort_series(case: Case, notes: Notes) -> tuple[tuple[str, ...], Array]:
    """The fleets whose effort is used, and that effort by year."""
    stock, last_year = case.stock, case.stock.years[-1]
    fleets = _choose_fleets(case)
    if not stock.catch_numbers[-1, stock.fbar_positions].any():
        reason = f"nothing was caught in {last_year} at the ages of mean F"
        raise Unsuited(case, reason, "Use a survey, with xsa or adapt.")
    note_passed_over(case, fleets, notes, _FLEETS_SETTING)

    names = np.array([fleet.name for fleet in fleets], dtype=object)
    efforts = np.array([effort_by_year(stock, fleet) for fleet in fleets])
    shares = np.array([_catch_share(stock, fleet, case.tuning.effort.age) for fleet in fleets])
    usable = _usable(case, names.tolist(), efforts[:, -1], shares[:, -1])
    if not usable.all():
        _note_unusable(case, names[~usable].tolist(), efforts[~usable], notes)
    used = tuple(names[usable])
    _note_used(used, shares[usable, -1].sum(), last_year, notes)
    if len(used) == 1:
        return used, efforts[usable][0]
    return used, combined_effort(efforts[usable], shares[usable])


def _choose_fleets(case: Case) -> list[Fleet]:
    """Those that the settings name, or else the commercial fleets whose effort varies."""
    offered = included(case, all_fleets(case.stock))
    if named := case.tuning.effort.fleets:
        fleets = [fleet for fleet in offered if fleet.name in named]
    else:
        fleets = [fleet for fleet in offered if fleet.has_effort and is_commercial(case.stock, fleet)]
    if steady := [fleet.name for fleet in fleets if not fleet.has_effort]:
        raise SettingError(
            _FLEETS_SETTING, f"names {listed(steady)}, whose effort never varies, and so tells nothing of F. Remove it."
        )
    if not fleets:
        raise Unsuited(
            case,
            "no commercial fleet has effort that varies",
            "Add effort to the tuning file or as a table, or name a fleet with a short season in tuning.effort.fleets.",
        )
    return fleets


def _catch_share(stock: Stock, fleet: Fleet, age: int | None) -> Array:
    """The fleet's share of each year's catch in weight, at `age` or those of mean F, where it has a figure."""
    fleet_catch = on_stock(stock, fleet, fleet.catch, stock.ages)
    whole_catch, weights = stock.uncorrected_catch, stock.biology.catch_weights
    if fleet.ages is None:
        return ratio(fleet_catch[:, 0], biomass(whole_catch, weights))
    regressed = stock.ages[stock.fbar_positions] if age is None else [age]
    ages = np.intersect1d(regressed, np.intersect1d(fleet.ages, stock.true_ages))
    if ages.size == 0:
        ages = stock.true_ages
    counted = np.isin(stock.ages, ages) & np.isfinite(fleet_catch) & (whole_catch > 0)
    return ratio(biomass(np.where(counted, fleet_catch, 0.0), weights), biomass(whole_catch * counted, weights))


def _usable(case: Case, names: list[str], last_efforts: Array, last_shares: Array) -> Mask:
    """A fleet needs effort in the last year. Where several have it, each needs a catch to weight it by."""
    active = last_efforts > 0
    if not active.any():
        raise Unsuited(case, f"there is no effort for {case.stock.years[-1]}", f"Add it for {listed(names, 'or')}.")
    if active.sum() == 1:
        return active
    usable = active & (last_shares > 0)
    if not usable.any():
        raise Unsuited(
            case,
            "the efforts of several gears cannot be combined without their catches",
            "Give the catch by gear, or name one reference fleet in tuning.effort.fleets.",
        )
    return usable


def _note_unusable(case: Case, names: list[str], efforts: Array, notes: Notes) -> None:
    """A fleet that stopped fishing long ago is no loss, unless the settings name it."""
    message = Message(
        "A fleet needs effort in {year}, and a catch to weight it by, so these are not used: {fleets:semicolons}.",
        year=case.stock.years[-1],
        fleets=names,
    )
    lately_active = (efforts[:, -_LATELY:] > 0).any()
    if case.tuning.effort.fleets or lately_active:
        notes.warn(message, _FLEETS_SETTING)
    else:
        notes.assume(message, _FLEETS_SETTING)


def _note_used(names: tuple[str, ...], catch_share: float, year: int, notes: Notes) -> None:
    if catch_share < _SMALL_SHARE:
        warning = Message(
            "The fleets whose effort is used took only {share:percent}% of the catch in {year}, and may not stand for "
            "the rest.",
            share=catch_share,
            year=year,
        )
        notes.warn(warning, _FLEETS_SETTING)
    if len(names) == 1:
        assumption = Message("The effort of {fleet} stands for that of the whole fishery.", fleet=names[0])
    else:
        assumption = Message(
            "The efforts of {fleets:and} are combined by Daan's index, which is 1 in {year}, and raised to the whole "
            "catch.",
            fleets=names,
            year=year,
        )
    notes.assume(assumption, _FLEETS_SETTING)


def _check_line(case: Case, calibration: Calibration, years: IntArray, notes: Notes) -> None:
    slope = calibration.slope[0]
    if slope <= 0:
        raise Unsuited(
            case,
            f"F does not rise with effort in {spans(years)}",
            "Choose other fleets in tuning.effort.fleets, or another method.",
        )
    if (age := case.tuning.effort.age) is not None:
        line = _line_at_age(calibration, age, years, intercept=case.tuning.effort.intercept)
    elif case.tuning.effort.intercept:
        line = Message(
            "Mean F is {intercept:rounded} + {slope:rounded} \N{MULTIPLICATION SIGN} effort, as fitted over "
            "{years:spans}.",
            intercept=calibration.intercept[0],
            slope=slope,
            years=years,
        )
    else:
        line = Message(
            "Mean F is {slope:rounded} \N{MULTIPLICATION SIGN} effort, as fitted over {years:spans}.",
            slope=slope,
            years=years,
        )
    notes.assume(sentences(line, Message("Catchability is taken not to have changed since.")), "tuning.effort")


def _line_at_age(calibration: Calibration, age: int, years: IntArray, *, intercept: bool) -> Message:
    if intercept:
        return Message(
            "F at age {age} is {intercept:rounded} + {slope:rounded} \N{MULTIPLICATION SIGN} effort, as fitted over "
            "{years:spans}.",
            age=age,
            intercept=calibration.intercept[0],
            slope=calibration.slope[0],
            years=years,
        )
    return Message(
        "F at age {age} is {slope:rounded} \N{MULTIPLICATION SIGN} effort, as fitted over {years:spans}.",
        age=age,
        slope=calibration.slope[0],
        years=years,
    )


def _check_extrapolation(stock: Stock, efforts: Array, calibrated: IntArray, notes: Notes) -> None:
    """`calibrated` has the positions of the years over which the line was fitted."""
    lowest, highest = efforts[calibrated].min(), efforts[calibrated].max()
    if not lowest / _FAR_OUTSIDE <= efforts[-1] <= highest * _FAR_OUTSIDE:
        warning = Message(
            "Effort in {year}, {effort:rounded}, is well outside that of the converged years ({lowest:rounded} to "
            "{highest:rounded}), so its F is an extrapolation.",
            year=stock.years[-1],
            effort=efforts[-1],
            lowest=lowest,
            highest=highest,
        )
        notes.warn(warning)
