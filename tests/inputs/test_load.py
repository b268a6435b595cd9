import sys

import numpy as np
import pytest
from support import EXAMPLE, edit_line, edit_matrix

from yearclass.errors import InputError
from yearclass.inputs.load import load_stock
from yearclass.models.dynamics import catch_in_weight
from yearclass.notes import Notes
from yearclass.settings.data import Data


def load(**settings):
    notes = Notes()
    stock = load_stock(Data(**{"path": "data", **settings}), "auto", notes).stock
    return stock, "\n".join(f"{note.level}: {note.text}" for note in notes)


def set_cells(path, cells, value):
    edit_matrix(path, lambda values: values.__setitem__(cells, value))


def raw(name):
    return np.loadtxt(EXAMPLE / name, skiprows=5)


def test_the_catch_is_landings_plus_discards(data):
    stock, notes = load()
    assert stock.catch_numbers == pytest.approx(raw("lanum.txt") + raw("disnum.txt"))
    landed, discarded = (
        (raw(n) * raw(w)).sum(axis=1) for n, w in (("lanum.txt", "wela.txt"), ("disnum.txt", "wedis.txt"))
    )
    assert np.array(catch_in_weight(stock.catch_numbers, stock.biology)) == pytest.approx(
        np.array([landed + discarded, landed, discarded])
    )
    assert "warning" not in notes


def test_the_index_file_is_optional(data):
    through_index = load(path="data/index.txt")[0]
    (data / "index.txt").unlink()
    assert np.array_equal(load()[0].catch_numbers, through_index.catch_numbers)


def test_a_younger_plus_group_keeps_numbers_and_tonnes(data):
    whole, folded = load()[0], load(plus_group=4)[0]
    assert folded.ages.tolist() == [1, 2, 3, 4]
    assert folded.catch_numbers[:, -1] == pytest.approx(whole.catch_numbers[:, 3:].sum(axis=1))
    assert np.array(catch_in_weight(folded.catch_numbers, folded.biology)) == pytest.approx(
        np.array(catch_in_weight(whole.catch_numbers, whole.biology))
    )


def test_empty_old_ages_lower_the_default_plus_group(data):
    set_cells(data / "lanum.txt", np.s_[30:32, 8:], 0)
    stock, notes = load()
    assert stock.ages[-1] == 8
    assert "zero catches at ages 9-10 in 2021-2022" in notes


def test_years_start_after_a_gap_and_new_data_left_out_are_flagged(data):
    set_cells(data / "lanum.txt", np.s_[4], -1)
    stock, notes = load(years=(None, 2024))
    assert (stock.years[0], stock.years[-1]) == (1996, 2024)
    assert "leaves out 1991-1995: catch numbers are missing in 1995" in notes
    assert "warning: The catches of 2025" in notes


def test_missing_discards_are_zero_or_estimated_and_always_flagged(data):
    set_cells(data / "disnum.txt", np.s_[:3], -1)
    (zero, zero_notes), (estimated, ratio_notes) = load(), load(missing_discards="ratio")
    landings, discards = raw("lanum.txt"), raw("disnum.txt")
    assert zero.catch_numbers[:3] == pytest.approx(landings[:3])
    assert estimated.catch_numbers[:3] == pytest.approx(
        landings[:3] * (1 + discards[3:8].sum(0) / landings[3:8].sum(0))
    )
    assert all("warning: Discard numbers are missing for 1991-1993" in notes for notes in (zero_notes, ratio_notes))


def test_a_sum_of_products_mismatch_is_flagged(data):
    edit_matrix(data / "laton.txt", lambda values: np.divide(values[:2], 2, out=values[:2]))
    assert "warning: Sum-of-products mismatch in 1991-1992" in load()[1]


def test_other_units_are_refused_until_stated(data):
    expected = load()[0].catch_numbers
    for name in ("lanum.txt", "disnum.txt"):
        edit_matrix(data / name, lambda values: np.multiply(values, 1000, out=values))
    with pytest.raises(InputError, match="units disagree"):
        load()
    assert load(units={"numbers": "ones"})[0].catch_numbers == pytest.approx(expected)


