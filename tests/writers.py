"""Writes matrices and whole stocks in each format, by other means than those that read them."""

import csv
import math
import zipfile
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import openpyxl
import xlwt


def blank(value):
    return None if isinstance(value, float) and math.isnan(value) else value


def years_as_rows(years, ages, values):
    return [["year", *ages], *([year, *map(blank, row)] for year, row in zip(years, values.tolist(), strict=True))]


def ages_as_rows(years, ages, values):
    return [["age", *years], *years_as_rows(ages, years, values.T)[1:]]


def long(years, ages, values):
    return [
        ["year", "age", "value"],
        *([years[i], ages[j], blank(float(value))] for (i, j), value in np.ndenumerate(values)),
    ]


def lowestoft(years, ages, values, code=2):
    rows = [["NA" if math.isnan(value) else value for value in row] for row in values.tolist()]
    return [["A title"], [1, code], [years[0], years[-1]], [ages[0], ages[-1]], [1], *rows]


def write_csv(path, rows, delimiter=","):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(i, j, value)
    book.save(path)


def write_ods(
    path, sheets, padding='<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        if isinstance(value, str):
            return f"<table:table-cell><text:p>{escape(value)}</text:p></table:table-cell>"
        return f'<table:table-cell office:value="{value!r}"><text:p>{value:.1f}</text:p></table:table-cell>'

    def row(values):
        rest = '<table:table-cell table:number-columns-repeated="16000"/>'
        return f"<table:table-row>{''.join(map(cell, values))}{rest}</table:table-row>"

    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>{''.join(map(row, rows))}{padding}</table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            "<office:document-content "
            f"{spaces}><office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>",
        )


WORKBOOKS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}


def write(path, rows):
    kind = path.suffix[1:]
    if kind in WORKBOOKS:
        WORKBOOKS[kind](path, {"data": rows})
    else:
        write_csv(path, rows, {"csv": ",", "tsv": "\t", "txt": " "}[kind])
    return path
