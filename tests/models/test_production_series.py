import numpy as np
import pytest

from yearclass.models.dynamics import ALL_YEAR
from yearclass.models.production_series import count_main_ages, exposed_numbers, longest_run, mean_catchability


def test_the_main_ages_are_the_largest():
    catch = np.array([[5.0, 30.0, np.nan, 10.0], [5.0, 30.0, 5.0, 15.0]])
    assert [count_main_ages(catch, share) for share in (0.5, 0.8, 0.9)] == [1, 2, 3]


@pytest.mark.parametrize(
    ("usable", "longest"), [([1, 0, 1, 1, 0, 1, 1], [0, 0, 1, 1, 0, 0, 0]), ([0, 0], [0, 0]), ([1, 1], [1, 1])]
)
def test_the_longest_run(usable, longest):
    assert longest_run(np.array(usable, dtype=bool)).tolist() == longest


def test_exposed_numbers_are_the_years_mean_even_without_fishing():
    f, m = np.array([0.0, 0.5]), np.full(2, 0.2)
    assert exposed_numbers(np.full(2, 100.0), f, m, ALL_YEAR) == pytest.approx(100 * (1 - np.exp(-f - m)) / (f + m))


def test_catchability_is_the_mean_of_the_known_years():
    catch = np.array([[2.0, np.nan, np.nan], [12.0, 8.0, np.nan]])
    catchability = mean_catchability(catch, np.array([1.0, 2.0]), np.full((2, 3), 100.0), np.isfinite(catch))
    assert catchability == pytest.approx([0.04, 0.04, 0])
