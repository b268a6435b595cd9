"""Any declared result comes back from its files as it went in."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from yearclass.analysis.document import Document, Worded
from yearclass.analysis.result import (
    OptionalFiles,
    Result,
    by_year_and_age,
    document,
    group,
    integer,
    matrix,
    message,
    number,
    table,
    text,
)
from yearclass.errors import YearclassError
from yearclass.messages import Language, named_ages
from yearclass.notes import Notes
from yearclass.results.folder import Results, messages_of
from yearclass.results.records import Record, RecordedNote, all_as_stored, write_record


class Facts(Document):
    words: Worded
    largest: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Extras(OptionalFiles):
    weights: pd.DataFrame = table("weights.csv", "", number("weight", ""))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Trial(Result):
    folder = "trial"

    facts: Facts = document("facts.json", "", Facts)
    numbers: pd.DataFrame = matrix("numbers.csv", "")
    rows: pd.DataFrame = table(
        "rows.csv",
        "",
        text("gear", ""),
        integer("age", "", gaps=True),
        number("catch", ""),
        message("basis", ""),
        number("by_catch", "", optional=True),
    )
    extras: Extras | None = group(Extras)


def trial(rows):
    notes = Notes()
    notes.warn(named_ages([9]), "data.plus_group", severity="high")
    numbers = by_year_and_age(np.array([2020, 2021]), np.array([0, 1, 2]), np.arange(6).reshape(2, 3) / 7)
    return Trial(facts=Facts(words=named_ages([1, 2])), numbers=numbers, rows=pd.DataFrame(rows), notes=notes)


def save(root, result, unlisted=()):
    outputs = {file.as_posix(): "" for file in Results("fish", root).save(result) if file.name not in unlisted}
    unused = {"step": "trial", "fingerprint": "", "code": "", "seed": None, "defaults": [], "checks": []}
    empty = {name: {} for name in ("versions", "settings", "inputs")} | {"outputs": outputs}
    notes, messages = [RecordedNote.of(note) for note in result.notes], all_as_stored(messages_of(result))
    write_record(root / "fish/trial/step.json", Record(**unused, **empty, notes=notes, messages=messages))
    return root / "fish/trial"


def load(root):
    return Results("fish", root).load(Trial)


NAMES = st.sampled_from(["NA", "nan", "None", "007", "1e5", " a ", "a,b", '"q"', "#x", "two\nlines", "", "pêche"])
ROWS = st.fixed_dictionaries({"gear": NAMES, "age": st.none() | st.integers(0, 99), "catch": st.floats()})


@given(rows=st.lists(ROWS, max_size=6))
def test_every_digit_name_and_gap_is_kept(tmp_path_factory, rows):
    root, made = tmp_path_factory.mktemp("results"), trial(rows)
    save(root, made)
    loaded = load(root)
    pd.testing.assert_frame_equal(loaded.rows, made.rows, check_exact=True)
    pd.testing.assert_frame_equal(loaded.numbers, made.numbers, check_exact=True)
    assert loaded.rows["gear"].tolist() == [row["gear"] for row in rows]
    assert (loaded.facts, loaded.notes) == (made.facts, made.notes)


def test_the_files_are_tidy_and_in_english_but_can_still_be_translated(tmp_path):
    folder = save(tmp_path, trial([{"catch": 1, "gear": "Trawl", "basis": named_ages([3])}, {"age": 4}]))
    assert (folder / "rows.csv").read_text() == "gear,age,catch,basis\nTrawl,,1.0,age 3\n,4,,\n"
    assert (folder / "numbers.csv").read_text().startswith("year,age,value\n2020,0,0.0\n2020,1,0.14285714285714285\n")
    assert (folder / "facts.json").read_text() == '{\n  "format_version": 1,\n  "words": "ages 1-2"\n}\n'
    loaded, french = load(tmp_path), Language("fr")
    for worded in (loaded.rows["basis"][0], loaded.facts.words, loaded.notes[0].message):
        assert "âge" in french(worded)


def test_a_table_that_an_earlier_release_did_not_write_is_empty(tmp_path):
    later = ("rows.csv", "numbers.csv")
    folder = save(tmp_path, trial([{"catch": 1.0}]), unlisted=later)
    for name in later:
        (folder / name).unlink()
    loaded = load(tmp_path)
    assert loaded.numbers.empty
    assert loaded.rows.empty
    assert list(loaded.rows) == ["gear", "age", "catch", "basis"]


def test_optional_files_are_needed_if_they_were_written_and_go_with_the_result_that_had_them(tmp_path):
    with_extras = replace(trial([]), extras=Extras(weights=pd.DataFrame({"weight": [2.5]})))
    file = save(tmp_path, with_extras) / "weights.csv"
    assert load(tmp_path).extras.weights["weight"].tolist() == [2.5]
    file.unlink()
    with pytest.raises(YearclassError, match=r"weights\.csv is missing"):
        load(tmp_path)

    save(tmp_path, with_extras)
    save(tmp_path, trial([]))
    assert not file.exists()
    assert load(tmp_path).extras is None


def test_a_misspelt_column_is_refused_where_it_is_made():
    with pytest.raises(TypeError, match=r"rows\.csv declares no column cacth"):
        trial([{"cacth": 1.0}])


def test_a_job_cannot_read_a_step_that_it_does_not_wait_for(tmp_path):
    save(tmp_path, trial([]))
    assert Results("fish", tmp_path, steps=["trial"]).load(Trial).rows.empty
    with pytest.raises(LookupError, match="does not wait for it"):
        Results("fish", tmp_path, steps=["data"]).load(Trial)


def test_another_releases_columns_are_no_obstacle(tmp_path):
    (save(tmp_path, trial([])) / "rows.csv").write_text("gear,later,catch\nTrawl,x,2.5\n")
    rows = load(tmp_path).rows
    assert list(rows) == ["gear", "age", "catch", "basis"]
    assert (rows["catch"][0], rows["age"].isna()[0]) == (2.5, True)


@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        ("rows.csv", "gear,catch\nTrawl,much\n", "is damaged"),
        ("rows.csv", "", "is damaged"),
        ("rows.csv", None, "is missing"),
        ("numbers.csv", "year,age,value\n2020,0,1\n2021,1,1\n", "is damaged"),
        ("facts.json", '{"format_version": 1}', "is damaged"),
        ("facts.json", '{"format_version": 2}', "is from a newer yearclass"),
        ("step.json", "{", "is damaged"),
    ],
)
def test_a_file_that_cannot_be_loaded_is_named(tmp_path, name, content, fault):
    file = save(tmp_path, trial([])) / name
    file.unlink() if content is None else file.write_text(content)
    with pytest.raises(YearclassError, match=f"trial/{name} {fault}"):
        load(tmp_path)
