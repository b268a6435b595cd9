"""The loop and its rules, on a small world with noise that is built here."""

import itertools
from dataclasses import fields, replace

import numpy as np
import pytest

from yearclass.models.closed_loop import rules
from yearclass.models.closed_loop.boundary import most_trials, next_trial
from yearclass.models.closed_loop.loop import BadTacError, Estimate, Management, Run, run_loop
from yearclass.models.closed_loop.performance import AssessmentError, details, periods, statistics, years_to_recover
from yearclass.models.closed_loop.true_stocks import TrueSurvey
from yearclass.models.closed_loop.world import Survey, World
from yearclass.models.dynamics import Biology
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.noise import autocorrelated
from yearclass.models.projection import Recruitment, Year
from yearclass.models.stock_recruit import Curve

YEARS, REPLICATES = 8, 6
WEIGHTS = np.arange(1.0, 7)
ONES = np.ones(6)
BIOLOGY = Biology(0.2 * ONES, 1.0 * (WEIGHTS > 2), WEIGHTS, WEIGHTS, ONES, WEIGHTS, WEIGHTS, *[0 * ONES] * 3, ONES)
FISHING = Exploitation.of_one_gear(np.array([0.25, 0.5, 1, 1, 1, 1]), slice(2, 5))
MEAN_RECRUITS = Curve("constant", 1000.0)
NOISE = np.exp(0.6 * np.random.default_rng(1).standard_normal((YEARS + 1, REPLICATES)))
PAST_INDEX = [9000.0, 8000, 7000, 6000, 5000]


def world(noise=NOISE, lag=1):
    count = noise.shape[1]
    numbers = np.tile(1000 * np.exp(-0.5 * np.arange(6)), (count, 1))
    recruitment = Recruitment(MEAN_RECRUITS, noise=lambda year, _: noise[year])
    by_age = np.ones((YEARS + 1, count, 6))
    truth = TrueSurvey("survey", lambda outcome, _: outcome.numbers, 0 * by_age[0], by_age[0], np.empty(0))
    survey = Survey(truth, lag, 0 * by_age, np.empty((0, 6)), WEIGHTS, np.array(PAST_INDEX))
    return World(
        start=Year(0, numbers, [np.ones(count)], BIOLOGY, recruitment),
        biology=[BIOLOGY] * (YEARS + 1),
        fishing=[FISHING] * (YEARS + 1),
        survival=by_age,
        implementation=np.ones(noise.shape),
        reporting=by_age,
        first_tonnes=np.full(count, 1200.0),
        first_tac=np.full(count, 1200.0),
        plus_group=True,
        surveys={"survey": survey},
    )


def perfect(situation):
    numbers = situation.truth[-1].numbers
    recruitment = Recruitment(MEAN_RECRUITS, fixed={0: numbers[:, 0]})
    return Estimate(Forecast(numbers, recruitment, FISHING, BIOLOGY, plus_group=True, interim_catch=situation.tonnes))


def run(rule, in_world=None, estimator=perfect, **management):
    return run_loop(in_world or world(), Management(rule, **management), estimator)


def assessed_ssb_and_f(rule):
    """The forecast's SSB of the advice year, and the F at which it takes the TAC."""
    seen = []

    def watched(known):
        decision = rule(known)
        seen.append((known.forecast.advice_year(0.0).ssb, known.forecast.fbar_for_catch(decision.tac).fbar))
        return decision

    run(watched)
    return np.array(seen).transpose(1, 0, 2)


@pytest.mark.parametrize(
    ("below_blim", "under_blim"),
    [
        ("ignore", lambda sloped: sloped),
        ("quarter", lambda sloped: 0.2),
        ("at_least_quarter", lambda sloped: np.maximum(sloped, 0.2)),
    ],
)
def test_the_hockey_stick_and_its_variants_below_blim(below_blim, under_blim):
    ssb, fbar = assessed_ssb_and_f(rules.hockey_stick(0.8, 20_000, 5500, below_blim))
    sloped = 0.8 * ssb / 20_000
    assert (ssb < 5000).any()
    assert ((ssb > 5000) & (ssb < 5500)).any()
    assert (ssb > 5500).any()
    assert fbar == pytest.approx(np.where(ssb < 5500, under_blim(sloped), sloped))


