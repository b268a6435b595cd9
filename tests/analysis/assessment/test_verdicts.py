"""The pass-or-doubt table: it says doubt exactly where there is a warning."""

from dataclasses import replace

import numpy as np
import pytest
import reported

from yearclass.analysis.assessment.diagnostics import diagnose
from yearclass.analysis.assessment.sam.findings import state_space_findings
from yearclass.analysis.outlook.production.catch_effort import assess_catch_and_effort
from yearclass.analysis.verdicts import Doubts, Finding
from yearclass.messages import verbatim
from yearclass.notes import Notes
from yearclass.report.pages.verdicts import checks


def verdicts(result):
    return result.verdicts.checks.set_index("check")["verdict"].to_dict()


def warnings(result):
    return " ".join(note.text for note in result.notes.of("warning"))


def test_only_a_warning_puts_a_check_in_doubt():
    doubts = Doubts(Notes())
    with doubts.watching("assumed"):
        doubts.notes.assume(verbatim("An assumption."))
    with doubts.watching("warned"):
        doubts.notes.warn(verbatim("A warning."), severity="low")
    found = [Finding("assumed", "", ""), Finding("warned", "", "", was_run=False), Finding("off", "", "", False)]
    assert doubts.verdicts(found).checks["verdict"].tolist() == ["pass", "doubt", "not_run"]


def test_the_same_assessment_is_in_doubt_under_narrower_limits_and_with_a_poor_index():
    results = reported.results("xsa")
    settings, assessment = results.settings("tuning", "diagnostics"), results.assessment
    narrow = settings.diagnostics.model_copy(update={"rho_limits": (-1e-4, 1e-4)})
    poor = replace(assessment, catchability=assessment.catchability.assign(standard_error=1.01))
    settings = settings.model_copy(update={"diagnostics": narrow})
    doubted = diagnose(results.stock, results.cohort, poor, results.bootstrap, None, settings)
    for result, verdict in ((results.diagnostics, "pass"), (doubted, "doubt")):
        assert (verdicts(result)["retrospective"], verdicts(result)["index_fit"]) == (verdict, verdict)
        assert ("Mohn's rho" in warnings(result)) == (verdict == "doubt")
    assert "-0.0001 to 0.0001" in doubted.verdicts.checks.set_index("check")["threshold"]["retrospective"]


@pytest.mark.parametrize(
    ("kind", "not_run"),
    [
        ("sam", {"jitter", "self_test"}),
        ("external", {"convergence", "index_fit", "retrospective", "leave_one_out"}),
        ("untuned", {"index_fit", "drift", "retrospective", "intervals"}),
        ("effort", {"conflicts", "shapes"}),
    ],
)
def test_a_check_that_was_not_made_does_not_pass(kind, not_run):
    results = reported.results(kind)
    found = verdicts(results.production if kind == "effort" else results.diagnostics)
    assert {found[check] for check in not_run} == {"not_run"}
    assert checks(reported.view(kind)).count("[Not run]") == list(found.values()).count("not_run")


def test_an_untuned_stock_is_in_doubt():
    assert verdicts(reported.results("untuned").diagnostics)["estimates"] == "doubt"


def test_a_pattern_in_sams_residuals_is_counted_against_the_shared_limit():
    tables = reported.results("sam").diagnostics.state_space
    tests = tables.residual_tests.iloc[:2].assign(mean_p_value=[0.0024, 0.0026], year_p_value=0.5, age_p_value=np.nan)
    one_step = next(state_space_findings(replace(tables, residual_tests=tests)))
    assert one_step.result.startswith("1 of 4 tests")
    assert "0.0025" in one_step.threshold


def test_catch_rates_that_leave_the_model_put_its_fit_in_doubt():
    results = reported.results("effort")
    data = results.catch_and_effort
    is_recent = data.indices["year"] > data.indices["year"].max() - 3
    tripled = data.indices.assign(value=data.indices["value"] * np.where(is_recent, 3, 1))
    doubted = assess_catch_and_effort(replace(data, indices=tripled), results.settings("production"))
    for result, verdict in ((results.production, "pass"), (doubted, "doubt")):
        assert verdicts(result)["recent_fit"] == verdict
        assert ("times the model's" in warnings(result)) == (verdict == "doubt")
