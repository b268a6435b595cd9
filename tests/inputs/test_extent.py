"""A plus group that changes, gaps in the catch, and a later first age. Each is set against the intact example."""

from dataclasses import replace

import numpy as np
import pytest
import writers
from support import all_notes, edit_line, edit_matrix, example_project, run_steps, shared

import yearclass as yc
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.errors import InputError, SettingError
from yearclass.inputs.checks.totals import extremes
from yearclass.inputs.load import load_stock
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.data import Data

YEARS, AGES = np.arange(1991, 2026), np.arange(1, 11)
NUMBERS, WEIGHTS = ("lanum.txt", "disnum.txt"), ("wela.txt", "wedis.txt")


def load(**settings):
    notes = Notes()
    stock = load_stock(Data(**{"path": "data", **settings}), (3, 5), notes).stock
    return stock, "\n".join(str(note) for note in notes.of("warning"))


def set_cells(folder, files, cells, value):
    for file in files:
        edit_matrix(folder / file, lambda values: values.__setitem__(cells, value))


def sum_from(folder, age, rows, empty):
    """As a group would write years that were aged only up to `age`."""
    for numbers_file, weights_file in zip(NUMBERS, WEIGHTS, strict=True):
        numbers = np.loadtxt(folder / numbers_file, skiprows=5)[rows, age - 1 :]
        weights = np.loadtxt(folder / weights_file, skiprows=5)[rows, age - 1 :]
        total = numbers.sum(axis=1)
        mean = np.where(total > 0, (numbers * weights).sum(axis=1) / np.maximum(total, 1e-30), weights[:, 0])
        set_cells(folder, [numbers_file], (rows, age - 1), total)
        set_cells(folder, [weights_file], (rows, age - 1), mean)
        set_cells(folder, [numbers_file, weights_file], np.s_[rows, age:], empty)


CHANGES = {
    "lowered": [(6, np.s_[25:])],
    "raised": [(6, np.s_[:8])],
    "in the middle": [(6, np.s_[26:30])],
    "several times": [(7, np.s_[:6]), (6, np.s_[15:22]), (8, np.s_[30:])],
}


@pytest.mark.parametrize("for_sam", [False, True])
@pytest.mark.parametrize("empty", [-1, 0])
@pytest.mark.parametrize("change", CHANGES)
def test_the_youngest_plus_group_gives_the_stock_of_the_intact_files(data, change, empty, for_sam):
    intact, _ = load(plus_group=6, for_sam=for_sam)
    for age, rows in CHANGES[change]:
        sum_from(data, age, rows, empty)
    stock, _ = load(plus_group=6, for_sam=for_sam)
    assert stock.years.tolist() == YEARS.tolist()
    assert stock.catch_numbers == pytest.approx(intact.catch_numbers)
    assert stock.biology.catch_weights == pytest.approx(intact.biology.catch_weights)
    # The lost ages' shares are borrowed from other years. Age 6's own weight would be a fifth too low.
    assert np.abs(stock.biology.stock_weights / intact.biology.stock_weights - 1)[:, -1].mean() < 0.03


def test_a_stock_weight_that_is_empty_too_is_that_of_the_group(data):
    sum_from(data, 6, np.s_[25:], -1)
    set_cells(data, ["west.txt"], np.s_[25:, 6:], -1)
    stock, warnings = load(plus_group=6)
    assert stock.biology.stock_weights[25:, -1] == pytest.approx(np.loadtxt(data / "west.txt", skiprows=5)[25:35, 5])
    assert "missing" not in warnings


@pytest.mark.parametrize("settings", [{}, {"plus_group": 7}, {"missing_catches": "fill"}])
def test_empty_older_cells_are_refused_with_the_plus_group_to_set(data, settings):
    sum_from(data, 6, np.s_[27:], -1)
    with pytest.raises(InputError, match=r"lanum.txt, line 33: the catch of 2018-2025 .* set data.plus_group to 6\."):
        load(**settings)


def test_early_years_that_are_lost_to_a_younger_plus_group_are_named(data):
    sum_from(data, 6, np.s_[:8], -1)
    stock, warnings = load()
    assert stock.years[0] == 1999
    assert "leaves out 1991-1998" in warnings
    assert "set data.plus_group to 6 and start data.years in 1991" in warnings


