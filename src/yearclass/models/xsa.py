"""Extended survivors analysis (XSA), iterated to its fixed point.

The unknowns are each cohort's survivors: its numbers at the end of its last cell. docs/methods.md gives
the steps and the differences from FLXSA.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.calibration import Calibration, Indices, Observations, calibrate
from yearclass.models.cohort import Cohorts, Population, pope_f, survivors_at_f, typical_survivors, with_plus_group

_START_UP_ITERATIONS = 5  # with constant catchability, before any power model is fitted
_COLLAPSED_F = 10.0  # survivors that imply more are on their way to zero
_PATIENCE = 200  # iterations without progress before steps are shortened
_SHORTEST_STEP = 0.25
_RUNAWAY = 100.0  # log survivors beyond this are diverging, and would soon overflow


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
    tolerance: float = 1e-12
    max_iterations: int = 10_000

    def weights(self, n_years: int) -> Array:
        return np.ones(n_years) if self.time_weights is None else self.time_weights


@dataclass(frozen=True)
class Estimates:
    """Estimates of log survivors from one source, and their weights. Weight 0 means no estimate."""

    log_survivors: Array
    weight: Array


@dataclass(frozen=True)
class Fit:
    """The result of `xsa`.

    `changes` is the largest change in log survivors at each iteration. `residuals` (estimated less
    fitted ln N) and `from_indices` follow `observations`. The other arrays have one value a cohort:
    `from_mean_numbers` marks those with no estimate at all, which take the geometric mean of the
    others, and `collapsing` those held up by F shrinkage at an earlier age.
    """

    population: Population
    survivors: Array
    converged: bool
    changes: Array
    cohorts: Cohorts
    observations: Observations
    calibration: Calibration
    residuals: Array
    from_indices: Estimates
    f_shrinkage: Estimates
    population_shrinkage: Estimates
    from_mean_numbers: Mask
    collapsing: Mask


def taper_weights(n_years: int, span: int, power: float) -> Array:
    """Time weights (1 - (d/span)^power)^power for years d before the last; 0 from `span` years back."""
    back = np.arange(n_years)[::-1] / span
    return np.where(back < 1, (1 - np.minimum(back, 1) ** power) ** power, 0.0)


def xsa(catch: Array, m: Array, indices: Indices, control: Control, *, plus_group: bool) -> Fit:
    """Tune a cohort analysis to abundance indices. `catch` and `m` are `(year, age)`.

    The plus group takes no part in the tuning. Its F is that of the oldest true age (of the age below,
    where that is zero) and its numbers follow from its own catch and M. Check `converged` before use.
    """
    n_ages = catch.shape[1] - plus_group
    true_indices = Indices(indices.values[..., :n_ages], indices.start, indices.end)
    model = _Model(catch[:, :n_ages], m[:, :n_ages], true_indices, control)
    log_survivors = np.log(np.maximum(1.0, catch[model.cohorts.last_cell]))
    changes: list[float] = []
    converged, step = False, 1.0
    while not converged and len(changes) < control.max_iterations:
        started = len(changes) >= _START_UP_ITERATIONS
        update = model.update(log_survivors, allow_power=started)
        updated = update.log_survivors
        if started:
            model.catch_collapsing(update.population.f)
        if not (np.abs(updated) < _RUNAWAY).all():
            break
        changes.append(np.abs(updated - log_survivors).max())
        converged = bool(started and changes[-1] <= control.tolerance)
        if len(changes) % _PATIENCE == 0 and changes[-1] > 0.99 * changes[-_PATIENCE // 2 - 1]:
            step = max(step / 2, _SHORTEST_STEP)  # breaks a cycle, and leaves the fixed point where it is
        log_survivors = log_survivors + step * (updated - log_survivors)

    last = model.update(log_survivors, allow_power=True)
    population = last.population
    if plus_group:
        oldest = np.where(population.f[:, -1] > 0, population.f[:, -1], population.f[:, -2])
        population = with_plus_group(population, catch[:, -1], m, oldest)
    observations = model.observations
    return Fit(
        population=population,
        survivors=np.exp(log_survivors),
        converged=converged,
        changes=np.array(changes),
        cohorts=model.cohorts,
        observations=observations,
        calibration=last.calibration,
        residuals=last.calibration.log_numbers - np.log(population.numbers[observations.year, observations.age]),
        from_indices=last.from_indices,
        f_shrinkage=last.f_shrinkage,
        population_shrinkage=last.population_shrinkage,
        from_mean_numbers=last.from_mean_numbers,
        collapsing=model.collapsing,
    )


@dataclass(frozen=True)
class _Update:
    log_survivors: Array
    population: Population
    calibration: Calibration
    from_indices: Estimates
    f_shrinkage: Estimates
    population_shrinkage: Estimates
    from_mean_numbers: Mask


class _Model:
    """One XSA iteration over the true ages, with all that never changes worked out beforehand."""

    def __init__(self, catch: Array, m: Array, indices: Indices, control: Control) -> None:
        self.catch, self.m, self.control = catch, m, control
        self.cohorts = cohorts = Cohorts(*catch.shape)
        self.time_weights = control.weights(len(catch))
        self.observations = Observations(indices, self.time_weights, control.plateau, control.power_ages)
        self.cells = (self.observations.year, self.observations.age)
        self.observed_cohort = cohorts.of_cell[self.cells]
        # Pope's numbers are linear in the survivors: N = survivors x exp(M to come) + later catches raised by M.
        self.m_to_end = cohorts.sum_to_end(m)
        self.from_catches = cohorts.sum_to_end(catch * np.exp(m / 2 - self.m_to_end))
        self.caught_last = catch[cohorts.last_cell] > 0
        self.collapsing = np.zeros(cohorts.count, dtype=bool)

    def catch_collapsing(self, f: Array) -> None:
        """A cohort with no catch in its last cell has no F shrinkage, so its survivors can sink to zero.

        There is then no fixed point, and the cohort is shrunk from here on at its last age with a catch.
        """
        if not self.caught_last.all():
            self.collapsing |= ~self.caught_last & (self.cohorts.total((f > _COLLAPSED_F).astype(float)) > 0)

    def population(self, log_survivors: Array) -> Population:
        numbers = (np.exp(log_survivors)[self.cohorts.of_cell] + self.from_catches) * np.exp(self.m_to_end)
        left = np.empty_like(numbers)
        left[:-1, :-1] = numbers[1:, 1:]
        left[self.cohorts.last_cell] = np.exp(log_survivors)
        return Population(numbers, pope_f(self.catch, left, self.m))

    def update(self, log_survivors: Array, *, allow_power: bool) -> _Update:
        population = self.population(log_survivors)
        log_numbers = np.log(population.numbers[self.cells])
        z = (population.f + self.m)[self.cells]
        calibration = calibrate(self.observations, log_numbers, z, allow_power=allow_power)
        z_to_end = log_numbers - log_survivors[self.observed_cohort]
        from_indices = Estimates(
            calibration.log_numbers - z_to_end,
            self.observations.weight
            * np.exp(self.m_to_end[self.cells] - z_to_end)
            / np.maximum(calibration.variance, self.control.min_se**2),
        )
        population_shrinkage = self._population_shrinkage(population)
        weight = self._by_cohort(from_indices.weight) + population_shrinkage.weight
        f_shrinkage = self._f_shrinkage(population.f, alone=weight == 0)
        total = (
            self._by_cohort(from_indices.weight * from_indices.log_survivors)
            + population_shrinkage.weight * population_shrinkage.log_survivors
            + f_shrinkage.weight * f_shrinkage.log_survivors
        )
        updated = ratio(total, weight + f_shrinkage.weight)
        unknown = weight + f_shrinkage.weight == 0
        if unknown.any():
            updated[unknown] = np.log(typical_survivors(population, self.m, ~unknown, self.cohorts))[unknown]
        return _Update(updated, population, calibration, from_indices, f_shrinkage, population_shrinkage, unknown)

    def _by_cohort(self, values: Array) -> Array:
        return np.bincount(self.observed_cohort, values, self.cohorts.count).astype(float)

    def _f_shrinkage(self, f: Array, alone: Mask) -> Estimates:
        """Survivors if the last F were the mean of younger ages (oldest age) or earlier years (last year)."""
        younger = f[:, -1 - self.control.shrinkage_ages : -1]
        earlier = f[-1 - self.control.shrinkage_years : -1, -2::-1]
        mean_f = ratio(
            np.concatenate([younger.sum(axis=1), earlier.sum(axis=0)]),
            np.concatenate([(younger > 0).sum(axis=1), (earlier > 0).sum(axis=0)]),
        )
        defined = mean_f > 0
        left = survivors_at_f(self.catch, self.m, np.where(defined, mean_f, 1.0), self.cohorts)
        se = self.control.shrinkage_se
        used = defined & (left > 0) & (alone | self.collapsing | (self.caught_last & (se is not None)))
        return Estimates(np.log(np.where(used, left, 1.0)), used / (se or 1.0) ** 2)

    def _population_shrinkage(self, population: Population) -> Estimates:
        """For the youngest cohorts of the last year, the mean and precision of ln N at their next age."""
        mean, precision = np.zeros(self.cohorts.count), np.zeros(self.cohorts.count)
        if self.control.population_shrinkage:
            weights = self.time_weights
            log_next = np.log(population.numbers[:, 1 : self.control.power_ages + 1])
            cohort = self.cohorts.of_cell[-1, : log_next.shape[1]]
            mean[cohort] = weights @ log_next / weights.sum()
            spread = weights @ (log_next - mean[cohort]) ** 2
            precision[cohort] = ratio(np.full_like(spread, weights.sum() - 1), spread, 0.0)
        return Estimates(mean, precision)
