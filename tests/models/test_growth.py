import numpy as np
import pytest

from yearclass.models.growth import fit_limiting_weight

AGES = np.arange(1.0, 9)


def test_the_limiting_weight_of_an_exact_curve():
    weights = 4.2 * (1 - np.exp(-0.3 * (AGES + 0.5))) ** 3
    assert fit_limiting_weight(AGES, weights, k=0.3, t0=-0.5) == pytest.approx(4.2)


def test_ages_before_t0_give_no_limiting_weight():
    assert fit_limiting_weight(AGES, np.ones(8), k=0.3, t0=8) is None
