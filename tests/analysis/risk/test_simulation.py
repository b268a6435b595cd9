"""The long-term simulation of an assessed stock, and its trial of collapse."""

import numpy as np
import pandas as pd
import pytest
from support import example_project, run_briefly

from yearclass.analysis.risk.simulation import count_replicates, simulate_long_term
from yearclass.models.tally import merged
from yearclass.settings.schema import StockSettings


def settings_of(**sections):
    return StockSettings.model_validate({"data": {"path": "."}, **sections})


def test_an_assessed_stock_collapses_near_its_crash_f(full):
    """The trial's curve is the mean recruitment, so it lasts a little longer than the equilibrium's median one."""
    trial = full.simulation.collapse
    critical = trial.critical["critical_effort"].iloc[0] * full.equilibrium.facts.recent_fbar
    crash = full.equilibrium.msy.set_index("model").loc["segreg", "fcrash"]
    assert crash < critical < 1.1 * crash
    probability = trial.collapse.query("case == 'both' and years == 50")["probability"]
    assert (probability.iloc[0], probability.iloc[-1]) == (0, 1)


@pytest.mark.slow
def test_the_page_of_collapse_states_its_finding(tmp_path, full_settings):
    run_briefly(example_project(tmp_path, **full_settings))
    assert "in 0% of the runs" in (tmp_path / "results/quarto/fish/collapse.qmd").read_text(encoding="utf-8")


def test_shares_of_the_replicates_add_up_to_the_whole(full):
    collapse = {"horizons": [5], "efforts": [1, 3], "recovery": {"after": 3, "years": 4}}
    settings = settings_of(risk={"replicates": 600}, long_term={"years": 20}, collapse=collapse)
    arguments = (full.stock, full.assessment, full.bootstrap, settings)
    whole = count_replicates(*arguments, 0, 1)
    shared = merged(count_replicates(*arguments, part, 4) for part in range(4))
    np.testing.assert_equal(shared, whole)


def test_simulations_that_are_turned_off_leave_empty_tables_and_say_why(full):
    simulation = simulate_long_term(
        full.stock, full.assessment, full.bootstrap, settings_of(long_term=None, collapse=None), {}
    )
    assert simulation.finding == simulation.facts.long_term.reason == "the long-term simulation is turned off"
    assert simulation.facts.collapse.reason == "it is turned off"
    assert (simulation.points, simulation.notes) == ({}, [])
    assert simulation.long_term.empty
    assert simulation.collapse.runs.empty
    assert simulation.collapse.runs.columns.equals(full.simulation.collapse.runs.columns)


@pytest.mark.long
def test_the_standard_errors_are_the_spread_of_the_points_over_seeds(full):
    """Fmsy tends to stay on one ripple of the smoothed yield and then jump, so its spread takes many seeds to show."""
    points, errors = [], []
    for seed in range(200):
        settings = settings_of(risk={"replicates": 400, "seed": seed}, long_term={"years": 60}, collapse=None)
        arguments = (full.stock, full.assessment, full.bootstrap, settings)
        simulation = simulate_long_term(*arguments, count_replicates(*arguments, 0, 1))
        points.append(simulation.points)
        errors.append(simulation.standard_errors)
    stated = np.sqrt((pd.DataFrame(errors) ** 2).mean())
    ratios = stated / pd.DataFrame(points).std()
    assert ratios.between(0.65, 1.5).all(), ratios
