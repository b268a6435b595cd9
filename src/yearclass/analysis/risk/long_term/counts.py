"""The replicates of the long-term simulation, as counts that add up over blocks and jobs.

<run>_below_<point>   by target F, the kept years in which SSB is below `blim` or `bpa`
ssb, yield            by target F, a histogram of the kept years of the run `no_rule`
models                the resamples that chose each stock-recruit curve
unlimited             those whose curve sets no limit to recruitment
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from yearclass.analysis.risk.long_term.experiment import Experiment
from yearclass.models.arrays import Array
from yearclass.models.long_term import Futures, simulate, yield_of
from yearclass.models.noise import Draws, advice_errors, draw_curves
from yearclass.models.projection import Step
from yearclass.models.tally import Blocks, Tally, merged

RUNS = ("no_rule", "rule", "no_error")
THRESHOLDS = ("blim", "bpa")
_BLOCK, _STREAM = 200, 1


def count_years(experiment: Experiment, blocks: Blocks) -> Tally:
    return merged(
        _count_block(experiment, len(replicates), random) for replicates, random in blocks.each(_BLOCK, _STREAM)
    )


def _count_block(experiment: Experiment, replicates: int, random: np.random.Generator) -> Tally:
    """The three runs meet the same random numbers."""
    recruits, models = experiment.recruits, experiment.settings.curves
    draws = draw_curves(recruits.ssb, recruits.recruits, replicates, random, models)
    futures = _draw_futures(experiment, draws, random)
    without_error = replace(futures, advice_errors=np.ones_like(futures.advice_errors))
    return {
        "models": np.bincount(draws.model, minlength=len(models)),
        "unlimited": draws.unlimited.sum(keepdims=True),
        **_count_yield_and_risk(experiment, "no_rule", futures),
        **_count_risk(experiment, "rule", futures, trigger=experiment.points["msy_btrigger"]),
        **_count_risk(experiment, "no_error", without_error),
    }


def _draw_futures(experiment: Experiment, draws: Draws, random: np.random.Generator) -> Futures:
    settings = experiment.settings
    shape = (settings.years, len(draws.model))
    recruit_factors = draws.factors(random.standard_normal(shape))
    errors = advice_errors(random.standard_normal(shape), settings.advice_cv, settings.advice_autocorrelation)
    biology_year, selectivity_year = random.integers(len(experiment.conditions.selectivity), size=(2, *shape))
    return Futures(draws.curves, recruit_factors, errors, biology_year, selectivity_year)


def _count_yield_and_risk(experiment: Experiment, run: str, futures: Futures) -> Tally:
    yearly_ssb, yearly_yield = [], []
    for step in _kept_years(experiment, futures):
        yearly_ssb.append(step.ssb)
        yearly_yield.append(yield_of(step, experiment.yield_basis))
    ssb = np.concatenate(yearly_ssb, axis=-1)
    tally = _count_below(experiment, run, ssb)
    tally["ssb"] = experiment.scale.histogram(ssb)
    tally["yield"] = experiment.scale.histogram(np.concatenate(yearly_yield, axis=-1))
    return tally


def _count_risk(experiment: Experiment, run: str, futures: Futures, trigger: float = 0.0) -> Tally:
    yearly_ssb = [step.ssb for step in _kept_years(experiment, futures, trigger)]
    return _count_below(experiment, run, np.concatenate(yearly_ssb, axis=-1))


def _kept_years(experiment: Experiment, futures: Futures, trigger: float = 0.0) -> Iterator[Step]:
    steps = simulate(experiment.conditions, futures, experiment.grid, trigger)
    return islice(steps, experiment.settings.years - experiment.kept_years, None)


def _count_below(experiment: Experiment, run: str, ssb: Array) -> Tally:
    return {f"{run}_below_{point}": (ssb < experiment.points[point]).sum(axis=-1) for point in THRESHOLDS}
