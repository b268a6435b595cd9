import numpy as np
import pytest
from support import simple_biology

from yearclass.models.averages import recent_biology, recent_selectivity
from yearclass.models.dynamics import Biology


def test_a_year_without_catch_does_not_dilute_the_mean_weight():
    by_year = {name: np.tile(values, (4, 1)) for name, values in vars(simple_biology(3)).items()}
    catch = np.array([[5, 5, 0], [5, 0, 0], [0, 0, 0], [5, 0, 0.0]])
    by_year["catch_weights"] = np.array([[9, 7, 0], [1, 0, 0], [0, np.nan, 0], [2, 0, 0.0]])
    means = recent_biology(Biology(**by_year), catch, years=3)
    assert means.catch_weights == pytest.approx([1.5, 7, 0.9])  # the mean, the latest known, the stock weight


def test_a_closed_year_is_left_out_of_selectivity():
    f = np.array([[0.1, 0.3], [0, 0], [0.2, 0.2]])
    assert recent_selectivity(f, slice(0, 2), 3) == pytest.approx([0.75, 1.25])