@pytest.mark.parametrize("rule", [rules.escapement(5000, 0.4), rules.hockey_stick(0.4, None, 5000, "rebuild")])
def test_escapement_leaves_its_ssb_unless_f_is_at_an_end(rule):
    seen = []

    def watched(known):
        decision = rule(known)
        fbar = known.forecast.fbar_for_catch(decision.tac).fbar
        seen.append((fbar, known.forecast.guarded_ssb(fbar)))
        return decision

    run(watched)
    fbar, left = np.concatenate(seen, axis=1)
    between = (fbar > 1e-9) & (fbar < 0.4 - 1e-9)
    assert 0 < between.sum() < len(fbar)
    assert left[between] == pytest.approx(5000)
    assert (left[fbar > 1e-9] > 4999.999).all()


def test_a_change_limit_holds_except_below_the_trigger():
    limit = rules.ChangeLimit(cut=0.05, rise=0.1)
    done = run(rules.hockey_stick(0.4, 4000, limit=limit))
    change = done.tac[1:] / done.tac[:-1]
    held = change[~done.below_trigger[1:]]
    assert (held.min(), held.max()) == pytest.approx((0.95, 1.1))
    assert change[done.below_trigger[1:]].min() < 0.9
    always = run(rules.hockey_stick(0.4, 4000, limit=replace(limit, holds_below_trigger=True)))
    assert (always.tac[1:] / always.tac[:-1]).min() == pytest.approx(0.95)


def test_a_closed_fishery_reopens_in_spite_of_its_limit_and_of_failed_fits():
    closed = replace(world(), first_tac=np.zeros(REPLICATES), first_tonnes=np.zeros(REPLICATES))
    rule = rules.hockey_stick(0.3, limit=rules.ChangeLimit(0.2, 0.25))
    done = run(rule, closed, lambda situation: replace(perfect(situation), failed=True))
    assert (done.tac[1] > 1000).all()
    assert (done.tac[2:] == done.tac[1]).all()
    assert statistics(done, slice(1, 6), 0)["failed"] == 1


def test_index_rules_by_hand():
    limit = rules.ChangeLimit(0.3, 0.2)
    trend = 5500 / 8000
    first_tacs = [
        run(rule, estimator=None).tac[1, 0]
        for rule in (
            rules.index_trend("survey", rules.ChangeLimit(0.2, 0.2)),
            rules.ices_rb("survey", 7000, 0.5, limit),
            rules.ices_rb("survey", 4000, 0.5, limit),
            rules.ices_chr("survey", 0.4, 7000, 0.5, limit),
            rules.ices_chr("survey", 0.8, 4000, 0.5, limit),
        )
    ]
    assert first_tacs == pytest.approx([960, 1200 * trend * 5 / 7 * 0.5, 840, 5000 * 0.4 * 5 / 7 * 0.5, 1440])


@pytest.mark.parametrize("lag", [0, 1, 2])
def test_an_index_is_seen_after_its_lag(lag):
    lengths = []

    def rule(known):
        lengths.append(known.index("survey").shape[1] - len(PAST_INDEX))
        return 1000.0

    run(rule, world(lag=lag))
    assert lengths == [max(year + 1 - lag, 0) for year in range(YEARS)]


def test_what_is_banked_and_borrowed_is_settled():
    done = run(rules.hockey_stick(0.3, 4500), banking=0.1)
    beta = np.where(done.below_trigger, 0, 0.1 * (-1.0) ** np.arange(YEARS + 1)[:, None])
    assert 0 < done.below_trigger[1:].mean() < 1
    assert np.cumsum(done.catch - done.tac, axis=0)[1:] == pytest.approx((beta * done.tac)[1:], abs=1e-6)


