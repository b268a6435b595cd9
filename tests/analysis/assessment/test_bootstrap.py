"""The intervals of the assessment."""

import numpy as np
import pytest
import truth
from assessing import last
from support import all_notes, example_project, run_briefly, run_steps
from truth import YEARS, simulate

from yearclass.analysis.assessment.levels import shown_intervals


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run_steps(
        example_project(tmp_path_factory.mktemp("example"), bootstrap={"replicates": 100}), "bootstrap", reuse=True
    )


def test_the_bootstrap_keeps_replicates_that_give_its_intervals(example):
    at_age, intervals = example.bootstrap.at_age, example.bootstrap.intervals
    numbers = at_age["numbers"].to_numpy().reshape(100, -1)
    ssb = numbers @ (example.data.stock_weights.to_numpy() * example.data.maturity.to_numpy())[-1]
    assert ssb == pytest.approx(example.bootstrap.replicates["ssb"].to_numpy())
    assert np.quantile(ssb, [0.05, 0.95]) == pytest.approx(
        [intervals["ssb_low"].iloc[-1], intervals["ssb_high"].iloc[-1]]
    )
    assert intervals["ssb_low"].iloc[-1] < last(example, "ssb") < intervals["ssb_high"].iloc[-1]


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
    table, failed = results.bootstrap.replicates, results.bootstrap.facts.failed
    assert 1 < failed == (table["status"] == "not_converged").sum() == np.isnan(table["ssb"]).sum()
    assert len(set(results.bootstrap.at_age["replicate"])) == 100 - failed
    assert f"{failed} of 100 bootstrap refits" in all_notes(results, "warning")


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {"tuning": {"method": "pattern"}, "bootstrap": {"replicates": 100}},
        {
            "bootstrap": {"replicates": 0},
            "diagnostics": {"peels": 0},
            "sensitivity": {name: [] for name in ("terminal_f", "natural_mortality", "catch", "recent_catch")},
        },
    ],
)
def test_pages_without_intervals(tmp_path, settings):
    results = run_briefly(example_project(tmp_path, **settings))
    assert "has no confidence intervals" in all_notes(results, "warning")
    assert "90%" not in (tmp_path / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")


def test_converged_years_are_shown_without_limits(example):
    f = example.assessment.population.f[:-1, :-2]  # without the plus group, and without any terminal F
    met_by_recruits = np.array([np.trace(f[row:]) for row in range(len(f))])
    last_converged = example.stock.years[:-1][met_by_recruits >= 2][-1]
    shown = shown_intervals(example.assessment, example.bootstrap, None).limits
    assert shown.loc[:last_converged].isna().all(axis=None)
    assert shown.loc[last_converged + 1 :, "ssb_low"].notna().all()
    assert example.bootstrap.intervals["ssb_low"].notna().all()
