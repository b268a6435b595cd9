from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import simple_biology

from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.projection import Recruitment
from yearclass.models.seasonal import (
    Conditions,
    SeasonalStock,
    alone,
    equilibrium,
    fish_year,
    maximum_alone,
    simulate,
    unfished,
)
from yearclass.models.stock_recruit import Curve


@st.composite
def years(draw):
    gears, seasons, ages = draw(st.integers(1, 4)), draw(st.integers(1, 5)), draw(st.integers(1, 4))
    random, classes = np.random.default_rng(draw(st.integers(0, 999))), ages * seasons
    weights = random.uniform(0.1, 5, classes)
    shares = random.dirichlet(np.ones(seasons)) if draw(st.booleans()) else np.eye(seasons)[0]
    stock = SeasonalStock(random.uniform(0.5, 1, classes), weights, weights, shares, ages > 1 and draw(st.booleans()))
    return Conditions(
        stock, random.uniform(0, 0.1, (gears, seasons, classes)), random.uniform(0, 9, (gears, seasons)), 1e3
    )


@pytest.mark.parametrize("plus_group", [False, True])
def test_one_gear_and_one_season_is_the_annual_forecast(plus_group):
    biology = simple_biology()
    f = np.array([0.1, 0.3, 0.5, 0.5, 0.4, 0.4])
    start = np.array([9e2, 7e2, 3e2, 2e2, 90, 80])
    fishing = Exploitation.of_one_gear(f, slice(2, 4))
    annual = Forecast(start, Recruitment(Curve("constant", 900.0)), fishing, biology, plus_group).follow([0.2, 0.9, 0])
    stock = SeasonalStock(
        biology.natural_mortality, biology.catch_weights, biology.stock_weights, np.ones(1), plus_group
    )
    plan = [Conditions(stock, f[None, None], np.array([[effort]]), 900.0) for effort in (1, 0.4, 1.8, 0)]
    for ours, theirs in zip(simulate(start, plan), annual, strict=True):
        assert ours.catch[0] == pytest.approx(theirs.catch, rel=1e-9)
        assert ours.numbers[0] == pytest.approx(theirs.numbers, rel=1e-9)


@given(years())
def test_constant_effort_reaches_the_equilibrium(year):
    *_, last = simulate(unfished(year).numbers[0], [year] * 55)
    assert last.numbers == pytest.approx(equilibrium(year).numbers, rel=1e-9)
    assert last.catch == pytest.approx(equilibrium(year).catch, rel=1e-9)


@given(years(), st.lists(st.floats(0, 1.5), min_size=4, max_size=4), st.booleans())
def test_a_quota_is_never_exceeded_and_is_taken_if_it_binds(year, shares, on_effort):
    start = unfished(year).numbers[0]

    def used(fished):
        return fished.effort.sum(axis=-1) if on_effort else fished.catch

    quota = used(fish_year(start, year)) * shares[: len(year.effort)]
    fished = fish_year(start, replace(year, **{"effort_quota" if on_effort else "catch_quota": quota}))
    assert (used(fished) <= quota).all()
    held_back = (fished.effort < year.effort * (1 - 1e-9)).any(axis=-1)
    assert used(fished)[held_back] == pytest.approx(quota[held_back], rel=1e-8)


@pytest.mark.parametrize("quota", [300.0, 900.0, 5000.0])
def test_the_equilibrium_under_a_quota_is_where_the_years_lead(quota):
    weights = np.arange(1, 25) / 4
    stock = SeasonalStock(np.full(24, 0.3), weights, weights, np.eye(4)[0], plus_group=True)
    year = Conditions(stock, np.ones((1, 1, 24)), np.full((1, 4), 0.1), 1e3, catch_quota=np.array([quota]))
    *_, last = simulate(unfished(year).numbers[0], [year] * 150)
    assert equilibrium(year).numbers == pytest.approx(last.numbers, rel=1e-6)
    assert equilibrium(year).catch <= quota


def test_f_times_mean_biomass_is_the_catch():
    stock = SeasonalStock(np.full(3, 0.7), np.arange(1.0, 4), np.arange(1.0, 4), np.ones(1))
    year = equilibrium(Conditions(stock, np.ones((1, 1, 3)), np.array([[0.9]]), 100.0))
    assert 0.9 * year.mean_biomass == pytest.approx(year.catch[0])


def test_a_gear_alone_by_hand():
    """One age of weight 2 in one season: the catch is 2 R F/Z (1 - exp(-Z)), which never stops rising."""
    stock = SeasonalStock(np.array([0.5]), np.array([2.0]), np.array([2.0]), np.ones(1))
    year = Conditions(stock, np.array([[[0.1]], [[0.2]]]), np.ones((2, 1)), 100.0)
    catch = alone(year, np.array([[5.0], [5.0]])).catch[:, 0, 0]
    assert catch == pytest.approx([100 * (1 - np.exp(-1)), 200 / 1.5 * (1 - np.exp(-1.5))])
    assert maximum_alone(year)[1] == pytest.approx([50, 25])
