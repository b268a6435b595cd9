"""The input files of ASAP 3, VPA-2BOX and VPA/ADAPT give the stock that they describe, or say what they cannot give."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from program_files import AsapIndex, adapt, asap, rows, simulated, two_box, two_box_control, two_box_parameters
from support import EXAMPLE, PELAGIC, shared

from yearclass.errors import InputError
from yearclass.inputs.formats.adapt import ADAPT
from yearclass.inputs.formats.asap.reader import ASAP
from yearclass.inputs.formats.two_box.reader import TWO_BOX
from yearclass.inputs.load import load_stock
from yearclass.inputs.records import Follows, Matrix
from yearclass.notes import Notes
from yearclass.settings.data import Data

STOCK = simulated()
PROGRAMS = [pytest.param(*pair, id=pair[1].__name__) for pair in [(ASAP, asap), (TWO_BOX, two_box), (ADAPT, adapt)]]
NOWHERE = Path("no such folder/run.dat")


class Read:
    def __init__(self, text, path=NOWHERE):
        (program,) = [program for program in (ASAP, TWO_BOX, ADAPT) if program.claims(text.encode(), path)]
        self.bundle = program.read(text.encode(), path)
        self.parts = {part.quantity: part.contents for part in self.bundle.parts}
        self.fleets = {fleet.name: fleet for fleet in self.parts.get("tuning", ())}
        self.warnings = " ".join(str(note) for part in self.bundle.parts for note in part.notes.of("warning"))

    def __getitem__(self, quantity):
        return self.parts[quantity].values


def load(path, **data):
    notes = Notes()
    return load_stock(Data(path=str(path), **data), "auto", notes), " ".join(map(str, notes.of("warning")))


def two_box_run(folder, stock=STOCK, **parameters):
    (folder / "run.d1").write_text(two_box(stock))
    (folder / "run.c1").write_text(two_box_control(r"C:\vpa\RUN.D1", "Other.p1"))
    (folder / "other.p1").write_text(two_box_parameters(stock, **parameters))
    return folder / "run.d1"


@pytest.mark.shared
@pytest.mark.parametrize("name", ["asap.dat", "two-box.d1", "adapt.dat"])
def test_each_sample_gives_the_base_stock(name):
    cases = shared("cases", "reports")
    base = load(cases / "base")[0].stock
    data = {}
    if name == "two-box.d1":  # it has neither of these
        data = {"overrides": {"natural_mortality": 0.2}, "files": {"catch_weights": str(cases / "base/wcatch.csv")}}
    stock = load(cases / "other-programs" / name, **data)[0].stock
    assert_allclose(stock.catch_numbers, base.catch_numbers, rtol=1e-12)
    for quantity, values in vars(base.biology).items():
        assert_allclose(getattr(stock.biology, quantity), values, err_msg=quantity)
    (survey,) = stock.fleets
    assert (stock.plus_group, stock.fbar_ages, survey.name) == (True, (3, 5), "Survey")
    if name != "adapt.dat":  # whose survey is on 1 January
        assert_allclose(survey.index, base.fleets[0].index, rtol=1e-5)
        assert (survey.start, survey.end) == pytest.approx((0.55, 0.55))


@pytest.mark.parametrize(("program", "write"), PROGRAMS)
@settings(max_examples=15)
@given(stock=st.builds(simulated, st.integers(0, 999), st.integers(2, 9), st.integers(3, 8), st.integers(1900, 2030)))
def test_write_then_read_is_exact(program, write, stock):
    read = Read(write(stock))
    catch = read.parts["catch_numbers"]
    assert (catch.years.tolist(), catch.ages[0], catch.plus_group) == (stock.years.tolist(), 1, True)
    assert_allclose(catch.values, stock.catch * (1000 if catch.unit == "ones" else 1), rtol=1e-12)
    assert_array_equal(read["stock_weights"], stock.stock_weights)
    assert_array_equal(read["maturity"][-1], stock.maturity)
    assert read["m_before_spawning"].item() == 0.25
    (survey,) = read.fleets.values()
    assert_allclose(survey.index, stock.survey, rtol=1e-11)
    assert (survey.ages.tolist(), survey.plus_group) == (list(range(1, stock.n_ages)), False)
    assert survey.start == survey.end == (0 if program is ADAPT else 0.5)
    if program is not TWO_BOX:
        assert_array_equal(read["catch_weights"], stock.catch_weights)
        assert_array_equal(read["natural_mortality"][0], stock.mortality)
        assert (read.bundle.fbar_ages, read.bundle.title, read.warnings) == ((1, stock.n_ages - 1), "Simulated", "")


JUNK = st.sampled_from(["", "\n", " ", "#", "-1", "-999", "NA", "0", "1e999", "1D3", "9" * 30, "'", "@", "²", ",", "x"])


@pytest.mark.parametrize(("program", "write"), PROGRAMS)
@settings(max_examples=80)
@given(edits=st.lists(st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 12, 500]), JUNK), min_size=1, max_size=3))
def test_damage_never_gives_a_traceback(program, write, edits):
    text = write(STOCK)
    for position, removed, inserted in edits:
        start = int(position * len(text))
        text = text[:start] + inserted + text[start + removed :]
    problems = ()
    if program.claims(text.encode(), NOWHERE):
        try:
            program.read(text.encode(), NOWHERE)
        except InputError as error:
            problems = error.problems
    assert all(problem.startswith(NOWHERE.as_posix()) for problem in problems)


def matrices(read):
    return {name: part.values.tolist() for name, part in read.parts.items() if isinstance(part, Matrix)}


@pytest.mark.parametrize(("program", "write"), PROGRAMS)
def test_a_lost_or_doubled_line_or_value_is_refused_or_changes_no_table(program, write):
    lines = [line for line in write(simulated(n_years=3, n_ages=3)).split("\n") if line != "#"]
    clean = matrices(Read("\n".join(lines)))
    refused = 0
    for number, line in enumerate(lines):
        for replacement in ([], [line, line], [line.partition("  ")[2]]):
            text = "\n".join([*lines[:number], *replacement, *lines[number + 1 :]])
            if not program.claims(text.encode(), NOWHERE):
                continue
            try:
                assert matrices(Read(text)) == clean, (number, replacement)
            except InputError:
                refused += 1
    assert refused > len(lines)


@pytest.mark.parametrize(("program", "write"), PROGRAMS)
def test_a_bad_value_is_refused_with_its_line(program, write):
    lines = write(STOCK).split("\n")
    number = next(number for number, line in enumerate(lines) if f"{STOCK.stock_weights[2, 1]:g}  " in line)
    lines[number] = lines[number].replace(".", ",")
    with pytest.raises(InputError, match=rf"line {number + 1}: .*decimals with a point"):
        Read("\n".join(lines))


def test_no_table_or_lowestoft_file_is_claimed():
    contents = [path.read_bytes() for folder in (EXAMPLE, PELAGIC) for path in folder.iterdir() if path.is_file()]
    for title in (b"# ASAP VERSION 3.0", b"# From VPA-2BOX", b"VPA/ADAPT catches", b"1990 1991"):
        contents += [
            title + b"\n1 2\n1990 1991\n1 2\n1\n1 2\n3 4\n",
            title + b"\nyear 1 2\n1990 3 4\n1991 5 6\n1992 7 8",
        ]
    contents += [b"", b"\0\1\2", b"2001 2002\n1 5 6\n2 7 8\n3 9 9\n", b"# years\n20\n2001\n2002\n2003\n2004\n2005\n"]
    assert not [text for text in contents for program in (ASAP, TWO_BOX, ADAPT) if program.claims(text, NOWHERE)]


def test_asap_is_told_without_its_version_and_other_versions_are_named():
    assert_array_equal(Read(asap(STOCK).partition("\n")[2])["catch_numbers"], STOCK.catch)
    with pytest.raises(InputError, match="line 1: this is a file of ASAP 2"):
        Read(asap(STOCK).replace("VERSION 3.0", "VERSION 2.0"))


def test_asap_fleets_are_summed_with_weights_by_numbers(tmp_path):
    catch, weights, totals = STOCK.catch, STOCK.catch_weights, STOCK.totals
    fleets = [(catch, totals, weights), (3 * catch, 6 * totals, 2 * weights)]
    (tmp_path / "run.dat").write_text(asap(STOCK, fleets=fleets, discards=(catch, totals / 2, weights / 2)))
    loaded, warnings = load(tmp_path)
    stock = loaded.stock
    assert_allclose(stock.catch_numbers, 5 * catch)
    assert_allclose(stock.biology.landed_share, 0.8)
    assert_allclose(stock.biology.landings_weights, 7 / 4 * weights)
    assert_allclose(stock.biology.catch_weights, 7.5 / 5 * weights)
    assert [gear.name for gear in stock.gears] == ["Gear A", "Gear B"]
    assert_allclose(stock.gears[0].catch, 2 * catch)
    assert "taken to be dead fish" in warnings
    assert "mismatch" not in warnings


@pytest.mark.parametrize(
    ("at_age", "warning"),
    [
        (STOCK.catch * 1000, "multiplied by 0.001"),
        (STOCK.catch / STOCK.catch.sum(axis=1, keepdims=True), "2001-2005 do not add up"),
        (STOCK.catch / 20, "2001-2005 do not add up"),
        (STOCK.catch * np.array([[1], [0.01], [1], [1], [1]]), "in 2002 do not add up"),
    ],
)
def test_asap_ages_in_any_unit_are_brought_to_the_total(at_age, warning):
    read = Read(asap(STOCK, fleets=[(at_age, STOCK.totals, STOCK.catch_weights)]))
    assert_allclose(read["catch_numbers"], STOCK.catch)
    assert warning in read.warnings


@pytest.mark.parametrize("blank", [0, -999])
def test_asap_catch_without_ages_borrows_them_if_small_and_is_never_zero(blank):
    at_age = STOCK.catch / 10
    at_age[:2] = blank
    totals = STOCK.totals * [1, 0.1, 0.1, 0.1, 0.1]
    main = (STOCK.catch, STOCK.totals, STOCK.catch_weights)
    read = Read(asap(STOCK, fleets=[main, (at_age, totals, STOCK.catch_weights)]))
    assert np.isnan(read["catch_numbers"][0]).all()
    assert_allclose(read["catch_numbers"][1:], 1.1 * STOCK.catch[1:])
    assert "Gear B has a total but no ages in 2002" in read.warnings
    assert "of the catch in 2001" in read.warnings


@pytest.mark.parametrize("units", [(1, 1), (1, 2), (2, 1), (2, 2)])
def test_asap_index_is_its_total_divided_over_its_own_ages(units):
    in_unit = {1: STOCK.catch * STOCK.stock_weights, 2: STOCK.catch}
    totals = in_unit[units[0]][:, 1:].sum(axis=1)
    totals[0] = -999
    index = AsapIndex(totals, in_unit[units[1]] / 77, (2, 4), units, month=-1, sample_size=[9, 9, 0, 9, 9])
    read = Read(asap(STOCK, indices=[index]))
    fleet = read.fleets["Survey A"]
    assert (fleet.years[0], fleet.ages.tolist(), fleet.plus_group, fleet.end) == (2002, [2, 3, 4], True, 1)
    assert_allclose(fleet.index, STOCK.catch[1:, 1:] * [[1], [np.nan], [1], [1]])
    assert "no sampled ages in 2003" in read.warnings


def test_asap_indices_without_ages_follow_what_they_select():
    whole = AsapIndex(STOCK.totals, STOCK.catch, (2, 4), (1, 2), has_ages=0)
    recruits = replace(whole, ages=(1, 4), units=(2, 2), fixed_selectivity={1: 1, 2: 0, 3: 0, 4: 0}, month=0)
    read = Read(asap(STOCK, indices=[whole, recruits, replace(whole, used=0)]))
    assert list(read.fleets) == ["Survey A", "Survey B"]
    assert read.fleets["Survey A"].follows == Follows("biomass", (2, None))
    assert (read.fleets["Survey B"].ages.tolist(), read.fleets["Survey B"].start) == ([1], 0)
    assert "selectivity of Survey A is" in read.warnings
    assert "Survey C" in read.bundle.unused[-1]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (asap(STOCK, f_weighting=2), "weights mean F"),
        (asap(STOCK, fecundity=1), "not multiplied by weights"),
        (asap(STOCK, release=(0.3, 0.5)), "Those deaths are left out"),
        (asap(STOCK, sampled=[1, 0, 1, 1, 1]), "sample size of 0 in 2002,"),
        (two_box(STOCK, months=1.5), "may drop the fraction"),
        (two_box(STOCK, plus_group=9), "no plus group"),
        (two_box(STOCK).replace("2001 2005", "2001 2004"), "rows for 2005"),
        (adapt(STOCK, f_ratio=0.5), "ratio is not carried over"),
        (adapt(STOCK, more="CATCH MULTIPLIER\n2 2"), "what CATCH MULTIPLIER means"),
        (adapt(STOCK, more="SURVEY FACTORS\n" + rows(np.tile([1, 1, 0.1], (6, 1)))), "more weight than others"),
    ],
    ids=range(10),
)
def test_what_is_not_carried_over_is_a_warning(text, warning):
    assert warning in Read(text).warnings


def test_fecundity_is_refused_as_maturity_until_the_setting_gives_that(tmp_path):
    (tmp_path / "run.dat").write_text(asap(replace(STOCK, maturity=STOCK.maturity * 900), fecundity=1))
    with pytest.raises(InputError, match=r"line \d+: .*fecundity, not maturity.*data.overrides.maturity"):
        load(tmp_path)
    assert_array_equal(load(tmp_path, overrides={"maturity": [0, 1, 1, 1]})[0].stock.biology.maturity[0], [0, 1, 1, 1])


@pytest.mark.parametrize("heading", ["# natural mortality", "#"])
def test_two_box_takes_m_from_the_file_that_its_control_file_names(tmp_path, heading):
    loaded, warnings = load(two_box_run(tmp_path, heading=heading, f_ratio=0.7))
    assert_allclose(loaded.stock.catch_numbers, STOCK.catch)
    assert_array_equal(loaded.stock.biology.natural_mortality[-1], STOCK.mortality)
    assert {path.name for path in loaded.sources.paths} == {"run.d1", "run.c1", "other.p1"}
    assert "those of spawners are used" in warnings
    assert "ratio is not carried over" in warnings


def test_two_box_without_a_control_file_takes_the_parameters_of_its_own_name(tmp_path):
    (tmp_path / "RUN.P1").write_text(two_box_parameters(STOCK))
    assert_array_equal(Read(two_box(STOCK), tmp_path / "run.d1")["natural_mortality"][0], STOCK.mortality)


@pytest.mark.parametrize(
    ("parameters", "problem"),
    [
        (None, "none lies beside it"),
        (two_box_parameters(STOCK, method=1), "estimates natural mortality"),
        (two_box_parameters(simulated(n_years=6)), "do not suit the 5 years"),
        (two_box_parameters(simulated(n_years=6), heading="#"), "do not suit the 5 years"),
    ],
    ids=range(4),
)
def test_two_box_m_that_is_in_doubt_is_refused_until_the_setting_gives_it(tmp_path, parameters, problem):
    path = two_box_run(tmp_path)
    if parameters:
        (tmp_path / "other.p1").write_text(parameters)
    else:
        (tmp_path / "other.p1").unlink()
    with pytest.raises(InputError, match=rf"{problem}.*data.overrides.natural_mortality"):
        load(path)
    assert_allclose(load(path, overrides={"natural_mortality": 0.3})[0].stock.biology.natural_mortality, 0.3)


def test_two_box_indices_follow_their_ages_unit_and_month():
    values = STOCK.survey[:, 0]
    indices = [
        ("1 2 4 -1 1 3 'Trap'", values),
        ("1 1 1 3 0 1 Aerial'", values * [-999, 1, 1, -1, 1]),
        ("0 1 1 3 0 0 'Old'", values),
        ("1 1 1 3 0 0 'LL2'", values),
    ]
    read = Read(two_box(STOCK, first_age=0, indices=indices, selectivities=["2 2001 1 1 0 0"]))
    trap, aerial, longline = read.fleets.values()
    assert (trap.follows, trap.start, trap.end) == (Follows("biomass", (1, None)), 0, 1)
    assert (aerial.name, aerial.follows, aerial.start) == ("Aerial", Follows("numbers", (0, 1)), 0.25)
    assert_array_equal(aerial.index[:, 0], values[1:] * [1, 1, np.nan, 1])
    assert (longline.name, longline.ages.tolist()) == ("LL2", [0])
    assert "selectivity of Trap is" in read.warnings
    assert "Old" in read.bundle.unused[-1]


def test_two_box_sums_the_ages_past_its_plus_group():
    read = Read(two_box(STOCK, plus_group=3))
    older = STOCK.catch[:, 2:]
    assert_allclose(read["catch_numbers"][:, -1], 1000 * older.sum(axis=1))
    assert_allclose(read["stock_weights"][:, -1], np.average(STOCK.stock_weights[:, 2:], axis=1, weights=older))


def test_two_box_second_stock_is_refused_unless_the_control_file_has_one(tmp_path):
    first = two_box(STOCK)
    both = first + two_box(simulated(2)).split("\n", 3)[3]
    with pytest.raises(InputError, match=rf"line {first.count(chr(10)) + 1}: a second stock"):
        Read(both)
    read = Read(both, two_box_run(tmp_path))
    assert_allclose(read["catch_numbers"], STOCK.catch * 1000)
    assert re.search("all from line .* one stock", read.bundle.unused[1])


def test_adapt_names_may_have_spaces_between_wider_gaps():
    assert list(Read(adapt(STOCK).replace("Survey", "Été nord")).fleets) == ["Été nord"]


def test_adapt_indices_make_fleets_by_name_and_time():
    values = np.array([0, 2, 3, 0, 5, 6.0])
    labels = [
        "Spr 3 1-Jan Number",
        "Spr 4 1-JAN NUMBER",
        "Spr 5 1-JAN NUMBER",
        "Spr 5:6 1-JAN NUMBER",
        "Aut 3 MEAN WEIGHT",
    ]
    read = Read(adapt(STOCK, first_age=3, indices=[(text, values) for text in labels], checked=[1, 3, 4, 5]))
    spring, older, autumn = read.fleets.values()
    assert (spring.years[[0, -1]].tolist(), spring.ages.tolist()) == ([2002, 2006], [3, 4, 5])
    assert_array_equal(spring.index[1:3], [[3, np.nan, 3], [np.nan] * 3])
    assert (older.name, older.follows) == ("Spr (5-6)", Follows("numbers", (5, None)))
    assert (autumn.follows, autumn.end) == (Follows("biomass", (3, 3)), 1)
    assert (read["m_before_spawning"].item(), read["f_before_spawning"].item()) == (0.25, 0.125)
    assert "(Spr 4)" in read.bundle.unused[-1]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (asap(STOCK).replace("#\n5\n", "#\n501\n", 1), "years is 501"),
        (two_box(STOCK).replace("2001 2005", "1501 2005"), "limit is 500 years"),
        (adapt(STOCK, indices=[(f"S{number} 1 MEAN NUMBER", np.ones(6)) for number in range(100)]), "99 fleets"),
        (adapt(STOCK, more="1 " * 30_000), "50000 characters"),
        (adapt(STOCK, more="\n" * 100_000), "100000 lines"),
    ],
    ids=range(5),
)
def test_the_limits_hold(text, problem):
    with pytest.raises(InputError, match=problem):
        Read(text)
