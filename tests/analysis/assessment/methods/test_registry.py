"""What a tuning method must give, and the steps in memory."""

from typing import get_args

import numpy as np
import pytest
from support import EXAMPLE

from yearclass.analysis.assessment.attempts import NOT_APPLICABLE, attempt
from yearclass.analysis.assessment.bootstrap import bootstrap_assessment
from yearclass.analysis.assessment.case import Case, Tuned
from yearclass.analysis.assessment.cohort import analyse_cohorts
from yearclass.analysis.assessment.diagnostics import diagnose
from yearclass.analysis.assessment.methods.registry import METHODS, TuningMethod, can_refit_earlier_years
from yearclass.analysis.assessment.tuning import assess
from yearclass.errors import YearclassError
from yearclass.inputs.load import read_stock_files
from yearclass.inputs.supplements.external import ExternalResults
from yearclass.inputs.supplements.tuning_files import TuningFiles
from yearclass.messages import verbatim
from yearclass.models.cohort import cohort_analysis
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Method, Tuning
from yearclass.settings.schema import StockSettings

SETTINGS = StockSettings.model_validate({"data": {"path": str(EXAMPLE)}, "fbar_ages": [3, 6]})


@pytest.fixture(scope="module")
def stock():
    return read_stock_files(SETTINGS, Notes()).stock


@pytest.fixture(scope="module")
def cohorts(stock):
    return analyse_cohorts(stock, None, SETTINGS)


def with_new_method(monkeypatch, converged):
    """The settings that choose it."""

    def tune(case, notes):
        return Tuned(verbatim("Fixed F"), Fit(cohort_analysis(case.fishery, 0.3), converged), case.fishery)

    monkeypatch.setitem(METHODS, "fixed", TuningMethod(tune))
    return SETTINGS.model_copy(update={"tuning": Tuning().model_copy(update={"method": "fixed"})})


def test_the_settings_name_every_method_and_no_other():
    assert set(METHODS) == set(get_args(Method))


def test_a_new_method_needs_only_its_function_and_its_entry(monkeypatch, stock, cohorts):
    settings = with_new_method(monkeypatch, converged=True)
    assessment = assess(stock, cohorts, TuningFiles(), settings)
    assert assessment.fit.description == "Fixed F"
    assert assessment.population.f[-1] == pytest.approx(0.3)
    bootstrap = bootstrap_assessment(stock, cohorts, assessment, settings)
    assert bootstrap.facts.reason == "the method fixed has no residuals to resample"
    diagnostics = diagnose(stock, cohorts, assessment, bootstrap, None, settings)
    assert diagnostics.retrospective["peel"].unique().tolist() == [0, 1, 2, 3, 4, 5]
    assert {"fixed", "xsa", "adapt"} <= set(diagnostics.methods["method"])


def test_a_new_method_that_does_not_converge_stops_the_advice(monkeypatch, stock, cohorts):
    with pytest.raises(YearclassError, match=r"\(fixed\) did not converge.*Try a lower data.plus_group, leaving"):
        assess(stock, cohorts, TuningFiles(), with_new_method(monkeypatch, converged=False))


def test_another_models_estimate_needs_no_file(stock, cohorts):
    tuning = Tuning(method="external", external={"numbers": "absent.csv", "fishing_mortality": "absent.csv"})
    settings = SETTINGS.model_copy(update={"tuning": tuning})
    no_errors = np.full((len(stock.years) + 1, len(stock.ages)), np.nan)
    given = ExternalResults(cohorts.population, None, no_errors, no_errors)
    assessment = assess(stock, cohorts, TuningFiles(given), settings)
    assert np.array_equal(assessment.population.numbers, cohorts.population.numbers)
    assert assessment.fit.equation is None
    assert bootstrap_assessment(stock, cohorts, assessment, settings).finding == "no intervals"


@pytest.mark.parametrize(
    ("tuning", "possible"),
    [
        ({"method": "xsa"}, True),
        ({"method": "pattern"}, True),
        ({"method": "pattern", "pattern": {"fbar": 0.4}}, False),
        ({"method": "none"}, False),
        ({"method": "external"}, False),
    ],
)
def test_a_given_last_f_rules_out_earlier_years(stock, tuning, possible):
    assert can_refit_earlier_years(Case(stock, Cohort(), Tuning(**tuning))) == possible


def test_an_attempt_gives_the_reason_without_the_remedy(stock):
    tried = attempt(Case(stock, Cohort(), Tuning(method="none")))
    assert (tried.status, tried.reason) == (NOT_APPLICABLE, "the result would rest on a terminal F that nobody chose")