@pytest.mark.parametrize(
    ("file", "cells", "value", "message"),
    [
        ("lanum.txt", np.s_[-1, 9], -1, "lanum.txt, line 40: the catch of 2025 is missing at age 10"),
        ("lanum.txt", np.s_[-3, 2], -1, "lanum.txt, line 38: the catch of 2023 is missing at age 3"),
        (
            "wela.txt",
            np.s_[2, 3],
            -1,
            "wela.txt, line 8: the weight of fish that were caught is missing for age 4 in 1993",
        ),
        ("matprop.txt", np.s_[0, 4], 97, "matprop.txt, line 6: maturity is 97"),
        ("matprop.txt", np.s_[0], 0, "matprop.txt, line 6: no age is both mature"),
        ("natmor.txt", np.s_[0, 9], 0, "natmor.txt, line 6: M is 0"),
        ("natmor.txt", np.s_[0, 9], -1, "natmor.txt, line 6: a value of natural mortality is missing"),
    ],
)
def test_unusable_cells_are_refused(data, file, cells, value, message):
    set_cells(data / file, cells, value)
    with pytest.raises(InputError, match=message):
        load()


@pytest.mark.parametrize(
    ("file", "line", "text", "message"),
    [
        ("natmor.txt", 3, "1991 2024", "natmor.txt, line 3: the file does not cover 2025"),
        ("disnum.txt", 2, "1 2", "each says that it holds landings numbers"),
        ("index.txt", 7, "*****", "no natural mortality was found"),
        ("index.txt", 7, "gone.txt", "index.txt, line 7: gone.txt is not beside or below"),
    ],
)
def test_files_that_do_not_fit_together_are_refused(data, file, line, text, message):
    edit_line(data / file, line, text)
    with pytest.raises(InputError, match=message):
        load()


def test_a_weight_may_be_missing_where_nothing_was_caught(data):
    set_cells(data / "wedis.txt", np.s_[:, 6:], -1)
    stock = load()[0]
    assert np.isfinite(catch_in_weight(stock.catch_numbers, stock.biology)).all()


@pytest.mark.parametrize("name", ["../outside.txt", "..\\outside.txt", "ABSOLUTE", "link.txt"])
def test_an_index_file_cannot_reach_outside_its_folder(data, name):
    outside = (data / "natmor.txt").rename(data.parent / "outside.txt")
    if name == "link.txt":
        if sys.platform == "win32":
            pytest.skip("a link needs privileges on Windows")
        (data / name).symlink_to(outside)
    edit_line(data / "index.txt", 7, name.replace("ABSOLUTE", str(outside)))
    with pytest.raises(InputError, match="not beside or below"):
        load()


def test_all_problems_are_reported_at_once(data):
    edit_line(data / "fleet.txt", 8, "1 2 3")
    edit_line(data / "laton.txt", 9, "12O0")
    set_cells(data / "matprop.txt", np.s_[0, 4], 97)
    set_cells(data / "wela.txt", np.s_[2, 3], -1)
    set_cells(data / "lanum.txt", np.s_[-1, 9], -1)
    edit_line(data / "natmor.txt", 3, "1991 2024")
    with pytest.raises(InputError) as error:
        load()
    places = {problem.partition(":")[0].removeprefix("data/") for problem in error.value.problems}
    assert places == {
        "fleet.txt, line 8",
        "laton.txt, line 9",
        "matprop.txt, line 6",
        "wela.txt, line 8",
        "lanum.txt, line 40",
        "natmor.txt, line 3",
    }


def scale(path, cells, factor):
    edit_matrix(path, lambda values: values.__setitem__(cells, values[cells] * factor))


