"""Survivors fitted to indices by least squares: ADAPT, and Mesnil's procedures for catch rates and surveys.

All three take each index to be in proportion to what it measures. They differ in the years that calibrate it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.cohort import Cohorts, Fishery, Population
from yearclass.models.tuning.batches import Batch, alike, carried_forward, in_groups, joined
from yearclass.models.tuning.effort import MIN_CALIBRATION_YEARS
from yearclass.models.tuning.fit import COLLAPSED_F, Calibration, Fit, Refits, Support, conclude, single_fit
from yearclass.models.tuning.fixed_point import Limits, Settled, settle
from yearclass.models.tuning.indices import Index, Observations, Survival
from yearclass.models.tuning.interim import fishery_with_interim_year, population_with_interim_year
from yearclass.models.tuning.terminal import Rules, Terminal

_DIFFERENCE = 1e-5  # in a log, for derivatives
_LONGEST_STEP = 1.0
_SINKING_F = 5.0  # leaves under 1 % of a cohort: the fit is driving its survivors to zero


@dataclass(frozen=True)
class Weighting:
    """Each series is weighted by the inverse of its variance, which counts as at least `min_se` squared.

    Without `by_variance`, all series have the same weight.
    """

    by_variance: bool = True
    min_se: float = 0.3


def calibrated_observations(fishery: Fishery, rules: Rules, indices: Sequence[Index]) -> Observations:
    """Those of the series that have enough converged years, and a later value."""
    terminal = Terminal(fishery, rules)
    return Observations(indices, terminal.calibration_weights, MIN_CALIBRATION_YEARS - 1, terminal.predicted)


def adapt_observations(fishery: Fishery, indices: Sequence[Index]) -> Observations:
    """Every value, but for the recruits of an interim year, which are not among the survivors."""
    years = np.arange(len(indices[0].values) if indices else len(fishery.catch))
    in_interim_year = years >= len(fishery.catch)
    usable = [_without(index, in_interim_year) if index.age == 0 else index for index in indices]
    return Observations(usable, np.ones(len(years)), MIN_CALIBRATION_YEARS - 1)


def calibrated(fishery: Fishery, rules: Rules, indices: Sequence[Index], weighting: Weighting = Weighting()) -> Fit:
    """Calibrate each index over the converged years, and bring the later years as near as can be to its predictions.

    With biomass indices alone, this is Mesnil's procedure for catch rates: only the level of F is fitted.
    """
    return _fit(Terminal(fishery, rules), indices, partial(calibrated_observations, fishery, rules), weighting)


def adapt(fishery: Fishery, rules: Rules, indices: Sequence[Index], weighting: Weighting = Weighting()) -> Fit:
    """Minimise the weighted sum of squared log residuals of all years, over survivors and catchabilities together.

    The indices may run one year past the catches. Their measures are then built on `fishery_with_interim_year`, and
    one that counts the recruits must have no value in that year.
    """
    return _fit(Terminal(fishery, rules), indices, partial(adapt_observations, fishery), weighting)


def adapt_batch(fishery: Fishery, rules: Rules, indices: Sequence[Index], weighting: Weighting, batch: Batch) -> Refits:
    """What `adapt` gives on each replicate's catches and indices. Those have the zeros and gaps of the given ones."""
    batch.require_gaps_of(indices)
    terminal = Terminal(fishery, rules)

    def fit(group: Batch, model: _Model, collapsing: Mask) -> Refits:
        found = model.fit_batch(group)
        parts, sets = [], alike(sinking := model.sinking(found.population))
        for rows in sets:
            set_aside = collapsing | sinking[rows[0]]
            rest = _model_without(model, set_aside, indices, observe) if sinking[rows[0]].any() else None
            parts.append(joined([found], rows) if rest is None else fit(group.take(rows), rest, set_aside))
        return joined(parts, np.concatenate(sets).argsort())

    observe = partial(adapt_observations, fishery)
    whole = _Model(terminal, observe(indices), weighting)
    none = np.zeros(fishery.cohorts.count, dtype=bool)
    return in_groups(lambda group: fit(group, whole, none), batch, len(whole.seen.year))


