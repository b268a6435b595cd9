"""The advice under errors in terminal F, M and the catches, against runs with those errors."""

import numpy as np
import pytest
from assessing import last, one_row
from support import edit_matrix, example_project, run_steps


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run_steps(example_project(tmp_path_factory.mktemp("example"), bootstrap={"replicates": 100}), "pages")


def test_the_unchanged_case_is_the_advice_and_scaled_catches_scale_it(example):
    advised = example.advice.headline.catch
    assert one_row(example.sensitivity.cases, factor="none")["catch"] == advised
    row = one_row(example.sensitivity.cases, factor="catch", multiplier=0.8)
    assert (row["catch"], row["fbar"]) == pytest.approx((0.8 * advised, last(example, "fbar")), rel=1e-8)


def test_a_wrong_m_is_carried_to_the_advice_as_a_run_on_that_m_would(tmp_path, example):
    edit_matrix(example_project(tmp_path) / "data/natmor.txt", lambda values: values.__imul__(1.25))
    row = one_row(example.sensitivity.cases, factor="natural_mortality", multiplier=1.25)
    assert row["catch"] == pytest.approx(run_steps(tmp_path).advice.headline.catch, rel=1e-8)


def test_a_wrong_terminal_f_fades_along_the_cohort(example):
    cohort = example.sensitivity.cohort
    halved, base = cohort.query("factor == 'terminal_f' and multiplier == 0.5"), cohort.query("factor == 'none'")
    error = halved["numbers"].to_numpy() / base["numbers"].to_numpy() - 1
    assert halved["f"].iloc[-1] == pytest.approx(base["f"].iloc[-1] / 2)
    assert (np.diff(error) > 0).all()
    assert 0 < error[0] < error[-1] / 5
