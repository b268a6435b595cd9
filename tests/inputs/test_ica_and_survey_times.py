"""ICA's biomass indices and TAF's seasons of surveys. The values are made up."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.inputs.formats.survey_times import read_survey_times, with_survey_times
from yearclass.inputs.load import load_stock
from yearclass.inputs.records import Fleet, Follows
from yearclass.inputs.sheets import format_of, open_sheet
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice, Data

ICA = "Egg survey\n1 4 2\n'YEAR' 'VPA' 'INDEX1'\n2016 1 7.1\n2017 1 6.8\n2018 1 -1\n2019 1 4.9\n"
TIMES = "ibts1,ibts3\n0,0.5\n0.25,0.75\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ica")


def ica_fleets(folder, text, notes=None):
    (folder / "ssb.txt").write_text(text)
    return Source.open(folder / "ssb.txt", Choice()).fleets(Notes() if notes is None else notes)


def survey_times(folder, text):
    (folder / "surveytime.csv").write_text(text)
    return read_survey_times(open_sheet(folder / "surveytime.csv", None))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (ICA, "Egg survey"),
        (ICA.replace("'YEAR' 'VPA' 'INDEX1'", '"Year"\t"VPA"\t"Larval index"'), "Larval index"),
        (ICA.removeprefix("Egg survey\n"), "ssb"),
        (ICA.replace(" ", ";").replace(".", ",").replace("Egg;", "Egg "), "Egg survey"),
        (ICA.replace("2018 1 -1\n", "").replace("1 4 2", "1 3 2") + "Source: the 2020 report\n", "Egg survey"),
    ],
)
def test_an_ica_file_is_an_index_of_ssb(folder, text, name):
    notes = Notes()
    (fleet,) = ica_fleets(folder, text, notes)
    assert (fleet.name, fleet.years.tolist(), fleet.follows) == (name, [2016, 2017, 2018, 2019], Follows("ssb"))
    assert_array_equal(fleet.index[:, 0], [7.1, 6.8, np.nan, 4.9])
    assert not notes


def test_a_wrong_count_of_years_is_warned_of(folder):
    notes = Notes()
    assert len(ica_fleets(folder, ICA.replace("1 4 2", "1 3 2"), notes)[0].years) == 4
    assert "line 2: the count of years is 3, but the file has 4" in notes.of("warning")[0].text


@pytest.mark.parametrize(
    ("right", "wrong", "problem"),
    [
        ("1 4 2", "2 4 2", "line 2: the number of indices is 2"),
        ("2017 1 6.8", "2017 6.8", "line 5: 2 values, but line 3 has 3 headings"),
        ("2017 1 6.8", "2016 1 6.8", "line 5: 2016 is on line 4 too"),
        ("2017 1 6.8", "17 1 6.8", "line 5: 17 is not a year"),
        ("2017 1 6.8", "2017 1 6,800", "line 5: the comma in 6,800"),
        ("2019 1 4.9", "2O19 1 4.9", "line 7: `2O19` is not a number"),
    ],
)
def test_a_fault_in_an_ica_file_names_its_line(folder, right, wrong, problem):
    with pytest.raises(InputError, match=problem):
        ica_fleets(folder, ICA.replace(right, wrong))


def test_a_table_with_a_column_called_vpa_is_no_ica_file(folder):
    (folder / "table.csv").write_text("Estimates\nyear,VPA,survey\n2016,1,2\n")
    assert format_of(folder / "table.csv") is None


@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(0, 1e9), st.floats(0, 1e9)), min_size=1, max_size=6), st.integers(1900, 2030))
def test_ica_write_then_read_is_exact(folder, values, first_year):
    rows = [f"{year} 1 {one!r} {other!r}" for year, (one, other) in enumerate(values, start=first_year)]
    fleets = ica_fleets(folder, "\n".join(["", f"2 {len(rows)} 2", "'YEAR' 'VPA' 'A' 'B'", *rows]))
    assert [(fleet.name, fleet.years[0]) for fleet in fleets] == [("A", first_year), ("B", first_year)]
    assert_array_equal(np.hstack([fleet.index for fleet in fleets]), values)


@pytest.mark.parametrize(
    "text",
    [
        TIMES,
        "Timing of the surveys\nibts1;ibts3\n0;0,5\n0,25;0,75\n",
        '"","ibts1","ibts3"\n"1",0,0.5\n"2",0.25,0.75\n',
        "time,ibts1,ibts3\nstart,0,0.5\nend,0.25,0.75\n",
        "ibts1,ibts3,bts,Remarks\n0,0.5,NA,checked\n0.25,0.75,NA,\nSource: the manual\n",
        "survey,start,end\nibts1,0,0.25\nibts3,0.5,0.75\n",
    ],
)
def test_survey_times_in_each_layout(folder, text):
    read = [(time.name, time.start, time.end) for time in survey_times(folder, text)]
    assert read == [("ibts1", 0, 0.25), ("ibts3", 0.5, 0.75)]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("ibts1,ibts3\n1,7\n3,9\n", "line 3: the time of ibts1 is `3`"),
        ("ibts1,ibts3\n0.25,0.5\n0,0.75\n", "line 3: ibts1 runs from 0.25 to 0"),
        (TIMES + "0.3,0.8\n", "line 4: a third row"),
        ("0,0.5\n0.25,0.75\n", "line 1: numbers where the surveys' names are due"),
        ("ibts1,ibts3\n0,0,5\n0,25,0,75\n", "line 2: this row has more cells"),
    ],
)
def test_a_fault_in_the_survey_times_names_its_line(folder, text, problem):
    with pytest.raises(InputError, match=problem):
        survey_times(folder, text)


def test_survey_times_go_to_their_fleets_unless_those_have_their_own(folder):
    def fleet(name, timed):
        return Fleet(name, np.array([2000]), None, 0.0, 1.0, np.ones(1), np.ones((1, 1)), timed=timed)

    notes = Notes()
    times = survey_times(folder, "ibts1,ibts3,bts\n0,0.5,0.6\n0.25,0.75,0.7\n")
    fleets = with_survey_times([fleet("survey_IBTS3", False), fleet("ibts1", True)], times, notes)
    assert [(one.start, one.end) for one in fleets] == [(0.5, 0.75), (0, 1)]
    conflict, unknown = notes.of("warning")
    assert "gives ibts1 another season" in conflict.text
    assert "no fleet is called bts" in unknown.text

    notes = Notes()
    assert with_survey_times([fleet("survey", False)], times[:1], notes)[0].end == 0.25
    assert "given for ibts1, which is taken to be that fleet" in notes.of("warning")[0].text


def test_both_are_found_beside_a_stocks_files(data):
    (data / "ssb.txt").write_text(ICA)
    (data / "surveytime.csv").write_text("bts\n0.6\n0.7\n")
    (data / "bts.csv").write_text("year,1,2\n2016,5,3\n2017,6,2\n2018,4,4\n")
    (data / "index.txt").unlink()
    stock = load_stock(Data(path="data", further_files="use"), "auto", Notes()).stock
    fleets = {fleet.name: fleet for fleet in stock.fleets}
    assert (fleets["bts"].start, fleets["bts"].end) == (0.6, 0.7)
    assert fleets["Egg survey"].follows == Follows("ssb")
    assert "Trawl" in fleets
