from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm
from support import simple_biology

from yearclass.models.advice import harvest_rule, keeping_ssb, limiting_change, precautionary_rule
from yearclass.models.dynamics import MAX_FBAR, weights_of_part
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.per_recruit import per_recruit
from yearclass.models.projection import Recruitment
from yearclass.models.risk import Rule, by_rule, capacity, fixed_catch, follow, risk_measures
from yearclass.models.stock_recruit import Curve

F = 0.4 * np.array([0.2, 0.7, 1, 1, 1, 1])


def msy_advice(setup, fmsy, trigger, blim):
    advice = harvest_rule(setup, fmsy, trigger)
    return advice if blim is None else keeping_ssb(setup, advice, blim)


def forecast(**biology):
    numbers = 1000 * np.exp(-0.5 * np.arange(6))
    return Forecast(
        numbers,
        Recruitment(Curve("constant", 1000.0)),
        Exploitation.of_one_gear(F, slice(2, 5)),
        simple_biology(**biology),
        True,
    )


def replicated(setup, factors):
    """`factors` on recruitment are `(replicate, year)`."""
    recruitment = replace(setup.recruitment, noise=lambda year, _: factors[:, year])
    return replace(setup, numbers=np.tile(setup.numbers, (len(factors), 1)), recruitment=recruitment)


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
    setup = replicated(replace(forecast(), interim_catch=2000.0), np.array([[100.0, 1, 1], [1, 1, 1]]))
    assert setup.interim_target.met.tolist() == [True, False]
    assert setup.interim.catch[0] == pytest.approx(2000, rel=1e-10)


def test_above_the_trigger_the_advice_is_fmsy():
    advice = msy_advice(forecast(), fmsy=0.3, trigger=10, blim=5)
    assert (advice.fbar, advice.clause) == (0.3, "target")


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


def test_the_risk_of_no_catch_matches_the_lognormal_when_one_year_class_spawns():
    """Only age 3 spawns, so SSB in Y+2 is the recruitment of Y times a constant."""
    setup, log_sd, replicates = forecast(maturity=[0, 0, 1, 0, 0, 0]), 0.6, 10_000
    futures = replicated(setup, np.random.default_rng(3).lognormal(0, log_sd, (replicates, 3)))
    median = 1000 * np.exp(-(0.4 * 0.2 + 0.2) - 0.2) * 0.9
    four_standard_errors = 4 * 0.5 / np.sqrt(replicates)
    expected = norm.cdf(np.log(450 / median) / log_sd)
    assert capacity(futures, 450).risk(np.zeros(1)) == pytest.approx([expected], abs=four_standard_errors)


@pytest.mark.parametrize("f_before_spawning", [0, 0.67])
def test_risk_by_capacity_equals_that_of_projecting_each_catch(f_before_spawning):
    futures = replicated(
        forecast(f_before_spawning=f_before_spawning), np.random.default_rng(1).lognormal(0, 0.7, (200, 3))
    )
    found = capacity(futures, 900)
    for catch in (0, 200, 500, 900, 1800, 1e5):
        target = futures.fbar_for_catch(catch)
        assert found.risk(np.array(catch)) == (futures.project(target.fbar).year_after.ssb < 900).mean()
        assert found.undelivered(np.array(catch)) == (~target.met).sum()
    largest = found.largest_catch(0.05)
    assert found.risk(np.array([largest, largest * 1.000001])).tolist() == [0.05, 0.055]
    assert capacity(futures, 1e6).largest_catch(0.05) is None


@given(
    st.floats(0.05, 1.5),
    st.floats(200, 4000),
    st.floats(100, 2500),
    st.sampled_from([None, 0.1, 0.5]),
    st.booleans(),
    st.sampled_from([0, 0.5]),
)
def test_without_noise_the_simulated_rule_is_the_advice_rule(target, trigger, blim, limit, always, f_before_spawning):
    setup = forecast(f_before_spawning=f_before_spawning)
    advice = harvest_rule(setup, target, trigger)
    if limit and (always or advice.clause == "target"):
        advice = limiting_change(setup, advice, float(setup.interim.catch), limit)
    futures = replicated(setup, np.ones((2, 3)))
    course = follow(futures, [by_rule(futures, Rule(target, trigger, blim, limit, always), np.ones((3, 2)))])
    assert course.fbar[1] == pytest.approx([keeping_ssb(setup, advice, blim).fbar] * 2, rel=1e-4, abs=1e-9)


def test_a_fixed_catch_is_taken_until_the_stock_cannot_give_it():
    futures = replicated(forecast(), np.array([[30.0] * 9, [0.01] * 9]))
    course = follow(futures, [fixed_catch(futures, 600)] * 8)
    assert course.catch[1:][~course.capped[1:]] == pytest.approx(600, rel=1e-8)
    assert course.capped[-1].tolist() == [False, True]
    assert (course.fbar[-1, 1], course.catch[-1, 1] < 600) == (MAX_FBAR, True)


def test_the_three_measures_of_risk():
    below = np.array([[1, 0, 0, 0], [1, 1, 0, 0], [0, 0, 1, 0]], dtype=bool)
    assert risk_measures(below) == pytest.approx({"prob1": 1 / 3, "prob2": 0.75, "prob3": 0.5})


