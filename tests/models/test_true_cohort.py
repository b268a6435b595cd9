import numpy as np
import pytest

from yearclass.models.dynamics import ALL_YEAR
from yearclass.models.true_cohort import cohort_catches, cohort_numbers

F, M = np.array([0.1, 0.3, 0.6]), np.full(3, 0.2)


def test_a_cohort_declines_by_its_total_mortality():
    assert cohort_numbers(1000, F, M) == pytest.approx(1000 * np.exp([0, -0.3, -0.8]))


def test_its_catches_are_baranovs_unless_the_last_goes_on_to_extinction():
    numbers = cohort_numbers(1000, F, M)
    baranov = numbers * F / (F + M) * (1 - np.exp(-F - M))
    assert cohort_catches(numbers, F, M, ALL_YEAR, to_extinction=False) == pytest.approx(baranov)
    summed = [*baranov[:-1], 0.75 * numbers[-1]]
    assert cohort_catches(numbers, F, M, ALL_YEAR, to_extinction=True) == pytest.approx(summed)