def _fit(
    terminal: Terminal,
    indices: Sequence[Index],
    observe: Callable[[Sequence[Index]], Observations],
    weighting: Weighting,
) -> Fit:
    """Where the indices drive a cohort's survivors to zero, its values are set aside and the fit is made again."""
    collapsing = np.zeros(terminal.fishery.cohorts.count, dtype=bool)
    model = _Model(terminal, observe(indices), weighting)
    while True:
        fit = replace(model.fit(), collapsing=collapsing.copy())
        collapsing |= (sinking := model.sinking(fit.population))
        if not sinking.any() or (rest := _model_without(model, collapsing, indices, observe)) is None:
            return fit
        model = rest


def _model_without(
    model: "_Model", cohorts: Mask, indices: Sequence[Index], observe: Callable[[Sequence[Index]], Observations]
) -> "_Model | None":
    """None if no index would be left."""
    seen = observe([_without_cohorts(index, cohorts, model.terminal.n_ages) for index in indices])
    return _Model(model.terminal, seen, model.weighting) if seen.indices else None


def _without(index: Index, years: Mask) -> Index:
    return replace(index, values=np.where(years, np.nan, index.values))


def _without_cohorts(index: Index, cohorts: Mask, n_ages: int) -> Index:
    if index.age is None:
        return index
    cohort_by_year = Cohorts(len(index.values), n_ages).of_cell[:, index.age]
    return _without(index, np.isin(cohort_by_year, np.flatnonzero(cohorts)))


@dataclass(frozen=True)
class _Step:
    """`sensitivity` is minus the derivative of the residuals, `(replicate, parameter, observation)`."""

    log_survivors: Array
    sensitivity: Array
    weight: Array


