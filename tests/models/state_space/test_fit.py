"""Fits of simulated stocks: what they recover, and how they fail."""

from dataclasses import replace

import numpy as np
import pytest
from state_space_stocks import options, simulate, with_fleet, with_gaps, with_index

from yearclass.models.state_space.banded import Band
from yearclass.models.state_space.fit import fit_at, fit_model
from yearclass.models.state_space.model import Parameter
from yearclass.models.state_space.refits import jittered, peel, simulated
from yearclass.models.state_space.residuals import fitted, one_step_residuals, process_residuals
from yearclass.models.state_space.search import Range, off_the_plateau
from yearclass.models.state_space.uncertainty import draw_stocks, uncertainty

STOCK = simulate(1)
OPTIONS = options(STOCK.model)


@pytest.fixture(scope="module")
def fit():
    return fit_model(STOCK.model)


@pytest.fixture(scope="module")
def long_fit():
    return fit_model(simulate(3, years=150, held=True).model)


def test_the_true_parameters_are_within_three_standard_errors(fit):
    truth = {
        "logFpar": np.log([1e-3] * 9),
        "logSdLogFsta": np.log([0.12]),
        "logSdLogN": np.log([0.4, 0.12]),
        "logSdLogObs": np.log([0.2, 0.3, 0.4]),
        "itrans_rho": np.arctanh([0.8]),
    }
    assert fit.converged
    for parameter, sd in zip(fit.estimated, uncertainty(fit).parameter_sd, strict=True):
        assert sd < 0.7
        assert abs(fit.parameters[parameter] - truth[parameter.name][parameter.key]) < 3 * sd


def test_other_starts_reach_the_same_fit(fit):
    warm = fit_model(STOCK.model, fit_model(peel(STOCK.model, 2)))
    again = fit_at(STOCK.model, fit.parameters, near=fit.population)
    for other in (warm, again, jittered(STOCK.model, np.random.default_rng(0))):
        assert other.population.numbers == pytest.approx(fit.population.numbers, rel=1e-4)
    assert warm.iterations < fit.iterations


def test_a_loose_tolerance_stops_sooner_and_near_the_optimum(fit):
    loose = fit_model(STOCK.model, standard_errors=False, tolerance=0.5)
    assert loose.converged
    assert loose.iterations < fit.iterations
    assert loose.population.numbers == pytest.approx(fit.population.numbers, rel=0.01)


def test_the_units_of_the_data_do_not_matter(fit):
    model = STOCK.model
    for number, factor in enumerate([1e4, 1e-6, 1e5]):
        model = with_fleet(model, number, values=model.fleets[number].values * factor)
    assert fit_model(model).population.numbers == pytest.approx(1e4 * fit.population.numbers, rel=1e-4)


def test_a_missing_value_is_one_of_endless_variance():
    missing = with_gaps(STOCK.model)
    vague = STOCK.model
    for number in (0, 1):
        variances = np.where(np.isnan(missing.fleets[number].values), 1e10, np.nan)
        vague = with_fleet(vague, number, weights=variances, weights_are_variances=True)
    assert fit_model(vague).population.f == pytest.approx(fit_model(missing).population.f, rel=1e-4)


def test_a_fixed_parameter_stays(fit):
    sd = Parameter("logSdLogN", 1)
    held = fit_model(replace(STOCK.model, fixed={sd: -4.0}))
    assert held.converged
    assert held.parameters[sd] == -4
    assert set(fit.estimated) - set(held.estimated) == {sd}
    assert held.negative_log_likelihood > fit.negative_log_likelihood


def test_an_unfinished_search_has_not_converged():
    assert not fit_model(STOCK.model, max_iterations=3).converged


def test_a_stock_of_unknown_size_has_not_converged():
    """Without the plus group that made the data, the likelihood levels off as F goes to zero."""
    fit = fit_model(OPTIONS["no plus group"])
    assert fit.hessian_is_positive is False
    assert not fit.converged


def test_a_plus_group_without_a_catch_in_the_first_year_is_found():
    """From the usual start its numbers slide to zero."""
    model = simulate(7, years=20).model
    values = model.fleets[0].values.copy()
    values[0, -1] = 0
    without = with_fleet(model, 0, values=values)
    fit = fit_model(without)
    assert fit.converged
    from_near = fit_model(without, fit_model(model))
    assert fit.population.numbers == pytest.approx(from_near.population.numbers, rel=1e-3)


def test_standard_errors_hold_as_an_sd_goes_to_zero():
    model, sd = simulate(1, years=20).model, Parameter("logSdLogN", 1)
    small = fit_model(replace(model, fixed={sd: -6.0}))
    smaller = fit_model(replace(model, fixed={sd: -9.0}), small)
    assert uncertainty(smaller).parameter_sd == pytest.approx(uncertainty(small).parameter_sd, rel=0.002)


def test_numbers_that_nothing_observes_are_named():
    catch = STOCK.model.fleets[0]
    fit = fit_model(with_fleet(with_index(STOCK.model, "ssb"), 0, years=catch.years[1:], values=catch.values[1:]))
    assert not fit.converged
    assert fit.undetermined[0].any()
    assert not fit.undetermined[2:].any()
    assert np.isnan(uncertainty(fit).summary_sd_log["ssb"]).all()
    with pytest.raises(ValueError, match="no covariance"):
        draw_stocks(fit, 1, np.random.default_rng(0))