def three_gears(**biology):
    shares = np.array([[0.1, 0.5, 0.7, 0.7, 0.6, 0.4], [0, 0.2, 0.2, 0.3, 0.4, 0.6], [0.9, 0.3, 0.1, 0, 0, 0]])
    return replace(forecast(**biology), now=Exploitation(shares * F, np.array([False, False, True]), slice(2, 5)))


@given(
    st.sampled_from(["catch", "landings", "ssb", "tsb"]),
    st.floats(0, 4000),
    st.sampled_from([0, 0.6]),
    st.sampled_from([0, 1, 2]),
)
def test_every_target_marked_met_is_met(part, tonnes, f_before_spawning, lag):
    setup = three_gears(landed_share=[0, 0.5, 1, 1, 1, 1], f_before_spawning=f_before_spawning)
    setup = replace(setup, recruitment=Recruitment(Curve("bevholt", 1500.0, 300.0), lag, [500.0, 600.0]))
    taken = part in ("catch", "landings")
    target = (setup.fbar_for_catch if taken else setup.fbar_for_ssb)(tonnes, part)
    projection = setup.project(target.fbar)
    if target.met:
        assert getattr(projection.advice_year if taken else projection.year_after, part) == pytest.approx(
            tonnes, rel=1e-8, abs=1e-11
        )
    else:
        assert target.fbar in (setup.now.lowest_fbar, MAX_FBAR)


@given(st.floats(0, 3))
def test_gears_sum_to_the_total_and_the_by_catch_keeps_its_f(fbar):
    setup = three_gears(landed_share=[0, 0.5, 1, 1, 1, 1])
    year, f = setup.project(fbar).advice_year, setup.now.f_by_gear(fbar)
    catches = weights_of_part(year, f, setup.biology)["catch"]
    assert f.sum(axis=0) == pytest.approx(year.f)
    assert f[2] == pytest.approx(F * [0.9, 0.3, 0.1, 0, 0, 0])
    assert year.f[2:5].mean() == pytest.approx(max(fbar, 0.04 / 3))
    assert (catches.sum(), catches[2]) == pytest.approx((year.catch, year.by_catch))
    assert year.landings + year.discards + year.by_catch == pytest.approx(year.catch)


@pytest.mark.parametrize("lag", [0, 1, 3])
@pytest.mark.parametrize("maturity", [[0, 0.5, 1, 1, 1, 1], [0.2, 0.5, 1, 1, 1, 1]])
def test_recruits_come_from_the_ssb_of_their_own_parents(lag, maturity):
    curve, past = Curve("ricker", 3.0, 0.001), [300.0, 400.0, 500.0]
    setup = replace(
        forecast(maturity=maturity, f_before_spawning=0.5), recruitment=Recruitment(curve, lag, past, {1: 77.0})
    )
    years = setup.follow([0.1, 0.9, 0.3, 0.5])
    ssb = np.array([*past, *(year.ssb for year in years)])[3 - lag :][:5]
    expected = np.where(np.arange(5) == 1, 77, 3 * ssb * np.exp(-0.001 * ssb))
    assert [year.numbers[0] for year in years] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "curve",
    [
        Curve("constant", 900.0),
        Curve("ricker", 3.0, 0.001),
        Curve("bevholt", 1500.0, 300.0),
        Curve("segreg", 2.5, 400.0),
        Curve("depensatory", 4.0, 0.001, 0.01),
    ],
    ids=lambda curve: curve.model,
)
@pytest.mark.parametrize("fbar", [0.3, 4.0])
def test_a_long_projection_reaches_the_equilibrium(curve, fbar):
    setup = replace(forecast(), recruitment=Recruitment(curve, 1, [600.0]))
    reached, one_recruit = setup.follow([fbar] * 400)[-1], per_recruit(F / 0.4 * fbar, setup.biology, "plus_group")
    ssb = float(curve.equilibrium_ssb(one_recruit.ssb))
    assert (ssb == 0) == (fbar == 4 and curve.model != "constant")
    assert (reached.ssb, reached.catch) == pytest.approx(
        (ssb, ssb * one_recruit.catch / one_recruit.ssb), rel=1e-8, abs=1e-6
    )


def test_the_precautionary_rule_takes_fpa_unless_that_would_miss_bpa():
    setup = forecast()
    left = {fbar: setup.project(fbar).year_after.ssb for fbar in (0, 0.2, 0.5)}
    found = [precautionary_rule(setup, 0.5, bpa) for bpa in (0.9 * left[0.5], left[0.2], 1.01 * left[0])]
    assert [(one.fbar, one.clause) for one in found] == [
        (0.5, "target"),
        (pytest.approx(0.2), "keep_bpa"),
        (0, "zero_catch"),
    ]


@pytest.mark.parametrize(
    ("tac", "allowed", "clause"), [(0.5, 0.575, "limited_rise"), (1.1, 1, "target"), (1.5, 1.275, "limited_cut")]
)
def test_a_limit_on_the_change_in_tac(tac, allowed, clause):
    setup = forecast()
    free = setup.project(0.3).advice_year.catch
    advice = limiting_change(setup, harvest_rule(setup, 0.3, 1), tac * free, 0.15)
    assert (setup.project(advice.fbar).advice_year.catch, advice.clause) == (pytest.approx(allowed * free), clause)
