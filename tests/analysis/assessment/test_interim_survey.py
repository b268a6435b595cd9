"""ADAPT with a survey of the interim year, on simulated data without noise."""

from dataclasses import replace

import numpy as np
import pytest
import truth
from assessing import tuned

from yearclass.analysis.assessment.attempts import attempt_without_last_years
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.inputs.records import Fleet
from yearclass.notes import Notes
from yearclass.settings.assessment import Adapt, Cohort, Tuning

SETTING = "tuning.adapt.interim_survey"


@pytest.fixture(scope="module")
def steady():
    return truth.simulate(steady=True)


@pytest.fixture(scope="module")
def stock(steady, tmp_path_factory):
    """Its catches end in 2018, and its survey in 2019."""
    folder = tmp_path_factory.mktemp("interim")
    return tuned(folder, steady, "adapt", ("Survey",), "data", data={"years": [None, 2018]}).stock


def case_of(stock, interim_survey, *fleets):
    tuning = Tuning(method="adapt", adapt=Adapt(interim_survey=interim_survey))
    return Case(replace(stock, fleets=fleets or stock.fleets), Cohort(), tuning)


def halved_in(year, fleet):
    return replace(fleet, catch=fleet.catch * np.where(fleet.years == year, 0.5, 1)[:, None])


def test_the_true_stock_fits_the_interim_year_exactly(steady, stock):
    eggs = Fleet("Eggs", truth.YEARS, None, 0, 0, np.ones(30), steady.biomass_indices["Eggs"][:, None])
    fit = tune(case_of(stock, True, *stock.fleets, eggs), Notes()).fit
    observations = fit.calibration.observations
    assert fit.population.numbers == pytest.approx(steady.numbers[:-1], rel=1e-6)
    assert observations.age[observations.year == 29].tolist() == [1, 2, 3, 4, 5, 6, 7, -1]
    assert fit.calibration.residuals == pytest.approx(0, abs=1e-6)


def test_an_index_that_counts_the_unknown_recruits_is_not_used_in_that_year(steady, stock):
    acoustic = Fleet("Acoustic", truth.YEARS, None, 0.5, 0.5, np.ones(30), steady.biomass_indices["Acoustic"][:, None])
    notes = Notes()
    fit = tune(case_of(stock, True, acoustic).with_tuning(biomass_indices={"Acoustic": "tsb"}), notes).fit
    assert fit.calibration.observations.year.max() == 28
    assert any("Acoustic in 2019 is not used" in note.text for note in notes)


@pytest.mark.parametrize(("setting", "level"), [(None, "warning"), (False, "assumption"), (True, "assumption")])
def test_a_low_survey_lowers_the_stock_only_with_the_setting(steady, stock, setting, level):
    notes = Notes()
    fit = tune(case_of(stock, setting, halved_in(2019, stock.fleets[0])), notes).fit
    share = fit.population.numbers[-1, 1:5].sum() / steady.numbers[-2, 1:5].sum()
    assert share < 0.9 if setting else share == pytest.approx(1)
    assert [note.level for note in notes if note.setting == SETTING] == [level]


@pytest.mark.parametrize(("last_survey", "sees_2017"), [(2019, True), (2018, False)])
def test_a_peel_has_an_interim_survey_only_if_the_assessment_has_one(steady, stock, last_survey, sees_2017):
    survey = halved_in(2017, stock.fleets[0])
    survey = replace(survey, catch=np.where(survey.years[:, None] <= last_survey, survey.catch, np.nan))
    peel = attempt_without_last_years(case_of(stock, True, survey), 2).population
    share = peel.numbers[-1, 1:5].sum() / steady.numbers[-4, 1:5].sum()
    assert share < 0.9 if sees_2017 else share == pytest.approx(1)
