"""One iteration of XSA: from each cohort's survivors to a better estimate of them, for many replicates at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.models.arrays import Array, Groups, IntArray, Mask, pick, ratio
from yearclass.models.catch_equation import carried_to_end
from yearclass.models.cohort import Fishery, Population, at_cells
from yearclass.models.dynamics import Season, mean_survival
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
    """Each observation has a `weight` and a residual, which is the log N that it implies less the stock's."""

    log_survivors: Array
    f: Array
    estimate: Estimate
    residuals: Array
    weight: Array
    shrinkage: dict[str, Estimates]
    unsized: Mask


class Catches:
    """The catches as XSA uses them, which may differ by replicate.

    Pope's numbers are linear in the survivors: N = (survivors + later catches, less their M) x exp(M to come).
    """

    def __init__(self, fishery: Fishery, control: Control) -> None:
        self.fishery, self.control = fishery, control
        n_ages = fishery.true_catch.shape[-1]
        carried = carried_to_end(fishery.true_catch, fishery.true_m, fishery.season_at(np.s_[:, :n_ages]))
        self.own = carried * np.exp(fishery.true_m - fishery.m_to_end)
        self.later = np.zeros(self.own.shape)
        self.later[..., :-1, :-1] = fishery.cohorts.sum_to_end(self.own)[..., 1:, 1:]
        self.raised = np.exp(fishery.m_to_end)
        self.last = at_cells(fishery.catch, fishery.cohorts.last_cell)
        self.caught_last = self.last > 0
        self.all_caught_last = bool(self.caught_last.all())

    @cached_property
    def f_shrinkage(self) -> "_FShrinkage":
        return _FShrinkage(self.fishery, self.control, self.caught_last)

    def take(self, rows: IntArray) -> "Catches":
        if self.own.ndim == 2:
            return self
        return Catches(replace(self.fishery, catch=self.fishery.catch[rows]), self.control)

    def work_back(self, log_survivors: Array) -> tuple[Population, Array]:
        """The true ages, and the share of each cell's fish that would be survivors if there were no M."""
        last_left = pick(np.exp(log_survivors), self.fishery.cohorts.of_cell)
        left = last_left + self.later
        entering = left + self.own
        return Population(entering * self.raised, np.log1p(self.own / left)), last_left / entering

    def population(self, log_survivors: Array) -> Population:
        true_ages, _ = self.work_back(log_survivors)
        oldest, below = true_ages.f[..., -1], true_ages.f[..., -2]
        return self.fishery.with_plus_group(true_ages, np.where(oldest > 0, oldest, below))

    def last_f(self, log_survivors: Array) -> Array:
        """The last year's F at age, without the work of the earlier years."""
        fishery = self.fishery
        last_year = Fishery(
            fishery.catch[-1:], fishery.m[-1:], fishery.plus_group, season=fishery.season_at(np.s_[-1:])
        )
        alive = log_survivors[..., -last_year.cohorts.count :]
        return Catches(last_year, self.control).population(alive).f[..., 0, :]


