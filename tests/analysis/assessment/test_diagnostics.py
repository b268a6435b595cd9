"""Refits on less data or by other methods, and cross-checks."""

from dataclasses import replace

import numpy as np
import pytest
import truth
from assessing import last, one_row
from support import all_notes, example_project, run_steps
from truth import YEARS, simulate

from yearclass.analysis.assessment.attempts import Attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.refit_notes import note_disagreement
from yearclass.analysis.assessment.refits import Course, Refit
from yearclass.notes import Notes
from yearclass.wording import whole

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run_steps(
        example_project(tmp_path_factory.mktemp("example"), bootstrap={"replicates": 100}), "diagnostics", reuse=True
    )


@pytest.mark.parametrize(
    ("analysis", "name", "settings"),
    [
        ("retrospective", "2", {"data": {"years": [None, 2023]}}),
        ("leave_one_out", "Trawl", {"tuning": {"exclude_fleets": ["Trawl"]}}),
        ("method", "cpue", {"tuning": {"method": "cpue"}}),
    ],
)
def test_a_refit_is_what_those_settings_would_give(tmp_path, example, analysis, name, settings):
    row = one_row(example.diagnostics.refits, analysis=analysis, case=name)
    alone = run_steps(example_project(tmp_path, **settings), "tuning")
    assert (row["status"], row["iterations"]) == ("converged", alone.assessment.fit.iterations)
    assert (row["ssb"], row["fbar"]) == pytest.approx((last(alone, "ssb"), last(alone, "fbar")), rel=1e-9)


@pytest.mark.parametrize("method", ["effort", "cpue", "survey", "adapt"])
@pytest.mark.long
def test_exact_data_have_no_retrospective_error_and_no_interval(tmp_path, method):
    folder = truth.project(tmp_path, simulate(3), ("Trawl", "Nets", "Survey", "Nursery"), tuning={"method": method})
    assert run_steps(folder, "diagnostics").diagnostics.mohn_rho["rho"].to_numpy() == pytest.approx([0, 0, 0], abs=1e-6)
    intervals = run_steps(folder, "bootstrap").bootstrap.intervals
    assert intervals["ssb_low"].to_numpy() == pytest.approx(intervals["ssb_high"].to_numpy(), rel=1e-5)


def test_rising_catchability_shows_as_a_trend_and_a_positive_rho(tmp_path):
    stock = simulate()
    stock.fleets["Trawl"][3][:] *= np.exp(0.06 * (YEARS - 2005))[:, None]
    settings = {"method": "adapt", "adapt": {"weights": "equal"}}
    results = run_steps(truth.project(tmp_path, stock, ["Trawl"], tuning=settings), "diagnostics")
    assert one_row(results.diagnostics.mohn_rho, quantity="ssb")["rho"] > 0.2
    drift = one_row(results.diagnostics.catchability_trends, fleet="Trawl")
    assert 3 * drift["standard_error"] < drift["change"] < 6  # the fit takes some of it for a growing stock
    assert "it drifts by year: Trawl" in all_notes(results, "warning")
    assert "Earlier assessments would have put the last SSB too high" in all_notes(results, "warning")


def test_refits_that_fail_are_counted_and_left_out(tmp_path, example):
    needed = [int(row["iterations"]) for row in example.diagnostics.refits.to_dict("records")[:5]]
    limit = sorted(set(needed))[0]
    assert limit < max(needed)
    results = run_steps(
        example_project(tmp_path, tuning={"max_iterations": limit, "accept_unconverged": True}), "diagnostics"
    )
    peels = [row for row in results.diagnostics.refits.to_dict("records") if row["analysis"] == "retrospective"]
    assert [row["status"] == "converged" for row in peels] == [count <= limit for count in needed]
    kept = [row["ssb_change"] / 100 for row in peels if row["status"] == "converged"]
    assert one_row(results.diagnostics.mohn_rho, quantity="ssb")["rho"] == pytest.approx(np.mean(kept))
    assert f"Of 5 retrospective runs, {5 - len(kept)} gave no result" in all_notes(results, "warning")


def test_z_from_the_catches_alone_under_steady_fishing(tmp_path, monkeypatch):
    monkeypatch.setattr(truth, "SELECTIVITY", np.array([0.1, 0.2, 1, 1, 1, 1, 1, 1, 1]))
    stock = simulate(steady=True)
    table = run_steps(
        truth.project(tmp_path, stock, tuning={"method": "adapt"}), "diagnostics"
    ).diagnostics.total_mortality
    assert table["year_class"].iloc[[0, -1]].tolist() == [1986, 2013]
    for name in ("catch_curve", "virtual_population", "assessment"):
        assert table[name].to_numpy() == pytest.approx(stock.f[0, -1] + 0.2, rel=1e-6)


@pytest.mark.parametrize(("adapt", "warned"), [(1.05, False), (1.2, True)])
def test_a_method_outside_the_interval_is_warned_of_with_all_the_others(example, adapt, warned):
    case = Case.of(example.stock, example.cohort, example.settings("tuning"))
    full = Course.of_assessment(example.stock, example.assessment)
    ssb, year = full.ssb[-1], full.year[-1]
    refits = [
        Refit("method", name, Attempt("converged"), replace(full, ssb=factor * full.ssb), year)
        for name, factor in {"pattern": 3, "survey": 0.95, "adapt": adapt}.items()
    ]
    limits = example.bootstrap.intervals.assign(ssb_low=0.9 * ssb, ssb_high=1.1 * ssb)
    notes = Notes()
    note_disagreement(case, full, refits, replace(example.bootstrap, intervals=limits), notes)
    assert len(notes) == warned
    if warned:
        assert f"but {whole(0.95 * ssb)} t by survey and {whole(adapt * ssb)} t by adapt." in notes[0].text
        assert "The methods survey and adapt assume the same F at the oldest age" in notes[0].text
