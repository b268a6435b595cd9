"""The files of a stock without ages, and those of a stock that must not pass for one."""

import numpy as np
import openpyxl
import pytest
from surplus_stock import write_table

import yearclass as yc
from yearclass.inputs.catch_effort.finding import holds_catch_and_effort_alone
from yearclass.settings.data import Data

YEARS = np.arange(2000, 2010)
CATCH = np.array([100.0, 150, 210, 260, 300, 280, 240, 200, 190, 180])
EFFORT = np.array([10.0, 16, 25, 35, 48, 52, 50, 42, 36, 31])
RATE = CATCH / EFFORT
SURVEY = np.array([9.0, 11, 7, 8, 5, 6, 4, 5.5, 4.5, 7])


def rates(stock):
    by_fleet = stock.indices.groupby("fleet", sort=False)["value"]
    return {fleet: pytest.approx(values.tolist(), rel=1e-6) for fleet, values in by_fleet}


def warnings(stock):
    return "\n".join(note.text for note in stock.notes.of("warning"))


@pytest.mark.parametrize(
    ("columns", "delimiter"),
    [
        ({"Year": YEARS, "Catch": CATCH, "Effort": EFFORT}, ","),
        ({"Année": YEARS, "Prises (t)": CATCH, "Effort (jours)": EFFORT}, ";"),
        ({"año": YEARS, "esfuerzo": EFFORT, "captura (kg)": 1000 * CATCH}, "\t"),
        ({"year": YEARS, "catch_kt": CATCH / 1000, "CPUE": RATE, "cpue_cv": 0 * RATE + 0.2}, ","),
        ({"year": YEARS, "total_catch": CATCH, "fishing_days": EFFORT, "catch per day": RATE}, ","),
        ({"year": YEARS, "landings": 0.75 * CATCH, "discards": 0.25 * CATCH, "catch rate": RATE}, ","),
        ({"Year": YEARS, "CatchKg": 1000 * CATCH, "Effort": EFFORT, "log_cpue": np.log(RATE)}, ","),
        ({"year": YEARS, "landings": 0.75 * CATCH, "Trawl discards": 0.25 * CATCH, "effort": EFFORT}, ","),
        ({"year": YEARS, "A landings": CATCH / 2, "B landings": CATCH / 4, "discards": CATCH / 4, "cpue": RATE}, ","),
        ({"年": YEARS, "漁獲量": CATCH, "努力量": EFFORT}, ","),
    ],
)
def test_one_table(tmp_path, columns, delimiter):
    stock = yc.read_stock(write_table(tmp_path / "listao.csv", columns, delimiter))
    assert stock.catch["catch"].tolist() == pytest.approx(CATCH)
    assert list(rates(stock).values()) == [RATE.tolist()]


def test_fleets_in_tables_of_their_own(tmp_path):
    write_table(tmp_path / "catch.csv", {"year": YEARS, "LL1": 0.7 * CATCH, "Pole": 0.2 * CATCH, "Net": 0.1 * CATCH})
    write_table(tmp_path / "effort.csv", {"year": YEARS, "Pole": EFFORT, "LL1": 2 * EFFORT})
    write_table(tmp_path / "survey_q1.csv", {"year": YEARS[::2], "value": SURVEY[::2]})
    stock = yc.read_stock(tmp_path)
    assert stock.catch["catch"].tolist() == pytest.approx(CATCH)
    assert rates(stock) == {"Pole": list(0.2 * RATE), "LL1": list(0.35 * RATE), "q1": list(SURVEY[::2])}


def test_a_long_table(tmp_path):
    rows = [
        f"{year},{gear},{share * catch},{effort}"
        for gear, share in (("Seine", 0.75), ("Pole", 0.25))
        for year, catch, effort in zip(YEARS, CATCH, EFFORT, strict=True)
    ]
    (tmp_path / "data").mkdir()
    (tmp_path / "data/skipjack.csv").write_text("\n".join(["year,gear,catch,effort", *rows]))
    stock = yc.read_stock(tmp_path)
    assert stock.catch["catch"].tolist() == pytest.approx(CATCH)
    assert rates(stock) == {"Seine": list(0.75 * RATE), "Pole": list(0.25 * RATE)}


def test_a_workbook_with_years_across(tmp_path):
    book = openpyxl.Workbook()
    for row in (["", *YEARS.tolist()], ["Catch", *CATCH], ["Effort", *EFFORT]):
        book.active.append(row)
    book.create_sheet("Notes").append(["Simulated"])
    book.save(tmp_path / "stock.xlsx")
    assert list(rates(yc.read_stock(tmp_path / "stock.xlsx")).values()) == [RATE.tolist()]


