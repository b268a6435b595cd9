"""The trial of collapse for an assessed stock. Effort is a multiple of recent F, and runs start in the interim year."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.forecast.start import starting_numbers
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.collapse.fits import CurveFits, Pairs
from yearclass.analysis.risk.collapse.trial import Trial, given_spread
from yearclass.analysis.risk.starting_stocks import StartingStocks
from yearclass.inputs.stock import Stock
from yearclass.labels import CURVES
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array
from yearclass.models.collapse import System
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.noise import FittedNoise, Spread, fit_noise
from yearclass.models.stock_recruit import Curve, Model, segmented_at
from yearclass.notes import Notes
from yearclass.settings.risk import Collapse

_EFFORT_LEVELS = 15
_PAST_CRITICAL = 1.5  # times
_MODELS: tuple[Model, ...] = ("ricker", "bevholt", "segreg", "depensatory")


def set_up_trial(
    stock: Stock,
    assessment: Assessment,
    bootstrap: Bootstrap,
    curves: PerRecruit,
    recruits: Recruits,
    last_pair: tuple[float, float] | None,
    settings: Collapse | None,
    notes: Notes,
) -> Trial | str:
    """Or the reason that there can be none. Autocorrelated noise goes on from the residual of any `last_pair`."""
    if settings is None:
        return "it is turned off"
    if not recruits.fits:
        return "there are too few stock-recruit pairs"
    median_curve, curve_used = _median_curve(recruits)
    noise = fit_noise(median_curve, recruits.ssb, recruits.recruits, recruits.years)
    by_likelihood = settings.curve_fit == "likelihood"
    given = given_spread(settings.spread, "collapse.spread", to_fit_under=by_likelihood)
    fits = _both_fits(recruits, noise, given, notes) if by_likelihood else None
    if fits and fits.used == "likelihood":
        noise = fits.by_method[fits.used]
        curve_used = Message(
            "The trial of collapse uses the {curve} curve, fitted by likelihood under its noise.",
            curve=CURVES[noise.mean_curve.model],
        )
    start = (starting_numbers(stock, assessment.population, assessment.later_numbers), recruits.past_ssb)
    system = System(curves.biology, curves.recent_f, noise.mean_curve, stock.plus_group, recruits.lag, start=start)
    if not system.unfished_ssb > 0:
        return "by its stock-recruit curve, even an unfished stock dies out"

    spread = given or noise.spread
    notes.assume(sentences(curve_used, _spread_used(spread, given=settings.spread is not None)), "collapse")
    efforts = _efforts(system, curves.recent_fbar) if settings.efforts == "auto" else settings.efforts
    starts = _drawn_starts(stock, bootstrap)
    last_residual = replace(noise, spread=spread).standard_residual(*last_pair) if last_pair else None
    return Trial(
        system, spread, np.unique(efforts), settings, "collapse.", noise.autocorrelation, starts, last_residual, fits
    )


def _both_fits(recruits: Recruits, least_squares: FittedNoise, spread: Spread | None, notes: Notes) -> CurveFits:
    """The likelihood chooses among the curves afresh, unless the settings name one."""
    pairs = Pairs(recruits.ssb, recruits.recruits, recruits.years)
    by_method = {"least_squares": replace(least_squares, spread=spread or least_squares.spread)}
    named = recruits.settings.model
    if likeliest := pairs.likeliest(_MODELS if named == "auto" else [named], spread):
        return CurveFits(pairs, by_method | {"likelihood": likeliest}, "likelihood")
    notes.warn(
        Message(
            "By likelihood, the stock-recruit pairs determine none of the curves tried. So the trial of collapse keeps "
            "the curve that least squares gives."
        ),
        "collapse.curve_fit",
        severity="low",
    )
    return CurveFits(pairs, by_method, "least_squares")


def _drawn_starts(stock: Stock, bootstrap: Bootstrap) -> Array | None:
    """Only draws from a model's errors are used. After a bootstrap, every run starts from the assessment itself."""
    if bootstrap.facts.source == "refits" or bootstrap.at_age.empty:
        return None
    return StartingStocks.of(stock, bootstrap).numbers


def _median_curve(recruits: Recruits) -> tuple[Curve, Message]:
    best = recruits.best
    if best and not best.degeneracy:
        return best.curve, Message("The trial of collapse uses the {curve} curve.", curve=CURVES[best.curve.model])
    curve = segmented_at(recruits.ssb.min(), recruits.ssb, recruits.recruits)
    return curve, Message("The trial of collapse uses a segmented curve that breaks at the lowest SSB.")


def _spread_used(spread: Spread, *, given: bool) -> Message:
    a, b = round(spread.a, 4), round(spread.b, 2)
    source = Message("as given") if given else Message("by maximum likelihood")
    if b:
        return Message(
            "The standard deviation of log recruitment is {a:rounded} + {b:whole} t / SSB, {source}.",
            a=a,
            b=b,
            source=source,
        )
    return Message("The standard deviation of log recruitment is {a:rounded} at any SSB, {source}.", a=a, source=source)


def _efforts(system: System, recent_fbar: float) -> tuple[float, ...]:
    """Today's, and even steps to beyond the critical effort, each to two significant figures."""
    critical = system.critical_effort() or np.inf
    highest = min(_PAST_CRITICAL * critical, MAX_FBAR / recent_fbar)
    steps = [float(f"{highest * level / _EFFORT_LEVELS:.2g}") for level in range(1, _EFFORT_LEVELS + 1)]
    return (1.0, *steps)
