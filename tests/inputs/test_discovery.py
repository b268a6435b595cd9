"""What a folder's files are taken to be. No file is passed over, or used, without a word."""

import numpy as np
import pytest
import writers
from support import edit_line

from yearclass.errors import Problems
from yearclass.inputs.finding.discovery import find_sources
from yearclass.inputs.load import load_stock
from yearclass.inputs.quantities import quantity_suggested
from yearclass.notes import Notes
from yearclass.settings.data import Data


def found(**settings):
    notes = Notes()
    sources = find_sources(Data(path="data", **settings), notes, Problems())
    return sources.found, "\n".join(note.text for note in notes.of("warning"))


@pytest.mark.parametrize(
    ("name", "quantity"),
    [
        ("sole_catage", "catch_numbers"),
        ("discards_catage", "discards_numbers"),
        ("survey_q1", "tuning"),
        ("survey_cv", None),
        ("survey_weights", None),
        ("effort_fleet", "effort"),
        ("north_west", None),
    ],
)
def test_longer_names(name, quantity):
    assert quantity_suggested(name) == quantity


@pytest.mark.parametrize("name", ["maturity", "sexratio", "ogives"])
def test_males_are_not_natural_mortality(data, name):
    for file in ("index.txt", "natmor.txt"):
        (data / file).unlink()
    (data / f"{name}.csv").write_text("age,F,M\n1,0.25,0.33\n2,1,1")
    assert "natural_mortality" not in found()[0]


def test_data_files_that_the_index_leaves_out_are_named(data):
    edit_line(data / "index.txt", 12, "*")
    (data / "cpue.csv").write_text("year,index\n2020,1\n2021,2")
    warnings = found()[1]
    assert "data/disnum.txt is not read" in warnings
    assert "data/cpue.csv is not read" in warnings
    assert "disnum" not in found(files={"discards_numbers": "data/disnum.txt"})[1]


def test_a_sheet_of_numbers_that_cannot_be_read_is_named(data):
    (data / "index.txt").unlink()
    writers.write_xlsx(data / "more.xlsx", {"Rejets 2008-2020": [["Hiver", 1, 2], ["08/09", 3, 4], ["09/10", 5, 6]]})
    assert "sheet Rejets 2008-2020" in found()[1]


def test_a_copied_survey_is_flagged(data):
    for name in ("survey.csv", "survey - Copie.csv"):
        (data / name).write_text("year,1,2\n2020,1,2\n2021,3,4")
    (data / "index.txt").unlink()
    notes = Notes()
    load_stock(Data(path="data"), "auto", notes)
    assert any("one index counts twice" in note.text for note in notes.of("warning"))


def test_a_catch_without_a_split_is_corrected_to_landings_plus_discards(data):
    numbers, weights = (np.loadtxt(data / name, skiprows=5) for name in ("lanum.txt", "wela.txt"))
    tonnes = (numbers * weights).sum(axis=1, keepdims=True) * [0.7, 0.3]
    for name in ("index.txt", "laton.txt", "diston.txt", "disnum.txt", "wedis.txt"):
        (data / name).unlink()
    edit_line(data / "lanum.txt", 2, "1 25")
    writers.write_csv(data / "catch.csv", writers.years_as_rows(range(1991, 2026), ["Landings", "Discards"], tonnes))
    stock = load_stock(Data(path="data", correct_sum_of_products=True), "auto", Notes()).stock
    assert stock.catch_numbers == pytest.approx(numbers)