@pytest.mark.parametrize(("empty", "for_sam"), [(0, False), (0, True), (-1, True)])
def test_a_swollen_last_age_is_warned_of_until_the_plus_group_is_set(data, empty, for_sam):
    assert "data.plus_group" not in load(plus_group=10, for_sam=for_sam)[1]
    sum_from(data, 6, np.s_[25:], empty)
    assert "If so, set data.plus_group to 6." in load(plus_group=10, for_sam=for_sam)[1]
    assert "data.plus_group" not in load(plus_group=6, for_sam=for_sam)[1]


def test_old_fish_that_were_not_caught_are_no_younger_plus_group(data):
    set_cells(data, NUMBERS, np.s_[25:, 6:], 0)
    assert "younger" not in load(plus_group=10)[1]


def test_an_empty_cell_that_does_not_look_summed_is_doubted(data):
    set_cells(data, NUMBERS, np.s_[30, 6:], -1)
    assert "The catches of 2021 do not show that" in load(plus_group=6)[1]


def test_a_long_table_may_move_its_mark(tmp_path):
    ends = {2018: 5, 2019: 5, 2020: 4, 2021: 4}
    for name, value in (("catage", 100), ("wcatch", 0.5)):
        rows = [
            (y, f"{age}{'+' * (age == end)}", value + y % 7) for y, end in ends.items() for age in range(1, end + 1)
        ]
        writers.write_csv(tmp_path / f"{name}.csv", [("year", "age", "value"), *rows])
    given = {"overrides": {"natural_mortality": 0.2, "maturity": 1}}
    stock = yc.read_stock(tmp_path, **given)
    assert stock.catch_numbers[4].tolist() == pytest.approx([204, 206, 104, 105])
    assert "missing" not in " ".join(note.text for note in stock.notes)
    with pytest.raises(SettingError, match=r"ends at 4\+. Set it to 4"):
        yc.read_stock(tmp_path, plus_group=5, **given)


@pytest.mark.parametrize("years", [(None, None), (2009, None)])
def test_years_that_a_gap_costs_are_a_warning_even_as_init_writes_them(data, years):
    set_cells(data, NUMBERS, np.s_[15:18], -1)
    stock, warnings = load(years=years)
    assert stock.years[0] == 2009
    assert "leaves out 1991-2008, since data/lanum.txt has gaps in 2006-2008" in warnings
    assert "(Setting: data.years.)" in warnings
    assert "leaves out" not in load(years=(2012, None))[1]


def test_years_without_ages_or_weights_are_filled_to_their_totals(data):
    intact, _ = load()
    set_cells(data, [*NUMBERS, *WEIGHTS, "west.txt"], np.s_[15:18], -1)
    stock, warnings = load(missing_catches="fill")
    assert stock.filled_catches == tuple((year, age) for year in (2006, 2007, 2008) for age in AGES)
    assert "The estimates of 2006-2008 are scaled to the reported totals" in warnings
    assert "Discard numbers are missing" not in warnings

    others = np.delete(np.arange(35), [15, 16, 17])
    assert (stock.catch_numbers[others] == intact.catch_numbers[others]).all()
    errors = np.log(stock.catch_numbers / intact.catch_numbers)[15:18]
    neighbours = np.log(intact.catch_numbers[[14, 18]].mean(axis=0) / intact.catch_numbers[15:18])
    assert np.sqrt((errors**2).mean()) < 0.5 * np.sqrt((neighbours**2).mean())
    landed = (stock.catch_numbers * stock.biology.landed_share * stock.biology.landings_weights).sum(axis=1)
    assert landed[15:18] == pytest.approx(np.loadtxt(data / "laton.txt", skiprows=5)[15:18], rel=0.03)


def test_a_cell_needs_no_total_but_a_year_does(data):
    intact, _ = load()
    for file in ("laton.txt", "diston.txt"):
        set_cells(data, [file], np.s_[18], -1)
    set_cells(data, NUMBERS, np.s_[18, 2], -1)
    stock, warnings = load(missing_catches="fill")
    assert stock.filled_catches == ((2009, 3),)
    assert stock.catch_numbers[18, 2] == pytest.approx(intact.catch_numbers[18, 2], rel=0.25)
    assert "scaled" not in warnings
    set_cells(data, NUMBERS, np.s_[18], -1)
    with pytest.raises(InputError, match="line 24: most of the catch of 2009 is missing, and no total"):
        load(missing_catches="fill")
    assert np.isnan(load(missing_catches="fill", for_sam=True)[0].catch_numbers[18]).all()


