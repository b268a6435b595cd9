"""A fitted model carried into a simulated future, and fitted again as its data grow."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from state_space_stocks import options, simulate, with_fleet

from yearclass.models.dynamics import fish
from yearclass.models.state_space import future
from yearclass.models.state_space.fit import fit_at, fit_model
from yearclass.models.state_space.model import Parameter
from yearclass.models.state_space.predictions import predicted_logs
from yearclass.models.state_space.refits import peel, simulated
from yearclass.models.state_space.solution import population_of
from yearclass.models.state_space.uncertainty import draw_unknowns
from yearclass.models.state_space.updates import Solution, Updater

PLAIN = simulate(1, years=25, ages=6).model
OPTIONS = options(PLAIN)
KINDS_OF_SURVEY = (
    *("plain", "survey plus group", "power", "power of ssb", "unfished age", "catch_index", "total_catch"),
    *("total_landings", "total_biomass", "total_numbers", "fbar"),
)


@cache
def fitted(name):
    return fit_model(OPTIONS[name], standard_errors=False)


def covariance_of_errors(fit, number):
    errors = future.FutureErrors(fit, fit.mode.layout.observations[number])
    (root,) = errors.roots(fit.mode.unknowns[None])
    return root @ root.T


@pytest.mark.parametrize("name", KINDS_OF_SURVEY)
def test_a_simulated_survey_sees_what_the_model_predicts(name):
    fit = fit_model(OPTIONS[name], max_iterations=2, standard_errors=False)
    layout, unknowns = fit.mode.layout, fit.mode.unknowns[None]
    years = fish(fit.population.numbers, fit.population.f, fit.biology)
    for observations in layout.observations[1:]:
        fleet = observations.fleet
        measure = future.measured(fit.model, fleet, years, fit.biology)[fleet.years]
        index = np.exp(future.log_catchability(layout, unknowns, fleet))
        index = index * measure ** future.power_of_abundance(layout, unknowns, fleet)
        with np.errstate(all="ignore"):
            assert np.log(index) == pytest.approx(predicted_logs(fit.mode.stock, observations).value)


def test_an_age_that_a_survey_has_dropped_stays_dropped():
    fit = fitted("plain")
    values = PLAIN.fleets[1].values.copy()
    values[-5:, 0] = values[-4:, 1] = np.nan
    log_q = future.log_catchability(fit.mode.layout, fit.mode.unknowns[None], replace(PLAIN.fleets[1], values=values))
    assert np.isnan(log_q[0]).tolist() == [True, False, False, False]


def test_a_drawn_stock_goes_with_its_own_parameters():
    fit = fitted("plain")
    layout = fit.mode.layout
    draws = draw_unknowns(fit, 4000, np.random.default_rng(1))
    parameters = draws[:, layout.state_count : -1]
    sd = np.sqrt(fit.covariance.diagonal())
    assert np.cov(parameters.T) / np.outer(sd, sd) == pytest.approx(fit.covariance / np.outer(sd, sd), abs=0.07)

    # Given a higher catchability, the draws have the stock that the model finds at that catchability.
    higher = {name: value + 0.05 * (name.name == "logFpar") for name, value in fit.parameters.items()}
    change = np.log(fit_at(fit.model, higher).population.numbers / fit.population.numbers)[-1]
    log_numbers = np.log(population_of(layout, draws).numbers[:, -1])
    slopes = np.linalg.lstsq(parameters - parameters.mean(axis=0), log_numbers - log_numbers.mean(axis=0))[0]
    assert change.max() < -0.02
    assert (list(higher.values()) - fit.mode.parameters) @ slopes == pytest.approx(change, abs=0.007)


@pytest.mark.parametrize("name", ["plain", "AR", "US", "ALN"])
def test_future_errors_scatter_as_the_self_test_s_do(name):
    fit, generator = fitted(name), np.random.default_rng(1)
    with np.errstate(all="ignore"):
        predicted = predicted_logs(fit.mode.stock, fit.mode.layout.observations[1]).value
    errors = [np.log(simulated(fit, generator).fleets[1].values[-5:]) - predicted[-5:] for _ in range(300)]
    expected = np.cov(np.concatenate(errors).T)
    assert covariance_of_errors(fit, 1) == pytest.approx(expected, abs=0.15 * expected.max())


@pytest.mark.parametrize("are_variances", [False, True])
def test_future_values_have_the_median_of_the_last_five_weights(are_variances):
    weights = np.full(PLAIN.fleets[1].values.shape, 0.5)
    weights[-5:] = np.array([0.3, 0.02, 0.1, 0.2, 0.05])[:, None]
    model = with_fleet(PLAIN, 1, weights=weights, weights_are_variances=are_variances)
    fit = fit_model(model, max_iterations=2, standard_errors=False)
    variance = 0.1 if are_variances else np.exp(2 * fit.parameters[Parameter("logSdLogObs", 1)]) / 0.1
    assert covariance_of_errors(fit, 1) == pytest.approx(variance * np.eye(weights.shape[1]))


def test_an_sd_that_went_to_zero_is_not_drawn():
    assert future.undrawable(fit_model(PLAIN)) == ()
    stock = simulate(1, years=25, ages=6)
    exact = with_fleet(PLAIN, 1, values=stock.numbers[5:, :1], ages=np.array([0]), time=0.0)
    exact = with_fleet(exact, 1, sd_keys=np.array([1]), catchability_keys=np.array([0]))
    fit = fit_model(replace(exact, start={Parameter("logSdLogObs", 1): -3.0}))
    assert Parameter("logSdLogObs", 1) in future.undrawable(fit)


@pytest.mark.parametrize("name", ["plain", "interim year", "AR", "power"])
def test_an_update_is_the_ordinary_fit_to_a_part_in_300(name):
    earlier = fit_model(peel(OPTIONS[name], 1), standard_errors=False)
    updated = Updater(200).solve(OPTIONS[name], Solution.of(earlier)).population
    ordinary = fitted(name).population
    assert earlier.population.numbers[-1] != pytest.approx(ordinary.numbers[-2], rel=0.02)
    assert updated.numbers == pytest.approx(ordinary.numbers, rel=3e-3)
    assert updated.f == pytest.approx(ordinary.f, rel=3e-3)


def test_an_update_starts_afresh_if_the_last_solution_is_of_no_use():
    earlier = Solution.of(fitted("plain"))
    spoilt = replace(earlier, unknowns=earlier.unknowns + 800)
    assert Updater(200).solve(PLAIN, spoilt).population.numbers == pytest.approx(fitted("plain").population.numbers)
    assert Updater(1).solve(PLAIN, spoilt) is None
