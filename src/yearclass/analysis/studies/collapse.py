"""A collapse study: a stock that its settings describe, fished at constant effort under random variation."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.risk.collapse.counts import count_collapses
from yearclass.analysis.risk.collapse.fits import CurveFits, Pairs
from yearclass.analysis.risk.collapse.tables import tabulate_collapses
from yearclass.analysis.risk.collapse.trial import Trial, curve_of, given_spread
from yearclass.analysis.studies.results import CollapseExperiments
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.collapse import System
from yearclass.models.dynamics import Biology
from yearclass.models.noise import Spread, fit_noise
from yearclass.models.stock_recruit import Curve, degeneracy, fit_curve
from yearclass.models.tally import Blocks, Tally
from yearclass.settings.studies import CollapseStudy, StudyPairs, StudyStock
from yearclass.wording import counted, whole


def count_replicates(study: CollapseStudy, part: int, parts: int) -> Tally:
    """One of `parts` shares of them, numbered from 0."""
    return count_collapses(_trial(study), Blocks(study.replicates, study.seed, part, parts))


def study_collapse(study: CollapseStudy, tally: Tally) -> CollapseExperiments:
    """`tally` is the sum of every share of `count_replicates`."""
    cases = counted(len(study.cases), "case")
    efforts = counted(len(set(study.efforts)), "effort")
    trial = _trial(study)
    return CollapseExperiments(
        collapse=tabulate_collapses(trial, Blocks(study.replicates, study.seed), tally),
        curve_fits=trial.fit_tables(),
        finding=f"{cases} at {efforts}, {whole(study.replicates)} replicates each",
    )


def _trial(study: CollapseStudy) -> Trial:
    stock, efforts = study.stock, np.unique(study.efforts)
    spread = given_spread(stock.spread, "stock.spread", to_fit_under=stock.pairs is not None)
    if stock.pairs:
        fits = _both_fits(stock.pairs, spread, study.curve_fit)
        fit = fits.by_method[fits.used]
        system = _system(study, fit.mean_curve)
        return Trial(system, fit.spread, efforts, study, autocorrelation=fit.autocorrelation, fits=fits)
    if study.curve_fit == "likelihood":
        raise SettingError("curve_fit", "has nothing to fit. Give stock.pairs in place of stock.curve, or remove it.")
    assert stock.curve is not None
    assert spread is not None
    return Trial(_system(study, curve_of(stock.curve)), spread, efforts, study)


def _both_fits(given: StudyPairs, spread: Spread | None, used: str) -> CurveFits:
    """The fit that is not used is left out if the pairs do not determine it."""
    pairs = Pairs(np.array(given.ssb), np.array(given.recruits))
    least_squares = fit_noise(fit_curve(given.model, pairs.ssb, pairs.recruits), pairs.ssb, pairs.recruits)
    fits = {
        "least_squares": replace(least_squares, spread=spread or least_squares.spread),
        "likelihood": pairs.fit_by_likelihood(given.model, spread),
    }
    if reason := degeneracy(fits[used].mean_curve, pairs.ssb):
        raise SettingError(
            "stock.pairs",
            f"do not determine a {given.model} curve: {reason}. Try another model, or give stock.curve and "
            "stock.spread instead.",
        )
    sound_fits = {method: fit for method, fit in fits.items() if not degeneracy(fit.mean_curve, pairs.ssb)}
    return CurveFits(pairs, sound_fits, used)


def _system(study: CollapseStudy, curve: Curve) -> System:
    stock = study.stock
    system = System(
        biology=_biology(stock),
        catchability=_by_age(stock, stock.catchability),
        curve=curve,
        plus_group=stock.plus_group,
        lag=stock.first_age,
        lead_in=(0.0,) * study.unfished_years + (0.5,) * study.half_effort_years,
    )
    if stock.pairs and not system.unfished_ssb > 0:
        raise SettingError(
            "stock.pairs", "give too few recruits for even an unfished stock to last. Check their units, and fecundity."
        )
    if not system.unfished_ssb > 0:
        raise SettingError("stock.curve", "gives too few recruits for even an unfished stock to last. Raise its a.")
    return system


def _biology(stock: StudyStock) -> Biology:
    """The fish spawn on 1 January and are fished all year, and all the catch is landed."""
    weights = _by_age(stock, stock.weights)
    catch_weights = _by_age(stock, stock.catch_weights or stock.weights)
    return Biology(
        natural_mortality=_by_age(stock, stock.m),
        maturity=_by_age(stock, stock.fecundity) / weights,
        stock_weights=weights,
        catch_weights=catch_weights,
        landed_share=_by_age(stock, 1),
        landings_weights=catch_weights,
        discards_weights=catch_weights,
        f_before_spawning=_by_age(stock, 0),
        m_before_spawning=_by_age(stock, 0),
        season_start=_by_age(stock, 0),
        season_end=_by_age(stock, 1),
    )


def _by_age(stock: StudyStock, values: float | list[float]) -> Array:
    return np.broadcast_to(np.array(values, dtype=float), len(stock.weights))
