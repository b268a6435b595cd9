"""The exact derivatives of every option, against differences."""

from dataclasses import replace

import numpy as np
import pytest
from state_space_stocks import options, simulate

from yearclass.models.state_space.fit import fit_at, fit_model
from yearclass.models.state_space.laplace import find_mode

OPTIONS = options(simulate(1, years=16, ages=6).model)
STEP = 1e-5


@pytest.fixture(autouse=True)
def _as_in_a_fit():
    with np.errstate(all="ignore"):
        yield


def away_from_the_optimum(model):
    start = fit_model(model, max_iterations=0, standard_errors=False).parameters
    noise = np.random.default_rng(0).normal(0, 0.05, len(start))
    return fit_at(model, {name: value + shift for (name, value), shift in zip(start.items(), noise, strict=True)}).mode


@pytest.mark.parametrize("name", OPTIONS)
def test_the_gradient_of_the_likelihood_and_the_slopes_of_the_mode(name):
    mode = away_from_the_optimum(OPTIONS[name])
    slopes = mode.slopes
    for parameter, step in enumerate(STEP * np.eye(len(mode.parameters))):
        up, down = (find_mode(mode.moved(sign * slopes.of_mode @ step, sign * step), 1e-22) for sign in (1, -1))
        difference = (up.negative_log_likelihood - down.negative_log_likelihood) / (2 * STEP)
        assert slopes.gradient[parameter] == pytest.approx(difference, rel=1e-6, abs=1e-6)
        assert slopes.of_mode[:, parameter] == pytest.approx((up.states - down.states) / (2 * STEP), abs=1e-5)


@pytest.mark.parametrize("name", OPTIONS)
def test_the_gradient_and_hessian_in_the_states(name):
    mode = away_from_the_optimum(OPTIONS[name])
    generator = np.random.default_rng(1)
    point = mode.moved(generator.normal(0, 0.002, len(mode.states)))
    direction = generator.standard_normal(len(mode.states))
    up, down = point.moved(1e-7 * direction), point.moved(-1e-7 * direction)

    assert point.state_gradient @ direction == pytest.approx((up.joint - down.joint) / 2e-7, rel=1e-6, abs=1e-5)
    assert point.factor.solve((up.state_gradient - down.state_gradient) / 2e-7) == pytest.approx(direction, abs=1e-6)


def test_the_hessian_of_the_parameters_is_the_likelihoods_curvature():
    model = simulate(2, years=25).model
    fit = fit_model(model)
    direction = np.random.default_rng(0).standard_normal(len(fit.estimated))

    def along(distance):
        values = np.array(list(fit.parameters.values())) + distance * direction
        fixed = dict(zip(fit.estimated, values, strict=True))
        return fit_model(replace(model, fixed=fixed), fit).negative_log_likelihood

    curvature = (along(1e-3) - 2 * along(0) + along(-1e-3)) / 1e-6
    assert direction @ np.linalg.solve(fit.covariance, direction) == pytest.approx(curvature, rel=1e-4)
