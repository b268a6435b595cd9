"""Past advice, TACs and official catches."""

import pytest
from support import EXAMPLE, all_notes, example_project, run_steps

from yearclass.errors import InputError
from yearclass.inputs.load import read_stock_files
from yearclass.inputs.supplements.history import read_history
from yearclass.notes import Notes
from yearclass.settings.advice import PastYear
from yearclass.settings.schema import StockSettings

HISTORY = {2025: {"advice": 21_000, "tac": 25_000, "catch": 39_000}, 2026: {"advice": 20_000, "tac": 30_000}}


def settings_with(history):
    return StockSettings.model_validate({"data": {"path": str(EXAMPLE)}, "advice": {"history": history}})


@pytest.fixture(scope="module")
def stock():
    return read_stock_files(settings_with(None), Notes()).stock


def read(stock, history):
    notes = Notes()
    return read_history(stock, settings_with(history), notes), "\n".join(note.text for note in notes)


def read_file(stock, folder, text):
    (folder / "history.csv").write_text(text)
    return read(stock, str(folder / "history.csv"))


def test_a_history_from_a_file(tmp_path):
    typed = run_steps(example_project(tmp_path / "typed", advice={"history": HISTORY}))
    folder = example_project(tmp_path / "filed", advice={"history": "history.csv"})
    (folder / "history.csv").write_text(
        "Year;Basis;Advice (t);Agreed TAC;Catch\n2025;MSY;21 000;25 000;39 000\n2026;MSY;20 000;30 000;\n"
    )
    filed = run_steps(folder)
    assert (filed.folder / "advice/history.csv").read_bytes() == (typed.folder / "advice/history.csv").read_bytes()


def test_a_history_that_was_not_brought_up_to_date(tmp_path):
    results = run_steps(example_project(tmp_path, advice={"history": {2025: HISTORY[2025]}}))
    assert results.advice.headline.tac_change is None
    assert "no TAC or advice for 2026" in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("history", "note"),
    [
        ({2026: {"advice": 20_000}}, "has no TAC for 2026"),
        ({2026: {"tac": 20_000}}, "has no advice for 2026"),
        (HISTORY | {2027: {"tac": 20_000}}, "figures for 2027 are not used"),
        (HISTORY | {2026: {"advice": 20_000, "tac": 30}}, "Check that they are in tonnes"),
    ],
)
def test_a_doubtful_history_is_noted(stock, history, note):
    assert note in read(stock, history)[1]


@pytest.mark.parametrize("history", [None, HISTORY, {2026: {"advice": 0, "tac": 0}}])
def test_a_sound_history_is_not(stock, history):
    assert read(stock, history)[1] == ""


def test_negative_figures_and_other_columns_are_not_read(stock, tmp_path):
    history, notes = read_file(stock, tmp_path, "year,tac,advice,ssb,f\n2025,-1,-1,9,1\n2026,30000,-1,9,1\n")
    assert history.years == {2026: PastYear(tac=30_000)}
    assert "and not ssb or f." in notes
    assert "history.csv, line 2: a negative tac is read as not known." in notes
    assert "history.csv, lines 2-3: a negative advice is read as not known." in notes


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("year,tac,agreed tac\n2026,1,2\n", "one each of"),
        ("year,tac (kt)\n2026,30\n", "does not seem to be in tonnes"),
        ("year,tac\n2026,1e999\n", "line 2"),
    ],
)
def test_a_file_that_is_refused(stock, tmp_path, text, problem):
    with pytest.raises(InputError, match=problem):
        read_file(stock, tmp_path, text)
