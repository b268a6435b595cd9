"""The catch that goes with an assessment's numbers and F, where its model allows the reported catch an error."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.result import as_array
from yearclass.inputs.caveats import assumed_catches
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import biomass, catch_numbers
from yearclass.notes import Notes

_NOTABLE_MISFIT = 0.1  # of the reported catch


def catch_is_fitted(assessment: Assessment) -> bool:
    return assessment.state_space is not None


def with_catch_as_assessed(stock: Stock, assessment: Assessment) -> Stock:
    """A fitted catch has no gaps, and includes any multiplier that the model estimates."""
    if not catch_is_fitted(assessment):
        return stock
    population, biology = assessment.population, stock.biology
    fitted = catch_numbers(population.numbers, population.f, biology.natural_mortality, biology.season)
    return replace(stock, catch_numbers=fitted)


def tonnes_as_assessed(stock: Stock, assessment: Assessment) -> Array:
    """By year. A fitted catch is NaN in a year that lacks the weight of a fished age."""
    if not catch_is_fitted(assessment):
        return as_array(assessment.summary["catch"])
    return biomass(with_catch_as_assessed(stock, assessment).catch_numbers, stock.biology.catch_weights)


def check_recent_catches(stock: Stock, assessment: Assessment, years: IntArray, notes: Notes) -> None:
    """The forecast's catches are on the scale of the fitted ones, which a quota on the reported ones must allow for."""
    if not catch_is_fitted(assessment):
        return
    recent = np.isin(stock.years, years)[:, None]
    reported = recent & (stock.catch_numbers > 0) & (assessment.population.f > 0)
    unreported = recent[:, 0] & ~reported.any(axis=1)
    if unreported.any():
        no_catch = Message(
            "There is no catch at age for {years:spans}, so the F that the forecast takes from there rests on the "
            "surveys and on the other years.",
            years=stock.years[unreported],
        )
        notes.warn(no_catch, "forecast.average_years", plain=assumed_catches(stock.years[unreported]))
    if not reported.any():
        return
    weights = stock.biology.catch_weights[reported]
    fitted = with_catch_as_assessed(stock, assessment).catch_numbers
    factor = (fitted[reported] @ weights) / (stock.catch_numbers[reported] @ weights)
    if abs(factor - 1) > _NOTABLE_MISFIT:
        misfit = Message(
            "In {years:spans} the model's catch is {factor:.2f} times the reported one. The forecast and the advice "
            "are in terms of the model's catch.",
            years=stock.years[reported.any(axis=1)],
            factor=factor,
        )
        plain = Message(
            "The assessment implies catches {factor:.2f} times those reported, and the advised catch is on that scale.",
            factor=factor,
        )
        notes.warn(misfit, effect=float(factor) - 1, plain=plain)
