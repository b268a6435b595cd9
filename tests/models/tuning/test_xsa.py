from dataclasses import replace

import numpy as np
import pytest

from yearclass.models.cohort import Fishery
from yearclass.models.tuning.fixed_point import Limits
from yearclass.models.tuning.indices import indices_at_age
from yearclass.models.tuning.xsa import Control, taper_weights, xsa

YEARS, AGES = 20, 6
NO_SHRINKAGE = Control(plateau=3, shrinkage_ages=2, shrinkage_se=None)


def pope_stock(seed=0, noise=0.0):
    """Fish caught at mid-year, as XSA assumes, and a survey on 1 January."""
    random = np.random.default_rng(seed)
    f = np.outer(np.linspace(0.7, 0.3, YEARS), [0.2, 0.6, 1, 1, 1, 1])
    m = np.tile([0.5, 0.3, 0.2, 0.2, 0.2, 0.2], (YEARS, 1))
    numbers = np.empty((YEARS, AGES))
    numbers[0], numbers[:, 0] = 1e5 * np.exp(-0.7 * np.arange(AGES)), 1e5 * random.lognormal(0, 0.6, YEARS)
    for year in range(1, YEARS):
        numbers[year, 1:] = (numbers * np.exp(-f - m))[year - 1, :-1]
    catch = numbers * np.exp(-m / 2) * (1 - np.exp(-f))
    survey = 0.01 * numbers * random.lognormal(0, noise, numbers.shape)
    return numbers, f, catch, m, survey


def at_new_year(*surveys):
    return [index for fleet, survey in enumerate(surveys) for index in indices_at_age(survey, fleet=fleet)]


def test_exact_data_give_the_truth():
    numbers, f, catch, m, survey = pope_stock()
    fit = xsa(Fishery(catch, m, False), at_new_year(survey), NO_SHRINKAGE)
    assert fit.converged
    assert fit.population.numbers == pytest.approx(numbers, rel=1e-8)
    assert fit.population.f == pytest.approx(f, rel=1e-8)


def test_the_power_model_recovers_its_exponent():
    numbers, _, catch, m, survey = pope_stock()
    survey[:, 0] = 1e-4 * numbers[:, 0] ** 1.6
    fit = xsa(Fishery(catch, m, False), at_new_year(survey), replace(NO_SHRINKAGE, power_ages=1))
    assert fit.calibration.slope[0] == pytest.approx(1 / 1.6, rel=1e-8)
    assert fit.population.numbers == pytest.approx(numbers, rel=1e-8)


def test_units_of_catch_and_index_do_not_matter():
    _, _, catch, m, survey = pope_stock(noise=0.3)
    control = Control(plateau=3, shrinkage_ages=2, power_ages=1, population_shrinkage=True)
    first = xsa(Fishery(catch, m, True), at_new_year(survey), control)
    second = xsa(Fishery(catch * 1e-6, m, True), at_new_year(survey * 1e4), control)
    assert second.population.f == pytest.approx(first.population.f, rel=1e-8)


def test_a_fleet_wholly_outside_the_taper_changes_nothing():
    """FLXSA returns NaN here, and reports convergence."""
    _, _, catch, m, survey = pope_stock(noise=0.3)
    early = np.where(np.arange(YEARS)[:, None] < 7, survey, np.nan)
    control = Control(plateau=3, shrinkage_ages=2, power_ages=2, time_weights=taper_weights(YEARS, 12, 3))
    alone, both = (
        xsa(Fishery(catch, m, True), at_new_year(*fleets), control) for fleets in ([survey], [early, survey])
    )
    assert both.population.numbers == pytest.approx(alone.population.numbers, rel=1e-10)


def test_a_short_power_series_takes_constant_catchability():
    """FLXSA freezes such a series at its fifth iteration, so its answer depends on the start."""
    _, _, catch, m, survey = pope_stock(noise=0.3)
    survey[:-4, 0] = np.nan
    control = Control(plateau=3, shrinkage_ages=2)
    constant, power = (
        xsa(Fishery(catch, m, True), at_new_year(survey), replace(control, power_ages=n)) for n in (0, 1)
    )
    assert power.population.numbers == pytest.approx(constant.population.numbers, rel=1e-10)


def test_without_shrinkage_an_unseen_cohort_takes_mean_f():
    """FLXSA gives it no survivors and F = 0."""
    _, _, catch, m, survey = pope_stock()
    survey[:, 0] = np.nan
    fit = xsa(Fishery(catch, m, False), at_new_year(survey), NO_SHRINKAGE)
    f = fit.population.f[-6:-1, 0].mean()
    assert fit.population.numbers[-1, 0] * np.exp(-fit.population.f[-1, 0] - 0.5) == pytest.approx(
        catch[-1, 0] * (f + 0.5) / (f * np.expm1(f + 0.5)), rel=1e-9
    )


def test_recruits_neither_caught_nor_surveyed_take_the_mean():
    _, _, catch, m, survey = pope_stock()
    catch[:, 0], survey[:, 0] = 0, np.nan
    fit = xsa(Fishery(catch, m, True), at_new_year(survey), Control(plateau=3, shrinkage_ages=2))
    recruits = fit.population.numbers[:, 0]
    assert np.flatnonzero(fit.unsized).tolist() == [YEARS + AGES - 3]
    assert recruits[-1] == pytest.approx(np.exp(np.log(recruits[:-1]).mean()))


def test_a_cohort_ending_in_a_zero_catch_cannot_collapse():
    _, _, catch, m, survey = pope_stock(noise=0.1)
    cohort = (np.arange(AGES) + 8, np.arange(AGES))
    catch[13, 5] = 0
    survey[cohort] *= 0.01
    survey[12, 4] = survey[13, 5] = np.nan
    fit = xsa(Fishery(catch, m, False), at_new_year(survey), Control(plateau=3, shrinkage_ages=2))
    assert fit.converged
    assert np.flatnonzero(fit.collapsing).tolist() == [13]
    assert fit.population.f.max() < 3


def test_the_plus_group_has_its_own_m():
    _, _, catch, m, survey = pope_stock()
    m[:, -1] = 0.9
    population = xsa(Fishery(catch, m, True), at_new_year(survey), NO_SHRINKAGE).population
    f = population.f[:, -2]
    assert population.numbers[:, -1] == pytest.approx(catch[:, -1] * (f + 0.9) / (f * (1 - np.exp(-f - 0.9))))


def test_stopping_early_is_not_called_convergence():
    _, _, catch, m, survey = pope_stock()
    assert not xsa(
        Fishery(catch, m, True), at_new_year(survey), replace(NO_SHRINKAGE, limits=Limits(max_iterations=10))
    ).converged


def test_taper_weights():
    assert taper_weights(5, 4, 1).tolist() == [0, 0.25, 0.5, 0.75, 1]
    assert taper_weights(5, 3, 0).tolist() == [0, 0, 1, 1, 1]
    assert taper_weights(3, 20, 3)[0] == pytest.approx((1 - 0.1**3) ** 3)
