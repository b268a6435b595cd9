"""The steps `cohort` and `tuning` under the method `sam`, on the simulated pelagic stock."""

import json

import numpy as np
import pandas as pd
import pytest
from assessing import catches_from
from state_space_stocks import simulate, with_fleet
from support import PELAGIC, all_notes, example_project, pelagic_project, run_steps

import yearclass as yc
from yearclass.analysis.assessment.sam.fit import SamFit, saved_fit
from yearclass.analysis.assessment.sam.verdict import remedies
from yearclass.errors import InputError, YearclassError
from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.uncertainty import uncertainty


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return pelagic_project(tmp_path_factory.mktemp("sam"))


@pytest.fixture(scope="module")
def results(project):
    return run_steps(project, "tuning")


def test_the_usual_files_cover_the_catch_and_the_estimates_every_model_year(project, results):
    folder = project / "results/fish/tuning"
    summary = pd.read_csv(folder / "summary.csv", index_col="year")
    estimates = pd.read_csv(folder / "estimates.csv").pivot(index="year", columns="quantity", values="value")
    assert summary.index.tolist() == list(range(1988, 2026))
    assert estimates.index.tolist() == list(range(1988, 2027))
    assert estimates.loc[:2025].to_numpy() == pytest.approx(summary[["fbar", "recruitment", "ssb", "tsb"]].to_numpy())
    assert summary.index[summary["catch"].isna()].tolist() == [1988, 1989, 1990, 1996]
    facts = json.loads((folder / "fit.json").read_text())
    assert (facts["converged"], facts["hessian_is_positive"], facts["at_bound"]) == (True, True, [])
    assert facts["aic"] == 2 * facts["negative_log_likelihood"] + 2 * len(pd.read_csv(folder / "parameters.csv"))


@pytest.mark.parametrize("quantity", ["ssb", "fbar", "recruitment"])
def test_the_bands_hold_the_truth(results, quantity):
    truth = pd.read_csv(PELAGIC / "truth/summary.csv", index_col="year")[quantity]
    bands = results.assessment.state_space.bands.set_index(["quantity", "year"]).loc[quantity]
    assert truth.between(bands["low"], bands["high"]).mean() > 0.85


def test_parameters_are_named_in_words_on_their_own_scales(results):
    meanings = results.assessment.state_space.parameter_meanings.set_index("meaning")
    simulated = {
        "SD of log observations: catch, ages 2-8": 0.2,
        "SD of log observations: Egg survey": 0.15,
        "Correlation of errors with those at the next age: Acoustic survey, ages 2-7": 0.6,
    }
    for meaning, value in simulated.items():
        assert meanings.loc[meaning, "low"] < value < meanings.loc[meaning, "high"]


def test_the_saved_results_give_the_fit_again(results):
    fit = saved_fit(results.stock, results.assessment)
    assert fit.population.numbers == pytest.approx(results.assessment.population.numbers, rel=1e-6)
    assert uncertainty(fit.fit).numbers_sd_log.ravel() == pytest.approx(
        results.assessment.state_space.states["numbers_sd_log"]
    )


def test_catches_with_gaps_have_no_cohort_analysis(results):
    assert not results.cohort.was_made
    assert "no untuned cohort analysis, since catches are missing in 1988-1990 and 1996" in all_notes(results)


def test_the_library_gives_the_pipelines_fit(project, results):
    fit = yc.assess(yc.read_stock(PELAGIC), method="sam", config=PELAGIC / "model.cfg")
    saved = yc.open_results(project).assessment
    assert (
        fit.negative_log_likelihood == saved.negative_log_likelihood == results.assessment.fit.negative_log_likelihood
    )
    for name in ("summary", "numbers", "estimates", "parameters"):
        pd.testing.assert_frame_equal(getattr(fit, name), getattr(saved, name))
    assert f"likelihood is {fit.negative_log_likelihood:.4f}, with 15 parameters" in repr(fit)


def test_a_search_that_is_cut_short_stops_the_run(tmp_path):
    with pytest.raises(YearclassError, match=r"After 2 iterations the largest gradient is .* No advice is given"):
        run_steps(pelagic_project(tmp_path, tuning={"max_iterations": 2}), "tuning")
    assert not (tmp_path / "results/fish/tuning/summary.csv").exists()


