"""One iteration of XSA: from each cohort's survivors to a better estimate of them, for many replicates at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.models.arrays import Array, Groups, IntArray, Mask, ratio
from yearclass.models.catch_equation import carried_to_end
from yearclass.models.cohort import Fishery, Population, at_cells
from yearclass.models.dynamics import Season
from yearclass.models.tuning.calibration import Catchability, Estimate
from yearclass.models.tuning.fit import COLLAPSED_F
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


@dataclass(frozen=True)
class Update:
    log_survivors: Array
    f: Array
    estimate: Estimate
    from_indices: Estimates
    shrinkage: dict[str, Estimates]
    unsized: Mask


class Catches:
    """The catches as XSA uses them, which may differ by replicate.

    Pope's numbers are linear in the survivors: N = (survivors + later catches, less their M) x exp(M to come).
    """

    def __init__(self, fishery: Fishery) -> None:
        self.fishery = fishery
        n_ages = fishery.true_catch.shape[-1]
        carried = carried_to_end(fishery.true_catch, fishery.true_m, fishery.season_at(np.s_[:, :n_ages]))
        self.own = carried * np.exp(fishery.true_m - fishery.m_to_end)
        self.later = np.zeros(self.own.shape)
        self.later[..., :-1, :-1] = fishery.cohorts.sum_to_end(self.own)[..., 1:, 1:]
        self.raised = np.exp(fishery.m_to_end)
        self.last = at_cells(fishery.catch, fishery.cohorts.last_cell)
        self.caught_last = self.last > 0

    def take(self, rows: IntArray) -> "Catches":
        if self.own.ndim == 2:
            return self
        return Catches(replace(self.fishery, catch=self.fishery.catch[rows]))

    def true_ages(self, log_survivors: Array) -> Population:
        left = np.exp(log_survivors).take(self.fishery.cohorts.of_cell, axis=-1) + self.later
        return Population((left + self.own) * self.raised, np.log1p(self.own / left))

    def population(self, log_survivors: Array) -> Population:
        true_ages = self.true_ages(log_survivors)
        oldest, below = true_ages.f[..., -1], true_ages.f[..., -2]
        return self.fishery.with_plus_group(true_ages, np.where(oldest > 0, oldest, below))


def _mean_where_fished(f: Array) -> Array:
    """Over the first axis. NumPy sums many times faster once that is outermost in memory."""
    f = np.ascontiguousarray(f)
    return ratio(f.sum(axis=0), (f > 0).sum(axis=0))


class Iteration:
    """It works on the true ages. All that depends on neither the catches nor the index values is done beforehand."""

    def __init__(self, fishery: Fishery, indices: Sequence[Index], control: Control) -> None:
        n_years, n_ages = fishery.true_catch.shape[-2:]
        if fishery.to_extinction or any(index.age is None for index in indices):
            raise ValueError("XSA takes neither biomass indices nor catches summed to extinction")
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

    def start(self, catches: Catches, log_index: Array) -> Array:
        """Log survivors from the data alone."""
        start = np.log(np.maximum(1.0, catches.last)) + np.zeros((*log_index.shape[:-1], 1))
        collapsing = np.zeros(start.shape, dtype=bool)
        for _ in range(_START_UP_ITERATIONS * bool(self.control.power_ages)):
            start = self.update(start, catches, log_index, collapsing, allow_power=False).log_survivors
        return start

    def settle(self, start: Array, catches: Catches, log_index: Array, collapsing: Mask, limits: Limits) -> Settled:
        """A cohort with no catch in its last cell has no F shrinkage, so its survivors can sink to zero.

        There is then no fixed point. The cohort is marked in `collapsing`, and shrunk from then on at its last age
        with a catch.
        """
        running, running_index = catches, log_index

        def update(log_survivors: Array, rows: IntArray) -> Array:
            nonlocal running, running_index
            if len(rows) < len(running_index):
                running, running_index = catches.take(rows), log_index[rows]
            found = self.update(log_survivors, running, running_index, collapsing[rows])
            if not running.caught_last.all():
                terminal_f = at_cells(found.f, running.fishery.terminal_cell)
                collapsing[rows] |= ~running.caught_last & (terminal_f > COLLAPSED_F)
            return found.log_survivors

        return settle(update, start, limits)

    def update(
        self, log_survivors: Array, catches: Catches, log_index: Array, collapsing: Mask, *, allow_power: bool = True
    ) -> Update:
        fishery = catches.fishery
        population = catches.true_ages(log_survivors)
        log_numbers = np.log(population.numbers)
        z_to_end = log_numbers - log_survivors.take(self.cohorts.of_cell, axis=-1)
        escaping_f = np.exp(fishery.m_to_end - z_to_end)
        on_1_january = log_index - self.survival.log_share(self._observed(population.f))
        estimate = self.catchability.estimate(on_1_january, self._observed(log_numbers), allow_power=allow_power)
        from_indices = Estimates(
            self.observed_cohort,
            estimate.log_numbers - self._observed(z_to_end),
            self.observations.weighted(self._observed(escaping_f))
            / np.maximum(estimate.variance, self.control.min_se**2),
        )
        to_mean = self._population_shrinkage(population.numbers)
        weight = self.by_cohort.total(from_indices.weight) + to_mean.weight
        to_mean_f = self._f_shrinkage(population.f, catches, needed=(weight == 0) | collapsing)
        total = (
            self.by_cohort.total(from_indices.weight * from_indices.log_survivors)
            + to_mean.weight * to_mean.log_survivors
            + to_mean_f.weight * to_mean_f.log_survivors
        )
        updated = ratio(total, weight + to_mean_f.weight)
        if (unsized := weight + to_mean_f.weight == 0).any():
            updated = np.where(unsized, np.log(fishery.typical_survivors(population, ~unsized)), updated)
        shrinkage = {"f_shrinkage": to_mean_f, "population_shrinkage": to_mean}
        return Update(updated, population.f, estimate, from_indices, shrinkage, unsized)

    def _observed(self, values: Array) -> Array:
        return values.reshape(*values.shape[:-2], -1).take(self.flat_cells, axis=-1)

    def _f_shrinkage(self, f: Array, catches: Catches, needed: Mask) -> Estimates:
        """Survivors if the last F were the mean of younger ages (oldest age) or earlier years (last year)."""
        younger = f[..., -1 - self.control.shrinkage_ages : -1]
        earlier = f[..., -1 - self.control.shrinkage_years : -1, :]
        by_year = _mean_where_fished(np.moveaxis(younger, -1, 0))
        by_age = _mean_where_fished(np.moveaxis(earlier, -2, 0))
        last_ages = catches.fishery.terminal_cell[1][..., f.shape[-2] :]
        mean_f = np.concatenate([by_year, at_cells(by_age[..., None, :], (0 * last_ages, last_ages))], axis=-1)
        defined = mean_f > 0
        left = catches.fishery.survivors_at_f(np.where(defined, mean_f, 1.0))
        se = self.control.shrinkage_se
        used = defined & (left > 0) & (needed | (catches.caught_last & (se is not None)))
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
