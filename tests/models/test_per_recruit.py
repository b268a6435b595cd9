import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from support import simple_biology

from yearclass.models.dynamics import fish, next_numbers
from yearclass.models.growth import Growth, fit_weight_growth, mesh_effect, retention
from yearclass.models.per_recruit import beverton_holt_yield, f_01, f_max, f_spr, per_recruit, ricker_yield, yield_range

SELECTIVITY = np.array([0.1, 0.5, 1, 1, 1, 0.8])


@given(st.floats(0, 2), st.booleans())
def test_a_long_projection_reaches_the_equilibrium(fbar, plus_group):
    biology, numbers = simple_biology(f_before_spawning=0.3, m_before_spawning=0.4), np.zeros(6)
    for _ in range(200):
        numbers = next_numbers(numbers, fbar * SELECTIVITY + 0.2, 1.0, plus_group=plus_group)
    reached = fish(numbers, fbar * SELECTIVITY, biology)
    expected = per_recruit(fbar * SELECTIVITY, biology, "plus_group" if plus_group else "annual")
    assert (reached.catch, reached.ssb) == pytest.approx((expected.catch, expected.ssb), rel=1e-10)


def test_fish_that_do_not_grow_have_no_fmax_and_a_known_f01():
    """Yield is F / (F + M), whose slope falls to a tenth at F = M (sqrt(10) - 1)."""
    biology = simple_biology(catch_weights=1.0)

    def yield_at(fbar):
        return per_recruit(np.multiply.outer(fbar, np.ones(6)), biology, "plus_group").catch

    assert f_max(yield_at) is None
    assert f_01(yield_at) == pytest.approx(0.2 * (np.sqrt(10) - 1), rel=1e-7)


def test_points_of_known_curves():
    assert f_max(lambda f: f * np.exp(-f / 0.37)) == pytest.approx(0.37, rel=1e-8)
    assert f_spr(lambda f: np.exp(-2 * f), 0.3) == pytest.approx(-np.log(0.3) / 2, rel=1e-12)


def test_a_flat_curve_has_no_points():
    assert f_max(np.zeros_like) is None
    assert f_01(np.zeros_like) is None
    assert f_spr(np.ones_like, 0.3) is None


def test_the_last_age_fished_to_extinction_follows_mesnils_formula():
    f, weights = 0.5 * SELECTIVITY, 0.3 * np.arange(1, 7)
    z = f + 0.2
    numbers = np.exp(-np.concatenate([[0], np.cumsum(z[:-1])]))
    expected = (f / z * (1 - np.exp(-z)) * numbers * weights)[:-1].sum() + f[-1] / z[-1] * numbers[-1] * weights[-1]
    outcome = per_recruit(f, simple_biology(), "extinction")
    assert (outcome.catch, outcome.tsb) == pytest.approx((expected, numbers @ weights), rel=1e-12)


GROWTH = Growth(3.0, 0.25, -0.3)


def weight(age):
    return 3.0 * (1 - np.exp(-0.25 * (age + 0.3))) ** 3


@pytest.mark.parametrize("oldest", [12, np.inf])
def test_beverton_and_holts_formula_is_its_integral(oldest):
    exact = integrate.quad(lambda age: 0.4 * np.exp(-0.6 * (age - 2.5)) * weight(age), 2.5, oldest)[0]
    assert beverton_holt_yield(np.asarray(0.4), 0.2, GROWTH, 2.5, oldest) == pytest.approx(exact, rel=1e-9)


@given(st.floats(0.05, 1.5))
def test_fine_steps_approach_beverton_and_holts_integral(f):
    """Both models' errors fall with the square of the step."""
    exact, errors = beverton_holt_yield(np.asarray(f), 0.2, GROWTH, 2.0, 60.0), []
    for step in (1, 1 / 4, 1 / 16, 1 / 64):
        ages = np.arange(2, 60, step)
        biology = simple_biology(
            len(ages), natural_mortality=0.2 * step, stock_weights=weight(ages), catch_weights=weight(ages + step / 2)
        )
        steps = np.full(len(ages), f * step)
        errors.append(
            np.abs(
                np.array([per_recruit(steps, biology, "annual").catch, ricker_yield(steps, biology, "annual")]) / exact
                - 1
            )
        )
    assert (errors[-1] < 1e-4).all()
    assert (errors[-1] < errors[0] / 100).all()


def test_rickers_yield_is_f_times_mean_biomass_in_the_season():
    biology, f = simple_biology(season_start=0.25, season_end=0.75), 0.5 * SELECTIVITY
    numbers, start = per_recruit(f, biology, "annual").numbers, biology.stock_weights
    growth = np.log(np.append(start[1:], start[-1]) / start)
    exact = integrate.quad(
        lambda t: (2 * f * numbers * start * np.exp((growth - 0.2) * t - 2 * f * (t - 0.25))).sum(), 0.25, 0.75
    )[0]
    assert ricker_yield(f, biology, "annual") == pytest.approx(exact, rel=1e-10)


def test_a_growth_curve_is_recovered_and_endless_growth_has_none():
    ages = np.arange(1.0, 10)
    assert vars(fit_weight_growth(ages, weight(ages))) == pytest.approx(vars(GROWTH), rel=1e-5)
    assert fit_weight_growth(ages, np.exp(ages)) is None


def test_the_selection_ogive():
    assert retention(np.array([27.0, 30, 33]), 0, 30.0, 6.0) == pytest.approx([0.25, 0.5, 0.75])
    spread = stats.norm(26, 2.6).expect(lambda length: 1 / (1 + 9 ** (-(length - 30) / 6)), lb=0, ub=60)
    assert retention(np.array([26.0]), 0.1, 30.0, 6.0) == pytest.approx([spread], rel=1e-8)
    assert mesh_effect(np.array([36.0]), 0, 30.0, 6.0, 1.2) == pytest.approx([0.5 / 0.9])


def test_the_range_that_gives_95_per_cent_of_the_yield():
    assert yield_range(lambda f: f * (1 - f), 0.5) == pytest.approx(0.5 + np.array([-1, 1]) * np.sqrt(0.05) / 2)
    assert yield_range(lambda f: f / (1 + f), 0.5)[1] is None