def test_an_accepted_failure_is_marked_and_warned_of(tmp_path):
    results = run_steps(pelagic_project(tmp_path, tuning={"max_iterations": 2, "accept_unconverged": True}), "tuning")
    worst = results.assessment.notes.ranked()[0]
    assert not results.assessment.fit.converged
    assert (worst.severity, worst.audience) == ("high", "manager")
    assert worst.text.startswith("The state-space fit failed.")


@pytest.mark.slow
def test_catches_without_error_are_refused_with_a_remedy_that_works(tmp_path):
    with pytest.raises(YearclassError, match="no error in the catches") as refused:
        run_steps(example_project(tmp_path / "free", tuning={"method": "sam"}), "tuning")
    assert "logSdLogObs[0] (SD of log observations: catch, ages 1-10: " in str(refused.value)
    assert "[{name: logSdLogObs, index: 0, value: -2.3}]" in str(refused.value)
    fixed = {"method": "sam", "sam": {"fixed": [{"name": "logSdLogObs", "index": 0, "value": -2.3}]}}
    results = run_steps(example_project(tmp_path / "fixed", tuning=fixed), "tuning")
    assert results.assessment.fit.converged
    assert results.cohort.was_made


@pytest.mark.slow
def test_numbers_that_nothing_tells_of_are_refused_with_a_remedy_that_works(tmp_path):
    """The egg survey starts in 1991, and cannot tell age 7 from the plus group that it joins."""
    with pytest.raises(YearclassError, match=r"numbers at age 7 in 1991.*fleets\.Egg survey\.years: \[1992, null\]"):
        run_steps(catches_from(1992, pelagic_project(tmp_path / "early")), "tuning")
    later = {"sam": {"fleets": {"Egg survey": {"years": [1992, None]}}}}
    results = run_steps(catches_from(1992, pelagic_project(tmp_path / "later", tuning=later)), "tuning")
    assert results.assessment.state_space.estimates["year"].min() == 1992


def test_a_first_plus_group_that_cannot_be_told_has_the_remedy_of_a_later_start():
    model = simulate(5, years=20).model
    values = model.fleets[0].values.copy()
    values[0, -1] = 0
    fit = fit_model(with_fleet(model, 0, values=values))
    sam = SamFit(fit, np.arange(2000, 2020), np.arange(1, 8), ("catch", "spring", "autumn"))
    assert not sam.is_sound
    assert "data.years: [2001, null]" in remedies(sam)[0]


def test_a_survey_without_error_warns_the_manager(results, tmp_path):
    project = pelagic_project(tmp_path)
    ssb = results.assessment.summary.set_index("year")["ssb"].loc[1991:2025]
    survey = project / "data/survey.dat"
    others, heading, _ = survey.read_text().partition("-1 -1\n")
    survey.write_text(others + heading + "".join(f"1 {value}\n" for value in ssb))
    assessment = run_steps(project, "tuning").assessment
    worst = assessment.notes.ranked()[0]
    assert (assessment.fit.converged, assessment.fit.exact_fleets) == (True, ["Egg survey"])
    assert (worst.severity, worst.audience) == ("high", "manager")
    assert "no error in Egg survey" in worst.text


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ({"data": {"fishing_season": [0.2, 0.6]}}, "F acts all year"),
        ({"tuning": {"exclude_fleets": ["Acoustic survey", "Young fish survey", "Egg survey"]}}, "no index"),
    ],
)
def test_what_sam_cannot_assess_is_refused(tmp_path, settings, problem):
    with pytest.raises(InputError, match=problem):
        run_steps(pelagic_project(tmp_path, **settings), "tuning")


def test_the_residuals_of_every_method_leave_out_the_catch_and_the_gaps(results):
    residuals, catchability = results.assessment.residuals, results.assessment.catchability
    assert residuals.groupby("fleet", sort=False).size().tolist() == [26 * 7, 33, 18]
    assert np.isfinite(catchability[["log_q", "standard_error"]]).all(axis=None)
    assert catchability["correlation"].min() > 0.5
