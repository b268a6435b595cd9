import numpy as np
import pytest

from yearclass.models.dynamics import Season
from yearclass.models.replay import fishing_shares, fishing_within_seasons, survivor_corrections


def test_only_numbers_that_are_not_survivors_are_corrected():
    numbers = np.array([[100.0, 60.0, 20.0], [90.0, 50.0, 60.0]])
    z = np.full(numbers.shape, np.log(2))
    corrections = survivor_corrections(numbers, z, np.array([70.0, 9.0, 55.0]), plus_group=True)
    assert corrections == pytest.approx(np.array([[1, 1, 1.5], [1, 0.2, 1]]))


@pytest.mark.parametrize(
    ("fishing", "shares"),
    [(Season(), [0.25] * 4), (Season(0.3, 0.6), [0, 2 / 3, 1 / 3, 0]), (Season(0.6, 0.6), [0, 0, 1, 0])],
)
def test_fishing_is_shared_among_the_seasons(fishing, shares):
    assert fishing_shares(fishing, 4) == pytest.approx(shares)


def test_fishing_starts_and_ends_within_a_season():
    within = fishing_within_seasons(Season(0.3, 0.6), 4)
    assert within.start.ravel() == pytest.approx([1, 0.2, 0, 0])
    assert within.end.ravel() == pytest.approx([1, 1, 0.4, 0])
