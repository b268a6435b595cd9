"""Write-then-read is exact, and a damaged file gives a located error or a reading, never a traceback."""

import re

import numpy as np
import pytest
import writers
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal
from support import EXAMPLE

from yearclass.cli.inspect import inspect_file
from yearclass.errors import InputError
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice

pytestmark = pytest.mark.slow

LAYOUTS = [writers.years_as_rows, writers.ages_as_rows, writers.long, writers.lowestoft]
# Fifteen figures are what a spreadsheet keeps. Small whole numbers and years are there to be mistaken for labels.
VALUES = st.one_of(
    st.floats(1e-9, 1e12).map(lambda value: float(f"{value:.15g}")),
    st.integers(0, 12),
    st.integers(1985, 1995),
    st.just(np.nan),
)


@st.composite
def matrices(draw):
    values = draw(arrays(float, st.tuples(st.integers(2, 7), st.integers(2, 6)), elements=VALUES, fill=st.nothing()))
    year, age = draw(st.integers(1900, 2030)), draw(st.integers(0, 4))
    return list(range(year, year + values.shape[0])), list(range(age, age + values.shape[1])), values


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("properties")


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "xls", "ods"])
@settings(max_examples=30)
@given(matrix=matrices())
def test_write_then_read_is_exact(folder, suffix, layout, matrix):
    years, ages, values = matrix
    read = Source.open(writers.write(folder / f"t.{suffix}", layout(*matrix)), Choice()).matrix(Notes())
    assert (read.years.tolist(), read.ages.tolist()) == (years, ages)
    assert_array_equal(read.values, values)


def samples(folder):
    matrix = [1990, 1991, 1992, 1993], [1, 2, 3], np.arange(12).reshape(4, 3) * 10.5
    tables = [writers.write(folder / "sample.csv", layout(*matrix)).read_bytes() for layout in LAYOUTS]
    tuning = b"T\n102\nA\n1990 1991\n1 1 0 1\n1 2\n1 2 3\n4 5 6\nB\n1990 1990\n1 1 0 1\n-1 -1\n1 2\n"
    fleets = b"fleet;year;start;end;effort;1;2\nA;1990;0,5;0,6;2;10;20\nB;1991;0;1;1;5;6\n"
    slots = b"slot,age,year,data\nm,1,1990,0.2\nm,2,1990,0.2\neffort,all,1990,5\n"
    return [*tables, tuning, fleets, slots, (EXAMPLE / "index.txt").read_bytes()]


JUNK = st.one_of(
    st.binary(max_size=3),
    st.sampled_from(
        [
            b"\n",
            b",",
            b";",
            b" ",
            b'"',
            b"#",
            b"-",
            b"+",
            b"NA",
            b"1e999",
            b"9" * 30,
            b"1990",
            b"year",
            b"age",
            b"Total",
            "²٣".encode(),
        ]
    ),
)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.sampled_from([0, 0, 1, 3, 12, 500]), JUNK), min_size=1, max_size=4)


def damaged(content, edits):
    for position, removed, inserted in edits:
        start = int(position * len(content))
        content = content[:start] + inserted + content[start + removed :]
    return content


def problems_of(path):
    try:
        inspect_file(path, Choice(), csv=False)
    except InputError as error:
        return error.problems
    return ()


@pytest.mark.parametrize("sample", range(8))
@settings(max_examples=250)
@given(edits=EDITS)
@pytest.mark.long
def test_a_damaged_text_file_never_gives_a_traceback(folder, sample, edits):
    path = folder / "damaged.txt"
    path.write_bytes(damaged(samples(folder)[sample], edits))
    for problem in problems_of(path):
        assert re.match(rf"{re.escape(path.as_posix())}(, line \d+: | is not a text file)", problem)


@pytest.mark.parametrize("suffix", writers.WORKBOOKS)
@given(edits=EDITS)
def test_a_damaged_workbook_never_gives_a_traceback(folder, suffix, edits):
    path = writers.write(folder / f"damaged.{suffix}", [["year", 1, 2], [1990, 3, 4]])
    path.write_bytes(damaged(path.read_bytes(), edits))
    assert all(problem.startswith(path.as_posix()) for problem in problems_of(path))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ssb.txt", b"Eggs\n1 3 2\n'YEAR' 'VPA' 'INDEX1'\n2016 1 7.1\n2017 1 -1\n2018 1 4.9\n"),
        ("surveytime.csv", b"ibts1,ibts3\n0,0.5\n0.25,0.75\n"),
    ],
)
@settings(max_examples=150)
@given(edits=EDITS)
def test_damaged_ica_indices_or_survey_times_never_give_a_traceback(folder, name, content, edits):
    path = folder / name
    path.write_bytes(damaged(content, edits))
    for problem in problems_of(path):
        assert re.match(rf"{re.escape(path.as_posix())}(, line \d+: | is not a text file)", problem)
