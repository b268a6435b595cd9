"""The tuning methods by name.

To add a method, write its function `tune(case, notes) -> Tuned` in this folder, give it an entry in `METHODS`, and add
its name to `Method` in settings/assessment.py. `untuned.py` is the shortest example, and `xsa.py` has indices.
"""

from collections.abc import Callable
from dataclasses import dataclass

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.cohort import gaps_in
from yearclass.analysis.assessment.fleets import check_fleet_settings
from yearclass.analysis.assessment.methods import effort, external, least_squares, pattern, sam, untuned, xsa
from yearclass.analysis.assessment.seasons import Round, fit_by_season
from yearclass.models.cohort import Fishery
from yearclass.notes import Notes
from yearclass.settings.assessment import Method


@dataclass(frozen=True)
class TuningMethod:
    """What the other steps need to know of a method. The defaults suit one that is fitted to indices."""

    tune: Callable[[Case, Notes], Tuned]
    """Raises `Unsuited` if it cannot assess the stock."""
    remedies: tuple[str, ...] = ()
    """What to try if it does not converge, each to follow the word `Try`."""
    estimates_level: bool = True
    """Whether data tell it the recent size of the stock. The diagnostics warn if it then disagrees."""
    fitted_here: bool = True
    """Whether it can be run on other data, as the bootstrap and the sensitivity analysis do."""
    last_f_is_given: Callable[[Case], bool] = lambda case: False
    """If so, it cannot be run as in an earlier year, and has no retrospective analysis and no hindcast."""
    oldest_f_setting: str | None = None
    """The setting that decides its F at the oldest age, if the diagnostics should compare that with XSA's."""
    needs_every_catch: bool = True
    """Whether it works back from the catches, so that it cannot assess data with gaps."""


METHODS: dict[Method, TuningMethod] = {
    "none": TuningMethod(untuned.tune, estimates_level=False, last_f_is_given=lambda case: True),
    "pattern": TuningMethod(
        pattern.tune,
        remedies=("another tuning.oldest_f",),
        estimates_level=False,
        last_f_is_given=lambda case: bool(case.tuning.pattern.fbar),
        oldest_f_setting="tuning.oldest_f.ratio",
    ),
    "effort": TuningMethod(
        effort.tune,
        remedies=("tuning.effort.intercept: false", "other tuning.effort.fleets"),
        oldest_f_setting="tuning.oldest_f.ratio",
    ),
    "cpue": TuningMethod(
        least_squares.cpue, remedies=("another tuning.oldest_f",), oldest_f_setting="tuning.oldest_f.ratio"
    ),
    "survey": TuningMethod(
        least_squares.survey, remedies=("another tuning.oldest_f",), oldest_f_setting="tuning.oldest_f.ratio"
    ),
    "xsa": TuningMethod(
        xsa.tune,
        remedies=("stronger shrinkage (a lower tuning.xsa.f_shrinkage.se)", "a lower tuning.xsa.plateau_age"),
        oldest_f_setting="tuning.xsa.plateau_age",
    ),
    "adapt": TuningMethod(
        least_squares.adapt, remedies=("another tuning.oldest_f",), oldest_f_setting="tuning.oldest_f.ratio"
    ),
    "external": TuningMethod(external.tune, fitted_here=False, needs_every_catch=False),
    "sam": TuningMethod(sam.tune, needs_every_catch=False),
}


def method_of(case: Case) -> TuningMethod:
    return METHODS[case.tuning.method]


def tune(case: Case, notes: Notes) -> Tuned:
    """The fit of the method that the case names. It may not have converged."""
    check_fleet_settings(case, notes)
    if method_of(case).needs_every_catch and (gaps := gaps_in(case.stock)):
        raise Unsuited(case, f"the data have gaps: {gaps}", "Fill them, or use the method sam.")
    if case.stock.by_season is None or not method_of(case).needs_every_catch:
        return method_of(case).tune(case, notes)
    return _tune_by_season(case, notes)


def _tune_by_season(case: Case, notes: Notes) -> Tuned:
    """Only the last round's notes are kept."""

    def one_round(fishery: Fishery) -> Round[tuple[Tuned, Notes]]:
        round_notes = Notes()
        tuned = method_of(case).tune(case.in_seasons_of(fishery), round_notes)
        return Round((tuned, round_notes), tuned.fishery, tuned.fit.population, tuned.fit.converged)

    tuned, last_notes = fit_by_season(case.stock, case.fishery, one_round, notes).result
    notes.include(last_notes)
    return tuned


def can_refit(case: Case) -> bool:
    return method_of(case).fitted_here


def can_refit_earlier_years(case: Case) -> bool:
    return can_refit(case) and not method_of(case).last_f_is_given(case)
