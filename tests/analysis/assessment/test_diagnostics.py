"""The bootstrap, diagnostics and sensitivity steps."""

import numpy as np
import pytest
import truth
from support import all_notes, edit_matrix, example_project, run_steps
from truth import YEARS, simulate

from yearclass.legacy.store import split

FEW = {"bootstrap": {"replicates": 100}}


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run_steps(example_project(tmp_path_factory.mktemp("example"), **FEW), "pages")


def last(results, name):
    return results.table("tuning/summary.csv")[name][-1]


def case(results, file, **labels):
    (row,) = (row for row in results.rows(file) if labels.items() <= row.items())
    return row


@pytest.mark.parametrize(
    ("analysis", "name", "settings"),
    [
        ("retrospective", "2", {"data": {"years": [None, 2023]}}),
        ("leave_one_out", "Trawl", {"tuning": {"exclude_fleets": ["Trawl"]}}),
        ("method", "cpue", {"tuning": {"method": "cpue"}}),
    ],
)
def test_a_refit_is_what_those_settings_would_give(tmp_path, example, analysis, name, settings):
    row = case(example, "diagnostics/refits.csv", analysis=analysis, case=name)
    alone = run_steps(example_project(tmp_path, **settings), "tuning")
    assert (row["status"], row["iterations"]) == ("converged", alone.json("tuning/fit.json")["iterations"])
    assert (row["ssb"], row["fbar"]) == pytest.approx((last(alone, "ssb"), last(alone, "fbar")), rel=1e-9)


@pytest.mark.parametrize("method", ["effort", "cpue", "survey", "adapt"])
def test_exact_data_have_no_retrospective_error_and_no_interval(tmp_path, method):
    folder = truth.project(tmp_path, simulate(3), ("Trawl", "Nets", "Survey", "Nursery"), tuning={"method": method})
    assert run_steps(folder, "diagnostics").table("diagnostics/mohn_rho.csv")["rho"] == pytest.approx(
        [0, 0, 0], abs=1e-6
    )
    intervals = run_steps(folder, "bootstrap").table("bootstrap/intervals.csv")
    assert intervals["ssb_low"] == pytest.approx(intervals["ssb_high"], rel=1e-5)


def test_rising_catchability_shows_as_a_trend_and_a_positive_rho(tmp_path):
    stock = simulate()
    stock.fleets["Trawl"][3][:] *= np.exp(0.06 * (YEARS - 2005))[:, None]
    settings = {"method": "adapt", "adapt": {"weights": "equal"}}
    results = run_steps(truth.project(tmp_path, stock, ["Trawl"], tuning=settings), "diagnostics")
    assert case(results, "diagnostics/mohn_rho.csv", quantity="ssb")["rho"] > 0.2
    drift = case(results, "diagnostics/catchability_trends.csv", fleet="Trawl")
    assert 3 * drift["standard_error"] < drift["change"] < 6  # the fit takes some of it for a growing stock
    assert "it drifts by year: Trawl" in all_notes(results, "warning")
    assert "Earlier assessments would have put the last SSB too high" in all_notes(results, "warning")


def test_refits_that_fail_are_counted_and_left_out(tmp_path, example):
    needed = [int(row["iterations"]) for row in example.rows("diagnostics/refits.csv")[:5]]
    limit = sorted(set(needed))[0]
    assert limit < max(needed)
    results = run_steps(
        example_project(tmp_path, tuning={"max_iterations": limit, "accept_unconverged": True}), "diagnostics"
    )
    peels = [row for row in results.rows("diagnostics/refits.csv") if row["analysis"] == "retrospective"]
    assert [row["status"] == "converged" for row in peels] == [count <= limit for count in needed]
    kept = [row["ssb_change"] / 100 for row in peels if row["status"] == "converged"]
    assert case(results, "diagnostics/mohn_rho.csv", quantity="ssb")["rho"] == pytest.approx(np.mean(kept))
    assert f"Of 5 retrospective runs, {5 - len(kept)} gave no result" in all_notes(results, "warning")


