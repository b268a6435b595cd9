"""Recruits of age 0 that cannot come, or may not come, from their own year's spawning."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from known_outlook import in_memory
from truth import YEARS, simulate

from yearclass.analysis.outlook.equilibrium.msy import note_pairing
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.cli.starter import starter_settings
from yearclass.inputs.records import Fleet
from yearclass.notes import Notes
from yearclass.settings.outlook import StockRecruit


def spawning_at(time, survey_end, first_age=0, timed=True):
    stock, population = in_memory(simulate(first_age))
    biology = replace(stock.biology, m_before_spawning=np.full(stock.catch_numbers.shape, time))
    ones = np.ones(len(YEARS))
    survey = Fleet("Larvae", YEARS, stock.ages[:1], 0.0, survey_end, ones, ones[:, None], timed=timed)
    return replace(stock, biology=biology, fleets=(survey,)), population


@pytest.mark.parametrize(
    ("stock", "lag", "severity"),
    [
        ((0.67, 0.17), "auto", "high"),
        ((0.67, 0.17), 0, "high"),
        ((0.67, 0.17), 1, None),
        ((0.67, 0.9), "auto", "medium"),
        ((0.67, 0.17, 0, False), "auto", "medium"),
        ((0.67, 0.9), 0, None),
        ((0.25, 0.4), "auto", None),
        ((0.67, 0.17, 1), "auto", None),
    ],
)
def test_an_early_survey_proves_a_lag_and_late_spawning_raises_a_doubt(stock, lag, severity):
    stock, population = spawning_at(*stock)
    notes = Notes()
    note_pairing(stock, Recruits(stock, population, StockRecruit(lag=lag)), notes)
    warnings = [(note.setting, note.severity) for note in notes.of("warning")]
    assert warnings == ([("stock_recruit.lag", severity)] if severity else [])


@pytest.mark.parametrize(("survey_end", "written"), [(0.17, {"lag": 1}), (0.9, None)])
def test_init_writes_the_lag_that_a_survey_proves(survey_end, written):
    stock, _ = spawning_at(0.67, survey_end)
    settings = yaml.safe_load(starter_settings("Fish", Path("data"), stock, Notes()))
    assert settings.get("stock_recruit") == written
