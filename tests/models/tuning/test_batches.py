"""A batch must give what the method gives on each replicate alone."""

from dataclasses import replace

import numpy as np
import pytest
import truth

from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import Season
from yearclass.models.tuning.batches import Batch, carried_forward
from yearclass.models.tuning.fixed_point import Limits
from yearclass.models.tuning.indices import indices_at_age
from yearclass.models.tuning.least_squares import Weighting, adapt, adapt_batch
from yearclass.models.tuning.terminal import Rules
from yearclass.models.tuning.xsa import Control, taper_weights, xsa, xsa_batch

YEARS = 14
STOCK = truth.simulate()
M = np.tile(truth.M, (YEARS, 1))
CONTROL = Control(plateau=4, shrinkage_ages=3)
RULES = Rules(fbar_ages=slice(2, 6), oldest_ages=2, unconverged=1)


def noisy(count):
    random = np.random.default_rng(3)
    catch, survey = STOCK.catch[:YEARS], STOCK.fleets["Survey"][3][:YEARS].T.copy()
    survey[2, 5] = np.nan
    return Batch(
        catch * random.lognormal(0, 0.1, (count, *catch.shape)),
        survey * random.lognormal(0, 0.2, (count, *survey.shape)),
    )


def data_of(batch, row, years=YEARS):
    indices = indices_at_age(batch.indices[row, :, :years].T, Season(0.6, 0.8))
    return Fishery(batch.catch[row, :years], M[:years], True), indices


def assert_same(refits, fits, rel):
    assert refits.converged.tolist() == [fit.converged for fit in fits] == [True] * len(fits)
    assert refits.population.numbers == pytest.approx(np.array([fit.population.numbers for fit in fits]), rel=rel)
    assert refits.population.f == pytest.approx(np.array([fit.population.f for fit in fits]), rel=rel)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"shrinkage_se": None},
        {"power_ages": 2, "population_shrinkage": True, "time_weights": taper_weights(YEARS, 20, 3)},
    ],
    ids=["usual", "no shrinkage", "power"],
)
def test_xsa_with_zero_catches_that_differ_by_replicate(options):
    control, batch = replace(CONTROL, **options), noisy(4)
    batch.catch[1, -1] = 0
    batch.catch[2, -5:-2] = 0
    batch.catch[3, 6, -2:] = batch.catch[3, -1, [0, 3]] = 0
    refits = xsa_batch(*data_of(batch, 0), control, batch)
    assert_same(refits, [xsa(*data_of(batch, row), control) for row in range(4)], rel=1e-9)


def test_an_earlier_estimate_is_carried_on_under_the_later_catches():
    earlier = Population(STOCK.numbers[None, : YEARS - 2], STOCK.f[None, : YEARS - 2])
    caught_at_mid_year = STOCK.numbers * np.exp(-truth.M / 2) * (1 - np.exp(-STOCK.f))
    fishery = Fishery(caught_at_mid_year[:YEARS], M, True)
    left = (STOCK.numbers * np.exp(-STOCK.f - truth.M))[fishery.cohorts.last_cell]
    start = np.exp(carried_forward(fishery, earlier)[0])
    assert start[:-2] == pytest.approx(left[:-2], rel=1e-12)
    # The last recruits' catch is put down to the earlier F, and not to their own.
    earlier_f, own_f = STOCK.f[[YEARS - 3, YEARS - 1], 0]
    assert start[-1] == pytest.approx(left[-1] * np.expm1(own_f) / np.expm1(earlier_f), rel=1e-12)


def test_a_replicate_starts_from_its_own_estimate_if_it_has_one():
    batch = noisy(2)
    cold = xsa_batch(*data_of(batch, 0), CONTROL, batch)
    earlier = Population(cold.population.numbers * [[[1]], [[np.nan]]], cold.population.f)
    warm = xsa_batch(*data_of(batch, 0), replace(CONTROL, limits=Limits(1e-10)), replace(batch, earlier=earlier))
    assert warm.population.numbers == pytest.approx(cold.population.numbers, rel=1e-8)
    assert warm.iterations[0] == 1 < warm.iterations[1]


def test_adapt_sets_aside_a_sinking_year_class_only_in_its_own_replicate():
    batch = noisy(3)
    batch.catch[:, 4, -2] = 0
    batch.indices[1, [0, 1, 2], [-3, -2, -1]] /= 1000
    fishery, indices = data_of(batch, 0)
    fits = []
    for row in range(3):
        own_fishery, own_indices = data_of(batch, row)
        fits.append(adapt(own_fishery, RULES, own_indices))
    assert [fit.collapsing.sum() for fit in fits] == [0, 1, 0]
    assert_same(adapt_batch(fishery, RULES, indices, Weighting(), batch), fits, rel=1e-7)


@pytest.mark.parametrize("method", ["xsa", "adapt"])
def test_a_bootstrap_refit_to_twice_the_catch_has_twice_the_fish(method):
    fishery, indices = data_of(noisy(1), 0)
    fit = xsa(fishery, indices, CONTROL) if method == "xsa" else adapt(fishery, RULES, indices)
    residuals = np.tile(fit.calibration.residuals, (2, 1))
    catch = np.array([fishery.catch, 2 * fishery.catch])
    refits = fit.refit(residuals, np.random.default_rng(0), Limits(1e-8), catch)
    assert refits.converged.all()
    assert refits.population.numbers == pytest.approx(np.multiply.outer([1, 2], fit.population.numbers), rel=1e-6)


def test_a_batch_that_is_laid_out_otherwise_is_refused():
    batch = noisy(2)
    fishery, indices = data_of(batch, 0)
    batch.catch[1, -1, 3] = 0
    with pytest.raises(ValueError, match="zeros in the same cells"):
        adapt_batch(fishery, RULES, indices, Weighting(), batch)
    batch.indices[1, 0, 0] = 0
    with pytest.raises(ValueError, match="values in the same years"):
        xsa_batch(fishery, indices, CONTROL, batch)
