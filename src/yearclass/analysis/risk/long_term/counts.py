"""The replicates of the long-term simulation, as counts that add up over blocks and jobs.

<run>_below_<point>       by group and target F, the kept years in which SSB is below `blim` or `bpa`
ssb, yield                by target F, a histogram of the kept years of the run `no_rule`
group_ssb, group_yield    the same by group, in wider bins
<run>_fbar                by target F, a histogram of the realised F in the kept years
models                    the resamples that chose each stock-recruit curve
unlimited                 those whose curve sets no limit to recruitment

The replicates are dealt into groups in turn. How the groups differ shows the simulation's own error.
"""

from collections.abc import Iterator

import numpy as np

from yearclass.analysis.risk.long_term.experiment import Experiment
from yearclass.models.arrays import Array
from yearclass.models.long_term import Futures
from yearclass.models.long_term_grid import run_targets
from yearclass.models.noise import Draws, advice_errors, draw_curves
from yearclass.models.tally import Blocks, Tally, merged

RUNS = ("no_rule", "rule", "no_error")
THRESHOLDS = ("blim", "bpa")
GROUPS = 20
_BLOCK, _STREAM = 200, 1


def count_years(experiment: Experiment, blocks: Blocks) -> Tally:
    return merged(_count_block(experiment, draws, futures) for draws, futures in draw_blocks(experiment, blocks))


def draw_blocks(experiment: Experiment, blocks: Blocks, *, rough: bool = False) -> Iterator[tuple[Draws, Futures]]:
    """Each block's stock-recruit curves, and all its random elements. A `rough` fit of the curves is quicker."""
    recruits, settings = experiment.recruits, experiment.settings
    for replicates, random in blocks.each(_BLOCK, _STREAM):
        draws = draw_curves(
            recruits.ssb, recruits.recruits, len(replicates), random, settings.curves, rough=rough, years=recruits.years
        )
        shape = (settings.years, len(replicates))
        recruit_factors = draws.factors(random.standard_normal(shape))
        errors = advice_errors(random.standard_normal(shape), settings.advice_cv, settings.advice_autocorrelation)
        biology_year, selectivity_year = random.integers(len(experiment.conditions.selectivity), size=(2, *shape))
        yield draws, Futures(draws.curves, recruit_factors, errors, biology_year, selectivity_year)


def _count_block(experiment: Experiment, draws: Draws, futures: Futures) -> Tally:
    """The three runs meet the same random numbers."""
    conditions, grid, kept_years = experiment.conditions, experiment.grid, experiment.kept_years
    no_rule = run_targets(conditions, futures, grid, kept_years, yield_basis=experiment.yield_basis)
    rule = run_targets(conditions, futures, grid, kept_years, trigger=experiment.points["msy_btrigger"])
    no_error = run_targets(conditions, futures.without_error(), grid, kept_years)
    assert no_rule.yields is not None
    return {
        "models": np.bincount(draws.model, minlength=len(experiment.settings.curves)),
        "unlimited": draws.unlimited.sum(keepdims=True),
        **_histograms(experiment, "ssb", no_rule.ssb),
        **_histograms(experiment, "yield", no_rule.yields),
        "no_rule_fbar": experiment.f_scale.histogram(_pooled(no_rule.fbar)),
        "rule_fbar": experiment.f_scale.histogram(_pooled(rule.fbar)),
        **_count_below(experiment, "no_rule", no_rule.ssb),
        **_count_below(experiment, "rule", rule.ssb),
        **_count_below(experiment, "no_error", no_error.ssb),
    }


def _histograms(experiment: Experiment, quantity: str, values: Array) -> Tally:
    by_group = [experiment.coarse_scale.histogram(_pooled(group)) for group in _groups(values)]
    return {quantity: experiment.scale.histogram(_pooled(values)), f"group_{quantity}": np.array(by_group)}


def _count_below(experiment: Experiment, run: str, ssb: Array) -> Tally:
    tally = {}
    for point in THRESHOLDS:
        years_below = (ssb < experiment.points[point]).sum(axis=1)
        tally[f"{run}_below_{point}"] = np.array([group.sum(axis=-1) for group in _groups(years_below)])
    return tally


def _groups(by_replicate: Array) -> list[Array]:
    return [by_replicate[..., group::GROUPS] for group in range(GROUPS)]


def _pooled(values: Array) -> Array:
    """All the years of all the replicates, by target F."""
    return values.reshape(len(values), -1)
