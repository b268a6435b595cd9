"""The exploitation pattern, the F of the oldest age and the converged years."""

import numpy as np
import pytest
import truth
from assessing import assert_true, tuned
from support import all_notes
from truth import simulate, write_matrix


def test_the_pattern_takes_any_level_it_is_given(tmp_path):
    stock = simulate()
    for level in (0.2, 0.9):
        f = tuned(tmp_path / str(level), stock, "pattern", tuning={"pattern": {"fbar": level}}).assessment.population.f
        assert f[-1, 2:6].mean() == pytest.approx(level)
        assert f[-1] / level == pytest.approx(stock.f[-1] / stock.f[-1, 2:6].mean(), rel=0.2)


@pytest.mark.parametrize("oldest_f", [{"ratio": 0.6}, "given"])
def test_old_fish_that_escape_the_gear(tmp_path, monkeypatch, oldest_f):
    monkeypatch.setattr(truth, "SELECTIVITY", np.array([0.15, 0.5, 0.8, 1, 1, 1, 1, 0.6, 0.6]))
    stock = simulate()
    write_matrix(tmp_path / "f.csv", stock.ages, stock.f * np.where(stock.ages < 8, 3, 1))
    assert_true(tuned(tmp_path, stock, "adapt", tuning={"oldest_f": oldest_f}, cohort={"terminal_f": "f.csv"}), stock)


def test_a_stock_too_lightly_fished_to_converge_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(truth, "SELECTIVITY", 0.35 * truth.SELECTIVITY)
    assert "rests on the F assumed at age 8" in all_notes(tuned(tmp_path, simulate(), "survey"), "warning")
