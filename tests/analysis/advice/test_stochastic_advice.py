"""`forecast.stochastic` through the steps, from a bootstrap and from a state-space fit."""

import numpy as np
import pytest
from auditing import recalculated
from support import all_notes, example_project, merged, pelagic_project, run_steps

from yearclass.analysis.advice.change.stages import stages
from yearclass.analysis.assessment.sam.fit import saved_fit
from yearclass.analysis.risk.departures import Stochastic
from yearclass.models.state_space.model import Parameter
from yearclass.pipeline.previous import load_edition
from yearclass.settings.project import validate_stock_settings

pytestmark = pytest.mark.slow

BOOTSTRAPPED = {
    "bootstrap": {"replicates": 100},
    "reference_points": {"blim": 40_000, "fmsy": 0.3, "flim": 0.6},
    "forecast": {"stochastic": True},
}


@pytest.fixture(scope="module")
def bootstrapped(tmp_path_factory):
    return run_steps(example_project(tmp_path_factory.mktemp("stochastic"), **BOOTSTRAPPED), "pages", reuse=True)


@pytest.fixture(scope="module")
def pelagic(tmp_path_factory):
    settings = {"forecast": {"stochastic": True}, "bootstrap": {"replicates": 0}}
    return run_steps(pelagic_project(tmp_path_factory.mktemp("pelagic"), **settings), reuse=True)


def page(results, name):
    text = (results.folder.parent / f"quarto/fish/{name}.qmd").read_text(encoding="utf-8")
    return text.replace("\\", "").replace("\N{NO-BREAK SPACE}", " ")


def drawn(results, **forecast):
    settings = {"data": {"path": "data"}, "risk": {"replicates": 8000}, "forecast": {"stochastic": True, **forecast}}
    earlier = results.assessed_stock, results.assessment, results.bootstrap, results.forecast
    return Stochastic.of(*earlier, validate_stock_settings(settings))


def test_from_a_bootstrap_each_replicate_is_a_refit_carried_forward(bootstrapped):
    stock, refits = bootstrapped.stock, bootstrapped.bootstrap.at_age
    numbers, f = (refits[name].to_numpy().reshape(100, -1) for name in ("numbers", "f"))
    survivors = numbers * np.exp(-f - stock.biology.natural_mortality[-1])
    interim = drawn(bootstrapped).medians(bootstrapped.forecast.future).replicates.interim
    assert interim.numbers[:100, 1:-1] == pytest.approx(survivors[:, :-2])
    fbar, refitted = (values[:100, stock.fbar_positions].mean(axis=1) for values in (interim.f, f))
    assert fbar / np.median(fbar) == pytest.approx(refitted / np.median(refitted))
    pool, counts = np.unique(interim.numbers[:, 0].round(3), return_counts=True)
    assert pool == pytest.approx(np.sort(bootstrapped.assessment.population.numbers[-10:, 0]))
    assert set(counts) == {800}


def test_the_scenarios_are_medians_with_their_risk(bootstrapped):
    advice = bootstrapped.advice
    scenarios, intervals = advice.scenarios.set_index("scenario"), advice.stochastic.intervals
    catches = intervals[(intervals["quantity"] == "catch") & (intervals["year"] == advice.headline.year)]
    assert catches["median"].tolist() == pytest.approx(scenarios["catch"].tolist())
    assert scenarios["probability_below_blim"][["blim", "safe"]].tolist() == [0.5, 0.05]
    assert advice.headline.catch != advice.headline.deterministic_catch == advice.without_noise.catch
    assert bootstrapped.sensitivity.cases["catch"].iloc[0] == pytest.approx(advice.headline.catch)


def test_the_pages_say_so(bootstrapped):
    sheet = page(bootstrapped, "advice")
    assert "Figures are medians of 200 simulations" in sheet
    assert "The forecast under the advice, with 95% intervals" in sheet
    assert "The 95% intervals of each catch scenario" in page(bootstrapped, "risk")


