"""The sampling error of the catch at age, which the bootstrap carries into N and F."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.seasons import Round, fit_by_season
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Fishery, cohort_analysis
from yearclass.models.tuning.bootstrap import SampledCatch
from yearclass.notes import Notes
from yearclass.settings.assessment import Bootstrap
from yearclass.wording import named

KEY = "bootstrap.catch_cv"
_FILLED_CV = 0.3  # the least that an estimate which fills a gap is given


def sampled_catch(stock: Stock, settings: Bootstrap) -> SampledCatch | None:
    """None if the catches are taken as exact."""
    given = settings.catch_cv
    if given is None:
        return None
    if isinstance(given, list) and len(given) != len(stock.ages):
        raise SettingError(
            KEY, f"has {len(given)} values, but the assessment has {named('age', stock.ages)}. Give one an age."
        )
    cv = np.full(stock.catch_numbers.shape, given)
    for year, age in stock.filled_catches:
        if year in stock.years:
            cell = (year - stock.years[0], stock.position(age))
            cv[cell] = max(cv[cell], _FILLED_CV)
    return SampledCatch(stock.catch_numbers, cv)


def to_exact_equation(case: Case, tuned: Tuned) -> dict[str, Array]:
    """Factors by quantity and year that undo Pope's approximation, if the method uses it unasked. Otherwise none.

    Its error is as large as that of well-sampled catches, so the limits of the converged years would miss without them.
    """
    if tuned.fishery.equation == case.fishery.equation:
        return {}
    f = tuned.fit.population.f
    terminal_f = np.where(f > 0, f, f[f > 0].mean())

    def exactly(fishery: Fishery) -> Round[None]:
        return Round(None, fishery, cohort_analysis(fishery, terminal_f))

    exact = case.stock.summarise(fit_by_season(case.stock, case.fishery, exactly, Notes()).population)
    approximate = case.stock.summarise(cohort_analysis(tuned.fishery, terminal_f))
    factors = {quantity: ratio(exact[quantity], approximate[quantity], 1.0) for quantity in exact}
    for by_year in factors.values():
        by_year[-1] = 1.0  # the last year rests on the indices
    return factors


def note_catch_error(stock: Stock, settings: Bootstrap, factors: dict[str, Array], notes: Notes) -> None:
    basis = Message(
        "The intervals come from {count:whole} refits (seed {seed}) to indices with resampled residuals, and to "
        "catches with a sampling CV of {cv:commas}. They take M and the method's assumptions as exact, and the catches "
        "as unbiased.",
        count=settings.replicates,
        seed=settings.seed,
        cv=np.atleast_1d(np.array(settings.catch_cv, dtype=float)),
    )
    filled = None
    if stock.filled_catches:
        filled = Message("A catch that fills a gap has a CV of at least {cv:g}.", cv=_FILLED_CV)
    moved = None
    if factors:
        moved = Message(
            "The limits of earlier years are corrected for Pope's approximation, by up to {change:.1f}% in SSB.",
            change=100 * np.abs(factors["ssb"] - 1).max(),
        )
    notes.assume(sentences(basis, filled, moved), KEY)
