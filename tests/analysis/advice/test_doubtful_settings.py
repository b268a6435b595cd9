"""Inputs and settings that would give wrong advice in silence: each is corrected, warned of or refused."""

import pytest
from known_outlook import outlook
from support import all_notes, example_project, run_steps
from truth import simulate

from yearclass.cli.main import main
from yearclass.errors import InputError

pytestmark = pytest.mark.slow

TAC = {2025: {"tac": 25_000}, 2026: {"tac": 30_000, "advice": 20_000}}
PLAN = {"rule": "plan", "plan": {"target_f": 0.2, "max_change": 15}}


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        (
            {"advice": {"history": TAC}, "forecast": {"interim": {"basis": "catch", "value": 25_000}}},
            "is the TAC of 2025",
        ),
        ({"advice": {"history": {2026: {"tac": 0}}}}, "though the TAC is 0 t"),
        (
            {"advice": PLAN | {"history": {2026: {"tac": 65_000}}}, "reference_points": {"fpa": 0.3, "flim": 0.4}},
            "is above Flim, 0.40",
        ),
        ({"advice": {"plan": {"target_f": 0.2, "trigger": 45}}}, "trigger, 45 t, is below Blim"),
        ({"advice": {"history": TAC | {2026: {"tac": 30}}}}, "Check that they are in tonnes"),
        ({"reference_points": {"fpa": 0.9, "flim": 1.2}}, "cannot replace itself above F = 0.52, yet Fpa is 0.90"),
    ],
)
def test_warned_of(tmp_path, settings, warning):
    assert warning in all_notes(run_steps(example_project(tmp_path, **settings)), "warning")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"forecast": {"interim": {"basis": "catch", "value": 3e4, "year": 2025}}}, "the interim year is now 2026"),
        ({"forecast": {"recruitment": {"replace_last": 9}}}, "no longer a year class of their own"),
        ({"advice": {"plan": {"target_f": 0.2, "max_change": 0.15}}}, "greater than or equal to 1"),
        ({"advice": PLAN}, "needs the TAC of 2026"),
        ({"reference_points": {"blim": 5e4, "bpa": 4e4}}, "below Blim"),
        ({"equilibrium": {"fecundity": [1, 2]}}, "has 2 values"),
    ],
)
def test_refused_by_check(tmp_path, capsys, settings, message):
    assert main(["check", str(example_project(tmp_path, **settings))]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "results").exists()


def test_a_history_in_other_units_or_with_negative_values(tmp_path):
    example_project(tmp_path, advice={"history": "history.csv"})
    (tmp_path / "history.csv").write_text("year,TAC (kt)\n2026,30\n")
    with pytest.raises(InputError, match=r"line 1: `TAC \(kt\)` does not seem to be in tonnes"):
        run_steps(tmp_path)
    (tmp_path / "history.csv").write_text("year,TAC\n2025,-25000\n2026,30000\n")
    assert "history.csv, line 2: a negative TAC" in all_notes(run_steps(tmp_path), "warning")


def test_a_tac_limit_that_the_by_catch_breaks_is_not_met(tmp_path):
    results = run_steps(
        example_project(
            tmp_path,
            gears={"Gillnet": {"by_catch": True}},
            advice={"rule": "plan", "plan": {"target_f": 0.5, "max_change": 15}, "history": {2026: {"tac": 3000}}},
        )
    )
    assert results.advice.scenarios["status"].iloc[0] == "out_of_reach"
    assert "no directed fishing" in results.advice.headline.sentence


def test_scaled_catches_scale_the_advice_whatever_the_gears(tmp_path):
    settings = {
        "gears": {"Trawl": {}, "Nets": {}},
        "forecast": {"gears": {"Nets": {"multiplier": 0.2}}},
        "sensitivity": {"catch": [0.6, 1.2], "recent_catch": [], "natural_mortality": []},
    }
    cases = outlook(tmp_path, simulate(), "sensitivity", **settings).sensitivity.cases
    changes = cases.loc[cases["factor"] == "catch", "catch_change"]
    assert changes.tolist() == pytest.approx([-40, 20], abs=1e-4)
