"""True stocks for a closed loop from a method that works back from the catches: one bootstrap refit a replicate."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.bootstrap import TOO_MANY_FAILURES
from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.methods.registry import can_refit, tune
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.caveats import KIND_TEST
from yearclass.analysis.risk.closed_loop.truth.refitted_surveys import RefittedSurveys
from yearclass.analysis.risk.starting_stocks import bootstrap_stocks
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.closed_loop.true_stocks import TrueStocks, TrueSurvey
from yearclass.models.cohort import Population
from yearclass.models.dynamics import spawning_biomass
from yearclass.models.tuning.bootstrap import REFIT_LIMITS, SampledCatch, draw_residuals
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes

_TRIAL_REFITS = 50  # tell whether most refits converge, where the bootstrap is turned off


def true_stocks(
    case: Case, assessment: Assessment, bootstrap: Bootstrap, notes: Notes, catch: SampledCatch | None = None
) -> Callable[[int, np.random.Generator], TrueStocks]:
    """A function that draws a number of true stocks. As in the bootstrap, each has its own draw of any `catch`."""
    tuned = tune(case, Notes()) if can_refit(case) else None
    if tuned is None or not tuned.labels or tuned.fit.refit is None or case.tuning.method == "effort":
        return _without_surveys(case.stock, assessment, bootstrap, notes)
    surveys = RefittedSurveys(case, tuned, notes)
    if not tuned.fit.converged or _failed_share(tuned.fit, bootstrap, catch) > TOO_MANY_FAILURES:
        _warn_of_one_stock(notes)
        return lambda count, random: _as_estimated(case.stock, tuned, surveys, count)
    notes.assume(
        Message(
            "Each true stock is a bootstrap refit that converged, with its own catchability and index error by fleet "
            "and age. The errors of the indices are independent between ages and years."
        )
    )

    def draw(count: int, random: np.random.Generator) -> TrueStocks:
        past, residuals = _converged_refits(tuned.fit, count, random, catch)
        return _stocks(case.stock, past, None, surveys.of(past, residuals))

    return draw


def _refit(fit: Fit, count: int, random: np.random.Generator, catch: SampledCatch | None) -> tuple[Population, Array]:
    """Those of `count` refits that converge, and the residuals that were drawn for them."""
    assert fit.calibration is not None
    assert fit.refit is not None
    residuals = draw_residuals(fit.calibration, count, random)
    limits = replace(REFIT_LIMITS, max_iterations=max(20 * len(fit.changes), 100))
    refits = fit.refit(residuals, random, limits, None if catch is None else catch.draw(count, random))
    kept = refits.converged
    return Population(refits.population.numbers[kept], refits.population.f[kept]), residuals[kept]


def _converged_refits(
    fit: Fit, count: int, random: np.random.Generator, catch: SampledCatch | None
) -> tuple[Population, Array]:
    """One that fails is drawn again."""
    numbers, f, residuals = [], [], []
    while count:
        population, drawn = _refit(fit, count, random, catch)
        numbers.append(population.numbers)
        f.append(population.f)
        residuals.append(drawn)
        count -= len(drawn)
    return Population(np.concatenate(numbers), np.concatenate(f)), np.concatenate(residuals)


def _failed_share(fit: Fit, bootstrap: Bootstrap, catch: SampledCatch | None) -> float:
    if bootstrap.facts.replicates:
        return bootstrap.facts.failed / bootstrap.facts.replicates
    _, residuals = _refit(fit, _TRIAL_REFITS, np.random.default_rng(0), catch)
    return 1 - len(residuals) / _TRIAL_REFITS


def _as_estimated(stock: Stock, tuned: Tuned, surveys: RefittedSurveys, count: int) -> TrueStocks:
    assert tuned.fit.calibration is not None
    past = _copies(tuned.fit.population, count)
    return _stocks(stock, past, None, surveys.of(past, np.tile(tuned.fit.calibration.residuals, (count, 1))))


def _without_surveys(
    stock: Stock, assessment: Assessment, bootstrap: Bootstrap, notes: Notes
) -> Callable[[int, np.random.Generator], TrueStocks]:
    """The bootstrap step keeps only the end of each stock, so the years before are as estimated."""
    estimate, later_numbers = assessment.population, assessment.later_numbers
    if bootstrap.at_age.empty:
        _warn_of_one_stock(notes)
        draws = None
    else:
        notes.assume(
            Message(
                "The true stocks are the bootstrap's in {year}, and are all as estimated before that.",
                year=stock.years[-1],
            )
        )
        draws = bootstrap_stocks(stock, bootstrap)

    def draw(count: int, random: np.random.Generator) -> TrueStocks:
        past = _copies(estimate, count)
        if draws is None:
            return _stocks(stock, past, None if later_numbers is None else np.tile(later_numbers[0], (count, 1)), ())
        chosen = random.integers(len(draws.f), size=count)
        past.numbers[:, -1], past.f[:, -1] = draws.numbers[chosen, 0], draws.f[chosen, 0]
        return _stocks(stock, past, draws.numbers[chosen, 1] if draws.f.shape[1] > 1 else None, ())

    return draw


def _warn_of_one_stock(notes: Notes) -> None:
    warning = Message(
        "Every true stock starts as the assessment's estimate, since there are no bootstrap refits or draws to take. "
        "The risk of the first years is therefore too low."
    )
    notes.warn(warning, plain=KIND_TEST)


def _copies(population: Population, count: int) -> Population:
    return Population(np.tile(population.numbers, (count, 1, 1)), np.tile(population.f, (count, 1, 1)))


def _stocks(stock: Stock, past: Population, later_numbers: Array | None, surveys: tuple[TrueSurvey, ...]) -> TrueStocks:
    return TrueStocks(
        past=past,
        past_ssb=np.array(spawning_biomass(past.numbers, past.f, stock.biology)),
        later_numbers=later_numbers,
        survival_sd=np.zeros(past.f[:, -1].shape),
        catch_error_root=None,
        surveys=surveys,
    )
