"""Methods `none` and `external`, which fit nothing."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import note_passed_over
from yearclass.errors import SettingError
from yearclass.inputs.external import read_external
from yearclass.models.arrays import ratio
from yearclass.models.cohort import Population, cohort_analysis
from yearclass.models.dynamics import biomass, catch_numbers
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes
from yearclass.wording import rounded, spans

_WRONG_UNIT = 5.0  # times the observed catch
_OTHER_SCALE = 1.1
_LOOSE_CATCH = 1.25


def untuned(case: Case, notes: Notes) -> Tuned:
    if case.terminal_f is None:
        raise Unsuited(
            case,
            "the result would rest on a terminal F that nobody chose",
            "Set cohort.terminal_f, or add a tuning file and use xsa.",
        )
    notes.warn(
        "The assessment is not tuned to any abundance index. The recent stock size, and so the advice, follow "
        "directly from the terminal F that was given.",
        "cohort.terminal_f",
    )
    note_passed_over(case, (), notes)
    fishery = case.fishery
    fit = Fit(cohort_analysis(fishery, case.terminal_f), unsized=~fishery.caught)
    return Tuned("Cohort analysis without tuning", fit, fishery)


def external(case: Case, notes: Notes) -> Tuned:
    settings = case.tuning.external
    if not settings.choices:
        raise Unsuited(
            case,
            "no other model's results are given",
            "Name the tables in tuning.external.numbers and fishing_mortality.",
        )
    population = read_external(settings.choices, case.stock, notes)
    notes.assume(
        f"Numbers and F are those of {settings.model}, from {settings.choices[0].file} and {settings.choices[1].file}. "
        "Its convergence is not checked here. Weights, maturity and M come from the stock's own files.",
        "tuning.external",
    )
    note_passed_over(case, (), notes)
    _compare_catches(case, population, notes)
    return Tuned(f"Numbers and F from {settings.model}", Fit(population), case.fishery)


def _compare_catches(case: Case, population: Population, notes: Notes) -> None:
    stock, biology = case.stock, case.stock.biology
    implied = catch_numbers(population.numbers, population.f, biology.natural_mortality, biology.season)
    weights = np.where(stock.catch_numbers > 0, biology.catch_weights, 0.0)
    factor = ratio(biomass(implied, weights), biomass(stock.catch_numbers, weights))
    if not 1 / _WRONG_UNIT < (usual := np.nanmedian(factor)) < _WRONG_UNIT:
        raise SettingError(
            "tuning.external",
            f"implies catches that are typically {rounded(usual)} times those observed. Check that the two tables are "
            "of this stock, and that the numbers are in the unit of data.units.",
        )
    if abs(np.log(usual)) > np.log(_OTHER_SCALE):
        notes.warn(
            f"The external numbers and F imply catches that are typically {rounded(usual)} times those observed, and "
            "the advice is on that scale. Check that the numbers are those of 1 January, each counted once, and that "
            "M is the model's.",
            "tuning.external",
        )
    elif (loose := (factor > _LOOSE_CATCH) | (factor < 1 / _LOOSE_CATCH)).any():
        notes.warn(
            f"In {spans(stock.years[loose])}, the external numbers and F imply catches from "
            f"{rounded(factor[loose].min())} "
            f"to {rounded(factor[loose].max())} times those observed. The forecast follows the model's scale.",
            "tuning.external",
        )
