"""True stocks from the bootstrap, and the cohort methods refitted to data that grow from them."""

from dataclasses import replace

import numpy as np
import pytest
import truth
from growing import NO_BOOTSTRAP, drawn, grow, part
from support import EXAMPLE, run_steps

from yearclass.analysis.assessment.attempts import attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.analysis.risk.closed_loop.refits.cohorts import refitter
from yearclass.analysis.risk.closed_loop.truth.bootstrap import true_stocks
from yearclass.analysis.risk.closed_loop.truth.refitted_surveys import RefittedSurveys
from yearclass.inputs.load import load_stock
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, fish
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.data import Data

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def example():
    return load_stock(Data(path=str(EXAMPLE), years=(2008, None)), (3, 6), Notes()).stock


@pytest.fixture(scope="module")
def exact(tmp_path_factory):
    fleets = ("Survey", "Trawl", "Nursery", "Eggs", "Acoustic", "LPUE")
    return run_steps(truth.project(tmp_path_factory.mktemp("exact"), truth.simulate(), fleets), "data").stock


def case_of(stock, method, **tuning):
    return Case(stock, Cohort(), Tuning(method=method, **tuning))


def alone(case, data, row):
    return attempt(replace(case, stock=data.stock(row))).population


def year_by_year(case, data, rows=slice(None)):
    fitter = refitter(case)
    return [fitter.fit(part(data, years, rows)) for years in range(data.new_years + 1)]


@pytest.mark.parametrize(
    ("method", "tuning"),
    [
        ("xsa", {}),
        ("xsa", {"xsa": {"power_model_to_age": 1, "taper": {}}}),
        ("adapt", {}),
        pytest.param("survey", {}, marks=pytest.mark.long),
    ],
    ids=str,
)
def test_each_refit_is_the_real_method_on_that_replicates_data(example, method, tuning):
    case = case_of(example, method, **tuning)
    data, _ = grow(example, drawn(case, 3), np.ones((3, 2)))
    data.catch[1, 1, -2] = 0
    next(iter(data.indices.values()))[2, 0, 0] = 0
    first, _, last = year_by_year(case, data)
    assert (first.population.numbers == tune(case, Notes()).fit.population.numbers).all()
    assert last.fitted.all()
    for row in range(3):
        assert last.population.numbers[row] == pytest.approx(alone(case, data, row).numbers, rel=1e-3)


@pytest.mark.parametrize("method", ["xsa", "adapt"])
def test_a_replicate_does_not_depend_on_the_others(example, method):
    case = case_of(example, method)
    data, _ = grow(example, drawn(case, 4), np.array([[1, 1], [0, 1], [2, 3], [0.2, 0.2]]))
    together, by_itself = year_by_year(case, data)[-1], year_by_year(case, data, slice(3, 4))[-1]
    assert by_itself.population.numbers[0] == pytest.approx(together.population.numbers[3], rel=1e-12)


def test_adapt_takes_a_survey_of_the_interim_year_and_indices_without_ages(exact):
    case = case_of(exact, "adapt", adapt={"interim_survey": True})
    data, _ = grow(exact, drawn(case, 2), np.ones((2, 2)))
    for number, values in enumerate(data.indices.values()):
        values *= np.random.default_rng(number).lognormal(0, 0.2, values.shape)
    data = replace(part(data, 1), indices=part(data, 1).indices | {"Survey": data.indices["Survey"]})
    found = refitter(case).fit(data).population.numbers[1]
    assert found == pytest.approx(alone(case, data, 1).numbers, rel=1e-3)
    assert found != pytest.approx(alone(case, part(data, 1), 1).numbers, rel=1e-2)


@pytest.mark.parametrize(("method", "follows_surveys"), [("xsa", True), ("adapt", False)])
def test_a_long_closure_is_no_failure_and_the_method_works_after_it(example, method, follows_surveys):
    case = case_of(example, method)
    data, true_numbers = grow(example, drawn(case, 1), np.array([[0, 0, 0, 0, 0, 0, 1.0]]))
    *closed, reopened = year_by_year(case, data)[1:]
    assert [(one.fitted[0], one.failed[0]) for one in closed] == [(follows_surveys, False)] * 6
    assert reopened.fitted[0]
    weights = data.biology.stock_weights
    assert reopened.population.numbers[0, -1] @ weights == pytest.approx(true_numbers[0, -1] @ weights, rel=0.35)


def test_xsa_knows_nothing_of_a_closed_fishery_without_a_new_index(example):
    case = case_of(example, "xsa")
    data, _ = grow(example, drawn(case, 2), np.array([[1, 0], [1, 1.0]]))
    last = refitter(case).fit(replace(data, indices=part(data, 1).indices))
    assert (last.fitted.tolist(), last.failed.tolist()) == ([False, True], [False, False])


@pytest.mark.parametrize("method", ["xsa", pytest.param("adapt", marks=pytest.mark.long)])
def test_a_tiny_catch_counts_as_a_closure_and_not_as_a_failure(example, method):
    case = case_of(example, method)
    data, _ = grow(example, drawn(case, 1), np.array([[1e-5, 1e-5, 1]]))
    refits = year_by_year(case, data)
    assert alone(case, part(data, 1), 0) is None
    assert [one.failed[0] for one in refits] == [False] * 4
    assert refits[-1].fitted[0]


