import numpy as np
import pytest
import writers
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.inputs.formats.lowestoft.files import read_matrix
from yearclass.inputs.formats.lowestoft.tuning import read_fleets
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice

HEAD = "Title\n1 2\n2001 2003\n1 2\n1\n"
VALUES = [[1.5, 20], [0.25, 0], [np.nan, 4]]


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        (HEAD + "1.5 20\n0.25 0\nNA 4", False),
        (HEAD + "\t1.5,20,\n\n.25 0 # a comment\n-99 0.4D1\n3 notes follow", False),
        ("\n1 2 # codes\n2001,2003\n1;2\n1\n1.5;20\n0.25;0\n-1;4\n", False),
        (HEAD + "1,5 20\n0,25 0\nNA 4", True),
        (HEAD + "2001 1.5 20\n2002 0.25 0\n2003 NA 4", True),
        (HEAD + "1.5 20 2001\n0.25 0 2002\nNA 4 2003", True),
        (HEAD + "1.5 20 7\n0.25 0 7\nNA 4 7", True),
        (HEAD + "1.5\n20\n0.25\n0\nNA\n4", True),
        (HEAD.replace("2001 2003", "01 03") + "1.5 20\n0.25 0\nNA 4", True),
    ],
)
def test_ways_to_write_one_matrix(text, noted):
    notes = Notes()
    matrix = read_matrix(text, "f", notes)
    assert_array_equal(matrix.values, VALUES)
    assert matrix.years.tolist() == [2001, 2002, 2003]
    assert bool(notes) == noted


@pytest.mark.parametrize("row", ["1 234\t987,5\n", "1\u202f234 987.5\n", "1 234;987.5;\n"])
def test_spaced_thousands_do_not_shift_a_row(row):
    assert read_matrix(HEAD + 3 * row, "f", Notes()).values.tolist() == [[1234, 987.5]] * 3


def test_an_empty_cell_in_a_sheet_keeps_its_place(tmp_path):
    writers.write_xlsx(tmp_path / "t.xlsx", {"a": [["T"], [1, 2], [2001, 2001], [1, 3], [1], [None, 20, 30, 50]]})
    assert_array_equal(Source.open(tmp_path / "t.xlsx", Choice()).matrix(Notes()).values, [[np.nan, 20, 30]])


def test_a_decimal_comma_in_a_constant_is_not_two_values():
    assert read_matrix("M\n1 5\n2001 2003\n1 2\n3\n0,2", "f", Notes()).values.tolist() == [[0.2, 0.2]] * 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "1 2\n3\n5 6", "line 7: 1 value, but the header gives ages 1-2. Add the missing value"),
        (HEAD + "1 2\n3 4 4\n5 6", "line 7: 3 values"),
        (HEAD + "1 2\n3 4", "line 7: 2 rows, but the header gives 3 years"),
        (HEAD + "1 2\n3 4\n5 6\n7 8", "line 9: 4 rows"),
        (HEAD + "1 2\n3 4O\n5 6", "line 7: `4O` is not a number"),
        (HEAD + "1 2\n3 inf\n5 6", "line 7: `inf` is not a number"),
        (HEAD + "1 2\n3 1e999\n5 6", "line 7: a number is too large"),
        (HEAD + "1,234 2\n3 4\n5 6", "line 6: the comma in `1,234`"),
        (HEAD + "2001 2\n2002 4\n2003 6", "line 6: each row starts with what looks like a year"),
        (HEAD + "2000 1 2\n2001 3 4\n2002 5 6", "line 6: each row starts with what looks like a year"),
        (HEAD.replace("2003", "1000000000") + "1 2", "line 3: .* limit is 500 years"),
        (HEAD.replace("1 2\n1\n", "1 2\n4\n") + "1 2", "line 5: `4` is not a data format code"),
        (HEAD.replace("1 2\n1\n", "1 2\n") + "1 2\n3 4\n5 6", "line 5: `1 2` is not a data format code"),
        ("", "line 1: the file ends before its data"),
    ],
)
def test_doubtful_matrices_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_matrix(text, "f", Notes())


FLEET = "2001 2002\n1 1 0.5 0.75\n1 2\n2 10 20\nNA 30 40\n"


def test_fleets_may_have_any_name_and_the_index_is_catch_over_effort():
    fleets = read_fleets(f'T\n103\n7\n{FLEET}\n2nd "quarter",  b\n{FLEET}1999\n{FLEET}A note', "f", Notes())
    assert [fleet.name for fleet in fleets] == ["7", '2nd "quarter", b', "1999"]
    assert_array_equal(fleets[0].index, [[5, 10], [np.nan, np.nan]])


def test_a_fleet_beyond_the_declared_count_is_named():
    notes = Notes()
    assert len(read_fleets(f"T\n101\nA\n{FLEET}B\n{FLEET}", "f", notes)) == 1
    assert "`B`" in notes.of("warning")[0].text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"T\n102\nA\n{FLEET}", "ends after 1 whole fleet"),
        (f"T\n101\nA\n{FLEET}1 2 3", "line 9: A has 3 rows"),
        (f"T\n101\nA\n{FLEET.replace('0.5 0.75', '6 9')}", "line 5: A fishes from 6 to 9"),
        (f"T\n101\nA\n{FLEET.replace('30', '3o')}", "line 8: `3o` is not a number"),
        (f"T\n102\nA\n{FLEET.replace('2002', '2003')}B\n{FLEET}", "line 8: A has 2 rows"),
    ],
)
def test_doubtful_tuning_files_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_fleets(text, "f", Notes())
