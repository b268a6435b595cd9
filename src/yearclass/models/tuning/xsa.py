"""Extended survivors analysis (XSA), iterated to its fixed point.

The unknowns are each cohort's survivors: its numbers at the end of its last cell. docs/methods/xsa.md gives
the steps and the differences from FLXSA.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.models.arrays import Array, Groups, IntArray, Mask, ratio
from yearclass.models.catch_equation import carried_to_end
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import Season
from yearclass.models.tuning.batches import Batch, carried_forward, in_groups
from yearclass.models.tuning.calibration import Catchability, Estimate
from yearclass.models.tuning.fit import COLLAPSED_F, Calibration, Fit, Refits, Support, conclude, single_fit
from yearclass.models.tuning.fixed_point import Limits, Settled, settle
from yearclass.models.tuning.indices import Index, Observations, Survival
from yearclass.models.tuning.xsa_iteration import Catches, Control, Estimates, Iteration, Update

__all__ = ["Control", "Estimates", "XsaFit", "taper_weights", "xsa", "xsa_batch"]
# Scripts written for the first release may import these from here.
__all__ += ["COLLAPSED_F", "Estimate", "Groups", "IntArray", "Population", "Season", "Settled", "Survival"]
__all__ += ["carried_to_end", "settle"]


@dataclass(frozen=True, kw_only=True)
class XsaFit(Fit):
    """`from_indices` follows the observations."""

    catchability: Catchability
    from_indices: Estimates
    shrinkage: dict[str, Estimates]


def taper_weights(n_years: int, span: int, power: float) -> Array:
    """Time weights (1 - (d/span)^power)^power for years d before the last; 0 from `span` years back."""
    back = np.arange(n_years)[::-1] / span
    return np.where(back < 1, (1 - np.minimum(back, 1) ** power) ** power, 0.0)


def xsa(fishery: Fishery, indices: Sequence[Index], control: Control) -> XsaFit:
    """Tune a cohort analysis, always in Pope's form, to indices at the true ages.

    The plus group takes no part in the tuning. Its F is that of the oldest true age (of the age below,
    where that is zero) and its numbers follow from its own catch and M.
    """
    model, catches = Iteration(fishery, indices, control), Catches(fishery, control)
    seen = model.observations
    start = model.start(catches, seen.log_index[None])
    collapsing = np.zeros(start.shape, dtype=bool)
    settled = model.settle(start, catches, seen.log_index[None], collapsing, control.limits)
    solution = settled.values[0]
    with np.errstate(all="ignore"):
        last = model.update(solution, catches, seen.log_index, collapsing[0])
        line, residuals = last.estimate, last.residuals
        from_indices = Estimates(model.observed_cohort, solution[model.observed_cohort] + residuals, last.weight)
        log_fitted = seen.log_index - residuals / seen.spread(line.slope)
        fitted = np.exp(log_fitted)

    def refit(new_residuals: Array, random: np.random.Generator, limits: Limits, catch: Array | None = None) -> Refits:
        log_index = log_fitted + new_residuals / seen.spread(line.slope)
        copies = (len(new_residuals), 1)
        new_catches = catches if catch is None else Catches(replace(fishery, catch=catch), control)
        again = model.settle(np.tile(solution, copies), new_catches, log_index, np.tile(collapsing, copies), limits)
        return conclude(again, new_catches.population)

    forms = ["power" if power else "constant" for power in model.catchability.power]
    errors = np.sqrt(line.mean_square)
    cohorts_seen = len(np.unique(model.observed_cohort))
    common = replace(
        single_fit(settled, catches.population, last.unsized, catches.last_f),
        support=_support(fishery, seen, from_indices, last),
        calibration=Calibration(seen, fitted, residuals, forms, line.intercept, line.slope, errors, cohorts_seen),
        refit=refit,
        collapsing=collapsing[0],
    )
    return XsaFit(**vars(common), catchability=model.catchability, from_indices=from_indices, shrinkage=last.shrinkage)


def xsa_batch(fishery: Fishery, indices: Sequence[Index], control: Control, batch: Batch) -> Refits:
    """What `xsa` gives on each replicate's catches and indices. The latter must have the gaps of `indices`."""
    batch.require_gaps_of(indices)
    model = Iteration(fishery, indices, control)

    def fit(group: Batch) -> Refits:
        catches = Catches(replace(fishery, catch=group.catch), control)
        log_index = model.observations.logs_of(group.indices)
        with np.errstate(all="ignore"):
            start = np.full((len(group), fishery.cohorts.count), np.nan)
            if group.earlier is not None:
                start = carried_forward(catches.fishery, group.earlier)
            if (afresh := ~np.isfinite(start).all(axis=-1)).any():
                start[afresh] = model.start(catches, log_index)[afresh]
        collapsing = np.zeros(start.shape, dtype=bool)
        return conclude(model.settle(start, catches, log_index, collapsing, control.limits), catches.population)

    return in_groups(fit, batch, max(len(model.observed_cohort), fishery.true_m.size))


def _support(fishery: Fishery, seen: Observations, indexed: Estimates, last: Update) -> Support:
    """The internal error follows from the weights, and the external one from the scatter of the estimates."""
    alive = fishery.cohorts.of_cell[-1]

    def total(estimates: Estimates, values: Array | Mask) -> Array:
        return np.bincount(estimates.cohort, values, fishery.cohorts.count).astype(float)[alive]

    sources = [indexed, *last.shrinkage.values()]
    weights: dict[int | str, Array] = {
        int(fleet): total(indexed, indexed.weight * (seen.fleet == fleet)) for fleet in np.unique(seen.fleet)
    }
    weights |= {name: total(source, source.weight) for name, source in last.shrinkage.items()}
    weight = np.sum(list(weights.values()), axis=0)
    count = np.sum([total(source, source.weight > 0) for source in sources], axis=0)
    scatter = np.sum(
        [total(one, one.weight * (one.log_survivors - last.log_survivors[one.cohort]) ** 2) for one in sources], axis=0
    )
    shares = {source: ratio(own, weight, 0.0) for source, own in weights.items()}
    return Support(
        shares | {"mean_numbers": last.unsized[alive] * 1.0},
        np.sqrt(ratio(np.ones(()), weight)),
        np.sqrt(ratio(scatter, (count - 1) * weight)),
    )
