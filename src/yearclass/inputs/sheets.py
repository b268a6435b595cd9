"""Opens any input file as one or more sheets: a text file is one."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from yearclass.errors import InputError, at
from yearclass.files import as_text, read_bytes
from yearclass.inputs.formats.bundle import Bundle, Format, Part
from yearclass.inputs.formats.code_pages import doubt_of_encoding
from yearclass.inputs.formats.lowestoft.heading import Heading, read_heading
from yearclass.inputs.formats.registry import FORMATS
from yearclass.inputs.formats.workbooks import Cell, Rows, is_workbook, read_workbook
from yearclass.inputs.records import MAX_LINE_LENGTH, MAX_LINES
from yearclass.messages import Message, verbatim
from yearclass.notes import Notes
from yearclass.wording import listed


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows` are a workbook's cells, or None for a text file. `text` serves for both.

    Another program's file has a sheet for each `part` of its `bundle`, which is read already and has no text.
    `doubts` are of the file's encoding, for whoever uses the sheet to pass on.
    """

    path: Path
    name: str
    text: str
    rows: Rows | None = None
    part: Part | None = None
    bundle: Bundle | None = None
    format: Format | None = None
    doubts: Notes = field(default_factory=Notes)

    @cached_property
    def source(self) -> Message:
        if self.part:
            return Message("{file}, part {name}", file=self.path.as_posix(), name=self.name)
        if self.rows is None:
            return verbatim(self.path.as_posix())
        return Message("{file}, sheet {name}", file=self.path.as_posix(), name=self.name)

    @cached_property
    def heading(self) -> Heading | None:
        """None unless this is in a Lowestoft format."""
        return read_heading(self.text)

    @property
    def kind(self) -> str | None:
        """Of Lowestoft file, if it is one."""
        return self.heading.kind if self.heading else None


def open_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    """A workbook's empty sheets are left out."""
    content = read_bytes(path)
    if file_format := _claimed(content, path):
        return _parts(file_format, content, path, encoding)
    if is_workbook(content):
        return [
            Sheet(path, name, _as_lines(rows), rows)
            for name, rows in read_workbook(content, path.as_posix()).items()
            if any(rows)
        ]
    text = as_text(content, path, encoding)
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path.as_posix()} is past the limit of {MAX_LINES} lines. Keep only what this stock needs.")
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(
                f"{at(path.as_posix(), number)}: past the limit of {MAX_LINE_LENGTH} characters. Write one row a line."
            )
    return [Sheet(path, path.stem, text, doubts=doubt_of_encoding(content, path, encoding))]


def _parts(file_format: Format, content: bytes, path: Path, encoding: str | None) -> list[Sheet]:
    doubts = Notes()
    if file_format.read_encoded:
        whole = file_format.read_encoded(content, path, encoding)
    else:
        doubts = doubt_of_encoding(content, path, encoding)
        whole = file_format.read(as_text(content, path, encoding).encode() if encoding else content, path)
    sheets = []
    for bundle in whole.objects or (whole,):
        for part in bundle.parts:
            sheets.append(Sheet(path, part.name, "", part=part, bundle=bundle, format=file_format, doubts=doubts))
    if not sheets:
        holds = f"only {listed(whole.unused)}" if whole.unused else "no data"
        raise InputError(f"{path.as_posix()} is {file_format.name}, but holds {holds}. Name another file.")
    return sheets


def format_of(path: Path) -> Format | None:
    """Which other program's file this is, without reading its parts."""
    try:
        return _claimed(read_bytes(path), path)
    except InputError:
        return None


def _claimed(content: bytes, path: Path) -> Format | None:
    return next((file_format for file_format in FORMATS if file_format.claims(content, path)), None)


def open_sheet(path: Path, name: str | None, encoding: str | None = None) -> Sheet:
    sheets = open_sheets(path, encoding)
    if not sheets:
        raise InputError(f"{path.as_posix()}: every sheet is empty. Check that this is the right workbook.")
    if name is not None and sheets[0].rows is None and sheets[0].part is None:
        raise InputError(f"{path.as_posix()} is not a workbook, so it has no sheet {name}. Leave `sheet` out.")
    chosen = [sheet for sheet in sheets if name is None or sheet.name.strip().casefold() == name.strip().casefold()]
    if name is None:  # pass over sheets of notes
        chosen = [sheet for sheet in chosen if re.search(r"(?m)(^|\t)[0-9][^\t\n]*\t[0-9]", sheet.text)] or chosen
    if len(chosen) != 1:
        problem = "has several sheets" if name is None else f"has no data in a sheet called {name}"
        raise InputError(
            f"{path.as_posix()} {problem}. Choose with `sheet`: {listed((sheet.name for sheet in sheets), 'or')}."
        )
    if chosen[0].bundle and chosen[0].bundle.problem:
        raise InputError(chosen[0].bundle.problem)
    return chosen[0]


def _as_lines(rows: Rows) -> str:
    """An empty cell among numbers keeps its place, as NA; Lowestoft's separators would close the gap."""
    margin = min(next(index for index, cell in enumerate(row) if cell != "") for row in rows if row)
    lines = []
    for row in rows:
        numbers = sum(isinstance(cell, float) for cell in row)
        words = sum(isinstance(cell, str) and cell != "" for cell in row)
        gap = "NA" if numbers > words else ""
        lines.append("\t".join(cell_text(cell) or gap for cell in row[margin:]))
    return "\n".join(lines)


def cell_text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else repr(cell).removesuffix(".0")
