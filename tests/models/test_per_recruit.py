import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import simple_biology

from yearclass.models.dynamics import fish, next_numbers
from yearclass.models.per_recruit import f_01, f_max, f_spr, per_recruit

SELECTIVITY = np.array([0.1, 0.5, 1, 1, 1, 0.8])


@given(st.floats(0, 2), st.booleans())
def test_a_long_projection_reaches_the_equilibrium(fbar, plus_group):
    biology, numbers = simple_biology(f_before_spawning=0.3, m_before_spawning=0.4), np.zeros(6)
    for _ in range(200):
        numbers = next_numbers(numbers, fbar * SELECTIVITY + 0.2, 1.0, plus_group=plus_group)
    reached = fish(numbers, fbar * SELECTIVITY, biology)
    expected = per_recruit(np.array(fbar), SELECTIVITY, biology, plus_group=plus_group)
    assert (reached.catch, reached.ssb) == pytest.approx((expected.catch, expected.ssb), rel=1e-10)


def test_fish_that_do_not_grow_have_no_fmax_and_a_known_f01():
    """Yield is F / (F + M), whose slope falls to a tenth at F = M (sqrt(10) - 1)."""
    biology = simple_biology(catch_weights=1.0)

    def yield_at(fbar):
        return per_recruit(fbar, np.ones(6), biology, plus_group=True).catch

    assert f_max(yield_at) is None
    assert f_01(yield_at) == pytest.approx(0.2 * (np.sqrt(10) - 1), rel=1e-7)


def test_points_of_known_curves():
    assert f_max(lambda f: f * np.exp(-f / 0.37)) == pytest.approx(0.37, rel=1e-8)
    assert f_spr(lambda f: np.exp(-2 * f), 0.3) == pytest.approx(-np.log(0.3) / 2, rel=1e-12)


def test_a_flat_curve_has_no_points():
    assert f_max(np.zeros_like) is None
    assert f_01(np.zeros_like) is None
    assert f_spr(np.ones_like, 0.3) is None
