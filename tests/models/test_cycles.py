import numpy as np
import pytest

from yearclass.models.cycles import following_catch_rate, sine_wave


def test_a_wave_is_met_at_the_start_of_each_season():
    assert sine_wave(2, 2, 2, 0.5) == pytest.approx(np.array([[1, 1.5], [1, 0.5]]))
    assert sine_wave(2, 2, 2, 0.5, np.pi / 2) == pytest.approx(np.array([[1.5, 1], [0.5, 1]]))


def test_the_most_effort_goes_to_the_best_year_of_each_cycle():
    catch_rate = np.array([[5.0, 9.0, 7.0, 3.0, 2.0, 1.0, 8.0]])
    multipliers = following_catch_rate(np.array([1.3, 0.8, 0.9]), catch_rate)
    assert multipliers.tolist() == [[0.8, 1.3, 0.9, 1.3, 0.9, 0.8, 1.0]]