def test_unknown_headings_can_be_named(tmp_path):
    file = write_table(tmp_path / "fish.csv", {"year": YEARS, "saalis": CATCH, "pyynti": EFFORT})
    with pytest.raises(yc.InputError, match=r"data\.files\.catch_totals"):
        yc.read_stock(file, kind="catch_and_effort")
    files = {"catch_totals": {"column": "saalis"}, "effort": {"column": "pyynti"}}
    stock = yc.read_stock(file, kind="catch_and_effort", files=files)
    assert list(rates(stock).values()) == [RATE.tolist()]
    assert not warnings(stock)


def test_a_row_of_units_under_the_headings(tmp_path):
    file = write_table(tmp_path / "stock.csv", {"year": YEARS, "catch": 1000 * CATCH, "effort": EFFORT})
    file.write_text(file.read_text().replace("effort\n", "effort\n,kg,days\n"))
    assert yc.read_stock(file).catch["catch"].tolist() == pytest.approx(CATCH)


@pytest.mark.parametrize(
    ("heading", "catch", "warning"),
    [
        ("catch (numbers)", CATCH, "gives no unit of weight"),
        ("catch (000)", CATCH, "gives no unit of weight"),
        ("catch", np.append(CATCH[:-1], 38), "The catch of 2009 is only 20% of"),
    ],
)
def test_a_doubtful_catch_is_warned_of(tmp_path, heading, catch, warning):
    file = write_table(tmp_path / "stock.csv", {"year": YEARS, heading: catch, "effort": EFFORT})
    assert warning in warnings(yc.read_stock(file))


def test_two_accounts_of_one_catch_are_not_summed(tmp_path):
    columns = {"year": YEARS, "Official landings": 0.8 * CATCH, "ICES landings": CATCH, "effort": EFFORT}
    file = write_table(tmp_path / "stock.csv", columns)
    with pytest.raises(yc.InputError, match="several accounts of the same catch"):
        yc.read_stock(file)
    stock = yc.read_stock(file, files={"catch_totals": {"column": "ICES landings"}})
    assert stock.catch["catch"].tolist() == pytest.approx(CATCH)


def test_a_gap_in_the_catch(tmp_path):
    gappy = np.where(YEARS == 2002, np.nan, CATCH)
    file = write_table(tmp_path / "stock.csv", {"year": YEARS, "catch": gappy, "effort": EFFORT})
    shortened, filled = yc.read_stock(file, missing_catches="leave_out"), yc.read_stock(file)
    assert (shortened.years[0], filled.catch["catch"][2002]) == (2003, (150 + 260) / 2)
    assert 2002 not in filled.indices["year"].tolist(), "a catch that was filled in is no observation of the stock"
    assert "2002 is not known" in warnings(shortened)
    assert "2002 is not known" in warnings(filled)


def test_a_bad_cell_is_named(tmp_path):
    file = write_table(tmp_path / "stock.csv", {"year": YEARS, "catch": CATCH, "effort": EFFORT})
    file.write_text(file.read_text().replace(",35", ",3S"))
    with pytest.raises(yc.InputError, match=r"stock\.csv, line 5: `3S` is not a number"):
        yc.read_stock(file)


def test_a_setting_that_needs_ages_is_refused(tmp_path):
    file = write_table(tmp_path / "stock.csv", {"year": YEARS, "catch": CATCH, "effort": EFFORT})
    with pytest.raises(yc.InputError, match=r"data\.plus_group"):
        yc.read_stock(file, plus_group=6)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("catage.csv", ""),
        ("canum.txt", "\0\0"),
        ("numbers.csv", "year,1,2,3\n2000,5,4,3\n2001,5,4,3\n"),
        ("numbers.csv", "year;1;2\n2000,5,4,3\n20x1,5\n"),
        ("landings.csv", "year,C1,C2,C3,C4\n2000,5,4,3,1\n2001,5,4,3,1\n"),
        ("maturity.csv", "age,value\n1,0\n2,1\n"),
        ("data/weca.csv", "year,1,2\n2000,0.5,0.9\n"),
        ("book.xlsx", "cut short"),
    ],
)
def test_any_sign_of_ages_keeps_a_stock_from_passing_for_one_without(tmp_path, name, text):
    write_table(tmp_path / "catch.csv", {"year": YEARS, "catch": CATCH})
    write_table(tmp_path / "effort.csv", {"year": YEARS, "Trawl": EFFORT})
    assert holds_catch_and_effort_alone(Data(path=str(tmp_path)))
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text(text)
    assert not holds_catch_and_effort_alone(Data(path=str(tmp_path)))


def test_an_aged_stock_that_has_lost_its_catch_at_age(tmp_path):
    write_table(tmp_path / "fish/totals.csv", {"year": YEARS, "catch": CATCH, "effort": EFFORT})
    write_table(tmp_path / "fish/natmor.csv", {"year": YEARS, "1": 0 * CATCH + 0.2, "2": 0 * CATCH + 0.2})
    with pytest.raises(yc.InputError, match="no catch numbers at age"):
        yc.read_stock(tmp_path / "fish")
    assert "natmor.csv" in warnings(yc.read_stock(tmp_path / "fish", kind="catch_and_effort"))
