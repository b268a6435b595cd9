"""What lies beside or around a stock's values does not change an old project, and each remedy works."""

from pathlib import Path
from shutil import copytree

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose
from program_files import simulated, two_box, two_box_parameters
from support import PELAGIC

import yearclass as yc
from yearclass.cli.init import init_project
from yearclass.errors import InputError, YearclassError
from yearclass.inputs.load import load_stock
from yearclass.notes import Notes
from yearclass.settings.data import Data

YEARS = range(2001, 2013)
CATCH = [100, 300, 200, 80]
ICA = "Eggs\n1 3 2\n'YEAR' 'VPA' 'INDEX1'\n2010 1 5\n2011 1 4.9\n2012 1 4.2\n"


def table(values, title=""):
    return f"{title}\nyear,1,2,3,4\n".lstrip() + "".join(f"{year},{','.join(map(str, values))}\n" for year in YEARS)


def write(name, text):
    Path("data", name).parent.mkdir(parents=True, exist_ok=True)
    Path("data", name).write_text(text)


def read(**settings):
    notes = Notes()
    stock = load_stock(Data(path="data", **settings), "auto", notes).stock
    return stock, " ".join(map(str, notes.of("warning")))


@pytest.fixture(autouse=True)
def small_stock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("sole_catage.csv", table(CATCH))
    write("wcatch.csv", table([0.1, 0.3, 0.5, 0.7]))
    write("biology.csv", "age,natural_mortality,maturity\n1,0.2,0\n2,0.2,0.5\n3,0.2,1\n4,0.2,1\n")


@pytest.mark.parametrize("name", ["waa.csv", "sole_west.csv", "west_kg.csv"])
def test_further_weights_are_named_until_they_are_asked_for(name):
    write(name, table([0.05, 0.1, 0.2, 0.3]))
    stock, warnings = read()
    assert_allclose(stock.biology.stock_weights[0], [0.1, 0.2, 0.4, 0.6])  # Mesnil's rule, as in release 0.1
    assert f"{name} could give the stock weights" in warnings
    assert_allclose(read(further_files="use")[0].biology.stock_weights[0], [0.05, 0.1, 0.2, 0.3])
    assert "could give" not in read(files={"stock_weights": f"data/{name}"})[1]


@pytest.mark.parametrize(("name", "text"), [("ssb.txt", ICA), ("surveys/bts.csv", table([4, 3, 2, 1]))])
def test_further_indices_are_named_until_they_are_asked_for(name, text):
    write(name, text)
    stock, warnings = read()
    assert not stock.fleets
    assert name in warnings
    assert len(read(further_files="use")[0].fleets) == 1
    assert not yc.read_stock("data").indices.empty


def test_init_asks_for_the_seasons_that_old_settings_leave_alone():
    write("bts.csv", table([4, 3, 2, 1]))
    write("surveytime.csv", "bts\n0.6\n0.7\n")
    stock, warnings = read()
    assert stock.fleets[0].start == 0
    assert "surveytime.csv could give" in warnings
    init_project(Path("project"), Path("data"), "sole")
    written = yaml.safe_load(Path("project/config/stocks/sole.yaml").read_text())["data"]
    assert read(further_files=written["further_files"])[0].fleets[0].start == 0.6


def test_a_stock_that_needs_such_a_file_reads_it_unasked():
    Path("data/wcatch.csv").rename("data/waa.csv")
    assert_allclose(read()[0].biology.catch_weights[0], [0.1, 0.3, 0.5, 0.7])


@pytest.mark.parametrize(
    ("title", "factor"),
    [
        ("# Raised from 500 individuals a year", 1),
        ("Numbers of individuals", 1),
        ("Note: 2 million fish of unknown age were left out", 1),
        ("Plaice 10E6 rectangle", 1),
        ("Catch (individuals)", 1e-3),
        ("Catch in millions of fish", 1e3),
        ("Millions of fish caught", 1e3),
        ("Fangst (mill)", 1e3),
        ("Catch (N x 10-6)", 1e3),
    ],
)
def test_a_remark_gets_a_warning_and_only_a_plain_unit_is_followed(title, factor):
    write("sole_catage.csv", table(CATCH, title))
    stock, warnings = read()
    assert_allclose(stock.catch_numbers[0], np.multiply(CATCH, factor))
    assert ("may mean" if factor == 1 else "says that it is in") in warnings


def test_a_unit_in_a_comment_of_a_lowestoft_header_counts():
    Path("data/sole_catage.csv").unlink()
    write("canum.txt", "Sole\n1 25  # in millions\n2001 2012\n1 4\n2\n1 3 2 0.8\n")
    assert_allclose(read()[0].catch_numbers[0], [1000, 3000, 2000, 800])


def test_the_single_fish_of_two_box_are_no_guess():
    stock = simulated()
    write("tuna/run.d1", two_box(stock))
    write("tuna/run.p1", two_box_parameters(stock))
    notes = yc.read_stock("data/tuna").notes
    assert "data.units" not in [note.setting for note in notes.of("warning")]
    assert any("read in ones" in note.text for note in notes.of("assumption"))


def test_each_remedy_for_missing_young_weights_works():
    weights = table([0.05, 0.1, 0.2, 0.3])
    write("west.csv", weights.replace("2001,0.05", "2001,NA"))
    write("wcatch.csv", table([0.1, 0.3, 0.5, 0.7]).replace("2001,0.1", "2001,NA"))
    write("sole_catage.csv", table(CATCH).replace("2001,100", "2001,0"))
    with pytest.raises(InputError, match=r"first_age to 2 .*years to \[2002, null\].*overrides.stock_weights"):
        read()
    for remedy in ({"first_age": 2}, {"years": (2002, None)}, {"overrides": {"stock_weights": [0.05, 0.1, 0.2, 0.3]}}):
        assert_allclose(read(**remedy)[0].biology.stock_weights[0, -3:], [0.1, 0.2, 0.3])


def test_catches_by_length_are_the_error_only_where_there_are_none_by_age():
    write("catch_at_length.csv", "length,2001,2002\n20,1,2\n21,2,3\n22,3,3\n")
    assert "by length" in read()[1]
    Path("data/sole_catage.csv").unlink()
    with pytest.raises(InputError, match=r"catch_at_length.csv, line 1: `length` marks a table by length") as refusal:
        read()
    assert "no catch numbers" not in str(refusal.value)


def test_read_stock_names_a_file_of_cvs(tmp_path):
    folder = copytree(PELAGIC, tmp_path / "sam")
    (next(folder.rglob("cn.dat")).parent / "trawlCV.dat").write_text("0.1 0.2\n0.2 0.3\n")
    assert any("trawlCV.dat is not read" in note.text for note in yc.read_stock(folder).notes)


def test_adapt_says_when_the_indices_put_no_limit_on_the_stock():
    write("cpue.csv", "year,Longline\n" + "".join(f"{year},{1.5 ** (year - 2001):.2f}\n" for year in YEARS))
    with pytest.raises(YearclassError, match=r"do not tell its size.*tuning.oldest_f"):
        yc.assess(yc.read_stock("data"), method="adapt")
