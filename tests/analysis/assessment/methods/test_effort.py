"""The method `effort`."""

import numpy as np
import pytest
from assessing import assert_true, tuned
from support import all_notes
from truth import YEARS, simulate, write_table


def test_one_reference_fleet_is_a_plain_regression(tmp_path):
    stock = simulate()
    results = tuned(tmp_path, stock, "effort", tuning={"effort": {"fleets": ["Trawl"], "intercept": True}})
    fbar, effort = results.assessment.summary["fbar"].to_numpy(), stock.fleets["Trawl"][1]
    converged = results.assessment.fit.last_converged_year >= YEARS
    assert fbar[-1] == pytest.approx(np.polyval(np.polyfit(effort[converged], fbar[converged], 1), effort[-1]))
    assert fbar[~converged].sum() - fbar[-1] < 2 <= fbar[converged][-1] + fbar[~converged].sum() - fbar[-1]


def test_daans_index_bridges_a_fleet_that_starts_late(tmp_path):
    stock = simulate()
    stock.fleets["Nets"][1][:12] = stock.fleets["Nets"][3][:12] = np.nan
    assert_true(tuned(tmp_path, stock, "effort"), stock)


@pytest.mark.slow
def test_effort_alone_from_its_own_table(tmp_path):
    stock = simulate()
    write_table(tmp_path / "data/effort.csv", ["year", "Days"], zip(YEARS, (800 * stock.f[:, 4]).tolist(), strict=True))
    assert_true(tuned(tmp_path, stock, "effort", [], "pages"), stock)


def test_a_fleet_that_lacks_only_its_last_effort_is_not_dropped_in_silence(tmp_path):
    stock = simulate()
    stock.fleets["Trawl"][1][-1] = np.nan
    assert "these are not used: Trawl" in all_notes(tuned(tmp_path, stock, "effort"), "warning")


def test_a_surveys_hauls_are_not_effort_but_a_seasonal_fleets_days_are(tmp_path):
    stock = simulate(season=(0.1, 0.35))
    stock.fleets["Trawl"] = ((0.1, 0.35), *stock.fleets["Trawl"][1:])
    stock.fleets["Survey"][1][::2] = 2
    results = tuned(tmp_path, stock, "effort", data={"fishing_season": [0.1, 0.35]})
    assert results.assessment.fit.fleets == ["Nets", "Trawl"]
