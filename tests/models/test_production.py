import numpy as np
import pytest
from scipy.integrate import solve_ivp

from yearclass.models.production import averaged_effort, fit_dynamic, fit_equilibrium

K, Q, FMSY = 5000.0, 0.002, 0.3
EFFORT = np.concatenate([np.linspace(10, 210, 16), np.linspace(200, 50, 14)])


def bmsy(m):
    return K / np.e if m == 1 else K * m ** (1 / (1 - m))


def growth(biomass, m):
    return -FMSY * np.log(biomass / K) if m == 1 else FMSY * m / (m - 1) * (1 - (biomass / K) ** (m - 1))


def mean_biomass(m, start=0.8 * K):
    means = []
    for f in Q * EFFORT:
        start, mean = solve_ivp(
            lambda _, y, f=f: [y[0] * (growth(y[0], m) - f), y[0]], (0, 1), [start, 0], rtol=1e-11
        ).y[:, -1]
        means.append(mean)
    return np.array(means)


def test_foxs_average():
    assert averaged_effort(np.array([6.0, 12, 18, 0]), 3) == pytest.approx([14, 8])


@pytest.mark.parametrize("estimated", [False, True])
@pytest.mark.parametrize("m", [0.5, 1, 2, 3])
def test_exact_equilibria_give_back_their_parameters(m, estimated):
    biomass = np.linspace(0.95, 0.25, 15) * K
    fit = fit_equilibrium(growth(biomass, m) / Q, Q * biomass, None if estimated else m)
    assert [fit.msy, fit.optimal_effort, fit.shape] == pytest.approx([FMSY * bmsy(m), FMSY / Q, m], rel=1e-4)
    assert fit.errors.max() < 1e-4


@pytest.mark.parametrize("estimated", [False, True])
@pytest.mark.parametrize("m", [0.5, 1, 2, 3])
def test_the_dynamic_fit_gives_back_an_integrated_stock(m, estimated):
    biomass, shape = mean_biomass(m), None if estimated else m
    rates, weights = fit_dynamic(EFFORT, Q * biomass, shape), fit_dynamic(Q * EFFORT, biomass, shape, effort_is_f=True)
    assert [rates.msy, rates.optimal_effort, rates.shape] == pytest.approx([FMSY * bmsy(m), FMSY / Q, m], rel=1e-4)
    assert [weights.optimal_rate, weights.optimal_effort] == pytest.approx([bmsy(m), FMSY], rel=1e-4)


def test_a_dynamic_fit_says_when_it_stopped_at_a_limit():
    """A stock that is at equilibrium at once has a rate of growth beyond any limit."""
    assert fit_dynamic(EFFORT, 10 * np.exp(-EFFORT / 150), 1.0).at_limit
    assert not fit_dynamic(EFFORT, Q * mean_biomass(1), 1.0).at_limit


def test_an_equilibrium_fit_flatters_a_declining_stock():
    rate = Q * mean_biomass(2, K)[:16]
    assert fit_equilibrium(EFFORT[:16], rate, 2).msy > 1.2 * FMSY * bmsy(2)


def test_a_rate_that_rises_with_effort_has_no_optimum():
    assert np.isnan(fit_equilibrium(EFFORT, 1 + EFFORT / 100, 1.0).msy)


def test_the_errors_are_the_spread_of_the_estimates():
    rates = 10 * np.exp(-EFFORT / 150) * np.random.default_rng(1).normal(1, 0.1, (500, len(EFFORT)))
    fits = fit_equilibrium(np.broadcast_to(EFFORT, rates.shape), rates, 1.0)
    spread = np.log([fits.msy, fits.optimal_effort, fits.optimal_rate]).std(axis=1)
    assert fits.errors.mean(axis=0) == pytest.approx(spread, rel=0.15)
