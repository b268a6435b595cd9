"""`yearclass inspect`: how one input file is read."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.finding.objects import named_objects
from yearclass.inputs.formats.bundle import Bundle
from yearclass.inputs.formats.lowestoft.heading import is_cfg, read_index
from yearclass.inputs.formats.lowestoft.index import find_member
from yearclass.inputs.formats.survey_times import read_survey_times
from yearclass.inputs.formats.tables.fleets import table_fleets
from yearclass.inputs.formats.tables.recognition import by_name, recognise
from yearclass.inputs.quantities import BY_CODE, BY_SAM_NAME, QUANTITIES, RESULT_CODES
from yearclass.inputs.records import Fleet, Matrix, ages_with_mark
from yearclass.inputs.sam.cfg import parse_cfg
from yearclass.inputs.sam.cfg_names import check_names
from yearclass.inputs.sam.weight_files import listed_by_fleet, read_by_fleet
from yearclass.inputs.sheets import Sheet, format_of, open_sheets
from yearclass.inputs.source import Source
from yearclass.inputs.units.stated import stated_units
from yearclass.inputs.units.words import UNIT_NAMES
from yearclass.messages import verbatim
from yearclass.notes import Notes
from yearclass.settings.data import Choice
from yearclass.terminal import say
from yearclass.wording import counted, formatted, listed, spans

_COLUMNS = ["fleet", "year", "age", "value", "effort"]
_LAYOUTS = {
    "wide_years_as_rows": "a table with years as rows and ages as columns",
    "wide_ages_as_rows": "a table with ages as rows and years as columns",
    "long": "a long table, with a row for each year and age",
    "series_by_year": "a table of series by year",
    "by_age": "a table by age, for all years",
}
_SHOWN_ROWS = 4  # at each end


def inspect_file(
    path: Path, choice: Choice, *, csv: bool, objects: Sequence[str] = (), encoding: str | None = None
) -> None:
    """Values are as in the file: no unit is converted, and no catch is divided by its effort."""
    notes = Notes()
    if file_format := format_of(path):
        sheets = _chosen_parts(open_sheets(path, encoding), objects, choice.sheet)
        _show_parts(f"{path.as_posix()}: {file_format.name}", sheets, choice, notes, csv=csv)
    elif objects:
        raise InputError(f"{path.as_posix()} is not an R file, so it has no objects. Leave --object out.")
    else:
        _show_sheet(Source.open(path, choice, encoding), notes, encoding, csv=csv)
    for note in dict.fromkeys(map(str, notes)):
        say(f"Warning: {note}", error=True)


def _chosen_parts(sheets: list[Sheet], objects: Sequence[str], part: str | None) -> list[Sheet]:
    if objects:
        sheets = named_objects(sheets, objects)
    chosen = [sheet for sheet in sheets if part is None or sheet.name.casefold() == part.strip().casefold()]
    if not chosen:
        names = dict.fromkeys(sheet.name for sheet in sheets)
        raise InputError(f"{sheets[0].path.as_posix()} has no part called {part}. Choose {listed(names, 'or')}.")
    return chosen


def _show_parts(heading: str, sheets: list[Sheet], choice: Choice, notes: Notes, *, csv: bool) -> None:
    """Of another program's file. Where CSV holds several parts, its column `fleet` names each that is no fleet."""
    lines = [heading]
    rows: list[dict[str, object]] = []
    by_object: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        by_object.setdefault(sheet.bundle.name if sheet.bundle else "", []).append(sheet)
    for name, parts in by_object.items():
        bundle = parts[0].bundle
        assert bundle
        lines += _facts(bundle)
        if bundle.problem:
            if len(by_object) == 1:
                raise InputError(bundle.problem)
            notes.warn(verbatim(bundle.problem))
            continue
        for sheet in parts:
            assert sheet.part
            source = Source(sheet, choice)
            contents = [source.matrix(notes)] if isinstance(sheet.part.contents, Matrix) else source.fleets(notes)
            lines.append(f"\nPart {sheet.name}: {QUANTITIES[sheet.part.quantity].label}")
            lines.append("\n\n".join(map(_preview, contents)))
            label = f"{name}:{sheet.name}" if len(by_object) > 1 else sheet.name
            for part in contents if csv else ():
                rows += [{"fleet": label if len(sheets) > 1 else None} | row for row in part.rows()]
        if bundle.unused:
            lines.append(f"\nNot used: {'; '.join(bundle.unused)}.")
        for problem in bundle.lacks.values():
            notes.warn(verbatim(problem))
    say(_as_csv(rows) if csv else "\n".join(lines), utf8=csv)


def _facts(bundle: Bundle) -> list[str]:
    facts = [f"\nObject {bundle.name} ({bundle.summary})"] if bundle.name else []
    if bundle.title:
        facts.append(f"Title: {bundle.title}")
    if bundle.fbar_ages:
        facts.append(f"Mean F is over ages {bundle.fbar_ages[0]}-{bundle.fbar_ages[1]}.")
    if bundle.companions:
        facts.append(f"Read with {listed(file.name for file in bundle.companions)}.")
    return facts


def _show_sheet(source: Source, notes: Notes, encoding: str | None, *, csv: bool) -> None:
    sheet = source.sheet
    notes.include(sheet.doubts)
    if sheet.kind == "index":
        members = _members(sheet, notes)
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
        description, parts = _read(source, notes, encoding)
        if csv:
            say(_as_csv([row for part in parts for row in part.rows()]), utf8=True)
        else:
            say("\n\n".join([f"{source}: {description}", *map(_preview, parts)]))


def _as_csv(rows: list[dict[str, object]]) -> str:
    import pandas as pd  # slow to load, and a preview does without it

    cells = pd.DataFrame(rows, columns=_COLUMNS).astype({"year": "Int64", "age": "Int64"})
    return cells.to_csv(index=False, lineterminator="\n").rstrip("\n")


def _read(source: Source, notes: Notes, encoding: str | None) -> tuple[str, list[Matrix] | list[Fleet]]:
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
            for name, one in read_by_fleet(sheet.path, key, notes, encoding).items()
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


def _members(index: Sheet, notes: Notes) -> list[str]:
    """Whether a stock can do without an absent one is for `yearclass check` to tell."""
    lines, absent, problems = [], [], Problems()
    for line in read_index(index.text, index.source):
        if (file := find_member(index.path.parent, line.text)) is None:
            place = at(index.source, line.number)
            absent.append(f"{place}: {line.text[:200]} is not beside or below the index file. Put it there.")
            continue
        with problems.gather():
            lines.append(f"  {file.name}: {listed(map(_holds, open_sheets(file)))}")
    if not lines:
        problems.add(*absent)
    problems.raise_any()
    for problem in absent:
        notes.warn(verbatim(problem))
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
    return "NA" if math.isnan(value) else formatted(value, ".7g")
