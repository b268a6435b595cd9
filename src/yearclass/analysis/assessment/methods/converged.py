"""Finds the converged years, from which Mesnil's methods predict the later ones."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case, Unsuited
from yearclass.analysis.assessment.cohort import DEFAULT_TERMINAL_F
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.cohort import cohort_analysis
from yearclass.models.convergence import cumulative_f, unconverged_years
from yearclass.models.dynamics import mean_f
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.terminal import Rules, Terminal
from yearclass.notes import Notes
from yearclass.wording import counted, named, rounded, spans

_MOST_OLDEST_AGES = 3
SHORTER_LAG = "Lower tuning.calibration.omit_last, or use xsa or adapt, which calibrate over all years."


def rules_of(case: Case, notes: Notes) -> Rules:
    """With only the last year taken as unconverged."""
    stock, tuning, oldest = case.stock, case.tuning, case.tuning.oldest_f
    rules = Rules(
        stock.fbar_positions, 0, 1, calibration_years=tuning.calibration.years, pattern_years=tuning.pattern.years
    )
    rules = replace(rules, limits=case.limits(rules.limits))
    if oldest == "given":
        if case.terminal_f is None:
            raise SettingError("tuning.oldest_f", "is given, but no terminal F is. Set cohort.terminal_f.")
        notes.assume(f"F at age {stock.true_ages[-1]} is the terminal F that was given.", "tuning.oldest_f")
        return replace(rules, oldest_f=case.terminal_f[:, len(stock.true_ages) - 1])
    younger = len(stock.true_ages) - 1
    count = min(max(round(younger / 3), 1), _MOST_OLDEST_AGES) if oldest.ages == "auto" else min(oldest.ages, younger)
    notes.assume(
        f"In each year, F at age {stock.true_ages[-1]} is {f'{oldest.ratio:g} times ' * (oldest.ratio != 1)}"
        f"the {'mean ' * (count > 1)}F of {named('age', stock.true_ages[-1 - count : -1])}.",
        "tuning.oldest_f",
    )
    return replace(rules, oldest_ages=count, oldest_ratio=oldest.ratio)


def fit_on_converged_years(case: Case, fit_with: Callable[[Rules], Fit], notes: Notes) -> tuple[Fit, Rules]:
    """Which years have converged depends on the F that is found, so the two are sought in turn.

    Where they alternate, the choice with fewer converged years stands.
    """
    stock = case.stock
    wanted = case.tuning.calibration.omit_last
    threshold = case.cohort.converged_f
    rules = rules_of(case, notes)
    most = len(stock.years) - MIN_CALIBRATION_YEARS
    if most < (1 if wanted == "auto" else wanted):
        raise Unsuited(case, f"fewer than {MIN_CALIBRATION_YEARS} years count as converged", SHORTER_LAG)

    def lag_from(f: Array) -> int:
        found = unconverged_years(mean_f(f, stock.fbar_positions), threshold)
        return min(found, most) if wanted == "auto" else wanted

    fits: dict[int, Fit] = {}
    lag = lag_from(cohort_analysis(case.fishery, DEFAULT_TERMINAL_F).f)
    while lag not in fits:
        require_pattern(case, replace(rules, unconverged=lag))
        fit = fits[lag] = fit_with(replace(rules, unconverged=lag))
        lag = lag_from(fit.population.f) if fit.converged else lag
    lag = max(list(fits)[list(fits).index(lag) :])
    fit, rules = fits[lag], replace(rules, unconverged=lag)

    since = mean_f(fit.population.f, stock.fbar_positions)[-1 - lag : -1].sum()
    reached = f"Mean F sums to {rounded(since)} from {stock.years[-1 - lag]} to the year before the last"
    if since >= threshold and cumulative_f(case.fishery, fit.population.f)[:-lag].max() < threshold:
        notes.warn(
            f"The years up to {stock.years[-1 - lag]} are taken as converged, but no year class meets an F of "
            f"{threshold:g} in its life. The whole assessment therefore rests on the F assumed at age "
            f"{stock.true_ages[-1]}.",
            "tuning.oldest_f",
        )
    elif since >= threshold:
        notes.assume(
            f"The years up to {stock.years[-1 - lag]} count as converged, in that the last year's F hardly affects "
            f"them. {reached}. Their older ages still depend on F at age {stock.true_ages[-1]}.",
            "tuning.calibration",
        )
    else:
        notes.warn(
            f"The years up to {stock.years[-1 - lag]} are taken as converged, but they still depend on the terminal F. "
            f"{reached}, and {threshold:g} is needed.",
            "tuning.calibration",
        )
    return fit, rules


def require_pattern(case: Case, rules: Rules) -> None:
    if not Terminal(case.fishery, rules).pattern_years.any():
        raise Unsuited(
            case,
            f"the last {counted(rules.pattern_years, 'converged year')} had no catch at the ages of mean F",
            "Raise tuning.pattern.years.",
        )


def note_pattern(case: Case, fit: Fit, rules: Rules, notes: Notes) -> None:
    terminal = Terminal(case.fishery, rules)
    ages = case.stock.true_ages[:-1]
    assert fit.support is not None
    if (tied := terminal.follows_pattern & np.isnan(fit.support.internal_se[:-1])).any():
        notes.assume(
            f"At {named('age', ages[tied])} in {case.stock.years[-1]}, F follows the mean exploitation pattern of "
            f"{spans(case.stock.years[terminal.pattern_years])}. The numbers there are the catch divided by that F, "
            "so a change of selectivity would pass for a change in those year classes.",
            "tuning.pattern.years",
        )
