"""`yearclass inspect`: how one input file is read."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.formats.lowestoft.heading import is_cfg, read_index
from yearclass.inputs.formats.lowestoft.index import find_member
from yearclass.inputs.formats.tables.fleets import table_fleets
from yearclass.inputs.formats.tables.recognition import by_name, recognise
from yearclass.inputs.quantities import BY_CODE, BY_SAM_NAME, QUANTITIES, RESULT_CODES
from yearclass.inputs.records import Fleet, Matrix, ages_with_mark
from yearclass.inputs.sam.cfg import parse_cfg
from yearclass.inputs.sam.cfg_names import check_names
from yearclass.inputs.sam.weight_files import listed_by_fleet, read_by_fleet
from yearclass.inputs.sheets import Sheet, format_of, open_sheet, open_sheets
from yearclass.inputs.source import Source
from yearclass.inputs.survey_times import read_survey_times
from yearclass.inputs.units.stated import stated_units
from yearclass.inputs.units.words import UNIT_NAMES
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.terminal import say
from yearclass.wording import counted, listed, spans

_COLUMNS = ["fleet", "year", "age", "value", "effort"]
_LAYOUTS = {
    "wide_years_as_rows": "a table with years as rows and ages as columns",
    "wide_ages_as_rows": "a table with ages as rows and years as columns",
    "long": "a long table, with a row for each year and age",
    "series_by_year": "a table of series by year",
    "by_age": "a table by age, for all years",
}
_SHOWN_ROWS = 4  # at each end


def inspect_file(path: Path, choice: Choice, *, csv: bool) -> None:
    """Values are as in the file: no unit is converted, and no catch is divided by its effort."""
    notes = Notes()
    if format_of(path):
        sheets = [open_sheet(path, choice.sheet)] if choice.sheet else open_sheets(path)
        _show_parts(sheets, choice, notes, csv=csv)
    else:
        _show_sheet(Source.open(path, choice), notes, csv=csv)
    for note in notes:
        say(f"Warning: {note}", error=True)


def _show_parts(sheets: list[Sheet], choice: Choice, notes: Notes, *, csv: bool) -> None:
    """Of another program's file. In CSV, the column `fleet` names each part that is no fleet."""
    bundle, file_format = sheets[0].bundle, sheets[0].format
    assert bundle and file_format
    lines = [f"{sheets[0].path.as_posix()}: {file_format.name}"]
    if bundle.title:
        lines.append(f"Title: {bundle.title}")
    if bundle.fbar_ages:
        lines.append(f"Mean F is over ages {bundle.fbar_ages[0]}-{bundle.fbar_ages[1]}.")
    rows: list[dict[str, object]] = []
    for sheet in sheets:
        assert sheet.part
        source = Source(sheet, choice)
        contents = [source.matrix(notes)] if isinstance(sheet.part.contents, Matrix) else source.fleets(notes)
        lines.append(f"\nPart {sheet.name}: {QUANTITIES[sheet.part.quantity].label}")
        lines.append("\n\n".join(map(_preview, contents)))
        for part in contents:
            rows += [{"fleet": sheet.name if len(sheets) > 1 else None} | row for row in part.rows()]
    if bundle.unused:
        lines.append(f"\nNot used: {'; '.join(bundle.unused)}.")
    say(_as_csv(rows) if csv else "\n".join(lines), utf8=csv)


def _show_sheet(source: Source, notes: Notes, *, csv: bool) -> None:
    sheet = source.sheet
    if sheet.heading and sheet.heading.kind == "index":
        members = _members(sheet)
        say(",".join(_COLUMNS) if csv else f"{sheet.source}: a Lowestoft index file")
        say("\n".join(members), error=csv)
    elif by_name(sheet, has_ages=False).quantity == "survey_times":
        seasons = [f"  {time.name}: {time.start:g} to {time.end:g}" for time in read_survey_times(sheet)]
        say(",".join(_COLUMNS) if csv else f"{sheet.source}: the seasons of the surveys")
        say("\n".join(seasons), error=csv)
    elif is_cfg(sheet.text) or sheet.path.suffix.lower() == ".cfg":
        entries = _entries(sheet, notes)
        say(",".join(_COLUMNS) if csv else f"{sheet.source}: a configuration of SAM")
        say("\n".join(entries), error=csv)
    else:
        description, parts = _read(source, notes)
        if csv:
            say(_as_csv([row for part in parts for row in part.rows()]), utf8=True)
        else:
            say("\n\n".join([f"{source}: {description}", *map(_preview, parts)]))


def _as_csv(rows: list[dict[str, object]]) -> str:
    import pandas as pd  # slow to load, and a preview does without it

    cells = pd.DataFrame(rows, columns=_COLUMNS).astype({"year": "Int64", "age": "Int64"})
    return cells.to_csv(index=False, lineterminator="\n").rstrip("\n")


