"""The bootstrap with the sampling error of the catch at age. `make coverage` measures how often it holds the truth."""

from dataclasses import replace

import numpy as np
import pytest
from support import example_project, run_steps

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.catch_error import sampled_catch, to_exact_equation
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.errors import SettingError
from yearclass.example.simulate import AGES, FBAR_AGES, simulate
from yearclass.inputs.stock import Stock
from yearclass.models.cohort import cohort_analysis
from yearclass.models.tuning.bootstrap import SampledCatch, bootstrap
from yearclass.notes import Notes
from yearclass.settings.assessment import Bootstrap, Cohort, Tuning


def fitted(method, noise=1.0):
    simulation = simulate(3, noise)
    catch = simulation.landings + simulation.discards
    stock = Stock(simulation.years, AGES, True, FBAR_AGES, catch, simulation.biology, simulation.fleets)
    case = Case(stock, Cohort(), Tuning(method=method))
    return simulation, case, tune(case, Notes())


def test_a_converged_year_class_varies_as_the_sum_of_its_catches():
    _, case, tuned = fitted("xsa")
    stock, cv = case.stock, 0.2
    refits = bootstrap(tuned.fit, 100, 1, catch=SampledCatch(stock.catch_numbers, np.array(cv)))
    recruits = np.concatenate([batch.population.numbers[:, :15, 0] for batch in refits])
    expected = []
    for year in range(15):
        m = stock.biology.natural_mortality.diagonal(-year)[:9]
        expected.append(cv * np.linalg.norm(stock.catch_numbers.diagonal(-year)[:9] * np.exp(m.cumsum() - m / 2)))
    assert np.mean(recruits.std(axis=0) / expected) == pytest.approx(1, abs=0.08)


def test_the_indices_are_drawn_as_without_an_error_in_the_catch():
    _, case, tuned = fitted("xsa")
    exact = next(bootstrap(tuned.fit, 5, 1))
    nearly = next(bootstrap(tuned.fit, 5, 1, catch=SampledCatch(case.stock.catch_numbers, np.array(1e-9))))
    assert nearly.population.numbers == pytest.approx(exact.population.numbers, rel=1e-5)


def test_the_limits_of_xsa_are_freed_of_popes_error():
    simulation, case, tuned = fitted("xsa", noise=1e-6)
    by_pope = cohort_analysis(tuned.fishery, simulation.truth.f)  # so that it has no other error
    tuned = replace(tuned, fit=replace(tuned.fit, population=by_pope))
    error = case.stock.summarise(by_pope)["ssb"] / case.stock.summarise(simulation.truth)["ssb"]
    assert error.max() > 1.005
    assert error * to_exact_equation(case, tuned)["ssb"] == pytest.approx(1, abs=1e-4)
    assert to_exact_equation(replace(case, cohort=Cohort(equation="pope")), tuned) == {}


def test_a_filled_cell_is_less_certain_and_a_list_needs_every_age():
    simulation = simulate()
    stock = Stock(simulation.years, AGES, True, FBAR_AGES, simulation.landings, simulation.biology)
    cv = sampled_catch(replace(stock, filled_catches=((1993, 2),)), Bootstrap(catch_cv=0.1)).cv
    assert (cv[2, 1], np.count_nonzero(cv != 0.1)) == (0.3, 1)
    with pytest.raises(SettingError, match="has 2 values, but the assessment has ages 1-10"):
        sampled_catch(stock, Bootstrap(catch_cv=[0.1, 0.2]))


def test_every_year_then_has_limits(tmp_path):
    results = run_steps(example_project(tmp_path, bootstrap={"replicates": 100, "catch_cv": 0.1}), "bootstrap")
    facts, first_year = results.bootstrap.facts, results.bootstrap.intervals.iloc[0]
    assert (facts.catches_resampled, facts.last_converged_year) == (True, None)
    assert first_year["ssb_high"] / first_year["ssb_low"] > 1.04
