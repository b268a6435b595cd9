import numpy as np
import pytest

from yearclass.analysis.outlook.production.fits import summarise_fit
from yearclass.models.production import Production

EFFORT = np.array([2.0, 3.0, 4.0])


def schaefer(optimum=3.0, errors=(0.1, 0.2, 0.3), at_limit=False):
    return Production(np.array(10.0), np.array(optimum), np.array(2.0), EFFORT, np.array(errors), at_limit)


@pytest.mark.parametrize(
    ("fit", "status", "reason"),
    [
        (schaefer(), "sound", ""),
        (schaefer(np.nan), "impossible", "the catch rate does not fall as effort rises"),
        (schaefer(8.0), "extrapolated", "its optimum is 2.0 times the highest effort seen"),
        (schaefer(1.0), "extrapolated", "its optimum is only 0.50 times the lowest effort seen"),
        (schaefer(at_limit=True), "imprecise", "the data do not determine its first level or its rate of growth"),
        (schaefer(errors=(0.1, 0.6, 0.1)), "imprecise", "its errors exceed 50%"),
        (schaefer(errors=(np.nan, 0.1, 0.1)), "imprecise", "its errors exceed 50%"),
    ],
)
def test_a_fit_is_judged(fit, status, reason):
    summary = summarise_fit(fit, EFFORT, "catch_rate", "schaefer")
    assert (summary.status, summary.reason) == (status, reason)


def test_a_fit_of_biomass_gives_an_f_and_a_biomass_but_no_effort():
    summary = summarise_fit(schaefer(), EFFORT, "biomass", "schaefer")
    assert [summary.msy, summary.optimal_f, summary.optimal_biomass] == pytest.approx([15, 3, 5])
    assert [summary.msy_error, summary.optimal_f_error, summary.optimal_biomass_error] == pytest.approx([10, 20, 30])
    assert np.isnan(summary.optimal_effort)