def _read(source: Source, notes: Notes) -> tuple[str, list[Matrix] | list[Fleet]]:
    sheet = source.sheet
    sam_quantity = BY_SAM_NAME.get(sheet.path.name.lower())
    if sam_quantity and sheet.heading is None:
        source = Source(sheet, source.choice, lowestoft=True)
    if source.is_lowestoft:
        if (sheet.heading.kind if sheet.heading else sam_quantity) == "tuning":
            return "a Lowestoft tuning file", source.fleets(notes, every_fleet=sam_quantity == "tuning")
        holds = f"{QUANTITIES[sam_quantity].label}, by SAM's name" if sam_quantity else _holds(sheet)
        return f"a Lowestoft data file: {holds}", [source.matrix(notes)]

    if source.choice == Choice() and (key := listed_by_fleet(sheet.text)):
        fleets = [
            Fleet(name, one.years, one.ages, 0.0, 1.0, np.ones(len(one.years)), one.values, timed=False)
            for name, one in read_by_fleet(sheet.path, key, notes).items()
            if one.years is not None
        ]
        return f"a table by fleet, as tuning.sam.{key} takes it", fleets

    named = by_name(sheet, has_ages=False).quantity
    indices = named == "tuning"
    table = source.table(notes, ages_expected=named != "effort", indices=indices)
    quantities = {match.quantity for match in recognise(sheet) if match.quantity}
    labels = sorted(QUANTITIES[name].label for name in quantities)
    if labels:
        description = f"{_LAYOUTS[table.layout]}. Its names mark it as {listed(labels)}"
    else:
        description = f"{_LAYOUTS[table.layout]}. Its name marks no quantity, so name it in data.files"
    several_series = table.layout == "series_by_year" and len(table.by_column()) > 1
    is_series = indices and all(entry.age is None or entry.age.plus for entry in table.entries)
    if table.heading("fleet") or table.heading("effort") or several_series or is_series:
        return description, table_fleets(table, sheet.name, notes, indices=indices)
    return description, [table.matrix(notes)]


def _holds(sheet: Sheet) -> str:
    if sheet.part:
        return QUANTITIES[sheet.part.quantity].label
    if sheet.heading is None or sheet.heading.kind == "index":
        return "no Lowestoft data"
    if sheet.heading.kind == "tuning":
        return "tuning fleets"
    code = sheet.heading.code or 0
    if code in BY_CODE:
        return f"{QUANTITIES[BY_CODE[code]].label} (type code {code})"
    if code in RESULT_CODES:
        return f"estimates, not used (type code {code})"
    return f"unknown (type code {code})"


def _members(index: Sheet) -> list[str]:
    lines, problems = [], Problems()
    for line in read_index(index.text, index.source):
        with problems.gather():
            if (file := find_member(index.path.parent, line.text)) is None:
                raise InputError(
                    f"{at(index.source, line.number)}: {line.text[:200]} is not beside or below the index file. Put it "
                    "there."
                )
            lines.append(f"  {file.name}: {listed(map(_holds, open_sheets(file)))}")
    problems.raise_any()
    return lines


def _entries(sheet: Sheet, notes: Notes) -> list[str]:
    """Those that set something. Whether they suit the data is for `yearclass check` to tell."""
    cfg = parse_cfg(sheet.text, sheet.source)
    check_names(cfg, notes)
    lines, unset = [], []
    for name, entry in cfg.entries.items():
        if all(word.text in ("-1", "NA") for word in entry.words):
            unset.append(name)
            continue
        lines.append(f"  {name} (line {entry.line})")
        lines += ["    " + " ".join(word.text.rjust(2) for word in row) for row in entry.rows]
    return [*lines, f"  Without values: {listed(unset)}"] if unset else lines


def _preview(part: Matrix | Fleet) -> str:
    matrix = part.matrix if isinstance(part, Fleet) else part
    ages = "no ages" if matrix.ages is None else ages_with_mark(matrix.ages, matrix.plus_group)
    values = matrix.values
    facts = (
        f"{'all years' if matrix.years is None else spans(matrix.years)}, {ages}: {counted(values.size, 'value')}, "
        f"{np.isnan(values).sum()} missing and {(values == 0).sum()} zero"
    )
    if units := [unit for kind in ("totals", "weights", "numbers") for unit in stated_units(part, kind)]:
        facts += f"; in {UNIT_NAMES[units[0]]}"
    columns: dict[str, Iterable[Any]] = {"year": ["all"] if matrix.years is None else matrix.years}
    if isinstance(part, Fleet):
        facts = f"{part.name}: {facts}; " + (f"season {part.start:g} to {part.end:g}" if part.timed else "no season")
        if part.follows and (first := part.follows.ages[0]) is not None:
            last = part.follows.ages[1]
            facts += f"; follows the {part.follows.measure} of ages {first}{'+' if last is None else f'-{last}'}"
        columns["effort"] = part.effort
    columns |= zip(["value"] if matrix.ages is None else map(str, matrix.ages), values.T, strict=True)
    return "\n".join([facts, *_aligned(columns)])


def _aligned(columns: Mapping[str, Iterable[Any]]) -> list[str]:
    padded_columns = []
    for heading, values in columns.items():
        cells = [heading, *map(_written, values)]
        width = max(map(len, cells))
        padded_columns.append([cell.rjust(width) for cell in cells])
    header, *rows = ("  ".join(row) for row in zip(*padded_columns, strict=True))
    if len(rows) > 2 * _SHOWN_ROWS + 1:
        rows = [*rows[:_SHOWN_ROWS], " ...", *rows[-_SHOWN_ROWS:]]
    return [header, *rows]


def _written(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return "NA" if math.isnan(value) else f"{value:.7g}"