def test_the_tac_is_held_between_assessments():
    done = run(rules.hockey_stick(0.3), every=3)
    assert np.flatnonzero(np.isfinite(done.estimated_ssb[:, 0])).tolist() == [0, 3, 6]
    assert np.flatnonzero(np.diff(done.tac[:, 0])).tolist() == [0, 3, 6]


def test_f_is_capped_and_counted():
    done = run(rules.constant_catch(4000), replace(world(), highest_fbar=1.5), estimator=None)
    assert done.fbar.max() == 1.5
    assert (done.capped == (done.catch < done.tac - 1e-6)).all()
    assert done.capped.any()


def test_the_truth_after_a_year_changes_no_advice_up_to_it():
    other = NOISE.copy()
    other[5:] *= 3
    usual, changed = run(rules.hockey_stick(0.3, 5000)), run(rules.hockey_stick(0.3, 5000), world(other))
    assert (usual.tac[:6] == changed.tac[:6]).all()
    assert (usual.tac[6] != changed.tac[6]).all()


def test_a_batch_equals_its_replicates_run_alone():
    rule = rules.hockey_stick(0.5, 5000, 3500, "rebuild", rules.ChangeLimit(0.2, 0.25))
    together = run(rule, banking=0.1)
    alone = Run.joined([run(rule, world(NOISE[:, [one]]), banking=0.1) for one in range(REPLICATES)])
    for field in fields(Run):
        np.testing.assert_allclose(getattr(alone, field.name), getattr(together, field.name), rtol=1e-12)


@pytest.mark.parametrize("answer", [np.nan, -1.0, np.ones(2), None, "1000"])
def test_a_rule_must_give_tonnes(answer):
    with pytest.raises(BadTacError):
        run(lambda known: answer)


def test_statistics_by_hand():
    ssb = np.array([[5.0, 20], [5, 20], [20, 5], [20, 20]])
    catch = np.array([[10.0, 0], [20, 10], [10, 11], [10, 11]])
    no = np.zeros(ssb.shape, dtype=bool)
    done = Run(ssb, catch, catch, catch, no, catch, ssb * np.exp([[0.1], [0.3], [0.1], [np.nan]]), no, no)
    found = statistics(done, slice(1, 4), 10)
    assert [found[name] for name in ("prob1", "prob2", "prob3")] == [1 / 3, 1, 0.5]
    assert (found["catch"], found["change"]) == pytest.approx((10.5, 0.1))
    assert details(done, slice(1, 4), 10)["prob3_high"] == pytest.approx(0.9055, abs=1e-4)  # Wilson's, for 1 of 2
    assert years_to_recover(done, 10).tolist() == [2]
    assert AssessmentError.of(done).bias == pytest.approx(0.5 / 3)
    assert periods(7) == {"short": slice(1, 6), "medium": slice(6, 8)}
    assert periods(20)["long"] == slice(11, 21)


@pytest.mark.parametrize("every", [1, 3])
def test_the_error_of_the_assessment_has_its_yearly_autocorrelation_however_rare_the_assessments(every):
    errors = 0.2 * autocorrelated(np.random.default_rng(2).standard_normal((30, 2000)), 0.7)
    errors[np.arange(30) % every > 0] = np.nan
    ones, no = np.ones(errors.shape), np.zeros(errors.shape, dtype=bool)
    error = AssessmentError.of(Run(ones, ones, ones, ones, no, ones, np.exp(errors), no, no))
    assert (error.sd, error.autocorrelation) == pytest.approx((0.2, 0.7), rel=0.03)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 7, 8, 15, 16, 31, 100])
def test_the_boundary_is_found_within_the_planned_rounds(count):
    guesses = range(count) if count < 100 else (0, 37, 99)
    for safe_count, guess in itertools.product(range(count + 1), guesses):
        tried = {}
        while (position := next_trial(tried, guess, count)) is not None:
            assert position not in tried
            tried[position] = position < safe_count
        assert len(tried) <= most_trials(count)
        assert {safe_count - 1, safe_count} & set(range(count)) <= tried.keys()
