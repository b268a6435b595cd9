import numpy as np
import pytest

from yearclass.models.gear_shares import fill_from_nearest_age, share_of_f


def test_years_count_by_their_f_and_only_if_their_catches_are_known():
    f = np.array([[0.1, 0.2, 0.2, 0.2], [0.3, 0.2, 0.2, 0.2]])
    gear_catch = np.array([[10, np.nan, 0, np.nan], [50, 30, 20, np.nan]])
    whole_catch = np.array([[100.0, 100, 0, 100], [100, 100, 100, 100]])
    assert share_of_f(f, gear_catch, whole_catch) == pytest.approx([0.4, 0.3, 0.2, np.nan], nan_ok=True)


def test_a_missing_share_is_that_of_the_nearest_age():
    shares = np.array([np.nan, 0.2, np.nan, 0.6, np.nan, np.nan])
    assert fill_from_nearest_age(shares).tolist() == [0.2, 0.2, 0.2, 0.6, 0.6, 0.6]
