"""Method `effort`: the effort of one reference fleet, or Daan's index of several."""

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
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import biomass
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS, combined_effort, effort, effort_observations
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.terminal import Rules
from yearclass.notes import Notes
from yearclass.wording import TIMES, listed, percent, rounded, spans

COMBINED = "Combined effort"
_LATELY = 3  # years
_SMALL_SHARE = 0.2  # of the catch
_FAR_OUTSIDE = 1.25  # times the range of the calibration


def tune(case: Case, notes: Notes) -> Tuned:
    fishery, intercept = case.fishery, case.tuning.effort.intercept
    fleets, efforts = _effort_series(case, notes)
    name = fleets[0].name if len(fleets) == 1 else COMBINED

    def fit_with(rules: Rules) -> Fit:
        seen = effort_observations(fishery, rules, efforts)
        if not seen.indices:
            raise Unsuited(case, f"effort is known in fewer than {MIN_CALIBRATION_YEARS} converged years", SHORTER_LAG)
        if intercept and len(set(seen.log_index[seen.weight > 0])) == 1:
            raise SettingError(
                "tuning.effort.intercept", "is true, but effort is the same in all converged years. Set it to false."
            )
        return effort(fishery, rules, efforts, intercept=intercept)

    fit, rules = fit_on_converged_years(case, fit_with, notes)
    note_pattern(case, fit, rules, notes)
    _check_line(case, fit, efforts, notes)
    names = tuple(fleet.name for fleet in fleets)
    return Tuned("F regressed on effort", fit, fishery, names, (Label(name, "fbar"),), {0: name}, rules.unconverged)


def _effort_series(case: Case, notes: Notes) -> tuple[list[Fleet], Array]:
    stock = case.stock
    wanted = case.tuning.effort.fleets
    last = case.stock.years[-1]
    offered = included(case, all_fleets(stock))
    fleets = [
        one for one in offered if (one.name in wanted if wanted else one.has_effort and is_commercial(stock, one))
    ]
    if steady := [fleet.name for fleet in fleets if not fleet.has_effort]:
        raise SettingError(
            "tuning.effort.fleets",
            f"names {listed(steady)}, whose effort never varies, and so tells nothing of F. Remove it.",
        )
    if not fleets:
        raise Unsuited(
            case,
            "no commercial fleet has effort that varies",
            "Add effort to the tuning file or as a table, or name a fleet with a short season in tuning.effort.fleets.",
        )
    if not stock.catch_numbers[-1, stock.fbar_positions].any():
        raise Unsuited(case, f"nothing was caught in {last} at the ages of mean F", "Use a survey, with xsa or adapt.")
    note_passed_over(case, fleets, notes, "tuning.effort.fleets")
    efforts = np.array([effort_by_year(stock, fleet) for fleet in fleets])
    shares = np.array([_catch_share(stock, fleet) for fleet in fleets])
    current = efforts[:, -1] > 0
    if not current.any():
        raise Unsuited(
            case, f"there is no effort for {last}", f"Add it for {listed((one.name for one in fleets), 'or')}."
        )
    usable = current if current.sum() == 1 else current & (shares[:, -1] > 0)
    if not usable.any():
        raise Unsuited(
            case,
            "the efforts of several gears cannot be combined without their catches",
            "Give the catch by gear, or name one reference fleet in tuning.effort.fleets.",
        )
    if unusable := [fleet.name for fleet, own in zip(fleets, usable, strict=True) if not own]:
        lately_active = (efforts[~usable, -_LATELY:] > 0).any()
        (notes.warn if wanted or lately_active else notes.assume)(
            f"A fleet needs effort in {last}, and a catch to weight it by, so these are not used: "
            f"{'; '.join(unusable)}.",
            "tuning.effort.fleets",
        )
    if (covered := shares[usable, -1].sum()) < _SMALL_SHARE:
        notes.warn(
            f"The fleets whose effort is used took only {percent(covered)}% of the catch in {last}, and may not stand "
            f"for the rest.",
            "tuning.effort.fleets",
        )
    fleets = [fleet for fleet, own in zip(fleets, usable, strict=True) if own]
    if len(fleets) == 1:
        notes.assume(f"The effort of {fleets[0].name} stands for that of the whole fishery.", "tuning.effort.fleets")
        return fleets, efforts[usable][0]
    notes.assume(
        f"The efforts of {listed(fleet.name for fleet in fleets)} are combined by Daan's index, which is 1 in {last}, "
        "and raised to the whole catch.",
        "tuning.effort.fleets",
    )
    return fleets, combined_effort(efforts[usable], shares[usable])


def _catch_share(stock: Stock, fleet: Fleet) -> Array:
    """The fleet's share of the catch in weight, at the ages of mean F for which it has a figure."""
    own = on_stock(stock, fleet, fleet.catch, stock.ages)
    weights = stock.biology.catch_weights
    if fleet.ages is None:
        return ratio(own[:, 0], biomass(stock.catch_numbers, weights))
    ages = np.intersect1d(stock.ages[stock.fbar_positions], np.intersect1d(fleet.ages, stock.true_ages))
    counted = np.isin(stock.ages, ages if ages.size else stock.true_ages) & np.isfinite(own) & (stock.catch_numbers > 0)
    return ratio(biomass(np.where(counted, own, 0.0), weights), biomass(stock.catch_numbers * counted, weights))


def _check_line(case: Case, fit: Fit, efforts: Array, notes: Notes) -> None:
    assert fit.calibration is not None
    seen = fit.calibration.observations
    constant = fit.calibration.intercept[0]
    slope = fit.calibration.slope[0]
    years = seen.year[seen.weight > 0]
    if slope <= 0:
        raise Unsuited(
            case,
            f"F does not rise with effort in {spans(case.stock.years[years])}",
            "Choose other fleets in tuning.effort.fleets, or another method.",
        )
    line = f"{rounded(constant)} + " * case.tuning.effort.intercept + f"{rounded(slope)} {TIMES} effort"
    notes.assume(
        f"Mean F is {line}, as fitted over {spans(case.stock.years[years])}. Catchability is taken not to have changed "
        "since.",
        "tuning.effort",
    )
    lowest, highest = efforts[years].min(), efforts[years].max()
    if not lowest / _FAR_OUTSIDE <= efforts[-1] <= highest * _FAR_OUTSIDE:
        notes.warn(
            f"Effort in {case.stock.years[-1]}, {rounded(efforts[-1])}, is well outside that of the converged years "
            f"({rounded(lowest)} to {rounded(highest)}), so its F is an extrapolation."
        )
