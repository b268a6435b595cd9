"""How the recruitment of the simulations joins that of recent years."""

from collections.abc import Sequence

import numpy as np

from yearclass.analysis.caveats import recruitment_jump
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, sentences
from yearclass.models.stock_recruit import Model
from yearclass.notes import Notes
from yearclass.settings.risk import LongTerm, Risk
from yearclass.settings.schema import StockSettings

RECENT_YEARS = 10
_FAR = 2.0  # times, either way


def pair_to_start_from(recruits: Recruits, settings: Risk) -> tuple[float, float] | None:
    """The SSB and recruits whose residual the noise goes on from, if it is not to start at random."""
    return recruits.last_pair if settings.first_residual == "last_observed" else None


def jump_in_recruitment(recruits: Recruits, models: Sequence[Model]) -> float | None:
    """The best of the curves at today's SSB, over recent recruitment. None unless the two are far apart."""
    recent = recruits.past_recruits[-RECENT_YEARS:]
    if not (recruits.fits and (recent > 0).all() and recruits.past_ssb[-1] > 0):
        return None
    curve = min((recruits.fits[model] for model in models), key=lambda fit: fit.sum_of_squares).curve
    factor = float(curve.recruits(recruits.past_ssb[-1]) / np.exp(np.log(recent).mean()))
    return None if 1 / _FAR <= factor <= _FAR else factor


def warn_of_jump(stock: Stock, recruits: Recruits, settings: StockSettings, notes: Notes) -> None:
    """If the curve that the simulations most often draw is, at today's SSB, far from recent recruitment."""
    factor = jump_in_recruitment(recruits, (settings.long_term or LongTerm()).curves)
    if factor is None:
        return
    jump = Message(
        "At the SSB of {year}, the stock-recruit curves of {fitted:spans} give {factor:rounded} times the mean "
        "recruitment of {recent:spans}. The medium-term risks, the simulated reference points and the trial of "
        "collapse all follow those curves.",
        year=stock.years[-1],
        fitted=recruits.years,
        factor=factor,
        recent=stock.years[-RECENT_YEARS:],
    )
    remedy = Message("If recruitment has changed for good, fit them to the years since.")
    sets_the_advice = settings.long_term is not None and not isinstance(settings.reference_points.fmsy, float)
    notes.warn(
        sentences(jump, remedy),
        "stock_recruit.years",
        severity="high" if sets_the_advice else "medium",
        plain=recruitment_jump(factor, stock.years[-RECENT_YEARS:]),
    )
