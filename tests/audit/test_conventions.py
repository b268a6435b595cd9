"""The workbook, the pages and the comparison with last year, under the forecast's less usual conventions."""

import numpy as np
import pytest
from auditing import recalculated
from support import edit_line, example_project, merged, run_steps, write_settings
from truth import write_table

from yearclass.pipeline.previous import compare_editions, load_edition

pytestmark = pytest.mark.long

PLAN = {"target_f": 0.25, "f_range": [0.15, 0.35], "trigger": 30000}
SCENARIOS = [{"ssb": 60000}, {"ssb_change": 0}, {"catch_change": 25}, {"advice_change": -20}]


def settings_for(last_year, basis):
    interim_year = last_year + (basis != "none")
    return {
        "data": {
            "path": "data",
            "years": [None, last_year],
            "overrides": {"f_before_spawning": 0.7, "m_before_spawning": 0.7},
        },
        "forecast": {
            "interim": {"basis": basis},
            "selectivity_years": [last_year, last_year],
            "biology_years": [last_year - 4, last_year],
            "recruitment": {"years": [2005, last_year - 1], "replace_last": 1},
            "weights": {"stock": "weights.csv", "catch": "weights.csv"},
            "discard_survival": 0.3,
        },
        "reference_points": {"blim": 20000, "fmsy": 0.25},
        "advice": {
            "rule": "plan",
            "plan": PLAN,
            "tac_applies_to": "landings",
            "history": {interim_year: {"advice": 25000, "tac": 28000}},
            "scenarios": SCENARIOS,
        },
    }


def project(folder, last_year, basis):
    stock = run_steps(example_project(folder), "data").stock
    rows = [[year, *(stock.biology.catch_weights[-1] * 1.05 ** (year - 2025)).tolist()] for year in range(2025, 2029)]
    write_table(folder / "weights.csv", ["year", *stock.ages], rows)
    quick = {"fbar_ages": [3, 6], "bootstrap": {"replicates": 100}, "long_term": None, "collapse": None}
    write_settings(folder, merged(quick, settings_for(last_year, basis)))
    return folder


@pytest.mark.parametrize(("basis", "year"), [("none", 2026), ("tac", 2027)])
def test_the_workbook_and_the_comparison_follow_them(tmp_path, tmp_path_factory, basis, year):
    new = run_steps(project(tmp_path / "new", 2025, basis), "pages")
    advice = new.advice.headline
    assert advice.year == year
    sheet = recalculated(new, tmp_path_factory)["Forecast"]
    here, ours = np.array([[cell.value for cell in row] for row in sheet["B2:C9"]], dtype=float).T
    assert here == pytest.approx(ours, rel=1e-9)
    assert ours[5:] == pytest.approx([advice.catch, advice.ssb_advice_year, advice.ssb])

    old = run_steps(project(tmp_path / "old", 2024, basis))
    steps = compare_editions(load_edition(old, tmp_path / "old"), load_edition(new, tmp_path / "new")).steps
    assert not steps["reason"].any()
    assert set(steps.loc[steps["change"] != 0, "stage"]) <= {"new_year", "tac"}
    assert steps["change"].sum() == pytest.approx(advice.catch - old.advice.headline.catch)


def test_other_weights_in_the_same_year_are_a_change_of_the_forecast(tmp_path):
    editions = []
    for name in ("old", "new"):
        folder = project(tmp_path / name, 2025, "tac")
        if name == "new":
            edit_line(folder / "weights.csv", 4, lambda line: ",".join([*line.split(",")[:-1], "9"]))
        editions.append(load_edition(run_steps(folder), folder))
    steps = compare_editions(*editions).steps
    assert steps.loc[steps["change"] != 0, "stage"].tolist() == ["forecast_assumptions"]