@pytest.mark.parametrize(
    ("file", "cells", "factor", "message"),
    [
        ("west.txt", np.s_[-1, 4], 10, "west.txt, line 40: for age 5 in 2025, a value is"),
        ("west.txt", np.s_[-1], 1000, "west.txt, line 40: for 2025, a value is"),
        ("wela.txt", np.s_[7, 2], 0.1, "wela.txt, line 13: for age 3 in 1998, a value is 1/"),
        ("lanum.txt", np.s_[10, 4], 10, "lanum.txt, line 16: for age 5 in 2001, a value is"),
        ("lanum.txt", np.s_[-1, 5], 0.1, "lanum.txt, line 40: for age 6 in 2025, a value is 1/"),
        ("lanum.txt", np.s_[-1], 1000, "lanum.txt, line 40: the numbers of 2025 differ from nearby years"),
        ("lanum.txt", np.s_[10, 4], 0, "lanum.txt, line 16: the catch is 0 for age 5 in 2001, where fish are usually"),
        ("lanum.txt", np.s_[10], 0, "lanum.txt, line 16: nothing was caught in 2001"),
        ("matprop.txt", np.s_[0, 6], 0.1, "matprop.txt, line 6: maturity falls"),
    ],
)
def test_suspicious_values_are_flagged_where_they_are(data, file, cells, factor, message):
    scale(data / file, cells, factor)
    assert any(message in line for line in load()[1].splitlines() if line.startswith("warning"))


def test_a_slip_is_blamed_on_one_cell(data):
    scale(data / "lanum.txt", np.s_[-2, 4], 10)
    assert load()[1].count("Check for a slip") == 1


def test_weights_in_two_units_are_refused(data):
    scale(data / "west.txt", np.s_[:], 1000)
    with pytest.raises(InputError, match=r"west.txt, line 6: these weights are about \d+ times those of data/wela.txt"):
        load()


def test_fleets_outside_the_years_or_with_a_slip_in_effort_are_flagged(data):
    edit_line(data / "fleet.txt", 4, "1891 1925")
    edit_line(data / "fleet.txt", 60, lambda line: "1" + line)
    notes = load()[1]
    assert "warning: data/fleet.txt, line 7: Trawl covers 1891-1925, outside" in notes
    assert "warning: data/fleet.txt, line 60: the whole index of Gillnet is far from nearby years in 2005" in notes


def test_the_correction_brings_numbers_to_the_reported_totals(data):
    scale(data / "lanum.txt", np.s_[:5], 1.8)
    stock, notes = load(correct_sum_of_products=True)
    catch, landings, discards = catch_in_weight(stock.catch_numbers, stock.biology)
    assert (landings, discards) == (pytest.approx(raw("laton.txt")), pytest.approx(raw("diston.txt")))
    assert catch == pytest.approx(landings + discards)
    assert "scaled to the reported totals" in notes


def test_missing_stock_weights_are_interpolated_as_mesnil_does(data):
    set_cells(data / "west.txt", np.s_[3, [0, 6]], -1)
    stock, notes = load()
    caught, weights = stock.biology.catch_weights, stock.biology.stock_weights
    assert weights[3, [0, 6]] == pytest.approx([caught[3, 0], (raw("wela.txt")[3, 5] + raw("wela.txt")[3, 6]) / 2])
    assert np.array_equal(weights[4], raw("west.txt")[4])
    assert "warning: data/west.txt, line 9: stock weights are missing for ages 1 and 7 in 1994" in notes
    edit_line(data / "index.txt", 6, "*")
    assert load()[0].biology.stock_weights[:, 1:] == pytest.approx((caught[:, 1:] + caught[:, :-1]) / 2)


def test_an_override_needs_one_value_an_age(data):
    with pytest.raises(InputError, match=r"`data.overrides.maturity` has 3 values, but the catches cover ages 1-10"):
        load(overrides={"maturity": [0, 0.5, 1]})
    assert load(overrides={"maturity": [0, 0.5, 1]}, plus_group=3)[0].biology.maturity[0].tolist() == [0, 0.5, 1]


def test_a_surveys_own_plus_group_is_not_tuned_as_a_true_age(data):
    (data / "s.csv").write_text("year,1,2,3+\n2020,1,2,3\n2021,4,5,6")
    stock, notes = load(files={"tuning": "data/s.csv"})
    assert np.isnan(stock.fleets[0].index).all(axis=0).tolist() == [False, False, True]
    assert "warning: No season is given for s" in notes


def test_a_slow_drift_in_the_sum_of_products_is_flagged(data):
    exact = (raw("lanum.txt") * raw("wela.txt")).sum(axis=1)
    set_cells(data / "laton.txt", np.s_[:, 0], exact / np.linspace(0.95, 1.05, 35))
    assert "warning: Sum-of-products drift: numbers times weights go from 0.96 times" in load()[1]
