"""Finds the yearly series among a stock's files, and any sign that the stock has ages after all."""

from dataclasses import dataclass, field
from pathlib import Path

from yearclass.errors import InputError, SettingError
from yearclass.inputs.catch_effort.names import Measure, is_derived, measure_of, owner_of
from yearclass.inputs.finding.folders import chosen_files, data_files, searched_folders
from yearclass.inputs.finding.search import TABLE_SUFFIXES
from yearclass.inputs.formats.tables.labels import age_of, is_total, role_of, squeezed
from yearclass.inputs.formats.tables.numbers import is_missing, is_number
from yearclass.inputs.formats.tables.reader import read_table
from yearclass.inputs.formats.tables.series import is_run
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.quantities import QUANTITIES, quantity_named, quantity_suggested
from yearclass.inputs.sheets import Sheet, format_of, open_sheet, open_sheets
from yearclass.messages import Message
from yearclass.notes import Note, Notes
from yearclass.settings.data import Choice, Data

CATCH_PARTS = ("catch", "landings", "discards")
NO_AGES_FOUND = Note(
    "warning",
    Message(
        "No catch at age was found, so production models will assess this stock from its catch and effort. If it has a "
        "catch at age, add that file and start again."
    ),
    "data.kind",
    "medium",
)

_MEASURE_OF_SETTING: dict[str, Measure] = {"catch_totals": "catch", "effort": "effort", "tuning": "index"}
_YEARLY = {None, "tuning", "effort", *(name for name, quantity in QUANTITIES.items() if quantity.kind == "totals")}
_FEWEST_NUMBERED_AGES = 4


@dataclass(frozen=True)
class Column:
    """One series, whose cells are not read yet. `owner` is its fleet, or empty, and `label` is its heading."""

    measure: Measure
    owner: str
    label: str
    table: Table
    path: Path


@dataclass
class Found:
    """`at_age` are the files that have ages, or should have, and `unreadable` has the problems of the other tables."""

    columns: list[Column] = field(default_factory=list)
    at_age: list[Path] = field(default_factory=list)
    unreadable: dict[Path, tuple[str, ...]] = field(default_factory=dict)
    unknown: list[Message] = field(default_factory=list)
    notes: Notes = field(default_factory=Notes)


def holds_catch_and_effort_alone(data: Data) -> bool:
    """Not if anything speaks of ages, nor if a table cannot be read, since that may be the catch at age."""
    path = Path(data.path)
    if not path.exists() or any(value for name, value in data.files if name not in _MEASURE_OF_SETTING):
        return False
    found = Found()
    folders = searched_folders(path) if path.is_dir() else []
    for file in [file for folder in folders for file in data_files(folder)] or [path]:
        _search_file(file, data.encoding, found)
        if found.at_age or found.unreadable:
            return False
    folder = folder_of_series(path, data.encoding) if path.is_dir() else path.parent
    measures = {column.measure for column in found.columns if column.path.parent == folder}
    measures |= {_MEASURE_OF_SETTING[name] for name in chosen_files(data)}
    return bool(measures & {"catch", "landings"} and measures & {"effort", "index"})


def folder_of_series(top: Path, encoding: str | None) -> Path:
    """`top`, unless it has no yearly catch and just one of its folders of data has."""
    with_catches = []
    for folder in searched_folders(top):
        found = Found()
        for file in data_files(folder):
            _search_file(file, encoding, found)
        if any(column.measure in CATCH_PARTS for column in found.columns):
            with_catches.append(folder)
    return with_catches[0] if len(with_catches) == 1 else top


def find_columns(data: Data) -> Found:
    """What the settings name takes the place of what is found of the same measure."""
    path, found = Path(data.path), Found()
    if not path.exists():
        raise SettingError("data.path", f"is {data.path}, which does not exist. Name a folder, a table or a workbook.")
    for file in data_files(folder_of_series(path, data.encoding)) if path.is_dir() else [path]:
        _search_file(file, data.encoding, found)
    for name, choices in chosen_files(data).items():
        measure = _MEASURE_OF_SETTING[name]
        replaced = CATCH_PARTS if measure == "catch" else (measure,)
        found.columns = [column for column in found.columns if column.measure not in replaced]
        for file, choice in choices:
            sheet = open_sheet(file, choice.sheet, data.encoding)
            table = _read(sheet, found.notes, choice).narrowed(choice)
            columns, _ = _columns(table, sheet, measure, forced=bool(choice.column or choice.slot))
            columns = [column for column in columns if column.measure in replaced]
            if table.has_ages or not columns:
                problem = f"names {sheet.source}, which has no yearly {measure} without ages. Choose it with `column`."
                raise SettingError(f"data.files.{name}", problem)
            found.columns += columns
            found.unreadable.pop(file, None)
            found.at_age = [other for other in found.at_age if other != file]
            found.unknown = [place for place in found.unknown if place not in map(_place, columns)]
    return found


