"""The split of F between gears."""

from dataclasses import replace

import numpy as np
import pytest
from known_outlook import MESH, in_memory, outlook, trawl_share, with_gears
from support import all_notes, example_project, run_steps
from truth import WEIGHTS, YEARS, simulate, write_table

from yearclass.analysis.outlook.gears import split_by_gear
from yearclass.errors import InputError
from yearclass.messages import Language
from yearclass.notes import Notes
from yearclass.settings.outlook import Gear, Growth


def split(stock, population, *named):
    notes = Notes()
    return split_by_gear(stock, population.f, 3, dict.fromkeys(named, Gear()), Growth(), notes), notes


def test_what_the_named_fleets_leave_goes_to_other_gears():
    simulated = simulate()
    gears, notes = split(*in_memory(simulated), "Trawl")
    share = trawl_share(simulated)
    assert gears.names == ["Trawl", "Other gears"]
    assert gears.shares == pytest.approx(np.repeat([[share], [1 - share]], 9, axis=1))
    assert notes[0].text == "At age 9, Trawl takes its share of the nearest age."
    assert Language("fr")(notes[1].message).endswith("pour les autres engins.")


def test_gears_that_take_more_than_the_whole_catch():
    stock, population = in_memory(simulate())
    gears, notes = split(with_gears(stock, Seine=0.9, Lines=0.3), population)
    assert gears.shares[:, 0] == pytest.approx([0.75, 0.25])
    assert "Seine and Lines take up to 120% of the catch of 2017-2019 at ages 1-9" in notes.of("warning")[0].text
    with pytest.raises(InputError, match="cannot be used: Seine and Lines take up to 180%"):
        split(with_gears(stock, Seine=0.9, Lines=0.9), population)


def test_gaps_in_the_whole_catch_are_left_out_of_the_shares():
    stock, population = in_memory(simulate())
    stock = with_gears(stock, Seine=0.75, Lines=0.25)
    catch = stock.catch_numbers.copy()
    catch[-2], catch[:, 0] = np.nan, np.nan
    gears, notes = split(replace(stock, catch_numbers=catch), population)
    assert gears.shares == pytest.approx(np.repeat([[0.75], [0.25]], 9, axis=1))
    assert "leave out 2018" in notes[0].text
    assert "The catch at age 1 is not known in 2017-2019" in notes[1].text
    catch[-3:] = np.nan
    with pytest.raises(InputError, match="there is no catch at age in 2017-2019"):
        split(replace(stock, catch_numbers=catch), population)


def test_a_gear_without_rows_has_stopped_fishing(tmp_path):
    stock, by_catches = simulate(), []
    for name, listed in (("zeros", YEARS), ("absent", YEARS[:-2])):
        share = 0.3 * (YEARS < 2018)
        rows = [["Human", year, *(stock.catch[i] * (1 - share[i])).tolist()] for i, year in enumerate(YEARS)]
        rows += [["Meal", year, *(stock.catch[i] * share[i]).tolist()] for i, year in enumerate(listed)]
        write_table(tmp_path / name / "data/catch_by_gear.csv", ["gear", "year", *stock.ages], rows)
        results = outlook(tmp_path / name, stock, gears={"Meal": {"by_catch": True}})
        by_catches.append(results.forecast.assumptions.interim.by_catch)
    assert by_catches[0] == pytest.approx(by_catches[1])
    assert "nothing for Meal in 2018-2019" in all_notes(results, "warning")


def test_a_fleet_in_another_unit_is_no_gear(tmp_path):
    stock = simulate()
    season, effort, ages, catch = stock.fleets["Nets"]
    stock.fleets["Nets"] = (season, effort, ages, catch / 1000)
    assert "Nets is used as a gear" in all_notes(outlook(tmp_path, stock, gears={"Nets": {}}), "warning")


def test_a_survey_is_no_gear(tmp_path):
    results = run_steps(example_project(tmp_path, gears={"Autumn survey": {}}))
    assert "Autumn survey is used as a gear" in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("gears", "message"),
    [
        ({"Seine": {}}, "names Seine, but no such catch at age is given"),
        ({"Trawl": MESH}, "`growth` needs linf"),
        ({"all": {}, "Trawl": {}}, "names both `all` and single gears"),
    ],
)
def test_gears_that_do_not_suit_the_stock(tmp_path, gears, message):
    with pytest.raises(InputError, match=message):
        outlook(tmp_path, simulate(), gears=gears)


def test_scaling_the_catch_to_its_totals_keeps_each_gears_share(tmp_path):
    simulated = simulate()
    tonnes = (simulated.catch * WEIGHTS).sum(axis=1)
    rows = [["Meal", year, *(0.3 * simulated.catch[i]).tolist()] for i, year in enumerate(YEARS)]
    write_table(tmp_path / "data/catch_by_gear.csv", ["gear", "year", *simulated.ages], rows)
    write_table(tmp_path / "data/catch_totals.csv", ["year", "value"], zip(YEARS, 1.25 * tonnes, strict=True))
    results = outlook(tmp_path, simulated, data={"correct_sum_of_products": True, "plus_group": 8})
    assert results.stock.catch_numbers.sum() == pytest.approx(1.25 * simulated.catch.sum())
    gears, _ = split(results.stock, results.assessment.population)
    assert gears.shares[0] == pytest.approx(0.3)
    as_gear, _ = split(replace(results.stock, gears=()), results.assessment.population, "Trawl")
    assert as_gear.shares[0, :7] == pytest.approx(trawl_share(simulated), rel=0.01)


def test_a_missing_catch_of_a_gear_is_warned_of_unless_the_others_make_up_the_whole():
    stock, population = in_memory(simulate())
    stock = with_gears(stock, Seine=0.75, Lines=0.25)
    seine, lines = stock.gears
    lines.catch[-3:, 2] = np.nan
    gears, notes = split(stock, population)
    assert gears.has_gaps
    assert "The catch of Lines is missing at age 3 in 2017-2019" in notes.of("warning")[0].text
    seine.catch[:, 2] /= 0.75
    gears, notes = split(stock, population)
    assert (gears.names, notes.of("warning")) == (["Seine", "Lines"], [])
