"""Production models of an assessed stock."""

import numpy as np
import pytest
import truth
from support import all_notes, example_project, run_steps

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("creep", [0, 0.03])
def test_creeping_catchability_is_measured_and_warned_of(tmp_path, creep):
    stock = truth.simulate()
    season, effort, ages, catch = stock.fleets["Trawl"]
    stock.fleets["Trawl"] = (season, effort / (1 + creep) ** np.arange(len(effort)), ages, catch)
    tuning = {"method": "adapt", "exclude_fleets": ["Trawl"]}
    results = run_steps(truth.project(tmp_path, stock, tuning=tuning), "production")
    changes = results.production.catchability_trends.set_index("fleet")["change"].to_dict()
    assert changes == pytest.approx({"Trawl": 100 * creep, "Nets": 0}, abs=1e-3)
    assert ("that of Trawl changes by +3.0% a year" in all_notes(results, "warning")) == bool(creep)
    if creep:
        statuses = results.production.fits.query("fleet == 'Trawl'")["status"].tolist()
        assert statuses
        assert "sound" not in statuses


def test_a_short_series_gives_no_fit_and_says_why(tmp_path):
    fits = run_steps(example_project(tmp_path, production={"years": [2020, None]}), "production").production.fits
    assert set(fits["status"]) == {"impossible"}
    assert set(fits["reason"]) == {"it needs 8 usable years, and has 6"}