def test_a_bad_start_is_tried_afresh_and_a_failure_is_marked(example):
    case = case_of(example, "xsa")
    data, _ = grow(example, drawn(case, 2), np.ones((2, 1)))
    fitter = refitter(case)
    fitter.fit(part(data, 0))
    fitter.earlier.numbers[0] *= 1e200
    assert fitter.fit(data).population.numbers[0] == pytest.approx(alone(case, data, 0).numbers, rel=1e-3)
    hurried = refitter(case.with_tuning(max_iterations=2)).fit(data)
    assert hurried.failed.all()
    assert not hurried.fitted.any()


def test_exact_data_give_true_surveys_that_repeat_them(exact):
    notes, simulated = Notes(), truth.simulate()
    stocks = drawn(case_of(exact, "adapt", biomass_indices={"Acoustic": "tsb"}), 2, notes)
    biology = Biology(**{name: table[-1] for name, table in vars(exact.biology).items()})
    last_year = fish(np.tile(simulated.numbers[-1], (2, 1)), np.tile(simulated.f[-1], (2, 1)), biology)
    fleets = {fleet.name: fleet for fleet in exact.fleets}
    assert {survey.name for survey in stocks.surveys} == fleets.keys() - {"Nursery"}
    assert "too young for the catches" in " ".join(note.text for note in notes if note.level == "warning")
    assert stocks.past_ssb[1] == pytest.approx(simulated.ssb, rel=1e-5)
    for survey in stocks.surveys:
        index = np.exp(survey.log_q) * survey.measure(last_year, biology) ** survey.power
        assert index[1] == pytest.approx(fleets[survey.name].index[-1], rel=1e-5)
        assert survey.error_root == pytest.approx(0, abs=1e-5)


def test_catchability_power_and_error_are_those_of_the_fit(example):
    case = case_of(example, "xsa", xsa={"power_model_to_age": 1, "plateau_age": 5, "taper": {}})
    tuned = tune(case, Notes())
    line, estimate = tuned.fit.calibration, tuned.fit.population
    past = Population(estimate.numbers[None], estimate.f[None])
    surveys = {one.name: one for one in RefittedSurveys(case, tuned, Notes()).of(past, line.residuals[None])}
    ages = {fleet.name: fleet.ages for fleet in example.fleets}
    assert "power" in line.form
    for series, label in enumerate(tuned.labels):
        survey, column = surveys[label.fleet], label.age - ages[label.fleet][0]
        assert survey.power[0, column] == pytest.approx(1 / line.slope[series], rel=1e-4)
        if 1 < label.age <= 5:
            assert survey.log_q[0, column] == pytest.approx(-line.intercept[series], abs=1e-4)
            assert survey.error_root[0, column, column] == pytest.approx(line.standard_error[series], rel=1e-4)


@pytest.mark.long
def test_the_true_stocks_spread_as_the_bootstrap_does(tmp_path):
    simulated = truth.simulate()
    simulated.fleets["Survey"][3][:] *= np.random.default_rng(0).lognormal(0, 0.3, (30, 8))
    results = run_steps(truth.project(tmp_path, simulated, ["Survey"], bootstrap={"replicates": 200}), "bootstrap")
    draw = true_stocks(case_of(results.stock, "xsa"), results.assessment, results.bootstrap, Notes())
    stocks = draw(200, np.random.default_rng(7))
    log_ssb, expected = np.log(stocks.past_ssb[:, -1]), np.log(results.bootstrap.replicates["ssb"])
    assert log_ssb.mean() == pytest.approx(expected.mean(), abs=0.3 * expected.std())
    assert log_ssb.std() == pytest.approx(expected.std(), rel=0.2)
    assert np.diagonal(stocks.surveys[0].error_root, axis1=1, axis2=2).mean() == pytest.approx(0.3, rel=0.15)
    # A refit with more fish explains the same survey by a lower catchability.
    assert np.corrcoef(stocks.surveys[0].log_q[:, 2], np.log(stocks.past.numbers[:, :, 2]).mean(axis=1))[0, 1] < 0


def test_a_method_without_indices_gives_the_bootstraps_stocks_or_else_its_estimate(tmp_path):
    simulated = truth.simulate(last_pattern=np.linspace(0.8, 1.2, 9))
    simulated.fleets["Trawl"][1][:] *= np.random.default_rng(0).lognormal(0, 0.1, 30)
    results = run_steps(truth.project(tmp_path, simulated, tuning={"method": "effort"}), "bootstrap")
    case, estimate = case_of(results.stock, "effort"), results.assessment.population
    stocks = true_stocks(case, results.assessment, results.bootstrap, Notes())(5, np.random.default_rng(0))
    assert stocks.surveys == ()
    assert np.isin(stocks.past.numbers[:, -1], results.bootstrap.at_age["numbers"]).all()
    assert stocks.past_ssb[:, -1].std() > 0

    notes = Notes()
    stocks = true_stocks(case, results.assessment, NO_BOOTSTRAP, notes)(2, np.random.default_rng(0))
    assert (stocks.past.numbers == estimate.numbers).all()
    assert ["too low" in note.text for note in notes if note.level == "warning"] == [True]
