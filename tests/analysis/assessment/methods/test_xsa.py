"""The method `xsa`. tests/analysis/test_references.py compares it with FLXSA."""

from assessing import assert_true, tuned
from support import example_project, run_steps
from truth import simulate

from yearclass.analysis.assessment.methods.xsa import xsa_control
from yearclass.notes import Notes
from yearclass.settings.assessment import Xsa


def test_xsa_on_a_stock_fished_all_year_errs_only_by_popes_approximation(tmp_path):
    stock = simulate()
    assert_true(tuned(tmp_path, stock, "xsa"), stock, rel=0.04)


def test_the_default_plateau_is_below_the_oldest_true_age(tmp_path):
    results = run_steps(example_project(tmp_path, data={"plus_group": 3}, fbar_ages=[1, 2]), "data")
    assert xsa_control(results.stock, Xsa(), Notes()).plateau == 0