def test_z_from_the_catches_alone_under_steady_fishing(tmp_path, monkeypatch):
    monkeypatch.setattr(truth, "SELECTIVITY", np.array([0.1, 0.2, 1, 1, 1, 1, 1, 1, 1]))
    stock = simulate(steady=True)
    table = run_steps(truth.project(tmp_path, stock, tuning={"method": "adapt"}), "diagnostics").table(
        "diagnostics/total_mortality.csv"
    )
    assert table["year_class"][[0, -1]].tolist() == [1986, 2013]
    for name in ("catch_curve", "virtual_population", "assessment"):
        assert table[name] == pytest.approx(stock.f[0, -1] + 0.2, rel=1e-6)


def test_the_bootstrap_keeps_replicates_that_give_its_intervals(example):
    at_age, intervals = example.table("bootstrap/at_age.csv"), example.table("bootstrap/intervals.csv")
    numbers = at_age["numbers"].reshape(100, -1)
    ssb = numbers @ (example.matrix("data/stock_weights.csv") * example.matrix("data/maturity.csv"))[-1]
    assert ssb == pytest.approx(example.table("bootstrap/replicates.csv")["ssb"])
    assert np.quantile(ssb, [0.05, 0.95]) == pytest.approx([intervals["ssb_low"][-1], intervals["ssb_high"][-1]])
    assert intervals["ssb_low"][-1] < last(example, "ssb") < intervals["ssb_high"][-1]


def test_the_seed_alone_decides_the_bootstrap(tmp_path, example):
    same, other = (
        run_steps(example_project(tmp_path / str(seed), bootstrap={"replicates": 100, "seed": seed}), "bootstrap")
        for seed in (1, 2)
    )
    files = [(results.folder / "bootstrap/at_age.csv").read_bytes() for results in (example, same, other)]
    assert files[0] == files[1] != files[2]


def test_bootstrap_refits_that_fail_are_counted(tmp_path):
    """One very noisy index now and then asks for fewer fish than were caught."""
    stock = simulate()
    stock.biomass_indices["Eggs"] *= np.random.default_rng(5).lognormal(0, 1.2, len(YEARS))
    results = run_steps(truth.project(tmp_path, stock, ["Eggs"], tuning={"method": "survey"}), "bootstrap")
    table, failed = results.table("bootstrap/replicates.csv"), results.json("bootstrap/bootstrap.json")["failed"]
    assert 1 < failed == (table["status"] == "not_converged").sum() == np.isnan(table["ssb"]).sum()
    assert len(set(results.table("bootstrap/at_age.csv")["replicate"])) == 100 - failed
    assert f"{failed} of 100 bootstrap refits" in all_notes(results, "warning")


def test_the_unchanged_case_is_the_advice_and_scaled_catches_scale_it(example):
    advised = example.json("advice/advice.json")["catch"]
    assert case(example, "sensitivity/cases.csv", factor="none")["catch"] == advised
    row = case(example, "sensitivity/cases.csv", factor="catch", multiplier=0.8)
    assert (row["catch"], row["fbar"]) == pytest.approx((0.8 * advised, last(example, "fbar")), rel=1e-8)


def test_a_wrong_m_is_carried_to_the_advice_as_a_run_on_that_m_would(tmp_path, example):
    edit_matrix(example_project(tmp_path) / "data/natmor.txt", lambda values: values.__imul__(1.25))
    row = case(example, "sensitivity/cases.csv", factor="natural_mortality", multiplier=1.25)
    assert row["catch"] == pytest.approx(run_steps(tmp_path).json("advice/advice.json")["catch"], rel=1e-8)


def test_a_wrong_terminal_f_fades_along_the_cohort(example):
    cases = split(example.table("sensitivity/cohort.csv"), "factor")
    halved, base = split(cases["terminal_f"], "multiplier")[0.5], cases["none"]
    error = halved["numbers"] / base["numbers"] - 1
    assert halved["f"][-1] == pytest.approx(base["f"][-1] / 2)
    assert (np.diff(error) > 0).all()
    assert 0 < error[0] < error[-1] / 5


@pytest.mark.parametrize(
    "settings",
    [
        {"tuning": {"method": "pattern"}, **FEW},
        {
            "bootstrap": {"replicates": 0},
            "diagnostics": {"peels": 0},
            "sensitivity": {name: [] for name in ("terminal_f", "natural_mortality", "catch", "recent_catch")},
        },
    ],
)
def test_pages_without_intervals(tmp_path, settings):
    results = run_steps(example_project(tmp_path, **settings), "pages")
    assert "has no confidence intervals" in all_notes(results, "warning")
    assert "90%" not in (tmp_path / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")