def _search_file(file: Path, encoding: str | None, found: Found) -> None:
    if format_of(file) or _is_named_for_ages(file.stem):
        found.at_age.append(file)
        return
    is_table = file.suffix.lower() in (*TABLE_SUFFIXES, ".dat") or measure_of(file.stem)
    try:
        sheets = open_sheets(file, encoding)
    except InputError as error:
        sheets = []
        if is_table:
            found.unreadable[file] = error.problems
    for sheet in sheets:
        if sheet.heading or _is_named_for_ages(sheet.name):
            found.at_age.append(file)
            continue
        try:
            table = _read(sheet, found.notes, Choice())
        except InputError as error:
            rows_of_numbers = sum(line.strip()[:1].isdecimal() for line in sheet.text.split("\n"))
            if (is_table and sheet.rows is None) or measure_of(sheet.name) or rows_of_numbers > 2:
                found.unreadable[file] = error.problems
            continue
        columns, unknown = _columns(table, sheet, measure_of(sheet.name), forced=False)
        if table.has_ages or _may_be_at_age(table, columns):
            found.at_age.append(file)
        else:
            found.columns += columns
            found.unknown += unknown


def _is_named_for_ages(name: str) -> bool:
    return (quantity_named(name, has_ages=False) or quantity_suggested(name)) not in _YEARLY


def _may_be_at_age(table: Table, columns: list[Column]) -> bool:
    """Headings such as `C1` to `C8` over the catch may be ages, and a column of maturity belongs with some."""
    catches = {column.label for column in columns if column.measure in CATCH_PARTS}
    numbered = [age for age in map(age_of, catches) if age]
    labels = [*table.by_column(), *table.by_role("slot")]
    is_numbered = len(numbered) >= _FEWEST_NUMBERED_AGES and is_run(numbered)
    return is_numbered or any(_is_named_for_ages(label) for label in labels if len(label) > 3)


def _read(sheet: Sheet, notes: Notes, choice: Choice) -> Table:
    """A table's reader would take a column of effort, or of the total catch, for a label of the other columns."""
    reading = choice.labels or "indices"
    table = read_table(sheet, Notes(), reading=reading)
    headings = list(table.by_column())
    for heading in table.entries[0].labels:
        cells = [entry.labels[heading] for entry in table.entries if not is_missing(entry.labels[heading])]
        holds_numbers = 2 * sum(map(is_number, cells)) > len(cells)
        if holds_numbers and (measure_of(heading) or is_total(heading) or heading == choice.column):
            headings.append(heading)
    notes.include(sheet.doubts)
    data_headings = [squeezed(heading) for heading in headings if heading]
    return read_table(sheet, notes, reading=reading, data_headings=data_headings)


def _columns(table: Table, sheet: Sheet, named: Measure | None, *, forced: bool) -> tuple[list[Column], list[Message]]:
    """With the places of those whose measure is not known. The sheet's is `named`, and wins if it is `forced`."""
    parts = table.by_role("slot") or table.by_column()
    stated = {measure_of(label) for label in parts} - {None}
    # Beside a column that is headed as the catch, an unknown one may be a price.
    others_follow_the_name = not stated or (stated == {named} and named not in CATCH_PARTS)
    columns, unknown = [], []
    for label, part in parts.items():
        measure = named if forced else measure_of(label) or (named if others_follow_the_name else None)
        if measure is None or (is_derived(label) and not forced):
            unknown.append(_place_of(sheet.source, label))
            continue
        heading = "" if role_of(label) == "value" else label
        for fleet, series in (part.by_role("fleet") or {"": part}).items():
            owner = " ".join(filter(None, ["" if is_total(fleet) else fleet, owner_of(heading)]))
            if not (owner or fleet or is_total(label)) and measure_of(sheet.name):
                owner = owner_of(sheet.name)
            if not series.is_empty:
                columns.append(Column(measure, owner, heading or sheet.name, series, sheet.path))
    return columns, unknown


def _place(column: Column) -> Message:
    return _place_of(column.table.source, column.table.entries[0].column)


def _place_of(source: str, label: str) -> Message:
    return Message("{file}, column {name}", file=source, name=label)
