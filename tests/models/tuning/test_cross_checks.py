import numpy as np
import pytest

from yearclass.models.tuning.cross_checks import far_apart, year_class_z, yearly_mean_residuals


@pytest.mark.parametrize(
    ("first", "second", "far"), [(1, 2.1, True), (2.1, 1, True), (1, 2, False), (0, 1, True), (np.nan, 1, False)]
)
def test_far_apart(first, second, far):
    assert far_apart(first, second, 2) == far


def test_residuals_are_weighted_by_a_precision_that_has_a_limit():
    years, means = yearly_mean_residuals(
        np.array([2001, 2000, 2000, 2002]), np.array([0.3, 1.0, 0.0, np.nan]), np.array([0.5, 0.001, 0.2, 0.2])
    )
    assert years.tolist() == [2000, 2001]
    assert means == pytest.approx([100 / (100 + 25), 0.3])


def test_a_steady_z_is_found_past_the_peak_of_the_catch():
    catch = np.tile(np.exp(-0.7 * np.arange(6)) * [0.1, 1, 1, 1, 1, 1], (5, 1))
    year_classes = year_class_z(catch, np.full(catch.shape, 0.7))
    assert [(z.first_year, z.first_age, z.last_age) for z in year_classes] == [(0, 2, 5), (1, 2, 5), (2, 2, 4)]
    for z in year_classes:
        assert (z.catch_curve, z.virtual_population, z.assessment) == pytest.approx((0.7, 0.7, 0.7))
