"""Today's data, cut back to what an earlier assessment had."""

from dataclasses import replace

import numpy as np
from known_outlook import in_memory
from truth import simulate

from yearclass.analysis.outlook.earlier_data import as_known_then
from yearclass.inputs.records import Fleet


def last_years_known(last_row, empty_last_row=(), years_cut=3):
    """At each age of a survey, when the catches end in 2019."""
    stock, _ = in_memory(simulate())
    years = np.arange(2000, last_row + 1)
    values = np.ones((len(years), 2))
    values[-1, list(empty_last_row)] = np.nan
    survey = Fleet("Survey", years, np.array([1, 2]), 0.0, 0.1, np.ones(len(years)), values)
    then = as_known_then(replace(stock, fleets=(survey,)), years_cut, 0)
    assert then.years[-1] == 2019 - years_cut
    assert then.fleets[0].years[-1] <= max(last_row, 2019) - years_cut
    return [then.fleets[0].years[np.isfinite(column)].max() for column in then.fleets[0].catch.T]


def test_a_survey_keeps_its_lead_on_the_catch():
    assert last_years_known(2019) == [2016, 2016]
    assert last_years_known(2020) == [2017, 2017]


def test_an_empty_cell_gives_no_lead():
    assert last_years_known(2020, empty_last_row=[0]) == [2016, 2017]
    assert last_years_known(2020, empty_last_row=[0, 1]) == [2016, 2016]


def test_a_survey_that_has_ended_loses_only_the_years_after_the_cut():
    assert last_years_known(2010) == [2010, 2010]
    assert last_years_known(2017) == [2016, 2016]
