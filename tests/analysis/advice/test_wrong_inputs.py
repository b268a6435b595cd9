"""The reruns behind the sensitivity analysis."""

import numpy as np
import pytest

from yearclass.analysis.advice.wrong_inputs import reruns
from yearclass.analysis.assessment.case import Case
from yearclass.settings.assessment import Sensitivity


def test_each_rerun_changes_only_its_own_input(with_tac):
    stock, assessment = with_tac.stock, with_tac.assessment
    case = Case.of(stock, with_tac.cohort, with_tac.settings("tuning"))
    settings = Sensitivity(terminal_f=[1, 2], natural_mortality=[1.5], catch=[1], recent_catch=[1.2], recent_years=2)
    runs = list(reruns(case, assessment, settings))
    assert [run.factor for run in runs] == ["none", "terminal_f", "natural_mortality", "recent_catch"]
    _, terminal_f, m, recent_catch = runs
    assert terminal_f.fit.population.f[-1] == pytest.approx(2 * assessment.population.f[-1])
    assert np.array_equal(m.stock.biology.natural_mortality, 1.5 * stock.biology.natural_mortality)
    assert np.array_equal(m.stock.catch_numbers, stock.catch_numbers)
    assert np.array_equal(recent_catch.stock.catch_numbers[:-2], stock.catch_numbers[:-2])
    assert np.array_equal(recent_catch.stock.catch_numbers[-2:], 1.2 * stock.catch_numbers[-2:])
