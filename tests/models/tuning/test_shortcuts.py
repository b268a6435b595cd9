"""The quick forms of the arithmetic, against the plain ones."""

import numpy as np
import pytest

from yearclass.models.arrays import Groups, quantile_of_sorted
from yearclass.models.cohort import Fishery
from yearclass.models.dynamics import Season
from yearclass.models.tuning.indices import Survival


def test_brief_and_lasting_surveys_both_see_the_exact_mean_numbers():
    fishery = Fishery(np.ones((1, 4)), np.full((1, 4), 0.2), plus_group=False)
    length, f = np.array([1e-5, 0.3, 1e-4, 0.01]), np.array([3.0, 0.5, 8.0, 1.0])
    survival = Survival(fishery, (np.zeros(4, int), np.arange(4)), Season(np.zeros(4), length))
    z = (f + 0.2) * length
    assert survival.log_share(f) == pytest.approx(np.log(-np.expm1(-z) / z), rel=0, abs=1e-15)


@pytest.mark.parametrize("labels", [[0, 1, 2, 3], [2, 1, 1, 2], [3, 0, 3, 3], []])
def test_groups_sum_as_bincount_does(labels):
    labels = np.array(labels, dtype=int)
    values = 2.0 ** np.arange(len(labels))
    assert Groups(labels, 4).total(values).tolist() == np.bincount(labels, values, 4).tolist()


@pytest.mark.parametrize("count", [1, 2, 37])
def test_the_quantiles_of_sorted_values_are_numpys(count):
    values = np.random.default_rng(0).normal(size=(count, 3))
    values[0, 2] = np.nan
    for share in (0, 0.025, 0.5, 0.95, 1):
        expected = np.quantile(values, share, axis=0)
        assert quantile_of_sorted(np.sort(values, axis=0), share) == pytest.approx(expected, nan_ok=True)
