"""The true stock's recruits, and what is observed of it, on the simulated example."""

from dataclasses import replace

import numpy as np
import pytest
from looping import advised, simulator_of
from support import EXAMPLE, QUICK, merged

from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.analysis.risk.closed_loop.trials import Trial
from yearclass.settings.project import validate_stock_settings

BASE = {
    "data": {"path": str(EXAMPLE), "years": [2008, None]},
    "fbar_ages": [3, 6],
    "bootstrap": {"replicates": 0},
    "reference_points": {"blim": 40_000, "msy_btrigger": 90_000, "fmsy": 0.3},
    "closed_loop": {"years": 60},
    **QUICK,
}
CVS = [0.8, *[0.1] * 9]


@pytest.fixture(scope="module")
def found():
    return advised(BASE)


def world(found, **sections):
    return simulator_of(merged(BASE, sections), found).world("base", range(25))


@pytest.mark.parametrize(("lag", "basis"), [(0, "status_quo_f"), (3, "status_quo_f"), (2, "none")])
def test_recruits_come_from_the_ssb_of_their_own_parents(lag, basis):
    sections = {"stock_recruit": {"lag": lag, "model": "ricker"}, "forecast": {"interim": {"basis": basis}}}
    simulator = simulator_of(merged(BASE, sections | {"closed_loop": {"years": 5}}))
    run = simulator.run(Trial(simulator.rules["closed"], "perfect"), range(2), None)
    recruitment = simulator.world("base", range(2)).start.recruitment
    first_year = simulator.headline.year - 1
    ssb = dict(enumerate(simulator._true_stocks(range(2)).past_ssb.T, 2008)) | dict(enumerate(run.ssb, first_year))
    for year in range(2026, first_year + 6):
        expected = recruitment.curve.recruits(ssb[year - lag]) * recruitment.noise(year - first_year, None)
        assert run.recruitment[year - first_year] == pytest.approx(expected, rel=1e-9)


def test_the_bootstraps_cv_of_the_catch_is_the_loops_unless_it_has_its_own(found):
    sampled = world(found, bootstrap={"catch_cv": CVS})
    assert sampled.reporting.std(axis=(0, 1)) / sampled.reporting.mean(axis=(0, 1)) == pytest.approx(CVS, rel=0.08)
    own = world(found, bootstrap={"catch_cv": CVS}, closed_loop={"catch_error": 0.3})
    assert np.log(own.reporting).std(axis=(0, 1)) == pytest.approx([0.3] * 10, rel=0.08)


def test_the_past_of_the_true_stocks_carries_the_cv_of_the_catch(found):
    """Long ago, F at an age is all but proportional to the catch at that age, and rests on no index."""

    def spread(**bootstrap):
        stocks = simulator_of(merged(BASE, {"bootstrap": bootstrap}), found)._true_stocks(range(25))
        return np.log(stocks.past.f[:, 0, 0]).std()

    assert spread() < 0.02
    assert spread(catch_cv=0.2) == pytest.approx(0.2, rel=0.35)


@pytest.mark.parametrize(
    ("real_years", "new_years"),
    [([2019, 2022, 2025], [2028, 2031]), ([2018, 2021, 2024], [2027, 2030]), ([2016, 2019, 2022], None)],
)
def test_a_survey_of_every_third_year_keeps_its_rhythm_until_it_is_overdue(found, real_years, new_years):
    def thinned(fleet):
        kept = np.isin(fleet.years, real_years) | (fleet.years < real_years[0] - 2) | (fleet.name != "Autumn survey")
        return replace(fleet, catch=np.where(kept[:, None], fleet.catch, np.nan))

    stock = replace(found.stock, fleets=tuple(map(thinned, found.stock.fleets)))
    later = (found.cohort, found.assessment, found.bootstrap, found.forecast, found.risk, found.advice)
    simulator = Simulator(stock, *later, validate_stock_settings(merged(BASE, {"closed_loop": {"years": 5}})))
    survey = simulator.world("base", range(1)).surveys.get("Autumn survey")
    if new_years is None:
        assert survey is None
    else:
        assert (2026 + np.flatnonzero(np.isfinite(survey.log_errors[:, 0, 0]))).tolist() == new_years
        assert not simulator.run(Trial(simulator.rules["advice"], "full"), range(1), None).failed.any()