def test_filled_cells_are_saved(tmp_path):
    example_project(tmp_path, data={"missing_catches": "fill", "plus_group": 8})
    set_cells(tmp_path / "data", NUMBERS, np.s_[18, [2, 8]], -1)
    results = run_steps(tmp_path, "data")
    assert results.stock.filled_catches == ((2009, 3), (2009, 8))
    assert "is estimated from the same year classes" in all_notes(results, "warning")


@pytest.mark.shared
@pytest.mark.parametrize("case", ["missing-years", "missing-cell"])
def test_filling_restores_the_advice_of_the_intact_stock(case):
    fit = yc.assess(yc.read_stock(shared("cases", "reports", case), missing_catches="fill"), method="xsa")
    advice = yc.advise(fit, long_term=None, collapse=None, bootstrap={"replicates": 0}, risk={"replicates": 100})
    assert fit.summary["ssb"].iloc[-1] == pytest.approx(12_621, rel=0.01)
    assert advice.catch == pytest.approx(2_714, rel=0.01)


def with_age_zero(folder, files):
    for file in files:
        lines = (folder / file).read_text().splitlines()
        (folder / file).write_text("\n".join([*lines[:5], *(f"2.5 {line}" for line in lines[5:])]))
        edit_line(folder / file, 4, "0 10")


@pytest.mark.parametrize("files", [NUMBERS, ["disnum.txt"]])
def test_a_catch_that_starts_younger_than_the_rest_names_the_first_age(data, files):
    intact, _ = load()
    with_age_zero(data, files)
    with pytest.raises(InputError, match=r"set data\.first_age to 1") as refusal:
        load()
    assert "data.years" not in str(refusal.value)
    stock = yc.read_stock("data", first_age=1)
    assert (stock.catch_numbers.to_numpy() == intact.catch_numbers).all()
    assert any("The catch at age 0 is left out" in note.text for note in stock.notes)


@pytest.mark.parametrize("for_sam", [False, True])
def test_a_later_first_age_keeps_the_older_fish_as_they_are(data, for_sam):
    intact, _ = load(for_sam=for_sam)
    stock, warnings = load(first_age=3, for_sam=for_sam)
    assert stock.ages.tolist() == AGES[2:].tolist()
    assert (stock.catch_numbers == intact.catch_numbers[:, 2:]).all()
    assert "The catch at ages 1-2 is left out" in warnings


def test_a_correction_does_not_add_the_younger_fish_to_the_rest(data):
    whole, _ = load(correct_sum_of_products=True)
    older, _ = load(correct_sum_of_products=True, first_age=3)
    assert older.catch_numbers[:, 1:].sum() == pytest.approx(whole.catch_numbers[:, 3:].sum(), rel=0.01)


@pytest.mark.parametrize(("method", "indexes_recruits"), [("xsa", False), ("adapt", True)])
def test_the_fleets_younger_ages_count_as_ages_below_the_catches(data, method, indexes_recruits):
    def numbers(stock):
        return tune(Case(stock, Cohort(), Tuning(method=method)), Notes()).fit.population.numbers

    stock, _ = load(first_age=2)
    assert any(fleet.ages[0] == 1 for fleet in stock.fleets)
    spoilt = [replace(fleet, catch=fleet.catch ** np.where(fleet.ages == 1, 2, 1)) for fleet in stock.fleets]
    assert (numbers(replace(stock, fleets=tuple(spoilt))) != numbers(stock)).any() == indexes_recruits


@pytest.mark.parametrize("age", [0, 9])
def test_a_first_age_outside_the_catch_is_refused(data, age):
    with pytest.raises(InputError, match="Choose an age from 1 to 8"):
        load(first_age=age)


@pytest.mark.parametrize(("ratios", "text"), [([1.331, 1.334], "1.33"), ([1.25, 1.334], "1.25 to 1.33")])
def test_a_range_of_one_value_is_that_value(ratios, text):
    assert extremes(np.array(ratios)) == text
