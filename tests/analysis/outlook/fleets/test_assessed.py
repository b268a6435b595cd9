"""The gear simulator on an assessed stock."""

import numpy as np
import pytest
import truth
from support import example_project, run_steps

pytestmark = pytest.mark.slow

GEARS = {"Trawl": {}, "Gillnet": {}}


@pytest.mark.parametrize(("seasons", "season"), [(1, [0, 1]), (4, [0, 1]), (4, [0.3, 0.6]), (12, [0.5, 0.5])])
def test_an_assessed_stocks_base_is_its_assessment_and_its_forecast(tmp_path, seasons, season):
    settings = {
        "fleets": {"seasons": seasons},
        "data": {"fishing_season": season},
        "forecast": {"recruitment": {"replace_last": 1}},
    }
    results = run_steps(example_project(tmp_path, gears=GEARS, **settings), "fleets")
    catch = results.fleets.gears.groups.query("scenario == 'base'")["catch"].to_numpy()
    ssb = results.fleets.gears.fecundity.query("scenario == 'base'")["value"].to_numpy()
    option = results.forecast.multipliers.iloc[10]
    assert ssb[:15] == pytest.approx(results.assessment.summary["ssb"].to_numpy()[-15:], rel=1e-9)
    assert [catch[16], ssb[17]] == pytest.approx([option["catch"], option["ssb"]], rel=1e-9)
    assert list(results.fleets.gears.facts.scenarios)[:3] == ["base", "Without Trawl", "Without Gillnet"]


def test_a_year_without_a_catch_by_gear_is_no_year_without_effort(tmp_path):
    stock = truth.simulate()
    efforts = {name: stock.fleets[name][1] for name in ("Trawl", "Nets")}
    trawl_share = 0.01 * efforts["Trawl"] / (0.01 * efforts["Trawl"] + 0.02 * efforts["Nets"])
    catch_rows, effort_rows = [], []
    for name, share in (("Trawl", trawl_share), ("Nets", 1 - trawl_share)):
        catch_rows += [[name, year, *(stock.catch[i] * share[i]).tolist()] for i, year in enumerate(truth.YEARS[:-1])]
        effort_rows += [[name, year, float(effort)] for year, effort in zip(truth.YEARS, efforts[name], strict=True)]
    truth.write_table(tmp_path / "data/catch_by_gear.csv", ["gear", "year", *stock.ages], catch_rows)
    truth.write_table(tmp_path / "data/effort.csv", ["gear", "year", "effort"], effort_rows)

    fleets = run_steps(truth.project(tmp_path, stock, ["Survey"]), "fleets").fleets
    recent_efforts = [effort[-3:-1].mean() for effort in efforts.values()]
    assert fleets.gears.maxima["effort_today"].tolist() == pytest.approx(recent_efforts)
    assert np.isnan(fleets.gears.catch["observed"]).tolist() == [False] * 28 + [True] * 2
    assert fleets.notes[0].text == "There is no usable catch by gear for 2019, so F is split as it is today."
