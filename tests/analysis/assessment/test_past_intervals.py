"""The check of earlier assessments' intervals, and what the sheet says of risk."""

import pandas as pd
import pytest
from support import QUICK, all_notes, example_project, pelagic_project, run_steps, shared, write_settings

from yearclass.analysis.assessment.past_intervals import has_failed
from yearclass.report.pages.advice.scenarios import catch_options
from yearclass.report.view import StockView

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("level", "misses", "failed"), [(90, 2, False), (90, 3, True), (95, 1, False), (95, 2, True)])
def test_the_check_fails_when_chance_would_seldom_give_so_many_misses(level, misses, failed):
    assert (
        has_failed(pd.DataFrame({"level": level, "position": ["below"] * misses + ["inside"] * (5 - misses)})) == failed
    )


def test_each_interval_is_that_of_a_whole_run_on_the_shorter_data(tmp_path):
    settings = {"bootstrap": {"replicates": 100}, "diagnostics": {"peels": 1}}
    (past,) = run_steps(
        example_project(tmp_path / "now", **settings), "diagnostics"
    ).diagnostics.past_intervals.itertuples()
    then = run_steps(example_project(tmp_path / "then", **settings, data={"years": [None, past.year]}), "bootstrap")
    printed = then.bootstrap.intervals.iloc[-1]
    assert (past.ssb_low, past.ssb_high) == pytest.approx((printed["ssb_low"], printed["ssb_high"]))


def test_under_sam_they_come_from_each_peels_standard_errors(tmp_path):
    results = run_steps(
        pelagic_project(tmp_path, diagnostics={"peels": 1, "jitters": 0, "self_tests": 0}), "diagnostics"
    )
    (past,) = results.diagnostics.past_intervals.itertuples()
    peel = results.diagnostics.retrospective.set_index(["peel", "year"])["ssb"]
    assert ((past.ssb_low * past.ssb_high) ** 0.5, past.ssb) == pytest.approx(
        (peel[1, past.year], peel[0, past.year]), rel=1e-4
    )
    today = results.assessment.state_space.bands.set_index(["quantity", "year"]).loc["ssb", past.year + 1]
    assert past.ssb_high / past.ssb_low == pytest.approx(today["high"] / today["low"], rel=0.15)


@pytest.mark.shared
def test_plaice_fails_the_check_and_its_largest_catch_is_marked(tmp_path):
    data = {"path": str(shared("stocks/ple4"))}
    write_settings(tmp_path, {"data": data, "bootstrap": {"replicates": 200}, **QUICK})
    run_steps(tmp_path, "diagnostics")
    results = run_steps(tmp_path)
    past = results.diagnostics.past_intervals.sort_values("year")
    assert past["position"].tolist() == ["below"] * 4 + ["inside"]
    assert past["ssb_low"].tolist() == pytest.approx([630e3, 661e3, 719e3, 652e3, 659e3], rel=0.01)
    assert "outside the 90% interval of 4 of the last 5 assessments" in all_notes(results, "warning")

    scenarios, flim = results.advice.scenarios.set_index("scenario"), results.risk.points["flim"]
    assert scenarios["fbar"]["safe"] > 2 * flim
    assert (scenarios["above_limit"] == "flim").tolist() == (scenarios["fbar"] > flim).tolist()
    table = catch_options(StockView(results, None, False, ())).replace("\\", "")
    assert "5%\N{NO-BREAK SPACE}\N{DOUBLE DAGGER}" in table
    assert "failed their check: 4 of the last 5" in table
