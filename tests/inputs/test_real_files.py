"""Real files with their oddities, against the readings in ../shared/inputs/expected.json."""

import json

import numpy as np
import pytest
from support import SHARED, shared

from yearclass.errors import InputError
from yearclass.files import read_text
from yearclass.inputs.discovery import find_member, find_sources
from yearclass.inputs.lowestoft import read_fleets, read_heading, read_index, read_matrix
from yearclass.notes import Notes
from yearclass.settings.schema import Data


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
    names = [line.text for line in read_index(read_text(path))]
    if entry["expect"] == "error":
        with pytest.raises(InputError) as error:
            find_sources(Data(path=str(path)), Notes())
        assert len(error.value.problems) == len(names)
        assert all(name in str(error.value) for name in names)
    else:
        found = [(name, find_member(path.parent, name).name) for name in names]
        assert found == [(member["listed"], member["file"]) for member in entry["reading"]["members"]]