class _FShrinkage:
    """Survivors if the last F were the mean of younger ages (oldest age) or earlier years (last year).

    The mean is over the cells with a catch.
    """

    def __init__(self, fishery: Fishery, control: Control, caught_last: Mask) -> None:
        n_years, n_ages = fishery.true_m.shape
        cells = fishery.terminal_cell
        self._cohorts = np.arange(fishery.cohorts.count)
        self._younger, self._earlier = np.zeros(n_ages), np.zeros(n_years)
        self._younger[-1 - control.shrinkage_ages : -1] = 1
        self._earlier[-1 - control.shrinkage_years : -1] = 1
        self._position = np.where(self._cohorts < n_years, self._cohorts, n_years + cells[1])

        fished = self._total((fishery.true_catch > 0).astype(float))
        self._possible = (fished > 0) & fishery.caught
        self._always = caught_last & (control.shrinkage_se is not None)
        self._weight = 1 / (control.shrinkage_se or 1.0) ** 2
        self._fished = np.maximum(fished, 1.0)
        self._stand_in_f = np.where(self._possible, 0.0, 1.0)  # it has no weight, and keeps the logarithm finite

        self._m_in_season = fishery.m[cells] * fishery.season_at(cells).length
        unit_f = np.ones(self._possible.shape)
        self._log_level = np.log(np.where(self._possible, fishery.survivors_at_f(unit_f), 1.0)) + self._fall(unit_f)

    def estimates(self, f: Array, needed: Mask) -> Estimates:
        mean_f = self._total(f) / self._fished + self._stand_in_f
        used = self._possible & (needed | self._always)
        return Estimates(
            self._cohorts, used * (self._log_level - self._fall(mean_f)), np.where(used, self._weight, 0.0)
        )

    def _fall(self, f: Array) -> Array:
        """How the log survivors of a given catch fall as F rises: the part of equation 12 that depends on F."""
        return f + np.log(f * mean_survival(f + self._m_in_season))

    def _total(self, by_cell: Array) -> Array:
        """For each cohort, over the cells of its mean."""
        by_year_then_age = np.concatenate([by_cell @ self._younger, self._earlier @ by_cell], axis=-1)
        if self._position.ndim == 1:
            return pick(by_year_then_age, self._position)
        return np.take_along_axis(by_year_then_age, self._position, axis=-1)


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
        self._no_estimates = Estimates(np.arange(self.cohorts.count), *np.zeros((2, self.cohorts.count)))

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
            if len(rows) == 1 and running.own.ndim == 2:  # NumPy is quicker where it need not broadcast
                found = self.update(log_survivors[0], running, running_index[0], collapsing[rows[0]])
            else:
                found = self.update(log_survivors, running, running_index, collapsing[rows])
            if not running.all_caught_last:
                terminal_f = at_cells(found.f, running.fishery.terminal_cell)
                collapsing[rows] |= ~running.caught_last & (terminal_f > COLLAPSED_F)
            return found.log_survivors.reshape(log_survivors.shape)

        return settle(update, start, limits)

    def update(
        self, log_survivors: Array, catches: Catches, log_index: Array, collapsing: Mask, *, allow_power: bool = True
    ) -> Update:
        population, escaping_f = catches.work_back(log_survivors)
        log_numbers = self._observed(np.log(population.numbers))
        on_1_january = log_index - self.survival.log_share(self._observed(population.f))
        estimate = self.catchability.estimate(on_1_january, log_numbers, allow_power=allow_power)
        residuals = estimate.log_numbers - log_numbers
        index_weight = self.observations.weighted(self._observed(escaping_f))
        index_weight /= np.maximum(estimate.variance, self.control.min_se**2)

        # At the same Z, an index that implies more fish implies more survivors in the same proportion.
        weight = self.by_cohort.total(index_weight)
        pull = self.by_cohort.total(index_weight * residuals)
        to_mean = self._no_estimates
        if self.control.population_shrinkage:
            to_mean = self._population_shrinkage(population.numbers)
            weight += to_mean.weight
            pull += to_mean.weight * (to_mean.log_survivors - log_survivors)
        to_mean_f = catches.f_shrinkage.estimates(population.f, needed=(weight == 0) | collapsing)
        weight += to_mean_f.weight
        pull += to_mean_f.weight * (to_mean_f.log_survivors - log_survivors)

        unsized = weight == 0
        if np.count_nonzero(unsized):
            typical = np.log(catches.fishery.typical_survivors(population, ~unsized))
            updated = np.where(unsized, typical, log_survivors + ratio(pull, weight))
        else:
            updated = log_survivors + pull / weight
        shrinkage = {"f_shrinkage": to_mean_f, "population_shrinkage": to_mean}
        return Update(updated, population.f, estimate, residuals, index_weight, shrinkage, unsized)

    def _observed(self, values: Array) -> Array:
        return pick(values.reshape(*values.shape[:-2], -1), self.flat_cells)

    def _population_shrinkage(self, numbers: Array) -> Estimates:
        """For the youngest cohorts of the last year, the mean and precision of ln N at their next age."""
        mean, precision = np.zeros((2, *numbers.shape[:-2], self.cohorts.count))
        weights = self.time_weights
        log_next = np.log(numbers[..., 1 : self.control.power_ages + 1])
        cohort = self.cohorts.of_cell[-1, : log_next.shape[-1]]
        mean[..., cohort] = weights @ log_next / weights.sum()
        spread = weights @ (log_next - mean[..., None, cohort]) ** 2
        precision[..., cohort] = ratio(weights.sum() - 1, spread, 0.0)
        return Estimates(np.arange(self.cohorts.count), mean, precision)
