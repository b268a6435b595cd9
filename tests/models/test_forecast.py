from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm
from support import simple_biology

from yearclass.models.advice import msy_advice
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.forecast import Forecast
from yearclass.models.risk import draw_recruits, probability_below, ssb_replicates


def forecast(**biology):
    numbers = 1000 * np.exp(-0.5 * np.arange(6))
    return Forecast(numbers, np.full(3, 1000.0), np.array([0.2, 0.7, 1, 1, 1, 1]), 0.4, simple_biology(**biology), True)


def test_no_fishing_is_exact():
    year = forecast().project(0.0).advice_year
    assert (year.catch, year.landings, year.discards) == (0, 0, 0)


@given(st.floats(0, 3000))
def test_a_catch_target_is_met_or_marked(catch):
    setup = forecast()
    target = setup.fbar_for_catch(catch)
    taken = setup.project(target.fbar).advice_year.catch
    if target.met:
        assert taken == pytest.approx(catch, rel=1e-8)
    else:
        assert target.fbar == MAX_FBAR
        assert taken < catch


def test_an_ssb_beyond_reach_gives_exactly_zero_f():
    target = forecast().fbar_for_ssb(1e9)
    assert (target.fbar, target.met) == (0, False)


def test_each_replicate_meets_the_interim_catch_or_is_capped():
    recruits = np.array([[1e5, 1, 1], [1000, 1, 1]])
    setup = replace(forecast(), recruits=recruits, interim_catch=2000.0)
    assert setup.interim_target.met.tolist() == [True, False]
    assert setup.interim.catch[0] == pytest.approx(2000, rel=1e-10)


def test_above_the_trigger_the_advice_is_fmsy():
    advice = msy_advice(forecast(), fmsy=0.3, trigger=10, blim=5)
    assert (advice.fbar, advice.clause) == (0.3, "fmsy")


@pytest.mark.parametrize("f_before_spawning", [0, 0.67])
def test_below_the_trigger_f_agrees_with_its_own_ssb(f_before_spawning):
    setup = forecast(f_before_spawning=f_before_spawning)
    advice = msy_advice(setup, fmsy=0.3, trigger=5000, blim=5)
    assert advice.clause == "below_trigger"
    assert advice.fbar == pytest.approx(0.3 * setup.project(advice.fbar).advice_year.ssb / 5000, rel=1e-12)


def test_below_blim_f_falls_until_ssb_recovers_and_then_to_zero():
    setup = forecast()
    reachable, beyond = setup.project(0.05).year_after.ssb, 1.01 * setup.project(0.0).year_after.ssb
    rebuilding = msy_advice(setup, 0.5, trigger=reachable, blim=reachable)
    assert (rebuilding.fbar, rebuilding.clause) == (pytest.approx(0.05), "rebuild_to_blim")
    closed = msy_advice(setup, 0.5, trigger=beyond, blim=beyond)
    assert (closed.fbar, closed.clause) == (0, "zero_catch")
    assert msy_advice(setup, 0.5, trigger=beyond, blim=None).clause == "below_trigger"


def test_risk_matches_the_lognormal_when_one_year_class_spawns():
    """Only age 3 spawns, so SSB in Y+2 is the recruitment of Y times a constant."""
    setup, log_sd, replicates = forecast(maturity=[0, 0, 1, 0, 0, 0]), 0.6, 40_000
    fbars = np.array([0, 0.4, 0.8])
    recruits = draw_recruits(setup.recruits, log_sd, replicates, np.random.default_rng(3))
    median = 1000 * np.exp(-(0.4 * 0.2 + 0.2) - (fbars * 0.7 + 0.2)) * 0.9
    expected = norm.cdf(np.log(350 / median) / log_sd)
    four_standard_errors = 4 * 0.5 / np.sqrt(replicates)
    assert probability_below(ssb_replicates(setup, recruits, fbars), 350) == pytest.approx(
        expected, abs=four_standard_errors
    )
