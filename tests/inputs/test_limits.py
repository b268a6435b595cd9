"""Files past the limits are refused before they are expanded. tests/benchmarks measures how quickly."""

import pytest
import writers
from oversized import PAST_LIMITS, TABLE

from yearclass.errors import InputError
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice


@pytest.mark.parametrize("name", PAST_LIMITS)
def test_past_a_limit(tmp_path, name):
    write, message = PAST_LIMITS[name]
    write(tmp_path / name)
    with pytest.raises(InputError, match=message):
        Source.open(tmp_path / name, Choice()).matrix(Notes())


def test_too_many_fleets(tmp_path):
    (tmp_path / "t.txt").write_text("T\n666\n" + "A\n1990 1990\n1 1 0 1\n1 1\n1 1\n" * 150)
    with pytest.raises(InputError, match="limit is 99 fleets"):
        Source.open(tmp_path / "t.txt", Choice()).fleets(Notes())


@pytest.mark.parametrize(
    ("cell", "message"), [("=1+1", "a formula with no saved value"), ("#DIV/0!", "#DIV/0!"), (True, "True")]
)
def test_a_cell_that_is_no_number_is_neither_evaluated_nor_taken_as_missing(tmp_path, cell, message):
    writers.write_xlsx(tmp_path / "t.xlsx", {"a": [*TABLE, [1991, 5, cell]]})
    with pytest.raises(InputError, match=f"sheet a, line 3: `{message}` is not a number"):
        Source.open(tmp_path / "t.xlsx", Choice()).matrix(Notes())


def test_a_sheet_of_notes_needs_no_choice(tmp_path):
    writers.write_xlsx(tmp_path / "t.xlsx", {"Read me": [["Sent in 2020"]], "a": TABLE})
    assert Source.open(tmp_path / "t.xlsx", Choice()).sheet.name == "a"