@pytest.mark.parametrize(
    ("option", "parameter"), [("AR", Parameter("transfIRARdist", 1)), ("hockey_stick", Parameter("rec_pars", 1))]
)
def test_a_harmless_bound_is_named_and_converges(option, parameter):
    fit = fit_model(OPTIONS[option])
    assert fit.converged
    assert fit.at_bound == (parameter,)


def test_a_search_that_overshot_to_a_plateau_is_brought_back(fit):
    sd = Parameter("logSdLogN", 1)
    stuck = fit_model(replace(STOCK.model, fixed={sd: -9.0}))
    point = fit_at(STOCK.model, stuck.parameters).mode
    everything = np.ones(len(fit.estimated), dtype=bool)
    within = Range(everything, -np.inf * everything, np.inf * everything)
    assert within.largest_gradient(point) < 1e-3
    better = off_the_plateau(point, within, fit.mode.parameters)
    assert better.negative_log_likelihood < stuck.negative_log_likelihood - 1


def test_draws_have_the_spread_of_the_delta_method():
    fit = fit_model(OPTIONS["stock weights"])
    errors = uncertainty(fit)
    population, biology = draw_stocks(fit, 4000, np.random.default_rng(0))
    assert np.log(population.f).std(axis=0) == pytest.approx(errors.f_sd_log, rel=0.05)
    assert np.log(population.numbers).mean(axis=0) == pytest.approx(np.log(fit.population.numbers), abs=0.03)
    total_biomass = (population.numbers * biology.stock_weights).sum(axis=-1)
    assert np.log(total_biomass).std(axis=0) == pytest.approx(errors.summary_sd_log["tsb"], rel=0.05)


def test_one_step_residuals_are_independent_standard_normals(long_fit):
    catch = one_step_residuals(long_fit)[0]
    assert np.isnan(catch[:2]).all()
    catch = catch[2:]
    limit = 3 / np.sqrt(catch.size)
    assert abs(catch.mean()) < limit
    assert abs(catch.std() - 1) < limit
    for one, other in (catch[1:], catch[:-1]), (catch[:, 1:], catch[:, :-1]), (catch[1:, 1:], catch[:-1, :-1]):
        assert abs((one * other).mean()) < limit


def test_a_wrong_observation_stands_out_and_leaves_earlier_residuals_nearly_alone(fit):
    values = STOCK.model.fleets[1].values.copy()
    values[20, 2] *= 8
    wrong = one_step_residuals(fit_at(with_fleet(STOCK.model, 1, values=values), fit.parameters))[1]
    right = one_step_residuals(fit)[1]
    assert wrong[20, 2] - right[20, 2] > 4
    assert wrong[:20] == pytest.approx(right[:20], abs=0.05)


@pytest.mark.parametrize("option", ["plain", "separable F"])
def test_process_residuals_are_not_shrunk(option):
    residuals = process_residuals(fit_model(OPTIONS[option]), np.random.default_rng(0))
    assert residuals.numbers.shape == (34, 7)
    assert residuals.f.shape == (34, 6)
    assert residuals.numbers.std() == pytest.approx(1, abs=0.15)
    assert residuals.f.std() == pytest.approx(1, abs=0.15)


def test_simulated_data_scatter_as_the_fit_says():
    fit = fit_model(OPTIONS["weights"])
    generator = np.random.default_rng(0)
    expected = fitted(fit)[1]
    draws = np.array([simulated(fit, generator).fleets[1].values for _ in range(400)])
    errors = np.log(draws / expected.predicted) / expected.sd
    missing = np.isnan(fit.model.fleets[1].values)
    assert np.isnan(draws[:, missing]).all()
    assert errors[:, ~missing].std(axis=0) == pytest.approx(1, abs=0.15)
    gap = np.exp(fit.parameters[Parameter("transfIRARdist", 0)])
    assert np.nanmean(errors[..., 0] * errors[..., 1]) == pytest.approx(0.5**gap, abs=0.03)


@pytest.mark.parametrize(("size", "width"), [(5, 2), (48, 24), (61, 7), (100, 30)])
def test_the_band_of_an_inverse(size, width):
    rows, columns = np.indices((size, size))
    near = np.abs(rows - columns) <= width
    root = np.random.default_rng(0).standard_normal((size, size)) * (near & (rows > columns)) + 8 * np.eye(size)
    matrix = root @ root.T
    band = Band(size, width)
    factor = band.factorise(band.assemble(band.lower_positions(rows[near], columns[near]), matrix[near]))
    assert factor.covariance(np.arange(size // 2, size // 2 + 2))[0, 1] == pytest.approx(
        np.linalg.inv(matrix)[size // 2, size // 2 + 1]
    )
    assert factor.inverse[band.positions(rows[near], columns[near])] == pytest.approx(np.linalg.inv(matrix)[near])
    assert factor.log_determinant == pytest.approx(np.linalg.slogdet(matrix)[1])
