"""Stocks as groups keep them. Each layout must give the same stock as the plain files do."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import writers
import yaml
from support import EXAMPLE, PELAGIC, edit_line, shared

import yearclass as yc
from yearclass.cli.main import main
from yearclass.errors import InputError
from yearclass.inputs.finding.folders import reachable_files
from yearclass.inputs.finding.titles import name_in_titles
from yearclass.inputs.load import load_stock
from yearclass.notes import Notes
from yearclass.settings.data import Data

SAMS_FILES = sorted(file.name for file in PELAGIC.glob("*.dat"))
YEARS, AGES = range(2001, 2013), [1, 2, 3, 4]
CATCH = np.outer(np.linspace(1, 2, 12), [900, 700, 400, 200]).round()
TABLES = {"caa": CATCH, "waa": [[0.1, 0.2, 0.3, 0.4]] * 12, "maa": [[0, 0.5, 1, 1]] * 12, "M": [[0.3] * 4] * 12}


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(path="group", fbar_ages="auto", **settings):
    notes = Notes()
    stock = load_stock(Data(path=str(path), **settings), fbar_ages, notes).stock
    return stock, "\n".join(map(str, notes.of("warning")))


def assert_same(stock, expected):
    assert np.array_equal(stock.catch_numbers, expected.catch_numbers, equal_nan=True)
    for name, values in vars(expected.biology).items():
        assert np.array_equal(getattr(stock.biology, name), values, equal_nan=True), name
    assert [fleet.name for fleet in stock.fleets] == [fleet.name for fleet in expected.fleets]


def put(origin, name):
    target = Path("group", name)
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(origin, target)
    return target


def suite():
    for file in EXAMPLE.glob("*.txt"):
        put(file, file.name)
    return Path("group/index.txt")


def tables(pattern, scale=1):
    Path("group").mkdir(exist_ok=True)
    for name, values in TABLES.items():
        rows = writers.years_as_rows(YEARS, AGES, np.array(values) * (scale if name == "caa" else 1))
        writers.write_csv(Path("group", pattern.format(name)), rows)


def init(capsys, source="group", *flags, status=0):
    assert main(["init", "project", "--from", str(source), "--stock", "fish", *flags]) == status
    return capsys.readouterr().out


def settings():
    return yaml.safe_load(Path("project/config/stocks/fish.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["FO.DAT", "control.txt"])
def test_an_absent_member_that_nothing_needs_is_only_named(name):
    index = suite()
    index.write_text(f"{index.read_text().rstrip()}\n{name}\n")
    stock, warnings = read()
    assert_same(stock, read(EXAMPLE)[0])
    assert f"{name} is not beside or below the index file, so the stock is read without it" in warnings


@pytest.mark.parametrize("name", ["west.txt", "fprop.txt", "disnum.txt", "fleet.txt"])
def test_an_absent_member_that_would_change_the_result_is_refused(name):
    suite()
    Path("group", name).unlink()
    with pytest.raises(InputError, match=f"{name} is not beside"):
        read()


def test_the_plain_index_file_is_chosen_openly_and_the_other_can_be_named():
    edit_line(put(suite(), "index_raw.txt"), 6, "*")
    assert "group/index.txt is used, and not group/index_raw.txt. (Setting: data.path.)" in read()[1]
    assert "No file gives stock weights" in read("group/index_raw.txt")[1]


@pytest.mark.parametrize("pattern", ["SOLE_{}.dat", "sol27.4-{}.txt", "{}_2024.dat", "SOLE{}.DAT", "{}.txt"])
def test_sams_names_count_with_a_shared_prefix_or_suffix(pattern):
    for name in SAMS_FILES:
        file = put(PELAGIC / name, pattern.format(name.removesuffix(".dat")))
        if name != "survey.dat":
            edit_line(file, 2, "1 3")
    assert_same(read(for_sam=True)[0], read(PELAGIC, for_sam=True)[0])


@pytest.mark.parametrize("pattern", ["{}.csv", "ex1_{}.csv", "{}_pma.csv", "sole {} 2024.csv"])
def test_frasyrs_names(pattern):
    tables(pattern)
    stock = read()[0]
    assert stock.catch_numbers == pytest.approx(CATCH)
    for name, table in {"catch_weights": "waa", "stock_weights": "waa", "maturity": "maa"}.items():
        assert getattr(stock.biology, name) == pytest.approx(np.array(TABLES[table]))
    assert stock.biology.natural_mortality == pytest.approx(0.3)


def test_frasyrs_names_yield_to_clearer_ones():
    tables("{}.csv")
    Path("group/maturity.csv").write_text("age,value\n1,0\n2,0\n3,1\n4,1\n")
    Path("group/waa.catch.csv").write_text("age,value\n1,1\n2,2\n3,3\n4,4\n")
    biology = read()[0].biology
    assert (biology.maturity[0, 1], biology.catch_weights[0, 1], biology.stock_weights[0, 1]) == (0, 2, 0.2)


def test_one_of_two_stocks_in_a_folder_is_chosen_by_its_catches(capsys):
    tables("north_{}.csv")
    tables("south_{}.csv", scale=2)
    with pytest.raises(InputError, match=r"north_caa\.csv and south_caa\.csv\. Name one"):
        read()
    assert "Not used: of another stock" in init(capsys, "group/south_caa.csv")
    assert read(Path("project", settings()["data"]["path"]))[0].catch_numbers == pytest.approx(2 * CATCH)


def test_landed_numbers_in_place_of_the_share_and_a_raw_ogive():
    for name in SAMS_FILES:
        put(PELAGIC / name, name.replace("mo.", "mo_raw."))
    put(PELAGIC / "cn.dat", "lf.dat")
    stock, warnings = read(for_sam=True)
    assert_same(stock, read(PELAGIC, for_sam=True)[0])
    assert "lf.dat holds numbers of fish" in warnings
    assert "mo_raw.dat is read as maturity" in warnings


@pytest.mark.parametrize(
    ("stock_folder", "survey_folder"),
    [
        ("boot/data/sam/final", "boot/data/sam/indices"),
        ("bootstrap/initial/data/vpa_files", "bootstrap/initial/data/surveys/q1"),
        ("boot/stock", "boot/surveys"),
        ("cod_assessment/boot/data", "cod_assessment/boot/data/ibts"),
        ("Lowestoft files", "Surveys"),
    ],
)
def test_sub_folders_with_the_surveys_apart(stock_folder, survey_folder, capsys, monkeypatch):
    for name in SAMS_FILES:
        put(PELAGIC / name, f"{survey_folder if name == 'survey.dat' else stock_folder}/{name}")
    put(PELAGIC / "model.cfg", f"{stock_folder}/conf/model.cfg")
    Path("group", survey_folder, "survey_hauls.csv").write_text("ship,haul\nTridens,a\n")
    expected = read(PELAGIC, for_sam=True)[0]
    stock, warnings = read(for_sam=True)
    assert_same(stock, expected)
    assert "from another folder than the catches" in warnings
    assert Path("group", survey_folder, "survey.dat") in reachable_files(Data(path="group"))

    assert "survey_hauls.csv" in init(capsys)
    written = settings()
    assert (written["tuning"]["method"], written["fbar_ages"]) == ("sam", [3, 6])
    shutil.rmtree("group")
    monkeypatch.chdir("project")
    assert_same(read(for_sam=True, **written["data"])[0], expected)


def test_a_file_for_each_survey_is_no_rivalry():
    tables("{}.csv")
    for name in ("Trawl", "Acoustic"):
        rows = "".join(f"1 {year - 1990} {len(name)}\n" for year in YEARS)
        Path(f"group/{name}.dat").write_text(f"Survey\n101\n{name}\n2001 2012\n1 1 0.5 0.6\n1 2\n{rows}")
    stock, warnings = read()
    assert [fleet.name for fleet in stock.fleets] == ["Acoustic", "Trawl"]
    assert "The tuning fleets are taken from" in warnings


def test_a_configuration_that_is_not_in_use_still_speaks_for_the_ages_of_mean_f():
    suite()
    Path("group/conf").mkdir()
    Path("group/conf/modelConf.cfg").write_text("#\n$fbarRange\n1 4\n")
    assert "group/conf/modelConf.cfg, line 2 takes mean F over ages 1-4" in read()[1]
    assert "but the settings win" in read(fbar_ages=(3, 5))[1]
    assert "modelConf" not in read(fbar_ages=(1, 4))[1]


@pytest.mark.parametrize(
    ("index", "files", "name"),
    [
        ("Herring VIa (23/Mar/2020 15:37)", ["Catch in Numbers (thousands)"], "Herring VIa"),
        ("Simulated stock 1991-2025", [], "Simulated stock"),
        ("BW", ["Catch at age (thousands); Blue whiting combined stock"], "Blue whiting combined stock"),
        ("", ["Celtic Sea Herring Catch in Numbers (thousands)"], "Celtic Sea Herring"),
        ("", ["North Sea Herring stock weight-at-age - stock.wt (units : kg )"], "North Sea Herring"),
        ("", ["Plaice in IV+IIIa: Mean weight of discards (kg) 2022-01-17 09:39:27"], "Plaice in IV+IIIa"),
        ("", ["Orange roughy, catch numbers", "Orange roughy, maturity ogive", "M"], "Orange roughy"),
        ("", ["Catch in numbers (thousands)", "Mean weight in catch (kg)", "Natural mortality"], ""),
        ("", ["data/cn.dat auto written", "data/cw.dat auto written"], ""),
        ("", ["catch.no in ICES format", "stock.mean.weight in ICES format"], ""),
    ],
)
def test_the_name_in_the_titles(index, files, name):
    assert name_in_titles(index, files) == name


def test_init_ends_with_every_file_and_the_guesses(capsys):
    suite()
    for name in ("data.R", "notes.pdf", "scrap.dat", "plots/ssb.csv", *(f"runs/{n}/out/f.csv" for n in range(200))):
        put(EXAMPLE / "README.md", name)
    table, _, guesses = init(capsys).partition("Files in group:")[2].partition("Confirm these guesses")
    rows = {" ".join(row.split()) for row in table.strip().split("\n")}
    assert {
        "index.txt Read as the index file",
        "west.txt Read as stock weights",
        "scrap.dat Not used: the index file does not list it",
        "plots/ssb.csv Not used: in another folder than the catches",
        "runs/: 200 files Not used: in another folder than the catches",
        "1 script and 1 document Not data. No script is run.",
    } <= rows
    assert len(rows) == len(list(Path("group").glob("*.txt"))) + 4
    for key in ("fbar_ages", "data.plus_group", "data.units", "tuning.method"):
        assert f"(Setting: {key}.)" in guesses
    assert settings()["name"] == yc.read_stock("group").name != ""


def test_init_lists_the_files_when_it_stops(capsys):
    suite()
    edit_line(Path("group/west.txt"), 7, "1 2 3")
    assert "Read as stock weights, with a problem" in init(capsys, status=2)


@pytest.mark.shared
@pytest.mark.parametrize("case", ["index-lists-absent-files", "sam-prefix", "short-name-with-prefix", "frasyr"])
def test_the_reported_cases_give_the_clean_stock(case):
    stock, base = (read(shared("cases", "reports", name))[0] for name in (case, "base"))
    assert stock.catch_numbers == pytest.approx(base.catch_numbers)
    for name in ("catch_weights", "maturity", "natural_mortality"):
        assert getattr(stock.biology, name) == pytest.approx(getattr(base.biology, name))
