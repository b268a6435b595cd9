"""Warnings about an assessment's numbers."""

import numpy as np
import pytest
from assessing import tuned
from support import all_notes, edit_line, edit_matrix, example_project, run_steps
from truth import simulate, write_matrix


def test_a_plus_group_larger_than_its_survivors_is_flagged(tmp_path):
    edit_matrix(
        example_project(tmp_path) / "data/lanum.txt", lambda values: values.__setitem__((-1, 8), values[-1, 8] / 10)
    )
    assert "thousand survived into it" in all_notes(run_steps(tmp_path, "tuning"), "warning")


def test_a_recruit_index_alone_and_a_record_year_class_are_flagged(tmp_path):
    example_project(tmp_path, tuning={"exclude_fleets": ["Trawl", "Gillnet", "Autumn survey"]})
    last = len((tmp_path / "data/fleet.txt").read_text().splitlines())
    edit_line(tmp_path / "data/fleet.txt", last, "1 9000")
    warnings = all_notes(run_steps(tmp_path, "tuning"), "warning")
    assert "No index reaches the ages of mean F" in warnings
    assert "Recruitment in 2025" in warnings


@pytest.mark.parametrize("method", ["none", "xsa", "adapt"])
def test_after_a_zero_last_catch_the_f_is_that_of_the_age_last_caught(tmp_path, method):
    stock = simulate(steady=True, last_pattern=np.array([1, 0, 1, 1, 1, 1, 1, 1, 1]))
    stock.fleets["Survey"][3][:, :2] = np.nan
    write_matrix(tmp_path / "f.csv", stock.ages, stock.f)
    results = tuned(tmp_path, stock, method, ["Survey"], cohort={"terminal_f": "f.csv"})
    assert results.assessment.population.numbers[-1] == pytest.approx(stock.numbers[-1], rel=0.04)
    assert "Nothing was caught at age 2 in 2019" in all_notes(results, "warning")


def test_a_tiny_old_catch_is_named_and_stops_nothing(tmp_path):
    stock = simulate()
    stock.catch[8, 7] = 1e-5
    assert "F is above 3" in all_notes(tuned(tmp_path, stock, "adapt", data={"plus_group": 9}), "warning")
