"""Extended survivors analysis (XSA), iterated to its fixed point.

The unknowns are each cohort's survivors: its numbers at the end of its last cell. docs/tuning.md gives
the steps and the differences from FLXSA.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.models.arrays import Array, Groups, IntArray, Mask, ratio
from yearclass.models.catch_equation import carried_to_end
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import Season
from yearclass.models.tuning.calibration import Catchability, Estimate
from yearclass.models.tuning.fit import COLLAPSED_F, Calibration, Fit, Refits, Support, conclude, single_fit
from yearclass.models.tuning.fixed_point import Limits, Settled, settle
from yearclass.models.tuning.indices import Index, Observations, Survival

_START_UP_ITERATIONS = 5  # with constant catchability, before any power model is fitted
_SHORTEST_SURVEY = 1e-5  # of a year; FLXSA's length for a survey that starts as it ends


@dataclass(frozen=True)
class Control:
    """XSA's options. Ages are positions, the youngest being 0.

    `power_ages` counts the youngest ages that take the power model, and population shrinkage if that
    is on. `time_weights` has one weight a year, or is None for equal weights. With `shrinkage_se` None,
    mean F is used only for cohorts that have no other estimate.
    """

    plateau: int
    shrinkage_ages: int
    shrinkage_years: int = 5
    shrinkage_se: float | None = 2.0
    power_ages: int = 0
    population_shrinkage: bool = False
    min_se: float = 0.3
    time_weights: Array | None = None
    limits: Limits = Limits()

    def weights(self, n_years: int) -> Array:
        return np.ones(n_years) if self.time_weights is None else self.time_weights


@dataclass(frozen=True)
class Estimates:
    """Estimates of log survivors from one source, each with its cohort and weight. Weight 0 means no estimate."""

    cohort: IntArray
    log_survivors: Array
    weight: Array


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
    model = _Model(fishery, indices, control)
    seen = model.observations
    start = np.log(np.maximum(1.0, fishery.catch[fishery.cohorts.last_cell]))[None]
    collapsing = np.zeros(start.shape, dtype=bool)
    for _ in range(_START_UP_ITERATIONS * bool(control.power_ages)):
        start = model.update(start, seen.log_index, collapsing, allow_power=False).log_survivors
    settled = model.settle(start, seen.log_index[None], collapsing, control.limits)
    solution = settled.values[0]
    with np.errstate(all="ignore"):
        last = model.update(solution, seen.log_index, collapsing[0])
        line = last.estimate
        residuals = last.from_indices.log_survivors - solution[model.observed_cohort]
        log_fitted = seen.log_index - residuals / seen.spread(line.slope)
        fitted = np.exp(log_fitted)

    def refit(new_residuals: Array, random: np.random.Generator, limits: Limits) -> Refits:
        log_index = log_fitted + new_residuals / seen.spread(line.slope)
        copies = (len(new_residuals), 1)
        again = model.settle(np.tile(solution, copies), log_index, np.tile(collapsing, copies), limits)
        return conclude(again, model.population)

    forms = ["power" if power else "constant" for power in model.catchability.power]
    errors = np.sqrt(line.mean_square)
    cohorts_seen = len(np.unique(model.observed_cohort))
    common = replace(
        single_fit(settled, model.population, last.unsized),
        support=_support(fishery, seen, last),
        calibration=Calibration(seen, fitted, residuals, forms, line.intercept, line.slope, errors, cohorts_seen),
        refit=refit,
        collapsing=collapsing[0],
    )
    return XsaFit(
        **vars(common), catchability=model.catchability, from_indices=last.from_indices, shrinkage=last.shrinkage
    )


@dataclass(frozen=True)
class _Update:
    log_survivors: Array
    f: Array
    estimate: Estimate
    from_indices: Estimates
    shrinkage: dict[str, Estimates]
    unsized: Mask


def _support(fishery: Fishery, seen: Observations, last: _Update) -> Support:
    """The internal error follows from the weights, and the external one from the scatter of the estimates."""
    alive = fishery.cohorts.of_cell[-1]

    def total(estimates: Estimates, values: Array | Mask) -> Array:
        return np.bincount(estimates.cohort, values, fishery.cohorts.count).astype(float)[alive]

    indexed = last.from_indices
    sources = [last.from_indices, *last.shrinkage.values()]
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


class _Model:
    """One XSA iteration over the true ages, with all that never changes worked out beforehand."""

    def __init__(self, fishery: Fishery, indices: Sequence[Index], control: Control) -> None:
        n_years, n_ages = fishery.true_catch.shape
        if fishery.to_extinction or any(index.age is None for index in indices):
            raise ValueError("XSA takes neither biomass indices nor catches summed to extinction")
        self.fishery = fishery
        self.control = control
        self.cohorts = fishery.cohorts
        self.time_weights = control.weights(n_years)
        in_plus_group = np.full(n_years, np.nan)
        indices = [index if index.age in range(n_ages) else replace(index, values=in_plus_group) for index in indices]
        self.observations = seen = Observations(indices, self.time_weights)
        self.catchability = Catchability(seen, control.plateau, control.power_ages)
        cells = (seen.year, seen.age)
        self.flat_cells, self.observed_cohort = seen.year * n_ages + seen.age, self.cohorts.of_cell[cells]
        self.by_cohort = Groups(self.observed_cohort, self.cohorts.count)
        instant = (seen.season.length == 0) & (np.asarray(seen.season.start) > 0)
        self.survival = Survival(
            fishery, cells, Season(seen.season.start, seen.season.end + instant * _SHORTEST_SURVEY)
        )
        self.observed_m_to_end = fishery.m_to_end[cells]
        # Pope's numbers are linear in the survivors: N = (survivors + later catches, less their M) x exp(M to come).
        carried = carried_to_end(fishery.true_catch, fishery.true_m, fishery.season_at(np.s_[:, :n_ages]))
        self.own_catch = carried * np.exp(fishery.true_m - fishery.m_to_end)
        self.later_catches = np.zeros((n_years, n_ages))
        self.later_catches[:-1, :-1] = self.cohorts.sum_to_end(self.own_catch)[1:, 1:]
        self.raised = np.exp(fishery.m_to_end)
        self.caught_last = fishery.catch[self.cohorts.last_cell] > 0

    def settle(self, start: Array, log_index: Array, collapsing: Mask, limits: Limits) -> Settled:
        """A cohort with no catch in its last cell has no F shrinkage, so its survivors can sink to zero.

        There is then no fixed point. The cohort is marked in `collapsing`, and shrunk from then on at its last age
        with a catch.
        """

        def update(log_survivors: Array, rows: IntArray) -> Array:
            found = self.update(log_survivors, log_index[rows], collapsing[rows])
            collapsing[rows] |= ~self.caught_last & (found.f[..., *self.fishery.terminal_cell] > COLLAPSED_F)
            return found.log_survivors

        return settle(update, start, limits)

    def true_ages(self, log_survivors: Array) -> Population:
        left = np.exp(log_survivors).take(self.cohorts.of_cell, axis=-1) + self.later_catches
        return Population((left + self.own_catch) * self.raised, np.log1p(self.own_catch / left))

    def population(self, log_survivors: Array) -> Population:
        true_ages = self.true_ages(log_survivors)
        oldest, below = true_ages.f[..., -1], true_ages.f[..., -2]
        return self.fishery.with_plus_group(true_ages, np.where(oldest > 0, oldest, below))

    def update(self, log_survivors: Array, log_index: Array, collapsing: Mask, *, allow_power: bool = True) -> _Update:
        population = self.true_ages(log_survivors)
        log_numbers = np.log(self._observed(population.numbers))
        on_1_january = log_index - self.survival.log_share(self._observed(population.f))
        estimate = self.catchability.estimate(on_1_january, log_numbers, allow_power=allow_power)
        z_to_end = log_numbers - log_survivors.take(self.observed_cohort, axis=-1)
        from_indices = Estimates(
            self.observed_cohort,
            estimate.log_numbers - z_to_end,
            self.observations.weight
            * np.exp(self.observed_m_to_end - z_to_end)
            / np.maximum(estimate.variance, self.control.min_se**2),
        )
        to_mean = self._population_shrinkage(population.numbers)
        weight = self.by_cohort.total(from_indices.weight) + to_mean.weight
        to_mean_f = self._f_shrinkage(population.f, needed=(weight == 0) | collapsing)
        total = (
            self.by_cohort.total(from_indices.weight * from_indices.log_survivors)
            + to_mean.weight * to_mean.log_survivors
            + to_mean_f.weight * to_mean_f.log_survivors
        )
        updated = ratio(total, weight + to_mean_f.weight)
        if (unsized := weight + to_mean_f.weight == 0).any():
            updated = np.where(unsized, np.log(self.fishery.typical_survivors(population, ~unsized)), updated)
        shrinkage = {"f_shrinkage": to_mean_f, "population_shrinkage": to_mean}
        return _Update(updated, population.f, estimate, from_indices, shrinkage, unsized)

    def _observed(self, values: Array) -> Array:
        return values.reshape(*values.shape[:-2], -1).take(self.flat_cells, axis=-1)

    def _f_shrinkage(self, f: Array, needed: Mask) -> Estimates:
        """Survivors if the last F were the mean of younger ages (oldest age) or earlier years (last year)."""
        younger = f[..., -1 - self.control.shrinkage_ages : -1]
        earlier = f[..., -1 - self.control.shrinkage_years : -1, self.fishery.terminal_cell[1][f.shape[-2] :]]
        mean_f = ratio(
            np.concatenate([younger.sum(axis=-1), earlier.sum(axis=-2)], axis=-1),
            np.concatenate([(younger > 0).sum(axis=-1), (earlier > 0).sum(axis=-2)], axis=-1),
        )
        defined = mean_f > 0
        left = self.fishery.survivors_at_f(np.where(defined, mean_f, 1.0))
        se = self.control.shrinkage_se
        used = defined & (left > 0) & (needed | (self.caught_last & (se is not None)))
        return Estimates(np.arange(self.cohorts.count), np.log(np.where(used, left, 1.0)), used / (se or 1.0) ** 2)

    def _population_shrinkage(self, numbers: Array) -> Estimates:
        """For the youngest cohorts of the last year, the mean and precision of ln N at their next age."""
        mean, precision = np.zeros((2, *numbers.shape[:-2], self.cohorts.count))
        if self.control.population_shrinkage:
            weights = self.time_weights
            log_next = np.log(numbers[..., 1 : self.control.power_ages + 1])
            cohort = self.cohorts.of_cell[-1, : log_next.shape[-1]]
            mean[..., cohort] = weights @ log_next / weights.sum()
            spread = weights @ (log_next - mean[..., None, cohort]) ** 2
            precision[..., cohort] = ratio(weights.sum() - 1, spread, 0.0)
        return Estimates(np.arange(self.cohorts.count), mean, precision)
