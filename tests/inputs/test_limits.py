"""Files past the limits are refused before they are expanded. tests/benchmarks measures how quickly."""

import zipfile

import openpyxl
import pytest
import writers

from yearclass.errors import InputError
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.schema import Choice

TABLE = [["year", 1, 2], [1990, 3, 4]]


def text_file(content):
    return lambda path: path.write_text(content())


def unpacks_too_far(path):
    writers.write_xlsx(path, {"a": TABLE})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/big.xml", "w") as member:
        for _ in range(40):
            member.write(b" " * 1_000_000)


def far_corner(path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    book.save(path)


def repeated_cells(path):
    cell = '<table:table-cell office:value="1" table:number-columns-repeated="1000"/>'
    writers.write_ods(
        path, {"a": TABLE}, f'<table:table-row table:number-rows-repeated="1000000000">{cell}</table:table-row>'
    )


def xml_entities(path):
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f'<!DOCTYPE a [<!ENTITY e0 "x">{entities}]><a>&e10;</a>')


PAST_LIMITS = {
    "years.txt": (text_file(lambda: "T\n1 2\n1 1000000000\n1 2\n3\n1"), "line 3: .* limit is 500 years"),
    "ages.txt": (text_file(lambda: "T\n1 2\n1990 1991\n1 1000000000\n3\n1"), "line 4: .* limit of 200"),
    "years.csv": (text_file(lambda: "year,1,2\n1500,1,1\n2999,1,1"), "line 3: .* limit is 500 years"),
    "ages.csv": (text_file(lambda: "year,age,value\n1990,1,1\n1990,999,1"), "line 3: .* limit of 200"),
    "lines.csv": (text_file(lambda: "1\n" * 200_000), "limit of 100000 lines"),
    "line.csv": (text_file(lambda: "1," * 200_000), "line 1: past the limit of 50000 characters"),
    "size.csv": (text_file(lambda: "1" * 10_000_001), "limit of 10 MB"),
    "unpacked.xlsx": (unpacks_too_far, "unpacks to more than the limit of 30 MB"),
    "corner.xlsx": (far_corner, "past the limit of 100000 rows"),
    "repeats.ods": (repeated_cells, "past the limit of .* cells"),
    "entities.ods": (xml_entities, "cannot be read as a workbook"),
}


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