@pytest.mark.long
def test_the_workbook_finds_the_medians_and_the_risk(bootstrapped, tmp_path_factory):
    book = recalculated(bootstrapped, tmp_path_factory)
    rows = list(book["Replicates"].values)
    assert rows[1][1:] == pytest.approx(rows[2][1:])
    assert rows[4][4] == pytest.approx(rows[5][4])
    for _, here, expected, *_ in list(book["Forecast"].values)[1:9]:
        assert here == pytest.approx(expected)


def test_turning_it_on_is_a_stage_of_its_own_in_the_comparison(bootstrapped, tmp_path):
    deterministic = run_steps(example_project(tmp_path, **BOOTSTRAPPED | {"forecast": {}}))
    before, now = deterministic.advice.headline, bootstrapped.advice.headline
    assert (now.deterministic_catch, deterministic.advice.stochastic) == (before.catch, None)
    assert now.status == before.status
    steps = stages(load_edition(deterministic, tmp_path), load_edition(bootstrapped, bootstrapped.folder.parents[1]))
    assert {step.stage: step.change for step in steps if step.change} == {"simulation": now.catch - before.catch}


def test_every_replicate_takes_an_exact_interim_catch(tmp_path):
    forecast = {"interim": {"basis": "landings", "value": 20_000}, "simulation": {"exact_interim_catch": True}}
    intervals = run_steps(
        example_project(tmp_path, **merged(BOOTSTRAPPED, {"forecast": forecast}))
    ).advice.stochastic.intervals
    landings = intervals[(intervals["quantity"] == "landings") & (intervals["year"] == intervals["year"].min())]
    assert landings[["low", "median", "high"]].to_numpy() == pytest.approx(20_000)


def test_recruits_given_for_an_assessed_year_are_the_median_of_their_replicates(tmp_path, bootstrapped):
    recruitment = {"method": "arithmetic_mean", "values": {int(bootstrapped.stock.years[-1]): 30_000}}
    project = example_project(tmp_path, bootstrap={"replicates": 0}, forecast={"recruitment": recruitment})
    run_steps(project, "bootstrap")
    log_factors = np.log(drawn(run_steps(project, "forecast"), recruitment=recruitment).departures.numbers[:, 1])
    past = np.log(bootstrapped.assessment.population.numbers[-10:, 0])
    assert np.median(log_factors) == pytest.approx(0, abs=1e-3)
    assert log_factors.std() == pytest.approx(past.std(ddof=1), rel=0.05)


def test_under_sam_the_noise_has_the_fits_own_sizes(pelagic):
    fit = saved_fit(pelagic.stock, pelagic.assessment).fit
    departures = drawn(pelagic).departures
    survival_sd = [np.exp(fit.parameters[Parameter("logSdLogN", key)]) for key in fit.model.numbers.sd_keys[1:]]
    assert np.log(departures.survival[1, :, 1:]).std(axis=0) == pytest.approx(survival_sd, rel=0.04)

    steps = np.log(departures.fishing[2] / departures.fishing[1])
    step_sd = [np.exp(fit.parameters[Parameter("logSdLogFsta", key)]) for key in fit.model.fishing.sd_keys]
    assert steps.std(axis=0) == pytest.approx(step_sd, rel=0.04)
    rho = np.tanh(fit.parameters[Parameter("itrans_rho", 0)])
    assert np.corrcoef(steps.T)[0, 1] == pytest.approx(rho, abs=0.04)

    states = pelagic.assessment.state_space.states
    interim = states[states["year"] == pelagic.forecast.assumptions.interim_year]
    assert np.log(departures.numbers).std(axis=0) == pytest.approx(interim["numbers_sd_log"].to_numpy(), rel=0.04)
    assert "F goes on with its random walk" in all_notes(pelagic)


@pytest.mark.parametrize("forecast", [{"selectivity_years": 3}, {"simulation": {"f_random_walk": False}}])
def test_f_does_not_walk_if_that_is_turned_off_or_a_selection_is_imposed(pelagic, forecast):
    departures = drawn(pelagic, **forecast).departures
    assert (departures.fishing[2] == departures.fishing[1]).all()
    assert (np.ptp(departures.fishing[1], axis=1) == 0).all() == ("selectivity_years" in forecast)
    assert (departures.survival == drawn(pelagic).departures.survival).all()
