"""The notes on input files, in French as in English."""

import subprocess
import sys

import pytest
import writers
from support import edit_line, edit_matrix

from yearclass.errors import at
from yearclass.inputs.load import load_stock
from yearclass.inputs.places import on_line, on_lines, quoted_problem
from yearclass.inputs.source import Source
from yearclass.messages import Language
from yearclass.notes import Notes
from yearclass.settings.data import Choice, Data


def french(message):
    language = Language("fr")
    worded = language(message)
    assert not language.missed
    return worded.replace("\N{NO-BREAK SPACE}", " ").replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")


def notes_of(**settings):
    notes = Notes()
    load_stock(Data(path="data", **settings), "auto", notes)
    return notes


def note_with(words, **settings):
    (note,) = (note for note in notes_of(**settings) if words in note.text)
    return note


@pytest.mark.parametrize("line", [None, 0, 12])
def test_a_place_reads_as_in_an_error(line):
    assert on_line("data/cn.dat", line) == at("data/cn.dat", line)


def test_several_lines():
    assert on_lines("a.csv", [3, 3]) == "a.csv, line 3"
    assert french(on_lines("a.csv", [9, 3, 4])) == "a.csv, lignes 3-4 et 9"


def test_a_place_is_translated_but_not_the_names_in_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = writers.write(tmp_path / "sheet.xlsx", [["year", "line"], [1990, 1]]).relative_to(tmp_path)
    place = on_line(Source.open(path, Choice(column="line", where={"season": "1"})).place, 2)
    assert place == "sheet.xlsx, sheet data, column line, season 1, line 2"
    assert french(place) == "sheet.xlsx, feuille data, colonne line, season 1, ligne 2"


def test_a_setting_is_a_place_too(data):
    note = note_with("maturity falls", overrides={"maturity": [0, 0.9, 0.2, 1, 1, 1, 1, 1, 1, 1]})
    assert french(note.message).startswith("Le paramètre data.overrides.maturity")


def test_decimal_commas_are_not_listed_with_commas(data):
    note = note_with("The settings give", overrides={"maturity": [0, 0.25, 0.5, 1]}, plus_group=4)
    assert french(note.message) == "La configuration fixe la maturité pour toutes les années : 0 ; 0,25 ; 0,5 ; 1."


def test_headings_are_quoted_in_french(tmp_path):
    (tmp_path / "t.csv").write_text("year,1,2,depth\n1990,1,2,30\n1991,1,2,30")
    notes = Notes()
    Source.open(tmp_path / "t.csv", Choice()).matrix(notes)
    assert notes[0].text.endswith("not read as data: the column depth.")
    assert french(notes[0].message).endswith("la colonne « depth » n'a pas été lue comme données.")


def test_a_note_quotes_undatable_rows_in_french(data):
    (data / "index.txt").unlink()
    (data / "fo.txt").write_text("T\n1 9\n1991 2025\n1 10\n5\n0.5\n0.6")
    assert french(note_with("Until then").message).startswith(
        "data/fo.txt, ligne 7 : 2 lignes, alors que l'en-tête annonce 35 années (1991-2025) ; les lignes"
    )


def test_an_error_without_a_translation_is_known_to_be_left_in_english():
    problem, language = "a.csv, line 2: `{x}` is not a year.", Language("fr")
    assert language(quoted_problem(problem)) == problem
    assert language.missed == [problem]


def test_a_slip_ranks_below_a_change_of_unit(data):
    def spoil(numbers):
        numbers[10, 4] *= 30
        numbers[20] *= 1000

    edit_matrix(data / "lanum.txt", spoil)
    edit_line(data / "index.txt", 3, "*")  # the totals, which would disagree
    assert note_with("for age 5 in 2001").severity == "low"
    assert note_with("Check their unit").severity == "high"


def test_finding_a_stocks_files_loads_no_heavy_package():
    script = "import sys, yearclass.inputs.finding.folders; print(*{'pandas', 'scipy', 'babel'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
