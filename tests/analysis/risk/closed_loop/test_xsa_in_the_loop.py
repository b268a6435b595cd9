"""Whole loops with XSA or ADAPT inside."""

from dataclasses import replace

import numpy as np
import pytest
import steady_stock
from looping import advised, simulator_of
from support import EXAMPLE, QUICK, merged
from truth import write_table

from yearclass.analysis.risk.closed_loop.refits.data import GrownData
from yearclass.analysis.risk.closed_loop.rules import management
from yearclass.analysis.risk.closed_loop.trials import Trial
from yearclass.models.closed_loop.loop import run_loop
from yearclass.models.closed_loop.true_stocks import TrueStocks, TrueSurvey
from yearclass.models.cohort import Population

pytestmark = pytest.mark.slow

POINTS = {"blim": 40_000, "msy_btrigger": 90_000, "fmsy": 0.3, "fpa": 0.4}


def run(simulator, replicates, reported=1.0):
    """The run, and what was observed and the true years, as they stood at the last advice."""
    trial, batch = Trial(next(iter(simulator.rules.values())), "full"), range(replicates)
    world = simulator.world("base", batch)
    world = replace(world, reporting=world.reporting * reported)
    estimator, seen = simulator._estimator(trial, batch, None), []

    def watched(situation):
        seen.append((situation.observed.catch(), situation.observed.indices()))
        return estimator(situation)

    return run_loop(world, management(trial.rule, simulator.blim("base"), world), watched), seen[-1]


def the_steady_stock(count, random):
    numbers = np.tile(steady_stock.NUMBERS, (count, 20, 1))
    ones = np.ones((count, 5))
    survey = TrueSurvey("Survey", lambda year, _: year.numbers[:, :5], 0 * ones, ones, np.zeros((count, 5, 5)))
    past = Population(numbers, np.tile(steady_stock.F, (count, 20, 1)))
    return TrueStocks(past, numbers[..., 2:] @ steady_stock.AGES[2:], None, np.zeros((count, 6)), None, (survey,))


@pytest.mark.parametrize(("reported", "last_f"), [(1.0, 0.303), (0.8, 0.223)])
def test_xsa_on_exact_data_sees_the_share_of_the_stock_whose_catch_is_reported(tmp_path, reported, last_f):
    years, ages = steady_stock.YEARS.tolist(), steady_stock.AGES.tolist()
    catch, numbers = (reported * steady_stock.CATCH).tolist(), steady_stock.NUMBERS[:5].tolist()
    write_table(tmp_path / "catch_numbers.csv", ["year", *ages], ([year, *catch] for year in years))
    header = ["fleet", "year", "start", "end", *ages[:5]]
    write_table(tmp_path / "index.csv", header, (["Survey", year, 0, 0, *numbers] for year in years))
    biology = {"natural_mortality": 0.2, "maturity": [0, 0, 1, 1, 1, 1], "catch_weights": ages, "stock_weights": ages}
    settings = {
        "data": {"path": str(tmp_path), "plus_group": 6, "overrides": biology},
        "fbar_ages": [3, 5],
        "tuning": {"xsa": {"plateau_age": 4, "f_shrinkage": {"ages": 2}}},
        "bootstrap": {"replicates": 0},
        "forecast": {"interim": {"basis": "tac"}, "recruitment": {"years": 10}},
        "reference_points": {"blim": 1000, "fmsy": 0.3},
        "advice": {"history": {2021: {"tac": steady_stock.TONNES}}},
        "closed_loop": {"years": 40, "rules": {"plan": {"target_f": 0.3}}},
        **QUICK,
    }
    simulator = simulator_of(settings)
    simulator._draw_stocks = the_steady_stock
    course, _ = run(simulator, 1, reported)
    assert not course.failed.any()
    assert (course.estimated_ssb / course.ssb)[:-1] == pytest.approx(reported, abs=0.01)
    assert course.fbar[-1] == pytest.approx(last_f, abs=0.0005)


def example(method, **sections):
    base = {
        "data": {"path": str(EXAMPLE), "years": [2008, None]},
        "fbar_ages": [3, 6],
        "tuning": {"method": method},
        "bootstrap": {"replicates": 0},
        "reference_points": POINTS,
        **QUICK,
    }
    return merged(base, sections)


@pytest.mark.parametrize("method", ["xsa", pytest.param("adapt", marks=pytest.mark.long)])
def test_a_closed_fishery_reopens(method):
    """Blim is set so far above today's SSB that the stock needs some years without fishing to reach it."""
    points = {"blim": 190_000, "bpa": 190_000, "msy_btrigger": 190_000}
    course, _ = run(simulator_of(example(method, reference_points=points, closed_loop={"years": 9})), 3)
    assert (course.tac[1:3] == 0).all()
    assert (course.tac[3:-2] > 0).any(axis=0).all()
    assert not course.failed.any()
    assert course.estimated_ssb[-2] == pytest.approx(course.ssb[-2], rel=0.35)


@pytest.mark.parametrize(
    ("method", "forecast"),
    [
        ("xsa", {}),
        pytest.param(
            "xsa",
            {"recruitment": {"method": "curve", "replace_last": 1}, "status_quo": "last_year"},
            marks=pytest.mark.long,
        ),
        pytest.param("adapt", {"interim": {"basis": "tac"}}, marks=pytest.mark.long),
    ],
    ids=str,
)
def test_a_later_advice_is_what_the_ordinary_steps_give_on_that_replicates_files(tmp_path, method, forecast):
    plan = {"rule": "plan", "plan": {"target_f": 0.3, "trigger": 150_000}, "history": {2026: {"tac": 34_000}}}
    sections = {"forecast": forecast, "advice": plan, "stock_recruit": {"model": "segreg"}}
    settings = example(method, closed_loop={"years": 4, "catch_error": 0.1}, **sections)
    simulator = simulator_of(settings)
    course, (catch, indices) = run(simulator, 2)
    stock = GrownData(simulator.case.stock, simulator.basis.future_biology, catch, indices).stock(1)

    write_stock(tmp_path, stock)
    settings["data"] = {"path": str(tmp_path), "plus_group": int(stock.ages[-1])}
    settings["advice"] = plan | {"history": {int(stock.years[-1]) + 1: {"tac": float(course.tac[3, 1])}}}
    headline = advised(settings).advice.headline
    assert headline.year == simulator.headline.year + 3
    assert course.tac[4, 1] == pytest.approx(headline.catch, rel=1e-3)
    assert course.tac[4, 0] != pytest.approx(headline.catch, rel=1e-2)


def write_stock(folder, stock):
    years = stock.years.tolist()
    names = (
        "natural_mortality",
        "maturity",
        "stock_weights",
        "catch_weights",
        "f_before_spawning",
        "m_before_spawning",
    )
    tables = {"catch_numbers": stock.catch_numbers} | {name: getattr(stock.biology, name) for name in names}
    for name, table in tables.items():
        rows = ([year, *row] for year, row in zip(years, table.tolist(), strict=True))
        write_table(folder / f"{name}.csv", ["year", *stock.ages], rows)
    for number, fleet in enumerate(stock.fleets):
        values = np.where(np.isnan(fleet.index), None, fleet.index).tolist()
        rows = ([fleet.name, year, fleet.start, fleet.end, *row] for year, row in zip(fleet.years, values, strict=True))
        columns = ["value"] if fleet.ages is None else fleet.ages
        write_table(folder / f"index_{number}.csv", ["fleet", "year", "start", "end", *columns], rows)
