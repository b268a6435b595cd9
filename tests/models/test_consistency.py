import numpy as np
import pytest

from yearclass.models.consistency import cohort_consistency


def test_cohorts_are_paired_a_year_apart():
    strength = np.random.default_rng(0).lognormal(size=12)
    index = np.column_stack([strength[2:], 0.5 * strength[1:-1] ** 2, 1 / strength[:-2], np.full(10, np.nan)])
    index[4, 0] = 0
    correlations, pairs = cohort_consistency(index)
    assert correlations == pytest.approx([1, -1, np.nan], nan_ok=True)
    assert pairs.tolist() == [8, 9, 0]
