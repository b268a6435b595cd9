"""The stock's long simulations: yield and risk at each F, and collapse under constant effort."""

from dataclasses import asdict
from typing import Any

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk import long_term as stochastic_points
from yearclass.analysis.risk.collapse import Trial, count_collapses, write_collapse
from yearclass.analysis.risk.long_term import Experiment
from yearclass.analysis.risk.reference_points import biomass_points, terminal_errors
from yearclass.labels import CURVES
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.models.cohort import Population
from yearclass.models.collapse import System
from yearclass.models.dynamics import MAX_FBAR, next_numbers
from yearclass.models.noise import Spread, fit_spread, lag_one_correlation
from yearclass.models.stock_recruit import Curve, segmented_at
from yearclass.models.tally import Blocks, Tally
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints
from yearclass.settings.outlook import Equilibrium, StockRecruit
from yearclass.settings.risk import Collapse, LongTerm, Risk
from yearclass.wording import rounded, whole

_EFFORT_LEVELS = 15
_PAST_CRITICAL = 1.5  # times


def tally(results: StockResults, part: int, parts: int, *, risk: Risk, **settings: Any) -> Tally:
    blocks = Blocks(risk.replicates, risk.seed, part, parts)
    experiment, trial = _set_up(results, Notes(), **settings)
    return (stochastic_points.count(experiment, blocks) if isinstance(experiment, Experiment) else {}) | (
        count_collapses(trial, blocks) if isinstance(trial, Trial) else {}
    )


def run(results: StockResults, notes: Notes, *, tally: Tally, risk: Risk, **settings: Any) -> str:
    experiment, trial = _set_up(results, notes, **settings)
    facts = stochastic_points.write(results, experiment, risk.replicates, tally, notes)
    write_collapse(
        results, "simulation/", trial if isinstance(trial, Trial) else None, Blocks(risk.replicates, risk.seed), tally
    )
    collapse: dict[str, Any] = {"reason": trial}
    if isinstance(trial, Trial):
        curve = {
            name: value for name, value in vars(trial.system.curve).items() if name == "model" or np.isfinite(value)
        }
        collapse = {
            "reason": None,
            "curve": curve,
            "spread": asdict(trial.spread),
            "autocorrelation": trial.autocorrelation,
        }
    results.write_json("simulation/simulation.json", {"long_term": facts, "collapse": collapse})
    points = results.points("simulation/reference_points.csv")
    return (
        facts["reason"]
        or f"Fmsy {rounded(points.get('fmsy'))}, Fp05 {rounded(points.get('fp05'))}, Flim {rounded(points.get('flim'))}"
    )


def _set_up(
    results: StockResults,
    notes: Notes,
    *,
    stock_recruit: StockRecruit,
    equilibrium: Equilibrium,
    reference_points: ReferencePoints,
    long_term: LongTerm | None,
    collapse: Collapse | None,
) -> tuple[Experiment | str, Trial | str]:
    stock = read_stock(results)
    population = read_population(results, "tuning")
    curves = PerRecruit(stock, population.f, equilibrium, Notes())
    recruits = Recruits(stock, population, stock_recruit)
    points = biomass_points(curves, recruits, terminal_errors(results), reference_points)
    experiment = stochastic_points.set_up(stock, population.f, curves, recruits, points, long_term, notes)
    return experiment, _trial(population, curves, recruits, collapse, notes)


def _trial(
    population: Population, curves: PerRecruit, recruits: Recruits, settings: Collapse | None, notes: Notes
) -> Trial | str:
    """Effort is a multiplier of recent F, and the runs start from the assessment's survivors."""
    if settings is None:
        return "it is turned off"
    if not recruits.fits:
        return "there are too few stock-recruit pairs"
    best, stock = recruits.best, curves.stock
    median = (
        best.curve
        if best and not best.degeneracy
        else segmented_at(recruits.ssb.min(), recruits.ssb, recruits.recruits)
    )
    residuals = np.log(recruits.recruits / median.recruits(recruits.ssb))
    spread, to_mean = fit_spread(recruits.ssb, residuals)
    standardised = (residuals - np.log(to_mean)) / spread.at(recruits.ssb) + spread.at(recruits.ssb) / 2
    left = next_numbers(
        population.numbers[-1], population.f[-1] + stock.biology.natural_mortality[-1], 0, plus_group=stock.plus_group
    )
    curve = Curve(median.model, median.a * to_mean, median.b, median.c)
    system = System(
        curves.biology, curves.recent_f, curve, stock.plus_group, recruits.lag, start=(left, recruits.past_ssb)
    )
    if not system.unfished_ssb > 0:
        return "by its stock-recruit curve, even an unfished stock dies out"
    if settings.spread:
        spread = Spread(settings.spread.a, settings.spread.b)
    shape = (
        f"the {CURVES[curve.model]} curve"
        if best and not best.degeneracy
        else "a segmented curve that breaks at the lowest SSB"
    )
    deviation = rounded(round(spread.a, 4))
    deviation += f" + {whole(round(spread.b, 2))} t / SSB" if round(spread.b, 2) else " at any SSB"
    notes.assume(
        f"The trial of collapse uses {shape}. The standard deviation of log recruitment is {deviation}, "
        f"{'as given' if settings.spread else 'by maximum likelihood'}.",
        "collapse",
    )
    efforts = settings.efforts
    if efforts == "auto":
        top = min(_PAST_CRITICAL * (system.critical_effort() or np.inf), MAX_FBAR / curves.recent_fbar)
        efforts = (1.0, *(float(f"{top * level / _EFFORT_LEVELS:.2g}") for level in range(1, _EFFORT_LEVELS + 1)))
    return Trial(
        system,
        spread,
        np.unique(efforts),
        settings,
        "collapse.",
        float(lag_one_correlation(standardised).clip(-0.99, 0.99)),
    )
