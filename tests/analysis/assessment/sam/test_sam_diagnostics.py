"""The step `diagnostics` under the method `sam`, and SAM as a cross-check of another method."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from assessing import catches_from, one_row
from support import all_notes, example_project, pelagic_project, run_steps, write_settings

from yearclass.analysis.assessment import attempts, refits
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.diagnostics import diagnose
from yearclass.analysis.assessment.sam import residual_checks
from yearclass.analysis.assessment.sam.jitter import note_jitter
from yearclass.analysis.assessment.sam.other_methods import for_other_methods
from yearclass.analysis.assessment.sam.self_test import SelfTest, note_self_test
from yearclass.analysis.assessment.sam.tables import by_cell
from yearclass.notes import Notes
from yearclass.settings.assessment import Diagnostics

pytestmark = pytest.mark.slow

NO_REFITS = {"peels": 0, "jitters": 0, "self_tests": 0}
ACOUSTIC_ONLY = {"exclude_fleets": ["Egg survey", "Young fish survey"]}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    diagnostics = {"peels": 2, "jitters": 1, "self_tests": 3}
    return run_steps(
        pelagic_project(tmp_path_factory.mktemp("sam"), diagnostics=diagnostics), "diagnostics", reuse=True
    )


@pytest.fixture(scope="module")
def early_survey(tmp_path_factory):
    """The acoustic survey starts two years before the catches, which then have no gap."""
    project = pelagic_project(
        tmp_path_factory.mktemp("early"), tuning=ACOUSTIC_ONLY, diagnostics=NO_REFITS | {"peels": 1}
    )
    return run_steps(catches_from(2002, project), "diagnostics", reuse=True)


def test_every_diagnostic_leaves_a_verdict(results):
    verdicts = "\n".join(note.text for note in results.diagnostics.notes)
    for verdict in (
        "Mohn's rho is",
        "Leaving out one index changes SSB in 2025",
        "one-step-ahead residuals (Kalman form) show no bias",
        "process residuals",
        "Of 1 refit from random start values, 1 found the same likelihood",
        "In the self-test, 3 of 3 refits",
    ):
        assert verdict in verdicts


def test_a_peel_keeps_the_surveys_lead_over_the_catch(results):
    assert results.diagnostics.retrospective.groupby("peel")["year"].max().tolist() == [2026, 2025, 2024]


def test_a_survey_left_out_is_as_a_fit_without_it(results, tmp_path):
    without = run_steps(pelagic_project(tmp_path, tuning={"exclude_fleets": ["Egg survey"]}), "tuning").assessment
    refit = one_row(results.diagnostics.refits, case="Egg survey")
    assert (refit["year"], refit["ssb"]) == (2025, pytest.approx(without.summary["ssb"].iloc[-1], rel=1e-5))
    assert refit["negative_log_likelihood"] == pytest.approx(without.fit.negative_log_likelihood)


def test_residuals_of_a_model_that_is_right_are_standard(results):
    state_space = results.diagnostics.state_space
    assert state_space.one_step_residuals["year"].min() == 1990
    for residuals in (state_space.one_step_residuals, state_space.process_residuals):
        assert (residuals["value"].mean(), residuals["value"].std()) == pytest.approx((0, 1), abs=0.15)


def test_the_self_test_refits_other_data(results):
    last = (
        results.diagnostics.state_space.self_test.query("year == 2025")["ssb"]
        / results.assessment.summary["ssb"].iloc[-1]
    )
    assert last.nunique() == 3
    assert last.between(0.7, 1.4).all()
    bias = one_row(results.diagnostics.state_space.self_test_bias, quantity="ssb")["bias"]
    assert bias == pytest.approx(100 * (last.prod() ** (1 / 3) - 1))


def test_gaps_rule_out_the_other_methods_but_not_the_catch_curves(results):
    xsa = one_row(results.diagnostics.refits, case="xsa")
    assert xsa["status"] == "not_applicable"
    assert "catches are missing in 1988-1990 and 1996" in xsa["reason"]
    z = results.diagnostics.total_mortality
    assert z["catch_curve"].notna().all()
    assert z["catch_curve"].mean() == pytest.approx(z["assessment"].mean(), rel=0.15)


def test_a_survey_may_start_before_the_catch(early_survey):
    assessment, diagnostics = early_survey.assessment, early_survey.diagnostics
    assert (assessment.state_space.estimates["year"].min(), assessment.summary["year"].min()) == (2000, 2002)
    assert early_survey.cohort.was_made
    assert np.isfinite(diagnostics.mohn_rho["rho"]).all()
    xsa = one_row(diagnostics.refits, case="xsa")
    assert (xsa["year"], xsa["ssb"]) == (2025, pytest.approx(assessment.summary["ssb"].iloc[-1], rel=0.3))


def test_other_methods_get_no_survey_plus_group_and_no_catch_at_an_unfished_age(early_survey):
    results = early_survey
    case = Case.to_refit(results.stock, results.cohort, results.assessment, results.settings("tuning"))
    catch = np.where(case.stock.ages == 1, np.nan, case.stock.catch_numbers)
    stock = for_other_methods(replace(case, stock=replace(case.stock, catch_numbers=catch))).stock
    assert (stock.catch_numbers[:, 0] == 0).all()
    assert np.isfinite(stock.fleets[0].catch).any(axis=0).tolist() == [True] * 6 + [False]


def test_a_peel_that_fails_is_said_and_left_out_of_rho(early_survey, monkeypatch):
    results, fit_model = early_survey, attempts.fit_model

    def fails_for_the_second_peel(model, start, **options):
        return fit_model(model, start, max_iterations=1 if model.year_count == 25 else 100, **options)

    monkeypatch.setattr(attempts, "fit_model", fails_for_the_second_peel)
    settings = results.settings("diagnostics").model_copy(
        update={"diagnostics": Diagnostics(**NO_REFITS | {"peels": 2})}
    )
    diagnostics = diagnose(results.stock, results.cohort, results.assessment, results.bootstrap, None, settings)
    warnings = " ".join(note.text for note in diagnostics.notes.of("warning"))
    assert "Mohn's rho is the mean of peel 1 only" in warnings
    assert "did not converge: peel 2" in warnings
    pd.testing.assert_frame_equal(diagnostics.mohn_rho, results.diagnostics.mohn_rho)


def test_each_test_of_residuals_raises_as_many_false_alarms_as_its_p_value_says():
    draws = np.random.default_rng(1).standard_normal((1000, 30, 6))
    tests = pd.DataFrame([residual_checks.Tests.of(noise) for noise in draws])
    alarms = (tests[["mean_p_value", "year_p_value", "age_p_value"]] < 0.05).mean()
    assert alarms.between(0.03, 0.07).all()


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        (lambda noise: noise, "show no bias"),
        (lambda noise: noise + 0.5, "a mean of 0."),
        (lambda noise: noise + np.roll(noise, 1, axis=0), "between years in log numbers"),
        (lambda noise: noise + np.roll(noise, 1, axis=1), "between ages in log numbers"),
    ],
)
def test_a_pattern_in_residuals_is_found(pattern, words):
    residuals = pattern(np.random.default_rng(2).standard_normal((40, 8)))
    cells = by_cell(np.arange(1980, 2020), np.arange(8), value=residuals).assign(process="numbers")
    notes = Notes()
    residual_checks.note_process(residual_checks.tests_by("process", cells.drop(index=range(16, 24))), notes)
    assert words in notes[0].text
    assert (notes[0].level == "warning") == (words != "show no bias")


@pytest.mark.parametrize(
    ("likelihood_changes", "ssb_change", "level", "severity"),
    [
        ([0, 0, 3], 0.0, "assumption", "low"),
        ([0, np.nan, 3], 0.0, "warning", "medium"),
        ([0, 0, -1], 1.0, "warning", "medium"),
        ([0, 0, -1], 20.0, "warning", "high"),
        ([0, 0, 0], 20.0, "warning", "high"),
    ],
)
def test_the_jitters_verdict(likelihood_changes, ssb_change, level, severity):
    notes = Notes()
    note_jitter(
        pd.DataFrame({"likelihood_change": likelihood_changes, "ssb_change": ssb_change, "fbar_change": 0}), notes
    )
    assert (notes[0].level, notes[0].severity) == (level, severity)


@pytest.mark.parametrize(
    ("bias", "margin", "level"), [(15, 5, "warning"), (-15, 5, "warning"), (15, 20, "assumption"), (5, 1, "assumption")]
)
def test_a_bias_in_the_self_test_must_be_large_and_beyond_chance(bias, margin, level):
    row = {"quantity": "ssb", "year": 2025, "bias": bias, "low": bias - margin, "high": bias + margin}
    notes = Notes()
    note_self_test(SelfTest(pd.DataFrame({"status": ["converged"] * 3}), pd.DataFrame(), pd.DataFrame([row])), notes)
    assert notes[0].level == level


def test_default_sam_is_a_cross_check_of_xsa(tmp_path):
    project = pelagic_project(tmp_path, diagnostics=NO_REFITS)
    settings = {"data": {"path": "data", "years": [1997, 2025]}, "fbar_ages": [3, 6], "diagnostics": NO_REFITS}
    write_settings(project, settings)
    results = run_steps(project, "diagnostics")
    sam = one_row(results.diagnostics.refits, case="sam")
    truth = pd.read_csv(project / "data/truth/summary.csv", index_col="year")
    assert (sam["year"], sam["ssb"]) == (2025, pytest.approx(truth.loc[2025, "ssb"], rel=0.2))
    assert results.diagnostics.state_space is None
    assert "negative_log_likelihood" not in results.diagnostics.refits


def test_a_cross_check_without_a_valid_fit_is_not_reported_as_one(tmp_path):
    """The example's catches have no error."""
    results = run_steps(example_project(tmp_path, diagnostics=NO_REFITS), "diagnostics")
    assert (
        "no error in the catches" in one_row(results.diagnostics.refits, case="sam", status="not_applicable")["reason"]
    )
    assert "sam" not in set(results.diagnostics.methods["method"])
    assert "method sam" not in all_notes(results)


def test_a_cross_check_that_breaks_down_does_not_stop_the_run(results, monkeypatch):
    def breaks_down(*arguments, **options):
        raise np.linalg.LinAlgError("no eigenvalues")

    monkeypatch.setattr("yearclass.analysis.assessment.methods.sam.fit_model", breaks_down)
    case = Case.of(results.stock, results.cohort, results.settings("tuning")).with_tuning(method="xsa")
    assert refits.by_other_methods(case)[-1].attempt.status == "not_converged"
