"""Terminal F from its regression on fishing effort (Mesnil's second procedure)."""

from dataclasses import replace

import numpy as np

from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import mean_f
from yearclass.models.tuning.fit import Calibration, Fit, Refits, conclude, single_fit
from yearclass.models.tuning.fixed_point import Limits, Settled, settle
from yearclass.models.tuning.indices import Index, Observations
from yearclass.models.tuning.terminal import Rules, Terminal

MIN_CALIBRATION_YEARS = 3


def combined_effort(efforts: Array, catch_shares: Array) -> Array:
    """Daan's index of total effort, 1 in the last year, from arrays `(fleet, year)` with NaN where absent.

    Each fleet's effort relative to the last year's is weighted by its share of that year's catch. The sum is raised
    to the whole catch, by dividing it by the share that the same fleets took in each year. If their catchabilities are
    constant, the index is in proportion to F.
    """
    weighted = efforts / efforts[:, -1:] * catch_shares[:, -1:]
    present = np.isfinite(weighted) & np.isfinite(catch_shares)
    return ratio(np.where(present, weighted, 0.0).sum(axis=0), np.where(present, catch_shares, 0.0).sum(axis=0))


def regressed_ages(rules: Rules, age: int | None) -> slice:
    """The positions whose F is set against effort: one `age`, or else those of mean F."""
    return rules.fbar_ages if age is None else slice(age, age + 1)


def effort_observations(fishery: Fishery, rules: Rules, efforts: Array, age: int | None = None) -> Observations:
    """The years that have both effort and a catch. There are none if the regression cannot be made."""
    terminal = Terminal(fishery, rules)
    fished = fishery.catch[:, regressed_ages(rules, age)].sum(axis=1) > 0
    values = np.where(fished & fished[-1] & (efforts[-1] > 0), efforts, np.nan)
    return Observations([Index(values)], terminal.calibration_weights, MIN_CALIBRATION_YEARS - 1, terminal.predicted)


def effort(fishery: Fishery, rules: Rules, efforts: Array, *, intercept: bool = False, age: int | None = None) -> Fit:
    """Mean F is fitted to `efforts` by least squares over the converged years, as F = q f or with an `intercept`.

    The last year takes the mean exploitation pattern, at the mean F that the line gives for its effort. With an
    `age`, which is a position, the F of that age stands in for mean F.
    """
    terminal = Terminal(fishery, rules)
    seen = effort_observations(fishery, rules, efforts, age)
    if not seen.indices:
        raise ValueError(
            f"Effort and a catch are needed in the last year and in {MIN_CALIBRATION_YEARS} converged ones"
        )
    observed = efforts[seen.year]

    x = observed - seen.mean(observed) * intercept

    def regressed_f(population: Population) -> Array:
        return mean_f(terminal.f_at_last_mesh(population), regressed_ages(rules, age))[..., seen.year]

    def per_regressed_f(pattern: Array) -> Array:
        return pattern if age is None else pattern / pattern[..., age, None]

    def line(fbar: Array) -> tuple[Array, Array]:
        slope = seen.total(x * fbar) / seen.total(x * x)
        return (seen.mean(fbar) - slope * seen.mean(observed)) * intercept, slope

    def solve(start: Array, errors: Array, limits: Limits, catch: Array | None = None) -> Settled:
        def update(log_survivors: Array, rows: IntArray) -> Array:
            running = terminal if catch is None else terminal.with_catch(catch[rows])
            population = running.population(log_survivors)
            constant, slope = line(regressed_f(population))
            f = per_regressed_f(terminal.pattern(population)) * errors[rows] * (constant + slope * observed[-1])
            return np.where((f > 0).all(axis=-1, keepdims=True), running.survivors_at(f, population), np.nan)

        return settle(update, start, limits)

    settled = solve(terminal.start(), np.ones((1, 1)), rules.limits)
    fit = single_fit(settled, terminal.population, terminal.unsized())
    with np.errstate(all="ignore"):
        fbar = regressed_f(fit.population)
        constant, slope = line(fbar)
        predicted = constant + slope * observed
        residuals = np.log(predicted / fbar)
        fitted = (fbar - constant) / slope
        error = np.sqrt(seen.total(residuals**2) / (seen.weight_sum - 1 - intercept))

    def refit(new_residuals: Array, random: np.random.Generator, limits: Limits, catch: Array | None = None) -> Refits:
        """The catches fix the converged F, so errors are carried to the last year as a factor on its F."""
        new_fbar = predicted * np.exp(-new_residuals)
        replicates = len(new_residuals)
        new_constant, new_slope = line(new_fbar)
        errors = (new_constant + new_slope * observed[-1]) / new_fbar[:, -1:]
        errors = errors * per_regressed_f(terminal.pattern_errors(fit.population, random, replicates))
        again = solve(np.tile(settled.values, (replicates, 1)), errors, limits, catch)
        return conclude(again, (terminal if catch is None else terminal.with_catch(catch)).population)

    return replace(
        fit,
        support=terminal.support({0: terminal.follows_pattern.astype(float)}),
        calibration=Calibration(seen, fitted, residuals, ["linear"], constant, slope, error, int(intercept)),
        refit=refit,
    )
