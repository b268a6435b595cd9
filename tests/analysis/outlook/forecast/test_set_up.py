"""A forecast from arrays alone."""

from dataclasses import replace

import numpy as np
import pytest
from known_outlook import aged, catch_weight, in_memory
from truth import simulate

from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.errors import InputError
from yearclass.notes import Notes
from yearclass.settings.outlook import Forecast, Growth, StockRecruit


def forecast_with(**settings):
    notes = Notes()
    options = Options(Forecast(**settings), StockRecruit(), {}, Growth())
    stock, population = in_memory(simulate())
    return set_up(replace(stock, fleets=()), population, options, notes), notes


def test_the_survivors_are_fished_at_status_quo():
    stock = simulate()
    basis, notes = forecast_with()
    recruits = np.exp(np.log(stock.numbers[-10:, 0]).mean())
    survivors = aged(stock.numbers[-1], stock.f[-1], recruits)
    assert basis.recruits == pytest.approx([recruits] * 3)
    assert basis.forecast.interim.catch == pytest.approx(catch_weight(survivors, stock.f[-3:].mean(axis=0)))
    assert notes[-1].text.startswith("Recruitment in 2020-2022 is ")
    assert not notes.of("warning")


def test_a_manager_is_warned_of_an_interim_f_far_from_status_quo():
    _, notes = forecast_with(interim={"basis": "f", "value": 3})
    (warning,) = notes.of("warning")
    assert (warning.setting, warning.severity, warning.audience) == ("forecast.interim", "high", "manager")


def test_an_interim_catch_that_the_stock_cannot_give():
    with pytest.raises(InputError, match="is out of reach: even F = 5 takes only"):
        forecast_with(interim={"basis": "catch", "value": 1e9})
