"""The solver, the least squares and the bootstrap, on the noisy example."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from yearclass.example.simulate import simulate
from yearclass.models.cohort import Fishery, cohort_analysis
from yearclass.models.diagnostics import trend
from yearclass.models.dynamics import Season
from yearclass.models.tuning.bootstrap import REFIT_LIMITS, bootstrap, draw_residuals
from yearclass.models.tuning.fixed_point import Limits, settle
from yearclass.models.tuning.indices import indices_at_age
from yearclass.models.tuning.least_squares import Weighting, adapt, calibrated
from yearclass.models.tuning.terminal import Rules
from yearclass.models.tuning.xsa import Control, xsa

RULES = Rules(slice(2, 6), oldest_ages=3, unconverged=6)
CONTROL = Control(plateau=5, shrinkage_ages=3, power_ages=1, population_shrinkage=True)
METHODS = {
    "xsa": lambda fishery, indices: xsa(fishery, indices, CONTROL),
    "adapt": lambda fishery, indices: adapt(fishery, RULES, indices),
    "survey": lambda fishery, indices: calibrated(fishery, RULES, indices),
}


def surveyed(seed=1, sd=0.3, year_sd=0.0):
    stock, random = simulate(seed), np.random.default_rng(seed)
    noise = random.normal(0, sd, (35, 9)) + random.normal(0, year_sd, (35, 1))
    survey = (
        0.01
        * stock.truth.numbers[:, :9]
        * np.exp(noise - 0.5 * (stock.truth.f + stock.biology.natural_mortality)[:, :9])
    )
    fishery = Fishery(stock.landings + stock.discards, np.array(stock.biology.natural_mortality), True)
    return fishery, survey, indices_at_age(survey, Season(0.5, 0.5))


def test_adapt_finds_the_minimum_and_errors_that_scipy_finds():
    fishery, survey, indices = surveyed()
    fit = adapt(fishery, replace(RULES, oldest_ages=0, oldest_f=0.4), indices, Weighting(by_variance=False))

    def residuals(parameters):
        terminal_f = np.full(fishery.catch.shape, 0.4)
        terminal_f[-1, :8] = np.exp(parameters[:8])
        found = cohort_analysis(fishery, terminal_f)
        return (np.log(survey / (found.numbers * np.exp(-0.5 * (found.f + fishery.m)))[:, :9]) - parameters[8:]).ravel()

    best = optimize.least_squares(residuals, np.zeros(17) - 1, jac="3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14)
    f = np.exp(best.x[:8])
    assert fit.population.f[-1, :8] == pytest.approx(f, rel=1e-5)
    errors = np.sqrt(np.linalg.inv(best.jac.T @ best.jac).diagonal()[:8] * 2 * best.cost / (survey.size - 17))
    z = f + fishery.m[-1, :8]
    log_survivors_by_log_f = 1 + f * (1 / (1 - np.exp(-z)) - 1 / z)
    assert fit.support.internal_se[:8] == pytest.approx(errors * log_survivors_by_log_f, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_replicate_is_a_fresh_fit_to_its_own_indices(method):
    fishery, _, indices = surveyed()
    fit, random = METHODS[method](fishery, indices), np.random.default_rng(0)
    calibration, residuals = fit.calibration, draw_residuals(fit.calibration, 3, random)
    refits = fit.refit(residuals, random, Limits(1e-9))
    for own, numbers in zip(residuals, refits.population.numbers, strict=True):
        values = (calibration.fitted * np.exp(own / calibration.observations.spread(calibration.slope))).reshape(9, -1)
        fresh = METHODS[method](fishery, indices_at_age(values.T, Season(0.5, 0.5)))
        assert numbers == pytest.approx(fresh.population.numbers, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_acceleration_reaches_the_plain_iterations_answer_sooner(seed):
    fishery, _, indices = surveyed(seed, sd=0.7)
    fit = xsa(fishery, indices, CONTROL)
    fast, plain = (next(bootstrap(fit, 20, 1, Limits(1e-11, accelerate=on))) for on in (True, False))
    assert fast.converged.all()
    assert fast.population.numbers == pytest.approx(plain.population.numbers, rel=1e-8)
    assert fast.iterations.sum() < plain.iterations.sum()


@pytest.mark.parametrize("year_sd", [0.0, 0.4])
def test_drawn_residuals_keep_their_size_and_their_year_effects(year_sd):
    fishery, survey, indices = surveyed(year_sd=year_sd)
    errors = np.log(survey / surveyed(sd=0)[1])
    calibration = adapt(fishery, RULES, indices).calibration
    drawn = draw_residuals(calibration, 400, np.random.default_rng(0)).reshape(400, 9, 35)
    assert drawn.std() == pytest.approx(errors.std(), rel=0.1)
    assert drawn.mean(axis=1).std() == pytest.approx(errors.mean(axis=1).std(), rel=0.1)


def test_more_replicates_extend_the_same_sequence():
    fishery, _, indices = surveyed()
    fit = xsa(fishery, indices, CONTROL)
    few, many = (list(bootstrap(fit, count, 7, REFIT_LIMITS)) for count in (50, 120))
    assert [len(batch.converged) for batch in many] == [50, 50, 20]
    assert np.array_equal(few[0].population.f, many[0].population.f)
    assert not np.array_equal(many[1].population.f, many[0].population.f)


def test_each_replicate_has_its_own_status():
    """The rows contract, swing about their fixed point, drift, run away, and fail outright."""
    slope, shift = np.array([[0.98], [-1.5], [1.0], [2.0], [np.nan]]), np.array([[0.02], [2.5], [0.01], [-1.0], [0.0]])
    settled = settle(lambda x, rows: slope[rows] * x + shift[rows], np.full((5, 1), 1.01), Limits(max_iterations=500))
    assert settled.converged.tolist() == [True, True, False, False, False]
    assert settled.values[:2, 0] == pytest.approx(1, abs=1e-9)
    assert np.isfinite(settled.values).all()
    assert settled.iterations[0] < 10 < settled.iterations[2]


def test_a_trend_agrees_with_scipy():
    years, values = np.arange(2000, 2015), np.random.default_rng(0).normal(0.02 * np.arange(15), 0.2)
    ours, theirs = trend(years, values), stats.linregress(years, values)
    assert (ours.slope, ours.standard_error, ours.p_value) == pytest.approx(
        (theirs.slope, theirs.stderr, theirs.pvalue)
    )
