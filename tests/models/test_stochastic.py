"""The stochastic forecast's equations, against a loop over the replicates that shares no code with them."""

from dataclasses import replace

import numpy as np
import pytest
from support import simple_biology

from yearclass.models.advice import harvest_rule
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.normal import Normal
from yearclass.models.projection import Recruitment
from yearclass.models.stochastic import Departures, MedianForecast
from yearclass.models.stock_recruit import Curve

AGES, FBAR_AGES = 6, slice(1, 4)
F = np.linspace(0.1, 0.6, AGES)


def stochastic(count=201, **changes):
    random = np.random.default_rng(3)
    forecast = Forecast(
        numbers=1000 * 0.6 ** np.arange(AGES),
        recruitment=Recruitment(Curve("constant", 1000.0)),
        now=Exploitation.of_one_gear(F, FBAR_AGES),
        biology=simple_biology(f_before_spawning=0.3),
        plus_group=True,
        keeps_f=True,
    )
    departures = Departures(
        numbers=random.lognormal(0, 0.3, (count, AGES)),
        recruits=random.lognormal(0, 0.5, (3, count)),
        survival=random.lognormal(0, 0.1, (3, count, AGES)),
        fishing=random.lognormal(0, 0.2, (3, count, AGES)).cumprod(axis=0),
        biology={"natural_mortality": random.lognormal(0, 0.1, (3, count, AGES))},
    )
    return MedianForecast.of(replace(forecast, **changes), departures)


def by_hand(forecast, fbars):
    """Catch and SSB, `(year, replicate)`."""
    departures, biology = forecast.departures, forecast.biology
    catch, ssb = np.zeros((2, 3, departures.count))
    factors = [fbar / np.median((F * departures.fishing[year])[:, 1:4].mean(axis=1)) for year, fbar in enumerate(fbars)]
    for replicate in range(departures.count):
        numbers = forecast.numbers * departures.numbers[replicate]
        for year in range(3):
            numbers[0] = 1000 * departures.recruits[year, replicate]
            f = F * departures.fishing[year, replicate] * factors[year]
            m = biology.natural_mortality * departures.biology["natural_mortality"][year, replicate]
            catch[year, replicate] = sum(numbers * f / (f + m) * (1 - np.exp(-f - m)) * biology.catch_weights)
            spawners = numbers * np.exp(-0.3 * f - biology.m_before_spawning * m) * biology.maturity
            ssb[year, replicate] = sum(spawners * biology.stock_weights)
            left = numbers * np.exp(-f - m)
            numbers = np.array([0, *left[:-2], left[-2] + left[-1]]) * departures.survival[min(year + 1, 2), replicate]
    return catch, ssb


@pytest.mark.parametrize("count", [200, 201])
def test_medians_and_risk_are_those_of_the_replicates(count):
    forecast = stochastic(count, interim_fbar=0.5)
    catch, ssb = by_hand(forecast, [0.5, 0.2, 0.2])
    years = forecast.follow([0.2, 0.2])
    assert [year.catch for year in years] == pytest.approx(np.median(catch, axis=1))
    assert [year.ssb for year in years] == pytest.approx(np.median(ssb, axis=1))
    limit = np.quantile(ssb[2], 0.301)
    assert forecast.risk(0.2, limit) == (ssb[2] < limit).mean()


def test_each_target_is_met_by_the_median():
    forecast = stochastic(interim_catch=300.0)
    interim_fbar = forecast.interim_target.fbar
    fbar = forecast.fbar_for_ssb(900).fbar
    catch, ssb = by_hand(forecast, [interim_fbar, fbar, fbar])
    assert (np.median(catch[0]), np.median(ssb[2])) == pytest.approx((300, 900))
    assert catch[0].std() > 30

    advice = harvest_rule(forecast, 0.4, 5000)
    _, ssb = by_hand(forecast, [interim_fbar, advice.fbar, advice.fbar])
    assert advice.fbar == pytest.approx(0.4 * np.median(ssb[1]) / 5000)


def test_every_replicate_can_take_the_same_catch_and_keeps_its_own_factor():
    forecast = stochastic(interim_catch=300.0).all_taking((), 300.0)
    catch, _ = by_hand(forecast, [forecast.interim_target.fbar, 0.2, 0.2])
    assert catch[0] == pytest.approx(300)
    assert forecast.project(0.2).advice_year.catch == pytest.approx(np.median(catch[1]))
    assert stochastic(interim_catch=0.0).all_taking((), 0.0).project(0.2).advice_year.catch > 0


def test_the_largest_catch_has_just_the_accepted_risk():
    forecast = stochastic(200)
    limit = 0.7 * float(forecast.project(0.3).year_after.ssb)
    capacity = forecast.capacity(limit, 0.05, np.array([0.5]))
    fbar = forecast.fbar_for_catch(capacity.largest_catch(0.05)).fbar
    assert (forecast.risk(fbar, limit), forecast.risk(fbar * 1.0001, limit)) == (0.05, 0.055)
    assert capacity.risk(forecast.project(0.5).advice_year.catch) == forecast.risk(0.5, limit) > 0.05


def test_a_by_catch_keeps_its_f_in_every_replicate():
    forecast = stochastic(now=Exploitation(np.array([F, F / 5]), np.array([False, True]), FBAR_AGES))
    closed = forecast.replicates.project(0.0).advice_year
    assert closed.f == pytest.approx(np.tile(F / 5, (201, 1)))
    assert np.median(forecast.replicates.project(0.3).advice_year.f[:, 1:4].mean(axis=1)) == pytest.approx(0.3)


def test_draws_have_a_singular_covariance_and_come_in_pairs():
    covariance = np.array([[4.0, 2, 0], [2, 1, 0], [0, 0, 0]])
    draws = Normal(np.array([1.0, 2, 3]), covariance).draw(20_001, np.random.default_rng(1))
    assert np.cov(draws.T) == pytest.approx(covariance, abs=0.15)
    assert draws[:-1].mean(axis=0) == pytest.approx([1, 2, 3])
