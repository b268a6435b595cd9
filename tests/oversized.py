"""Files past each limit: how to write one, and what its refusal must say."""

import zipfile

import openpyxl
import writers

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

PAST_LIMITS |= {
    "fleets.csv": (
        text_file(
            lambda: "\n".join(
                ",".join([label, *(f"fleet {i}" if label == "year" else "1.5" for i in range(1800))])
                for label in ["year", *map(str, range(1700, 2000))]
            )
        ),
        "line 1: 1800 fleets or series is past the limit of 99",
    ),
    "values.csv": (
        text_file(
            lambda: "\n".join(
                ",".join([str(age), *(str(year) if age == "age" else "12.5" for year in range(1600, 2900))])
                for age in ["age", *range(900)]
            )
        ),
        "values is past the limit of 200000",
    ),
}
