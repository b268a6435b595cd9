"""What Mesnil's methods and ADAPT share: the rule for the oldest F, the converged years, and their pattern."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case, Unsuited
from yearclass.analysis.assessment.cohort import DEFAULT_TERMINAL_F
from yearclass.analysis.assessment.methods.mesh import to_last_mesh
from yearclass.analysis.caveats import ASSUMED_SIZE
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages, plural
from yearclass.models.arrays import Array
from yearclass.models.cohort import cohort_analysis
from yearclass.models.convergence import cumulative_f, unconverged_years
from yearclass.models.dynamics import mean_f
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.terminal import Rules, Terminal
from yearclass.notes import Notes
from yearclass.wording import counted

SHORTER_LAG = "Lower tuning.calibration.omit_last, or use xsa or adapt, which calibrate over all years."

_MOST_OLDEST_AGES = 3


def rules_of(case: Case, notes: Notes) -> Rules:
    """With only the last year taken as unconverged."""
    stock, oldest_f = case.stock, case.tuning.oldest_f
    rules = Rules(
        fbar_ages=stock.fbar_positions,
        oldest_ages=0,
        unconverged=1,
        calibration_years=case.tuning.calibration.years,
        pattern_years=case.tuning.pattern.years,
        limits=case.limits(Rules.limits),
        to_last_mesh=to_last_mesh(case, notes),
    )
    if oldest_f == "given":
        return replace(rules, oldest_f=_given_oldest_f(case, notes))
    younger_ages = len(stock.true_ages) - 1
    if oldest_f.ages == "auto":
        count = min(max(round(younger_ages / 3), 1), _MOST_OLDEST_AGES)
    else:
        count = min(oldest_f.ages, younger_ages)
    notes.assume(_oldest_f_rule(stock, count, oldest_f.ratio), "tuning.oldest_f")
    return replace(rules, oldest_ages=count, oldest_ratio=oldest_f.ratio)


def fit_on_converged_years(case: Case, fit_with: Callable[[Rules], Fit], notes: Notes) -> tuple[Fit, Rules]:
    """Which years have converged depends on the F that is found, so the two are sought in turn.

    Where they alternate, the choice with fewer converged years stands.
    """
    rules = rules_of(case, notes)
    _require_calibration_years(case)
    fits: dict[int, Fit] = {}  # by the number of unconverged years
    lag = _unconverged_years(case, cohort_analysis(case.fishery, DEFAULT_TERMINAL_F).f)
    while lag not in fits:
        rules = replace(rules, unconverged=lag)
        require_pattern(case, rules)
        fits[lag] = fit_with(rules)
        if fits[lag].converged:
            lag = _unconverged_years(case, fits[lag].population.f)
    tried = list(fits)
    cycle = tried[tried.index(lag) :]
    lag = max(cycle)
    _note_converged_years(case, fits[lag].population.f, lag, notes)
    return fits[lag], replace(rules, unconverged=lag)


def require_pattern(case: Case, rules: Rules) -> None:
    if not Terminal(case.fishery, rules).pattern_years.any():
        raise Unsuited(
            case,
            f"the last {counted(rules.pattern_years, 'converged year')} had no catch at the ages of mean F",
            "Raise tuning.pattern.years.",
        )


def note_pattern(case: Case, fit: Fit, rules: Rules, notes: Notes) -> None:
    """Names the ages at which no index has a say in the last F."""
    assert fit.support is not None
    stock, terminal = case.stock, Terminal(case.fishery, rules)
    by_pattern = terminal.follows_pattern & np.isnan(fit.support.internal_se[:-1])
    if by_pattern.any():
        assumption = Message(
            "At {ages} in {year}, F follows the mean exploitation pattern of {years:spans}. The numbers there are the "
            "catch divided by that F, so a change of selectivity would pass for a change in those year classes.",
            ages=named_ages(stock.true_ages[:-1][by_pattern]),
            year=stock.years[-1],
            years=stock.years[terminal.pattern_years],
        )
        notes.assume(assumption, "tuning.pattern.years")


def _given_oldest_f(case: Case, notes: Notes) -> Array:
    """By year."""
    if case.terminal_f is None:
        raise SettingError("tuning.oldest_f", "is given, but no terminal F is. Set cohort.terminal_f.")
    true_ages = case.stock.true_ages
    notes.assume(
        Message("F at age {oldest} is the terminal F that was given.", oldest=true_ages[-1]), "tuning.oldest_f"
    )
    return case.terminal_f[:, len(true_ages) - 1]


def _oldest_f_rule(stock: Stock, count: int, ratio: float) -> Message:
    oldest, ages_below = stock.true_ages[-1], named_ages(stock.true_ages[-1 - count : -1])
    if ratio == 1:
        return plural(
            "In each year, F at age {oldest} is the F of {ages}.",
            "In each year, F at age {oldest} is the mean F of {ages}.",
            count=max(count, 1),
            oldest=oldest,
            ages=ages_below,
        )
    return plural(
        "In each year, F at age {oldest} is {ratio:g} times the F of {ages}.",
        "In each year, F at age {oldest} is {ratio:g} times the mean F of {ages}.",
        count=max(count, 1),
        oldest=oldest,
        ratio=ratio,
        ages=ages_below,
    )


def _require_calibration_years(case: Case) -> None:
    omit_last = case.tuning.calibration.omit_last
    fewest_omitted = 1 if omit_last == "auto" else omit_last
    if len(case.stock.years) - fewest_omitted < MIN_CALIBRATION_YEARS:
        raise Unsuited(case, f"fewer than {MIN_CALIBRATION_YEARS} years count as converged", SHORTER_LAG)


def _unconverged_years(case: Case, f: Array) -> int:
    """As the settings give it, or else by this F, but leaving enough years to calibrate."""
    omit_last = case.tuning.calibration.omit_last
    if omit_last != "auto":
        return omit_last
    lag = unconverged_years(mean_f(f, case.stock.fbar_positions), case.cohort.converged_f)
    return min(lag, len(case.stock.years) - MIN_CALIBRATION_YEARS)


def _note_converged_years(case: Case, f: Array, lag: int, notes: Notes) -> None:
    stock, needed = case.stock, case.cohort.converged_f
    year, oldest = stock.years[-1 - lag], stock.true_ages[-1]
    f_since = mean_f(f, stock.fbar_positions)[-1 - lag : -1].sum()
    if not f_since >= needed:  # also if it is NaN
        warning = Message(
            "The years up to {year} are taken as converged, but they still depend on the terminal F. Mean F sums to "
            "{f_since:rounded} from {year} to the year before the last, and {needed:g} is needed.",
            year=year,
            f_since=f_since,
            needed=needed,
        )
        notes.warn(warning, "tuning.calibration")
    elif cumulative_f(case.fishery, f)[:-lag].max() < needed:
        warning = Message(
            "The years up to {year} are taken as converged, but no year class meets an F of {needed:g} in its life. "
            "The whole assessment therefore rests on the F assumed at age {oldest}.",
            year=year,
            needed=needed,
            oldest=oldest,
        )
        notes.warn(warning, "tuning.oldest_f", severity="high", plain=ASSUMED_SIZE)
    else:
        assumption = Message(
            "The years up to {year} count as converged, in that the last year's F hardly affects them. Mean F sums to "
            "{f_since:rounded} from {year} to the year before the last. Their older ages still depend on F at age "
            "{oldest}.",
            year=year,
            f_since=f_since,
            oldest=oldest,
        )
        notes.assume(assumption, "tuning.calibration")
