"""A pattern corrected for a known change of mesh, and F against effort at one age, on stocks whose truth is known."""

import numpy as np
import pytest
import truth
from assessing import assert_true, last, tuned
from support import all_notes

from yearclass.errors import YearclassError

FACTORS = [0.2, 0.4, 0.7, 0.9, 1, 1, 1, 1, 1]
CHANGE = {"changes": {2019: {"factors": FACTORS}}}


def test_the_corrected_pattern_gives_the_truth_and_the_plain_one_does_not(tmp_path):
    stock = truth.simulate(steady=True, last_pattern=np.array(FACTORS))
    corrected = tuned(tmp_path / "corrected", stock, "pattern", (), tuning={"pattern": CHANGE})
    assert_true(corrected, stock, rel=1e-5)
    assert "check that it takes its selectivity from that year on" in all_notes(corrected, "warning")
    assert last(tuned(tmp_path / "plain", stock, "pattern", ()), "recruitment") < 0.3 * stock.numbers[-1, 0]


def test_a_mesh_acts_through_its_ogive(tmp_path):
    lengths = np.array([18, 25, 31, 36, 45, 60, 70, 80, 90])
    old, new = (1 / (1 + 9 ** ((l50 - lengths) / spread)) for l50, spread in ((20, 4), (25, 5)))
    stock = truth.simulate(last_pattern=0.25 + 0.75 * new / old)
    change = {"mesh": [80, 100], "l50": 20, "selection_range": 4, "lengths": lengths.tolist(), "length_cv": 0}
    tuning = {"pattern": {"changes": {2019: {**change, "share": 0.75}}}}
    assert_true(tuned(tmp_path, stock, "effort", tuning=tuning), stock, rel=1e-5)


@pytest.mark.parametrize("intercept", [False, True])
def test_f_at_one_age_is_fitted_to_effort(tmp_path, intercept):
    stock = truth.simulate()
    results = tuned(tmp_path, stock, "effort", tuning={"effort": {"age": 2, "intercept": intercept}})
    assert_true(results, stock)
    line = results.assessment.catchability.iloc[0]
    assert (line["age"], line["slope"]) == (2, pytest.approx(stock.f[-1, 1]))  # combined effort is 1 in the last year


def test_one_age_is_right_when_the_mean_is_not(tmp_path):
    stock = truth.simulate(last_pattern=np.array([1, 1, 0.3, 0.3, 1, 1, 1, 1, 1]))
    results = tuned(tmp_path, stock, "effort", tuning={"effort": {"age": 2}})
    f = results.assessment.fishing_mortality
    line = results.assessment.catchability.iloc[0]
    assert f.loc[2019, 2] == pytest.approx(line["slope"])
    assert f.loc[2019, 2] == pytest.approx(stock.f[-1, 1], rel=0.03)


@pytest.mark.parametrize(
    ("tuning", "problem"),
    [
        ({"effort": {"age": 8}}, "only at ages 1-7"),
        ({"pattern": {"changes": {2020: {"factors": FACTORS}}}}, "names 2020, but the catches cover 1990-2019"),
        ({"pattern": {"changes": {2019: {"factors": [0.5, 1]}}}}, "has 2 values, but the stock has ages 1-9"),
        ({"pattern": {"changes": {2019: {"mesh": [80, 100]}}}}, "needs either factors, or all of"),
    ],
)
def test_what_cannot_be_used_is_refused(tmp_path, tuning, problem):
    with pytest.raises(YearclassError, match=problem):
        tuned(tmp_path, truth.simulate(), "effort", tuning=tuning)


def test_xsa_says_that_it_does_not_use_the_change(tmp_path):
    results = tuned(tmp_path, truth.simulate(), "xsa", tuning={"pattern": CHANGE})
    assert "does not use the change of mesh" in all_notes(results, "warning")
