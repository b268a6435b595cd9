"""The sampling error of the catch at age, which the bootstrap carries into N and F."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, sentences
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


def note_catch_error(stock: Stock, settings: Bootstrap, notes: Notes) -> None:
    basis = Message(
        "The 90% intervals come from {count:whole} refits (seed {seed}) to indices with resampled residuals, and to "
        "catches with a sampling CV of {cv:commas}. They take M and the method's assumptions as exact, and the catches "
        "as unbiased.",
        count=settings.replicates,
        seed=settings.seed,
        cv=np.atleast_1d(np.array(settings.catch_cv, dtype=float)),
    )
    filled = None
    if stock.filled_catches:
        filled = Message("A catch that fills a gap has a CV of at least {cv:g}.", cv=_FILLED_CV)
    notes.assume(sentences(basis, filled), KEY)
