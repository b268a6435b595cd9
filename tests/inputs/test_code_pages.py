"""Text that is not Unicode."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SHARED

import yearclass as yc
from yearclass.cli.main import main
from yearclass.errors import InputError
from yearclass.files import as_text
from yearclass.inputs.formats.code_pages import doubt_of_encoding
from yearclass.inputs.sheets import open_sheets
from yearclass.inputs.supplements.history import read_history
from yearclass.notes import Notes
from yearclass.settings.project import validate_stock_settings

FOREIGN = [
    ("cp932", "調査船"),
    ("cp932", "まき網"),
    ("euc_jp", "調査船"),
    ("cp1251", "Траловая съёмка"),
    ("cp866", "Траловая съёмка"),
    ("cp1253", "Τράτα βυθού"),
    ("cp1254", "Gırgır balıkçılığı"),  # noqa: RUF001
    ("cp1250", "Połowy włokiem"),
    ("gbk", "拖网调查"),
    ("cp950", "拖網調查"),
    ("cp949", "저인망"),
    ("mac_roman", "Campagne côtière d'été"),
    ("mac_roman", "Campaña"),
    ("cp850", "Campagne côtière d'été"),
    ("cp850", "Campaña"),
]
WESTERN = [
    "Campagne côtière d’été à Sète, n°2 (« ÉVHOÉ ») – 12 °C",  # noqa: RUF001
    "Campaña de otoño, ¿años? Nº 3, Cádiz, km²",
    "Prospecção São João",
    "Größe Süd",
    "Rødspætte på Læsø",
    "Stofnmæling þorsks á Íslandi",
    "créée œufs 1\xa0200 µm © €",
]


def doubts(content, encoding=None):
    return [str(note) for note in doubt_of_encoding(content, Path("a.csv"), encoding)]


@pytest.mark.parametrize(("encoding", "name"), FOREIGN)
def test_a_doubt_names_the_setting_and_a_code_page_that_mends_it(encoding, name):
    text = f"fleet,year,1\r\n{name},2018,1\r\n"
    (doubt,) = doubts(text.encode(encoding))
    assert all(part in doubt for part in ("a.csv, line 2", "data.encoding", f"{encoding} (“"))
    assert name in as_text(text.encode(encoding), Path("a.csv"), encoding)
    assert not doubts(text.encode(encoding), encoding)


@pytest.mark.parametrize("text", WESTERN)
def test_western_text_keeps_its_reading(text):
    assert as_text(text.encode("cp1252"), Path("a.csv")) == text
    assert not doubts(text.encode("cp1252"))


@pytest.mark.parametrize("written", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_is_read_whatever_the_setting(written):
    assert as_text("調査船,1".encode(written), Path("a.csv"), "cp1251") == "調査船,1"


def test_a_setting_that_does_not_suit_is_doubted():
    (doubt,) = doubts("Été,1\nmarché,2".encode("cp1252"), "cp949")
    assert "may not be in cp949" in doubt


@pytest.mark.parametrize("name", ["klingon", "hex", "unicode_escape", "utf-16", "idna", "", "a\0"])
def test_only_a_code_page_is_taken(name):
    with pytest.raises(InputError, match=r"data\.encoding"):
        validate_stock_settings({"data": {"path": "x", "encoding": name}})


@given(st.binary(max_size=60), st.sampled_from([None, "cp932", "gbk", "cp1253"]))
def test_any_bytes_give_at_most_one_doubt(content, encoding):
    assert len(doubts(content, encoding)) <= 1


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "dab"
    folder.mkdir()
    values = {"catage": "900,500,200", "wcatch": "0.2,0.5,0.9", "natmort": "0.2,0.2,0.2", "maturity": "0,0.5,1"}
    for name, row in values.items():
        (folder / f"{name}.csv").write_text("year,1,2,3\n" + "".join(f"{year},{row}\n" for year in range(2011, 2019)))
    rows = "".join(f"調査船,{year},{year - 2000},9\n" for year in range(2011, 2019))
    (folder / "survey.csv").write_text("fleet,year,1,2\n" + rows, encoding="cp932")
    return folder


def test_the_library_and_the_commands_take_the_encoding(folder, tmp_path, capsys):
    assert any(note.setting == "data.encoding" for note in yc.read_stock(folder).notes.of("warning"))
    for files in ({}, {"tuning": str(folder / "survey.csv")}):
        stock = yc.read_stock(folder, encoding="shift_jis", files=files)
        assert set(stock.indices["fleet"]) == {"調査船"}
        assert not any(note.setting == "data.encoding" for note in stock.notes.of("warning"))

    assert main(["inspect", str(folder / "survey.csv"), "--encoding", "cp932"]) == 0
    assert "調査船" in capsys.readouterr().out
    assert main(["inspect", str(folder / "survey.csv"), "--encoding", "klingon"]) == 2
    assert main(["init", str(tmp_path / "project"), "--from", str(folder), "--encoding", "cp932"]) == 0
    capsys.readouterr()
    assert main(["check", str(tmp_path / "project")]) == 0
    assert "調査船" in capsys.readouterr().out


def test_the_encoding_reaches_the_files_of_later_steps(folder, tmp_path):
    history = tmp_path / "history.csv"
    history.write_text("year,advice,tac,備考\n2019,600,610,1\n", encoding="cp932")
    settings = validate_stock_settings({"data": {"path": str(folder)}, "advice": {"history": str(history)}})
    notes = Notes()
    read = read_history(yc.read_stock(folder, encoding="cp932")._work.results.stock, settings, notes)
    assert read.of(2019).tac == 610
    assert any("備考" in note.text for note in notes)


@pytest.mark.shared
def test_the_reported_survey():
    path = SHARED / "cases/reports/tables/survey-shift-jis.csv"
    assert "cp932 (“調査船”)" in open_sheets(path)[0].doubts[0].text
    assert open_sheets(path, "cp932")[0].text.count("調査船") == 2
