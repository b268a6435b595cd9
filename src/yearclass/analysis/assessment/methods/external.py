"""Method `external`: the numbers and F of another model, once they are seen to belong to this stock."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import note_passed_over
from yearclass.errors import SettingError
from yearclass.inputs.checks.totals import extremes
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, in_context
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import biomass, catch_numbers
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes
from yearclass.settings.assessment import External
from yearclass.wording import rounded

_UNNAMED = External.model_fields["model"].default
_WRONG_UNIT = 5.0  # times the observed catch
_OTHER_SCALE = 1.1
_LOOSE_CATCH = 1.25


def tune(case: Case, notes: Notes) -> Tuned:
    settings = case.tuning.external
    if case.external is None or not settings.choices:
        raise Unsuited(
            case,
            "no other model's results are given",
            "Name the tables in tuning.external.numbers and fishing_mortality.",
        )
    numbers_table, f_table = settings.choices
    origin = Message(
        "Numbers and F are those {of_model}, from {numbers_file} and {f_file}. Its convergence is not checked here. "
        "Weights, maturity and M come from the stock's own files.",
        of_model=_of_model(settings),
        numbers_file=numbers_table.file,
        f_file=f_table.file,
    )
    notes.assume(origin, "tuning.external")
    note_passed_over(case, (), notes)
    population, interim_numbers = case.external.population, case.external.interim_numbers
    _compare_catches(case.stock, population, notes)
    return Tuned(_name(settings), Fit(population), case.fishery, from_catches=False, interim_numbers=interim_numbers)


def note_only_compared(case: Case, notes: Notes) -> None:
    """For another model's results that are given beside a different method."""
    warning = Message(
        "The results {of_model} are only compared with the assessment, which is by {method}. To base the advice on "
        "them, set the method to external.",
        of_model=_of_model(case.tuning.external),
        method=case.tuning.method,
    )
    notes.warn(warning, "tuning.method", severity="low")


def _name(settings: External) -> Message:
    if settings.model == _UNNAMED:
        return Message("Numbers and F from another model")
    return Message("Numbers and F from {model}", model=settings.model)


def _of_model(settings: External) -> Message:
    """With its preposition, which a translation may have to merge with the article."""
    if settings.model == _UNNAMED:
        return in_context("results", "of another model")
    return in_context("results", "of {model}", model=settings.model)


def _compare_catches(stock: Stock, population: Population, notes: Notes) -> None:
    factors = _implied_over_observed(stock, population)
    typical = np.nanmedian(factors)
    if not 1 / _WRONG_UNIT < typical < _WRONG_UNIT:
        raise SettingError(
            "tuning.external",
            f"implies catches that are typically {rounded(typical)} times those observed. Check that the two tables "
            "are of this stock, and that the numbers are in the unit of data.units.",
        )
    loose = (factors > _LOOSE_CATCH) | (factors < 1 / _LOOSE_CATCH)
    if abs(np.log(typical)) > np.log(_OTHER_SCALE):
        warning = Message(
            "The external numbers and F imply catches that are typically {factor:rounded} times those observed, and "
            "the advice is on that scale. Check that the numbers are those of 1 January, each counted once, and that "
            "M is the model's.",
            factor=typical,
        )
        plain = Message(
            "The assessment implies catches {factor:.2f} times those reported, and the advised catch is on that scale.",
            factor=typical,
        )
        notes.warn(warning, "tuning.external", severity="high", plain=plain)
    elif loose.any():
        warning = Message(
            "In {years:spans}, the external numbers and F imply catches {factors} times those observed. The forecast "
            "follows the model's scale.",
            years=stock.years[loose],
            factors=extremes(factors[loose]),
        )
        notes.warn(warning, "tuning.external")


def _implied_over_observed(stock: Stock, population: Population) -> Array:
    """Each year's catch in weight, at the ages that were caught."""
    biology = stock.biology
    implied = catch_numbers(population.numbers, population.f, biology.natural_mortality, biology.season)
    weights = np.where(stock.catch_numbers > 0, biology.catch_weights, 0.0)
    return ratio(biomass(implied, weights), biomass(np.nan_to_num(stock.catch_numbers), weights))
