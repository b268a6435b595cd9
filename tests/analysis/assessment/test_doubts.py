"""Inputs and settings that would give wrong advice in silence: each is corrected, warned of or refused."""

import numpy as np
import pytest
import truth
from support import all_notes, example_project, run_steps
from truth import YEARS, simulate, write_table

from yearclass.cli.main import main
from yearclass.errors import InputError

TAC = {2025: {"tac": 25_000}, 2026: {"tac": 30_000, "advice": 20_000}}
PLAN = {"rule": "plan", "plan": {"target_f": 0.2, "max_change": 15}}


def known(folder, stock, until="forecast", fleets=("Trawl", "Nets", "Survey"), **settings):
    settings = {"tuning": {"method": "adapt"}, "bootstrap": {"replicates": 0}} | settings
    return run_steps(truth.project(folder, stock, fleets, **settings), until)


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
        ({"gears": {"Autumn survey": {}}}, "Autumn survey is used as a gear"),
        ({"gears": {"Trawl": {"by_catch": True}}}, "the by-catch exceeds the landings"),
        ({"forecast": {"recruitment": {"values": {2062: 1e5}}}}, "for 2062 has no effect"),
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
    assert results.rows("advice/scenarios.csv")[0]["status"] == "out_of_reach"
    assert "no directed fishing" in results.json("advice/advice.json")["sentence"]


def test_a_gear_without_rows_has_stopped_fishing(tmp_path):
    stock, found = simulate(), []
    for name, listed in (("zeros", YEARS), ("absent", YEARS[:-2])):
        share = 0.3 * (YEARS < 2018)
        rows = [["Human", year, *(stock.catch[i] * (1 - share[i])).tolist()] for i, year in enumerate(YEARS)]
        rows += [["Meal", year, *(stock.catch[i] * share[i]).tolist()] for i, year in enumerate(listed)]
        write_table(tmp_path / name / "data/catch_by_gear.csv", ["gear", "year", *stock.ages], rows)
        results = known(tmp_path / name, stock, gears={"Meal": {"by_catch": True}})
        found.append(results.json("forecast/assumptions.json")["interim"]["by_catch"])
    assert found[0] == pytest.approx(found[1])
    assert "nothing for Meal in 2018-2019" in all_notes(results, "warning")


def test_a_fleet_in_another_unit_is_no_gear(tmp_path):
    stock = simulate()
    season, effort, ages, catch = stock.fleets["Nets"]
    stock.fleets["Nets"] = (season, effort, ages, catch / 1000)
    assert "Nets is used as a gear" in all_notes(known(tmp_path, stock, gears={"Nets": {}}), "warning")


def test_a_zero_index_predicts_the_poorest_year_class(tmp_path):
    stock = simulate()
    stock.fleets["Nursery"][3][-1] = 0
    results = known(
        tmp_path, stock, fleets=("Survey", "Nursery"), forecast={"recruitment": {"method": "index", "index": "Nursery"}}
    )
    assert results.json("forecast/assumptions.json")["recruits"][0] == pytest.approx(stock.numbers[1:, 0].min() / 2)
    assert "is zero for the recruits of 2020" in all_notes(results, "warning")


def test_omitted_years_stay_out_of_the_curve(tmp_path):
    def curve(name, **settings):
        return run_steps(example_project(tmp_path / name, **settings), "forecast").json("forecast/assumptions.json")[
            "recruitment"
        ]["curve"]

    plain = {"recruitment": {"method": "curve"}}
    omitted = curve("omitted", forecast={"recruitment": {"method": "curve", "omit_last": 4}})
    assert (
        omitted == curve("cut", forecast=plain, stock_recruit={"years": [None, 2021]}) != curve("all", forecast=plain)
    )


def test_catches_summed_to_extinction_are_so_in_the_equilibrium(tmp_path):
    settings = {"data": {"plus_group": None}, "cohort": {"oldest_catch": "to_extinction"}}
    results = known(tmp_path, simulate(), **settings)
    assert results.json("equilibrium/equilibrium.json")["last_age"] == "extinction"
    assert "its catches are too low for their F" in all_notes(results, "warning")


def test_scaled_catches_scale_the_advice_whatever_the_gears(tmp_path):
    settings = {"gears": {"Trawl": {}, "Nets": {}}, "forecast": {"gears": {"Nets": {"multiplier": 0.2}}}}
    results = known(
        tmp_path,
        simulate(),
        "sensitivity",
        sensitivity={"catch": [0.6, 1.2], "recent_catch": [], "natural_mortality": []},
        **settings,
    )
    changes = [row["catch_change"] for row in results.rows("sensitivity/cases.csv") if row["factor"] == "catch"]
    assert np.array(changes) == pytest.approx([-40, 20], abs=1e-4)