class _Model:
    """A cohort that an index has seen lately has its own parameter. The others follow the exploitation pattern.

    Their level of F is that of the fished cohorts among the first. Without any, it is one more parameter; or, if no
    index tells of it, the level of the pattern's own years.
    """

    def __init__(self, terminal: Terminal, seen: Observations, weighting: Weighting) -> None:
        if not seen.indices:
            raise ValueError(f"No index has {MIN_CALIBRATION_YEARS} years to calibrate it and a value to fit")
        fitted = seen.weight == 0 if (seen.weight == 0).any() else seen.weight > 0  # the predicted years, or all
        self.terminal = terminal
        self.seen = seen
        self.fitted = fitted
        self.weighting = weighting
        fishery = terminal.fishery
        first_fished = terminal.rules.fbar_ages.start or 0
        self.at_age = seen.age >= 0
        self.cells = (seen.year, np.maximum(seen.age, 0))
        self.has_interim_year = len(seen.indices[0].values) > len(fishery.catch)
        surveyed = fishery_with_interim_year(fishery) if self.has_interim_year else fishery
        self.survival = Survival(surveyed, self.cells, seen.season)

        years_back = len(fishery.catch) - 1 - seen.year
        ages = np.arange(len(terminal.cohort))
        age_now = np.where(self.at_age & fitted, seen.age + years_back, -1)
        # Once a cohort has been fished since it was seen, a low index can ask for fewer fish than were caught.
        lately = (years_back <= 0) | (age_now <= first_fished) | ~terminal.follows_pattern.take(age_now, mode="clip")
        self.free: Mask = np.isin(ages, age_now[lately])
        self.tied = ~self.free & terminal.follows_pattern
        self.anchors = self.free & terminal.follows_pattern & (fishery.true_catch[-1, :-1] > 0) & (ages >= first_fished)
        informed = (fitted & ~self.at_age).any() or np.isin(age_now, [*ages[self.tied], len(ages)]).any()
        if informed and not self.anchors[first_fished + 1 :].any():
            self.anchors[:] = False
        self.fits_level = bool(informed and self.tied.any() and not self.anchors.any())
        self.parameters = int(self.free.sum()) + self.fits_level

    def fit(self) -> Fit:
        terminal, seen = self.terminal, self.seen
        plain = np.ones((1, 1))
        settled = self._settle(terminal.start(), seen.log_index[None], plain, terminal.rules.limits)
        fit = single_fit(settled, terminal.population, terminal.unsized(self.free))
        with np.errstate(all="ignore"):
            log_ratio = seen.log_index - self._log_measured(fit.population)
            log_q = seen.mean(log_ratio)
            residuals = log_ratio - seen.spread(log_q)
            support = self._support(self._step(terminal, settled.values, seen.log_index[None], plain), residuals)
        log_fitted = seen.log_index - residuals

        def refit(
            new_residuals: Array, random: np.random.Generator, limits: Limits, catch: Array | None = None
        ) -> Refits:
            start = np.tile(settled.values, (len(new_residuals), 1))
            errors = terminal.pattern_errors(fit.population, random, len(start))
            again = self._settle(start, log_fitted + new_residuals, errors, limits, catch)
            return conclude(again, (terminal if catch is None else terminal.with_catch(catch)).population)

        calibration = Calibration(
            seen,
            np.exp(log_fitted),
            residuals,
            ["constant"] * len(log_q),
            -log_q,
            np.ones(len(log_q)),
            np.sqrt(self._mean_square(residuals)),
            self.parameters if self.fitted.all() else 0,
        )
        return replace(fit, support=support, calibration=calibration, refit=refit)

    def fit_batch(self, batch: Batch) -> Refits:
        terminal = self.terminal.with_catch(batch.catch)
        start = terminal.start()
        if batch.earlier is not None:
            with np.errstate(all="ignore"):
                carried = carried_forward(terminal.fishery, batch.earlier)[:, terminal.cohort]
            start = np.where(np.isfinite(carried).all(axis=-1, keepdims=True), carried, start)
        plain = np.ones((len(batch), 1))
        settled = self._settle(start, self.seen.logs_of(batch.indices), plain, terminal.rules.limits, batch.catch)
        return conclude(settled, terminal.population)

    def sinking(self, population: Population) -> Mask:
        """The cohorts whose survivors the indices are driving to zero."""
        terminal = self.terminal
        last_f = population.f[..., *terminal.fishery.terminal_cell]
        fitted = np.isin(np.arange(last_f.shape[-1]), terminal.cohort[self.free & terminal.follows_pattern])
        return fitted & (last_f > _SINKING_F)

    def _settle(
        self, start: Array, log_index: Array, pattern_errors: Array, limits: Limits, catch: Array | None = None
    ) -> Settled:
        def update(log_survivors: Array, rows: IntArray) -> Array:
            terminal = self.terminal if catch is None else self.terminal.with_catch(catch[rows, None])
            updated = self._step(terminal, log_survivors, log_index[rows], pattern_errors[rows]).log_survivors
            return np.where(terminal.terminal_f(log_survivors[:, None])[:, 0] > COLLAPSED_F, np.nan, updated)

        return settle(update, start, limits)

    def _step(self, terminal: Terminal, log_survivors: Array, log_index: Array, pattern_errors: Array) -> _Step:
        """One step of Gauss and Newton, with the pattern and the weights held as they are."""
        seen = self.seen
        population = terminal.population(log_survivors[:, None])
        pattern = terminal.pattern(population) * pattern_errors[:, None]
        parameters = log_survivors[:, None, self.free]
        if self.fits_level:
            level = terminal.level_of(log_survivors[:, None], pattern, self.tied)
            parameters = np.concatenate([parameters, np.log(level)[..., None]], axis=-1)

        shifts = _DIFFERENCE * np.eye(self.parameters + 1, self.parameters, -1)
        trials = terminal.population(self._survivors(terminal, parameters + shifts, pattern, population))
        log_ratio = log_index[:, None] - self._log_measured(trials)
        residuals = log_ratio - seen.spread(seen.mean(log_ratio))
        sensitivity = (residuals[:, :1] - residuals[:, 1:]) / _DIFFERENCE
        weight = self._weights(residuals[:, :1])
        weighted = sensitivity * weight
        normal = weighted @ sensitivity.mT + 1e-9 * np.eye(self.parameters)
        finite = np.isfinite(normal).all(axis=(-2, -1), keepdims=True)
        step = np.linalg.solve(np.where(finite, normal, np.eye(self.parameters)), weighted @ residuals[:, :1].mT).mT
        updated = self._survivors(terminal, parameters + step.clip(-_LONGEST_STEP, _LONGEST_STEP), pattern, population)
        return _Step(updated[:, 0], sensitivity, weight[:, 0])

    def _survivors(self, terminal: Terminal, parameters: Array, pattern: Array, population: Population) -> Array:
        own = np.zeros((*parameters.shape[:-1], len(self.free)))
        own[..., self.free] = parameters[..., : self.free.sum()]
        if self.fits_level:
            level = np.exp(parameters[..., -1])
        elif self.anchors.any():
            level = terminal.level_of(own, pattern, self.anchors)
        else:
            level = terminal.pattern_level(population)
        return np.where(self.free, own, terminal.survivors_at(pattern * level[..., None], population, self.free))

    def _log_measured(self, population: Population) -> Array:
        if self.has_interim_year:
            population = population_with_interim_year(self.terminal.fishery, population)
        numbers = population.numbers[..., *self.cells]
        f = population.f[..., *self.cells]
        measured = np.log(np.where(self.at_age, numbers, 1.0)) + self.survival.log_share(f)
        for series, index in enumerate(self.seen.indices):
            if index.measure:
                own = self.seen.series == series
                measured[..., own] = np.log(index.measure(population)[..., self.seen.year[own]])
        return measured

    def _mean_square(self, residuals: Array) -> Array:
        return self.seen.total(residuals**2) / (self.seen.weight_sum - 1)

    def _weights(self, residuals: Array) -> Array:
        """A year that did not calibrate its index is a prediction, with the error of q besides its own."""
        if not self.weighting.by_variance:
            return self.fitted * np.ones(residuals.shape)
        variance = self._mean_square(residuals) * (1 if self.fitted.all() else 1 + 1 / self.seen.weight_sum)
        return self.fitted / self.seen.spread(np.maximum(variance, self.weighting.min_se**2))

    def _support(self, step: _Step, residuals: Array) -> Support:
        """A fleet's share of a parameter is its share of the information on it."""
        sensitivity = step.sensitivity[0]
        weight = step.weight[0]
        n_free = self.free.sum()
        information = weight * sensitivity**2
        shares: dict[int | str, Array] = {}
        for fleet in np.unique(self.seen.fleet):
            share = ratio(information[:, self.seen.fleet == fleet].sum(axis=1), information.sum(axis=1), 0.0)
            shares[int(fleet)] = self.tied * (share[-1] if self.fits_level else 0.0)
            shares[int(fleet)][self.free] = share[:n_free]
        errors = np.full(len(self.free), np.nan)
        normal = (sensitivity * weight) @ sensitivity.T
        if n_free and np.isfinite(normal).all():
            freedom = self.seen.weight_sum.sum() - len(self.seen.indices) - self.parameters
            pooled = 1.0 if self.weighting.by_variance else ratio(self.seen.total(residuals**2).sum(), freedom)
            errors[self.free] = np.sqrt(pooled * np.linalg.pinv(normal).diagonal()[:n_free])
        return self.terminal.support(shares, errors)
