"""A unit that a file states is followed, unless the values or the settings say otherwise. The stock is simulated."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support import edit_line, edit_matrix

from yearclass.errors import InputError
from yearclass.inputs.load import load_stock
from yearclass.inputs.records import Matrix
from yearclass.inputs.supplements.forecast_files import read_forecast_files
from yearclass.inputs.units.stated import in_unit_like
from yearclass.inputs.units.words import unit_in
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.settings.schema import StockSettings

YEARS = range(2001, 2013)
NUMBERS = np.array([900.0, 2000, 1500, 700]) * np.linspace(1, 1.5, 12)[:, None]
WEIGHTS = np.array([0.5, 1.5, 3, 6]) * np.linspace(1, 1.1, 12)[:, None]
TONNES = (NUMBERS * WEIGHTS).sum(axis=1, keepdims=True)


def write(path, values, title="", corner="year", headings="1,2,3,4"):
    rows = [",".join(map(str, [year, *row])) for year, row in zip(YEARS, values.tolist(), strict=True)]
    path.write_text("\n".join([title, f"{corner},{headings}", *rows]), encoding="utf-8")


def load(folder, **data):
    notes = Notes()
    overrides = {"natural_mortality": 0.2, "maturity": 1}
    stock = load_stock(Data(path=str(folder), overrides=overrides, **data), "auto", notes).stock
    return stock, [note.text for note in notes.of("warning") if "units" in (note.setting or "")]


def assert_true_values(stock):
    assert_allclose(stock.catch_numbers, NUMBERS)
    assert_allclose(stock.biology.catch_weights, WEIGHTS)
    assert_allclose(stock.biology.stock_weights, WEIGHTS)


@pytest.fixture
def folder(tmp_path):
    for name, values in (("canum", NUMBERS), ("weca", WEIGHTS), ("west", WEIGHTS)):
        write(tmp_path / f"{name}.csv", values)
    return tmp_path


SPELLINGS = {
    (
        "numbers",
        "thousands",
    ): "(thousands)|('000)|000s|x1000|(units : 1000 )|10^3|10³|en milliers|(miles)|千尾|NE3|N*10**-3|1e3",
    (
        "numbers",
        "millions",
    ): "IN MILLIONS|1e6|1e+06|10^6|x 10⁶|1 000 000|('000 000)|millones|Mio.|百万尾|canum_millions",
    ("numbers", "ones"): "1|(individuals)|in single fish",
    ("numbers", "hundred_thousands"): "10^5|100 thousands",
    ("numbers", "billions"): "billions|1e9",
    ("numbers", None): "Catch 1957-2000|ages 0 and 1|Mill Bay|thousand tonnes|200 miles|Effort (1000 hours)|GSA 10",
    ("weights", "g"): "g|(g)|[gr]|weca_g|IN GRAMS|en grammes|peso medio (gramos)|Mean weight, g|体重(g)|グラム",
    ("weights", "kg"): "(kg)|(kilograms)|IN KG. WG2007|catch.wt (units : kg )|Numbers (millions) and weights (kg)",
    ("weights", "lb"): "(lbs)",
    (
        "weights",
        None,
    ): "Sole VIIf,g|Cod 7e-g|Divisions 7.f and g|Area 7(g)|Washington|Pound net|Catch (tonnes)|Program 3",
    ("totals", "tonnes"): "t|(t)|IN TONNES. WG2007|toneladas|1000 kg|(mt)",
    ("totals", "thousand_tonnes"): "kt|('000 t)|thousands of tonnes|1000 t|10^3 t|milliers de tonnes|千トン",
    ("totals", "kg"): "(kg)",
    ("totals", None): "(thousands)|Division 4T",
}


@pytest.mark.parametrize(("kind", "unit"), SPELLINGS)
def test_spellings(kind, unit):
    texts = SPELLINGS[kind, unit].split("|")
    assert {text: unit_in(text, kind) for text in texts} == dict.fromkeys(texts, unit)


@pytest.mark.parametrize(
    "place",
    [
        {"title": "Catch at age (millions)"},
        {"title": "# Unit: 10^6"},
        {"corner": "1e6"},
        {"corner": "Year (millions)"},
        {"headings": "1 (millions),2 (millions),3 (millions),4 (millions)"},
        {"headings": "1,2,3,4\n,millions,millions,millions,millions"},
    ],
)
def test_places_in_a_table(folder, place):
    write(folder / "canum.csv", NUMBERS / 1000, **place)
    stock, (warning,) = load(folder)
    assert_true_values(stock)
    assert "canum.csv says that it is in millions, and is read so" in warning


def test_each_file_has_its_own_unit(folder):
    (folder / "weca.csv").rename(folder / "weca (g).csv")
    write(folder / "weca (g).csv", WEIGHTS * 1000)
    assert_true_values(load(folder)[0])


def test_a_silent_file_follows_the_others_if_its_values_do(folder):
    write(folder / "weca.csv", WEIGHTS * 1000, "Grams")
    write(folder / "west.csv", WEIGHTS * 1000)
    stock, warnings = load(folder)
    assert_true_values(stock)
    assert "west.csv states no unit, and is read in g" in warnings[1]


def flr(*slots):
    rows = [
        f"{slot},{age + 1},{YEARS[year]},1,{value},{unit}"
        for slot, values, unit in slots
        for (year, age), value in np.ndenumerate(values)
    ]
    return "\n".join(["slot,age,year,unit,data,units", *rows])


def test_the_units_column_of_flr(tmp_path):
    text = flr(("catch.n", NUMBERS / 1000, "1e6"), ("catch.wt", WEIGHTS * 1000, "g"), ("stock.wt", WEIGHTS, "kg"))
    (tmp_path / "cod.csv").write_text(text)
    assert_true_values(load(tmp_path / "cod.csv")[0])
    (tmp_path / "cod.csv").write_text(text.replace(",1e6", ",1000", 1))
    with pytest.raises(InputError, match="line 3: the column units has 1000 and 1e6 for one quantity"):
        load(tmp_path / "cod.csv")


@pytest.mark.parametrize("units", [{"numbers": "millions"}, {"stated": "use"}])
def test_a_setting_that_agrees_converts_once_and_ends_the_warning(folder, units):
    write(folder / "canum.csv", NUMBERS / 1000, "Millions")
    stock, warnings = load(folder, units=units)
    assert_true_values(stock)
    assert (warnings, stock.to_thousands) == ([], 1000)


def test_a_wrong_title_can_be_ignored(folder):
    write(folder / "canum.csv", NUMBERS, "Millions")
    write(folder / "weca.csv", WEIGHTS / 10)
    stock, warnings = load(folder, units={"stated": "ignore"})
    assert_allclose(stock.catch_numbers, NUMBERS)
    assert warnings == []


def test_a_setting_that_is_not_the_default_outweighs_a_title(folder):
    write(folder / "canum.csv", NUMBERS * 1000, "Thousands")
    stock, (warning,) = load(folder, units={"numbers": "ones"})
    assert_true_values(stock)
    assert "says that it is in thousands, but is read in ones" in warning


def test_fish_too_light_to_be_true_refute_a_title(folder):
    for name in ("weca", "west"):
        write(folder / f"{name}.csv", WEIGHTS / 10, "Weights (g)")
    stock, warnings = load(folder)
    assert_allclose(stock.biology.catch_weights, WEIGHTS / 10)
    assert "says that it is in g, but is read in kg" in warnings[0]


def test_totals_confirm_or_refute_a_lowestoft_title(data):
    expected = load_stock(Data(path="data"), "auto", Notes()).stock.catch_numbers
    edit_line(data / "lanum.txt", 1, "Landings (millions)")
    stock, (warning,) = load(data)
    assert_allclose(stock.catch_numbers, expected)
    assert warning.endswith("says that it is in millions, but is read in thousands. The yearly totals agree.")
    edit_matrix(data / "lanum.txt", lambda values: np.divide(values, 1000, out=values))
    stock, warnings = load(data)
    assert_allclose(stock.catch_numbers, expected, rtol=1e-4)
    assert warnings == []


@pytest.mark.parametrize("with_whole_catch", [True, False])
def test_the_catch_by_gear_has_its_own_unit(folder, with_whole_catch):
    rows = [
        f"{gear},{year},{','.join(map(str, share * row))}"
        for gear, share in (("Trawl", 250), ("Net", 750))
        for year, row in zip(YEARS, NUMBERS, strict=True)
    ]
    (folder / "catch_by_gear.csv").write_text("\n".join(["In single fish", "gear,year,1,2,3,4", *rows]))
    if not with_whole_catch:
        (folder / "canum.csv").unlink()
    stock, _ = load(folder)
    assert_true_values(stock)
    assert_allclose(stock.gears[0].catch, NUMBERS / 4)


@pytest.mark.parametrize(("written", "says"), [(1000, "and is read so"), (1, "but is read in kg")])
def test_a_further_table_is_judged_beside_the_stock(written, says):
    matrix, notes = Matrix("next.csv", None, None, WEIGHTS * written, WEIGHTS, captions=("(g)",)), Notes()
    assert_allclose(in_unit_like(matrix, "weights", "kg", WEIGHTS[-1], notes, "unit").values, WEIGHTS)
    assert says in notes[0].text


@pytest.mark.parametrize(("title", "factor", "says"), [("Grams", 1, "is read so"), ("", 1000, "Check their unit")])
def test_weights_for_the_forecast_in_grams(folder, tmp_path_factory, title, factor, says):
    path, notes = tmp_path_factory.mktemp("forecast") / "next.csv", Notes()
    path.write_text(f"{title}\nyear,1,2,3,4\n2013,500,1500,3000,6000")
    chosen = StockSettings(data={"path": str(folder)}, forecast={"weights": {"stock": str(path)}})
    files = read_forecast_files(load(folder)[0], chosen, notes)
    assert_allclose(files.weights["stock"].values, factor * WEIGHTS[:1])
    assert says in notes.of("warning")[0].text


@settings(max_examples=15)
@given(
    numbers=st.sampled_from([("individuals", 1000), ("hundreds", 10), ("'000", 1), ("millions", 1e-3)]),
    weights=st.lists(st.sampled_from([("g", 1000), ("kg", 1), ("lb", 2.2046226218)]), min_size=2, max_size=2),
    totals=st.sampled_from([("kg", 1000), ("t", 1), ("kt", 1e-3)]),
)
def test_any_mixture_of_stated_units_gives_the_same_stock(tmp_path_factory, numbers, weights, totals):
    folder = tmp_path_factory.mktemp("units")
    write(folder / "canum.csv", NUMBERS * numbers[1], f"Catch ({numbers[0]})")
    for name, (unit, factor) in zip(("weca", "west"), weights, strict=True):
        write(folder / f"{name}.csv", WEIGHTS * factor, f"Mean weights ({unit})")
    write(folder / "caton.csv", TONNES * totals[1], headings=f"Catch ({totals[0]})")
    assert_true_values(load(folder)[0])
