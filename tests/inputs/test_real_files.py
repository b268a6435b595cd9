"""Real files with their oddities, against the readings in ../shared/inputs/expected.json."""

import csv
import io
import json

import numpy as np
import pytest
from support import SHARED, shared

from yearclass.cli.main import main
from yearclass.errors import InputError, Problems
from yearclass.files import read_text
from yearclass.inputs.finding.discovery import find_sources
from yearclass.inputs.formats.lowestoft.files import read_matrix
from yearclass.inputs.formats.lowestoft.heading import read_heading, read_index
from yearclass.inputs.formats.lowestoft.index import find_member
from yearclass.inputs.formats.lowestoft.tuning import read_fleets
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice, Data

pytestmark = pytest.mark.shared


def entries(kind):
    if not SHARED.is_dir():
        return [pytest.param(None, id="shared")]
    expected = json.loads((SHARED / "inputs/expected.json").read_text(encoding="utf-8"))
    return [
        pytest.param(entry, id=entry["file"])
        for entry in expected["files"] + expected["stock_files"]
        if entry["kind"] == kind
    ]


def read(entry, reader):
    """None if the file is rightly refused."""
    path, notes = shared("inputs") / entry["file"], Notes()
    if entry["expect"] == "error":
        with pytest.raises(InputError, match=f"{path.name}, line {entry.get('error_line', '')}"):
            reader(read_text(path), path.name, notes)
        return None
    result = reader(read_text(path), path.name, notes)
    assert bool(notes) == (entry["expect"] == "warning"), notes
    return result


def assert_cells(values, years, ages, expected, total):
    ends = (None, None) if ages is None else (ages[0], ages[-1])
    assert (years[0], years[-1], *ends) == tuple(
        expected[key] for key in ("first_year", "last_year", "first_age", "last_age")
    )
    assert (values.size, np.isnan(values).sum(), (values == 0).sum()) == tuple(
        expected[key] for key in ("n_cells", "n_missing", "n_zero")
    )
    assert np.nansum(values) == pytest.approx(expected[total], rel=1e-9)
    for spot in expected["spots"]:
        found = values[spot["year"] - years[0], 0 if ages is None else spot["age"] - ages[0]]
        assert found == pytest.approx(np.nan if spot["value"] is None else spot["value"], nan_ok=True)


@pytest.mark.parametrize("entry", entries("lowestoft_matrix"))
def test_data_files(entry):
    if matrix := read(entry, read_matrix):
        assert_cells(matrix.values, matrix.years, matrix.ages, entry["reading"], "sum")
        assert read_heading(read_text(shared("inputs") / entry["file"])).code == entry["reading"]["type_code"]


@pytest.mark.parametrize("entry", entries("lowestoft_tuning"))
def test_tuning_files(entry):
    if fleets := read(entry, read_fleets):
        for fleet, expected in zip(fleets, entry["reading"]["fleets"], strict=True):
            assert [fleet.name, fleet.start, fleet.end] == [expected["name"], *expected["timing"]]
            assert np.nansum(fleet.effort) == pytest.approx(expected["effort_sum"], rel=1e-9)
            assert_cells(fleet.catch, fleet.years, fleet.ages, expected, "catch_sum")
        assert read_heading(read_text(shared("inputs") / entry["file"])).kind == "tuning"


@pytest.mark.parametrize("entry", entries("lowestoft_index"))
def test_index_files(entry):
    path = shared("inputs") / entry["file"]
    names = [line.text for line in read_index(read_text(path), path.name)]
    if entry["expect"] == "error":
        problems = Problems()
        find_sources(Data(path=str(path)), Notes(), problems)
        assert all(name in problem for name, problem in zip(names, problems.found, strict=True))
    else:
        found = [(name, find_member(path.parent, name).name) for name in names]
        assert found == [(member["listed"], member["file"]) for member in entry["reading"]["members"]]


def inspected(entry, capsys):
    """The exit status, the warnings, and each series that `yearclass inspect --csv` prints."""
    options = [word for key, value in entry.get("select", {}).items() for word in (f"--{key.replace('_', '-')}", value)]
    status = main(["inspect", str(shared("inputs") / entry["file"]), "--csv", *options])
    printed = capsys.readouterr()
    series = {}
    for row in csv.DictReader(io.StringIO(printed.out)):
        series.setdefault(row["fleet"], []).append(row)
    return status, printed.err, series


@pytest.mark.parametrize("entry", entries("table") + entries("lowestoft_matrix") + entries("lowestoft_tuning"))
def test_inspect_prints_the_right_reading(entry, capsys):
    status, warnings, series = inspected(entry, capsys)
    if entry["expect"] == "error":
        assert (status, series) == (2, {})
        assert f", line {entry.get('error_line', '')}" in warnings
        return
    assert (status, bool(warnings)) == (0, entry["expect"] == "warning"), warnings
    reading = entry["reading"]
    parts = reading.get("series") or reading.get("fleets") or [reading]
    assert list(series) == [part.get("name", "") for part in parts]
    for rows, expected in zip(series.values(), parts, strict=True):
        years = sorted({int(row["year"]) for row in rows})
        ages = sorted({int(row["age"]) for row in rows}) if rows[0]["age"] else None
        values = np.array([row["value"] or "nan" for row in rows], dtype=float).reshape(len(years), -1)
        assert_cells(values, years, ages, expected, "sum" if "sum" in expected else "catch_sum")


@pytest.mark.parametrize("entry", entries("table"))
def test_tables_need_their_choice_and_show_their_layout(entry):
    path = shared("inputs") / entry["file"]
    if "select" in entry:
        with pytest.raises(InputError, match=next(iter(entry["select"].values()))):
            Source.open(path, Choice()).matrix(Notes())
    reading = entry.get("reading", {})
    if "plus_group_marked" in reading:
        table = Source.open(path, Choice(**entry.get("select", {}))).table(Notes())
        assert (table.layout, table.matrix(Notes()).plus_group) == (reading["layout"], reading["plus_group_marked"])


def test_half_years_are_merged_only_when_asked():
    path = shared("inputs/taf-sandeel/catage.csv")
    with pytest.raises(InputError, match="differ in the column Step"):
        Source.open(path, Choice()).matrix(Notes())
    first, second, both = (
        Source.open(path, Choice(**choice)).matrix(Notes()).values
        for choice in ({"where": {"step": 1}}, {"where": {"Step": 2}}, {"combine": "sum"})
    )
    assert (first[0, 0], second[0, 0]) == (789.8371159, 10222.59315)
    assert np.array_equal(both, first + second, equal_nan=True)
