"""The reference points and sensitivity runs of real stocks, against whole runs of the first release."""

import pytest
from assessing import one_row
from support import all_notes, run_steps, shared, write_settings

pytestmark = [pytest.mark.shared, pytest.mark.long]


def run(folder, stock, until, **settings):
    quick = {"data": {"path": str(shared("stocks", stock))}, "bootstrap": {"replicates": 0}, "collapse": None}
    write_settings(folder, quick | settings)
    return run_steps(folder, until)


def test_cod(tmp_path):
    results = run(tmp_path, "nscod", "sensitivity")
    for multiplier, fmsy, catch in ((1.5, 0.372, 65_731), (0.5, 0.229, 43_627)):
        case = one_row(results.sensitivity.cases, factor="natural_mortality", multiplier=multiplier)
        assert (case["fmsy"], case["catch"]) == pytest.approx((fmsy, catch), rel=0.01)
    assert (results.sensitivity.choices["ssb"][:3] / 1000).round().tolist() == [232, 137, 121]
    warnings = all_notes(results, "warning")
    assert "give 2.9 times the mean recruitment of 2005-2014" in warnings
    assert "by 15.7 in AICc" in warnings
    assert "Under other settings of XSA" in warnings


def test_hake_whose_peak_of_yield_lies_between_wide_steps(tmp_path):
    wide = run(tmp_path / "auto", "shake", "risk")
    assert "Lower the highest F from 3 to 1." in all_notes(wide, "warning")
    fine = run(tmp_path / "fine", "shake", "risk", long_term={"highest_f": 1.0})
    assert (wide.risk.points["fmsy"], fine.risk.points["fmsy"]) == pytest.approx((0.207, 0.166), abs=0.003)


def test_herring_with_the_lag_that_its_survey_proves(tmp_path):
    assert "the lag should be 1" in all_notes(run(tmp_path / "auto", "nsher", "equilibrium"), "warning")
    points = run(tmp_path / "lag", "nsher", "risk", stock_recruit={"lag": 1}).risk.points
    assert (points["fmsy"], points["flim"]) == pytest.approx((0.56, 1.00), abs=0.005)
